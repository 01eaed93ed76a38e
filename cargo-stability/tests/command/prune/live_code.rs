//! What still works for users stays, and is listed.

use stability_tests::Scratch;

use super::{assert_prunes, expand, library, prune};
use crate::{alone, run};

#[test]
fn a_container_stays_for_what_works_without_its_path() {
    let kept = "\
pub struct Guard;
#[OLD] pub mod a { impl Drop for crate::Guard { fn drop(&mut self) {} } }
#[OLD] pub mod b { pub mod inner { use crate::Guard; impl Guard { pub fn f() {} } } }
#[OLD] pub fn c() { impl Default for Guard { fn default() -> Self { Guard } } }
#[OLD] pub mod d { #[macro_export] macro_rules! exported { () => {} } }
#[OLD] pub mod e { #[cfg_attr(unix, unsafe(no_mangle))] pub extern \"C\" fn entry() {} }
#[OLD] pub mod f { pub fn g() {} }
pub use f::g as fresh;
macro_rules! send { ($name:ty) => { unsafe impl Send for $name {} } }
#[OLD] pub mod g { send!(crate::Guard); }
#[OLD] pub mod h { pub struct Later; }
#[NEW] pub use h::Later;
#[OLD] impl Clone for Guard { fn clone(&self) -> Self { Guard } }
#[OLD] #[unsafe(no_mangle)] pub extern \"C\" fn symbol() {}
#[OLD] #[used] pub static USED: u8 = 0;
#[OLD] pub mod i { #[link(name = \"z\")] unsafe extern \"C\" {} }
#[OLD] pub mod j { #[linkme::distributed_slice(crate::ALL)] static ONE: u8 = 1; }
#[OLD] #[macro_use] extern crate pretty_assertions;
";
    let gone =
        "#[OLD] pub mod own { pub struct Own; send!(Own); impl From<Own> for crate::Guard {} }\n";
    let scratch = alone(&library(&format!("{gone}{kept}")));
    prune(&scratch).says(&[
        "lib.rs:2: module `lib::a` is due, but it holds `impl Drop for crate::Guard`",
        "`lib::b` is due, but it holds `impl Guard`",
        "`lib::c` is due, but it holds `impl Default for Guard`",
        "`lib::d` is due, but it holds the exported macro `exported!`",
        "`lib::e` is due, but it holds the exported symbol `entry`",
        "`lib::f` is due, but its `g` is re-exported as `fresh`, which is not due (w/lib/src/lib.rs:8)",
        "`lib::g` is due, but its call of `send!` may make an impl for `Guard`",
        "`lib::h` is due, but its `Later` is re-exported as `Later`",
        "is due, but it is an impl for a type that stays",
        "`lib::symbol` is due, but it is an exported symbol",
        "`lib::USED` is due, but it is an exported symbol",
        "`lib::i` is due, but it links a library",
        "`lib::j` is due, but it holds the static `ONE`",
        "is due, but it brings macros into scope",
    ]);
    assert_eq!(scratch.read("lib/src/lib.rs"), expand(kept));
}

#[test]
fn a_fixed_layout_stays() {
    let kept = "\
#[repr(C)] pub struct H { pub a: u32, #[OLD] pub b: u32, pub c: u32 }
#[repr(C)] pub union U { pub a: u8, #[OLD] pub wide: u64 }
#[repr(u8)] pub enum Tagged { A { #[OLD] x: u8, y: u8 } }
#[repr(u8)] pub enum E { #[OLD] A, #[OLD] B, C }
";
    let scratch = alone(&library(&format!("{kept}#[repr(u8)] pub enum Last {{ A, #[OLD] B }}\n")));
    prune(&scratch).says(&[
        "field `lib::H::b` is due, but it is part of a layout that `repr` fixes",
        "`lib::U::wide` is due, but",
        "`lib::E::A` is due, but `C` would get another number",
    ]);
    assert_eq!(scratch.read("lib/src/lib.rs"), expand(kept) + "#[repr(u8)] pub enum Last { A }\n");
}

#[test]
fn a_silent_change_for_users_is_named() {
    let source = "\
mod inner { pub fn f() {} }
pub use inner::*;
#[OLD] pub fn f() {}
#[derive(serde::Serialize)] pub enum Stored { #[OLD] A(u8), B(u8) }
pub struct Pair(pub u8, #[OLD] pub u8);
";
    prune(&alone(&library(source))).says(&[
        "through a glob, `lib::f` now means `lib::inner::f`",
        "a derive may have read or written `lib::Stored::A`",
        "correct the code that builds or matches `Pair(..)`",
        "run again with `--fix`",
    ]);
}

#[test]
fn no_public_path_is_lost_without_a_word() {
    let kept = "\
pub mod home { pub fn moved() {} pub struct New; }
pub mod prelude { pub use crate::moved; }
pub use self::Before as Later;
#[OLD] #[stability::renamed(from = \"first\", since = \"4\")] pub fn second() {}
";
    let gone = "\
#[OLD] pub use home::{moved, New as Before};
#[OLD] pub struct Old;
pub use self::Old as Fresh;
#[OLD] pub mod old { pub fn g() {} }
pub use old::*;
#[OLD] pub struct Plain;
";
    let scratch = alone(&library(&format!(
        "{kept}{gone}pub mod all {{ pub use crate::{{Before, Plain}}; }}\n"
    )));
    prune(&scratch).never_says("re-export `Plain`").says(&[
        "lib.rs:2: `crate::moved` goes through a deleted module or re-export",
        "lib.rs:3: `self::Before` goes through",
        "`lib::second` is due, but its old name `first` is to stay",
        "the re-export `Fresh` goes with `lib::Old`",
        "the re-export `old::*` goes with `lib::old`",
    ]);
    assert_eq!(scratch.read("lib/src/lib.rs"), expand(kept) + "pub mod all { }\n");
}

#[test]
fn an_import_stays_while_another_namespace_has_its_name() {
    assert_prunes(
        "prune-namespaces",
        "\
-#[OLD] pub use core::prelude::v1::test as Row;
pub trait Row {}
-#[OLD] pub use some_derive::Column;
pub use inner::*;
mod inner { pub trait Column {} }
pub mod user {
    use crate::{Column, Row};
    impl Row for u8 {}
    impl Column for u8 {}
}
",
    );
}

#[test]
fn a_shared_file_loses_only_what_is_due_for_all() {
    let shared =
        expand("#[deprecated(since = \"1.0.0\")] pub fn both() {}\n#[OLD] pub fn f() {}\n");
    let scratch = Scratch::new("w");
    let source = "#[path = \"../../shared.rs\"] pub mod shared;";
    scratch.add(&library(source).named("one").version("5.0.0")).add(&library(source).named("two"));
    scratch.write("shared.rs", &shared);
    for selection in ["-p one", "--workspace"] {
        run(&scratch, &format!("prune --allow-dirty {selection}"))
            .exits(0)
            .says(&["`one::shared::f` is due, but `two` shares the file, and it is not due there"]);
        assert_eq!(scratch.read("shared.rs"), expand("#[OLD] pub fn f() {}\n"));
    }
}

#[test]
fn generated_files_and_those_of_other_packages_stay() {
    let generated = expand("// @generated\n#[OLD] pub fn made() {}\nimpl crate::Old {}\n");
    let foreign = expand("#[OLD] pub fn theirs() {}\n");
    let source = "pub mod made;\n#[path = \"../vendor/x.rs\"] pub mod x;\n#[OLD] pub struct Old;\n";
    let package = library(source)
        .file("src/made.rs", &generated)
        .file("vendor/Cargo.toml", "[package]\nname = 'vendor'\n")
        .file("vendor/x.rs", &foreign);
    let scratch = alone(&package);
    prune(&scratch).says(&[
        "`lib::made::made` is due, but the file is generated",
        "`lib::x::theirs` is due, but the file belongs to another package",
        "made.rs:3: still names `Old`",
    ]);
    assert_eq!(scratch.read("lib/src/made.rs"), generated);
    assert_eq!(scratch.read("lib/vendor/x.rs"), foreign);
}

#[test]
fn a_placeholder_is_never_due() {
    let source = "#[deprecated(since = \"0.0.0-NEXT-RELEASE\")] pub fn f() {}\n";
    let scratch = alone(&library(source));
    prune(&scratch).says(&["Nothing is due"]);
    assert_eq!(scratch.read("lib/src/lib.rs"), source);
}
