use sod::prelude::*;

sod_class! {
    clas A: SodObject {}
    class B: SodObject {
        int x
        int y = ;
        teardwn {}
        void f(int a int b);
        void b.g();
        int z;
    }
    class C: B D {}
}

fn main() {}
