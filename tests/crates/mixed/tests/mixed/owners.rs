//! Each owner that crosses the border is dropped once, and each of its readers gets its own.

use crate::panic_message;
use sod::MakeError;
use sod::prelude::*;
use sod_test_mixed::owners::*;
use sod_test_mixed::trace::{Token, events};

fn token(number: i32) -> Box<Token> {
    Box::new(Token(number))
}

/// The order in which clones and originals go is not promised.
fn sorted_events() -> String {
    let events = events();
    let mut events: Vec<&str> = events.split(", ").collect();
    events.sort_unstable();
    events.join(", ")
}

#[test]
fn c_passes_owners_and_references() {
    for class in [Shelf::class(), ShelfInC::class()] {
        use_shelf(Ptr::from(class));
        let expected =
            "pages 100, item 4 gone, clone 7, saw 7, drop 7, drop 7, drop 8, drop 1, item 3 gone";
        assert_eq!(events(), expected, "{}", class.name());
    }
}

sod_class! {
    /// Rust's effective methods call the C methods here.
    class Kiosk: Counter { }
}

#[test]
fn c_methods_and_fragments_get_them_too() {
    let book = |id| Obj::upcast::<Item>(make!(Book, id = id));
    for class in [Counter::class(), Kiosk::class()] {
        let mut counter =
            try_make!(class => Counter, token = token(1), item = Some(book(2))).unwrap();
        assert_eq!(net_events(), "");
        let mut old = counter.swap(book(3)).unwrap();
        counter.label(counter.first(), &mut old);
        assert_eq!(counter.first().downcast::<Book>().unwrap().book.pages, 100);
        assert_eq!(events(), "first 0, from 13, to 14, first 0");
        assert_eq!(send!(counter.pay(coin = token(5), tip = Some(token(6)))), 5);
        assert_eq!(net_events(), "drop 5, drop 6");
        assert_eq!((counter.pay(), events().as_str()), (0, "drop 0"));
        drop((old, counter));
        assert_eq!(events(), "item 14 gone, drop 1, item 13 gone");
    }
}

/// The events other than clones and drops, and then the tokens that were dropped other than as clones.
fn net_events() -> String {
    let events = sorted_events();
    let (clones, mut rest): (Vec<&str>, Vec<&str>) =
        events.split(", ").partition(|event| event.starts_with("clone"));
    for drop in clones.iter().map(|clone| clone.replace("clone", "drop")) {
        rest.remove(rest.iter().position(|event| *event == drop).expect("a clone was leaked"));
    }
    rest.join(", ")
}

#[test]
fn a_keyword_with_two_readers_is_cloned_and_one_with_none_is_dropped() {
    for class in [Till::class(), TillInC::class()] {
        let mut till = try_make!(class => Till, token = token(1)).unwrap();
        assert_eq!(net_events(), "drop 50, init 1 50");
        assert_eq!(send!(till.pay(coin = token(2), tip = Some(token(3)))), 202);
        assert_eq!(net_events(), "drop 2, drop 3");
        pay_in_c(Ptr::from(till.upcast_mut::<Shelf>()));
        assert_eq!(net_events(), "drop 2, drop 3, paid 202");
        assert_eq!((till.pay(), events().as_str()), (0, "drop 0, drop 0"));
        drop(till);
        assert_eq!(events(), "drop 1");
    }
}

#[test]
fn an_owner_that_cannot_be_cloned_is_not_given_twice() {
    for class in [Greedy::class(), GreedyInC::class()] {
        let item = Some(make!(Item, id = 2));
        let message = panic_message(|| try_make!(class => Greedy, token = token(1), snack = item));
        assert!(message.contains("`snack` is wanted twice"), "{message}");
        assert_eq!(events(), "item 2 gone, drop 1");
    }
}

#[test]
fn try_make_knows_what_a_c_class_cannot_do_without() {
    let error = try_make!(ShelfInC::class() => SodObject).err().unwrap();
    assert!(matches!(error, MakeError::MissingKeyword { keyword: "token", .. }), "{error}");
}
