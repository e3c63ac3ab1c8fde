#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    class Base: SodObject {
        text: String;
        fn text(&self) -> &str { &self.base.text }
        fn pick(&self ? short: bool) -> &str { if short { "" } else { &self.base.text } }
    }
    class Derived: Base {}
}

fn result() -> usize {
    let owner = make!(Derived);
    let text = owner.text();
    drop(owner);
    text.len()
}

fn keyword_result() -> usize {
    let owner = make_shared!(Derived);
    let text = send!(owner.pick(short = false));
    drop(owner);
    text.len()
}

fn conversion() -> &'static Base {
    make!(Derived).downcast::<Base>().unwrap()
}

fn stack() -> &'static mut Derived {
    decl!(local: Derived);
    local
}

fn main() {}
