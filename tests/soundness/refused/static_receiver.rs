#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        fn count(&self) -> usize { 0 }
        [role = before] fn base.count(&'static self) {}
        [role = after] fn base.count<'a: 'static>(&'a self) {}
    }
}

fn main() {}
