#![forbid(unsafe_code)]
use sod::prelude::*;
use std::rc::Rc;

sod_class! {
    #[sod(send)]
    class Job: SodObject {}
    class Mixin: SodObject { counted: Rc<u8>; }
}

sod_class! {
    class Own: Job { counted: Rc<u16>; }
    class Mixed: Job, Mixin {}
}

fn main() {}
