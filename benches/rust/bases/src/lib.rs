//! The superclasses of the method-combination cases, in a crate apart from their subclasses.

/// Defines three levels of classes. Given `link`, they share a chain.
#[macro_export]
macro_rules! levels {
    ($($link:ident)?) => {
        sod::sod_class! {
            [nick = first $(, $link = SodObject)?]
            class First: SodObject {
                [initarg = a] a: u32 = 0;
                fn total(&self) -> u32 { self.first.a }
                fn poke(&mut self) -> u32 { self.first.a }
            }

            [nick = second $(, $link = First)?]
            class Second: First {
                b: u32 = 2;
                fn first.total(&self) -> u32 { call_next_method!() + self.second.b }
                [role = before] fn first.poke(&mut self) { self.second.b += 1; }
            }

            [nick = third $(, $link = Second)?]
            class Third: Second {
                c: u32 = 3;
                fn first.total(&self) -> u32 { call_next_method!() + self.third.c }
                [role = after] fn first.poke(&mut self) { self.third.c += 2; }
            }
        }
    };
}

pub mod linked {
    levels!(link);
}

pub mod unlinked {
    levels!();
}
