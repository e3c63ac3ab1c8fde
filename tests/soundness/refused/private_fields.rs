#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        fn swap(&mut self, other: &mut Base) {
            std::mem::swap(&mut self.__vtable, &mut other.__vtable);
        }
    }

    [link = SodClass]
    class Meta: SodClass {}
}

fn tail(base: &mut Base) {
    let _ = &mut base.__tail;
}

fn class_slots(class: &Meta) {
    let _ = &class.cls;
}

fn main() {}
