use sod::prelude::*;

sod_class! {
    class Animal: SodObject {
        [initarg = legs] legs: u32;
        fn count(&self) -> u32 { self.animal.legs }
    }
    class Duck: Animal {}
    class Goose: Animl {
        honks: u32;
        fn honk(&self) -> u32 { self.goose.honks }
    }
}

fn main() {
    let mut duck = make!(Duck, legs = 2);
    duck.animal.legs += duck.count();
    let _: &Animal = duck.upcast();
}
