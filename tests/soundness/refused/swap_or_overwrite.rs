#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject { n: u8; }
    class Mixin: SodObject { n: u8; }
    class Both: Base, Mixin {}
}

/// `mem::swap`, so that the error does not quote the standard library, whose source may be absent.
fn swap<T>(a: &mut T, b: &mut T) {
    std::mem::swap(a, b);
}

fn instances(a: &mut Base, b: &mut Base) {
    swap(a, b);
}

fn views(a: &mut Both, b: &mut Both) {
    swap(&mut a.mixin, &mut b.mixin);
}

fn roots(a: &mut SodObject, b: &mut SodObject) {
    swap(&mut a.__sod, &mut b.__sod);
}

fn overwrite(a: &mut Base, b: Box<Base>) {
    *a = *b;
}

fn main() {}
