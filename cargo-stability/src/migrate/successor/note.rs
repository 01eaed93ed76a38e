//! Finds the successor that a deprecation's note names.

use crate::source::identifiers::is_identifier;

const RENAMES: [&str; 5] = ["renamed to", "renamed as", "renamed into", "moved to", "moved into"];
const SUGGESTIONS: [&str; 11] = [
    "use",
    "using",
    "prefer",
    "replaced by",
    "replaced with",
    "replace with",
    "superseded by",
    "superceded by",
    "in favor of",
    "in favour of",
    "switch to",
];
/// Words that may stand between the phrase and the name.
const FILLERS: [&str; 5] = ["the ", "new ", "method ", "function ", "type "];
const REORDERINGS: [&str; 4] = ["swapped", "reversed", "flipped", "reordered"];
const NEGATIONS: [&str; 3] = ["not", "never", "don't"];

pub(crate) struct Advice {
    /// As the note gives it, without generics, `()` and `!`.
    pub(crate) path: Vec<String>,
    /// Whether the note says that it is the same item. Otherwise it only suggests it.
    pub(crate) is_rename: bool,
    /// Whether `path` may be the module or the crate that the item is now in.
    pub(crate) may_be_home: bool,
    /// Whether `path` may be the item itself. It is not in "moved to the `x` module".
    pub(crate) may_be_item: bool,
    /// Whether it has words like those in "with the arguments swapped".
    pub(crate) warns_of_order: bool,
}

impl Advice {
    /// As if a note said that the item was renamed to `path`.
    pub(super) fn of_item(path: Vec<String>) -> Self {
        Self { path, is_rename: true, may_be_home: false, may_be_item: true, warns_of_order: false }
    }
}

/// `None` unless the note names exactly one.
pub(crate) fn advice(note: &str) -> Option<Advice> {
    let note = note.split_whitespace().collect::<Vec<&str>>().join(" ");
    let warns_of_order = REORDERINGS.iter().any(|word| ends_of(&note, word).next().is_some());
    if let Some((phrase, path)) = named_after(&note, &RENAMES) {
        let may_be_home = phrase.starts_with("moved");
        let may_be_item = !may_be_home || ends_of(&note, &format!("{phrase} the")).next().is_none();
        return Some(Advice { path, is_rename: true, may_be_home, may_be_item, warns_of_order });
    }
    let (_, path) = named_after(&note, &SUGGESTIONS)?;
    // As in "Renamed. Use `x` instead."
    let is_rename =
        ends_of(&note, "renamed").any(|end| note[end..].starts_with([',', '.', ';', ':']));
    Some(Advice { path, is_rename, may_be_home: false, may_be_item: true, warns_of_order })
}

fn named_after<'a>(note: &str, phrases: &[&'a str]) -> Option<(&'a str, Vec<String>)> {
    let mut found: Vec<(&str, Vec<String>)> = Vec::new();
    for phrase in phrases {
        for end in ends_of(note, phrase) {
            let Some((path, rest)) = name_at(note[end..].trim_start_matches([' ', ':'])) else {
                continue;
            };
            if offers_another(rest) {
                return None;
            }
            found.push((phrase, path));
        }
    }
    found.dedup_by(|left, right| left.1 == right.1);
    found.pop().filter(|_| found.is_empty())
}

/// The offset after each place where `phrase` stands as whole words, and is not negated.
fn ends_of(note: &str, phrase: &str) -> impl Iterator<Item = usize> + use<> {
    let lowercase = note.to_ascii_lowercase();
    let is_word_part = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '`');
    let ends = lowercase.match_indices(phrase).filter_map(|(start, _)| {
        let (before, end) = (&lowercase[..start], start + phrase.len());
        let is_negated =
            before.split_whitespace().rev().take(2).any(|word| NEGATIONS.contains(&word));
        let is_whole =
            !before.ends_with(is_word_part) && !lowercase[end..].starts_with(is_word_part);
        (is_whole && !is_negated).then_some(end)
    });
    ends.collect::<Vec<usize>>().into_iter()
}

/// The path at the start of `text`, and the text after it.
fn name_at(text: &str) -> Option<(Vec<String>, &str)> {
    for (open, close) in [("[`", "`]"), ("`", "`"), ("[", "]"), ("'", "'"), ("\"", "\"")] {
        if let Some((code, rest)) = text.strip_prefix(open).and_then(|rest| rest.split_once(close))
        {
            let after_link = rest.strip_prefix('(').and_then(|link| link.split_once(')'));
            return Some((path_of(code)?, after_link.map_or(rest, |(_, rest)| rest)));
        }
    }
    let filled = FILLERS.iter().find_map(|filler| name_at(text.strip_prefix(filler)?));
    filled.or_else(|| {
        let word = text.split(' ').next()?.trim_end_matches([',', '.', ';']);
        let rest = &text[word.len()..];
        // Without quotes, only the spelling or the end of the clause tells a name from prose.
        let is_name = word.contains(['_', ':', '('])
            || word.chars().skip(1).any(char::is_uppercase)
            || !rest.starts_with(' ')
            || rest.starts_with(" instead");
        Some((path_of(word).filter(|_| is_name)?, rest))
    })
}

/// Whether `rest` goes on as in "`a` or `b`".
fn offers_another(rest: &str) -> bool {
    let clause = rest.split(['.', ';']).next().unwrap_or(rest);
    let listed =
        [", ", "/", " / ", " and ", " + "].iter().filter_map(|joint| rest.strip_prefix(joint));
    let alternatives = clause.split(" or ").skip(1);
    listed.filter(|next| next.starts_with(['`', '['])).count() > 0
        || alternatives.into_iter().any(|next| next.contains('`') || name_at(next).is_some())
}

fn path_of(code: &str) -> Option<Vec<String>> {
    let code =
        ["()", "(..)", "(...)"].iter().fold(code.trim(), |code, end| code.trim_end_matches(end));
    let code = code.trim_end_matches('!').trim_start_matches(['.', ':']);
    let path = segments(code);
    (!path.is_empty() && path.iter().all(|segment| is_identifier(segment))).then_some(path)
}

/// Splits a path, and drops generic arguments. Of `<impl Trait for Type>`, `Type` is kept.
pub(crate) fn segments(path: &str) -> Vec<String> {
    let (mut plain, mut depth, mut kept_depth) = (String::new(), 0_usize, 0);
    for (offset, letter) in path.char_indices() {
        match letter {
            '<' if depth == 0 && path[offset..].starts_with("<impl") => {
                (depth, kept_depth) = (1, 1)
            }
            '<' => depth += 1,
            '>' if depth > 0 => (depth, kept_depth) = (depth - 1, kept_depth.min(depth - 1)),
            ':' if depth > 0 && depth == kept_depth => plain.push(' '),
            _ if depth == kept_depth => plain.push(letter),
            _ => {}
        }
    }
    let name = |segment: &str| -> String {
        let last = segment.strip_prefix("impl ").and_then(|header| header.rsplit(' ').next());
        last.unwrap_or(segment).trim_start_matches("r#").to_owned()
    };
    plain.split("::").filter(|segment| !segment.is_empty()).map(name).collect()
}

#[cfg(test)]
mod tests {
    use super::{advice, segments};

    #[test]
    fn a_note_renames_suggests_or_names_nothing() {
        for (note, expected) in [
            ("Renamed to `rng`", "= rng"),
            ("Renamed to `random` to avoid conflict with the new `gen` keyword.", "= random"),
            ("renamed to `new`; this function will be removed in version 2.0.0", "= new"),
            ("This has been\n  renamed to [`Self::b()`](Self::b).", "= Self::b"),
            ("renamed to new", "= new"),
            ("renamed to the function do_it in 1.2", "= do_it"),
            ("renamed to `r#try!`", "= try"),
            ("moved to `crate::a::B<T>`", "= crate::a::B"),
            ("Renamed. Use `b` instead.", "= b"),
            ("use `from_ymd_opt()` instead", "? from_ymd_opt"),
            ("Use größe instead", "? größe"),
            ("superseded by `trim_start`", "? trim_start"),
            ("do not use `a`, use `b`", "? b"),
            ("renamed to `a` or `b`", ""),
            ("renamed to `a`, `b` and `c`", ""),
            ("renamed to avoid confusion", ""),
            ("removed to `make` room", ""),
            ("this was not renamed to `a`", ""),
            ("use `a` for text; use `b` for bytes", ""),
            ("use `a(true)` instead", ""),
            ("use `a().b()` instead", ""),
            ("use `and_hms_opt()` or `at` instead", ""),
            ("", ""),
        ] {
            let found = advice(note).map(|found| {
                format!("{} {}", if found.is_rename { "=" } else { "?" }, found.path.join("::"))
            });
            assert_eq!(found.unwrap_or_default(), expected, "{note}");
        }
    }

    #[test]
    fn the_compilers_paths_lose_their_generics() {
        assert_eq!(segments("lib::A::<Vec<T>>::r#gen"), ["lib", "A", "gen"]);
        assert_eq!(segments("lib::m::<impl lib::A<T>>::f"), ["lib", "m", "A", "f"]);
    }
}
