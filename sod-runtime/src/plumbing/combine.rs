//! The aggregating combinations. Each calls the primary methods through a closure that has the arguments.

use super::{Entry, Hidden, Next, Word};
use crate::Ptr;
use core::marker::PhantomData;
use core::ops::Add;

/// A tree of steps, as consecutive words.
#[doc(hidden)]
pub unsafe trait Steps {
    type Words: 'static;
    const WORDS: Self::Words;
}

pub struct One<E>(E);

#[repr(C)]
pub struct Both<A, B>(A, B);

// SAFETY: each of these three is nothing but the words of its steps, in order.
unsafe impl Steps for () {
    type Words = [Word; 0];
    const WORDS: [Word; 0] = [];
}

// SAFETY: as above.
unsafe impl<E: Entry> Steps for One<E> {
    type Words = Word;
    const WORDS: Word = E::WORD;
}

// SAFETY: as above.
unsafe impl<A: Steps, B: Steps> Steps for (A, B) {
    type Words = Both<A::Words, B::Words>;
    const WORDS: Self::Words = Both(A::WORDS, B::WORDS);
}

/// The primary methods, in call order. They have the signature `M`, and expect the chain of the message's class.
pub struct Methods<'a, M>(&'a [Word], pub Hidden, PhantomData<M>);

impl<'a, M> Methods<'a, M> {
    #[inline(always)]
    pub unsafe fn of<S: Steps>(words: &'a S::Words, hidden: Hidden) -> Self {
        // SAFETY: `Steps` promises consecutive words, and the caller that they are such methods.
        unsafe {
            Self::at(
                core::ptr::from_ref(words).cast(),
                size_of::<S::Words>() / size_of::<Word>(),
                hidden,
            )
        }
    }

    /// C passes null for no methods.
    #[inline(always)]
    pub unsafe fn at(words: *const Word, count: usize, hidden: Hidden) -> Self {
        let words = if count == 0 { core::ptr::dangling() } else { words };
        // SAFETY: the caller's promise.
        Methods(unsafe { core::slice::from_raw_parts(words, count) }, hidden, PhantomData)
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn words(&self) -> *const Word {
        self.0.as_ptr()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> M {
        // SAFETY: the constructors were promised such methods.
        unsafe { Next::<M>::new(self.0[index], self.1) }.get("a combination")
    }

    /// Folds the results from the left, until `is_final` says to stop.
    #[inline(always)]
    fn reduce<T>(
        &self,
        mut call: impl FnMut(M) -> T,
        is_final: fn(&T) -> bool,
        merge: fn(T, T) -> T,
    ) -> Option<T> {
        let mut result = (self.count() > 0).then(|| call(self.get(0)))?;
        for index in 1..self.count() {
            if is_final(&result) {
                break;
            }
            result = merge(result, call(self.get(index)));
        }
        Some(result)
    }

    #[inline(always)]
    pub fn progn(&self, call: impl FnMut(M)) {
        self.reduce(call, |()| false, |(), ()| ());
    }

    #[inline(always)]
    pub fn sum<T: Add<Output = T> + Default>(&self, call: impl FnMut(M) -> T) -> T {
        self.reduce(call, |_| false, T::add).unwrap_or_default()
    }

    #[inline(always)]
    pub fn product<T: core::iter::Product>(&self, mut call: impl FnMut(M) -> T) -> T {
        (0..self.count()).map(|index| call(self.get(index))).product()
    }

    #[inline(always)]
    pub fn min<T: PartialOrd>(&self, call: impl FnMut(M) -> T) -> T {
        self.reduce(call, |_| false, |least, next| if next < least { next } else { least })
            .expect(NOT_EMPTY)
    }

    #[inline(always)]
    pub fn max<T: PartialOrd>(&self, call: impl FnMut(M) -> T) -> T {
        self.reduce(call, |_| false, |most, next| if next > most { next } else { most })
            .expect(NOT_EMPTY)
    }

    #[inline(always)]
    pub fn and<T: Truth>(&self, call: impl FnMut(M) -> T) -> T {
        let result = self.reduce(call, |value| !value.is_true(), |_, next| next).or_else(T::truth);
        result.expect("an `and` message has no methods, and its type has no value that means true")
    }

    #[inline(always)]
    pub fn or<T: Truth>(&self, call: impl FnMut(M) -> T) -> T {
        self.reduce(call, T::is_true, |_, next| next).unwrap_or_default()
    }
}

const NOT_EMPTY: &str = "without a primary method there is no effective method";

/// The default is false.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither true nor false, so `and` and `or` cannot combine it",
    note = "return a `bool`, a number, an `Option` or a pointer, or use a `custom` combination"
)]
#[doc(hidden)]
pub trait Truth: Default {
    fn is_true(&self) -> bool;

    fn truth() -> Option<Self> {
        None
    }
}

macro_rules! truths {
    ($($truth:literal for $($ty:ty)*;)*) => {$($(
        impl Truth for $ty {
            #[inline(always)]
            fn is_true(&self) -> bool {
                *self != Self::default()
            }

            #[inline(always)]
            fn truth() -> Option<Self> {
                Some($truth)
            }
        }
    )*)*};
}

truths! {
    true for bool;
    1 for i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize;
    1.0 for f32 f64;
}

macro_rules! nullable {
    ($([$($parameter:tt)*] $ty:ty: $is_false:ident;)*) => {$(
        impl<$($parameter)*> Truth for $ty {
            #[inline(always)]
            fn is_true(&self) -> bool {
                !self.$is_false()
            }
        }
    )*};
}

nullable! {
    [T] Option<T>: is_none;
    [T] *const T: is_null;
    [T] *mut T: is_null;
    [T: ?Sized] Ptr<T>: is_null;
}
