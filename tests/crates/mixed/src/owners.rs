//! Owners and references in slots, signatures and keywords.
#![allow(clippy::boxed_local, reason = "a `Box` is how C holds a Rust value")]

use crate::trace::{Token, note};
use sod::prelude::*;

sod_class! {
    #![sod(header = "shelf.h")]

    [nick = item]
    class Item: SodObject {
        [initarg = id] id: i32;
        teardown { note(format!("item {} gone", me.item.id)); }
    }

    [nick = shelf]
    class Shelf: SodObject {
        [initarg = token] token: Box<Token>;
        [initarg = item] item: Option<Obj<Item>> = None;

        fn swap(&mut self, item: Obj<Item>) -> Option<Obj<Item>> { self.shelf.item.replace(item) }
        fn first(&self) -> &Item { self.shelf.item.as_deref().expect("an item") }
        fn label(&self, from: &Item, to: &mut Item) { to.item.id = from.item.id + self.shelf.token.0; }

        fn spend(&self, coin: Box<Token>) -> Box<Token> { Box::new(Token(coin.0 + 1)) }
        [role = before] fn shelf.spend(&self, coin: Box<Token>) { note(format!("saw {}", coin.0)); }

        fn pay(&self? coin: Box<Token> = Box::new(Token(0)), tip: Option<Box<Token>>) -> i32 { coin.0 }
    }

    /// Each of its keywords has one more reader than in a `Shelf`.
    [nick = till, link = Shelf]
    class Till: Shelf {
        initarg float_coin: Box<Token> = Box::new(Token(50));
        init { note(format!("init {} {}", token.0, float_coin.0)); }

        fn shelf.pay(&self? coin: Box<Token>) -> i32 { 100 * coin.0 + call_next_method!() }
    }

    /// Wants one `Obj` twice, which nothing can clone.
    class Greedy: Shelf {
        initarg snack: Option<Obj<Item>>;
        init { drop(snack); }
        [role = around] fn obj.init(&mut self?) { call_next_method!(); call_next_method!() }
    }
}

sod_class! {
    unsafe import "owners.sod";
}

unsafe extern "C-unwind" {
    pub safe fn use_shelf(class: Ptr<SodClass>);
    pub safe fn pay_in_c(shelf: Ptr<Shelf>);
}
