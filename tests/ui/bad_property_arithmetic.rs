use sod::prelude::*;

sod_class! {
    class A: SodObject {
        [readonly = "a" + 1] void f();
        [readonly = 1 / 0] void g();
        [readonly = 9223372036854775807 + 1] void h();
        [readonly = 1 << 64] void i();
    }
}

fn main() {}
