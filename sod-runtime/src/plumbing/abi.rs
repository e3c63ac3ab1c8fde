//! The structures of `<sod/sod.h>`, and how class objects and vtables are put together from them.

use super::{Address, Keys, KeywordInfo, Keywords, init_entries, teardown_entry};
use crate::{Class, SodClass};
use core::alloc::Layout;
use core::ffi::{CStr, c_char, c_uint, c_void};
use core::ptr;

/// A word of a vtable.
#[derive(Clone, Copy)]
#[repr(C)]
pub union Word {
    pub(crate) pointer: *const (),
    pub(crate) offset: isize,
}

impl Word {
    pub const NULL: Word = Word { pointer: ptr::null() };

    pub const fn code(pointer: *const ()) -> Word {
        Word { pointer }
    }

    /// `F` is a function pointer, or a transparent wrapper or `Option` of one, that fits the word.
    #[inline(always)]
    pub unsafe fn function<F>(self) -> F {
        // SAFETY: the caller's promise.
        unsafe { core::mem::transmute_copy(&self) }
    }
}

/// `struct C__vt_h`, all of whose members are words.
#[repr(C)]
pub struct Vtable<const N: usize>([Word; N]);

// SAFETY: it is never written.
unsafe impl<const N: usize> Sync for Vtable<N> {}

/// `_vt`.
#[repr(transparent)]
pub struct VtablePointer(*const Word);

/// The vtable of chain number `chain` of `C`. `shape` has a letter for each word: `c` for a chain of the class
/// object, `b` for `_base`, `o` for an offset, `e` for the next of `entries`, `i`, `v` and `t` for the entries of
/// `SodObject`, and anything else for null. A chain's number follows `c` and `o`.
///
/// rustc interprets this for every word of every vtable, so it avoids calls and checked arithmetic.
pub const fn vtable<C: Class + ?Sized, const N: usize>(
    chain: usize,
    mut shape: &[u8],
    mut entries: &[Word],
) -> Vtable<N> {
    let chains = C::__CHAINS;
    let base = chains[chain].off_ichain as isize;
    let mut words = [Word::NULL; N];
    let mut unfilled: &mut [Word] = &mut words;
    while let ([word, later_words @ ..], [letter, rest @ ..]) = (unfilled, shape) {
        (unfilled, shape) = (later_words, rest);
        match (*letter, rest, entries) {
            (b'e', _, [entry, later @ ..]) => (*word, entries) = (*entry, later),
            (b'o', [other, rest @ ..], _) => {
                (word.offset, shape) = (chains[*other as usize].off_ichain as isize - base, rest)
            }
            (b'c', [other, rest @ ..], _) => {
                let offset = C::Metaclass::__CHAINS[*other as usize].off_ichain as isize
                    - C::Metaclass::__CLASS_OFFSET as isize;
                (word.pointer, shape) = (
                    if offset == 0 { C::__OBJECT.0 } else { C::__OBJECT.0.wrapping_offset(offset) }
                        as *const (),
                    rest,
                );
            }
            (b'b', ..) => word.offset = base,
            (b'i', ..) => *word = const { init_entries().0 },
            (b'v', ..) => *word = const { init_entries().1 },
            (b't', ..) => word.pointer = teardown_entry::<C> as *const (),
            _ => {}
        }
    }
    Vtable(words)
}

/// What comes before a class's slots in its chain.
#[doc(hidden)]
pub trait Link {
    const END: usize;
}

impl Link for () {
    const END: usize = size_of::<VtablePointer>();
}

impl<C: Class + ?Sized> Link for C {
    const END: usize = C::__END;
}

/// `struct sod_chain`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Chain {
    n_classes: usize,
    classes: *const ClassPointer,
    pub(crate) off_ichain: usize,
    pub(crate) vt: *const Word,
    ichainsz: usize,
}

impl Chain {
    pub const fn of<Tail: Class + ?Sized>(off_ichain: usize, vt: *const Word) -> Chain {
        let (n_classes, classes) = (Tail::__CHAIN.len(), Tail::__CHAIN.as_ptr());
        Chain { n_classes, classes, off_ichain, vt, ichainsz: size_of::<Tail::__Ichain>() }
    }
}

/// `struct SodClass__islots`.
#[repr(C)]
pub struct ClassSlots {
    pub(crate) name: *const c_char,
    pub(crate) nick: *const c_char,
    pub(crate) initsz: usize,
    pub(crate) align: usize,
    pub(crate) imprint: unsafe extern "C" fn(*mut c_void) -> *mut c_void,
    pub(crate) n_supers: usize,
    pub(crate) supers: *const ClassPointer,
    pub(crate) n_cpl: usize,
    pub(crate) cpl: *const ClassPointer,
    pub(crate) link: *const u8,
    pub(crate) head: ClassPointer,
    pub(crate) level: usize,
    pub(crate) n_chains: usize,
    pub(crate) chains: *const Chain,
    pub(crate) off_islots: usize,
    pub(crate) islotsz: usize,
}

// SAFETY: it is never written, and points only at constants.
unsafe impl Sync for ClassSlots {}
// SAFETY: as above.
unsafe impl Send for ClassSlots {}

/// `struct sod__cast`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Cast {
    target: *const u8,
    offset: usize,
}

/// `struct sod__extension`.
#[repr(C)]
struct Extension {
    multiplier: c_uint,
    shift: c_uint,
    required: *const c_char,
    rust: Option<&'static RustClass>,
    version: usize,
}

/// What a class object points at. The ABI fixes the order of the first three.
#[repr(C)]
pub struct Tables<const CASTS: usize, const CHAINS: usize, const CPL: usize> {
    casts: [Cast; CASTS],
    extension: Extension,
    pub(crate) chains: [Chain; CHAINS],
    pub(crate) cpl: [ClassPointer; CPL],
}

// SAFETY: it is never written, and points only at constants.
unsafe impl<const CASTS: usize, const CHAINS: usize, const CPL: usize> Sync
    for Tables<CASTS, CHAINS, CPL>
{
}

impl<const CASTS: usize, const CHAINS: usize, const CPL: usize> Tables<CASTS, CHAINS, CPL> {
    /// `places` has three bytes for each of `cpl`: its chain, and its place among the casts, high byte first.
    pub const fn of<C: Class + ?Sized>(
        cpl: [ClassPointer; CPL],
        (mut places, multiplier, shift): (&[u8], u32, u32),
        required: Option<&'static CStr>,
        rust: &'static RustClass,
    ) -> Self {
        let mut casts = [Cast { target: ptr::null(), offset: 0 }; CASTS];
        let mut classes: &[ClassPointer] = &cpl;
        while let ([class, later @ ..], [chain, high, low, rest @ ..]) = (classes, places) {
            casts[(*high as usize) << 8 | *low as usize] =
                Cast { target: class.0, offset: C::__CHAINS[*chain as usize].off_ichain };
            (classes, places) = (later, rest);
        }
        let required = if let Some(text) = required { text.as_ptr() } else { ptr::null() };
        let extension = Extension { multiplier, shift, required, rust: Some(rust), version: 1 };
        Tables {
            casts,
            extension,
            chains: *C::__CHAINS.first_chunk().expect("the class has that many chains"),
            cpl,
        }
    }
}

/// How to make an instance of a Rust class without knowing its type.
pub struct RustClass {
    pub(crate) keywords: &'static [KeywordInfo],
    pub(crate) build: unsafe fn(Address, Keys),
    required: &'static str,
}

impl RustClass {
    pub const METACLASS: &RustClass = &RustClass {
        keywords: &[],
        build: |_, _| panic!("a metaclass cannot be instantiated"),
        required: "",
    };

    pub const fn of<C: Class + ?Sized>() -> &'static RustClass
    where
        C::__Keywords: Keywords,
    {
        &const {
            RustClass {
                keywords: <C::__Keywords as Keywords>::INFO,
                build: C::__build,
                required: C::__REQUIRED,
            }
        }
    }
}

/// `const SodClass *`: the root chain of a class object.
#[derive(Clone, Copy, PartialEq, Eq)]
// Not `transparent`: rustc drops the offset when it reuses a scalar constant that points into an extern
// static, as this does for a C class.
#[repr(C)]
pub struct ClassPointer(pub(crate) *const u8);

// SAFETY: it stands for a `&'static SodClass`.
unsafe impl Sync for ClassPointer {}

impl ClassPointer {
    /// `storage` is a class object whose class is exactly `M`.
    pub const unsafe fn of<M: Class + ?Sized>(storage: *const u8) -> ClassPointer {
        ClassPointer(storage.wrapping_add(M::__CLASS_OFFSET))
    }

    /// The reverse of [`Self::of`].
    pub(crate) const fn storage<M: Class + ?Sized>(self) -> *mut u8 {
        self.0.wrapping_sub(M::__CLASS_OFFSET).cast_mut()
    }

    pub(crate) fn from_ref(class: &SodClass) -> ClassPointer {
        ClassPointer(Address::of(class).pointer())
    }

    #[inline(always)]
    pub fn get(self) -> &'static SodClass {
        // SAFETY: class objects are static, and are never borrowed mutably.
        unsafe { Address::expose(self.0.cast_mut()).shared() }
    }

    #[inline(always)]
    pub(crate) fn slots(self) -> &'static ClassSlots {
        // SAFETY: they follow the vtable pointer in a class object.
        unsafe { &*self.0.add(size_of::<VtablePointer>()).cast() }
    }

    #[inline(always)]
    fn extension(self) -> &'static Extension {
        // SAFETY: both back ends put it just before the chains, in the same object.
        unsafe { &*self.slots().chains.cast::<Extension>().sub(1) }
    }

    pub(crate) fn rust(self) -> Option<&'static RustClass> {
        self.extension().rust
    }

    pub(crate) fn required_keywords(self) -> &'static str {
        match (self.rust(), self.extension().required) {
            (Some(rust), _) => rust.required,
            (None, text) if text.is_null() => "",
            // SAFETY: it is a string literal.
            (None, text) => unsafe { CStr::from_ptr(text) }.to_str().unwrap_or_default(),
        }
    }

    pub(crate) fn layout(self) -> Layout {
        // SAFETY: these are the size and alignment of a type.
        unsafe { Layout::from_size_align_unchecked(self.slots().initsz, self.slots().align) }
    }

    /// From the start of an instance of this class to its `T` chain, if it has one.
    #[inline(always)]
    pub(crate) fn offset_of<T: Class + ?Sized>(self) -> Option<usize> {
        let extension = self.extension();
        let hash = <T::__Nick as NickKey>::KEY
            .wrapping_mul(extension.multiplier)
            .wrapping_shr(extension.shift);
        // SAFETY: the table ends at the extension record, and has an element for every value that the shift leaves.
        let cast = unsafe {
            &*self
                .slots()
                .chains
                .cast::<Extension>()
                .sub(1)
                .cast::<Cast>()
                .sub(1)
                .sub(hash as usize)
        };
        (ClassPointer(cast.target) == T::__OBJECT).then_some(cast.offset)
    }
}

/// A nickname, by its hash. No two in a precedence list are alike.
pub struct Nick<const KEY: u32>;

#[doc(hidden)]
pub trait NickKey {
    const KEY: u32;
}

impl<const KEY: u32> NickKey for Nick<KEY> {
    const KEY: u32 = KEY;
}

/// The compiler's hash of a name: 32-bit FNV-1a.
pub const fn name_key(name: &str) -> u32 {
    let (mut key, mut index) = (0x811C_9DC5_u32, 0);
    while index < name.len() {
        key = (key ^ name.as_bytes()[index] as u32).wrapping_mul(0x0100_0193);
        index += 1;
    }
    key
}

/// `Self` has `Superclass` in its precedence list, under the nickname `N`.
#[doc(hidden)]
pub unsafe trait Inherits<N> {
    type Superclass: ?Sized;
    /// The word of the vtable that holds the offset to its chain, or zero if the chain is the same.
    const OFFSET_WORD: usize = 0;
}

pub type Superclass<C, const KEY: u32> = <C as Inherits<Nick<KEY>>>::Superclass;
