//! Sending, and the steps of effective methods.
//!
//! An effective method is a type: `Step<K, Hop, Next>`, nested, with `End` innermost. Each step is a
//! function with the message's own signature that moves `me` by a constant and then runs one method. So
//! one function serves as vtable entry and as `next_method`, and classes whose types are equal share it.

use super::{Address, Instance, Keys, Word};
use crate::Class;
use core::marker::PhantomData;
use core::ptr::NonNull;

/// A step, or the lack of one. The word is null, or a function with the signature of the message at hand.
#[doc(hidden)]
pub unsafe trait Entry {
    const WORD: Word;
}

pub struct End;

// SAFETY: it is null.
unsafe impl Entry for End {
    const WORD: Word = Word::NULL;
}

pub type Step<C, const K: usize, A, N> = <C as Class>::__Step<K, A, N>;

/// The distance from the chain that a step is given to the chain of its own class.
#[doc(hidden)]
pub trait Hop {
    const BYTES: isize;
    /// Nothing will want the method's keywords after it, so it may move them.
    const IS_LAST_READER: bool = false;
}

pub struct Last<H>(H);

impl<H: Hop> Hop for Last<H> {
    const BYTES: isize = H::BYTES;
    const IS_LAST_READER: bool = true;
}

pub const fn distance(offsets: &[usize], from: usize, to: usize) -> isize {
    offsets[to] as isize - offsets[from] as isize
}

pub struct By<const BYTES: isize>;
pub type Here = By<0>;

impl<const BYTES: isize> Hop for By<BYTES> {
    const BYTES: isize = BYTES;
}

/// What follows `me` in a step of a keyword or varargs message: Rust's `Keys`, C's own parsed keywords,
/// or a `va_list`. A direct method only passes it on.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Hidden(pub(crate) *const ());

impl Hidden {
    pub const NONE: Hidden = Hidden(core::ptr::null());

    /// This came from [`Keys::hidden`], in a call that has not returned.
    #[inline(always)]
    pub unsafe fn keys(self) -> Keys {
        Keys(self.0.cast())
    }
}

/// The next method of a message with the signature `M`. Having one also proves that a method's body was
/// reached by a send.
pub struct Next<'a, M>(Word, pub Hidden, PhantomData<(&'a (), M)>);

impl<M> Clone for Next<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Next<'_, M> {}

impl<M> Next<'_, M> {
    /// `word` is null or an `M` that expects the chain of the method that this is given to.
    /// `hidden` is good for as long as that method can use this.
    #[inline(always)]
    pub unsafe fn new(word: Word, hidden: Hidden) -> Self {
        Next(word, hidden, PhantomData)
    }

    #[inline(always)]
    pub fn word(self) -> *const () {
        // SAFETY: the word is a pointer.
        unsafe { self.0.pointer }
    }

    #[inline(always)]
    pub fn exists(self) -> bool {
        !self.word().is_null()
    }

    #[inline(always)]
    #[track_caller]
    pub fn get(self, method: &str) -> M {
        assert!(self.exists(), "{method} has no next method; test `has_next_method!()` first");
        // SAFETY: `new` was promised an `M`.
        unsafe { self.0.function() }
    }
}

/// The entry in this word of the receiver's vtable. It is an `M`, and is not null.
#[inline(always)]
pub unsafe fn entry<M, R: ?Sized>(receiver: &R, word: usize) -> M {
    // SAFETY: the caller's promise.
    unsafe { Address::of(receiver).word(word).function() }
}

/// Like [`entry`], for a message that C may leave null.
#[inline(always)]
#[track_caller]
pub unsafe fn checked_entry<M, R: ?Sized>(receiver: &R, word: usize, message: &str) -> M {
    // SAFETY: the caller's promise.
    unsafe {
        if Address::of(receiver).word(word).pointer.is_null() {
            no_method(shared_me(receiver), message);
        }
        entry(receiver, word)
    }
}

#[cold]
#[track_caller]
pub fn no_method(me: &Instance, message: &str) -> ! {
    // SAFETY: an `Instance` is a chain of a live instance.
    let class = unsafe { Address::of(me).class() }.get().name();
    panic!("class `{class}` has no method for the message `{message}`");
}

/// `receiver` is at a chain, and the result goes only to an entry that expects that chain.
#[inline(always)]
pub unsafe fn shared_me<R: ?Sized>(receiver: &R) -> &Instance {
    // SAFETY: the result borrows the receiver.
    unsafe { Address::of(receiver).instance() }
}

/// As [`shared_me`].
#[inline(always)]
pub unsafe fn exclusive_me<R: ?Sized>(receiver: &mut R) -> &mut Instance {
    // SAFETY: the result borrows the receiver.
    unsafe { Address::of(receiver).instance() }
}

/// `H` leads from `me` to a `C` chain.
#[inline(always)]
pub unsafe fn shared_self<C: Class + ?Sized, H: Hop>(me: &Instance) -> &C {
    // SAFETY: the caller's promise, and the result borrows `me`.
    unsafe { Address::of(me).offset(H::BYTES).shared() }
}

/// As [`shared_self`].
#[inline(always)]
pub unsafe fn exclusive_self<C: Class + ?Sized, H: Hop>(me: &mut Instance) -> &mut C {
    // SAFETY: the caller's promise, and the result borrows `me`.
    unsafe { Address::of(me).offset(H::BYTES).exclusive() }
}

/// `me` moved by `H`, which leads to another chain.
#[inline(always)]
pub unsafe fn shared_hop<H: Hop>(me: &Instance) -> &Instance {
    // SAFETY: the result borrows `me`.
    unsafe { Address::of(me).offset(H::BYTES).instance() }
}

/// As [`shared_hop`].
#[inline(always)]
pub unsafe fn exclusive_hop<H: Hop>(me: &mut Instance) -> &mut Instance {
    // SAFETY: the result borrows `me`.
    unsafe { Address::of(me).offset(H::BYTES).instance() }
}

/// `&Class` or `&mut Class` as C passes it.
#[repr(transparent)]
pub struct Thin<R>(NonNull<u8>, PhantomData<R>);

#[diagnostic::on_unimplemented(message = "`{Self}` is not a reference to a class")]
#[doc(hidden)]
pub unsafe trait ClassReference: Sized {
    fn address(self) -> Address;
    unsafe fn at(address: Address) -> Self;
}

// SAFETY: `at` undoes `address`.
unsafe impl<C: Class + ?Sized> ClassReference for &C {
    fn address(self) -> Address {
        Address::of(self)
    }

    unsafe fn at(address: Address) -> Self {
        // SAFETY: the address stands for a reference of this type.
        unsafe { address.shared() }
    }
}

// SAFETY: as above.
unsafe impl<C: Class + ?Sized> ClassReference for &mut C {
    fn address(self) -> Address {
        Address::of(self)
    }

    unsafe fn at(address: Address) -> Self {
        // SAFETY: the address stands for a reference of this type.
        unsafe { address.exclusive() }
    }
}

impl<R: ClassReference> Thin<R> {
    #[inline(always)]
    pub fn new(reference: R) -> Self {
        // SAFETY: a reference is not null.
        Thin(unsafe { NonNull::new_unchecked(reference.address().pointer()) }, PhantomData)
    }

    #[inline(always)]
    pub fn get(self) -> R {
        // SAFETY: this was made from such a reference, or by C under the same rules.
        unsafe { R::at(Address::expose(self.0.as_ptr())) }
    }
}
