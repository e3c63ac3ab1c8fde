//! A static library with a subclass of a C class, which the tests compile and link themselves.

use sod::prelude::*;

sod_class! {
    unsafe import "gauge.sod";

    class Dial: Gauge {
        int gauge.show() { 10 * call_next_method!() }
    }
}

#[unsafe(no_mangle)]
extern "C" fn shown_by_rust() -> std::ffi::c_int {
    make!(Dial).show()
}
