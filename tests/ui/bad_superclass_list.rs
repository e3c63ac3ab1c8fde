use sod::prelude::*;

sod_class! {
    class A {}
    class B: A, A {}
    typename Handle;
    class C: Handle {}
    class D: D {}
    class E: F {}
    class F: SodObject {}
}

fn main() {}
