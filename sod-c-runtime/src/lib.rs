//! The C library behind sod-rs: `<sod/sod.h>` and `<sod/keyword.h>`.
//!
//! Using this crate links the library. A dependent's build script finds the folder that holds
//! `sod/*.h` in the environment variable `DEP_SOD_INCLUDE`.
#![no_std]

mod files;

#[doc(hidden)]
pub use files::{HEADERS, SOURCES};
