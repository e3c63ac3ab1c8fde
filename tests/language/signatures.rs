use sod::prelude::*;
use std::borrow::Cow;
use std::cell::{Ref, RefCell};
use std::collections::HashMap;
use std::fmt;

const WIDTH: usize = 2;

sod_class! {
    class Text: SodObject {
        body: String = "a b".into();
        cache: RefCell<HashMap<u8, Vec<u8>>> = RefCell::new(HashMap::<u8, Vec<u8>>::new());
        compare: fn(&str, &str) -> bool = |a, b| a < b;
        Vec<u8> bytes = vec![1, 2], spare;
        uint8_t margins[WIDTH] = [3, 4];

        fn body(&self, _ignored: &str) -> &str { &self.text.body }
        fn body_mut(&mut self) -> &mut String { &mut self.text.body }
        fn longer<'a>(&'a self, other: &'a str) -> &'a str { if other.len() > self.text.body.len() { other } else { &self.text.body } }
        fn prefix<'b>(&mut self, of: &'b str) -> &'b str { &of[..1] }
        fn words(&self, skip: &usize) -> Box<dyn Iterator<Item = &str> + '_> { Box::new(self.text.body.split(' ').skip(*skip)) }
        fn cache(&self) -> Ref<'_, HashMap<u8, Vec<u8>>> { self.text.cache.borrow() }
        fn escaped(&self, _: &()) -> (Cow<'_, str>, &[u8]) { (self.text.body.as_str().into(), &self.text.bytes) }
        fn show(&self, f: &mut fmt::Formatter) -> fmt::Result { f.write_str(&self.text.body) }
        fn each(&self, visit: &mut dyn FnMut(&str) -> bool) -> Option<&dyn Fn(&str) -> &str> { visit(&self.text.body); None }
        fn same(&self, other: &Self) -> Option<&Self> { (self.text.body == other.text.body).then_some(self) }
        fn parse(&self) -> Result<u8, std::num::ParseIntError> { Ok(self.text.body.parse::<u8>()? + 1) }
        fn give_up(&self) -> ! { panic!("gave up") }
        [readonly = true] size_t length() { me.text.body.len() }
    }
}

mod elsewhere {
    use std::fmt::{Formatter, Result};

    sod::sod_class! {
        class Quoted: super::Text {
            fn text.body(&self, _: &str) -> &'static str { "quoted" }
            [role = after] fn text.longer<'x>(&'x self, _other: &'x str) {}
            [role = before] fn text.body_mut(&mut self) { self.text.body.push('!'); }
            [role = after] fn text.prefix<'b>(&mut self, of: &'b str) { self.text.body = of.into(); }
            fn text.show(&self, f: &mut Formatter) -> Result { f.write_str(">")?; call_next_method!()?; call_next_method!() }
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.show(f)
    }
}

#[test]
fn results_may_borrow_from_the_receiver_or_an_argument() {
    let mut text = Obj::upcast::<Text>(make!(elsewhere::Quoted));
    let body = text.body(&1.to_string());
    assert_eq!((body, text.longer("longer"), text.longer("")), ("quoted", "longer", "a b"));
    text.body_mut().push('?');
    assert_eq!(text.words(&1).collect::<Vec<_>>(), ["b!?"]);
    let prefix = text.prefix("xy");
    assert_eq!((prefix, text.to_string(), text.length()), ("x", ">xyxy".into(), 2));
}

#[test]
fn any_rust_type_may_be_used() {
    let text = make!(Text);
    assert!(text.cache().is_empty() && (text.text.compare)("a", "b") && text.text.spare.is_empty());
    assert_eq!((text.escaped(&()), text.text.margins), (("a b".into(), &[1, 2][..]), [3, 4]));
    assert!(
        text.each(&mut |body| body == "a b").is_none()
            && text.same(&text).is_some()
            && text.parse().is_err()
    );
    assert_eq!(crate::support::panic_message(|| text.give_up()), "gave up");
}
