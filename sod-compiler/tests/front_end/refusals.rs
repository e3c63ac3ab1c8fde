//! Mistakes that only the model can see. Each gives one message, and nothing follows from it.

use crate::hosts::{check, translate};

#[track_caller]
fn only_error(text: &str) -> String {
    let [error] = check(text).1.try_into().unwrap();
    error
}

#[test]
fn a_derive_needs_each_superclass_that_has_slots_or_a_teardown() {
    let with = |item| format!("class A: SodObject {{ {item} }} #[derive(Clone)] class B: A {{}}");
    for item in ["n: i32;", "teardown {}", "[role = after] fn obj.teardown(&mut self) {}"] {
        assert_eq!(
            only_error(&with(item)),
            "`B` has `#[derive(Clone)]`, but its superclass `A` does not"
        );
    }
    assert_eq!(check(&with("fn f(&self) {}")).1, [""; 0]);
}

#[test]
fn a_message_lost_to_a_syntax_error_is_not_missed_again() {
    let classes = "class A: SodObject { fn f -> i32; } class B: A { fn a.f(&self) -> i32 { 0 } }";
    let exported = format!(r#"#![sod(header = "a.h")] {classes}"#);
    assert_eq!(only_error(&exported), only_error(classes));
}

#[test]
fn uses_of_a_bad_nickname_are_not_errors_too() {
    assert_eq!(
        only_error(r#"[nick = "my-a"] class A: SodObject { n: i32; } class B: A { my_a.n = 1; }"#),
        "a nickname must be an identifier, and `my-a` is not"
    );
}

#[test]
fn a_mismatched_type_is_named_in_rust_even_if_c_has_it_or_the_class_is_generic() {
    for (start, parameters) in [(r#"#![sod(header = "a.h")]"#, ""), ("", "<T>")] {
        let text = format!(
            "{start} class A{parameters}: SodObject {{ fn f(&self, n: i32); }}
            class B{parameters}: A{parameters} {{ fn a.f(&self, n: u8) {{}} }}"
        );
        assert_eq!(only_error(&text), "parameter 1 of `a.f` is `i32`, but this method takes `u8`");
    }
}

#[test]
fn an_initarg_is_not_borrowed_while_an_inherited_method_holds_it() {
    assert_eq!(
        only_error(
            "class A: SodObject {
                [role = around] fn obj.init(&mut self? out: Option<&mut String>) { call_next_method!(); drop(out); }
            }
            class B: A { initarg out: Option<&mut String>; init { drop(out); } }"
        ),
        "the around method of `A` on `init` would hold `out` while others borrow it"
    );
}

#[test]
fn a_property_of_custom_is_blamed_unless_the_combination_is_misspelt() {
    let with = |properties| translate(&format!("class A: SodObject {{ [{properties}] int f(); }}"));
    for properties in ["retvar = r", "combination = sum, retvar = r"] {
        assert_eq!(with(properties), ["`retvar` is a property of the `custom` combination"]);
    }
    assert_eq!(with("combination = costum, retvar = r"), with("combination = costum"));
}

#[test]
fn a_misspelt_property_is_not_missed_as_well() {
    let error = only_error("class A: SodObject { n: i32; } class B: A { [initagr = n] a.n; }");
    assert!(error.contains("`initagr`"), "{error}");
}
