//! Stable code still gets what its switch turned on.

use stability_tests::{Package, Scratch};

use super::{printed, stabilize, with_x};

fn helper(name: &str) -> Package {
    let source = "pub const LOUD: bool = cfg!(feature = \"loud\");";
    Package::new(name).feature("loud = []").file("src/lib.rs", source)
}

#[test]
fn dependencies_and_targets_no_longer_wait_for_the_feature() {
    let source =
        with_x("#[cfg(§)] pub fn a() -> [bool; 3] { [one::LOUD, two::LOUD, three::LOUD] }");
    let library = Package::library(&source)
        .without_dependencies()
        .dependency("one = { path = '../one', optional = true } # Why.")
        .dependency("two = { path = '../two', optional = true }")
        .dependency("three = { path = '../three' }")
        .feature("unstable-x = ['dep:one', 'more', 'three/loud']")
        .feature("more = ['two/loud']")
        .feature("other = ['dep:one', 'one?/loud']")
        .tables("[[example]]\nname = 'e'\nrequired-features = ['unstable-x']")
        .file("examples/e.rs", "fn main() { lib::a(); }");
    let scratch = Scratch::new("stabilize-dependencies");
    scratch.add(&library).add(&Package::consumer([("app", "println!(\"{:?}\", lib::a());")]));
    scratch.add(&helper("one")).add(&helper("two")).add(&helper("three"));
    scratch.write("lib/Cargo.toml", scratch.read("lib/Cargo.toml").replace('\n', "\r\n"));
    assert_eq!(printed(&scratch, "-F lib/unstable-x"), "[false, true, true]");

    stabilize(&scratch, "x").exits(0).says(&["`one` is no longer optional", "the example `e`"]);
    assert_eq!(printed(&scratch, ""), "[false, true, true]");
    assert_eq!(printed(&scratch, "-F lib/unstable-x,lib/two,lib/other"), "[true, true, true]");
    scratch.cargo("check -p lib --example e").run().is_clean();
    let manifest = scratch.read("lib/Cargo.toml");
    assert!(manifest.contains("one = { path = '../one' } # Why.\r\n"), "{manifest}");
}

#[test]
fn code_asks_only_for_the_implied_features_that_it_needs() {
    let source = r#"#[cfg(feature = "std")] pub fn base() {}
#[cfg(feature = "color")] pub fn color() {}
#[cfg(§)] pub fn a() { base() }
#[stability::unstable(feature = "x", remove)] pub fn b() { base() }
"#;
    let library = Package::library(&with_x(source))
        .feature("std = []")
        .feature("color = []")
        .feature("unstable-x = ['std', 'color']");
    let scratch = Scratch::new("stabilize-implied");
    scratch.add(&library).add(&Package::consumer([("app", "lib::a(); lib::b();")]));
    stabilize(&scratch, "x --cfgs -p lib").exits(0).says(&["now asks for `feature = \"std\"`"]);
    scratch.cargo("check -p lib").run().is_clean();
    scratch.cargo("check -p app -F lib/std").run().is_clean();
}

#[test]
fn the_dependencies_of_a_flag_come_without_it() {
    let tables = "[target.'cfg(k_unstable)'.dependencies]\none = { path = '../one' }\n\
        [target.'cfg(all(k_unstable, not(none)))'.dependencies.two]\npath = '../two'\n\
        [target.'cfg(not(none))'.dependencies]\n\
        [target.'cfg(not(k_unstable))'.dependencies]\nthree = { path = '../three' }";
    let source = "#[cfg(k_unstable)] pub const BOTH: bool = one::LOUD && two::LOUD;";
    let scratch = Scratch::new("stabilize-flag");
    scratch.add(&Package::library(source).without_dependencies().tables(tables));
    scratch.add(&helper("one")).add(&helper("two")).add(&helper("three"));
    stabilize(&scratch, "k_unstable").exits(0);
    scratch.cargo("check -p lib").run().is_clean();
    scratch.cargo("tree -p lib").run().exits(0).says(&["one v", "two v"]).never_says("three v");
}

#[test]
fn the_other_entries_of_a_list_keep_their_comments() {
    let lists = [
        ("[\n  'a', # A.\n  'unstable-x', # X.\n]", "[\n  'a', # A.\n]"),
        ("[ # All.\n  'unstable-x', # X.\n  # A.\n  'a',\n]", "[ # All.\n  # A.\n  'a',\n]"),
        ("[\n  'a', # A.\n  'unstable-x'\n]", "[\n  'a' # A.\n]"),
        ("['unstable-x', 'a']", "['a']"),
        ("[ 'a', 'unstable-x' ]", "[ 'a' ]"),
    ];
    let example = |index: usize, list: &str| {
        format!("[[example]]\nname = 'e{index}'\npath = 'e.rs'\nrequired-features = {list}\n")
    };
    let tables: String = (0..lists.len()).map(|index| example(index, lists[index].0)).collect();
    let library = Package::library(&with_x("#[cfg(§)] pub fn a() {}")).without_dependencies();
    let scratch = Scratch::new("stabilize-comments");
    scratch.add(&library.feature("a = []").tables(&tables).file("e.rs", "fn main() {}"));
    stabilize(&scratch, "x").exits(0);
    let manifest = scratch.read("lib/Cargo.toml");
    for (index, (_, list)) in lists.iter().enumerate() {
        assert!(manifest.contains(&example(index, list)), "{manifest}");
    }
}

#[test]
fn a_member_that_forwards_the_feature_is_named() {
    let facade = Package::new("facade")
        .dependency("lib = { path = '../lib' }")
        .feature("unstable-next = ['lib/unstable-x']")
        .file("src/lib.rs", "#[cfg(feature = \"unstable-next\")] pub use lib::a;");
    let scratch = Scratch::new("stabilize-forwarded");
    scratch.add(&Package::library(&with_x("#[cfg(§)] pub fn a() {}")).without_dependencies());
    scratch.add(&facade);
    stabilize(&scratch, "--item facade::a").exits(2).says(&["add `--item lib::a`"]);
    stabilize(&scratch, "x").exits(0).says(&["`unstable-next` turns on `lib/unstable-x`"]);
}
