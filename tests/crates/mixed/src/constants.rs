//! Metaclasses, class slots and static instances.

use sod::prelude::*;

sod_class! {
    #![sod(header = "animal.h")]

    [nick = kind]
    class Kind: SodClass {
        int legs = 4;
        fn shoes(&self, pairs: i32) -> i32 { self.kind.legs * pairs }
    }

    [nick = animal, link = SodObject, metaclass = Kind]
    class Animal: SodObject {
        int age = 1;
        fn years(&self) -> i32 { self.animal.age }
    }

    [extern = true] instance Animal REX: animal.age = 9;
}

sod_class! {
    unsafe import "constants.sod";

    class Penguin: Bird {
        class flock.flies = 0;
        int animal.years() { 100 + call_next_method!() }
    }

    class Shark: Fish { }

    instance Bird POLLY: animal.age = 40, bird.span = 3;
    instance Penguin PINGU: bird.span = 1;
}

unsafe extern "C-unwind" {
    pub safe fn describe_animal(animal: Ptr<Animal>);
    pub safe fn describe_static_instances();
}
