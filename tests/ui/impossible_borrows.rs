use sod::prelude::*;

sod_class! {
    class A: SodObject {
        name: &str;
        parts: Vec<&'a str>;
        initarg title: &'a str;
        fn greet<'a>(&self? whom: &'a str);
        fn first(&mut self) -> &str { self.a.name }
        [combination = or] fn find<'a>(&'a mut self) -> Option<&'a str>;
    }
}

sod_class! {
    class B: A {
        [role = after] fn a.first(&mut self) {}
    }
}

fn main() {}
