use sod::prelude::*;

sod_class! {
    class A: SodObject {
        long double precise;
        double _Complex wave;
        _Atomic int counter;
        int open_ended[];
        A whole;
    }
}

fn main() {}
