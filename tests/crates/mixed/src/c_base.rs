//! A C class, for Rust to use and to subclass.

use sod::prelude::*;

sod_class! {
    unsafe import "c_base.sod";
}

unsafe extern "C-unwind" {
    /// Sends the keyword `boost`, which `Lamp` itself does not accept.
    pub safe fn shine_in_c(lamp: Ptr<Lamp>) -> i32;
}
