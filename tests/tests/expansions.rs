//! What the macros emit for each `expansions/NAME.rs`, formatted, is in `NAME.expanded.rs`. It is
//! the full output that an editor gets; rustc and Clippy get only the copies that they keep.
//! `SNAPSHOTS=overwrite cargo test --test expansions` records it anew.

use std::{env, fs};

use stability_core::engine::{Context, expand};
use stability_tests::checkout;

#[test]
fn the_expansions_are_as_recorded() {
    let mut context = Context::default();
    context.package = Some("canvas".to_owned());
    context.version = Some("1.2.0".to_owned());
    context.repository = Some("https://example.org/owner/canvas".to_owned());
    for name in ["items", "members", "lifecycle", "renames"] {
        let path = checkout().join(format!("tests/tests/expansions/{name}.rs"));
        let output = expand::items(fs::read_to_string(&path).unwrap().parse().unwrap(), &context);
        let file: syn::File = syn::parse2(output).unwrap();
        let format = |item| prettyplease::unparse(&syn::File { items: vec![item], ..file.clone() });
        let expanded = file.items.clone().into_iter().map(format).collect::<Vec<_>>().join("\n");
        let path = path.with_extension("expanded.rs");
        if env::var_os("SNAPSHOTS").is_some_and(|value| value == "overwrite") {
            fs::write(&path, &expanded).unwrap();
        }
        assert!(fs::read_to_string(&path).unwrap() == expanded, "{name} is now:\n{expanded}");
    }
}
