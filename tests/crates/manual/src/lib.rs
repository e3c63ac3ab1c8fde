//! Runs the manual's C. Its Rust runs as doctests.
#![cfg(test)]

include!(concat!(env!("OUT_DIR"), "/tally.rs"));

unsafe extern "C" {
    safe fn use_tally() -> i32;
    safe fn use_greeter() -> i32;
}

#[test]
fn the_examples_do_what_the_manual_says() {
    main();
    assert_eq!((use_tally(), use_greeter()), (15, 0));
}
