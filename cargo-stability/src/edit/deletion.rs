//! Widens what is to be deleted, so that no empty line, doubled blank line or stray comma is left.

use std::ops::Range;

use crate::report::location::Location;

const BLANKS: [char; 2] = [' ', '\t'];

/// An entry of a list, with the comma after it if there is one.
pub(crate) fn with_comma(entry: &Location) -> Location {
    let text = &entry.source.text;
    let mut rest = text[entry.range.end..].trim_start();
    while rest.starts_with("//") || rest.starts_with("/*") {
        let end = if rest.starts_with("//") { "\n" } else { "*/" };
        let Some((_, after_comment)) = rest.split_once(end) else { break };
        rest = after_comment.trim_start();
    }
    let end = rest.strip_prefix(',').map_or(entry.range.end, |after| text.len() - after.len());
    entry.source.at(entry.range.start..end)
}

/// An item that starts its line, with the comment that ends its last line. Further comment lines
/// that are aligned under that comment continue it.
pub(crate) fn with_trailing_comment(item: &Location) -> Location {
    let text = &item.source.text;
    let before = text[..item.range.start].trim_end_matches(BLANKS);
    let rest = text[item.range.end..].trim_start_matches(BLANKS);
    let starts_line = before.is_empty() || before.ends_with('\n');
    let Some(length) = starts_line.then(|| comment_length(rest)).flatten() else {
        return item.clone();
    };
    let start = text.len() - rest.len();
    let column = item.source.at(start..start).column();
    let mut end = start + length;
    while let Some((_, next_line)) = text[end..].split_once('\n') {
        let comment = next_line.trim_start_matches(BLANKS);
        match comment_length(comment) {
            Some(length) if next_line.len() - comment.len() + 1 == column => {
                end = text.len() - comment.len() + length;
            }
            _ => break,
        }
    }
    item.source.at(item.range.start..end)
}

/// Each of `ranges` with the plain comment right above it, unless that may also be about code that
/// stays: code that follows with no blank line, or the whole file.
pub(crate) fn with_leading_comments(
    text: &str,
    mut ranges: Vec<Range<usize>>,
) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    // The start of the next range, if only deleted code is between that and a blank line.
    let mut next_start = None;
    for range in ranges.iter_mut().rev() {
        let rest = text[range.end..].trim_start();
        let gap = &text[range.end..text.len() - rest.len()];
        let ends_paragraph = rest.is_empty()
            || rest.starts_with('}')
            || gap.matches('\n').count() > 1
            || next_start == Some(text.len() - rest.len());
        if ends_paragraph {
            range.start = leading_comment_start(text, range.start);
            next_start = Some(range.start);
        }
    }
    ranges
}

/// Where the comment lines above `item` start, if they have its indentation and are neither a
/// heading nor code.
fn leading_comment_start(text: &str, item: usize) -> usize {
    let before = text[..item].trim_end_matches(BLANKS);
    let indentation = &text[before.len()..item];
    if !before.ends_with('\n') {
        return item;
    }
    let mut start = before.len();
    for line in before.split_inclusive('\n').rev() {
        let comment = line.strip_prefix(indentation).unwrap_or_default().trim_end();
        if !comment.starts_with("//") || comment_length(comment).is_none() {
            let words = text[start..item].trim().trim_start_matches('/').trim();
            let is_title = words.split(' ').count() <= 3
                && words.chars().all(|letter| letter.is_alphabetic() || letter == ' ');
            return if is_title { item } else { start + indentation.len() };
        }
        // The end of a string or of a block comment also looks like code.
        let is_code = comment.ends_with([';', '}']) || comment.contains("*/");
        if is_code || ["---", "===", "***", "###"].iter().any(|rule| comment.contains(rule)) {
            break;
        }
        start -= line.len();
    }
    item
}

/// The length of the plain comment that starts `text`, if nothing follows it on its line.
fn comment_length(text: &str) -> Option<usize> {
    let is_docs = ["///", "//!", "/**", "/*!"].iter().any(|start| text.starts_with(start));
    if is_docs || !(text.starts_with("//") || text.starts_with("/*")) {
        return None;
    }
    let line = text.lines().next()?.trim_end();
    let is_one_block = line.rfind("/*") == Some(0) && line.find("*/") == Some(line.len() - 2);
    (line.starts_with("//") || is_one_block).then_some(line.len())
}

/// The ranges to delete for `ranges` of `text`: sorted, apart, and with the space that goes too.
pub(crate) fn tidied(text: &str, mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let is_adjacent = next.start <= kept.end || text[kept.end..next.start].trim().is_empty();
        if is_adjacent {
            kept.end = kept.end.max(next.end);
        }
        is_adjacent
    });
    ranges.into_iter().map(|range| widened(text, range)).collect()
}

/// `range` with the space that goes with it.
pub(crate) fn widened(text: &str, range: Range<usize>) -> Range<usize> {
    let before = text[..range.start].trim_end_matches(BLANKS);
    let after = text[range.end..].trim_start_matches(BLANKS);
    let starts_line = before.is_empty() || before.ends_with('\n');
    let next_line = after
        .strip_prefix("\r\n")
        .or(after.strip_prefix('\n'))
        .or(after.is_empty().then_some(after));
    match next_line {
        Some(next_line) if starts_line => {
            without_doubled_blank(text, before.len()..text.len() - next_line.len())
        }
        // The last entry of a list on one line takes the comma before it.
        None if after.starts_with(['}', ')'])
            && before.ends_with(',')
            && !text[range.clone()].ends_with(',') =>
        {
            before.len() - 1..range.end
        }
        None if starts_line || !after.starts_with(['}', ')']) => {
            range.start..text.len() - after.len()
        }
        _ => before.len()..range.end,
    }
}

/// `lines` are whole lines. The blank lines on one side of them go too, if the other side is blank
/// as well, or is the edge of a block or of the file.
fn without_doubled_blank(text: &str, lines: Range<usize>) -> Range<usize> {
    let is_blank = |line: &&str| line.trim().is_empty();
    let (before, after) = (&text[..lines.start], &text[lines.end..]);
    let blank_before: usize =
        before.split_inclusive('\n').rev().take_while(is_blank).map(str::len).sum();
    let blank_after: usize = after.split_inclusive('\n').take_while(is_blank).map(str::len).sum();
    let (before, after) = (before.trim_end(), after.trim_start());
    let start = if after.is_empty() || after.starts_with('}') {
        lines.start - blank_before
    } else {
        lines.start
    };
    let is_doubled = blank_before > 0 || before.is_empty() || before.ends_with('{');
    start..if is_doubled { lines.end + blank_after } else { lines.end }
}

#[cfg(test)]
mod tests {
    use super::tidied;

    /// Deletes what stands between `<` and `>`.
    fn deleted(marked: &str) -> String {
        let (mut text, mut ranges) = (String::new(), Vec::new());
        for (index, part) in marked.split(['<', '>']).enumerate() {
            if index % 2 == 1 {
                ranges.push(text.len()..text.len() + part.len());
            }
            text.push_str(part);
        }
        for range in tidied(&text, ranges).into_iter().rev() {
            text.replace_range(range, "");
        }
        text
    }

    #[test]
    fn the_space_around_a_deletion_stays_even() {
        for (marked, expected) in [
            ("a\n\n<x>\n\nb\n", "a\n\nb\n"),
            ("a\n<x>\n\nb\n", "a\n\nb\n"),
            ("a\n\n<x>\nb\n", "a\n\nb\n"),
            ("a\n\n<x>\n\n<y\ny>\n\nb", "a\n\nb"),
            ("<x>\n\na\n\n<y>\n", "a\n"),
            ("a\n\n<x>", "a\n"),
            ("m {\n\t<x>\n\n\ta\n\n\t<y>\n}\n", "m {\n\ta\n}\n"),
            ("m {\n  <x>\n}", "m {\n}"),
            ("a <x> b <y>\n", "a b\n"),
            ("  <x> // why\n", "  // why\n"),
            ("{<x,> a, <y>}", "{a}"),
            ("{ a, <x,> <y> }", "{ a }"),
            ("{ a, <x,> }", "{ a, }"),
            ("{\n  a,\n  <x,>\n}", "{\n  a,\n}"),
        ] {
            for end in ["\n", "\r\n"] {
                assert_eq!(
                    deleted(&marked.replace('\n', end)),
                    expected.replace('\n', end),
                    "{marked:?}"
                );
            }
        }
    }
}
