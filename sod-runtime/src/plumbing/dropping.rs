//! Drops the slots of an instance, class by class. `CHAIN` is the number of a chain of the instance.

use super::{Address, Finally, Link, Slots};
use crate::Class;
use core::marker::PhantomData;
use core::mem::needs_drop;

/// The slots of one class.
pub struct Own<Owner: ?Sized, const CHAIN: usize>(PhantomData<Owner>);

/// A tree of [`Own`]s.
#[doc(hidden)]
pub trait Owners {
    const NEEDS_DROP: bool;

    /// Drops them in order, carrying on past a panic. They are valid, in the `C` at `base`, and being given up.
    unsafe fn drop_slots<C: Class + ?Sized>(base: Address);
}

impl Owners for () {
    const NEEDS_DROP: bool = false;

    #[inline(always)]
    unsafe fn drop_slots<C: Class + ?Sized>(_: Address) {}
}

impl<Owner: Class + ?Sized, const CHAIN: usize> Owners for Own<Owner, CHAIN> {
    const NEEDS_DROP: bool = needs_drop::<Slots<Owner>>();

    #[inline(always)]
    unsafe fn drop_slots<C: Class + ?Sized>(base: Address) {
        // SAFETY: the caller's promise.
        unsafe { drop_own_slots::<Owner>(base.chain::<C>(CHAIN)) }
    }
}

impl<A: Owners, B: Owners> Owners for (A, B) {
    const NEEDS_DROP: bool = A::NEEDS_DROP || B::NEEDS_DROP;

    #[inline(always)]
    unsafe fn drop_slots<C: Class + ?Sized>(base: Address) {
        // SAFETY: the caller's promise.
        unsafe {
            if const { A::NEEDS_DROP && B::NEEDS_DROP } {
                let _later = Finally(
                    #[inline(always)]
                    || B::drop_slots::<C>(base),
                );
                A::drop_slots::<C>(base);
            } else if A::NEEDS_DROP {
                A::drop_slots::<C>(base);
            } else if B::NEEDS_DROP {
                B::drop_slots::<C>(base);
            }
        }
    }
}

/// `ichain` is a `C` chain whose slots are valid, and are being given up.
#[inline(always)]
pub unsafe fn drop_own_slots<C: Class + ?Sized>(ichain: Address) {
    let slots = ichain.plus(const { C::__POSITION.slots }).pointer().cast::<Slots<C>>();
    // SAFETY: the caller's promise.
    unsafe { slots.drop_in_place() }
}
