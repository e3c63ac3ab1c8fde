//! The peer of a send: a call through `dyn`.

use crate::driver::{Run, over};

trait Get {
    fn get(&self) -> u32;
}

struct Leaf<const K: u32>(u32);

impl<const K: u32> Get for Leaf<K> {
    fn get(&self) -> u32 {
        self.0 + K
    }
}

fn make(i: u32) -> Box<dyn Get> {
    match i % 4 {
        0 => Box::new(Leaf::<1>(i)),
        1 => Box::new(Leaf::<2>(i)),
        2 => Box::new(Leaf::<3>(i)),
        _ => Box::new(Leaf::<4>(i)),
    }
}

pub fn find(case: &str) -> Option<Run> {
    (case == "send").then_some(|n| over(n, make, |o, _| o.get()))
}
