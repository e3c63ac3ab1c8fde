//! Classes that are exported to C with no build script, as all their messages are fixed.
#![forbid(unsafe_code)]

use sod::prelude::*;

/// Rust state that says when it is dropped.
#[derive(Default)]
pub struct Readings(Vec<i32>);

impl Drop for Readings {
    fn drop(&mut self) {
        if !self.0.is_empty() {
            println!("dropped {:?}", self.0);
        }
    }
}

sod_class! {
    #![sod(header = "sensor.h")]

    /// Keeps what it has read.
    [nick = sensor, link = SodObject]
    class Sensor: SodObject {
        /// Rust insists on this keyword. For C it is zero by default.
        [initarg = offset] offset: i32;
        readings: Box<Readings>;

        /// Adds the offset, and remembers the result.
        fn read(&mut self, raw: i32) -> i32 {
            self.sensor.readings.0.push(raw + self.sensor.offset);
            raw + self.sensor.offset
        }
    }

    /// Needs something that only Rust can make.
    class Archive: SodObject {
        [initarg = history] readings: Box<Readings>;
    }
}
