//! `prune --fix`. Files are given as diffs, and Cargo judges what is left.

use stability_tests::{Outcome, Package, Scratch, commit_all, git};

use super::{expand, library, without};
use crate::{alone, run};

const FIX: &str = "prune --due 5 --fix";

/// A committed workspace of the library `lib`, with the files as they are before their diffs.
fn workspace(name: &str, files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.add(&library("").without_dependencies().without_features().feature("extra = []"));
    for (path, diff) in files {
        scratch.write(path, expand(&without('+', diff)));
    }
    std::fs::write(scratch.root().join(".gitignore"), "target\nCargo.lock\n").unwrap();
    commit_all(scratch.root());
    scratch
}

/// A file that is left empty must be gone.
#[track_caller]
fn assert_fixes(scratch: &Scratch, flags: &str, files: &[(&str, &str)]) -> Outcome {
    let outcome = run(scratch, &format!("{FIX} {flags}")).exits(0);
    for (path, diff) in files {
        let expected = Some(expand(&without('-', diff))).filter(|text| !text.is_empty());
        let found = std::fs::read_to_string(scratch.path(path)).ok();
        assert!(found == expected, "{path}:\n{}\n{}", found.unwrap_or_default(), outcome.stdout);
    }
    outcome
}

#[test]
fn uses_move_and_what_is_unused_goes() {
    let lib = "\
#![deny(warnings, unused_import_braces)]
-use std::fmt::Debug;
-use std::{cmp::max, collections::BTreeMap, mem::swap};
+#[cfg(test)]
+use std::cmp::max;
+use std::collections::BTreeMap;
-#[OLD] pub mod file;
pub fn new(number: u8) -> u8 { number }
-#[OLD] pub fn moved() -> u8 { new(1) }
-#[OLD] pub fn unused(_: &dyn Debug) { helper(); shared(); max(1, 2); }
-fn helper() { swap(&mut Inner::new(), &mut Inner::new()) }
-struct Inner;
-impl Inner { fn new() -> Self { Inner } }
+#[cfg(test)]
fn shared() {}
#[OLD] pub fn needed() -> u8 { loop { break 2 } }
#[allow(deprecated)]
-pub mod user { pub fn f(_: super::BTreeMap<u8, u8>) -> u8 { crate::moved() + crate::needed() } }
+pub mod user { pub fn f(_: super::BTreeMap<u8, u8>) -> u8 { crate::new(1) + crate::needed() } }
-#[OLD] fn private() -> u8 { new(2) }
-#[expect(deprecated)]
pub mod expecting {
-    pub fn f() -> u8 { crate::private() }
+    pub fn f() -> u8 { crate::new(2) }
-    #[OLD] pub fn caller() -> u8 { crate::needed() }
}
-mod compat;
-#[allow(deprecated)] pub use compat::*;
+#[cfg(test)]
struct Tested;
+#[cfg(test)]
impl Tested { fn new() -> Self { Tested } }
#[test] fn test() { shared(); Tested::new(); assert_eq!(max(1, 2), 2) }
";
    let example = "\
#![allow(deprecated)]
-fn main() { lib::moved(); }
+fn main() { lib::new(1); }
";
    let files = [
        ("lib/src/lib.rs", lib),
        ("lib/src/file.rs", "-pub mod deeper;"),
        ("lib/src/compat.rs", "-//! Old names.\n-#[OLD] pub fn compat() { crate::Tested::new(); }"),
        ("lib/src/file/deeper.rs", "-pub fn f() {}"),
        ("lib/examples/e.rs", example),
    ];
    let scratch = workspace("prune-fix", &files);
    run(&scratch, &format!("{FIX} --dry-run"))
        .exits(0)
        .says(&["+++ /dev/null", "Would delete 6 items"]);
    assert_eq!(git(scratch.root(), &["status", "--porcelain"]).stdout, "");
    assert_fixes(&scratch, "", &files).says(&[
        "Rewrote 3 uses",
        "import of std::fmt::Debug",
        "`lib::needed` is due, but it is still used",
        "(prune-fix/lib/src/lib.rs:10)",
        "no new error or warning:\n  cargo check --all-targets\n",
    ]);
    assert!(!scratch.path("lib/src/file").exists());
    scratch.cargo("check --all-targets").run().is_clean();
}

#[test]
fn an_item_stays_only_for_a_reason_of_its_own() {
    let lib = "\
#![allow(deprecated)]
-#[OLD] pub fn a() {}
pub struct View<'a> { #[OLD] pub text: &'a str }
#[OLD] pub struct Used;
pub fn user(_: Used) {}
-#[OLD] pub struct Made;
-#[OLD] pub fn make() -> Made { helper() }
-fn helper() -> Made { Made }
";
    let files = [("lib/src/lib.rs", lib)];
    assert_fixes(&workspace("prune-reasons", &files), "", &files).says(&[
        "`lib::View::text` is due, but without it the code does not build: lifetime parameter",
        "`lib::Used` is due, but it is still used (",
    ]);
}

#[test]
fn a_program_behaves_as_before() {
    let main = "\
#![allow(deprecated, unreachable_patterns, unused_macros, unused_imports, non_upper_case_globals)]
use lib::*;
macro_rules! number { () => { 1 } }
#[OLD] #[macro_use] mod macros { macro_rules! number { () => { 2 } } }
fn main() {
    let pattern = match 3 { limit => 0, _ => 1 };
    println!(\"{:?}\", (pattern, S.size(), S.run() + S.hook(), hidden(), drop(1), number!(), E::B as u8, E::E as u8));
}
";
    let lib = "\
#![allow(deprecated, non_upper_case_globals)]
#[OLD] pub const limit: u8 = { let two = 2; two };
pub struct S;
impl S { #[OLD] pub fn size(&self) -> u8 { loop { break 1 } } }
pub trait Size { fn size(&self) -> u8 { 2 } }
impl Size for S {}
pub trait Hook { #[OLD] fn hook(&self) -> u8 { 1 } fn run(&self) -> u8 { self.hook() } }
impl Hook for S { fn hook(&self) -> u8 { 2 } }
pub mod inner { pub fn hidden() -> u8 { 1 } }
pub use inner::*;
#[OLD] pub fn hidden() -> u8 { loop { break 2 } }
#[OLD] pub fn drop(number: u8) -> u8 { loop { break number } }
-pub enum E { #[OLD] A, B, C = 7, #[OLD] D, E }
+pub enum E { B = 1, C = 7, E = 9 }
#[repr(u8)] pub enum Code { Zero, #[OLD] One }
impl Code { pub fn of(bit: bool) -> Self { unsafe { std::mem::transmute(bit) } } }
pub enum Computed { A = 1 << 2, #[OLD] B, C }
#[OLD] pub fn registers() { private() }
fn private() { #[allow(non_local_definitions)] impl Drop for S { fn drop(&mut self) { println!(\"dropped\") } } }
";
    let files = [("lib/src/lib.rs", lib), ("lib/src/main.rs", main)];
    let scratch = workspace("prune-behaviour", &files);
    let printed = || scratch.cargo("run -q").run().exits(0).stdout;
    let before = printed();
    assert_fixes(&scratch, "", &files).says(&[
        "`lib::Code::One` is due, but a `transmute`",
        "`C` would get another number",
        "it leaves `lib::private` unused",
    ]);
    assert!(before.contains("(1, 1, 4, 2, 1, 2, 1, 9)"), "{before}");
    assert_eq!(printed(), before);
}

#[test]
fn docs_and_code_that_was_not_compiled_keep_working() {
    let lib = "\
#![doc = include_str!(\"../README.md\")]
#![allow(deprecated)]
-use std::fmt::Debug;
use std::mem::take;
-/// Unlike [`gone`], [this](crate::gone()) or [that][label], it needs no [`Debug`] or [`S`].
+/// Unlike `gone`, this or that, it needs no [`Debug`](std::fmt::Debug) or [`S`].
///
-/// [label]: fn@gone
///
/// ```
/// # use lib::{shown as other, S};
/// other(); S.method();
/// fn gone() {} gone();
/// struct Own; impl lib::Hooks for Own { fn in_example(&self) {} }
/// ```
/// ```ignore
/// lib::gone();
/// ```
pub fn new() {}
#[cfg(target_os = \"none\")] pub mod apart { pub use std::fmt::Debug; }
pub struct S;
impl S { #[OLD] pub fn method(&self) {} }
-/// ```
-/// lib::gone(&1);
-/// ```
-#[OLD] pub fn gone(_: &dyn Debug) {}
pub trait Hooks { #[OLD] fn in_example(&self) {} #[OLD] fn in_macro(&self) {} }
#[macro_export] macro_rules! hook { ($t:ty) => { impl $crate::Hooks for $t { fn in_macro(&self) {} } } }
#[OLD] pub fn shown() {}
#[OLD] pub fn in_readme() {}
#[cfg(doctest)] doc_comment::doctest!(\"../GUIDE.md\");
#[OLD] #[macro_export] macro_rules! in_guide { () => {} }
#[doc = include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/FAQ.md\"))] pub type Alias = S;
#[OLD] pub fn in_faq() {}
-/// Unlike [`Alias::linked`] and [`S::provided`].
+/// Unlike `Alias::linked` and `S::provided`.
pub trait Provides {
-    #[OLD] fn provided(&self) {}
}
impl Provides for S {}
-impl S { #[OLD] pub fn linked() {} }
#[OLD] pub fn in_broken_test() {}
#[OLD] pub fn for_elsewhere() {}
#[OLD] pub fn shares_import() { take(&mut 1); }
#[cfg(target_os = \"none\")] pub fn elsewhere() { for_elsewhere(); take(&mut 1); }
#[cfg(target_os = \"none\")] pub fn calls_a_method() -> usize { \"\".len() }
-mod compat { #[OLD] pub fn globbed() {} }
-pub use compat::*;
#[cfg(target_os = \"none\")] #[OLD] pub fn only_elsewhere() {}
";
    let files = [
        ("lib/src/lib.rs", lib),
        ("lib/README.md", "```rust\nuse lib::*;\nin_readme();\n```"),
        ("lib/GUIDE.md", "```\n#[macro_use] extern crate lib;\nin_guide!();\n```"),
        ("lib/FAQ.md", "```\nlib::in_faq();\n```"),
        ("lib/tests/broken.rs", "fn f() -> u8 { lib::in_broken_test() }"),
    ];
    let scratch = workspace("prune-unchecked", &files);
    assert_fixes(&scratch, "", &files).says(&[
        "`lib::shown` is due, but an example in the docs uses it",
        "`lib::S::method` is due, but an example in the docs may use it",
        "lib/README.md:3",
        "`lib::for_elsewhere` is due, but code that was not checked uses it",
        "`lib::only_elsewhere` is due, but the checked build leaves it out",
        "lib/tests/broken.rs, where it did not build before",
    ]);
    scratch.cargo("doc").run().is_clean();
}

#[test]
fn an_example_of_edition_2015_does_not_see_the_root() {
    let lib = "\
-#[OLD] pub struct Rng;
/// ```
/// use lib::rngs::Rng;
/// let _ = Rng;
/// lib::shown();
/// ```
pub mod rngs { pub struct Rng; }
#[OLD] pub fn shown() {}
";
    let files = [("lib/src/lib.rs", lib)];
    let scratch = workspace("prune-2015", &files);
    scratch.add(&library(&without('+', lib)).without_dependencies().edition("2015"));
    assert_fixes(&scratch, "--allow-dirty", &files);
}

#[test]
fn the_features_that_matter_are_checked_unless_the_user_chooses() {
    let lib = "\
#![allow(deprecated)]
use std::mem::take;
pub fn new() {}
-#[OLD] pub fn old() { new() }
-#[cfg(feature = \"extra\")] pub mod user { pub fn f() { crate::old() } }
+#[cfg(feature = \"extra\")] pub mod user { pub fn f() { crate::new() } }
-#[cfg(feature = \"extra\")] #[OLD] pub fn only_extra() {}
#[OLD] pub fn shares_import() { take(&mut 1); }
#[cfg(feature = \"std\")] pub fn with_std() { take(&mut 1); }
#[cfg(feature = \"never\")] compile_error!(\"never\");
pub struct S;
pub trait Size { fn size(&self) -> u8 { 2 } }
impl Size for S {}
impl S { #[cfg_attr(feature = \"std\", deprecated(since = \"1.0.0\"))] pub fn size(&self) -> u8 { 1 } }
#[cfg(not(feature = \"std\"))] pub fn unwarned() -> u8 { S.size() }
";
    let files = [("lib/src/lib.rs", lib)];
    let scratch = workspace("prune-features", &files);
    scratch.edit(
        "lib/Cargo.toml",
        "extra = []",
        "extra = []\nnever = []\nstd = []\ndefault = ['std']",
    );
    run(&scratch, &format!("{FIX} --dry-run --features std --only lib")).exits(0).says(&[
        "  cargo check --lib --features=std\nNot compiled",
        "`lib::only_extra` is due, but the checked build leaves it out",
    ]);
    assert_fixes(&scratch, "--allow-dirty", &files).says(&[
        "  cargo check\n  cargo check --features=extra\n  cargo check --no-default-features\n",
        "`lib::shares_import` is due, but without it `std::mem::take` is unused with some features",
        "`lib::S::size` is due, but it is still used",
    ]);
}

#[test]
fn the_features_of_code_that_goes_along_are_checked() {
    let lib = "\
-#[cfg(feature = \"extra\")] use std::marker::Copy as Plain;
#[cfg(target_os = \"none\")] use std::marker::Send as Movable;
-#[cfg(feature = \"log\")] fn log() {}
-#[OLD] #[derive(Clone)] pub struct Old;
-#[cfg(feature = \"extra\")] #[allow(deprecated)] impl Plain for Old {}
-#[cfg(target_os = \"none\")] unsafe impl Movable for Old {}
-#[OLD] pub fn logs() { #[cfg(feature = \"log\")] log(); }
-#[OLD] pub fn old() { new() }
pub fn new() {}
";
    let example = "-fn main() { lib::old() }\n+fn main() { lib::new() }";
    let files = [("lib/src/lib.rs", lib), ("lib/examples/e.rs", example)];
    let scratch = workspace("prune-inner-features", &files);
    scratch.edit("lib/Cargo.toml", "extra = []", "extra = []\nlog = []\nshow = []");
    let target = "\n[[example]]\nname = 'e'\nrequired-features = ['show']\n";
    scratch.write("lib/Cargo.toml", scratch.read("lib/Cargo.toml") + target);
    assert_fixes(&scratch, "--allow-dirty", &files).says(&[
        "--features=extra,log,show\n",
        "code under `cfg(target_os = \"none\")` went unchecked",
    ]);
    scratch.cargo("check --all-targets --all-features").run().is_clean();
}

#[test]
fn the_members_that_depend_on_it_follow() {
    let lib = "\
pub fn new() {}
-#[OLD] pub fn old() { new() }
-#[OLD] pub struct Imported;
#[OLD] pub fn exported() {}
pub trait Hooks {
-    #[OLD] fn hook(&self);
}
";
    let two = "\
#![allow(deprecated, unused_imports)]
-use lib::Imported;
pub use lib::exported;
-pub fn f() { lib::old() }
+pub fn f() { lib::new() }
#[OLD] pub fn not_chosen() {}
pub struct S;
impl lib::Hooks for S {
-    fn hook(&self) {}
}
";
    let files = [("lib/src/lib.rs", lib), ("two/src/lib.rs", two)];
    let scratch = workspace("prune-members-fix", &files[..1]);
    let user = library(&without('+', two)).named("two").without_dependencies().without_features();
    scratch.add(&user.dependency("lib = { path = '../lib' }"));
    scratch.add(&Package::new("apart").file("src/lib.rs", "compile_error!(\"apart\");"));
    assert_fixes(&scratch, "-p lib --allow-dirty", &files).says(&["  cargo check -p lib -p two\n"]);
    scratch.cargo("check -p two").run().is_clean();
}

#[test]
fn what_a_procedural_macro_writes_stays() {
    let lib = "\
#[OLD] pub fn written() {}
-#[OLD] pub fn swap() {}
";
    let macros = "\
macro_rules! quote { ($($all:tt)*) => { stringify!($($all)*).parse().unwrap() } }
#[proc_macro] pub fn call(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    quote! { #krate::written(::core::mem::swap(&mut 1, &mut 2)) }
}
";
    let files = [("lib/src/lib.rs", lib)];
    let scratch = workspace("prune-templates", &files);
    let package =
        Package::new("macros").file("src/lib.rs", macros).dependency("lib = { path = '../lib' }");
    scratch.add(&package.tables("[lib]\nproc-macro = true"));
    assert_fixes(&scratch, "-p lib --allow-dirty", &files)
        .says(&["`lib::written` is due, but a procedural macro may write code that uses it"]);
}

#[test]
fn a_refusal_changes_nothing() {
    let files = [("lib/src/lib.rs", "#[OLD] pub mod file;"), ("lib/src/file.rs", "pub fn f() {}")];
    let scratch = workspace("prune-refusals", &files);
    scratch.write("lib/src/file.rs", "pub fn uncommitted() {}");
    run(&scratch, FIX).exits(2).says(&["file.rs", "--allow-dirty"]);
    scratch.write("lib/src/file.rs", "pub fn f() -> u8 {}");
    run(&scratch, &format!("{FIX} --allow-dirty"))
        .exits(2)
        .says(&["does not build", "file.rs:1: mismatched types"]);
    assert_eq!(scratch.read("lib/src/file.rs"), "pub fn f() -> u8 {}");
    assert_eq!(scratch.read("lib/src/lib.rs"), expand("#[OLD] pub mod file;\n"));
    run(&alone(&library("")), "prune --target x").exits(2).says(&["--fix"]);
}
