//! The base class, in Rust. The `header` option is what lets C see it.

use sod::prelude::*;
use std::ffi::{CStr, c_char};

sod_class! {
    #![sod(header = "journal.h")]

    /// Keeps lines of text, and prints them when it is destroyed.
    [nick = journal, link = SodObject]
    class Journal: SodObject {
        /// To C this is an opaque pointer. Whichever language destroys the object, Rust drops it.
        lines: Box<Vec<String>>;

        /// Records a line. `text` must point to a C string.
        unsafe fn write(&mut self, text: *const c_char? urgent: bool = false) {
            // SAFETY: the sender's promise.
            let text = unsafe { CStr::from_ptr(text) }.to_string_lossy();
            self.journal.lines.push(if urgent { text.to_uppercase() } else { text.into_owned() });
        }

        /// How many columns the decorations of all the classes take.
        [combination = sum] fn margin(&self) -> usize;

        teardown {
            me.journal.lines.iter().for_each(|line| println!("{line}"));
        }
    }
}

impl Journal {
    /// Sends `write` safely.
    pub fn note(&mut self, text: &CStr, urgent: bool) {
        // SAFETY: it is a C string.
        unsafe { send!(self.write(text.as_ptr(), urgent = urgent)) }
    }
}
