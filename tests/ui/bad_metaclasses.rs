use sod::prelude::*;

sod_class! {
    [link = SodClass] class Counted: SodClass {}
    class Named: SodClass {}
    [metaclass = Counted] class A: SodObject {}
    [metaclass = Named] class B: SodObject {}
    class Both: A, B {}
    [metaclass = Named] class C: A {}
    [metaclass = A] class D: SodObject {}
}

fn main() {}
