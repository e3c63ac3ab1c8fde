//! A C class that another crate imported, and Rust subclasses that are not exported.

use sod::prelude::*;
use sod_test_mixed::c_base::{Lamp, shine_in_c};
use sod_test_mixed::trace::{events, note};
use std::ffi::c_int;

sod_class! {
    class Named: SodObject {
        [initarg = name] name: String;
    }

    [nick = beacon]
    class Beacon: Named, Lamp {
        lamp.watts = 2 * volts;
        summary: String = format!("{} at {} A", me.named.name, me.lamp.amps);
        teardown { note(me.beacon.summary.clone()); }

        fn lamp.shine(&mut self, hours: c_int? boost: c_int = 0) -> c_int {
            boost + call_next_method!(hours + 1)
        }
    }
}

#[test]
fn rust_reads_its_slots_and_sends_it_keywords() {
    let mut lamp = make!(Lamp, tint = 0);
    assert_eq!((lamp.lamp.watts, lamp.lamp.amps, lamp.lamp.history), (60, 5, [1, 2, 3]));
    assert!(lamp.lamp.next.is_null());
    assert_eq!((lamp.shine(2), send!(lamp.shine(2, gain = 0.5, dim = 20))), (180, 40));
    let dim = make!(Lamp, watts = 10, volts = 5, tint = 7);
    // SAFETY: it is a live lamp.
    assert_eq!(unsafe { lamp.brighter(Ptr::from(&*dim)) }, 1);
    assert_eq!((dim.lamp.amps, dim.lamp.tint), (2, 7));
    drop((lamp, dim));
    assert_eq!(events(), "lamp default 12, lamp given 5, lamp teardown 60, lamp teardown 10");
}

#[test]
fn c_sends_to_a_subclass_that_it_has_no_header_for() {
    let mut beacon = make!(Beacon, name = "north".into(), volts = 20, tint = 0);
    assert_eq!(shine_in_c(Ptr::from(beacon.upcast_mut::<Lamp>())), 7 + 135);
    assert_eq!(send!(beacon.shine(2, boost = 7, dim = 10)), 7 + 135);
    drop(Obj::upcast::<Lamp>(beacon));
    assert_eq!(events(), "lamp given 20, north at 2 A, lamp teardown 40");
}
