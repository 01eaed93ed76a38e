//! Named arguments, read by darling, with errors that show the right form.

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::SpannedValue;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, Meta, MetaNameValue};

use super::{Deadline, Text};
use crate::FeatureName;
use crate::engine::syntax::is_punct;
use crate::engine::version::Version;
use crate::engine::{Error, nearest};

/// An argument's name, and a valid use of it.
pub(crate) type Key = (&'static str, &'static str);

pub(crate) struct Arguments {
    /// Each argument that was given; `None` for the value once it is read, or if it is malformed.
    given: Vec<(Key, Option<Meta>)>,
    errors: Vec<Error>,
}

/// The Cargo feature that `written` stands for, or why there is none.
pub fn feature_name(written: &str) -> Result<String, String> {
    let name = FeatureName::normalize(written);
    if let FeatureName::Named(suffix) = name {
        if suffix.is_empty() {
            return Err("the feature name is empty; write a name such as \"my-api\", or \
                        \"unstable\" for the catch-all feature"
                .to_owned());
        }
        let is_legal =
            |letter: char| unicode_ident::is_xid_continue(letter) || "-+.".contains(letter);
        if let Some(illegal) = suffix.chars().find(|character| !is_legal(*character)) {
            return Err(format!(
                "Cargo does not allow {illegal:?} in a feature name; use letters, digits, `_`, \
                 `-`, `+` and `.`"
            ));
        }
    }
    Ok(name.to_string())
}

/// Whether `text` is one word to Rust's lexer, be it a keyword or a name.
pub(crate) fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first == '_' || unicode_ident::is_xid_start(first))
        && text.chars().all(unicode_ident::is_xid_continue)
}

impl Text {
    pub(crate) fn from_meta(meta: &NestedMeta) -> Option<Self> {
        SpannedValue::<String>::from_nested_meta(meta).ok().map(Self::from_spanned)
    }

    fn from_spanned(text: SpannedValue<String>) -> Self {
        Self { span: text.span(), value: text.into_inner() }
    }

    pub(crate) fn into_feature(self) -> Result<Self, Error> {
        match feature_name(&self.value) {
            Ok(value) => Ok(Self { value, span: self.span }),
            Err(message) => Err(Error::new(self.span, message)),
        }
    }

    pub(crate) fn into_track(self) -> Result<String, Error> {
        let track = self.value.trim();
        let is_legal =
            |letter: char| letter.is_ascii_alphanumeric() || letter == '-' || letter == '.';
        if track.is_empty() || track.starts_with(['-', '.']) || !track.chars().all(is_legal) {
            let message = format!(
                "{track:?} cannot start a pre-release tag; for versions like 1.0.0-dev.3, write \"dev\""
            );
            return Err(Error::new(self.span, message));
        }
        Ok(track.to_owned())
    }

    /// The name without `r#`, if an item can have it.
    pub(crate) fn into_identifier(self) -> Result<Self, Error> {
        let written = self.value.trim();
        let name = written.strip_prefix("r#").unwrap_or(written);
        if is_identifier(name) && !matches!(name, "_" | "self" | "Self" | "super" | "crate") {
            return Ok(Self { value: name.to_owned(), span: self.span });
        }
        let message = format!(
            "{written:?} cannot be the name of an item; write the old name alone, with no path, \
             `!` or `()`"
        );
        Err(Error::new(self.span, message))
    }

    pub fn to_version(&self) -> Result<Version, Error> {
        Version::parse(&self.value).ok_or_else(|| {
            let message = format!(
                "{:?} is not a version; write one like \"1.2.3\", \"1.2\" or \"2.0.0-rc.1\"",
                self.value
            );
            Error::new(self.span, message)
        })
    }
}

/// The comma-separated parts of `tokens`.
pub(crate) fn list(tokens: TokenStream, example: &str) -> Result<Vec<NestedMeta>, Error> {
    if let Some(entries) = plain_list(tokens.clone()) {
        return Ok(entries);
    }
    NestedMeta::parse_meta_list(tokens).map_err(|error| {
        let message =
            format!("{error}; write arguments like `{example}`, with commas between them");
        Error::new(error.span(), message)
    })
}

/// A list of `name = literal` only. Finding that out costs a quarter of a run of syn's parser.
fn plain_list(tokens: TokenStream) -> Option<Vec<NestedMeta>> {
    let mut tokens = tokens.into_iter();
    let mut entries = Vec::new();
    loop {
        match (tokens.next(), tokens.next(), tokens.next(), tokens.next()) {
            (None, ..) => return Some(entries),
            (
                Some(TokenTree::Ident(name)),
                Some(equals),
                Some(TokenTree::Literal(value)),
                comma,
            ) if is_punct(Some(&equals), '=')
                && (comma.is_none() || is_punct(comma.as_ref(), ',')) =>
            {
                entries.push(NestedMeta::Meta(Meta::NameValue(MetaNameValue {
                    path: name.into(),
                    eq_token: syn::Token![=](equals.span()),
                    value: Expr::Lit(ExprLit { attrs: Vec::new(), lit: syn::Lit::new(value) }),
                })));
            }
            _ => return None,
        }
    }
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
        self.given.iter().any(|(key, _)| key.0 == name)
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
