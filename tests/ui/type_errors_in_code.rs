use sod::prelude::*;

sod_class! {
    class A: SodObject {
        x: u32 = "initializer";
        initarg y: u32 = "initarg";
        fn f(&self? k: u32 = "default") -> u32 { k }
        fn g(&self) -> u32 { "body" }
        init { let _: u32 = "fragment"; }
    }
    class B: A {}
    class C: A {}
}

sod_class! {
    class D: B, C {}
}

fn main() {}
