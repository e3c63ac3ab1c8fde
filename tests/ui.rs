//! What rustc shows for each mistake. `TRYBUILD=overwrite` accepts new wording.

#[test]
fn mistakes_are_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
