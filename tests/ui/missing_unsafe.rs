use sod::prelude::*;

sod_class! {
    #![sod(header = "a.h")]
    class A: SodObject {
        void in_c() extern;
        void poke(int *_place) {}
    }
}

sod_class! {
    import "modules/types";
}

pub fn send(a: &mut A) {
    a.poke(std::ptr::null_mut());
}

fn main() {}
