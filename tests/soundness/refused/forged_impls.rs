#![forbid(unsafe_code)]
use sod::prelude::*;
use sod::__private::{Entry, Inherits, Nick, Word};

sod_class! {
    class Base: SodObject {}
    class Other: SodObject {}
}

impl Inherits<Nick<0>> for Base {
    type Superclass = Other;
}

struct Step;

impl Entry for Step {
    const WORD: Word = Word::NULL;
}

fn main() {
    make!(Base).upcast::<Other>();
}
