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

pub fn unknown(duck: &Duck) {
    send!(duck.greet("you", lowd = true));
}

pub fn repeated(duck: &Duck) {
    send!(duck.greet("you", loud = true, loud = false));
}

pub fn mistyped(duck: &Duck) {
    send!(duck.greet("you", loud = 1));
}

pub fn missing_positional(duck: &Duck) {
    send!(duck.greet(loud = true));
}

pub fn positional_last(duck: &Duck) {
    send!(duck.greet(loud = true, "you"));
}

pub fn no_send(duck: &Duck) {
    send!(duck);
}

fn main() {}
