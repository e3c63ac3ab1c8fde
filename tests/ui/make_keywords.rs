use sod::prelude::*;

sod_class! {
    [nick = fly]
    class Flyer: SodObject {
        [initarg = name] name: String;
        [initarg = height] height: u32 = 0;
        fn speed(&self) -> u32 { 1 }
        fn greet(&self, _whom: &str? loud: bool = false) -> bool { loud }
    }
    [nick = swim]
    class Swimmer: SodObject {
        fn speed(&self) -> u32 { 2 }
    }
    class Duck: Flyer, Swimmer {}
}

pub fn unknown() {
    make!(Duck, name = String::new(), hieght = 1);
}

pub fn repeated() {
    make!(Duck, name = String::new(), height = 1, height = 2);
}

pub fn mistyped() {
    make!(Duck, name = "Donald");
}

pub fn missing() {
    make!(Duck, height = 1);
}

pub fn like_a_struct() {
    make!(Duck, name: String::new());
}

pub fn no_class() {
    make!(String);
}

fn main() {}
