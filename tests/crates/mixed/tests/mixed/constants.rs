//! Metaclasses, class slots and static instances, each with a foot in both languages.

use sod::prelude::*;
use sod_test_mixed::constants::*;
use sod_test_mixed::trace::events;

#[track_caller]
fn check(animal: &Animal, [years, legs, shoes]: [i32; 3]) {
    let kind = animal.class_of();
    assert_eq!([animal.years(), kind.kind.legs, kind.shoes(3)], [years, legs, shoes]);
    describe_animal(Ptr::from(animal));
    assert_eq!(events(), format!("years {years}, legs {legs}, shoes {shoes}"));
}

#[test]
fn class_slots_and_metaclass_methods_are_inherited_both_ways() {
    check(&make!(Animal), [1, 4, 12]);
    check(make!(Bird).upcast(), [31, 2, 0]);
    check(make!(Penguin).upcast(), [131, 2, 6]);
    assert_eq!(Penguin::class().class_of().name(), "Flock");
}

#[test]
fn a_c_class_is_known_whichever_chain_of_its_class_object_is_first() {
    let shark = Obj::upcast::<Animal>(make!(Shark));
    check(&shark, [1, 0, 0]);
    let names: Vec<&str> = Shark::class().cpl().map(|class| class.name()).collect();
    assert_eq!(names, ["Shark", "Fish", "Animal", "SodObject"]);
    assert!(shark.is::<Fish>() && make!(Fish).is::<Fish>() && !shark.is::<Bird>());
}

#[test]
fn each_language_defines_static_instances_and_sees_the_others() {
    check(REX, [9, 4, 12]);
    check(POLLY.upcast(), [43, 2, 0]);
    check(PINGU.upcast(), [102, 2, 6]);
    check(TWEETY.upcast(), [35, 2, 0]);
    // SAFETY: nothing else uses it.
    let stray = unsafe { STRAY.as_mut() }.unwrap();
    stray.animal.age += 1;
    check(stray, [2, 4, 12]);
    describe_static_instances();
    assert_eq!(events(), "years 9, legs 4, shoes 12, years 35, legs 2, shoes 0");
}
