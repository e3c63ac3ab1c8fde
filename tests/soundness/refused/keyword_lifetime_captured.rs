#![forbid(unsafe_code)]
use sod::prelude::*;

macro_rules! text {
    (& $lifetime:lifetime) => { &$lifetime str };
    (&) => { &'static str };
}

sod_class! {
    class Base: SodObject {
        fn by_macro(&self ? text: text!(&)) -> &'static str { text }
        fn by_name<'__k>(&'__k self ? text: &'__k str) -> &'__k str { text }
    }
}

fn main() {}
