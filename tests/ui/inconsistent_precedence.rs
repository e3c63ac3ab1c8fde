use sod::prelude::*;

sod_class! {
    class Walker: SodObject {}
    class Swimmer: SodObject {}
    class Duck: Walker, Swimmer {}
    class Otter: Swimmer, Walker {}
    class Mallard: Duck {}
    class Platypus: Mallard, Otter {}
    class Puggle: Platypus {}

    class Teal: Walker, Duck {}
}

fn main() {}
