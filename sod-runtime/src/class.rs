//! The traits that every class has.

use crate::plumbing::{
    Address, BuiltInInit, BuiltInTeardown, Chain, ClassPointer, Entry, Inherits, Keys, Link,
    NickKey, Route, Unshadowed, Word, build_in_c, cast, class_of, upcast, upcast_mut,
};

/// A class, as defined by `sod_class!`.
///
/// A class type is unsized, so write `T: Class + ?Sized`.
///
/// # Safety
///
/// Only the macro may implement this. Its hidden items describe the layout of instances.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a class",
    label = "not defined by `sod_class!`"
)]
pub unsafe trait Class: 'static {
    /// The class of this class's class object: [`SodClass`](crate::SodClass) or a subclass.
    type Metaclass: Class + ?Sized;

    /// The class object. It is a constant, built at compile time.
    #[inline]
    #[must_use]
    fn class() -> &'static Self::Metaclass {
        // SAFETY: a class object is a static instance of the metaclass, whose primary chain is first.
        unsafe {
            &*Self::Metaclass::__widen(
                Address::expose(Self::__OBJECT.storage::<Self::Metaclass>()).pointer(),
            )
        }
    }

    #[doc(hidden)]
    type __Nick: NickKey;
    /// `Unshadowed`, unless a message has the name of a method of [`Object`].
    #[doc(hidden)]
    type __Methods;
    /// The class before it in its chain, or `()`.
    #[doc(hidden)]
    type __Link: Link + ?Sized;
    #[doc(hidden)]
    type __Slots;
    /// A tree of the `__Slots` of the classes in its chain that have any.
    #[doc(hidden)]
    type __Fields;
    #[doc(hidden)]
    type __Ichain;
    #[doc(hidden)]
    type __Ilayout;
    /// What `init` accepts.
    #[doc(hidden)]
    type __Keywords;
    /// A tree of the types through which subclasses use its signatures and slots without naming them.
    #[doc(hidden)]
    type __Carriers;
    /// Its step number `K` in an effective method. See `Entry`.
    #[doc(hidden)]
    type __Step<const K: usize, A, N>;
    #[doc(hidden)]
    type __View<R: Route>: ?Sized;

    /// Ties the type to the text of its description.
    #[doc(hidden)]
    const __DIGEST: u128;
    #[doc(hidden)]
    const __OBJECT: ClassPointer;
    /// Its own chain, head first.
    #[doc(hidden)]
    const __CHAIN: &'static [ClassPointer];
    #[doc(hidden)]
    const __CHAINS: &'static [Chain];
    /// For a metaclass, from the start of an instance to the chain that holds `SodClass`.
    #[doc(hidden)]
    const __CLASS_OFFSET: usize = 0;
    /// Its own chain starts with `SodObject`.
    #[doc(hidden)]
    const __IS_ROOTED: bool = true;
    /// The vtable word that points at the primary chain of the metaclass.
    #[doc(hidden)]
    const __METACLASS_WORD: usize = 0;
    /// From the ichain to its `__Slots`, and to the end of those, by the rules of `repr(C)`.
    #[doc(hidden)]
    const __SLOTS_OFFSET: usize =
        <Self::__Link as Link>::END.next_multiple_of(align_of::<Self::__Slots>());
    #[doc(hidden)]
    const __END: usize = Self::__SLOTS_OFFSET + size_of::<Self::__Slots>();
    /// From its `__Slots` to each slot.
    #[doc(hidden)]
    const __SLOT_OFFSETS: &'static [usize] = &[0];
    /// Spaces between the required keywords, and `|` between alternatives.
    #[doc(hidden)]
    const __REQUIRED: &'static str = "";
    /// If any is required, all the keywords, with `|` between.
    #[doc(hidden)]
    const __ACCEPTED: &'static str = "";
    /// Effective methods, entered at the start of the instance.
    #[doc(hidden)]
    const __INIT: Word = <BuiltInInit<Self>>::WORD;
    #[doc(hidden)]
    const __TEARDOWN: Word = <BuiltInTeardown<Self>>::WORD;

    #[doc(hidden)]
    fn __widen(ichain: *mut u8) -> *mut Self;

    /// Makes an instance of raw storage. If it unwinds, the storage is raw again.
    #[doc(hidden)]
    #[inline]
    unsafe fn __build(base: Address, keys: Keys)
    where
        Self::__Keywords: crate::plumbing::Keywords,
    {
        // SAFETY: the caller gives storage and keywords for this class.
        unsafe { build_in_c::<Self::__Keywords>(Self::__OBJECT, base, keys) }
    }

    #[doc(hidden)]
    #[inline(always)]
    unsafe fn __built_in_init(_base: Address, _keys: Keys) {}

    #[doc(hidden)]
    #[inline(always)]
    unsafe fn __built_in_teardown(_base: Address) {}

    #[doc(hidden)]
    #[inline(always)]
    unsafe fn __drop_slots(_base: Address) {}
}

/// `Self` is `T` or inherits from it.
///
/// To call [`upcast`](Object::upcast) in generic code, ask for `C: Object + SubclassOf<T> + ?Sized`.
///
/// # Safety
///
/// It holds for exactly the pairs that the macro has laid out. Do not implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a subclass of `{T}`",
    label = "`{T}` is not in the precedence list of `{Self}`",
    note = "to go down or across the hierarchy, use `downcast`"
)]
pub unsafe trait SubclassOf<T: Class + ?Sized>: Class {
    #[doc(hidden)]
    const __OFFSET_WORD: usize;
}

// SAFETY: `Inherits` vouches for the word, and the class that it names is `T` itself.
#[diagnostic::do_not_recommend]
unsafe impl<C, T> SubclassOf<T> for C
where
    C: Class + Inherits<T::__Nick, Superclass = T> + ?Sized,
    T: Class + ?Sized,
{
    const __OFFSET_WORD: usize = <C as Inherits<T::__Nick>>::OFFSET_WORD;
}

/// Conversions and reflection on an instance.
///
/// Every class has these methods. If one of its messages has the name of one, the message wins: the
/// class then has the others as inherent methods, and does not implement this trait.
pub trait Object: Class<__Methods = Unshadowed> {
    /// The class object of the instance's run-time class.
    #[inline]
    fn class_of(&self) -> &'static Self::Metaclass {
        class_of(self)
    }

    /// Whether the run-time class is `T` or a subclass of it.
    #[inline]
    fn is<T: Class + ?Sized>(&self) -> bool {
        cast::<Self, T>(self).is_some()
    }

    /// The instance as one of its superclasses. Within a chain this costs nothing.
    #[inline]
    fn upcast<T: Class + ?Sized>(&self) -> &T
    where
        Self: SubclassOf<T>,
    {
        upcast(self)
    }

    /// [`upcast`](Self::upcast), mutably.
    #[inline]
    fn upcast_mut<T: Class + ?Sized>(&mut self) -> &mut T
    where
        Self: SubclassOf<T>,
    {
        upcast_mut(self)
    }

    /// The instance as a `T`, down or across the hierarchy, if it is one. Takes constant time.
    #[inline]
    fn downcast<T: Class + ?Sized>(&self) -> Option<&T> {
        cast(self)
    }

    /// [`downcast`](Self::downcast), mutably.
    #[inline]
    fn downcast_mut<T: Class + ?Sized>(&mut self) -> Option<&mut T> {
        crate::plumbing::cast_mut(self)
    }
}

impl<C: Class<__Methods = Unshadowed> + ?Sized> Object for C {}
