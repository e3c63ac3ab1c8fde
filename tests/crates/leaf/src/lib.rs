//! The bottom of the diamond. This crate depends on neither the root's crate nor sod-rs.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

use middle::prelude::*;
use middle::{Printer, Scanner};

sod_class! {
    /// Both at once.
    [link = Scanner]
    class Copier: Scanner, Printer {
        device.label = format!("copier of {owner}");
        #[cfg(feature = "weight")] device.grams = 9000;

        fn device.load(&self) -> u32 { self.printer.pages }
    }
}

#[test]
fn the_diamond_works_without_its_root_in_sight() {
    let mut copier = make!(Copier, dpi = 600, owner = "the office");
    copier.print(20);
    assert_eq!(
        send!(copier.start(duplex = true, speed = 3)),
        "scan print true copier of the office at 3"
    );
    assert_eq!(copier.journal().0, ["the office 7", "warm"]);
    let printer = Obj::upcast::<Printer>(copier);
    assert_eq!(
        (printer.load(), printer.class_of().model.volts, Scanner::class().model.volts),
        (621, 230, 12)
    );
    assert_eq!(printer.downcast::<Scanner>().map(|scanner| scanner.scanner.dpi), Some(600));
}

#[test]
fn a_cfg_is_decided_in_the_crate_that_wrote_it() {
    assert_eq!(make!(Copier).device.grams, if cfg!(feature = "weight") { 9000 } else { 50 });
}
