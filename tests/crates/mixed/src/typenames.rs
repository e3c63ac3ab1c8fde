//! Rust types that C knows by a `typename`.

use sod::prelude::*;
use std::ffi::CStr;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Scale(pub f64);

impl Default for Scale {
    fn default() -> Scale {
        Scale(1.0)
    }
}

sod_class! {
    #![sod(header = "lens.h")]

    typename Scale, CStr;
    code h: early_user "typedef struct { double factor; } Scale; typedef char CStr;"

    class Lens: SodObject {
        scale: Scale;
        corner: Box<(i32, i32)> = Box::new((3, 4));

        /// C's idea of `label` is wrong, as the reference is two words. That must not hurt Rust.
        fn measure(&self, label: &CStr, extra: usize? times: usize = 1) -> usize { label.count_bytes() * times + extra }
    }
}

sod_class! {
    unsafe import "typenames.sod";
}
