use crate::support::{Cloned, Token, events, log, noting};
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        initarg depth: u32 = noting("default depth", 4);
        [initarg = first] first: Token = noting("first", Token("first"));
        twice: u32 = noting("twice", 2 * depth);
        late: u32 = noting("late", me.base.twice + 1);

        init { log(format!("init base {depth} {}", suppliedp.depth)); if depth > 0 { return; } log("not reached"); }
        init { log("init base again"); }
        teardown { log("teardown base"); }
        teardown { log("teardown base again"); }
    }

    class Derived: Base {
        initarg depth: u32 = 6;
        second: Token = noting("second", Token("second"));
        [initarg = other_first] base.first;
        [initarg = later] later: u32 = noting("later", me.base.late + 1);

        init { log(format!("init derived {}", me.derived.later)); }
        teardown { log(format!("teardown derived {}", me.base.first.0)); }
        [role = before] void obj.init(?) { log(format!("before {}", me.derived.later)); }
        [role = after] fn obj.init(&mut self? note: &str = "quiet") { log(note); }
        int obj.teardown() { log("primary teardown"); call_next_method!() }
    }
}

#[test]
fn slots_are_filled_before_init_and_dropped_after_teardown() {
    let derived = make!(Derived, note = "loud");
    assert_eq!(
        events(),
        "first, twice, second, before 0, late, init base 6 false, init base again, later, init derived 14, loud"
    );
    drop(Obj::upcast::<SodObject>(derived));
    assert_eq!(
        events(),
        "primary teardown, teardown derived first, teardown base, teardown base again, drop second, drop first"
    );
}

#[test]
fn a_default_is_evaluated_once_and_only_when_needed() {
    assert_eq!(make!(Base).base.twice, 8);
    assert_eq!(events().matches("default depth").count(), 1);
    assert_eq!(make!(Base, depth = 1).base.late, 3);
    assert!(events().starts_with("first, twice, late, init base 1 true"));
}

#[test]
fn a_supplied_initarg_replaces_the_initializer() {
    let derived = make!(Derived, first = Token("loser"), other_first = Token("winner"), later = 1);
    assert_eq!(
        events(),
        "twice, second, before 1, late, init base 6 false, init base again, init derived 1, quiet, drop loser"
    );
    assert_eq!(derived.base.first.0, "winner", "the most specific class's initarg wins");
}

sod_class! {
    class Skipping: Base {
        void obj.init(?) { log("instead"); }
    }

    class Repeating: SodObject {
        initarg value: Cloned;
        init { log(value.0); }
        void obj.init(?) { call_next_method!(); call_next_method!(); }
    }

    class Immortal: SodObject {
        [initarg = lives] lives: u8;
        token: Token = Token("immortal");
        [role = around] int obj.teardown() { if me.immortal.lives > 0 { noting("declined", 1) } else { call_next_method!() } }
    }

    class Twins: SodObject {
        [initarg = both] left: Cloned;
        [initarg = both] right: Cloned;
        initarg title: &str = "untitled";
        title: String = title.to_uppercase();
    }

    class Blank: SodObject {
        int a, b = 2, *c;
        double grid[40][2];
        names: [String; 33];
        int (*hook)(const char *, size_t);
        alignas(32) char aligned;
    }
}

impl Immortal {
    fn with_lives(lives: u8) -> Obj<Self> {
        make!(Self, lives = lives)
    }
}

#[test]
fn a_method_on_init_decides_how_often_the_built_in_behaviour_runs() {
    assert_eq!(make!(Skipping, depth = 1).base.late, 0);
    assert!(events().starts_with("first, twice, instead, teardown base"));
    drop(make!(Repeating, value = Cloned("v")));
    assert_eq!(events(), "clone, v, drop v, clone, v, drop v, drop v");
}

#[test]
fn a_teardown_may_decline() {
    drop(Immortal::with_lives(0));
    assert_eq!(events(), "drop immortal");
    {
        decl!(stubborn: Immortal, lives = 1);
        assert_eq!(stubborn.immortal.lives, 1);
    }
    assert_eq!(events(), "declined");
}

#[test]
fn one_initarg_may_feed_several_slots_and_may_borrow() {
    let twins = make!(Twins, both = Cloned("v"), title = &String::from("ab"));
    assert_eq!(
        (twins.twins.left.0, twins.twins.right.0, twins.twins.title.as_str()),
        ("v", "v", "AB")
    );
    assert_eq!(events(), "clone");
}

#[test]
fn slots_without_initializers_are_zero_or_default() {
    let blank = make!(Blank);
    let slots = &blank.blank;
    assert_eq!((slots.a, slots.b, slots.grid[39], slots.names[32].as_str()), (0, 2, [0.0; 2], ""));
    assert!(slots.c.is_null() && slots.hook.is_none());
    assert_eq!(std::ptr::from_ref(&slots.aligned).addr() % 32, 0);
}

sod_class! {
    class Gap: SodObject {
        [initarg = width] width: u32;
        [initarg = breadth] gap.width;
        init { log(format!("{width} {breadth}")); }
    }
}

#[test]
fn an_initarg_that_was_not_supplied_reads_as_what_another_gave_its_slot() {
    make!(Gap, width = 3);
    make!(Gap, breadth = 4);
    make!(Gap, width = 5, breadth = 6);
    assert_eq!(events(), "3 3, 4 4, 5 6");
}
