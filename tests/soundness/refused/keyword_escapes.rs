#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        initarg name: &str = "";
        kept: &'static str = name;

        fn keep(&mut self ? text: &str) { self.base.kept = text; }
        fn lend(&self ? text: &'static str);
    }
}

fn main() {
    let (base, text) = (make!(Base), String::new());
    send!(base.lend(text = &text));
}
