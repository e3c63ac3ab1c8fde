use sod::prelude::*;

sod_class! {
    class Animal: SodObject {
        [initarg = legs] legs: u32;
        fn count(&self) -> u32 { self.animal. }
    }
    class Duck: Animal {}
}

fn main() {
    let mut duck = make!(Duck, legs = 2);
    duck.animal.legs += duck.count();
    let _: &Animal = duck.upcast();
}
