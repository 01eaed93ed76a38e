//! Named arguments, read by darling, with errors that show the right form.

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::SpannedValue;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::{Expr, Meta};

use super::{Deadline, Text};
use crate::engine::syntax::{Attribute, is_punct};
use crate::engine::{Error, nearest};

/// An argument's name, and a valid use of it.
pub(crate) type Key = (&'static str, &'static str);

pub(crate) struct Arguments {
    /// Each argument that was given; `None` for the value once it is read, or if it is malformed.
    given: Vec<(Key, Option<Meta>)>,
    /// The arguments of a plain list, in place of `given`.
    texts: Vec<(&'static str, Text)>,
    errors: Vec<Error>,
}

/// The comma-separated parts of `tokens`.
pub(crate) fn list(tokens: TokenStream, example: &str) -> Result<Vec<NestedMeta>, Error> {
    NestedMeta::parse_meta_list(tokens).map_err(|error| {
        let message =
            format!("{error}; write arguments like `{example}`, with commas between them");
        Error::new(error.span(), message)
    })
}

/// Reads a list that is only `name = "text"`, each name known and given once. Most are, and this
/// costs a fraction of what syn and darling do in an unoptimized macro.
fn plain_texts(tokens: TokenStream, keys: &[Key]) -> Option<Vec<(&'static str, Text)>> {
    let mut tokens = tokens.into_iter();
    let mut texts: Vec<(&str, Text)> = Vec::new();
    while let Some(name) = tokens.next() {
        let (equals, value, comma) = (tokens.next(), tokens.next()?, tokens.next());
        let TokenTree::Literal(literal) = &value else { return None };
        let name = name.to_string();
        let name = keys.iter().find(|key| key.0 == name)?.0;
        let is_plain = is_punct(equals.as_ref(), '=')
            && (comma.is_none() || is_punct(comma.as_ref(), ','))
            && !matches!(name, "remove" | "recursive" | "features" | "track")
            && !texts.iter().any(|(earlier, _)| *earlier == name);
        if !is_plain {
            return None;
        }
        texts.push((name, Text { value: Attribute::string_value(&value)?, span: literal.span() }));
    }
    Some(texts)
}

impl Arguments {
    pub(crate) fn parse(owner: &str, tokens: TokenStream, keys: &[Key]) -> Self {
        let mut arguments = Self { given: Vec::new(), texts: Vec::new(), errors: Vec::new() };
        if let Some(texts) = plain_texts(tokens.clone(), keys) {
            return Self { texts, ..arguments };
        }
        let example = keys.first().map_or("", |key| key.1);
        if keys.is_empty()
            && let Some(first) = tokens.clone().into_iter().next()
        {
            arguments.refuse(first.span(), format!("`{owner}` takes no arguments; remove them"));
            return arguments;
        }
        for entry in arguments.check(list(tokens, example)).unwrap_or_default() {
            match entry {
                NestedMeta::Lit(literal) => arguments.refuse(
                    literal.span(),
                    format!("`{owner}` takes named arguments; write one like `{example}`"),
                ),
                NestedMeta::Meta(meta) => {
                    if let Some(key) = arguments.key_of(meta.path(), owner, keys) {
                        arguments.given.push((key, Some(meta)));
                    }
                }
                NestedMeta::NameValueInvalidExpr(entry) => {
                    if let Some(key) = arguments.key_of(&entry.path, owner, keys) {
                        arguments.refuse_form(key, entry.path.span());
                        arguments.given.push((key, None));
                    }
                }
            }
        }
        arguments
    }

    fn key_of(&mut self, path: &syn::Path, owner: &str, keys: &[Key]) -> Option<Key> {
        let written = match path.get_ident() {
            Some(word) => word.to_string(),
            None => darling::util::path_to_string(path),
        };
        let name = if written == "reason" { "note" } else { &written };
        let message = match keys.iter().find(|key| key.0 == name) {
            Some(key) if !self.has(name) => return Some(*key),
            Some(_) if name == "note" => {
                "`note` is given twice (`reason` is another name for it); keep one".to_owned()
            }
            Some(_) => format!("`{name}` is given twice; keep one"),
            None => unknown_argument(&written, owner, keys),
        };
        self.refuse(path.span(), message);
        None
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.given.iter().any(|(key, _)| key.0 == name) || self.plain_text(name).is_some()
    }

    fn plain_text(&self, name: &str) -> Option<&Text> {
        self.texts.iter().find(|(key, _)| *key == name).map(|(_, text)| text)
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.errors.is_empty()
    }

    pub(crate) fn refuse(&mut self, span: Span, message: String) {
        self.errors.push(Error::new(span, message));
    }

    fn refuse_form(&mut self, (name, example): Key, span: Span) {
        self.refuse(span, format!("`{name}` is not in a form that it takes; write `{example}`"));
    }

    pub(crate) fn check<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }

    fn take(&mut self, name: &str) -> Option<(Key, Meta)> {
        let (key, meta) = self.given.iter_mut().find(|(key, _)| key.0 == name)?;
        Some((*key, meta.take()?))
    }

    fn read<T: FromMeta>(&mut self, name: &str) -> Option<T> {
        let (key, meta) = self.take(name)?;
        T::from_meta(&meta).map_err(|error| self.refuse_form(key, error.span())).ok()
    }

    /// Takes the argument if it is a bare word.
    pub(crate) fn word(&mut self, name: &str) -> Option<Span> {
        let is_word = |(key, meta): &(Key, Option<Meta>)| {
            key.0 == name && matches!(meta, Some(Meta::Path(_)))
        };
        if self.given.iter().any(is_word) { Some(self.take(name)?.1.span()) } else { None }
    }

    /// `name`, `name = true` or `name = false`.
    pub(crate) fn flag(&mut self, name: &str) -> Option<Span> {
        self.read::<SpannedValue<bool>>(name).filter(|flag| **flag).map(|flag| flag.span())
    }

    pub(crate) fn text(&mut self, name: &str) -> Option<Text> {
        if self.given.is_empty() {
            return self.plain_text(name).cloned();
        }
        self.read::<syn::LitStr>(name).map(|text| Text { value: text.value(), span: text.span() })
    }

    /// Text for people to read; blank text counts as none.
    pub(crate) fn prose(&mut self, name: &str) -> Option<String> {
        Some(self.text(name)?.value.trim().to_owned()).filter(|text| !text.is_empty())
    }

    /// `name = "a"` or `name = ["a", "b"]`.
    pub(crate) fn texts(&mut self, name: &str) -> Option<Vec<Text>> {
        let (key, meta) = self.take(name)?;
        let Meta::NameValue(entry) = meta else {
            self.refuse_form(key, meta.span());
            return None;
        };
        let mut value = entry.value;
        while let Expr::Group(fragment) = value {
            value = *fragment.expr;
        }
        let values = match value {
            Expr::Array(array) => array.elems.into_iter().collect(),
            single => vec![single],
        };
        let read = |value: &Expr| {
            let text = SpannedValue::<String>::from_expr(value);
            text.map(Text::from_spanned).map_err(|_| self.refuse_form(key, value.span())).ok()
        };
        values.iter().map(read).collect()
    }

    pub(crate) fn feature(&mut self) -> Option<Text> {
        let feature = self.text("feature")?.into_feature();
        self.check(feature)
    }

    /// Text, or a bare number.
    pub(crate) fn issue(&mut self) -> Option<String> {
        if self.given.is_empty() {
            return self.prose("issue");
        }
        let (key, meta) = self.take("issue")?;
        let issue = String::from_meta(&meta)
            .or_else(|_| u64::from_meta(&meta).map(|number| number.to_string()))
            .map_err(|error| self.refuse_form(key, error.span()))
            .ok()?;
        Some(issue.trim().to_owned()).filter(|issue| !issue.is_empty())
    }

    pub(crate) fn deadline(&mut self, name: &str) -> Option<Deadline> {
        let text = self.text(name)?;
        Some(Deadline { version: self.check(text.to_version())?, span: text.span })
    }

    pub(crate) fn finish<T>(self, value: T) -> Result<T, Vec<Error>> {
        if self.errors.is_empty() { Ok(value) } else { Err(self.errors) }
    }
}

fn unknown_argument(written: &str, owner: &str, keys: &[Key]) -> String {
    let names: Vec<&str> = keys.iter().map(|key| key.0).collect();
    let alias = names.contains(&"note").then_some("reason");
    let fix = match nearest(written, names.iter().copied().chain(alias)) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("it takes `{}`", names.join("`, `")),
    };
    format!("unknown argument `{written}` for `{owner}`; {fix}")
}
