//! `SodObject` and `SodClass`. Their class objects and vtables are the C runtime's.

use crate::Class;
use crate::plumbing::{
    Chain, ClassPointer, ClassSlots, Hidden, Inherits, Instance, Metaclasses, Nick, NoKeywords,
    Proxy, Route, Router, Tail, Unshadowed, VtablePointer, Word, name_key,
};
use core::ffi::{CStr, c_int};
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut};
use core::{fmt, ptr, slice};

/// The root of every hierarchy. Its nickname is `obj`.
///
/// It has two messages, `void init(?)` and `int teardown()`. A class may define methods on them, but
/// only the macros that make an instance and the owners that drop one can send them.
#[repr(C)]
pub struct SodObject {
    vtable: VtablePointer,
    #[doc(hidden)]
    pub __sod: Router,
}

/// A class object, and the root of every metaclass. Its nickname is `cls`.
///
/// Two class objects are equal if they are the same one.
#[repr(C)]
pub struct SodClass {
    vtable: VtablePointer,
    slots: ClassSlots,
    tail: Tail,
}

// SAFETY: its own slots never change, and the macro checks the slots of every subclass.
unsafe impl Sync for SodClass {}

impl SodClass {
    /// The name that the class was defined with.
    #[must_use]
    pub fn name(&self) -> &'static str {
        // SAFETY: the slot is a string literal.
        unsafe { CStr::from_ptr(self.slots.name) }.to_str().unwrap_or_default()
    }

    /// The class's nickname.
    #[must_use]
    pub fn nick(&self) -> &'static str {
        // SAFETY: the slot is a string literal.
        unsafe { CStr::from_ptr(self.slots.nick) }.to_str().unwrap_or_default()
    }

    /// The direct superclasses, in the order declared.
    #[must_use]
    pub fn supers(&self) -> Classes {
        match self.slots.n_supers {
            0 => Classes([].iter()),
            // SAFETY: the slots are a static array and its length.
            count => Classes(unsafe { slice::from_raw_parts(self.slots.supers, count) }.iter()),
        }
    }

    /// The precedence list: this class, and then every superclass from the most specific to the least.
    #[must_use]
    pub fn cpl(&self) -> Classes {
        // SAFETY: the slots are a static array and its length.
        Classes(unsafe { slice::from_raw_parts(self.slots.cpl, self.slots.n_cpl) }.iter())
    }

    /// Whether `other` is in the precedence list. A class is a subclass of itself.
    #[must_use]
    pub fn is_subclass_of(&self, other: &SodClass) -> bool {
        self.cpl().any(|class| class == other)
    }
}

impl PartialEq for SodClass {
    fn eq(&self, other: &SodClass) -> bool {
        ptr::addr_eq(self, other)
    }
}

impl Eq for SodClass {}

impl Hash for SodClass {
    fn hash<H: Hasher>(&self, state: &mut H) {
        ptr::from_ref(self).addr().hash(state);
    }
}

impl fmt::Debug for SodClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "class {}", self.name())
    }
}

impl Deref for SodClass {
    type Target = SodObject;

    #[inline]
    fn deref(&self) -> &SodObject {
        crate::plumbing::upcast(self)
    }
}

impl DerefMut for SodClass {
    #[inline]
    fn deref_mut(&mut self) -> &mut SodObject {
        crate::plumbing::upcast_mut(self)
    }
}

/// An iterator over class objects, from [`SodClass::cpl`] or [`SodClass::supers`].
#[derive(Clone)]
pub struct Classes(slice::Iter<'static, ClassPointer>);

impl Iterator for Classes {
    type Item = &'static SodClass;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|class| class.get())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl DoubleEndedIterator for Classes {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back().map(|class| class.get())
    }
}

impl ExactSizeIterator for Classes {}

impl FusedIterator for Classes {}

impl fmt::Debug for Classes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The methods of `SodClass`, for a metaclass that does not list it first.
#[repr(transparent)]
pub struct SodClassView<R: Route>(Proxy<R, SodClass>);

impl<R: Route> SodClassView<R> {
    pub fn name(&self) -> &'static str {
        self.0.owner().name()
    }

    pub fn nick(&self) -> &'static str {
        self.0.owner().nick()
    }

    pub fn supers(&self) -> Classes {
        self.0.owner().supers()
    }

    pub fn cpl(&self) -> Classes {
        self.0.owner().cpl()
    }

    pub fn is_subclass_of(&self, other: &SodClass) -> bool {
        self.0.owner().is_subclass_of(other)
    }
}

impl<R: Route> Deref for SodClassView<R> {
    type Target = R::Next;

    fn deref(&self) -> &R::Next {
        self.0.__sod_next()
    }
}

impl<R: Route> DerefMut for SodClassView<R> {
    fn deref_mut(&mut self) -> &mut R::Next {
        self.0.__sod_next_mut()
    }
}

/// The signature of `obj.init` inside an effective method.
#[repr(transparent)]
pub struct Init(pub extern "C-unwind" fn(&mut Instance, Hidden));

/// The signature of `obj.teardown`.
#[repr(transparent)]
pub struct Teardown(pub extern "C-unwind" fn(&mut Instance) -> c_int);

#[repr(C)]
pub struct ObjectIchain(VtablePointer);

#[repr(C)]
pub struct ClassIchain(VtablePointer, ClassSlots);

unsafe extern "C" {
    static SodObject__classobj: ClassIchain;
    static SodClass__classobj: ClassIchain;
    static SodObject__vtable_obj: [Word; 5];
    static SodClass__vtable_obj: [Word; 5];
}

type Obj = Nick<{ name_key("obj") }>;
type Cls = Nick<{ name_key("cls") }>;

/// What the two classes have in common, as neither has steps and both are one chain.
macro_rules! built_in_class {
    ($object:ident, $vtable:ident) => {
        type Metaclass = SodClass;
        type __Methods = Unshadowed;
        type __Ilayout = Self::__Ichain;
        type __Fields = ();
        type __Step<const K: usize, A, N> = ();

        const __OBJECT: ClassPointer = ClassPointer((&raw const $object).cast());
        const __CHAINS: &'static [Chain] = &[Chain::of::<Self>(0, (&raw const $vtable).cast())];

        #[inline(always)]
        fn __widen(ichain: *mut u8) -> *mut Self {
            ptr::slice_from_raw_parts_mut(ichain, 0) as *mut Self
        }
    };
}

// SAFETY: these are the layouts of `<sod/sod.h>`, in which neither class has padding.
unsafe impl Class for SodObject {
    type __Nick = Obj;
    type __Link = ();
    type __Slots = ();
    type __Ichain = ObjectIchain;
    type __Keywords = NoKeywords;
    type __Carriers = (Init, Teardown);
    type __View<R: Route> = ();

    const __DIGEST: u128 = 0;
    const __CHAIN: &'static [ClassPointer] = &[Self::__OBJECT];

    built_in_class!(SodObject__classobj, SodObject__vtable_obj);
}

// SAFETY: as above.
unsafe impl Class for SodClass {
    type __Nick = Cls;
    type __Link = SodObject;
    type __Slots = ClassSlots;
    type __Ichain = ClassIchain;
    type __Keywords = Metaclasses;
    type __Carriers = ();
    type __View<R: Route> = SodClassView<R>;

    const __DIGEST: u128 = 1;
    const __CHAIN: &'static [ClassPointer] = &[SodObject::__OBJECT, Self::__OBJECT];

    built_in_class!(SodClass__classobj, SodClass__vtable_obj);
}

// SAFETY: all three pairs share a chain.
unsafe impl Inherits<Obj> for SodObject {
    type Superclass = SodObject;
}

// SAFETY: as above.
unsafe impl Inherits<Obj> for SodClass {
    type Superclass = SodObject;
}

// SAFETY: as above.
unsafe impl Inherits<Cls> for SodClass {
    type Superclass = SodClass;
}
