//! Sod, the Sensible Object Design, for Rust.
#![no_std]
#![forbid(unsafe_code)]

mod macros;

pub use sod_runtime::{
    Class, Classes, MakeError, Obj, Object, Ptr, Shared, SodClass, SodObject, SubclassOf, Weak, ffi,
};

/// Everything that defining and using classes needs: `use sod::prelude::*;`.
///
/// [`Weak`] is left out, as `std::rc` and `std::sync` have that name too.
pub mod prelude {
    pub use crate::{Class, Obj, Object, Ptr, Shared, SodClass, SodObject, SubclassOf};
    pub use crate::{decl, make, make_shared, send, sod_class, try_make};
}

#[doc(hidden)]
pub mod __private {
    pub use sod_macros::{expand, init_arguments, send};
    pub use sod_runtime::plumbing::*;
}
