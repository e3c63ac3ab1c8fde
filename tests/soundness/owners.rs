//! Owners while their instance is being torn down, or declines to be.

use crate::ledger::{Tracked, panic_at_each_step};
use sod::Weak;
use sod::prelude::*;
use std::cell::{Cell, RefCell};

thread_local!(static ESCAPED: Cell<Weak<Node>> = const { Cell::new(Weak::new()) });

sod_class! {
    [nick = node]
    class Node: SodObject {
        this: RefCell<Weak<Node>>;
        next: RefCell<Option<Shared<Node>>>;
        value: Tracked;

        teardown {
            assert!(me.node.this.get_mut().upgrade().is_none());
            me.node.value.assert_alive();
        }
    }

    class Escaping: Node {
        teardown { ESCAPED.set(me.node.this.get_mut().clone()); }
    }

    [nick = stubborn]
    class Stubborn: SodObject {
        text: String = "alive".into();
        refusals: u32 = 1;

        int obj.teardown() {
            if me.stubborn.refusals == 0 { return call_next_method!(); }
            me.stubborn.refusals -= 1;
            1
        }
    }

    /// Its vtables start with more words than usual, and `teardown` is found by its position.
    [metaclass = Apart]
    class Classy: SodObject {
        value: Tracked;
    }
}

sod_class! {
    class Apart: SodClass {
        int number = 3;
    }
}

fn knowing_itself(node: Shared<Node>) -> Shared<Node> {
    node.node.this.replace(Shared::downgrade(&node));
    node
}

#[test]
fn the_last_weak_may_be_a_slot_of_its_own_instance() {
    let steps = panic_at_each_step(|| {
        let first = knowing_itself(make_shared!(Node));
        first.node.next.replace(Some(knowing_itself(make_shared!(Node))));
    });
    assert_eq!(steps, ["default", "default", "drop", "drop"]);
}

#[test]
fn a_weak_made_during_teardown_keeps_the_storage_but_not_the_instance() {
    let steps = panic_at_each_step(|| {
        struct Collect;
        impl Drop for Collect {
            fn drop(&mut self) {
                assert!(ESCAPED.take().upcast::<SodObject>().upgrade().is_none());
            }
        }
        let _collect = Collect;
        knowing_itself(Shared::upcast(make_shared!(Escaping)));
    });
    assert_eq!(steps, ["default", "drop"]);
}

#[test]
fn a_shared_instance_is_exclusive_only_without_owners_of_any_class() {
    let mut node = make_shared!(Node);
    let other = Shared::upcast::<SodObject>(node.clone());
    assert!(Shared::get_mut(&mut node).is_none());
    let weak = Shared::downgrade(&other);
    drop(other);
    assert!(Shared::get_mut(&mut node).is_none());
    drop(weak);
    assert!(Shared::get_mut(&mut node).is_some());
}

#[test]
#[allow(unsafe_code, reason = "only a raw pointer outlives the owner")]
fn an_instance_that_declines_teardown_stays_whole() {
    let mut owner = make!(Stubborn);
    let pointer = Ptr::from(&mut *owner);
    drop(owner);
    // SAFETY: the owner has forgotten the instance, and nothing else has it.
    let owner = unsafe { Obj::from_raw(pointer) };
    assert_eq!((&*owner.stubborn.text, owner.stubborn.refusals), ("alive", 0));
}

#[test]
fn teardown_is_found_when_the_metaclass_has_a_chain_of_its_own() {
    let steps = panic_at_each_step(|| {
        assert_eq!(make!(Classy).class_of().apart.number, 3);
        drop(Obj::upcast::<SodObject>(make!(Classy)));
    });
    assert_eq!(steps, ["default", "drop", "default", "drop"]);
}
