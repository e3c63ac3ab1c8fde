use sod::prelude::*;

sod_class! {
    unsafe import "absent";
}

fn main() {}
