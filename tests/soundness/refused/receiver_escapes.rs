#![forbid(unsafe_code)]
use sod::prelude::*;

fn keep(_: &'static Base) {}

sod_class! {
    class Base: SodObject {
        n: u8 = { keep(me); 1 };
        init { keep(me); }
        teardown { keep(me); }
        fn send(&self) { keep(self); }
    }
}

fn main() {}
