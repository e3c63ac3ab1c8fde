use sod::prelude::*;

sod_class! {
    class A: SodObject {
        fn name(&self, text: &str) -> Option<String>;
        fn fill(&mut self, bytes: &mut Vec<u8>);
    }
    class B: A {
        fn a.name(&self, text: String) -> String { text }
        fn a.fill(&self, bytes: &Vec<u8>) {}
    }
}

sod_class! {
    class C: A {
        fn a.name(&self, text: &String) -> Option<u8> { None }
        unsafe fn a.fill(&mut self, bytes: &mut Vec<u8>) {}
    }
}

fn main() {}
