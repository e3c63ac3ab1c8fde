//! Objects that are built at compile time: class objects and static instances.

use super::{ClassPointer, ClassSlots, Tables, VtablePointer, Word, imprint_entry};
use crate::{Class, Ptr};
use core::ffi::CStr;
use core::mem::MaybeUninit;
use core::ptr;

/// An instance of exactly `C`.
#[repr(transparent)]
pub struct Constant<C: Class + ?Sized>(MaybeUninit<C::__Ilayout>);

// SAFETY: it has no safe way in. The expansion that makes one checks that its slots are `Sync`.
unsafe impl<C: Class + ?Sized> Sync for Constant<C> {}

impl<C: Class + ?Sized> Constant<C> {
    /// Imprinted, and otherwise zero.
    pub const fn new() -> Self {
        let mut object = Constant(MaybeUninit::zeroed());
        let mut chains = C::__CHAINS;
        while let [chain, rest @ ..] = chains {
            // SAFETY: each chain lies in the layout, and starts with its vtable pointer.
            unsafe { *object.at::<*const Word>(chain.off_ichain) = chain.vt };
            chains = rest;
        }
        object
    }

    const fn at<T>(&mut self, offset: usize) -> *mut T {
        (&raw mut self.0 as *mut u8).wrapping_add(offset) as *mut T
    }

    /// Slot number `index` of `Owner`, which is in chain number `chain`.
    pub const fn slot<Owner: Class + ?Sized, Carrier>(
        &mut self,
        chain: usize,
        index: usize,
    ) -> *mut Carrier {
        self.at(C::__CHAINS[chain].off_ichain
            + Owner::__SLOTS_OFFSET
            + Owner::__SLOT_OFFSETS[index])
    }

    /// The class object of `K`, of which `C` is the metaclass, with the slots of `SodClass` filled in.
    pub const unsafe fn class_object<
        K: Class + ?Sized,
        const CASTS: usize,
        const CHAINS: usize,
        const CPL: usize,
    >(
        (name, nick): (&'static CStr, &'static CStr),
        supers: &'static [ClassPointer],
        tables: *const Tables<CASTS, CHAINS, CPL>,
    ) -> Self {
        // SAFETY: the caller gives the class's own tables.
        let (cpl, chains) = unsafe { (&raw const (*tables).cpl, &raw const (*tables).chains) };
        let (level, islotsz) = (K::__CHAIN.len() - 1, size_of::<K::__Slots>());
        let slots = ClassSlots {
            name: name.as_ptr(),
            nick: nick.as_ptr(),
            initsz: size_of::<K::__Ilayout>(),
            align: align_of::<K::__Ilayout>(),
            imprint: imprint_entry::<K>,
            n_supers: supers.len(),
            supers: supers.as_ptr(),
            n_cpl: CPL,
            cpl: cpl as *const _,
            link: if level == 0 { ptr::null() } else { K::__CHAIN[level - 1].0 },
            head: K::__CHAIN[0],
            level,
            n_chains: CHAINS,
            chains: chains as *const _,
            off_islots: if islotsz == 0 { 0 } else { K::__SLOTS_OFFSET },
            islotsz,
        };
        let mut object = Self::new();
        // SAFETY: the slots of `SodClass` are the first in their chain.
        unsafe {
            object.at::<ClassSlots>(C::__CLASS_OFFSET + size_of::<VtablePointer>()).write(slots)
        };
        object
    }
}

impl<C: Class + ?Sized> Default for Constant<C> {
    fn default() -> Self {
        Self::new()
    }
}

/// The value of initializer number `K` of a class, where that is a constant.
#[doc(hidden)]
pub unsafe trait ConstantPart<const K: usize> {
    type Carrier;
    const VALUE: Self::Carrier;
}

/// Like `Default`, for constants.
#[diagnostic::on_unimplemented(
    message = "a slot of type `{Self}` has no value here, and that type has no constant zero",
    note = "give it a constant: `class nickname.slot = …;` for a class slot, or in the list of a static instance"
)]
#[doc(hidden)]
pub trait Zero {
    const ZERO: Self;
}

/// `place` is a slot that holds nothing yet.
pub const unsafe fn put_zero<T: Zero>(place: *mut T) {
    // SAFETY: the caller's promise.
    unsafe { place.write(T::ZERO) }
}

macro_rules! zeros {
    ($([$($parameter:tt)*] $ty:ty = $zero:expr;)*) => {$(
        impl<$($parameter)*> Zero for $ty {
            const ZERO: Self = $zero;
        }
    )*};
    ($zero:expr => $($ty:ty),*) => {
        zeros!($([] $ty = $zero;)*);
    };
}

zeros!(0 => i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
zeros!(0.0 => f32, f64);
zeros! {
    [] () = ();
    [] bool = false;
    [] char = '\0';
    [] &str = "";
    [T] &[T] = &[];
    [T] Option<T> = None;
    [T] *const T = ptr::null();
    [T] *mut T = ptr::null_mut();
    [T: ?Sized] Ptr<T> = Ptr::null();
    [T: Zero, const N: usize] [T; N] = [const { T::ZERO }; N];
    [T] alloc::vec::Vec<T> = Self::new();
    [] alloc::string::String = Self::new();
    [] core::time::Duration = Self::ZERO;
    [] core::sync::atomic::AtomicBool = Self::new(false);
    [] core::sync::atomic::AtomicI32 = Self::new(0);
    [] core::sync::atomic::AtomicU32 = Self::new(0);
    [] core::sync::atomic::AtomicIsize = Self::new(0);
    [] core::sync::atomic::AtomicUsize = Self::new(0);
}

#[cfg(target_has_atomic = "64")]
zeros!(Self::new(0) => core::sync::atomic::AtomicI64, core::sync::atomic::AtomicU64);
