#![forbid(unsafe_code)]
use sod::prelude::*;

sod_class! {
    [nick = meta, link = SodClass]
    class Meta: SodClass { text: &'static str; }

    [nick = base, metaclass = Meta]
    class Base: SodObject {
        class meta.text = str::from_utf8_unchecked(b"class initializer");
        plain: &'static str = str::from_utf8_unchecked(b"initializer");
        late: &'static str = { let _ = me; str::from_utf8_unchecked(b"initializer with me") };
        bytes: [u8; str::from_utf8_unchecked(b"type").len()];
        initarg text: &str = str::from_utf8_unchecked(b"initarg default");

        init { str::from_utf8_unchecked(b"init"); }
        teardown { str::from_utf8_unchecked(b"teardown"); }

        fn keyword(&self, _first: &str ? text: &str = str::from_utf8_unchecked(b"default")) {
            str::from_utf8_unchecked(b"body");
        }

        unsafe fn trusting(&self, _text: &str) { str::from_utf8_unchecked(b"body of an unsafe message"); }

        [combination = custom, decls = { str::from_utf8_unchecked(b"decls"); },
         each = { str::from_utf8_unchecked(b"each"); }]
        fn custom(&self);
    }

    class Plain: SodObject { text: &'static str; }
    instance Plain constant: plain.text = str::from_utf8_unchecked(b"static instance");
}

fn main() {
    let base = make!(Base, text = str::from_utf8_unchecked(b"initarg"));
    send!(base.keyword(str::from_utf8_unchecked(b"positional"), text = ""));
    send!(base.keyword("", text = str::from_utf8_unchecked(b"keyword")));
}
