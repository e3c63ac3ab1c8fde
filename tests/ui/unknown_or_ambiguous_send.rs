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

pub fn ambiguous(duck: &Duck) {
    duck.speed();
}

pub fn unknown_nickname(duck: &Duck) {
    send!(duck.swin.speed());
}

pub fn unknown_message(duck: &Duck) {
    duck.gret("you");
}

pub fn unknown_slot(duck: &Duck) {
    duck.fly.hight;
}

pub fn no_superclass(flyer: &Flyer) {
    flyer.upcast::<Swimmer>();
}

fn main() {}
