//! Making and unmaking an instance of a Rust class.
//!
//! Storage goes through these states, and a panic takes it back to the first, dropping what was built:
//!
//! 1. *raw*;
//! 2. *filling*: each `Slot` drops itself, and no user code can see the instance;
//! 3. *whole*: every slot is valid. `init` runs in this state, and so does `teardown`.

use super::{
    Address, Context, Declares, Entry, Hidden, Init, Initarg, Instance, Key, Keys, MOVED, Part,
    Teardown, Word, missing_keyword, operations, read_into,
};
use crate::Class;
use core::ffi::{CStr, c_int, c_void};
use core::marker::PhantomData;
use core::mem::{self, MaybeUninit};

/// `base` is storage for a `C`.
#[inline(always)]
pub unsafe fn imprint<C: Class + ?Sized>(base: Address) {
    for chain in C::__CHAINS {
        // SAFETY: each chain lies in the layout, and starts with its vtable pointer.
        unsafe { base.plus(chain.off_ichain).pointer().cast::<*const Word>().write(chain.vt) };
    }
}

pub(crate) unsafe extern "C" fn imprint_entry<C: Class + ?Sized>(
    storage: *mut c_void,
) -> *mut c_void {
    // SAFETY: C gives storage for the class.
    unsafe { imprint::<C>(Address::expose(storage.cast())) };
    storage
}

/// Slot number `index` of `Owner`, whose chain is at `ichain`.
#[inline(always)]
pub fn slot_place<Owner: Class + ?Sized>(ichain: Address, index: usize) -> *mut u8 {
    ichain.plus(Owner::__SLOTS_OFFSET + Owner::__SLOT_OFFSETS[index]).pointer()
}

/// A slot that is being filled from the first of several sources that has a value. Once it is filled,
/// dropping this drops the value.
///
/// The unsafe functions need each source to have the type of the carrier `T`.
pub struct Slot<T>(*mut T, bool);

impl<T> Slot<T> {
    /// That slot is raw, and has this carrier.
    #[inline(always)]
    pub unsafe fn new<Owner: Class + ?Sized>(ichain: Address, index: usize) -> Self {
        Slot(slot_place::<Owner>(ichain, index).cast(), false)
    }

    #[inline(always)]
    fn fill_with(mut self, fill: impl FnOnce(*mut u8)) -> Self {
        if !self.1 {
            fill(self.0.cast());
            self.1 = true;
        }
        self
    }

    #[inline(always)]
    #[must_use]
    pub unsafe fn or_initarg<C: Declares<K> + ?Sized, const K: usize>(
        self,
        key: &Key,
        last: bool,
    ) -> Self {
        // SAFETY: the caller's promise, and `init` has no keywords of its own.
        unsafe {
            if key.is_supplied() {
                self.fill_with(
                    #[inline(always)]
                    |place| read_into::<C, K>(key, last, place),
                )
            } else {
                self
            }
        }
    }

    #[inline(always)]
    #[must_use]
    pub unsafe fn or_part<C: Part<K> + ?Sized, const K: usize>(
        self,
        initargs: &[Initarg<'_>],
    ) -> Self {
        self.fill_with(
            #[inline(always)]
            |place| {
                // SAFETY: the caller's promise.
                C::run(unsafe { Context::filling(place, initargs) });
            },
        )
    }

    /// For a slot of a C class, which `unsafe import` says may be zero.
    #[inline(always)]
    #[must_use]
    pub unsafe fn or_zero(self) -> Self {
        // SAFETY: the caller's promise.
        self.fill_with(|place| unsafe { place.cast::<T>().write_bytes(0, 1) })
    }

    /// For a required keyword, which only C can leave out: a C type is zero, and anything else is fatal.
    #[inline(always)]
    #[must_use]
    pub unsafe fn or_omitted<C: Declares<K> + ?Sized, const K: usize>(
        self,
        base: Address,
        has_zero: bool,
        name: &CStr,
    ) -> Self {
        // SAFETY: the caller's promise, and `base` is imprinted.
        self.fill_with(|place| unsafe {
            match operations::<C, K>().default {
                Some(default) if has_zero => default(place),
                _ => missing_keyword(base.class(), name),
            }
        })
    }
}

impl<T> Drop for Slot<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.1 {
            // SAFETY: it is filled, and the instance is being given up.
            unsafe { self.0.drop_in_place() }
        }
    }
}

/// Holds an initarg's default while `init` runs.
pub struct Fallback<'a, T>(&'a Key, MaybeUninit<T>, bool);

impl<'a, T> Fallback<'a, T> {
    #[inline(always)]
    pub fn new(key: &'a Key) -> Self {
        Fallback(key, MaybeUninit::uninit(), false)
    }

    /// The part and the key have the type `T`, and this stays where it is until it is dropped.
    #[inline(always)]
    pub unsafe fn offer<C: Part<K> + ?Sized, const K: usize>(&mut self) {
        if !self.0.is_present() {
            // SAFETY: the caller's promise.
            unsafe {
                C::run(Context::filling(self.1.as_mut_ptr().cast(), &[]));
                self.2 = true;
                self.0.set_default(self.1.as_mut_ptr().cast());
            }
        }
    }
}

impl<T> Drop for Fallback<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.2 && self.0.value.replace(core::ptr::null_mut()) != MOVED {
            // SAFETY: `offer` filled it, and no reader has moved it.
            unsafe { self.1.assume_init_drop() }
        }
    }
}

/// Drops the slots of the whole `C` at this address, unless it is forgotten.
pub struct Whole<C: Class + ?Sized>(Address, PhantomData<C>);

impl<C: Class + ?Sized> Drop for Whole<C> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the instance is whole, and is being given up.
        unsafe { C::__drop_slots(self.0) }
    }
}

/// Sends `init` to the whole `C` at `base`. The caller forgets the result once nothing more can panic.
#[inline(always)]
pub unsafe fn send_init<C: Class + ?Sized>(base: Address, keys: Keys) -> Whole<C> {
    let whole = Whole(base, PhantomData);
    // SAFETY: this is its effective method, and the keys are from its table.
    unsafe { C::__INIT.function::<Init>().0(base.instance(), keys.hidden()) };
    whole
}

/// The vtable entry for `teardown` in every chain of `C`.
pub(crate) extern "C-unwind" fn teardown_entry<C: Class + ?Sized>(me: &mut Instance) -> c_int {
    let chain = Address::of(me);
    // SAFETY: `me` is a chain of a whole `C`.
    let base = if C::__CHAINS.len() == 1 { chain } else { unsafe { chain.base() } };
    let slots = Whole::<C>(base, PhantomData);
    // SAFETY: this is its effective method.
    let answer = unsafe { C::__TEARDOWN.function::<Teardown>().0(base.instance()) };
    if answer != 0 {
        mem::forget(slots);
    }
    answer
}

/// Drops the slots of `C` itself, so that a row of these carries on past a panic.
pub struct OwnSlots<C: Class + ?Sized>(Address, PhantomData<C>);

impl<C: Class + ?Sized> OwnSlots<C> {
    /// `ichain` is a `C` chain whose slots are valid, and are being given up.
    #[inline(always)]
    pub unsafe fn new(ichain: Address) -> Self {
        OwnSlots(ichain, PhantomData)
    }
}

impl<C: Class + ?Sized> Drop for OwnSlots<C> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: `new` was promised this.
        unsafe { self.0.plus(C::__SLOTS_OFFSET).pointer().cast::<C::__Slots>().drop_in_place() }
    }
}

/// The step behind the least specific primary method on `init`. `H` leads to the start of the instance.
pub struct BuiltInInit<C: ?Sized, H = super::Here>(PhantomData<(H, C)>);

/// The same for `teardown`.
pub struct BuiltInTeardown<C: ?Sized, H = super::Here>(PhantomData<(H, C)>);

// SAFETY: the function has the signature of `Init`.
unsafe impl<C: Class + ?Sized, H: super::Hop> Entry for BuiltInInit<C, H> {
    const WORD: Word = Word::code(built_in_init::<C, H> as *const ());
}

// SAFETY: the function has the signature of `Teardown`.
unsafe impl<C: Class + ?Sized, H: super::Hop> Entry for BuiltInTeardown<C, H> {
    const WORD: Word = Word::code(built_in_teardown::<C, H> as *const ());
}

#[inline]
extern "C-unwind" fn built_in_init<C: Class + ?Sized, H: super::Hop>(
    me: &mut Instance,
    hidden: Hidden,
) {
    // SAFETY: this step is only in the effective method of `C`, which `send_init` gave its keys.
    unsafe { C::__built_in_init(Address::of(me).offset(H::BYTES), hidden.keys()) }
}

#[inline]
extern "C-unwind" fn built_in_teardown<C: Class + ?Sized, H: super::Hop>(
    me: &mut Instance,
) -> c_int {
    // SAFETY: this step is only in the effective method of `C`.
    unsafe { C::__built_in_teardown(Address::of(me).offset(H::BYTES)) };
    0
}
