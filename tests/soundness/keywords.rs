//! Keyword values stay with their sender, and each is dropped once.

use crate::ledger::{Tracked, assert_covers, panic_at_each_step, step};
use sod::prelude::*;

pub struct Unique(Tracked);

sod_class! {
    [nick = base]
    class Base: SodObject {
        fn take(&self, first: Tracked ? common: Tracked = Tracked::new("keyword default"), unread: Tracked) {
            first.assert_alive();
            common.assert_alive();
            step("primary");
        }

        fn consume(&self ? unique: Unique = Unique(Tracked::default())) { unique.0.assert_alive(); }
        fn append(&self ? out: Option<&mut String>) { out.unwrap().push('x'); }
    }

    class Derived: Base {
        [role = before] fn base.take(&self, first: Tracked ? common: Tracked) {
            drop((first, common));
            step("before");
        }

        [role = after] fn base.take(&self, first: Tracked ? added: Tracked) {
            drop((first, added));
            step("after");
        }
    }

    class Twice: Derived {
        [role = around] fn base.take(&self, first: Tracked ?) { call_next_method!(first.clone()); call_next_method!(); }
        [role = around] fn base.consume(&self ?) { call_next_method!(); call_next_method!(); }
        [role = around] fn base.append(&self ?) { call_next_method!(); call_next_method!(); }
    }
}

fn given() -> Tracked {
    Tracked::new("argument")
}

#[test]
fn a_panic_at_any_step_of_a_send_drops_each_value_once() {
    let steps = panic_at_each_step(|| {
        let (base, twice) = (make!(Base), make!(Twice));
        send!(base.take(given(), common = given(), unread = given()));
        send!(base.consume(unique = Unique(given())));
        send!(twice.take(given(), added = given(), common = given(), unread = given()));
        twice.take(given());
    });
    assert_covers(&steps, &["argument", "keyword default", "clone", "before", "primary", "after"]);
}

#[test]
#[should_panic(expected = "`unique` is wanted twice")]
fn a_value_is_not_moved_twice() {
    let twice = make!(Twice);
    send!(twice.consume(unique = Unique(given())));
}

#[test]
#[should_panic(expected = "`out` is wanted twice")]
fn an_exclusive_reference_is_not_copied() {
    let twice = make!(Twice);
    send!(twice.append(out = Some(&mut String::new())));
}
