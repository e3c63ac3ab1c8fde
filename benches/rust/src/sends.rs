//! Sends, keyword sends and upcasts, on classes with two chains.

use crate::driver::{Run, mixed, over};
use sod::prelude::*;

sod_class! {
    [nick = base, link = SodObject]
    class Base: SodObject {
        [initarg = value] value: u32 = 0;
        fn get(&self) -> u32 { 0 }
        fn get_abstract(&self) -> u32;
        fn one_positional(&self, a: u32) -> u32 { a }
        fn two_positional(&self, a: u32, b: u32) -> u32 { a + b }
        fn one_keyword(&self? width: u32 = 1) -> u32 { width }
        fn two_keywords(&self? width: u32 = 1, height: u32 = 2) -> u32 { width + height }
    }

    [nick = side]
    class Side: SodObject {
        [initarg = weight] weight: u32 = 0;
        fn weigh(&self) -> u32 { 0 }
        fn weigh_abstract(&self) -> u32;
    }

    [nick = both, link = Base]
    class Both: Base, Side {}
}

macro_rules! leaves {
    ($($class:ident $k:literal)*) => {
        sod_class! {$(
            [link = Both]
            class $class: Both {
                fn base.get(&self) -> u32 { self.base.value + $k }
                fn base.get_abstract(&self) -> u32 { self.base.value + $k }
                fn side.weigh(&self) -> u32 { self.side.weight + $k }
                fn side.weigh_abstract(&self) -> u32 { self.side.weight + $k }
                fn base.one_positional(&self, a: u32) -> u32 { self.base.value + a + $k }
                fn base.two_positional(&self, a: u32, b: u32) -> u32 { self.base.value + a + b + $k }
                fn base.one_keyword(&self? width: u32) -> u32 { self.base.value + width + $k }
                fn base.two_keywords(&self? width: u32, height: u32) -> u32 {
                    self.base.value + width + height + $k
                }
            }
        )*}
    };
}
leaves!(K1 1 K2 2 K3 3 K4 4);

const BASE: fn(u32) -> Obj<Base> = mixed!(Base: K1 K2 K3 K4, value, weight);
const SIDE: fn(u32) -> Obj<Side> = mixed!(Side: K1 K2 K3 K4, value, weight);
const BOTH: fn(u32) -> Obj<Both> = mixed!(Both: K1 K2 K3 K4, value, weight);

pub fn find(case: &str) -> Option<Run> {
    Some(match case {
        "primary" => |n| over(n, BASE, |o, _| o.get()),
        "primary-abstract" => |n| over(n, BASE, |o, _| o.get_abstract()),
        "secondary" => |n| over(n, SIDE, |o, _| o.weigh()),
        "secondary-abstract" => |n| over(n, SIDE, |o, _| o.weigh_abstract()),
        "derived" => |n| over(n, BOTH, |o, _| o.weigh()),
        "derived-abstract" => |n| over(n, BOTH, |o, _| o.weigh_abstract()),
        "one-positional" => |n| over(n, BASE, |o, i| o.one_positional(i)),
        "two-positional" => |n| over(n, BASE, |o, i| o.two_positional(i, 7)),
        "one-keyword" => |n| over(n, BASE, |o, i| send!(o.one_keyword(width = i))),
        "two-keywords" => |n| over(n, BASE, |o, i| send!(o.two_keywords(width = i, height = 7))),
        "no-upcast" => |n| over(n, BASE, |o, _| o.base.value),
        "upcast-within" => |n| over(n, BOTH, |o, _| o.upcast::<Base>().base.value),
        "upcast-across" => |n| over(n, BOTH, |o, _| o.upcast::<Side>().side.weight),
        _ => return None,
    })
}
