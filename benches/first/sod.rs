//! A first program: a class, and a subclass that overrides its method.

use sod::prelude::*;

sod_class! {
    [nick = counter, link = SodObject]
    class Counter: SodObject {
        count: u32 = 0;
        fn add(&mut self, n: u32) -> u32 { self.counter.count += n; self.counter.count }
    }

    [link = Counter]
    class Eager: Counter {
        fn counter.add(&mut self, n: u32) -> u32 { call_next_method!(n + 1) }
    }
}

fn main() {
    println!("{}", make!(Eager).add(4));
}
