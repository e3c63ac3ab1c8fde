use sod::prelude::*;

sod_class! {
    class A: SodObject {
        [role = before] void f();
        void g(int n) {}
        [role = arond] void a.g(int n) {}
        void a.g(int n) {}
        [role = after] void a.g(int) {}
    }
}

fn main() {}
