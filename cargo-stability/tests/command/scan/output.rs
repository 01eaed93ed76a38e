//! How `list` and `book` print hand-written marks beside our attributes.

use serde_json::json;
use stability_tests::Package;

use super::library;
use crate::{alone, rows, run};

#[test]
fn json_has_every_key() {
    let package = library(
        "mod m {\n#[cfg(all(unix, feature = \"unstable-x\"))]\npub fn f() {} } pub use m::*;",
    );
    let document = run(&alone(&package), "list --format json").exits(0).json();
    let expected = json!([{
        "package": "lib", "path": "lib::m::f", "public_path": "lib::f", "kind": "function",
        "level": "unstable", "feature": "unstable-x", "since": null, "scheduled_removal": null,
        "expires": null, "issue": null, "file": "w/lib/src/lib.rs", "line": 2,
        "cfg": "all(unix, feature = \"unstable-x\")",
    }]);
    assert_eq!((&document["hand_written"], &document["items"]), (&expected, &json!([])));
}

const MIXED: &str = r#"mod m { #[deprecated(since = "3.1.0", note = "Use *b*.")] pub fn a() {} }
pub use m::a;
#[deprecated] fn private() {}
#[cfg(all(my_unstable, unix))] pub fn b() {}
#[stability::unstable(feature = "x")] pub fn c() {}
#[stability::renamed(from = "old", since = "4.0.0")] pub fn d() {}"#;

fn mixed() -> Package {
    Package::library(MIXED)
        .version("4.2.0")
        .tables("[package.metadata.stability]\nremove-after = 2")
}

#[test]
fn the_table_tells_the_sorts_apart() {
    let expected = "lib

unstable, feature unstable-x (1)
  function  lib::c  w/lib/src/lib.rs:5

unstable, --cfg my_unstable, hand-written (1)
  function  lib::b  w/lib/src/lib.rs:4

deprecated (1)
  function  lib::old  renamed to d, since 4.0.0, removal 6.0.0  w/lib/src/lib.rs:6

deprecated, hand-written (2)
  function  lib::a        since 3.1.0, removal 5.0.0  w/lib/src/lib.rs:1
  function  lib::private  not public                  w/lib/src/lib.rs:3

2 attributes and 3 hand-written marks
";
    let scratch = alone(&mixed());
    assert_eq!(run(&scratch, "list").exits(0).stdout, expected);
    for (flags, paths) in
        [("--due 4.9", &[][..]), ("--due 5", &["lib::a"]), ("--feature my_unstable", &["lib::b"])]
    {
        let outcome = run(&scratch, &format!("list --format json {flags}"));
        assert_eq!(rows(&outcome, "hand_written", &["public_path"]), paths);
    }
    let outcome = run(&scratch, "list --format json --due 6");
    assert_eq!(
        rows(&outcome, "items", &["public_path", "level", "renamed_to"]),
        ["lib::old deprecated d"]
    );
}

#[test]
fn the_book_has_what_is_public_under_public_paths() {
    let expected = "## Unstable features

### `unstable-x`

- `lib::c` (function).

### `--cfg my_unstable`

- `lib::b` (function). Only under `cfg(all(my_unstable, unix))`.

## Removal schedule

### Version 5.0.0

- `lib::a` (function). Deprecated from version 3.1.0. Use \\*b\\*.

### Version 6.0.0

- `lib::old` (function). Deprecated from version 4.0.0. Renamed to `d`.
";
    let page = run(&alone(&mixed()), "book").exits(0).stdout;
    assert_eq!(&page[page.find("## ").unwrap()..], expected);
}

#[test]
fn a_long_path_leaves_the_columns_in_place() {
    let long = "long_".repeat(20);
    let source = format!(
        "#[deprecated(since = \"0.1.0\")] pub fn a() {{}}
         #[deprecated(since = \"0.1.0\")] pub fn {long}() {{}}
         #[deprecated] pub fn wider() {{}}"
    );
    let table = format!(
        "  function  lib::a      since 0.1.0  w/lib/src/lib.rs:1
  function  lib::{long}
                        since 0.1.0  w/lib/src/lib.rs:2
  function  lib::wider               w/lib/src/lib.rs:3
"
    );
    run(&alone(&library(&source)), "list").says(&[&table]);
}
