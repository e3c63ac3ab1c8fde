//! The compiler behind sod-rs.
//!
//! The pipeline is `syntax` → `model` → `layout` → `emit`. Those modules serve the macros and the
//! `sod` command, and may change in any release.
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod diagnostics;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod layout;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod loader;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod symbols;
#[doc(hidden)]
pub mod syntax;
