#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        text: String;
        fn text(&mut self) -> &str { &self.base.text }
    }

    class Derived: Base {
        [role = after] fn base.text(&mut self) { self.base.text = String::new(); }
    }
}

fn main() {}
