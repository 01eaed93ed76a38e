//! Writes an author's text into the page, and escapes only what would be read as markup there.
//!
//! The text never starts a line, so no character in it can begin a heading, a list or a table.

use stability_core::engine::docs::markdown;

/// For text that ends its line.
pub(super) fn last(text: &str) -> String {
    escaped(text, true)
}

/// For text that more of the author's text may follow, with which a `*` could pair up.
pub(super) fn inner(text: &str) -> String {
    escaped(text, false)
}

fn escaped(text: &str, ends_line: bool) -> String {
    markdown::text_escaped_by(text, &|out, line, part| {
        let has_link = ["](", "[[", "[^"].iter().any(|markup| line.contains(markup));
        for (offset, character) in line[part.clone()].char_indices() {
            let at = part.start + offset;
            let (before, after) = (&line[..at], &line[at + character.len_utf8()..]);
            let is_markup = match character {
                '\\' => after.chars().next().is_none_or(|next| next.is_ascii_punctuation()),
                '*' | '_' | '~' | '^' | '$' => {
                    let has_partner = !ends_line || line.find(character) != line.rfind(character);
                    has_partner && may_delimit(character, before, after)
                }
                '[' | ']' => has_link || character == '[' && !ends_line,
                '<' => !after.starts_with(' ') && !after.starts_with("= "),
                '&' => is_entity_name(after),
                // mdBook reads `{{#include ..}}`.
                '{' => before.ends_with('{'),
                _ => false,
            };
            if is_markup {
                out.push('\\');
            }
            out.push(character);
        }
    })
}

/// Whether a delimiter could open or close emphasis or a formula between `before` and `after`.
fn may_delimit(delimiter: char, before: &str, after: &str) -> bool {
    let sides = [
        before.trim_end_matches(delimiter).chars().next_back(),
        after.trim_start_matches(delimiter).chars().next(),
    ];
    let is_spaced = sides.iter().all(|side| *side == Some(' '));
    let is_in_word = sides.iter().all(|side| side.is_some_and(char::is_alphanumeric));
    // `$$` opens a formula whatever surrounds it.
    delimiter == '$' || !(is_spaced || delimiter == '_' && is_in_word)
}

fn is_entity_name(text: &str) -> bool {
    let name = text.strip_prefix('#').unwrap_or(text);
    let rest = name.trim_start_matches(|letter: char| letter.is_ascii_alphanumeric());
    rest.len() < name.len() && rest.starts_with(';')
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Options, Parser, Tag};

    use super::*;

    #[test]
    fn ordinary_prose_is_left_as_written() {
        for text in [
            "it's \"gone\": see https://a.example/b_c#d and #3040...",
            "use CPUCTL_RDMSR, [`Other`] or a::* -- 1 < 2, a -> b, R&D, {x} | ^1.2, C:\\dir",
        ] {
            assert_eq!(last(text), text);
        }
    }

    #[test]
    fn a_parser_reads_any_two_texts_back_as_text() {
        let parts = [
            "*", "_", "~", "^", "$", "[", "]", "(", ")", "<", ">", "&", "amp;", "\\", "!", " a",
            "b", "#", "{", "= ",
        ];
        let options = Options::all() - Options::ENABLE_SMART_PUNCTUATION;
        for seed in 0..20_000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let [first, second] = [(); 2].map(|()| {
                let text: String = (0..6).map(|_| parts[rng.usize(..parts.len())]).collect();
                text.split_whitespace().collect::<Vec<&str>>().join(" ")
            });
            let line = format!("- (x). Use {}. {}\n- next", inner(&first), last(&second));
            let mut read = String::new();
            for event in Parser::new_ext(&line, options) {
                match event {
                    Event::Text(text) => read.push_str(&text),
                    Event::Start(Tag::List(_) | Tag::Item) | Event::End(_) => {}
                    other => panic!("{other:?} in {line}"),
                }
            }
            assert_eq!(read, format!("(x). Use {first}. {second}next"), "{line}");
        }
    }
}
