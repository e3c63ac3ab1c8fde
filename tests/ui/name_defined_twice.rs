use sod::prelude::*;

sod_class! {
    class A: SodObject {
        int x;
        long x;
        void f();
        void f(int n);
    }
    class A: SodObject {}
    typename Handle;
    class Handle: SodObject {}
}

fn main() {}
