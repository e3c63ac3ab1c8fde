use sod::prelude::*;

sod_class! {
    class A: SodObject { int x; }
    instance A one: a.x = 1, a.x = 2;
    instance A one;
    instance B early;
    class B: SodObject {}
    instance SodClass forged;
}

fn main() {}
