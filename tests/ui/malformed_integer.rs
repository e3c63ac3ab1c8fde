use sod::prelude::*;

sod_class! {
    class A: SodObject {
        [readonly = 1u8] void a();
        [readonly = 1.5] void b();
        [readonly = 99999999999999999999] void c();
    }
}

fn main() {}
