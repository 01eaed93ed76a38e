//! Finds the blocks around a place in a source file, since rustc does not tell a macro where its
//! item stands. This reads text, because tokens that a macro parses have no positions.

/// What a pair of braces holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    /// An inline module, and its `#[path]`.
    Module { name: String, path: Option<String> },
    /// A trait, and its text from `trait` up to its body.
    Trait { header: String },
    /// An impl block, or a trait whose header a macro fills in.
    Associated,
    /// The body of a function, or the value of a constant.
    Code,
    /// The rules of a `macro_rules!`, whose output can land anywhere.
    MacroRules,
}

/// The blocks of one file.
#[derive(Debug)]
pub struct Outline {
    text: String,
    line_starts: Vec<usize>,
    /// With the bytes that each covers. An inner block comes before the one around it.
    blocks: Vec<(std::ops::Range<usize>, Block)>,
}

/// What has been read, at one level of brackets, since the last item ended.
#[derive(Default)]
struct Header {
    /// Where the brackets of this level open.
    start: usize,
    block: Option<Block>,
    path: Option<String>,
    trait_start: Option<usize>,
}

impl Outline {
    pub fn new(text: String) -> Self {
        let mut line_starts = vec![0];
        for (at, _) in text.match_indices('\n') {
            line_starts.push(at + 1);
        }
        let mut blocks = Vec::new();
        let (mut outer, mut header) = (Vec::<Header>::new(), Header::default());
        let (mut at, mut previous) = (0, ["", "", ""]);
        while at < text.len() {
            let token = &text[at..at + token_length(&text[at..])];
            at += token.len();
            match token {
                _ if token.trim_ascii_start().is_empty() => continue,
                _ if token.starts_with("//") || token.starts_with("/*") => continue,
                "{" | "(" | "[" => {
                    outer.push(header);
                    header = Header { start: at, ..Header::default() };
                }
                "}" | ")" | "]" => {
                    let start = header.start;
                    header = outer.pop().unwrap_or_default();
                    let is_macro_rules = header.block == Some(Block::MacroRules);
                    // Braces among generic arguments do not end the item.
                    let ends_item =
                        token == "}" && !text[at..].trim_ascii_start().starts_with(['>', ',']);
                    if ends_item || is_macro_rules {
                        if let Some(keyword) = header.trait_start.take()
                            && let Some(written) = text.get(keyword..start.saturating_sub(1))
                            && !written.contains('$')
                        {
                            header.block = Some(Block::Trait { header: written.to_owned() });
                        }
                        if let Some(block) = header.block.take() {
                            blocks.push((start..at, block));
                        }
                        header.path = None;
                    }
                }
                ";" => header = Header { start: header.start, ..Header::default() },
                _ if previous == ["[", "path", "="] => {
                    if let Some(item) = outer.last_mut() {
                        item.path = token.split('"').nth(1).map(str::to_owned);
                    }
                }
                _ if header.block.is_some() => {}
                _ if previous[2] == "mod" => {
                    let name = token.trim_start_matches("r#").to_owned();
                    header.block = Some(Block::Module { name, path: header.path.take() });
                }
                "trait" => {
                    header.block = Some(Block::Associated);
                    header.trait_start = Some(at - token.len());
                }
                "impl" => header.block = Some(Block::Associated),
                "fn" | "const" | "static" => header.block = Some(Block::Code),
                "macro_rules" => header.block = Some(Block::MacroRules),
                _ => {}
            }
            previous = [previous[1], previous[2], token];
        }
        Self { text, line_starts, blocks }
    }

    /// The blocks around a character, outermost first. Lines and columns count from 1.
    pub fn blocks_around(&self, line: usize, column: usize) -> Option<Vec<Block>> {
        let line_start = *self.line_starts.get(line.checked_sub(1)?)?;
        let at = line_start + self.text[line_start..].char_indices().nth(column.checked_sub(1)?)?.0;
        let mut around = Vec::new();
        for (bytes, block) in &self.blocks {
            if bytes.start <= at && at < bytes.end {
                around.insert(0, block.clone());
            }
        }
        Some(around)
    }
}

/// The length of the comment, literal, lifetime, word or other character that `text` starts with.
fn token_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    match bytes {
        [b'/', b'/', ..] => text.find('\n').unwrap_or(text.len()),
        [b'/', b'*', ..] => comment_length(bytes),
        [b'"', ..] | [b'\'', b'\\', ..] => quoted_length(bytes),
        [b'\'', ..] => match text[1..].char_indices().nth(1) {
            Some((at, '\'')) => at + 2,
            _ => 1 + word_length(&bytes[1..]),
        },
        _ => {
            let word = word_length(bytes);
            if !matches!(&bytes[..word], b"r" | b"br" | b"cr") {
                return word.max(1);
            }
            let hashes = text.len() - word - text[word..].trim_start_matches('#').len();
            let content = word + hashes + 1;
            if bytes.get(word + hashes) != Some(&b'"') {
                return word + hashes + word_length(&bytes[word + hashes..]);
            }
            let end = format!("\"{}", "#".repeat(hashes));
            text[content..].find(&end).map_or(text.len(), |at| content + at + end.len())
        }
    }
}

fn word_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    while let Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..) = bytes.get(length) {
        length += 1;
    }
    length
}

fn quoted_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while at < bytes.len() && bytes[at] != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(at + 1)
}

fn comment_length(bytes: &[u8]) -> usize {
    let (mut at, mut depth) = (2, 1);
    while at < bytes.len() && depth > 0 {
        (at, depth) = match &bytes[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}

#[cfg(test)]
mod tests {
    use super::Block::{Associated, Code, MacroRules};
    use super::*;

    fn module(name: &str, path: Option<&str>) -> Block {
        Block::Module { name: name.to_owned(), path: path.map(str::to_owned) }
    }

    #[test]
    fn blocks_are_told_from_their_headers() {
        for (source, blocks) in [
            ("impl A {} mod a; HERE", vec![]),
            ("pub(crate) mod r#a { mod b {} items! { HERE } }", vec![module("a", None)]),
            (
                "#[path = \"p\"] #[a] mod a { mod ä { HERE } }",
                vec![module("a", Some("p")), module("ä", None)],
            ),
            ("#[path = \"p\"] mod a; mod b { HERE }", vec![module("b", None)]),
            ("unsafe impl<const N: u8> A<{ N }, fn()> where B: C, { HERE }", vec![Associated]),
            (
                "fn f() -> impl A { trait B: 'static { HERE } }",
                vec![Code, Block::Trait { header: "trait B: 'static ".into() }],
            ),
            (
                "macro_rules! a ( ($b:ident) => { trait $b { HERE } } );",
                vec![MacroRules, Associated],
            ),
            ("impl A { const B: [u8; 1] = { HERE }; }", vec![Associated, Code]),
            ("macro_rules! a ( () => { impl A { HERE } } );", vec![MacroRules, Associated]),
            ("impl A { cfg_if! { if #[cfg(a)] { HERE } } }", vec![Associated]),
            (
                r##"mod a { /* } /* } */ */ a!("\"}", r#""}"#, '}', '\'', '"', 'é', &'a b); HERE }"##,
                vec![module("a", None)],
            ),
        ] {
            let column = source.split_once("HERE").unwrap().0.chars().count() + 1;
            let outline = Outline::new(format!("// mod x {{\r\n{source}"));
            assert_eq!(outline.blocks_around(2, column).unwrap(), blocks, "{source}");
        }
    }

    #[test]
    fn a_file_that_is_cut_short_still_has_an_outline() {
        let source = r##"mod é { /* é */ a!("\é", r#"é"#, '\é', 'é') } } r#"##;
        for (end, _) in source.char_indices() {
            assert_eq!(Outline::new(source[..end].to_owned()).blocks_around(2, 1), None);
        }
    }
}
