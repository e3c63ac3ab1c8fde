#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    #![sod(header = "base.h")]

    class Base: SodObject {
        void quiet();
        void base.quiet() extern;
        void loud();
        void base.loud() unsafe extern;
    }
}

fn main() {}
