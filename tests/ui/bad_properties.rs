use sod::prelude::*;

sod_class! {
    [nik = a]
    class A: SodObject {
        [initag = x] int x;
        [most_specific = last] void f();
        [combination = sum, retvar = r] int g();
        [combination = progn, most_specific = middle] void h();
        [readonly = true, readonly = false] void i();
        [readonly = "very"] void j();
    }
    [nick = 3]
    class B: SodObject {}
}

fn main() {}
