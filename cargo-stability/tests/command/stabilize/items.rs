//! `stabilize --item`: the chosen items lose their gate, and no others.

use stability_tests::{Package, Scratch};

use super::{printed, stabilize, with_x};
use crate::{alone, rows, run};

/// The paths that `list` shows as gated by hand or by our attributes.
fn still_unstable(scratch: &Scratch) -> String {
    let listed = run(scratch, "list --format json").exits(0);
    let all =
        ["items", "hand_written"].map(|list| rows(&listed, list, &["level", "path"])).concat();
    let mut paths: Vec<&str> =
        all.iter().filter_map(|row| row.strip_prefix("unstable lib::")).collect();
    paths.sort_unstable();
    paths.join(" ")
}

#[test]
fn our_attributes_are_lifted_item_by_item() {
    let source = r#"
        #[stability::unstable(feature = "x")] pub fn a() {}
        #[stability::unstable(feature = "x")] pub fn b() {}
        #[stability::unstable(doc_only)] pub fn shown() {}
        #[stability::unstable(doc_only)] pub fn unchosen() {}
        mod inner {
            #[stability::unstable(feature = "x")] pub struct S;
            #[stability::unstable(feature = "x")] pub struct Other;
            #[stability::unstable(feature = "x")] impl Default for S { fn default() -> S { S } }
            #[stability::members] impl S {
                #[unstable(feature = "x")] pub fn shared(&self) {}
                #[unstable(feature = "y")] pub fn own(&self) {}
            }
        }
        #[stability::unstable(feature = "x")] pub use inner::{Other, S as Renamed};
        #[stability::unstable(feature = "x")] pub mod m { pub fn one() {} pub fn two() {} }
    "#;
    let chosen = "lib::a(); lib::shown(); lib::Renamed::default().shared(); lib::m::one();";
    let others = "lib::b(); lib::Renamed.own(); let _ = lib::Other; lib::m::two();";
    let scratch = Scratch::new("stabilize-items");
    scratch
        .add(&Package::library(source))
        .add(&Package::consumer([("app", chosen), ("others", others)]));
    let items = "--item lib::a --item lib::shown --item lib::Renamed --item lib::m::one";
    stabilize(&scratch, &format!("-p lib {items}")).exits(0).says(&["lib::Renamed::shared"]);
    scratch.cargo("check -p app --bin app").run().is_clean();
    scratch
        .cargo("check -p app --bin others")
        .run()
        .fails_with(4, &["`b`", "`own`", "`Other`", "`two`"]);
    scratch.cargo("check -p app -F lib/unstable-x,lib/unstable-y").run().is_clean();
    let unstable = still_unstable(&scratch);
    assert!(unstable.contains("unchosen") && !unstable.contains("shown"), "{unstable}");
}

#[test]
fn a_hand_gated_item_takes_along_what_it_needs() {
    let source = r#"
        #[cfg(§)] use std::{collections::HashMap, fmt::Write, rc::Rc};
        #[cfg(§)] fn helper() -> HashMap<u8, u8> { write!(String::new(), "").unwrap(); HashMap::new() }
        #[cfg(§)] fn other_helper() -> Rc<u8> { Rc::new(1) }
        #[cfg(§)] #[cfg_attr(docsrs, doc(cfg(§)))] pub fn a() { helper(); }
        #[cfg(§)] pub fn b() { other_helper(); }
        #[cfg(all(§, feature = "std"))] pub fn with_std() {}
        #[cfg(§)] mod gated;
        #[cfg(§)] pub use gated::*;
        #[derive(Default)] pub struct Config { #[cfg(§)] depth: u8 }
        #[cfg(§)] impl Config {
            pub fn depth(&self) -> u8 { self.depth }
            pub fn other(&self) {}
        }
        #[non_exhaustive] pub enum E { A, #[cfg(§)] B }
        pub fn name(e: E) -> u8 { match e { E::A => 0, #[cfg(§)] E::B => 1 } }
        #[cfg_attr(not(§), doc(hidden))] pub fn hidden() {}
    "#;
    let library = Package::library(&with_x(source))
        .without_dependencies()
        .feature("std = []")
        .file("a.md", "Docs.")
        .file("src/gated.rs", "#![doc = include_str!(\"../a.md\")]\n#[derive(Clone)]\npub struct One;\nimpl One { pub fn f() {} }\npub struct Two;\nimpl Two { pub fn f() {} }\n");
    let chosen = "use lib::*; a(); One::f(); Config::default().depth(); name(E::B);";
    let others = "lib::b(); lib::Two::f(); lib::Config::default().other(); lib::with_std();";
    let scratch = Scratch::new("stabilize-by-hand");
    scratch.add(&library).add(&Package::consumer([("app", chosen), ("others", others)]));
    let items = ["a", "with_std", "One", "Config::depth", "E::B", "hidden"]
        .map(|name| format!("--item lib::{name}"));
    stabilize(&scratch, &format!("-p lib {}", items.join(" ")))
        .exits(0)
        .says(&["passes `cargo check`"]);
    scratch.cargo("check -p app --bin app").run().is_clean();
    scratch
        .cargo("check -p app --bin others")
        .run()
        .fails_with(4, &["`b`", "`Two`", "`other`", "`with_std`"]);
    scratch.cargo("check -p app -F lib/unstable-x,lib/std").run().is_clean();
    assert!(!scratch.read("lib/src/lib.rs").contains("doc("));
}

#[test]
fn what_the_compiler_does_not_miss_is_not_forgotten() {
    let source = r#"
        pub trait Size { #[cfg(§)] fn size(&self) -> u8 { 0 } }
        impl Size for u8 { #[cfg(§)] fn size(&self) -> u8 { 1 } }
        #[cfg(§)] trait Twice { fn twice(self) -> u8; }
        #[cfg(§)] impl Twice for u8 { fn twice(self) -> u8 { self * 2 } }
        #[derive(Default)] pub struct A { #[cfg(§)] extra: u8, pub limit: u8 }
        #[derive(Default)] pub struct B { #[cfg(§)] extra: u8 }
        impl A {
            #[cfg(§)] pub fn get(&mut self) -> u8 { self.limit = 1; self.extra.twice() }
            pub fn run(&self) { #[cfg(§)] assert!(self.limit < 9); }
        }
        #[cfg(§)] impl B { pub fn get(&self) -> u8 { self.extra } }
        #[cfg(all(§, feature = "std"))] #[macro_export] macro_rules! call { () => { $crate::hidden() } }
        #[cfg(§)] #[doc(hidden)] pub fn hidden() -> u8 { 2 }
        #[cfg(§)] pub mod file;
        #[cfg(not(§))] mod file;
        pub use file::Value;
        #[cfg(§)] mod v7 {
            use crate::A;
            struct Clock;
            impl Clock { fn now() {} fn unused() {} }
            impl A {
                /// Needs `unstable-x`.
                pub fn now() { Clock::now() }
                pub fn later() { Clock::unused() }
            }
        }
        #[cfg(§)] pub use std::fmt::{Debug, Display};
        #[cfg(§)] pub struct Made;
        #[allow(unused_macros)] macro_rules! size { ($t:ty) => { impl Size for $t {} } }
        #[cfg(§)] size!(Made);
        #[cfg(§)] thread_local! { static COUNT: u8 = 0; }
        #[cfg(§)] use std::{fmt::Write as _, io::{Read, Write}};
        #[cfg(§)] mod io {
            use super::*;
            thread_local! { static DEPTH: u8 = 0; }
            pub fn flush() { Vec::new().flush().unwrap(); COUNT.with(|_| DEPTH.with(|_| ())) }
            pub fn copy(_: impl Read + Write) { String::new().write_str("").unwrap() }
        }
        #[cfg(§)] pub use io::{copy, flush};
    "#;
    let library =
        Package::library(&with_x(source)).without_dependencies().feature("std = []").file(
            "src/file.rs",
            &with_x(
                "pub struct Value;\n#[cfg(§)] impl Value { pub fn is() {} pub fn other() {} }\n",
            ),
        );
    let body =
        r#"use lib::*; Value::is(); print!("{} {} {}", 1u8.size(), A::default().get(), call!());"#;
    let scratch = Scratch::new("stabilize-unseen");
    scratch.add(&library).add(&Package::consumer([("app", body)]));
    let items =
        "-p lib --item lib::Size::size --item lib::A::get --item lib::Value::is --item lib::call";
    let more = "--item lib::hidden --item lib::A::now --item lib::Debug --item lib::Made --item lib::flush";
    stabilize(&scratch, items).exits(2).says(&["add `--item lib::hidden`"]);
    stabilize(&scratch, &format!("{items} {more}")).exits(0).says(&[
        "lib.rs:10: this is still gated, though stable code now sets `limit`",
        "its docs still name `unstable-x`",
        "may implement something for `Made`",
    ]);
    assert_eq!(printed(&scratch, "-F lib/std"), "1 0 2");
    assert_eq!(
        still_unstable(&scratch),
        "B::get Display file file::Value::other io::copy v7::A::later"
    );
}

#[test]
fn the_features_of_a_root_package_are_named_as_resolver_1_needs() {
    let manifest = "[package]\nname = \"old\"\nversion = \"1.0.0\"\nedition = \"2018\"\n\
                    [features]\nv7 = []\nunstable-x = []\n[workspace]\n";
    let scratch = Scratch::new("stabilize-resolver");
    scratch.write("../Cargo.toml", manifest);
    scratch.write("../src/lib.rs", with_x("#[cfg(all(§, feature = \"v7\"))] pub fn a() {}"));
    stabilize(&scratch, "--item old::a").exits(0).says(&["passes `cargo check`"]);
}

#[test]
fn a_gate_moves_down_through_every_module_and_impl_on_the_way() {
    let source = r#"
        pub struct Id;
        #[cfg(§)] mod v7 { impl crate::Id { pub fn now() {} pub fn later() {} } }
        #[cfg(§)] pub mod kv {
            mod key { pub struct Key; pub struct Value; }
            pub use self::key::{Key, Value};
        }
        #[stability::unstable(feature = "x")] pub mod m {
            pub mod deep { pub fn one() {} pub fn two() {} }
            pub struct Closed;
            #[stability::unstable(feature = "x")] pub fn marked() {}
            impl Closed { pub fn method() {} }
        }
        stability::items! { #[unstable(feature = "x")] pub mod file; }
        #[stability::unstable(feature = "x")] pub struct S;
        #[stability::unstable(feature = "x")] impl S { pub fn member() {} }
    "#;
    let chosen = "lib::Id::now(); let _ = lib::kv::Key; lib::m::deep::one(); lib::S::member();
        lib::file::one();";
    let others = "lib::Id::later(); let _ = lib::kv::Value; lib::m::deep::two();
        lib::file::sub::two();";
    let scratch = Scratch::new("stabilize-nested");
    let library = Package::library(&with_x(source))
        .file("src/file.rs", "pub fn one() {}\n/// Docs.\npub mod sub;\n")
        .file("src/file/sub.rs", "pub fn two() {}");
    scratch.add(&library).add(&Package::consumer([("app", chosen), ("others", others)]));
    let items = "--item lib::Id::now --item lib::kv::Key --item lib::m::deep::one --item lib::S \
        --item lib::file::one";
    stabilize(&scratch, &format!("-p lib {items}")).exits(0).says(&["lib::S::member"]);
    scratch.cargo("check -p app --bin app").run().is_clean();
    scratch
        .cargo("check -p app --bin others")
        .run()
        .fails_with(4, &["`later`", "`Value`", "`two`", "`sub`"]);
    scratch.cargo("check -p app -F lib/unstable-x").run().is_clean();
}

#[test]
fn an_item_is_judged_by_a_build_that_compiles_it() {
    let source = with_x(
        r#"#[cfg(not(feature = "backend"))] compile_error!("choose a backend");
        #[cfg(all(feature = "v7", feature = "other"))] compile_error!("not both");
        #[cfg(all(§, feature = "v7"))] pub fn a() { b() }
        #[cfg(§)] pub fn b() {}
        #[cfg(all(§, target_os = "none"))] pub fn elsewhere() {}"#,
    );
    let library = Package::library(&source).without_dependencies();
    let scratch = Scratch::new("stabilize-judged");
    scratch.add(&library.feature("backend = []").feature("v7 = []").feature("other = []"));
    stabilize(&scratch, "--item lib::a").exits(2).says(&["`--features`", "choose a backend"]);
    stabilize(&scratch, "--item lib::a -F backend").exits(2).says(&["cannot find function `b`"]);
    assert_eq!(scratch.read("lib/src/lib.rs"), source);
    stabilize(&scratch, "--item lib::elsewhere -F backend")
        .exits(0)
        .says(&["only if `target_os = \"none\"` holds here"]);
}

#[test]
fn a_result_that_does_not_build_is_refused() {
    let source = with_x("#[cfg(§)] pub fn a() { b() }\n#[cfg(§)] pub fn b() {}\n");
    let scratch = Scratch::new("stabilize-refused");
    scratch.add(&Package::library(&source).without_dependencies());
    stabilize(&scratch, "--item lib::a").exits(2).says(&[
        "lib.rs:1:",
        "cannot find function `b`",
        "add `--item lib::b`",
    ]);
    assert_eq!(scratch.read("lib/src/lib.rs"), source);
}

#[test]
fn const_and_experimental_items_are_checked_too() {
    let source = r#"
        #[stability::const_unstable(feature = "x")] pub const fn a() { b() }
        #[stability::const_unstable(feature = "x")] pub const fn b() {}
        #[stability::experimental(feature = "x")] pub fn c() { d() }
        #[stability::experimental(feature = "x")] pub fn d() {}
    "#;
    let scratch = Scratch::new("stabilize-other-levels");
    scratch.add(&Package::library(source));
    stabilize(&scratch, "--item lib::a").exits(2).says(&["non-const function `b`"]);
    stabilize(&scratch, "--item lib::c")
        .exits(0)
        .says(&["lib.rs:4: the result brings a new warning"]);
}

#[test]
fn a_wrong_choice_is_refused_with_its_remedy() {
    let source = r#"
        #[stability::unstable(feature = "x")] pub struct Texture;
        #[stability::unstable(feature = "x")] pub fn upload(_: Option<&Texture>) {}
        #[stability::unstable(feature = "x")] pub struct Holder { pub texture: Texture }
        impl Texture { pub fn size(&self) {} }
        pub fn plain() {}
    "#;
    let scratch = alone(&Package::library(source));
    for (arguments, message) in [
        (
            "--item lib::upload",
            "would expose the unstable struct `lib::Texture`; add `--item lib::Texture`",
        ),
        ("--item lib::Holder", "would expose the unstable struct `lib::Texture`"),
        ("--item lib::Texture::size", "`--item lib::Texture`"),
        ("--item lib::uplaod", "did you mean `lib::upload`?"),
        ("--item lib::plain", "already stable"),
        ("lib::upload", "write `--item lib::upload`"),
        ("x --item lib::upload", "cannot be used with"),
    ] {
        stabilize(&scratch, arguments).exits(2).says(&[message]);
        assert_eq!(scratch.read("lib/src/lib.rs"), source);
    }
    stabilize(&scratch, "--item lib::upload --item lib::Texture").exits(0);
    assert_eq!(still_unstable(&scratch), "Holder");
}
