use sod::prelude::*;

sod_class! {
    class Animal: SodObject {}
    [link = Animal] class Walker: Animal {}
    [link = Animal] class Swimmer: Animal {}
    class Duck: Walker, Swimmer {}
    [link = Animal] class Dog: Walker {}
    [link = Swimmer] class Cat: Walker {}
    [link = Waker] class Horse: Walker {}
}

fn main() {}
