#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        void poke(int *place);
        unsafe fn release(&mut self, handle: usize ? quietly: bool);
    }

    class Derived: Base {
        void base.poke(int *place) { call_next_method!(); }
        unsafe fn base.release(&mut self, handle: usize ?) { call_next_method!(handle + 1); }
    }
}

fn main() {
    let mut base = make!(Base);
    base.poke(std::ptr::null_mut());
    send!(base.release(0, quietly = true));
}
