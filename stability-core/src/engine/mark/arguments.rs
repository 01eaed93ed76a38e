//! Named arguments, read by darling, with errors that show the right form.

use darling::FromMeta;
use darling::ast::NestedMeta;
use proc_macro2::{Span, TokenStream};
use syn::spanned::Spanned;
use syn::{Expr, Meta};

use super::{Deadline, Predicate, Text};
use crate::engine::{Error, nearest};

/// An argument's name, and a valid use of it.
pub(crate) type Key = (&'static str, &'static str);

pub(crate) struct Arguments {
    /// Each argument that was given; `None` for the value once it is read, or if it is malformed.
    given: Vec<(Key, Option<Meta>)>,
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

impl Arguments {
    pub(crate) fn parse(owner: &str, tokens: TokenStream, keys: &[Key]) -> Self {
        let mut arguments = Self { given: Vec::new(), errors: Vec::new() };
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
        self.position(name).is_some()
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.given.iter().position(|(key, _)| key.0 == name)
    }

    /// Where the name of an argument stands, until the argument is read.
    pub(crate) fn span(&self, name: &str) -> Option<Span> {
        Some(self.given[self.position(name)?].1.as_ref()?.path().span())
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
        let position = self.position(name)?;
        let (key, meta) = &mut self.given[position];
        Some((*key, meta.take()?))
    }

    /// Takes the argument if it is a bare word.
    pub(crate) fn word(&mut self, name: &str) -> Option<Span> {
        match self.given[self.position(name)?].1 {
            Some(Meta::Path(_)) => Some(self.take(name)?.1.span()),
            _ => None,
        }
    }

    /// `name`, `name = true` or `name = false`.
    pub(crate) fn flag(&mut self, name: &str) -> Option<Span> {
        let (key, meta) = self.take(name)?;
        match bool::from_meta(&meta) {
            Ok(true) => return Some(meta.path().span()),
            Ok(false) => {}
            Err(error) => self.refuse_form(key, error.span()),
        }
        None
    }

    pub(crate) fn text(&mut self, name: &str) -> Option<Text> {
        let (key, meta) = self.take(name)?;
        Text::from_meta(&meta).map_err(|error| self.refuse_form(key, error.span())).ok()
    }

    /// `cfg(..)`
    pub(crate) fn predicate(&mut self) -> Option<Predicate> {
        let (key, meta) = self.take("cfg")?;
        let Meta::List(list) = meta else {
            self.refuse_form(key, meta.span());
            return None;
        };
        self.check(Predicate::parse(list.tokens, list.delimiter.span().join()))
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
        let mut value = &entry.value;
        while let Expr::Group(fragment) = value {
            value = &fragment.expr;
        }
        let mut texts = Vec::new();
        let mut read = |value: &Expr| {
            let text = Text::from_expr(value);
            if text.is_none() {
                self.refuse_form(key, value.span());
            }
            texts.push(text?);
            Some(())
        };
        match value {
            Expr::Array(array) => {
                for element in &array.elems {
                    read(element)?;
                }
            }
            single => read(single)?,
        }
        Some(texts)
    }

    pub(crate) fn feature(&mut self) -> Option<Text> {
        let feature = self.text("feature")?.into_feature();
        self.check(feature)
    }

    /// Text, or a bare number.
    pub(crate) fn issue(&mut self) -> Option<String> {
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
    let mut names: Vec<&str> = Vec::new();
    for key in keys {
        names.push(key.0);
    }
    let alias = names.contains(&"note").then_some("reason");
    let fix = match nearest(written, names.iter().copied().chain(alias)) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("it takes `{}`", names.join("`, `")),
    };
    format!("unknown argument `{written}` for `{owner}`; {fix}")
}
