use sod::prelude::*;

sod_class! {
    unsafe import "/absent/shapes";
}

sod_class! {
    unsafe import "modules/cycle";
}

sod_class! {
    unsafe import "modules/left";
    unsafe import "modules/right";
}

mod broken {
    sod::sod_class! {
        unsafe import "modules/broken";
    }
}

fn main() {}
