use sod::prelude::*;

sod_class! {
    class A: SodObject {
        int f(int n);
        void g(? int k);
    }
    class B: A {
        [role = before] int a.f(int n) {}
        [role = around] void a.f(int n) {}
        int a.f(double n) {}
        [role = after] void a.f(int n, int m) {}
        void a.g() {}
    }
    class C: A {
        int a.f(int n? int k) {}
    }
}

fn main() {}
