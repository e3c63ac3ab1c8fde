//! A log of events for each test's thread, and values that report to it.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local!(static EVENTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

pub fn log(event: impl ToString) {
    EVENTS.with_borrow_mut(|events| events.push(event.to_string()));
}

/// What has been logged since the last call.
pub fn events() -> String {
    EVENTS.take().join(", ")
}

/// Logs `event` on the way to `value`.
pub fn noting<T>(event: &str, value: T) -> T {
    log(event);
    value
}

pub fn panic_message<T>(action: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(action)).err().expect("it should panic");
    payload
        .downcast_ref::<String>()
        .cloned()
        .unwrap_or_else(|| payload.downcast_ref::<&str>().unwrap().to_string())
}

/// Neither `Clone` nor `Default`.
#[derive(Debug)]
pub struct Token(pub &'static str);

impl Drop for Token {
    fn drop(&mut self) {
        log(format!("drop {}", self.0));
    }
}

#[derive(Debug, Default)]
pub struct Cloned(pub &'static str);

impl Clone for Cloned {
    fn clone(&self) -> Self {
        noting("clone", Cloned(self.0))
    }
}

impl Drop for Cloned {
    fn drop(&mut self) {
        log(format!("drop {}", self.0));
    }
}
