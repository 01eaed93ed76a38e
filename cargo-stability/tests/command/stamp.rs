//! Placeholders in `since`: valid, never due, found before a release, and replaced by `stamp`.

use stability_tests::{Package, Scratch, commit_all};

use crate::{alone, rows, run};

/// Each `@` is a placeholder.
const PLACES: &str = r####"// since = "NEXT"
#[stability::deprecated(since = @, note = "NEXT", scheduled_removal = "3.0.0")] pub fn a() {}
#[stability::stable(since = @)] pub fn b() {}
/// `#[deprecated(since = "NEXT")]`
#[deprecated(note = "größe", since = @)] pub fn c() {}
#[deprecated(since = "TBD")] pub fn planned() {}
#[stability::const_stable(since = @)] pub const fn d() {}
#[stability::renamed(from = "old", since = @)] pub fn e() {}
#[cfg_attr(unix, cfg_attr(all(), inline, deprecated(since = @)))] pub fn f() {}
pub mod inner { #![deprecated(since = @)] }
pub enum E { #[deprecated(since = @)] A, B(#[deprecated(since = @)] u8) }
macro_rules! define { ($($n:ident)*) => { $(#[deprecated(since = @)] pub fn $n() {})* } }
macro_rules! fields { ($n:ident) => { pub struct $n { #[deprecated(since = @)] pub a: u8 } } }
macro_rules! module { ($n:ident) => { pub mod $n { #![deprecated(since = @)] } } }
macro_rules! pass { ($($i:item)*) => { $($i)* } }
macro_rules! flags { ($($(#[$m:meta])* $n:ident = $v:expr;)*) => { $($(#[$m])* pub const $n: u8 = $v;)* } }
define!(g); fields!(S); module!(m);
pass! { #[deprecated(since = @)] pub fn h() {} pub mod n { #![deprecated(since = @)] } }
flags! { A = 1; #[deprecated(since = @)] B = 2; }
pub const TEXT: &str = "NEXT";
"####;

#[test]
fn a_release_is_warned_of_each_placeholder_until_it_is_stamped() {
    let with = |since: &str| PLACES.replace('@', since).replace('\n', "\r\n");
    let example = "#[deprecated(since = r\"NEXT\")] pub fn f() {} fn main() {}";
    let package = Package::library(&with("\"NEXT\"")).without_features().version("2.0.0");
    let scratch = Scratch::new("stamp");
    scratch.add(&package.file("examples/e.rs", example));
    run(&scratch, "check").exits(0).says(&["0 errors and 0 warnings"]);
    let found = run(&scratch, "check --release 2.1.0 --format json").exits(0);
    let count = PLACES.matches('@').count();
    assert_eq!(rows(&found, "diagnostics", &["lint"]), vec!["placeholder-since"; count]);

    run(&scratch, "stamp 2.1 --dry-run").exits(0).says(&["Would stamp", "+pub mod inner"]);
    assert_eq!(scratch.read("lib/src/lib.rs"), with("\"NEXT\""));
    let summary = format!("Stamped {} placeholders in 2 files", count + 1);
    run(&scratch, "stamp 2.1 --allow-dirty").exits(0).says(&[&summary]);
    assert_eq!(scratch.read("lib/src/lib.rs"), with("\"2.1.0\""));
    assert!(scratch.read("lib/examples/e.rs").contains("since = \"2.1.0\""));
    run(&scratch, "check --release 2.1.0").exits(0).says(&["0 errors and 0 warnings"]);
    scratch.cargo("check -p lib").run().is_clean();
    run(&scratch, "stamp").exits(0).says(&["Stamped 0 placeholders"]);
}

#[test]
fn a_placeholder_that_is_a_version_or_is_listed_is_never_due() {
    let source = r#"#[deprecated(since = "0.0.0-NEXT-RELEASE")] pub fn a() {}
        #[deprecated(since = "0.0.1")] pub fn b() {}
        #[deprecated(since = "soon")] pub fn c() {}
        #[stability::stable(since = "soon")] pub fn d() {}"#;
    let settings = "[package.metadata.stability]\nremove-after = 1\n\
                    since-placeholders = ['0.0.1', 'soon']";
    let scratch =
        alone(&Package::library(source).without_features().version("2.0.0").tables(settings));
    run(&scratch, "check").exits(0).says(&["0 errors and 0 warnings"]);
    assert!(rows(&run(&scratch, "list --due 9 --format json"), "hand_written", &[]).is_empty());
    run(&scratch, "prune").exits(0);
    assert_eq!(scratch.read("lib/src/lib.rs"), source);
    run(&scratch, "stamp").exits(0).says(&["Stamped 4 placeholders"]);
    assert_eq!(scratch.read("lib/src/lib.rs").matches("since = \"2.0.0\"").count(), 4);
}

#[test]
fn what_cannot_be_stamped_is_listed_or_refused() {
    let marked = "#[deprecated(since = \"NEXT\")] pub fn f() {}";
    let source = format!(
        "mod made; {marked}
        macro_rules! m {{ ($v:literal) => {{ #[deprecated(since = $v)] pub fn g() {{}} }} }}
        m!(\"NEXT\");"
    );
    let generated = format!("// @generated\n{marked}");
    let scratch = alone(&Package::library(&source).file("src/made.rs", &generated));
    run(&scratch, "stamp 1.0.0-NEXT").exits(2).says(&["itself a placeholder"]);
    run(&scratch, "stamp soon").exits(2).says(&["write a version like"]);
    commit_all(scratch.root());
    scratch.write("lib/src/lib.rs", format!("{source}\n"));
    run(&scratch, "stamp").exits(2).says(&["--allow-dirty"]);
    run(&scratch, "stamp --allow-dirty").exits(0).says(&[
        "Stamped 1 placeholder in 1 file",
        "made.rs:2: not stamped, as the file is generated",
        "lib.rs:3: a macro is given \"NEXT\"",
    ]);
    assert_eq!(scratch.read("lib/src/made.rs"), generated);
}
