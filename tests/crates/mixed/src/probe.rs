//! Exported classes whose superclasses are in a dependency, in another invocation and in C.

use sod::prelude::*;
use sod_test_exported::{Sensor, Sensor as Base};

sod_class! {
    #![sod(header = "probes/doubling.h")]

    /// Doubles a reading. Neither */ nor a final backslash ends this comment early \
    [nick = doubling, link = Sensor]
    class Doubling: Base {
        fn sensor.read(&mut self, raw: i32) -> i32 { call_next_method!(2 * raw) }
    }
}

sod_class! {
    #![sod(header = "probes/probe.h")]
    unsafe import "probe.sod";

    class Probe: Doubling, Clamping {
        fn sensor.read(&mut self, raw: i32) -> i32 { 1000 + call_next_method!() }
    }
}
