mod choice;
mod fixing;
mod live_code;
mod published;
mod uses;

use stability_tests::{Outcome, Package, Scratch, commit_all};

use crate::{alone, run};

/// `OLD` is due at 5.0.0, and `NEW` is not.
fn expand(source: &str) -> String {
    source
        .replace("#[OLD]", "#[deprecated(since = \"3.1.0\")]")
        .replace("#[NEW]", "#[deprecated(since = \"4.0.0\")]")
}

fn library(source: &str) -> Package {
    Package::library(&expand(source))
        .version("4.2.0")
        .tables("[package.metadata.stability]\nremove-after = 2\n")
}

fn prune(scratch: &Scratch) -> Outcome {
    run(scratch, "prune --due 5.0.0 --allow-dirty").exits(0)
}

/// In a diff, lines that start with `-` go, those with `+` come, and the rest stay.
fn without(dropped: char, diff: &str) -> String {
    let lines = diff.lines().filter(|line| !line.starts_with(dropped));
    lines.map(|line| format!("{}\n", line.strip_prefix(['-', '+']).unwrap_or(line))).collect()
}

/// What is left must build.
#[track_caller]
fn assert_prunes(name: &str, diff: &str) {
    let side = |dropped: char| without(dropped, diff);
    let scratch = Scratch::new(name);
    for (start, end) in [("\u{feff}", "\r\n"), ("", "\n")] {
        let saved = |text: String| format!("{start}{}", expand(&text).replace('\n', end));
        scratch.add(&library(&saved(side('+'))));
        prune(&scratch);
        assert_eq!(scratch.read("lib/src/lib.rs"), saved(side('-')));
    }
    scratch.cargo("check --all-targets").run().exits(0);
}

#[test]
fn an_item_goes_with_its_docs_its_impls_and_its_imports() {
    assert_prunes(
        "prune-items",
        "\
//! Größe.

-/// Docs.
-#[derive(Clone)]
-#[OLD]
-pub struct Old<T>(T);
-
-impl<T> Old<T> {
-    pub fn f() {}
-}
-
-unsafe impl<T> Send for crate::Old<T> {}
-
// A comment   that stays.
#[NEW]
pub struct   Kept;

-impl From<Old<u8>> for Kept {
-    fn from(_: Old<u8>) -> Self { Kept }
-}
-
-#[OLD]
-pub trait Gone {}
-impl Gone for u8 {}
-
pub mod other {
-    pub use super::Old as Renamed;
-    pub use crate::{Gone, Kept, inner::{also_gone, deeper::*}};
+    pub use crate::{Kept};
    pub use crate::{
-        Old as Again,
        inner::stays,
    };

    pub struct Old;
    impl Old {}
-
-    #[stability::deprecated(scheduled_removal = \"5\")]
-    pub const OURS: Old = Old {};
}

-pub use other::Renamed;
-use inner::Before;
-
mod inner {
    pub fn stays() {
-        use crate::Gone as _;
    }
-    #[OLD] pub fn also_gone() {}
-    pub mod deeper {
-        #![deprecated(since = \"1.0.0\")]
-        pub fn f() {}
-    }
-    #[OLD]
-    pub use std::fs::File as Before;
}
-
-#[OLD] #[macro_export] macro_rules! old { () => {} }
",
    );
}

#[test]
fn members_go_with_their_commas() {
    assert_prunes(
        "prune-members",
        "\
pub struct S {
-    /// Docs.
-    #[OLD]
-    pub a: Result<u8, u8>,
-
    pub b: u8,
}
-pub struct T(pub u8, #[OLD] pub u8);
+pub struct T(pub u8);
-pub enum E { #[OLD] A(u8), B, #[OLD] C }
+pub enum E { B }
macro_rules! on_unix { ($($item:item)*) => { $(#[cfg(unix)] $item)* } }
impl S {
    pub fn new() {}
-
-    #[cfg_attr(feature = \"unstable-x\", deprecated(since = \"1.0.0\"))]
-    pub const fn old() {}

    on_unix! {
-        #[OLD]
-        pub fn given() {}
    }
}
",
    );
}

#[test]
fn a_twin_that_stays_keeps_its_impls_and_imports() {
    assert_prunes(
        "prune-twins",
        "\
mod m {
-    #[cfg(any())] #[OLD] pub struct Twin;
    #[cfg(all())] pub struct Twin;
    impl Twin {}
}
pub use m::Twin;
",
    );
}

#[test]
fn a_trait_item_goes_from_the_impls_too() {
    assert_prunes(
        "prune-trait-items",
        "\
pub trait T {
-    #[OLD]
-    fn old() {}
}
pub trait Other { fn old(); }
impl T for u8 {
-    fn old() {}
}
impl Other for u8 { fn old() {} }
",
    );
}

#[test]
fn what_was_not_deprecated_for_every_user_stays() {
    let kept = "mod new { pub struct Keep; }
pub use old::Keep;
pub use old::*;
#[cfg_attr(not(feature = \"std\"), deprecated(since = \"1.0.0\"))] pub fn f() {}
#[cfg_attr(test, deprecated(since = \"1.0.0\"))] pub fn g() {}
#[derive(Default)] pub enum E { #[OLD] #[default] A }
fn user(_: Keep) { Keep::gone() }
";
    let gone = "#[OLD] pub mod old { pub use crate::new::Keep; pub struct Own; }
pub use old::Own;
#[OLD] impl Keep { pub fn gone() {} }\n";
    let scratch = alone(&library(&format!("{gone}{kept}")));
    prune(&scratch).never_says("names `Keep`").says(&[
        "lib.rs:2: `old::Keep` goes through a deleted module",
        "lib.rs:3: `old` goes through a deleted module",
        "lib.rs:6: variant `lib::E::A` is due, but it is its enum's default",
        "lib.rs:7: still names `gone`",
    ]);
    assert_eq!(scratch.read("lib/src/lib.rs"), expand(kept));
}

#[test]
fn an_old_name_loses_only_its_attribute() {
    let scratch = alone(&library(
        "/// Docs.\n#[stability::renamed(from = \"a\", since = \"1\")] // Why.\n\
         #[stability::renamed(from = \"b\", since = \"4\")]\npub fn new() {}\nfn user() { a() }\n",
    ));
    prune(&scratch).says(&["old name lib::a", "lib.rs:4: still names `a`"]);
    assert_eq!(
        scratch.read("lib/src/lib.rs"),
        "/// Docs.\n#[stability::renamed(from = \"b\", since = \"4\")]\npub fn new() {}\nfn user() { a() }\n"
    );
}

#[test]
fn what_is_not_safe_is_listed_with_its_new_line() {
    let kept = "\
#[OLD] pub mod file;
macro_rules! m { () => { #[OLD] pub fn made() {} } }
bitflags! { pub struct F: u8 { #[OLD] const A = 1; } }
pub struct T(#[OLD] pub u8, pub u8);
#[cfg_attr(windows, deprecated(since = \"1.0.0\"))] pub fn partly() {}
/// See [`Alias`].
impl Alias { pub fn of_the_real_type() {} }
// Alias
#[cfg(feature = \"Alias\")] #[deprecated] pub fn undated() {}
";
    let source = format!("#[OLD]\npub type Alias = T;\n{kept}");
    let package = library(&source).file("src/file.rs", "").file("tests/t.rs", "use lib::Alias;");
    let scratch = alone(&package);
    prune(&scratch).never_says("lib.rs:8").never_says("lib.rs:9").says(&[
        "passes over 1 deprecation with no version",
        "Deleted 1 item in 1 file",
        "lib.rs:1: module `lib::file` is due, but it is a file module",
        "lib.rs:2: function `lib::m!::made` is due, but it is in a macro's definition",
        "lib.rs:3: constant `lib::F::A` is due, but it is in the input of a macro",
        "lib.rs:4: field `lib::T::0` is due, but the fields after it",
        "lib.rs:5: function `lib::partly` is due, but it is deprecated in some builds only",
        "lib.rs:6: still names `Alias`",
        "lib.rs:7: still names `Alias`",
        "tests/t.rs:1: still names `Alias`",
    ]);
    assert_eq!(scratch.read("lib/src/lib.rs"), expand(kept));
}

#[test]
fn a_variant_that_gets_another_number_is_named() {
    let scratch = alone(&library("pub enum E { #[OLD] A, B, #[OLD] C, D = 9 }"));
    prune(&scratch).says(&["`B` gets the number that `A` had"]).never_says("`D`");
}

#[test]
fn nothing_changes_unless_it_is_due_and_git_can_undo_it() {
    let source = "#[OLD]\npub fn f() {}\n";
    let scratch = alone(&library(source));
    commit_all(scratch.root());
    run(&scratch, "prune").exits(0).says(&["Nothing is due yet; `--due 5.0.0`"]);
    run(&scratch, "prune --due 5 --dry-run")
        .exits(0)
        .says(&["-pub fn f() {}", "Would delete 1 item"]);
    scratch.edit("lib/src/lib.rs", "{}", "{ }");
    run(&scratch, "prune --due 5").exits(2).says(&["--allow-dirty"]);
    scratch.edit("lib/src/lib.rs", "{ }", "{}");
    assert_eq!(scratch.read("lib/src/lib.rs"), expand(source));
    run(&scratch, "prune --due 5").exits(0);
    assert_eq!(scratch.read("lib/src/lib.rs"), "");

    let broken = alone(&library(&format!("{source}mod missing;")));
    run(&broken, "prune --due 5 --allow-dirty").exits(2).says(&["no file was changed"]);
    let without_rule = alone(&Package::library(&expand(source)));
    run(&without_rule, "prune --due 9").exits(0).says(&["write `remove-after = 2`"]);
}

#[test]
fn a_comment_above_goes_unless_it_may_be_about_what_stays() {
    assert_prunes(
        "prune-comments-above",
        "\
// A licence.
-#[OLD] pub struct Old;

-// SAFETY: it has no fields,
-// and so no state.
-unsafe impl Send for Old {}
-unsafe impl Sync for Old {}
-
// Conversions
-#[OLD] pub fn first() {}
pub fn second() {} // About `second`,
                   // at length.
-#[OLD] pub fn third() {}

// ---- A heading ----
-#[OLD] pub fn fourth() {}

// Public constants
-#[OLD] pub const LIMIT: u8 = 1;

pub const TEXT: &str = \"
// in a string\";
-#[OLD] pub fn fifth() {}

pub enum E {
    A,
-    // About `B`.
-    #[OLD] B,
}
",
    );
}

#[test]
fn a_trailing_comment_goes_with_its_item() {
    assert_prunes(
        "prune-comments",
        "\
-#[OLD]
-pub fn old() {} // About old,
-                // at length.
// About `S`.
pub struct S {
-    #[OLD] pub a: u8, /* about a */
    pub b: u8, // about b
}
-pub fn new() {} #[OLD] pub fn beside() {} // About both.
+pub fn new() {} // About both.
-#[OLD] pub fn before() {} /// Docs of `after`.
+/// Docs of `after`.
pub fn after() {}
",
    );
}
