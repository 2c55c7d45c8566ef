//! Every compile error and warning, as the user sees it.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/errors/ui/*.rs");
}

#[test]
fn the_readme_shows_a_real_message() {
    let (message, _place) = include_str!("ui/readme.stderr").split_once("\n --> ").unwrap();
    assert!(include_str!("../../README.md").contains(message));
}
