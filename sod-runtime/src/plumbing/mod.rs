//! What expansions call. None of it is public API, though anybody can reach it: so whatever is safe
//! to call here must be harmless, and whatever is trusted must be `unsafe` to implement or to make.
#![allow(
    missing_docs,
    clippy::missing_safety_doc,
    reason = "the contracts are stated, but not for rustdoc"
)]

mod abi;
mod address;
mod checks;
mod combine;
mod constants;
mod construct;
mod dispatch;
mod foreign;
mod keys;
mod keyword;
mod parts;
mod receiver;
mod stack;
mod views;

pub use {
    abi::*, address::*, checks::*, combine::*, constants::*, construct::*, dispatch::*, foreign::*,
    keys::*, keyword::*, parts::*, receiver::*, stack::*, views::*,
};

pub use crate::built_in::{Init, Teardown};
pub use crate::dynamic::try_make;
pub use crate::ffi::*;
pub use crate::obj::make;
pub use crate::shared::make_shared;
pub use crate::{Class, Object, Ptr, SodClass, SodObject, SubclassOf};

// Expansions assume nothing about what is in scope.
pub use core::ffi::{
    c_char, c_int, c_long, c_longlong, c_schar, c_short, c_uchar, c_uint, c_ulong, c_ulonglong,
    c_ushort, c_void,
};
pub use core::marker::{PhantomData, Send, Sized, Sync, Unpin};
pub use core::mem::{ManuallyDrop, MaybeUninit, forget, offset_of, transmute};
pub use core::ops::{Deref, DerefMut};
pub use core::option::Option;
pub use core::primitive::{
    bool, f32, f64, i8, i16, i32, i64, isize, str, u8, u16, u32, u64, u128, usize,
};
pub use core::{cmp, fmt, include_bytes, ptr};

/// A binary tree of types lets a subclass name a type that is private, or not in its scope.
#[doc(hidden)]
pub trait Pair {
    type Left;
    type Right;
}

impl<A, B> Pair for (A, B) {
    type Left = A;
    type Right = B;
}

pub type Carriers<C> = <C as Class>::__Carriers;
pub type Fields<C> = <C as Class>::__Fields;
pub type Slots<C> = <C as Class>::__Slots;
pub type Left<T> = <T as Pair>::Left;
pub type Right<T> = <T as Pair>::Right;
