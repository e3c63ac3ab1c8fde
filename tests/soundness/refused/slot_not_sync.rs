#![forbid(unsafe_code)]
use sod::prelude::*;
use std::cell::Cell;

sod_class! {
    #[sod(send, sync)]
    class Job: SodObject {}
    class Own: Job { cell: Cell<u8> = Cell::new(0); }

    class Mixin: SodObject { cell: Cell<u16> = Cell::new(0); }
    class Meta: SodClass, Mixin {}

    class Plain: SodObject { cell: Cell<u32> = Cell::new(0); }
    instance Plain everybodys;
}

fn main() {}
