use sod::prelude::*;

sod_class! {
    #![sod(header = "a.h")]
    code cpp: user {}
}

sod_class! {
    #![sod(header = "b.h")]
    code h: early [early late, late early] { int early; }
}

sod_class! {
    code h: user { int x; }
}

sod_class! {
    #![sod(header = "../d.h")]
}

fn main() {}
