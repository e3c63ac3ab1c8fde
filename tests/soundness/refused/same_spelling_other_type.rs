#![forbid(unsafe_code)]
use sod::prelude::*;

mod base {
    pub type Value = usize;

    sod::sod_class! {
        class Base: SodObject {
            fn positional(&self, value: Value);
            fn keyword(&self ? value: Value);
        }
    }
}

type Value = String;

sod_class! {
    class Derived: base::Base {
        fn base.positional(&self, _value: Value) {}
        fn base.keyword(&self ? value: Value) { drop(value); }
    }
}

fn main() {}
