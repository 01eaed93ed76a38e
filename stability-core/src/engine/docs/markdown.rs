//! Writes users' text into Markdown so that it stays text.

use std::ops::Range;

/// `text` on one line, with its backtick spans as code and everything else inert.
pub fn text(text: &str) -> String {
    text_escaped_by(text, &|out, line, part| escape_into(out, &line[part]))
}

/// Like [`text`], for a reader other than rustdoc. `escape` is given the output so far, the whole
/// line, and a part of the line that is outside code.
pub fn text_escaped_by(text: &str, escape: &dyn Fn(&mut String, &str, Range<usize>)) -> String {
    let line = one_line(text);
    let mut out = String::with_capacity(line.len() + 8);
    let mut rest = line.as_str();
    while let Some(start) = rest.find('`') {
        let offset = line.len() - rest.len();
        escape(&mut out, &line, offset..offset + start);
        let after = rest[start..].trim_start_matches('`');
        let fence = &rest[start..rest.len() - after.len()];
        match find_closing(after, fence.len()) {
            Some(end) => {
                out.push_str(&rest[start..start + end + 2 * fence.len()]);
                rest = &after[end + fence.len()..];
            }
            None => {
                // An entity, since parsers differ on whether `\`` can close or open a span.
                out.push_str(&"&#96;".repeat(fence.len()));
                rest = after;
            }
        }
    }
    escape(&mut out, &line, line.len() - rest.len()..line.len());
    out
}

/// `text` as one code span.
pub fn code(text: &str) -> String {
    let line = one_line(text);
    let mut fence = "`".to_owned();
    while line.contains(fence.as_str()) {
        fence.push('`');
    }
    let padding = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{padding}{line}{padding}{fence}")
}

/// Whether `replacement` is a path, to be shown as code, rather than a sentence.
pub fn is_path_like(replacement: &str) -> bool {
    !replacement.contains(['`', ' ', '\n'])
}

/// A replacement's name as code, or the author's words about it.
pub fn replacement(replacement: &str) -> String {
    if is_path_like(replacement) { code(replacement) } else { text(replacement) }
}

fn one_line(text: &str) -> String {
    let (mut line, mut is_between_words) = (String::new(), false);
    for character in text.chars() {
        let is_blank = character.is_whitespace() || character.is_control();
        if !is_blank {
            if is_between_words && !line.is_empty() {
                line.push(' ');
            }
            line.push(character);
        }
        is_between_words = is_blank;
    }
    line
}

/// Where the next run of exactly `length` backticks starts.
fn find_closing(text: &str, length: usize) -> Option<usize> {
    let mut from = 0;
    loop {
        let start = from + text[from..].find('`')?;
        from = text.len() - text[start..].trim_start_matches('`').len();
        if from - start == length {
            return Some(start);
        }
    }
}

fn escape_into(out: &mut String, text: &str) {
    let mut previous = None;
    for (at, character) in text.char_indices() {
        let is_markup = match character {
            '\\' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '#' | '|' | '~' | '$' | '^' => true,
            // rustdoc would curl the quotes, and turn `--flag` and `...` into a dash and an ellipsis.
            '"' | '\'' | '{' => true,
            '-' => out.is_empty() || previous == Some('-'),
            '+' | '=' => out.is_empty(),
            '.' if previous == Some('.') => true,
            // It would end the number of a list item.
            '.' | ')' => {
                out.bytes().all(|byte| byte.is_ascii_digit())
                    && !text[at + 1..].starts_with(|next: char| next.is_ascii_digit())
            }
            // rustdoc warns about a bare URL.
            ':' => out.is_empty() || text[at..].starts_with("://"),
            _ => false,
        };
        if is_markup {
            out.push('\\');
        }
        out.push(character);
        previous = Some(character);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_escaped_and_code_is_kept() {
        for (written, markdown) in [
            ("Plain, well-made text.", "Plain, well-made text."),
            ("use `Vec<T>` or <b>", r"use `Vec<T>` or \<b\>"),
            ("a\n\n# b\n    c", r"a \# b c"),
            ("[x] https://a.b", r"\[x\] https\://a.b"),
            ("1. one", r"1\. one"),
            ("``a`b`` and `", "``a`b`` and &#96;"),
            ("pass --cfg", r"pass -\-cfg"),
        ] {
            assert_eq!(text(written), markdown);
        }
    }

    #[test]
    fn code_outgrows_the_backticks_in_it() {
        assert_eq!(code("a"), "`a`");
        assert_eq!(code("a`b"), "`` a`b ``");
    }
}
