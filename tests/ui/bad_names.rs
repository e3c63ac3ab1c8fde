use sod::prelude::*;

sod_class! {
    class _Hidden: SodObject {}
    [nick = a__b]
    class A: SodObject {
        void _private();
    }
    [nick = "two words"]
    class B: SodObject {}
}

fn main() {}
