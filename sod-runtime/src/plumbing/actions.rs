//! The order of construction and teardown, as types. Each class lists these in a tree of pairs.
//!
//! `CHAIN` is the number of a chain of the instance, `INDEX` that of a slot in its class, and `POSITION`
//! that of a key in the frame for `init`. `D` and `K` pick out the declaration of that keyword.

use super::{
    Address, Both, Cloner, Cloners, Context, Declares, Initarg, Key, Keys, Link, MOVED,
    missing_keyword, operations, read_into,
};
use crate::Class;
use core::marker::PhantomData;
use core::mem::{MaybeUninit, needs_drop};
use core::ptr;

/// Its parameters must be true of every class that lists it.
#[doc(hidden)]
pub trait Action {
    /// What it has built so far. Dropping that undoes it.
    type State;
    const START: Self::State;
    /// Whether [`hand_over`](Self::hand_over) matters. Where it does not, rustc need not compile it.
    const GUARDS_SLOTS: bool = false;

    /// `base` is an instance of `C`, and `keys` its frame for `init`. The state stays where it is until it is
    /// dropped, which happens before the frame goes. False means that construction has failed.
    unsafe fn run<C: Class + ?Sized>(state: &mut Self::State, base: Address, keys: Keys) -> bool;

    /// Leaves the slots that it has filled for the instance to drop.
    #[inline(always)]
    fn hand_over(_: &mut Self::State) {}
}

impl Action for () {
    type State = ();
    const START: () = ();

    #[inline(always)]
    unsafe fn run<C: Class + ?Sized>((): &mut (), _: Address, _: Keys) -> bool {
        true
    }
}

impl<A: Action, B: Action> Action for (A, B) {
    /// The later is undone first.
    type State = (B::State, A::State);
    const START: Self::State = (B::START, A::START);
    const GUARDS_SLOTS: bool = A::GUARDS_SLOTS || B::GUARDS_SLOTS;

    // A debug build would copy each action once for every level of the tree.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn run<C: Class + ?Sized>(state: &mut Self::State, base: Address, keys: Keys) -> bool {
        // SAFETY: the caller's promise.
        unsafe { A::run::<C>(&mut state.1, base, keys) && B::run::<C>(&mut state.0, base, keys) }
    }

    #[inline(always)]
    fn hand_over(state: &mut Self::State) {
        if A::GUARDS_SLOTS {
            A::hand_over(&mut state.1);
        }
        if B::GUARDS_SLOTS {
            B::hand_over(&mut state.0);
        }
    }
}

/// Slot number `index` of `Owner`, whose chain is at `ichain`.
#[inline(always)]
fn slot_place<Owner: Class + ?Sized>(ichain: Address, index: usize) -> *mut u8 {
    ichain.plus(const { Owner::__POSITION.slots } + Owner::__SLOT_OFFSETS[index]).pointer()
}

/// Gives a raw slot, whose carrier is `T`, its first value.
pub struct Fill<Owner: ?Sized, const CHAIN: usize, const INDEX: usize, T, S>(
    PhantomData<(T, S, Owner)>,
);

/// Null until the slot has a value.
pub struct Filled<T>(*mut T);

impl<T> Drop for Filled<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if needs_drop::<T>() && !self.0.is_null() {
            // SAFETY: it is filled, and the instance is being given up.
            unsafe { self.0.drop_in_place() }
        }
    }
}

impl<Owner: Class + ?Sized, const CHAIN: usize, const INDEX: usize, T, S: Source> Action
    for Fill<Owner, CHAIN, INDEX, T, S>
{
    type State = Filled<T>;
    const START: Filled<T> = Filled(ptr::null_mut());
    const GUARDS_SLOTS: bool = needs_drop::<T>();

    #[inline(always)]
    unsafe fn run<C: Class + ?Sized>(state: &mut Filled<T>, base: Address, keys: Keys) -> bool {
        let place = slot_place::<Owner>(base.chain::<C>(CHAIN), INDEX).cast();
        // SAFETY: the source has the slot's type.
        let is_filled = unsafe { S::fill::<T>(place, base, keys) };
        if is_filled {
            state.0 = place;
        }
        is_filled
    }

    #[inline(always)]
    fn hand_over(state: &mut Filled<T>) {
        state.0 = ptr::null_mut();
    }
}

/// Where a slot's value comes from.
#[doc(hidden)]
pub trait Source {
    /// `T` carries its type, and `base` is imprinted. If this gives true, it has written `place`.
    unsafe fn fill<T>(place: *mut T, base: Address, keys: Keys) -> bool;
}

/// An initarg, if it was supplied.
pub struct Supplied<const POSITION: usize, const MOVES: bool, D: ?Sized, const K: usize, Otherwise>(
    PhantomData<(Otherwise, D)>,
);

impl<const POSITION: usize, const MOVES: bool, D, const K: usize, Otherwise: Source> Source
    for Supplied<POSITION, MOVES, D, K, Otherwise>
where
    D: Declares<K> + ?Sized,
{
    #[inline(always)]
    unsafe fn fill<T>(place: *mut T, base: Address, keys: Keys) -> bool {
        // SAFETY: the caller's promise, and `init` has no keywords of its own.
        unsafe {
            if keys.at(POSITION).is_supplied() {
                read_into::<D, K>(keys.at(POSITION), MOVES, place.cast());
                true
            } else {
                Otherwise::fill(place, base, keys)
            }
        }
    }
}

/// For a slot of a C class, which `unsafe import` says may be zero.
pub struct Zeroed;

impl Source for Zeroed {
    #[inline(always)]
    unsafe fn fill<T>(place: *mut T, _: Address, _: Keys) -> bool {
        // SAFETY: the caller's promise.
        unsafe { place.write_bytes(0, 1) };
        true
    }
}

/// For a required keyword, which only C can leave out: a C type is zero, and anything else is fatal.
pub struct Omitted<D: ?Sized, const K: usize, const HAS_ZERO: bool>(PhantomData<D>);

impl<D: Declares<K> + ?Sized, const K: usize, const HAS_ZERO: bool> Source
    for Omitted<D, K, HAS_ZERO>
{
    #[inline(always)]
    unsafe fn fill<T>(place: *mut T, base: Address, _: Keys) -> bool {
        // SAFETY: the caller's promise.
        unsafe {
            match operations::<D, K>().default {
                Some(default) if HAS_ZERO => default(place.cast()),
                _ => missing_keyword(base.class(), D::NAME),
            }
        }
        true
    }
}

/// Part number `NUMBER` of a class, and a tree of the initargs that it mentions, which may be [`Lent`].
pub struct Part<Owner: ?Sized, const NUMBER: usize, I = ()>(PhantomData<(I, Owner)>);

/// A [`Part`].
#[doc(hidden)]
pub trait Code {
    /// `place` and `me` are what the part expects, if anything.
    unsafe fn run(place: *mut u8, me: Address, keys: Keys) -> bool;
}

impl<Owner: Class + ?Sized, const NUMBER: usize, I: Initargs> Code for Part<Owner, NUMBER, I> {
    #[inline(always)]
    unsafe fn run(place: *mut u8, me: Address, keys: Keys) -> bool {
        // SAFETY: the caller's promise, and a part that is listed alone cannot fail.
        unsafe { Self::run_with(place, me, keys, ptr::null_mut()) };
        true
    }
}

impl<Owner: Class + ?Sized, const NUMBER: usize, I: Initargs> Part<Owner, NUMBER, I> {
    #[inline(always)]
    pub(crate) unsafe fn run_with(place: *mut u8, me: Address, keys: Keys, error: *mut ()) {
        // SAFETY: the caller's promise, and a row is nothing but consecutive initargs.
        unsafe {
            let row = I::row(keys);
            let count = size_of::<I::Row>() / size_of::<Initarg<'_>>();
            let initargs = core::slice::from_raw_parts((&raw const row).cast(), count);
            Owner::__part(NUMBER, Context { place, me, initargs, error, cloners: I::CLONERS });
        }
    }
}

impl<Owner: Class + ?Sized, const NUMBER: usize, I: Initargs> Source for Part<Owner, NUMBER, I> {
    #[inline(always)]
    unsafe fn fill<T>(place: *mut T, _: Address, keys: Keys) -> bool {
        // SAFETY: such a part has no use for `me`, and fills its place.
        unsafe { Self::run(place.cast(), Address(0), keys) }
    }
}

/// One initarg that a part mentions.
pub struct Mention<const POSITION: usize, const MOVES: bool = false>;

/// A tree of [`Mention`]s.
#[doc(hidden)]
pub unsafe trait Initargs {
    /// An `Initarg` for each, and nothing else.
    type Row;
    const CLONERS: Option<fn(usize) -> Cloner> = None;

    /// The frame has these keys, and outlasts the result.
    unsafe fn row(keys: Keys) -> Self::Row;
    unsafe fn any_supplied(keys: Keys) -> bool;
}

// SAFETY: there are none.
unsafe impl Initargs for () {
    type Row = [Initarg<'static>; 0];

    #[inline(always)]
    unsafe fn row(_: Keys) -> Self::Row {
        []
    }

    #[inline(always)]
    unsafe fn any_supplied(_: Keys) -> bool {
        false
    }
}

// SAFETY: there is one.
unsafe impl<const POSITION: usize, const MOVES: bool> Initargs for Mention<POSITION, MOVES> {
    type Row = Initarg<'static>;

    #[inline(always)]
    unsafe fn row(keys: Keys) -> Self::Row {
        // SAFETY: the caller's promise.
        Initarg { key: unsafe { keys.at(POSITION) }, is_last_reader: MOVES }
    }

    #[inline(always)]
    unsafe fn any_supplied(keys: Keys) -> bool {
        // SAFETY: the caller's promise, and `init` has no keywords of its own.
        unsafe { keys.at(POSITION).is_supplied() }
    }
}

// SAFETY: `Both` is `repr(C)`, and its fields are equally aligned.
unsafe impl<A: Initargs, B: Initargs> Initargs for (A, B) {
    type Row = Both<A::Row, B::Row>;

    #[inline(always)]
    unsafe fn row(keys: Keys) -> Self::Row {
        // SAFETY: the caller's promise.
        unsafe { Both(A::row(keys), B::row(keys)) }
    }

    #[inline(always)]
    unsafe fn any_supplied(keys: Keys) -> bool {
        // SAFETY: the caller's promise.
        unsafe { A::any_supplied(keys) || B::any_supplied(keys) }
    }
}

/// The initargs `I` of a generic class's part, with the cloners `L`.
pub struct Lent<I, L>(I, L);

// SAFETY: it has the row of `I`.
unsafe impl<I: Initargs, L: Cloners> Initargs for Lent<I, L> {
    type Row = I::Row;
    const CLONERS: Option<fn(usize) -> Cloner> = Some(L::get);

    #[inline(always)]
    unsafe fn row(keys: Keys) -> I::Row {
        // SAFETY: the caller's promise.
        unsafe { I::row(keys) }
    }

    #[inline(always)]
    unsafe fn any_supplied(keys: Keys) -> bool {
        // SAFETY: the caller's promise.
        unsafe { I::any_supplied(keys) }
    }
}

/// Runs an initializer that mentions `me`, unless one of the slot's own initargs was supplied.
pub struct Finish<Owner: ?Sized, const CHAIN: usize, const INDEX: usize, Own, P>(
    PhantomData<(Own, P, Owner)>,
);

impl<Owner: Class + ?Sized, const CHAIN: usize, const INDEX: usize, Own: Initargs, P: Code> Action
    for Finish<Owner, CHAIN, INDEX, Own, P>
{
    type State = ();
    const START: () = ();

    #[inline(always)]
    unsafe fn run<C: Class + ?Sized>((): &mut (), base: Address, keys: Keys) -> bool {
        let me = base.chain::<C>(CHAIN);
        // SAFETY: the instance is whole, and the part is this slot's.
        unsafe { Own::any_supplied(keys) || P::run(slot_place::<Owner>(me, INDEX), me, keys) }
    }
}

/// Runs a class's `init` or `teardown` fragments.
pub struct Fragments<const CHAIN: usize, P>(P);

impl<const CHAIN: usize, P: Code> Action for Fragments<CHAIN, P> {
    type State = ();
    const START: () = ();

    #[inline(always)]
    unsafe fn run<C: Class + ?Sized>((): &mut (), base: Address, keys: Keys) -> bool {
        // SAFETY: the instance is whole, and that chain holds the part's class.
        unsafe { P::run(ptr::null_mut(), base.chain::<C>(CHAIN), keys) }
    }
}

/// Holds a value for an initarg that was not supplied.
pub struct Fallback<T>(Option<&'static Key>, MaybeUninit<T>);

impl<T> Fallback<T> {
    const NONE: Self = Fallback(None, MaybeUninit::uninit());

    /// `make` writes a `T`, which is the key's type. This stays where it is, and goes before the key does.
    #[inline(always)]
    unsafe fn offer(&mut self, key: &'static Key, make: impl FnOnce(*mut u8)) {
        if !key.is_present() {
            make(self.1.as_mut_ptr().cast());
            self.0 = Some(key);
            // SAFETY: the caller's promise, and `init` has no keywords of its own.
            unsafe { key.set_default(Address::expose(self.1.as_mut_ptr().cast()).pointer()) };
        }
    }
}

impl<T> Drop for Fallback<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.0.is_some_and(|key| key.value.replace(ptr::null_mut()) != MOVED) {
            // SAFETY: `offer` filled it, and no reader has moved it.
            unsafe { self.1.assume_init_drop() }
        }
    }
}

/// Gives an initarg that was not supplied its default, which the part `P` makes.
pub struct Offer<const POSITION: usize, D: ?Sized, const K: usize, P>(PhantomData<(P, D)>);

impl<const POSITION: usize, D: Declares<K> + ?Sized, const K: usize, P: Code> Action
    for Offer<POSITION, D, K, P>
{
    type State = Fallback<D::Carrier<'static>>;
    const START: Self::State = Fallback::NONE;

    #[inline(always)]
    unsafe fn run<C: Class + ?Sized>(state: &mut Self::State, _: Address, keys: Keys) -> bool {
        // SAFETY: the caller's promise, and the part, which cannot fail, makes a value of the declaration's type.
        unsafe { state.offer(keys.at(POSITION), |place| _ = P::run(place, Address(0), keys)) };
        true
    }
}

/// Gives an initarg that was not supplied a clone of the slot that it would have filled.
pub struct Keep<
    const POSITION: usize,
    D: ?Sized,
    const K: usize,
    Owner: ?Sized,
    const CHAIN: usize,
    const INDEX: usize,
>(PhantomData<D>, PhantomData<Owner>);

impl<const POSITION: usize, D, const K: usize, Owner, const CHAIN: usize, const INDEX: usize> Action
    for Keep<POSITION, D, K, Owner, CHAIN, INDEX>
where
    D: Declares<K> + ?Sized,
    Owner: Class + ?Sized,
{
    type State = Fallback<D::Carrier<'static>>;
    const START: Self::State = Fallback::NONE;

    #[inline(always)]
    unsafe fn run<C: Class + ?Sized>(state: &mut Self::State, base: Address, keys: Keys) -> bool {
        let slot = slot_place::<Owner>(base.chain::<C>(CHAIN), INDEX);
        if let Some(clone) = operations::<D, K>().clone {
            // SAFETY: the caller's promise. The slot has a value, of the declaration's type.
            unsafe { state.offer(keys.at(POSITION), |place| clone(slot, place)) }
        }
        true
    }
}

/// Aborts if a required initarg is missing, which only C can bring about.
pub struct Require<const POSITION: usize, D: ?Sized, const K: usize>(PhantomData<D>);

impl<const POSITION: usize, D: Declares<K> + ?Sized, const K: usize> Action
    for Require<POSITION, D, K>
{
    type State = ();
    const START: () = ();

    #[inline(always)]
    unsafe fn run<C: Class + ?Sized>((): &mut (), _: Address, keys: Keys) -> bool {
        // SAFETY: the caller's promise.
        unsafe { keys.at(POSITION) }.is_present() || missing_keyword(C::__OBJECT, D::NAME)
    }
}

/// Runs `A` if one of the initargs `I` was supplied.
pub struct IfSupplied<I, A>(PhantomData<(I, A)>);

impl<I: Initargs, A: Action> Action for IfSupplied<I, A> {
    type State = A::State;
    const START: A::State = {
        assert!(!A::GUARDS_SLOTS, "nothing here would hand its slots over");
        A::START
    };

    #[inline(always)]
    unsafe fn run<C: Class + ?Sized>(state: &mut A::State, base: Address, keys: Keys) -> bool {
        // SAFETY: the caller's promise.
        unsafe { !I::any_supplied(keys) || A::run::<C>(state, base, keys) }
    }
}
