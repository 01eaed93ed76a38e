use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use stability_core::engine::docs::markdown;
use stability_core::engine::mark::feature_name;

use crate::for_each_seed;
use crate::generate::text;

#[rustfmt::skip]
const MARKUP: &[&str] = &[
    "a", "é", " ", "    ", "\n", "\n\n", "\r", "\t", "\0", "\u{2028}", "`", "``", "```", "~~~", "\\", "*", "_",
    "#", "-", "+", "=", "1", ".", ")", ">", "<b>", "<!--", "&amp;", "[", "]", "(", "!", ":", "|", "^",
    "$", "{", "\"", "'", "https://a.b",
];

#[test]
fn normalizing_twice_changes_nothing() {
    for_each_seed(|rng| {
        let written = text(rng, &["unstable", "unstable-", "-", "_", "x", "X", " ", "é", "/", "+"]);
        if let Ok(name) = feature_name(&written) {
            assert!(name == "unstable" || name.starts_with("unstable-"), "{name}");
            assert_eq!(feature_name(&name), Ok(name));
        }
    });
}

#[test]
fn users_text_renders_as_text_and_code_only_and_loses_nothing() {
    let visible = |text: &str| {
        text.replace(|it: char| it == '`' || it.is_whitespace() || it.is_control(), "")
    };
    for_each_seed(|rng| {
        let written = text(rng, MARKUP);
        for rendered in [markdown::text(&written), markdown::code(&format!("x{written}"))] {
            let mut shown = String::new();
            for event in Parser::new_ext(&rendered, Options::all()) {
                match event {
                    Event::Text(text) | Event::Code(text) => shown.push_str(&text),
                    Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph) => {}
                    other => panic!("{written:?} as {rendered:?} gives {other:?}"),
                }
            }
            assert_eq!(visible(&shown).trim_start_matches('x'), visible(&written), "{rendered:?}");
        }
    });
}
