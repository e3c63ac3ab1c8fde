#![forbid(unsafe_code)]
use sod::prelude::*;

// A step has a type parameter of this name.
type __A = [u64; 8];

sod_class! {
    class Base: SodObject {
        fn without_methods(&self) -> __A;
    }
}

fn main() {}
