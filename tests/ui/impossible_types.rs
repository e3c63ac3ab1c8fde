use sod::prelude::*;

sod_class! {
    class A: SodObject {
        count;
        unsigned float ratio;
        long short size;
        int table()[3];
        int maker()();
        int handlers[3]();
        void nothing;
        initarg void absent;
        void f(int a, void b);
        int a.dotted;
        initarg int callback();
        int first, second();
        initarg int row[3];
        static int shared;
    }
}

fn main() {}
