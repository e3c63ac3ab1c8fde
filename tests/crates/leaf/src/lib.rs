//! The bottom of the diamond. This crate depends on neither the root's crate nor sod-rs.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

use middle::prelude::*;
use middle::{Printer, Router, Scanner};

sod_class! {
    /// Both at once.
    [link = Scanner]
    class Copier: Scanner, Printer {
        device.label = format!("copier of {owner}");
        #[cfg(feature = "weight")] device.grams = 9000;

        fn device.load(&self) -> u32 { self.printer.pages }
    }

    /// Fails in its own way.
    #[sod(error = Box<dyn std::error::Error + Send + Sync>)]
    class Gateway: Router {
        init { notes.push(0); }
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

#[test]
fn options_are_inherited_without_their_class_in_sight() {
    use std::task::{Context, Poll, Waker};
    let mut notes = Vec::new();
    let error = make_shared!(Gateway, address = "x", notes = &mut notes).unwrap_err();
    assert!(error.is::<std::num::ParseIntError>());
    let gateway = make_shared!(Gateway, address = "631", notes = &mut notes).unwrap();
    let copy = std::thread::spawn(move || Shared::clone_of(&*gateway)).join().unwrap();
    assert_eq!(
        (format!("{copy:?}"), notes),
        ("Gateway { networked.port: 631 }".into(), vec![631, 0])
    );
    assert!(Shared::from_ref(&*copy).is_usual());
    assert_eq!(
        copy.ping().as_mut().poll(&mut Context::from_waker(Waker::noop())),
        Poll::Ready(632)
    );
}

#[cfg(test)]
mod generics;
