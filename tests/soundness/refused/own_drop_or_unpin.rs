#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {}
}

impl Unpin for Base {}

impl Drop for Base {
    fn drop(&mut self) {}
}

fn main() {}
