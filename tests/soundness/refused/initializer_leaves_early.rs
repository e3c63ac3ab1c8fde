#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        returned: String = return;
        forged: String = return Default::default();
        initarg tried: String = None?;
    }
}

fn main() {}
