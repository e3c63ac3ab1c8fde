#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Meta: SodClass {}
    instance Meta forged;
}

fn main() {
    make!(SodClass);
    make_shared!(Meta);
    decl!(_local: Meta);
}
