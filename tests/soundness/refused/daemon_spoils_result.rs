#![forbid(unsafe_code)]
#![allow(mismatched_lifetime_syntaxes)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        text: String;
        fn text(&mut self) -> &str { &self.base.text }
        fn hidden(&mut self) -> std::str::Chars { self.base.text.chars() }
    }

    class Derived: Base {
        [role = after] fn base.text(&mut self) { self.base.text = String::new(); }
        [role = after] fn base.hidden(&mut self) { self.base.text = String::new(); }
    }
}

fn main() {}
