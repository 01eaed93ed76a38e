use pulldown_cmark::{Event, Options, Parser, Tag};
use stability_tests::Package;

use crate::{alone, run};

const SOURCE: &str = r#"
#[stability::unstable(feature = "x", issue = 7, note = "May be `async`.", expires = "0.10")] pub fn a() {}
#[stability::experimental(feature = "x")] pub struct B;
#[stability::deprecated(since = "0.1", replacement = "a", scheduled_removal = "0.9")] pub fn c() {}
#[stability::deprecated(since = "TBD", scheduled_removal)] pub fn d() {}
"#;

#[test]
fn the_page_has_features_and_a_schedule_in_version_order() {
    let expected = "<!-- Written by `cargo stability book`. -->

# Stability of `lib`

## Unstable features

### `unstable-x`

- `lib::B` (struct). Experimental: it warns without the feature.
- `lib::a` (function). Tracking issue: [#7](<https://example.org/owner/lib/issues/7>). May be `async`.

## Removal schedule

### Version 0.9.0

- `lib::c` (function). Deprecated from version 0.1.0. Use `a` instead.

### Version 0.10.0

- `lib::a` (function). Unless it is stabilized by then.

### A future version

- `lib::d` (function). Its deprecation is planned.
";
    assert_eq!(run(&alone(&Package::library(SOURCE)), "book").exits(0).stdout, expected);
}

#[test]
fn check_fails_only_when_the_api_has_changed() {
    let scratch = alone(&Package::library(SOURCE));
    let check = || run(&scratch, "book --output w/lib/docs/page.md --check");
    check().exits(1).says(&["out of date"]);
    run(&scratch, "book --output w/lib/docs/page.md").exits(0);
    scratch.edit("lib/docs/page.md", "\n", "\r\n");
    scratch.edit("lib/src/lib.rs", "\n", "\n\n");
    check().exits(0);
    scratch.edit("lib/src/lib.rs", "struct B", "struct Renamed");
    check().exits(1).says(&["+- `lib::Renamed`"]);
    assert!(!scratch.read("lib/docs/page.md").contains("Renamed"));
    run(&scratch, "book --output w/lib/docs/page.md").exits(0);
    check().exits(0);
}

#[test]
fn impls_of_one_trait_are_told_apart() {
    let source = "#[stability::unstable] impl From<u8> for (A, A) {} #[stability::unstable] impl From<u16> for (A, A) {}";
    run(&alone(&Package::library(source)), "book")
        .says(&["<(A, A) as From<u8>>", "<(A, A) as From<u16>>"]);
}

#[test]
fn users_text_stays_text() {
    let text = "<b>x</b> [a](b) | *c*\n\n# d\n```\n![e](f)";
    let source = format!(
        "#[stability::unstable(note = {text:?}, issue = {text:?})]
         #[stability::deprecated(note = {text:?}, replacement = {text:?})] pub fn f() {{}}"
    );
    let page = run(&alone(&Package::library(&source)), "book").exits(0).stdout;
    let (mut headings, mut words) = (0, String::new());
    for event in Parser::new_ext(page.split_once('\n').unwrap().1, Options::all()) {
        match event {
            Event::Start(Tag::Heading { .. }) => headings += 1,
            Event::Text(text) => words.push_str(&text),
            Event::Start(Tag::List(_) | Tag::Item) | Event::End(_) | Event::Code(_) => {}
            other => panic!("{other:?} in:\n{page}"),
        }
    }
    assert_eq!((headings, words.matches("<b>x</b> [a](b) | *c* # d ``` ![e](f)").count()), (5, 4));
}

#[test]
fn the_page_claims_no_more_than_was_read() {
    let source =
        r#"#[deprecated = "it's to be removed in 2.0; see https://a.example/b_c"] pub fn f() {}"#;
    run(&alone(&Package::library(source)), "book").says(&[
        "\nNo unstable API was found.\n",
        "### Deprecated\n\n- `lib::f` (function). it's to be removed in 2.0; see https://a.example/b_c\n",
    ]);
    let scratch = alone(&Package::library(""));
    scratch.add(&Package::library("").named("other"));
    run(&scratch, "book").says(&["No unstable or deprecated API was found"]);
}
