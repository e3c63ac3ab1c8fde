use sod::prelude::*;

sod_class! {
    class A: SodObject {
        [initarg = colour] colour: Colour;
        fn paint(&self, brush: Brush);
    }
    class B: A {}
}

fn main() {}
