//! What expansions call. None of it is public API, though anybody can reach it: so whatever is safe
//! to call here must be harmless, and whatever is trusted must be `unsafe` to implement or to make.
#![allow(
    missing_docs,
    clippy::missing_safety_doc,
    reason = "the contracts are stated, but not for rustdoc"
)]

mod abi;
mod actions;
mod address;
mod boundary;
mod checks;
mod cloners;
mod combine;
mod constants;
mod construct;
mod derived;
mod dispatch;
mod dropping;
pub mod editor;
mod facts;
mod failure;
mod foreign;
mod generic;
mod keys;
mod keyword;
mod parts;
mod qualities;
mod receiver;
mod record;
mod send;
mod stack;
mod views;

pub use {
    abi::*, actions::*, address::*, boundary::*, checks::*, cloners::*, combine::*, constants::*,
    construct::*, derived::*, dispatch::*, dropping::*, facts::*, failure::*, foreign::*,
    generic::*, keys::*, keyword::*, parts::*, qualities::*, receiver::*, record::*, send::*,
    stack::*, views::*,
};

pub use crate::dynamic::{try_make, try_make_shared};
pub use crate::ffi::*;
pub use crate::obj::make;
pub use crate::shared::make_shared;
pub use crate::{Class, Object, Ptr, SodClass, SodObject, SubclassOf};

// Expansions assume nothing about what is in scope.
pub use alloc::boxed::Box;
pub use core::any::TypeId;
pub use core::cell::Cell;
pub use core::clone::Clone;
pub use core::convert::From;
pub use core::ffi::{
    CStr, c_char, c_int, c_long, c_longlong, c_schar, c_short, c_uchar, c_uint, c_ulong,
    c_ulonglong, c_ushort, c_void,
};
pub use core::future::Future;
pub use core::marker::{PhantomData, Send, Sized, Sync, Unpin};
pub use core::mem::{ManuallyDrop, MaybeUninit};
pub use core::ops::{Deref, DerefMut, FnOnce};
pub use core::option::Option;
pub use core::pin::Pin;
pub use core::primitive::{
    bool, f32, f64, i8, i16, i32, i64, isize, str, u8, u16, u32, u64, u128, usize,
};
pub use core::result::Result;
pub use core::{cmp, compile_error, fmt, hash, include_bytes, ptr};
