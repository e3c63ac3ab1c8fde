use sod::prelude::*;
use sod_test_mixed::typenames::*;

#[test]
fn a_c_subclass_gives_a_slot_its_default_rather_than_zero() {
    let lens = make!(LensInC);
    assert_eq!((lens.lens.scale, *lens.lens.corner), (Scale(1.0), (3, 4)));
}

#[test]
fn a_keyword_send_between_rust_and_rust_does_not_go_through_c() {
    assert_eq!(send!(make!(Lens).measure(c"four", 1, times = 10)), 41);
}
