#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        text: String;
        fn clear(&mut self) { self.base.text = String::new(); }
    }
    class Mixin: Base { n: u8; }
    class Both: Mixin { n: u8; }
}

fn across_chains(both: &mut Both) {
    let own = &mut both.both.n;
    let again = both.upcast_mut::<Base>().downcast_mut::<Both>().unwrap();
    *own = again.both.n;
}

fn across_a_send(both: &mut Both) {
    let text = &both.base.text;
    send!(both.base.clear());
    println!("{text}");
}

fn through_a_shared_owner(both: Shared<Both>) {
    both.clear();
}

fn main() {}
