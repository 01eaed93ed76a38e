//! What a word in code or in docs is there for, as far as the tokens around it tell.

use std::ops::Range;

use crate::source::identifiers::is_in_word;
use crate::source::identifiers::is_keyword;
use crate::source::tokens::{Kind, Tokens};

const DEFINING_KEYWORDS: [&str; 7] = ["fn", "struct", "enum", "union", "trait", "type", "mod"];

#[derive(Clone)]
pub(super) enum Role {
    /// The last segment of this path.
    Path(Vec<String>),
    /// The name of a macro that is called by this path.
    MacroCall(Vec<String>),
    /// A segment of this path that another follows.
    Prefix(Vec<String>),
    /// After a dot, and called. It is not always known whether with arguments.
    Method { has_arguments: Option<bool> },
    /// After a dot, and not called.
    Field,
    /// A field in an expression or a pattern of the struct at this path.
    FieldOf(Vec<String>),
    /// After a type with angle brackets, as in `<T>::name`.
    Associated,
    /// A member of a trait impl, whose header has these names.
    Definition(Vec<String>),
}

impl Role {
    pub(super) fn path(&self) -> Option<&[String]> {
        match self {
            Self::Path(path) | Self::MacroCall(path) | Self::Prefix(path) | Self::FieldOf(path) => {
                Some(path)
            }
            Self::Method { .. } | Self::Field | Self::Associated | Self::Definition(_) => None,
        }
    }

    pub(super) fn with_path(&self, path: Vec<String>) -> Self {
        match self {
            Self::Path(_) => Self::Path(path),
            Self::MacroCall(_) => Self::MacroCall(path),
            Self::Prefix(_) => Self::Prefix(path),
            Self::FieldOf(_) => Self::FieldOf(path),
            Self::Method { .. } | Self::Field | Self::Associated | Self::Definition(_) => {
                self.clone()
            }
        }
    }
}

/// A field's shorthand has two roles. A label has none, nor has a definition outside a trait impl.
pub(super) fn roles(tokens: &Tokens, index: usize) -> Vec<Role> {
    let (previous, next) = (tokens.before(index, 1), tokens.text(index + 1));
    let name = tokens.text(index);
    if tokens.kind(index) == Kind::Capture {
        let is_argument =
            |later: usize| tokens.text(later) == name && tokens.text(later + 1) == "=";
        let is_named_argument = tokens.following(index).any(is_argument);
        return Vec::from_iter((!is_named_argument).then(|| Role::Path(vec![name.to_owned()])));
    }
    if previous == "." {
        // A macro's repetition may stand for no argument.
        let first = Some(tokens.text(index + 2)).filter(|first| next == "(" && *first != "$");
        let method = Role::Method { has_arguments: first.map(|first| first != ")") };
        return vec![if matches!(next, "(" | "::") { method } else { Role::Field }];
    }
    if let Some(role) = as_definition(tokens, index) {
        return vec![role];
    }
    let is_definition =
        DEFINING_KEYWORDS.contains(&previous) || tokens.before(index, 2) == "macro_rules";
    // An assignment to a static or a local stands in braces.
    let is_argument_name =
        next == "=" && tokens.text(index + 2) != "=" && matches!(previous, "(" | "," | "<");
    if previous == "$" || is_definition || is_attribute_word(tokens, index) {
        return Vec::new();
    }
    if is_argument_name {
        // As in `Iterator<Item = u8>`.
        let is_type = previous != "(" && name.starts_with(char::is_uppercase);
        return Vec::from_iter(is_type.then_some(Role::Associated));
    }
    let mut roles = Vec::new();
    if matches!(previous, "{" | "," | "]" | "ref" | "mut") && matches!(next, ":" | "," | "}") {
        let open = tokens.parent(index).filter(|open| tokens.text(*open) == "{");
        let owner = open
            .and_then(|open| open.checked_sub(1))
            .filter(|last| tokens.kind(*last) == Kind::Word);
        roles.extend(owner.and_then(|last| path_ending_at(tokens, last)).map(Role::FieldOf));
    }
    if next != ":" || previous == "::" {
        let is_call = next == "!" && matches!(tokens.text(index + 2), "(" | "[" | "{");
        roles.push(match path_ending_at(tokens, index) {
            None => Role::Associated,
            Some(path) if is_call => Role::MacroCall(path),
            Some(path) if next == "::" && tokens.text(index + 2) != "<" => Role::Prefix(path),
            Some(path) => Role::Path(path),
        });
    }
    roles
}

pub(super) fn as_definition(tokens: &Tokens, index: usize) -> Option<Role> {
    if !matches!(tokens.before(index, 1), "fn" | "type" | "const") {
        return None;
    }
    let body = tokens.parent(index).filter(|open| tokens.text(*open) == "{")?;
    let names = tokens.owner_names(body).filter(|names| names.contains(&"for"))?;
    Some(Role::Definition(names.into_iter().map(str::to_owned).collect()))
}

/// Of the words in an attribute, only a derive and a path name items.
fn is_attribute_word(tokens: &Tokens, index: usize) -> bool {
    let is_attribute = |open: &usize| {
        tokens.text(*open) == "["
            && (tokens.before(*open, 1) == "#" || tokens.before(*open, 2) == "#")
    };
    let is_derive = tokens.parent(index).is_some_and(|open| tokens.before(open, 1) == "derive");
    !is_derive
        && tokens.before(index, 1) != "::"
        && tokens.ancestors(index).any(|open| is_attribute(&open))
}

/// As in `Import::path`. `None` if it starts with a type in angle brackets, or a macro's variable.
pub(super) fn path_ending_at(tokens: &Tokens, last: usize) -> Option<Vec<String>> {
    let (mut first, mut path) = (last, vec![tokens.text(last).to_owned()]);
    while tokens.before(first, 1) == "::" {
        first = turbofish_start(tokens, first.wrapping_sub(2)).unwrap_or(first);
        let segment = tokens.before(first, 2);
        if segment == ">" || tokens.before(first, 3) == "$" && segment != "crate" {
            return None;
        }
        if tokens.kind(first.wrapping_sub(2)) != Kind::Word || is_keyword(segment) {
            path.push(String::new());
            break;
        }
        path.push(segment.to_owned());
        first -= 2;
    }
    path.reverse();
    Some(path)
}

/// The `<` of the `::<..>` that ends at `last`.
fn turbofish_start(tokens: &Tokens, last: usize) -> Option<usize> {
    if tokens.text(last) != ">" {
        return None;
    }
    let mut depth = 0;
    let start = tokens.parent(last).map_or(0, |open| open + 1);
    let mut earlier = (start..=last).rev().filter(|own| tokens.parent(*own) == tokens.parent(last));
    let open = earlier.find(|own| {
        depth += i32::from(tokens.text(*own) == ">") - i32::from(tokens.text(*own) == "<");
        depth == 0
    });
    open.filter(|open| tokens.before(*open, 1) == "::")
}

/// The role of the word at `range`, if that is in a string that serde's derive takes for a path.
pub(super) fn role_in_attribute(tokens: &Tokens, range: Range<usize>) -> Option<Role> {
    let index =
        tokens.index_at(range.start).filter(|index| tokens.range(*index).end > range.end)?;
    let key = tokens.before(index, 2);
    let is_path = key.ends_with("with")
        || matches!(key, "default" | "skip_serializing_if" | "from" | "try_from" | "into");
    if !is_path || tokens.before(tokens.parent(index)?, 1) != "serde" {
        return None;
    }
    let written = &tokens.source.text[tokens.range(index).start + 1..range.end];
    let path = written.split("::").map(str::to_owned).collect();
    let goes_on = key == "with" || tokens.source.text[range.end..].starts_with("::");
    Some(if goes_on { Role::Prefix(path) } else { Role::Path(path) })
}

/// The role of the word at `range`, if that is in a doc comment and looks like code.
pub(super) fn role_in_docs(tokens: &Tokens, range: Range<usize>) -> Option<Role> {
    let text = &tokens.source.text;
    let gap_start = tokens.index_at(range.start).map_or(0, |earlier| tokens.range(earlier).end);
    let line_start = text[..range.start].rfind('\n').map_or(0, |end| end + 1);
    let comment = text.get(gap_start.max(line_start)..range.start)?.trim_start();
    let before = comment.strip_prefix("///").or(comment.strip_prefix("//!"))?;
    let after = &text[range.end..];
    if before.ends_with('.') && !before.ends_with("..") {
        return after.starts_with('(').then_some(Role::Method { has_arguments: None });
    }
    let (mut path, mut rest) = (vec![text[range].to_owned()], before);
    while let Some(earlier) = rest.strip_suffix("::") {
        rest = earlier.trim_end_matches(is_in_word);
        path.insert(0, earlier[rest.len()..].to_owned());
    }
    let is_quoted = rest.ends_with(['`', '[']);
    match after.as_bytes() {
        _ if rest.ends_with('>') && path.len() > 1 => Some(Role::Associated),
        [b'!', b'(' | b'[' | b'{' | b'`' | b']', ..] => Some(Role::MacroCall(path)),
        [b':', b':', next, ..] if *next != b'<' => Some(Role::Prefix(path)),
        [b'(' | b':', ..] if !after.starts_with(": ") => Some(Role::Path(path)),
        _ => (is_quoted || path.len() > 1).then_some(Role::Path(path)),
    }
}
