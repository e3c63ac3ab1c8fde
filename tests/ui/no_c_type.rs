use sod::prelude::*;

sod_class! {
    class Hidden: SodObject {}
    [link = SodClass] class HiddenClass: SodClass {}
}

sod_class! {
    #![sod(header = "a.h")]
    class A: SodObject {
        names: Vec<String>;
        initarg title: String;
        fn greet(&self, whom: &str) -> Option<u8>;
        [combination = progn] fn take(&self, state: Box<u8>);
        [combination = progn] fn call(&self, hook: extern "C" fn());
    }
    class B: Hidden {}
    [metaclass = HiddenClass] class C: SodObject {}
}

fn main() {}
