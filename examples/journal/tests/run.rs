//! Runs the example.

use sod_test_toolchain::{checked_for_memory_errors, stdout_of};

const EXPECTED: &str = "\
== Journal, margin 0
pump started
PRESSURE HIGH
PRESSURE HIGH
CLOSED BY C
== Stamped, margin 5
0001 pump started
0002 PRESSURE HIGH
0003 PRESSURE HIGH
0004 CLOSED BY C
== Terse, margin 5
(1 repeats left out)
0100 pump started
0101 PRESSURE HIGH
0102 CLOSED BY C
";

#[test]
fn prints_each_journal_and_leaks_nothing() {
    assert_eq!(stdout_of(&mut checked_for_memory_errors(env!("CARGO_BIN_EXE_journal"))), EXPECTED);
}
