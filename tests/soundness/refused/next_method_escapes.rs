#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        fn later(&self ? text: String) -> Box<dyn Fn() -> String + '_> { Box::new(move || text.clone()) }
    }

    class Derived: Base {
        fn base.later(&self ?) -> Box<dyn Fn() -> String + '_> { Box::new(move || call_next_method!()()) }
    }
}

fn main() {}
