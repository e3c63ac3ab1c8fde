//! One hierarchy in two languages: `Journal` in Rust, `Stamped` in C, and `Terse` in Rust again.
//!
//! Run it with `cargo run` in this folder.

mod journal;

use journal::Journal;
use sod::prelude::*;
use std::ffi::{CStr, CString, c_char};

sod_class! {
    // `unsafe`, because Rust cannot check the C. This defines the type `Stamped`.
    unsafe import "stamped.sod";

    /// Leaves out a line that repeats the one before. C knows nothing of this class.
    [nick = terse, link = Stamped]
    class Terse: Stamped {
        previous: CString;
        skipped: u32;

        [role = around]
        unsafe fn journal.write(&mut self, text: *const c_char?) {
            // SAFETY: the sender's promise.
            let line = unsafe { CStr::from_ptr(text) };
            if line == self.terse.previous.as_c_str() {
                self.terse.skipped += 1;
            } else {
                self.terse.previous = line.into();
                // SAFETY: it is the same string.
                unsafe { call_next_method!() }
            }
        }

        teardown { println!("({} repeats left out)", me.terse.skipped); }
    }
}

unsafe extern "C-unwind" {
    safe fn sign_and_close(journal: Obj<Journal>);
}

fn main() {
    let journals: [Obj<Journal>; 3] =
        [make!(Journal), Obj::upcast(make!(Stamped)), Obj::upcast(make!(Terse, first = 100))];
    for mut journal in journals {
        println!("== {}, margin {}", journal.class_of().name(), journal.margin());
        journal.note(c"pump started", false);
        journal.note(c"pressure high", true);
        journal.note(c"pressure high", true);
        sign_and_close(journal);
    }
}
