//! `--item` and `--keep`.

use super::library;
use crate::{alone, run};

const SOURCE: &str = "\
mod private {
    #[OLD] pub fn first() {}
    pub struct S;
    impl S {
        #[OLD] pub fn method() {}
    }
}
pub use private::{first, S};
pub mod prelude { pub use crate::private::S as Alias; }
pub mod all { pub use crate::private::*; }
#[OLD] pub mod old { pub fn inner() {} }
#[stability::renamed(from = \"before\", since = \"1\")] pub fn after() {}
#[NEW] pub fn later() {}
";

#[test]
fn paths_choose_among_what_is_due() {
    let scratch = alone(&library(SOURCE));
    let all = ["function lib::first", "lib::S::method", "module lib::old", "old name lib::before"];
    for (flags, expected) in [
        ("", [true; 4]),
        ("--item lib::first --item lib::before", [true, false, false, true]),
        ("--item lib::private::first", [true, false, false, false]),
        ("--item lib::S", [false, true, false, false]),
        ("--item lib::prelude::Alias", [false, true, false, false]),
        ("--keep lib::prelude", [true, false, true, true]),
        ("--keep lib::all", [false, false, true, true]),
        ("--item lib --keep lib::S::method --keep lib::later", [true, false, true, true]),
        ("--keep lib::old::inner --keep lib::before", [true, true, false, false]),
    ] {
        let outcome = run(&scratch, &format!("prune --due 5 --dry-run {flags}")).exits(0);
        let listed = all.map(|item| outcome.stderr.contains(&format!("{item}\n")));
        assert_eq!(listed, expected, "{flags}\n{}", outcome.stderr);
    }
}

#[test]
fn a_path_that_chooses_nothing_is_an_error() {
    let scratch = alone(&library(SOURCE));
    let before = scratch.read("lib/src/lib.rs");
    for (flags, message) in [
        ("--item lib::frist", "names nothing; did you mean `lib::first`"),
        ("--keep method", "did you mean `lib::S::method`"),
        ("--item lib::old::inner", "is due only as a part of `lib::old`"),
        ("--item lib::later", "`--item lib::later` is not due"),
    ] {
        run(&scratch, &format!("prune --due 5 --allow-dirty {flags}")).exits(2).says(&[message]);
    }
    assert_eq!(scratch.read("lib/src/lib.rs"), before);
}
