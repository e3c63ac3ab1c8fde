//! A record of events in both languages.

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_int};

thread_local!(static EVENTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

pub fn note(event: impl Into<String>) {
    EVENTS.with_borrow_mut(|events| events.push(event.into()));
}

/// Everything since the last call.
pub fn events() -> String {
    EVENTS.take().join(", ")
}

#[unsafe(export_name = "note")]
unsafe extern "C" fn note_from_c(event: *const c_char, value: c_int) {
    // SAFETY: C passes literals.
    note(format!("{} {value}", unsafe { CStr::from_ptr(event) }.to_string_lossy()));
}

/// Notes its clones and drops.
pub struct Token(pub i32);

impl Clone for Token {
    fn clone(&self) -> Token {
        note(format!("clone {}", self.0));
        Token(self.0)
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        note(format!("drop {}", self.0));
    }
}

#[unsafe(no_mangle)]
extern "C" fn token_new(number: c_int) -> Box<Token> {
    Box::new(Token(number))
}

#[unsafe(no_mangle)]
extern "C" fn token_free(_: Box<Token>) {}
