#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {}
    class Derived: Base { counted: std::rc::Rc<u8>; }
}

fn send(_: impl Send) {}

fn main() {
    send(Obj::upcast::<Base>(make!(Derived)));
}
