//! Sizes of a diamond with three `int` slots, and of its owners.

use sod::prelude::*;

sod_class! {
    [link = SodObject] class Top: SodObject { int a; }
    [link = Top] class Left: Top { int b; }
    class Right: Top { int c; }
    [link = Left] class Diamond: Left, Right {}
}

pub fn print() {
    // The harness looks for this address among the allocations that Valgrind traces.
    let diamond = make!(Diamond);
    println!("address {}", (&raw const *diamond).addr());
    println!("word {}", size_of::<usize>());
    println!("Obj {}", size_of::<Obj<Diamond>>());
    println!("Option<Obj> {}", size_of::<Option<Obj<Diamond>>>());
    println!("Shared {}", size_of::<Shared<Diamond>>());
    println!("Weak {}", size_of::<sod::Weak<Diamond>>());
}
