#![forbid(unsafe_code)]
use sod::prelude::*;

mod base {
    sod::sod_class! {
        class Base: SodObject {}
    }
}

sod_class! {
    class Derived: base::Base {
        text: String = return __place.blank();
        init { let _ = __context; }
        fn send(&self) { let _ = (has_next_method!(), __next); }
    }
}

fn main() {}
