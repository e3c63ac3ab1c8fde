#![forbid(unsafe_code)]

mod small {
    sod::sod_class! {
        class Base: SodObject {}
    }
}

mod large {
    sod::sod_class! {
        class Base: SodObject {
            [combination = progn] fn extra(&self);
        }
    }
}

// The type of one class, and the macro that describes another.
type Forged = large::Base;

macro_rules! Forged {
    ($($input:tt)*) => { small::Base! { $($input)* } };
}

sod::sod_class! {
    class Derived: Forged {}
}

fn main() {}
