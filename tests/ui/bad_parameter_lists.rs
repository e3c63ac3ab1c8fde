use sod::prelude::*;

sod_class! {
    class A: SodObject {
        void (*hook)(int a? int b);
        void unnamed(? int);
        void positional(int a = 1);
        void early(..., int a);
        void mixed(? int a, ...);
        void twice(int a? int a);
        void reserved(int me, int next_method? int suppliedp);
    }
}

fn main() {}
