//! What an author is told on misusing the macros.

mod prelude;

#[test]
fn misuse_is_a_compile_error_that_says_what_to_change() {
    trybuild::TestCases::new().compile_fail("tests/sdk/misuse/*.rs");
}
