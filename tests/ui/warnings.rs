use sod::prelude::*;

sod_class! {
    #![sod(header = "a.h")]
    code h: include { int x; }
}

sod_class! {
    class A: SodObject {
        [combination = custom, retvar = total, before = { total = 0; }] fn sum(&self) -> i32;
    }
}

compile_error!("only a failure is compared");

fn main() {}
