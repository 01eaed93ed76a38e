use super::*;
use crate::engine::analysis::Analysis;
use crate::engine::mark::Name;
use crate::engine::syntax::Place;

fn paragraphs(attributes: &str) -> Vec<String> {
    let context = Context {
        version: Some("1.2.0".into()),
        repository: Some("https://a.b/o/r".into()),
        ..Context::default()
    };
    let item = Item::parse_whole(format!("{attributes} pub const fn f() {{}}").parse().unwrap());
    let analysis = Analysis::of(&item, Place::Unknown, None, &Name::of, &context);
    let model = &analysis.cases[0].model;
    Section::new(&item, model, &model.gates, &context).unwrap().paragraphs
}

#[test]
fn unstable_and_deprecated() {
    let attributes = r#"#[unstable(feature = "x", issue = 7, note = "*Why*", expires = "2")]
            #[upstream(crate = "dep", feature = "y")] #[deprecated(since = "1.1", scheduled_removal)]"#;
    assert_eq!(
        paragraphs(attributes),
        [
            "**Unstable.** Available only with the `unstable-x` crate feature. It may change or go away in any release.",
            r"\*Why\*",
            "Rests on unstable API upstream, in `dep`: `unstable-y`.",
            "To be stabilized or removed by version 2.0.0.",
            "Tracking issue: [#7](<https://a.b/o/r/issues/7>)",
            "**Deprecated** since version 1.1.0. This function will be removed in a future version.",
        ]
    );
}

#[test]
fn stable_and_deprecated_or_planned_to_be() {
    let attributes =
        r#"#[stable(since = "1", feature = "x")] #[deprecated(since = "1.2", replacement = "g")]"#;
    assert_eq!(
        paragraphs(attributes),
        [
            "**Stable** since version 1.0.0. It no longer needs the `unstable-x` feature.",
            "**Deprecated** since version 1.2.0. Use `g` instead.",
        ]
    );
    assert_eq!(
        paragraphs(&attributes.replace("1.2", "1.3"))[1],
        "**Deprecation planned.** It will be deprecated in version 1.3.0. Use `g` instead."
    );
}

#[test]
fn stable_with_either_const_level() {
    assert_eq!(
        paragraphs(r#"#[const_unstable(feature = "x")] #[stable]"#),
        [
            "**Stable**.",
            "**Unstable as a `const fn`.** Always callable, but `const` only with the `unstable-x` crate feature."
        ]
    );
    assert_eq!(
        paragraphs(r#"#[stable(since = "long ago")] #[const_stable(since = "1.1")]"#),
        ["**Stable** since version long ago.", "**Stable as a `const fn`** since version 1.1.0."]
    );
}

#[test]
fn experimental_and_deprecated() {
    let paragraphs = paragraphs(r#"#[experimental] #[deprecated = "Gone."]"#);
    assert!(paragraphs[0].starts_with("**Experimental.**") && paragraphs[0].contains("`unstable`"));
    assert_eq!(paragraphs[1..], ["**Deprecated**.", "Gone."]);
}

#[test]
fn any_switch_is_named() {
    for (attributes, words) in [
        (r#"#[unstable(cfg(feature = "a"))]"#, "Available only with the `a` crate feature."),
        ("#[unstable(cfg(k))] #[unstable]", "with the `unstable` crate feature and `--cfg k`."),
        ("#[unstable(doc_only)]", "**Unstable.** Always available, but outside"),
        ("#[experimental(cfg(k))]", "Each use warns in a build without `--cfg k`."),
        ("#[const_unstable(cfg(k))]", "`const` only with `--cfg k`."),
    ] {
        let paragraph = &paragraphs(attributes)[0];
        assert!(paragraph.contains(words), "{paragraph}");
    }
}
