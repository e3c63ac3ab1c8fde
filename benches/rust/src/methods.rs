//! Next methods and standard combination, with the superclasses in this crate or in another.

use crate::driver::Run;

macro_rules! leaves {
    ($($link:ident)?) => {
        leaves!([nick = leaf $(, $link = Third)?] K1 1 K2 2 K3 3 K4 4);

        pub fn find(case: &str) -> Option<crate::driver::Run> {
            use crate::driver::{mixed, over};
            const FIRST: fn(u32) -> sod::Obj<First> = mixed!(First: K1 K2 K3 K4, a);
            Some(match case {
                "next" => |n| over(n, FIRST, |o, _| o.total()),
                "around" => |n| over(n, FIRST, |o, _| o.poke()),
                _ => return None,
            })
        }
    };
    ($properties:tt $($class:ident $k:literal)*) => {
        sod::sod_class! {$(
            $properties
            class $class: Third {
                fn first.total(&self) -> u32 { call_next_method!() + $k }
                [role = around]
                fn first.poke(&mut self) -> u32 { call_next_method!() + self.second.b + self.third.c + $k }
            }
        )*}
    };
}

mod linked {
    bases::levels!(link);
    leaves!(link);
}

mod unlinked {
    bases::levels!();
    leaves!();
}

mod linked_crates {
    use bases::linked::{First, Third};
    leaves!(link);
}

mod unlinked_crates {
    use bases::unlinked::{First, Third};
    leaves!();
}

pub fn find(case: &str) -> Option<Run> {
    match case.split_once('/')? {
        ("linked", case) => linked::find(case),
        ("unlinked", case) => unlinked::find(case),
        ("linked-crates", case) => linked_crates::find(case),
        ("unlinked-crates", case) => unlinked_crates::find(case),
        _ => None,
    }
}
