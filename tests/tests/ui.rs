//! Each mistake gives one error, and `main` shows that the item is still there.
//! `TRYBUILD=overwrite cargo test --test ui` records the compiler's words anew.

#[test]
fn errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
