//! Every compile error and warning, as the user sees it.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/errors/ui/*.rs");
}
