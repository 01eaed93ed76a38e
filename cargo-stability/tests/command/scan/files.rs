//! Source that rustc finds in ways that are easy to miss.

use stability_tests::{Package, Scratch};

use crate::{alone, rows, run};

const GATED: &str = "#[stability::unstable(feature = \"x\")] pub fn f() {}\n";

fn built(name: &str, package: &Package) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.add(package);
    scratch.cargo("check").run().exits(0);
    scratch
}

fn listed(scratch: &Scratch, keys: &[&str]) -> Vec<String> {
    let outcome = run(scratch, "list --format json").exits(0);
    assert_eq!(outcome.stderr, "");
    rows(&outcome, "items", keys)
}

#[test]
fn macro_use_imports_all_attributes_or_those_listed() {
    let item = "#[const_unstable(feature = \"x\")] pub const fn f() {}";
    for (index, import) in ["#[macro_use]", "#[macro_use(const_unstable)]"].iter().enumerate() {
        let source = format!("mod m {{ {item} }} {import} extern crate stability;");
        let scratch = built(&format!("macro-use-{index}"), &Package::library(&source));
        assert_eq!(listed(&scratch, &["path", "level"]), ["lib::m::f const_unstable"]);
    }
    let source = format!("#[macro_use(members)] extern crate stability; {item}");
    assert_eq!(listed(&alone(&Package::library(&source)), &["path"]), [""; 0]);
}

#[test]
fn inner_paths_and_blocks_move_a_modules_folder() {
    let side = r#"
        pub mod n { #![path = "q"] pub mod k; }
        fn body() { mod inline { #[path = "k.rs"] mod k; } }
        const _: () = { #[path = "r"] mod moved { mod k; } };"#;
    let package = Package::library(r#"pub mod m { #![path = "p"] pub mod k; } pub mod side;"#);
    let package = ["p", "q", "inline", "r"]
        .iter()
        .fold(package.file("src/side.rs", side), |package, folder| {
            package.file(&format!("src/{folder}/k.rs"), GATED)
        });
    assert_eq!(
        listed(&built("inner-paths", &package), &["path"]),
        [
            "lib::side::body::inline::k::f",
            "lib::m::k::f",
            "lib::side::n::k::f",
            "lib::side::_::moved::k::f"
        ]
    );
}

#[test]
fn a_shared_file_is_listed_under_each_path_and_edited_once() {
    let root = r#"#[path = "s.rs"] mod a; #[path = "s.rs"] pub mod b;
        #[cfg(unix)] #[path = "s.rs"] pub mod c; #[cfg(not(unix))] #[path = "s.rs"] mod c;"#;
    let shared = format!("{GATED}#[stability::unstable(feature = \"y\")] fn private() {{}}");
    let scratch = built("shared-file", &Package::library(root).file("src/s.rs", &shared));
    let mut found = listed(&scratch, &["path", "public_path"]);
    found.truncate(3);
    assert_eq!(found, ["lib::b::f lib::b::f", "lib::c::f lib::c::f", "lib::a::f null"]);
    assert_eq!(
        rows(&run(&scratch, "check --format json"), "diagnostics", &["lint"]),
        ["no-effect"]
    );
    run(&scratch, "stabilize x --allow-dirty").exits(0).says(&["1 attribute in 1 file"]);
    assert_eq!(scratch.read("lib/src/s.rs").matches("stability::stable(").count(), 1);
}

#[test]
fn files_that_each_declare_the_next_twice_are_not_read_forever() {
    let twice =
        |next: usize| format!("#[path = \"{next}.rs\"] mod a; #[path = \"{next}.rs\"] mod b;");
    let package = (0..40).fold(Package::library(&twice(0)).file("src/40.rs", ""), |package, n| {
        package.file(&format!("src/{n}.rs"), &twice(n + 1))
    });
    run(&alone(&package), "list").exits(0).says(&["64 modules already lead to it"]);
}
