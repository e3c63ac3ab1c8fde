//! A first program with the glib crate: one subclass of `GObject`.

use glib::subclass::prelude::*;
use std::cell::Cell;

#[derive(Default)]
pub struct CounterData {
    count: Cell<u32>,
}

#[glib::object_subclass]
impl ObjectSubclass for CounterData {
    const NAME: &'static str = "Counter";
    type Type = Counter;
}

impl ObjectImpl for CounterData {}

glib::wrapper! {
    pub struct Counter(ObjectSubclass<CounterData>);
}

impl Counter {
    fn add(&self, n: u32) -> u32 {
        self.imp().count.update(|count| count + n);
        self.imp().count.get()
    }
}

fn main() {
    println!("{}", glib::Object::new::<Counter>().add(5));
}
