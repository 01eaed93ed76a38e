//! The life of an old name: deprecated by `renamed`, and later removed.

use super::pair::{Pair, changes, findings, marked};
use crate::rows;

/// Each item that can be renamed, by its old and its new path.
const PATHS: [(&str, &str); 12] = [
    ("E::OldVariant", "E::NewVariant"),
    ("Host::OLD_LIMIT", "Host::NEW_LIMIT"),
    ("Host::old_method", "Host::new_method"),
    ("OLD", "NEW"),
    ("OldAlias", "NewAlias"),
    ("OldEnum", "NewEnum"),
    ("OldStruct", "NewStruct"),
    ("OldTuple", "NewTuple"),
    ("OldUnion", "NewUnion"),
    ("T::old_provided", "T::new_provided"),
    ("old_function", "new_function"),
    ("old_macro", "new_macro"),
];

const SOURCE: &str = "
    @old_function pub fn new_function() {}
    @OLD pub const NEW: u8 = 0;
    @OldStruct pub struct NewStruct<A> { pub field: A }
    impl<A> NewStruct<A> { pub fn member(&self) {} }
    @OldTuple pub struct NewTuple(pub u8);
    @OldEnum pub enum NewEnum { Data { by: u8 } }
    @OldUnion pub union NewUnion { pub a: u8 }
    @OldAlias pub type NewAlias = NewTuple;
    @old_macro #[macro_export] macro_rules! new_macro { () => {} }
    pub struct Host;
    #[stability::members] impl Host {
        @old_method pub fn new_method(&self) {}
        @OLD_LIMIT pub const NEW_LIMIT: u8 = 0;
    }
    #[stability::members] pub trait T { @old_provided fn new_provided(&self) {} }
    #[stability::members] #[derive(PartialEq)] pub enum E { @OldVariant NewVariant }";

/// `SOURCE`, with `attribute` for each `@OldName`.
fn source(attribute: impl Fn(&str) -> String) -> String {
    let word = |word: &str| word.strip_prefix('@').map_or(word.to_owned(), &attribute);
    SOURCE.split_whitespace().map(word).collect::<Vec<_>>().join(" ")
}

fn sorted(rows: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut rows = Vec::from_iter(rows);
    rows.sort();
    rows
}

#[test]
fn an_old_name_is_deprecated_and_then_held_to_its_date() {
    let plain = source(|_| String::new());
    let before = plain.replace("new_", "old_").replace("New", "Old").replace("NEW", "OLD");
    let during = source(|old| {
        let versions = r#"since = "1.1.0", scheduled_removal = "3.0.0""#;
        format!(r#"#[stability::renamed(from = "{old}", {versions}, note = "It is clearer")]"#)
    });
    let pair = Pair::of(&[marked("1.0.0", &before)], &[marked("1.1.0", &during)]);
    let outcome = pair.json("").exits(0);
    // `use` reaches no constant, and no variant through an alias.
    let lost = ["breaking-import lib::E::OldVariant", "breaking-import lib::OldEnum"];
    assert_eq!(findings(&outcome), lost);
    let expected = PATHS.iter().flat_map(|(old, new)| {
        [format!("lib::{old} deprecated 1.1.0 3.0.0"), format!("lib::{new} added null null")]
    });
    let found = rows(&outcome, "changes", &["path", "change", "since", "scheduled_removal"]);
    assert_eq!(sorted(found), sorted(expected));
    pair.diff("--format markdown").says(&["3.0.0): renamed to `new_function`. It is clearer\n"]);

    pair.put("old", &[marked("1.1.0", &during)]);
    pair.put("new", &[marked("2.0.0", &plain)]);
    let outcome = pair.json("").exits(1);
    assert_eq!(changes(&outcome), PATHS.map(|(old, _)| format!("lib::{old} removed")));
    assert_eq!(findings(&outcome), PATHS.map(|(old, _)| format!("removed-early lib::{old}")));
    pair.json("--release 3 -D warnings").exits(0);
}
