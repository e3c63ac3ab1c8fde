//! What rustc shows for each mistake. `TRYBUILD=overwrite` accepts new wording.

#[test]
fn mistakes_are_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// Programs that come close to a mistake, and are none.
mod near_misses {
    use sod::prelude::*;

    type Text = String;

    sod_class! {
        class Base: SodObject {
            name: &'static str = "base";
            pick: fn(&str) -> &str = str::trim;
            hook: Option<Box<dyn for<'a> Fn(&'a str) -> &'a str>>;
            calls: u32;
            fn own(&self) -> &str { self.base.name }
            fn other<'a>(&mut self, text: &'a str) -> &'a str { (self.base.pick)(text) }
            fn fixed(&mut self) -> &'static str { self.base.name }
            [combination = or] fn first(&self) -> Option<&str> { Some(self.base.name) }
            fn length(&self, text: String? tail: &'_ str = "") -> usize { text.len() + tail.len() }
        }
        class Derived: Base {
            [role = after] fn base.own(&self) {}
            [role = after] fn base.other(&mut self, _: &str) { self.base.calls += 1; }
            [role = after] fn base.fixed(&mut self) { self.base.calls += 1; }
            fn base.length(&self, text: Text?) -> usize { call_next_method!() + 1 }
        }
    }

    #[test]
    fn borrows_and_aliases_are_accepted() {
        let mut object = make!(Derived);
        assert_eq!([object.other(" a "), object.fixed()], ["a", "base"]);
        assert_eq!((object.own(), object.first(), object.base.calls), ("base", Some("base"), 2));
        assert_eq!(send!(object.length("ab".into(), tail = "c")), 4);
    }
}

#[deny(warnings)]
mod nearly_slips {
    use sod::prelude::*;

    type Nothing = ();

    sod_class! {
        class Base: SodObject {
            fn one(&self, _: Nothing) -> u8 { 1 }
            initarg size: u8;
            first: u8 = if suppliedp.size { size } else { 9 };
            sizes: Vec<u8> = vec![1, #[cfg(false)] "2".parse()?];
            fn scale(&self, by: u8) -> u8 { by }
        }
    }

    sod_class! {
        class Derived: Base {
            [initarg = size] later: u8 = 5;
            fn base.one(&self, _: Nothing) -> u8 { let two; call_next_method!(two = 2) + two }
            fn base.scale(&self, by: u8) -> u8 {
                match by {
                    #[cfg(false)] 0 => call_next_method!(by, 1),
                    1 => 0,
                    _ => call_next_method!(by + 1),
                }
            }
        }
    }

    #[test]
    fn tested_flags_assignments_and_code_that_is_switched_off_are_accepted() {
        let object = make!(Derived);
        assert_eq!((object.base.first, object.base.sizes.len(), object.scale(2)), (9, 1, 3));
        assert_eq!(object.one(()), 3);
    }
}

/// As deep as the deepest real hierarchy that we know of, under rustc's default `recursion_limit`.
mod deep {
    use sod::prelude::*;

    sod_class! {
        class C1: SodObject {
            fn depth(&self) -> u32 { 1 }
        }
    }

    macro_rules! subclasses {
        ($($class:ident: $parent:ident)*) => {$(
            sod_class! {
                [link = $parent]
                class $class: $parent {
                    fn c1.depth(&self) -> u32 { call_next_method!() + 1 }
                }
            }
        )*};
    }

    subclasses! {
        C2: C1 C3: C2 C4: C3 C5: C4 C6: C5 C7: C6 C8: C7 C9: C8 C10: C9 C11: C10
        C12: C11 C13: C12 C14: C13 C15: C14 C16: C15 C17: C16 C18: C17 C19: C18 C20: C19 C21: C20
        C22: C21 C23: C22 C24: C23 C25: C24 C26: C25 C27: C26 C28: C27 C29: C28 C30: C29 C31: C30
        C32: C31 C33: C32 C34: C33 C35: C34 C36: C35 C37: C36 C38: C37 C39: C38 C40: C39 C41: C40
        C42: C41 C43: C42 C44: C43 C45: C44 C46: C45 C47: C46 C48: C47 C49: C48 C50: C49 C51: C50
        C52: C51 C53: C52 C54: C53 C55: C54 C56: C55 C57: C56 C58: C57 C59: C58 C60: C59 C61: C60
        C62: C61 C63: C62 C64: C63 C65: C64 C66: C65 C67: C66 C68: C67 C69: C68
    }

    #[test]
    fn a_line_of_69_invocations_needs_no_settings() {
        assert_eq!(make!(C69).depth(), 69);
    }
}
