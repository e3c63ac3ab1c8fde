//! Classes whose every initializer, fragment and lifecycle method says that it ran, and classes that
//! read initargs which nobody supplied.

use crate::trace::{Token, note};
use sod::prelude::*;

fn noted(event: &str, value: i32) -> i32 {
    note(format!("{event} {value}"));
    value
}

sod_class! {
    #![sod(header = "stem.h")]

    class Stem: SodObject {
        early: i32 = noted("initializer of stem.early Stem", 0);
        late: i32 = noted("initializer of stem.late Stem", me.stem.early);
        last: i32 = noted("initializer of stem.last Stem", 0);

        init { note("fragment Stem 0"); }
        teardown { note("fragment Stem 0"); }
        [role = around] fn obj.init(&mut self?) { note("around Stem 0"); call_next_method!() }
        [role = around] int obj.teardown() { note("around Stem 0"); call_next_method!() }
        [role = before] fn obj.teardown(&mut self) { note("before Stem 0"); }
    }

    class Purse: SodObject {
        [initarg = count] count: i32 = 16;
        twice: i32 = 2 * count;
        [initarg = coin] coin: Box<Token> = Box::new(Token(1));
        [initarg = stem] stem: Option<Obj<Stem>> = Some(make!(Stem));

        init {
            note(format!("purse {count} {} {}", coin.0, suppliedp.count));
            me.purse.count = 0;
        }

        fn given(&self? coins: i32, notes: i32) -> i32 { 10 * i32::from(suppliedp.coins) + i32::from(suppliedp.notes) }
    }
}

sod_class! {
    unsafe import "order.sod";

    class Leaf: Twig {
        late: i32 = noted("initializer of leaf.late Leaf", me.leaf.early);
        early: i32 = noted("initializer of leaf.early Leaf", 0);
        stem.last = noted("initializer of stem.last Leaf", me.stem.early);

        init { note("fragment Leaf 0"); }
        init { note("fragment Leaf 0"); }
        teardown { note("fragment Leaf 0"); }
        fn obj.init(&mut self?) { note("primary Leaf 0"); call_next_method!() }
    }
}

unsafe extern "C-unwind" {
    pub safe fn make_and_destroy(class: Ptr<SodClass>);
}
