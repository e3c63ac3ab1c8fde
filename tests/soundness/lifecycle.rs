//! User code sees only valid slots, however early or late it runs.

use sod::prelude::*;
use std::cell::RefCell;

thread_local!(static SEEN: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

fn see(when: &str, what: &str) {
    SEEN.with_borrow_mut(|seen| seen.push(format!("{when}: {what}")));
}

/// Reads what it borrows when it is dropped.
struct Peek<'a>(&'a str);

impl Peek<'_> {
    fn doubled(&self) -> String {
        self.0.repeat(2)
    }
}

impl Drop for Peek<'_> {
    fn drop(&mut self) {
        see("peek", self.0);
    }
}

sod_class! {
    [nick = base]
    class Base: SodObject {
        early: String = me.describe();

        init { see("init", &me.describe()); }
        teardown { see("teardown", &me.describe()); }

        fn describe(&self) -> String;
    }

    [nick = derived]
    class Derived: Base {
        [initarg = given] given: String;
        fixed: Vec<&'static str> = vec!["fixed"];
        late: String = me.derived.given.to_uppercase();

        teardown { me.derived.given.push('!'); }

        fn base.describe(&self) -> String {
            format!("{} {} [{}]", self.derived.given, self.derived.fixed[0], self.derived.late)
        }
    }

    class Skipping: Derived {
        [role = around] void obj.init(?) {}
        [role = around] int obj.teardown() { 0 }
    }

    class Repeating: Derived {
        [role = around] void obj.init(?) { call_next_method!(); call_next_method!(); }
        [role = around] int obj.teardown() { call_next_method!(); call_next_method!() }
    }

    [nick = own]
    class SelfReading: SodObject {
        cell: RefCell<u8> = RefCell::new(*me.own.cell.borrow() + 1);
        text: String = Peek({ me.own.text.push_str("old"); &me.own.text }).doubled();
    }
}

#[test]
fn a_base_sends_to_an_override_during_init_and_teardown() {
    let derived = make!(Derived, given = "a".into());
    assert_eq!(derived.base.early, "a fixed []");
    drop(Obj::upcast::<Base>(derived));
    assert_eq!(SEEN.take(), ["init: a fixed []", "teardown: a! fixed [A]"]);
}

#[test]
fn slots_are_valid_when_the_built_in_init_is_skipped() {
    let skipping = make!(Skipping, given = "a".into());
    assert_eq!((&*skipping.base.early, &*skipping.describe()), ("", "a fixed []"));
    drop(skipping);
    assert!(SEEN.take().is_empty());
}

#[test]
fn slots_are_valid_when_init_and_teardown_run_twice() {
    drop(make!(Repeating, given = "a".into()));
    assert_eq!(
        SEEN.take(),
        [
            "init: a fixed []",
            "init: a fixed [A]",
            "teardown: a! fixed [A]",
            "teardown: a!! fixed [A]"
        ]
    );
}

#[test]
fn an_initializer_stops_borrowing_its_slot_before_that_is_replaced() {
    let object = make!(SelfReading);
    assert_eq!(object.own.cell.try_borrow_mut().as_deref().ok(), Some(&1));
    assert_eq!(object.own.text, "oldold");
    assert_eq!(SEEN.take(), ["peek: old"]);
}
