//! What the macros emit for each `expansions/NAME.rs`, formatted, is in `NAME.expanded.rs`. It is
//! the full output that an unknown tool gets; rustc and Clippy get only the copies that they keep.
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

#[test]
fn a_lone_copy_has_a_cfg_only_where_that_does_something() {
    let gate = || Vec::leak(vec!["unstable-x".to_owned()]) as &[String];
    let (function, exported) = ("pub fn f() {}", "#[macro_export] macro_rules! m { () => {} }");
    for (item, declared, docs_rs, cfgs) in [
        (function, gate(), false, 0),
        (function, &[], false, 1),
        (function, gate(), true, 1),
        ("impl A {}", gate(), false, 1),
        (exported, gate(), false, 2),
    ] {
        for (compiled, is_on) in [(&[][..], false), (gate(), true)] {
            let mut context = Context::default();
            context.compiled_features = Some(compiled);
            (context.declared_features, context.docs_rs) = (declared, docs_rs);
            let source = format!("#[unstable(feature = \"x\")] {item}");
            let output = expand::items(source.parse().unwrap(), &context).to_string();
            assert_eq!(output.matches("[cfg (").count(), cfgs, "{output}");
            assert_eq!(output.contains("pub fn"), item == function && is_on, "{output}");
        }
    }
}
