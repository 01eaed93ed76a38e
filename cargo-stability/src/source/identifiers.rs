//! How names and paths are spelled.

use proc_macro2::Ident;

/// The keywords of every edition that can be raw identifiers.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// Types, variants and constants are; functions, modules, macros and variables are not.
pub(crate) fn is_capitalized(name: &str) -> bool {
    name.trim_start_matches('_').starts_with(char::is_uppercase)
}

pub(crate) fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text.chars().all(is_in_word)
}

/// Each word of `text`, with its offset.
pub(crate) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut offset = 0;
    text.split_inclusive(|letter: char| !is_in_word(letter)).map(move |piece| {
        offset += piece.len();
        (offset - piece.len(), piece.trim_end_matches(|letter: char| !is_in_word(letter)))
    })
}

pub(crate) fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

pub(crate) fn has_word(text: &str, word: &str) -> bool {
    words(text).any(|(_, own)| own == word)
}

/// `segments` as source. An empty first segment gives a leading `::`.
pub(crate) fn spell<T: AsRef<str>>(segments: &[T]) -> String {
    let spell = |segment: &T| -> String {
        let name = segment.as_ref();
        if is_keyword(name) { format!("r#{name}") } else { name.to_owned() }
    };
    segments.iter().map(spell).collect::<Vec<String>>().join("::")
}

pub(crate) fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

/// The name as rustc compares it, without `r#`.
pub(crate) fn unraw(name: &Ident) -> String {
    let name = name.to_string();
    name.strip_prefix("r#").map_or_else(|| name.clone(), str::to_owned)
}
