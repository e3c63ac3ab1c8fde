use sod::prelude::*;

sod_class! {
    #![sod(header = "a.h")]
    class A: SodObject {
        void log(int level, ...) {}
        void note(int level, ...);
        void a.note(int level, ...) {}
        [role = before] void a.note(int level) {}
        void list(? va_list rest);
    }
}

sod_class! {
    class B: SodObject {
        void log(int level, ...);
    }
}

fn main() {}
