#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        fn measure(&self, text: &str) -> usize { text.len() }
    }

    class Derived: Base {
        [role = before] fn base.measure(&self, _text: &'static str) {}
    }
}

fn main() {}
