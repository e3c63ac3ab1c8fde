#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        text: String;
        fn take(&self, text: &str);
        fn give(&self) -> &'static str;
        fn pick<'a>(&self, text: &'a str) -> &'a str;
    }

    class Derived: Base {
        fn base.take(&self, _text: &'static str) {}
        fn base.give(&self) -> &str { &self.base.text }
        fn base.pick<'a>(&'a self, _text: &'a str) -> &'a str { &self.base.text }
    }
}

fn main() {}
