//! The macro in unfriendly places. `tests/crates` has renamed dependencies, editions, `no_std` and lints.

use sod::prelude::*;

#[test]
fn inside_a_function() {
    struct Local(u8);
    const START: u8 = 2;
    sod_class! {
        class Outer: SodObject { value: Local = Local(START); fn get(&self) -> u8 { self.outer.value.0 } }
    }
    sod_class! {
        class Inner: Outer { fn outer.get(&self) -> u8 { call_next_method!() + 1 } }
    }
    assert_eq!(make!(Inner).get(), 3);
}

macro_rules! boxes {
    ($($module:ident: $ty:ty = $value:expr;)*) => {$(
        mod $module {
            sod::sod_class! {
                class Node: SodObject {
                    [initarg = value] value: $ty = $value;
                    $ty spare;
                    fn get(&self) -> $ty { self.node.value.clone() }
                }
                class Same: SodObject {}
            }
        }
    )*};
}

boxes! {
    numbers: u8 = 1 + 2;
    texts: Vec<&'static str> = vec!["a", "b"];
}

macro_rules! subclass {
    ($(#[$attribute:meta])* $visibility:vis $name:ident: $parent:path, $nick:literal, $body:block) => {
        sod_class! {
            $(#[$attribute])* [nick = $nick] $visibility class $name: $parent {
                unsigned char node.get() $body
            }
        }
    };
}

subclass! {
    /// Documented.
    #[cfg(all())]
    pub(crate) Doubled: numbers::Node, "twice", { call_next_method!() + me.node.value }
}

macro_rules! plus_next {
    ($value:expr) => {
        $value + call_next_method!()
    };
}

sod_class! {
    class Hidden: numbers::Node { fn node.get(&self) -> u8 { plus_next!(10) } }
}

#[test]
fn stamped_out_by_macro_rules() {
    assert_eq!((make!(numbers::Node).get(), make!(texts::Node).get()), (3, vec!["a", "b"]));
    assert!(!make!(numbers::Same).is::<texts::Same>() && make!(texts::Node).node.spare.is_empty());
    assert_eq!(
        (make!(Doubled, value = 4).get(), Doubled::class().nick(), make!(Hidden).get()),
        (8, "twice", 13)
    );
}

sod_class! {
    [nick = r#mod]
    class Type: SodObject {
        me: u8 = 1;
        class: u8 = 2;
        init: u8 = 3;
        [initarg = r#type] r#type: u8;
        int loop, größe;

        fn me(&self) -> u8 { self.r#mod.me }
        fn new(&self, new: u8) -> u8 { new }
        fn class(&self) -> u8 { self.r#mod.class }
        fn is(&mut self, is: u8) -> bool { is == self.r#mod.init }
        fn r#type(&self? r#in: u8, keys: u8 = 1) -> u8 { self.r#mod.r#type + r#in + keys + u8::from(suppliedp.r#in) }
        fn deref(&self) -> u8 { 9 }
    }

    class Option: Type { fn r#mod.me(&self) -> u8 { let me = call_next_method!(); me + 1 } }
    [nick = n] class N: Option {}
}

#[test]
fn names_that_equal_ours() {
    let mut object = make!(N, r#type = 4);
    assert_eq!(
        (object.me(), object.new(7), object.class(), object.is(3), object.deref()),
        (2, 7, 2, true, 9)
    );
    assert_eq!((object.r#type(), send!(object.r#type(r#in = 2, keys = 3))), (5, 10));
    assert_eq!(
        (object.r#mod.r#loop, object.r#mod.größe, N::class().name(), object.class_of().name()),
        (0, 0, "N", "N")
    );
    assert!(object.upcast::<Type>().downcast::<Option>().is_some());
}

#[allow(
    dead_code,
    non_camel_case_types,
    unused_macros,
    reason = "these are only here to get in the way"
)]
mod bare {
    #![no_implicit_prelude]

    struct Option;
    struct Some;
    struct None;
    struct Default;
    struct usize;
    struct bool;
    struct str;
    trait Sized {}
    trait Send {}
    mod core {}
    mod sod {}
    macro_rules! panic {
        () => {};
    }

    ::sod::sod_class! {
        #![sod(crate = ::sod)]

        [link = SodClass] class Kind: SodClass { int size = 1; }

        #[sod(send)]
        [metaclass = Kind]
        class Bare: SodObject {
            [initarg = n] int n;
            initarg int k = 2;
            int twice = k * me.bare.n;

            init { me.bare.twice += suppliedp.k as i32; }
            [combination = sum] int total(? int extra = 1) { me.bare.twice + extra }
            [combination = custom, each = { sod__ret = sod__val; }] int last() { 1 }
        }
        class Other: SodObject { int last(); }
        class Both: Bare, Other { [role = after] void bare.total(? int extra) { me.bare.n = extra; } }
        instance Other OTHER;
    }

    #[allow(deprecated, reason = "`other.last` has no method")]
    pub fn total() -> i32 {
        ::sod::decl!(both: Both, n = 3, k = 3);
        ::sod::send!(both.total(extra = 5))
            + ::sod::send!(both.bare.last())
            + ::sod::send!(both.bare.total(extra = 0))
    }
}

#[test]
fn without_a_prelude() {
    assert_eq!(bare::total(), 15 + 1 + 10);
}

sod_class! {
    #[cfg(any())]
    class Conditional: Missing { broken: Nonsense; }

    #[cfg(not(any()))]
    #[cfg_attr(all(), sod(send))]
    class Conditional: SodObject {
        #[cfg(any())] value: Nonsense;
        #[cfg(test)] value: u8 = 1;
        #[cfg(not(test))] fn get(&self) -> u8 { 0 }
        #[cfg(test)] #[inline(never)] #[must_use] fn get(&self) -> u8 { self.conditional.value }
        #[expect(unused_variables)] fn ignore(&self, unused: u8) {}
        #[deprecated = "use `get`"] fn old(&self) -> u8 { 2 }
    }
}

#[test]
#[expect(deprecated, reason = "`old` is")]
fn attributes_are_honoured() {
    let object = make!(Conditional);
    assert_eq!(std::thread::spawn(move || object.get() + object.old()).join().unwrap(), 3);
}

sod_class! {
    class Dated: SodObject { #[deprecated] [initarg = old] old: u8 = 0; }
}

#[test]
#[deny(unfulfilled_lint_expectations)]
fn a_deprecated_slot_has_a_deprecated_initarg() {
    #[expect(deprecated)]
    let dated = make!(Dated, old = 1);
    #[expect(deprecated)]
    let old = dated.dated.old;
    assert_eq!(old, 1);
}

macro_rules! with_items {
    ($($item:item)*) => { sod_class! { class Itemized: SodObject { $($item)* } } };
}

with_items! {
    const START: u8 = 3;
    /// Documented.
    pub fn doubled(n: u8) -> u8 { 2 * n }
    fn get(&self) -> u8 { Self::doubled(Self::START) }
}

#[test]
fn members_may_arrive_as_items() {
    assert_eq!(make!(Itemized).get(), 6);
}

mod macros_with_known_names {
    use sod::{make, sod_class};

    macro_rules! send {
        ($value:expr) => {
            (|| Some($value))()
        };
    }

    macro_rules! line {
        ($($piece:tt)*) => { format!($($piece)*) + "\n" };
    }

    macro_rules! dbg {
        ($value:expr) => {
            if has_next_method!() { call_next_method!($value) } else { 0 }
        };
    }

    sod_class! {
        class Page: SodObject {
            fn lines(&self, n: u8) -> u8 { n }
            number: Option<u8> = send!("1".parse::<u8>().ok()? + 1);
            fn text(&self? width: usize = 2) -> String { line!("{:width$}", 7) }
        }
        class Quoted: Page {
            fn page.text(&self?) -> String { line!("> {}", call_next_method!()) }
            fn page.lines(&self, n: u8) -> u8 { dbg!(2) + call_next_method!() }
        }
    }

    #[test]
    fn they_mean_what_the_program_says() {
        let page = make!(Quoted);
        assert_eq!((page.page.number, page.text().as_str()), (Some(2), ">  7\n\n"));
        assert_eq!(page.lines(1), 3);
    }
}
