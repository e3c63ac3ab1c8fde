#![forbid(unsafe_code)]
use sod::prelude::*;

macro_rules! this {
    () => { Self };
}

sod_class! {
    class Base: SodObject {
        next: Option<Box<this!()>>;
    }
}

fn main() {}
