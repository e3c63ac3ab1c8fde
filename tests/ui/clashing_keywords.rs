use sod::prelude::*;

sod_class! {
    class A: SodObject {
        initarg int depth = 1;
        initarg int depth = 2;
        [initarg = size] int size;
        void draw(? int scale);
    }
    class B: A {
        initarg double size;
        void a.draw(? double scale) {}
    }
    class C: SodObject { initarg float depth; }
    class D: A, C {}
}

fn main() {}
