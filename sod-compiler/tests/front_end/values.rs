//! What the model tells the back ends about types, constants and casts.

use crate::hosts::check;
use sod_compiler::layout::cast_table;
use sod_compiler::model::ClassId;

#[test]
fn only_types_that_are_cs_own_may_be_zero() {
    let (model, errors) = check(
        r#"#![sod(header = "a.h")] typename Handle;
        class A: SodObject { number: i32; pointer: *const u8; owner: Box<u8>; named: Handle; }"#,
    );
    assert_eq!(errors, [""; 0]);
    let answers: Vec<_> = model.slots(ClassId(2)).map(|slot| model.may_be_zero(slot)).collect();
    assert_eq!(answers, [true, true, false, false]);
}

#[test]
fn a_number_that_c_reads_as_octal_is_not_passed_between_languages() {
    let (model, _) =
        check("class A: SodObject { a: i32 = 0; b: f32 = -0.5; c: i32 = 10; d: i32 = 010; }");
    let numbers = model[ClassId(2)].initializers.iter().map(|each| each.portable_number());
    let expected = [Some("0"), Some("-0.5"), Some("10"), None];
    assert_eq!(numbers.collect::<Vec<_>>(), expected.map(|each| each.map(String::from)));
}

#[test]
fn a_pointer_to_a_function_keeps_its_result_in_c() {
    let (model, _) = check(
        r#"#![sod(header = "a.h")]
        class A: SodObject { f: Option<unsafe extern "C" fn(u8) -> i32>; g: Option<unsafe extern "C" fn(u8)>; }"#,
    );
    let types = model.slots(ClassId(2)).map(|slot| model[slot].ty.c.as_ref().unwrap().declare("p"));
    assert_eq!(types.collect::<Vec<_>>(), ["int32_t (*p)(uint8_t)", "void (*p)(uint8_t)"]);
}

/// `tests/language/conversions.rs` relies on this.
#[test]
fn nicknames_that_hash_almost_alike_get_a_larger_table_of_casts() {
    let (model, _) =
        check("class Nabo: SodObject {} class Sumor: SodObject {} class Crowded: Nabo, Sumor {}");
    assert!(cast_table(&model, ClassId(4)).places.iter().any(|&place| place > 255));
}
