//! What runs when, as an instance is made and destroyed.

use crate::scratch::PACKAGE;
use sod::prelude::*;
use sod_test_mixed::order::{Leaf, Satchel, Stem, Twig, Wallet, make_and_destroy};
use sod_test_mixed::trace::events;
use sod_test_toolchain::{sod, stdout_of};
use std::process::Command;

/// The rows that `--explain` gives for `init` and then `teardown`, as the classes note them.
fn explained(class: &str) -> String {
    let source = format!("{PACKAGE}/src/order.rs");
    let text = stdout_of(Command::new(sod()).arg(format!("--explain={class}")).arg(source));
    let (_, lifecycle) = text.split_once("obj.init (built in)").unwrap();
    let rows = lifecycle.lines().filter_map(|line| line.strip_prefix("      "));
    let event = |row: &str| {
        let mut cells = row.split("  ").map(str::trim).filter(|cell| !cell.is_empty());
        format!("{} {} 0", cells.next().unwrap(), cells.next().unwrap())
    };
    rows.map(event).collect::<Vec<_>>().join(", ")
}

#[test]
#[cfg_attr(emulated, ignore = "it runs tools")]
fn the_command_explains_what_really_runs() {
    for (name, class) in [("Stem", Stem::class()), ("Twig", Twig::class()), ("Leaf", Leaf::class())]
    {
        make_and_destroy(class.into());
        assert_eq!(events(), explained(name), "{name}");
    }
}

#[test]
fn kept_initargs_reach_rust_parts_from_a_c_subclass() {
    make_and_destroy(Wallet::class().into());
    // The coin is cloned to be kept, and that clone goes to the last fragment that reads it.
    let events = events();
    let of_purse = events.split(", ").filter(|event| !event.contains("Stem"));
    assert_eq!(
        of_purse.collect::<Vec<_>>().join(", "),
        "clone 1, purse 20 1 false, drop 1, wallet 20, doubled 40, drop 1"
    );
}

#[test]
fn kept_initargs_never_take_an_owner_from_its_slot() {
    make_and_destroy(Satchel::class().into());
    let events = events();
    assert!(events.contains("satchel 0"), "{events}");
    assert_eq!(events.matches("before Stem").count(), 1, "{events}");
}

#[test]
fn a_c_subclass_tells_a_rust_method_which_keywords_were_supplied() {
    let wallet = make!(Wallet);
    assert_eq!((send!(wallet.given(coins = 0)), send!(wallet.given(notes = 0))), (10, 1));
}
