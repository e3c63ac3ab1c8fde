//! Slots that are over-aligned, empty or large, in every kind of storage.

use sod::prelude::*;
use std::cell::Cell;
use std::ptr;

const LARGE: usize = 1 << 20;

#[derive(Default)]
#[repr(align(256))]
pub struct Aligned(u8);

#[derive(Default)]
#[repr(align(64))]
pub struct Nothing;

thread_local!(static NOTHINGS_DROPPED: Cell<u32> = const { Cell::new(0) });

impl Drop for Nothing {
    fn drop(&mut self) {
        NOTHINGS_DROPPED.set(NOTHINGS_DROPPED.get() + 1);
    }
}

sod_class! {
    [nick = small, link = SodObject]
    class Small: SodObject {
        byte: u8 = 1;
    }

    [nick = linked, link = Small]
    class Linked: Small {
        value: Aligned = Aligned(2);
        byte: u8 = 3;
    }

    [nick = mixin]
    class Mixin: SodObject {
        [initarg = value] value: Aligned = Aligned(4);
    }

    [nick = both, link = Linked]
    class Both: Linked, Mixin {}

    instance Both constant;

    [nick = empty, link = Small]
    class Empty: Small {
        [initarg = given] given: Nothing;
        blank: Nothing;
        none: [String; 0];
    }

    [nick = tail, link = Empty]
    class AfterEmpty: Empty {
        byte: u8 = 5;
    }

    [nick = large]
    class Large: Small {
        bytes: [u8; LARGE];
        last: u32 = 6;
    }

    class BeyondLarge: Large, Mixin {}
}

fn is_aligned<T>(value: &T) -> bool {
    std::hint::black_box(ptr::from_ref(value)).is_aligned()
}

#[track_caller]
fn check_aligned(small: &Small, mixed_in: u8) {
    let both = small.downcast::<Both>().unwrap();
    assert!(is_aligned(&both.linked.value) && is_aligned(&both.mixin.value));
    assert_eq!((both.small.byte, both.linked.value.0, both.linked.byte), (1, 2, 3));
    assert_eq!(both.mixin.value.0, mixed_in);
}

#[test]
fn over_aligned_slots_are_aligned_in_every_storage() {
    // Several at once, so that none is aligned by luck.
    let owners: Vec<_> = (0..8).map(|_| make!(Both, value = Aligned(9))).collect();
    owners.iter().for_each(|owner| check_aligned(owner, 9));
    let owners: Vec<_> = (0..8).map(|_| make_shared!(Both)).collect();
    owners.iter().for_each(|owner| check_aligned(owner, 4));
    let owners: Vec<_> = (0..8).map(|_| try_make!(Both::class() => Small).unwrap()).collect();
    owners.iter().for_each(|owner| check_aligned(owner, 4));
    decl!(local: Both);
    check_aligned(local, 4);
    check_aligned(constant, 4);
}

#[test]
fn the_counts_of_an_over_aligned_instance_are_found_from_any_chain() {
    let both = make_shared!(Both);
    let weak = Shared::downgrade(&both).upcast::<Mixin>();
    assert_eq!(Shared::strong_count(&weak.upgrade().unwrap()), 2);
    drop(both);
    assert!(weak.upgrade().is_none());
}

#[test]
fn zero_sized_slots_are_aligned_and_dropped_once() {
    let object = make!(AfterEmpty, given = Nothing);
    assert!(is_aligned(&object.empty.given) && is_aligned(&object.empty.blank));
    assert_eq!((object.small.byte, object.tail.byte, object.empty.none.len()), (1, 5, 0));
    assert_eq!(NOTHINGS_DROPPED.get(), 0);
    drop(object);
    assert_eq!(NOTHINGS_DROPPED.get(), 2);
}

#[test]
fn a_slot_larger_than_the_stack_is_built_in_place() {
    let build = || {
        let mut owner = Obj::upcast::<Mixin>(make!(BeyondLarge));
        let large = owner.downcast_mut::<Large>().unwrap();
        large.large.bytes[LARGE - 1] += 7;
        let ends = (large.large.bytes[0], large.large.bytes[LARGE - 1]);
        (large.small.byte, ends, large.large.last, owner.mixin.value.0)
    };
    let thread = std::thread::Builder::new().stack_size(LARGE / 4).spawn(build).unwrap();
    assert_eq!(thread.join().unwrap(), (1, (0, 7), 6, 4));
}
