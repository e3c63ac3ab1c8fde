//! The compiler behind sod-rs.
//!
//! Its public interface is `Build`, for build scripts, which needs the feature `build`.
//!
//! The pipeline is `syntax` → `model` → `layout` → `emit`. Those modules serve the macros and the
//! `sod` command, and may change in any release.
#![forbid(unsafe_code)]

#[cfg(feature = "build")]
mod build;
#[cfg(feature = "build")]
pub use build::{Build, Error};

#[doc(hidden)]
pub mod diagnostics;
#[cfg(feature = "driver")]
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod expand;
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

#[cfg(all(doctest, feature = "build"))]
#[doc = include_str!("../../docs/command.md")]
mod manual {}
