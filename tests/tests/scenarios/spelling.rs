use stability_tests::{Package, Scratch, facade};

use crate::gate::{WORKS, assert_gates, library};

#[test]
fn each_spelling_gates() {
    let source = r#"
        use stability::unstable;
        use stability::unstable as unstable_api;
        #[stability::unstable(feature = "x")] pub fn a() {}
        #[self::unstable(feature = "x")] pub fn b() {}
        #[unstable_api(feature = "x")] pub fn c() {}
        #[::stability::unstable(feature = " unstable-x ", reason = "Why.")] pub fn d() {}
        stability::items! {
            #[unstable(feature = "x")] pub fn e() {}
            #[instability::unstable(feature = "x")] pub fn f() {}
            #[cfg_attr(all(), inline, cfg_attr(all(), unstable(feature = "x")))] pub fn g() {}
            #[cfg_attr(any(), stability::unstable(feature = "x"))] pub fn open() {}
            #[cfg_attr(any(), stable(since = "0.1.0"))]
            #[cfg_attr(not(any()), unstable(feature = "x"))]
            pub fn h() {}
        }"#;
    let bodies = ["a", "b", "c", "d", "e", "f", "g", "h"].map(|name| format!("lib::{name}();"));
    let mut uses: Vec<_> = bodies.iter().map(|body| (body.as_str(), "is private")).collect();
    uses.push(("lib::open();", WORKS));
    assert_gates("spellings", library(source), &uses);
}

#[test]
fn the_bare_name_is_rustcs() {
    let scratch = Scratch::new("bare");
    scratch.add(&library("use stability::unstable;\n#[unstable(feature = \"x\")] pub fn f() {}"));
    scratch.cargo("check").run().exits(101).says(&["E0659"]);
}

#[test]
fn the_dependency_can_have_any_name() {
    let source = r#"
        #[api::members] #[derive(Default)] pub struct Struct { #[api::unstable(feature = "x")] pub field: u8 }
        #[api::upstream(crate = "dep")] #[api::unstable(feature = "x")] pub fn f() {}
        pub const X: api::Feature = api::feature!("x");"#;
    let library = Package::library(source)
        .without_dependencies()
        .dependency(&format!("api = {{ {} }}", facade()));
    let uses = [
        ("let _ = lib::Struct::default().field;", "is private"),
        ("lib::f();", "cannot find function `f`"),
    ];
    assert_gates("renamed", library, &uses);
}

#[test]
fn a_bare_deprecated_stays_rustcs_unless_it_has_our_arguments() {
    let source = r#"stability::items! {
        #[deprecated(since = "next week", note = "Theirs.")] pub fn theirs() {}
        #[deprecated(since = "0.1.0", scheduled_removal = "0.3.0")] pub struct Ours;
    }"#;
    let scratch = Scratch::new("bare-deprecated");
    scratch
        .add(&library(source))
        .add(&Package::consumer([("app", "lib::theirs(); let _ = lib::Ours;")]));
    scratch
        .cargo("check")
        .run()
        .exits(0)
        .says(&["`lib::theirs`: Theirs.\n", "will be removed in version 0.3.0"]);
}
