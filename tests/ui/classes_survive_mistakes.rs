use sod::prelude::*;

sod_class! {
    class Animal: SodObject {
        [initarg = legs] legs: u32;
        tail: ;
        fn count(&self) -> u32 { self.animal.legs }
    }
    class Duck: Animal {
        [role = befor] fn animal.count(&self) {}
        animal.lgs = 2;
        animal.tail = 1;
    }
}

fn main() {
    let mut duck = make!(Duck, legs = 2);
    duck.animal.legs += duck.count();
    let _: &Animal = duck.upcast();
}
