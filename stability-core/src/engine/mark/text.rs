//! What a string argument can stand for: a feature, a track, a name or a version.

use darling::FromMeta;
use darling::ast::NestedMeta;
use syn::{Expr, LitStr, Meta};

use super::Text;
use crate::FeatureName;
use crate::engine::Error;
use crate::engine::version::Version;

/// The Cargo feature that `written` stands for, or why there is none.
pub fn feature_name(written: &str) -> Result<String, String> {
    let name = FeatureName::normalize(written);
    if let FeatureName::Named(suffix) = name {
        if suffix.is_empty() {
            return Err("the feature name is empty; write a name such as \"my-api\", or \
                        \"unstable\" for the catch-all feature"
                .to_owned());
        }
        check_feature_name(suffix)?;
    }
    Ok(name.to_string())
}

/// Refuses what cannot be a Cargo feature's name, or a part of one.
pub(super) fn check_feature_name(name: &str) -> Result<(), String> {
    if name.is_empty() {
        return Err("the feature name is empty; write one that Cargo.toml declares".to_owned());
    }
    for letter in name.chars() {
        if !unicode_ident::is_xid_continue(letter) && !matches!(letter, '-' | '+' | '.') {
            return Err(format!(
                "Cargo does not allow {letter:?} in a feature name; use letters, digits, `_`, \
                 `-`, `+` and `.`"
            ));
        }
    }
    Ok(())
}

/// Whether `text` is one word to Rust's lexer, be it a keyword or a name.
pub(crate) fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first == '_' || unicode_ident::is_xid_start(first))
        && text.chars().all(unicode_ident::is_xid_continue)
}

impl Text {
    /// Reads `name = "text"`.
    pub(super) fn from_meta(meta: &Meta) -> darling::Result<Self> {
        LitStr::from_meta(meta).map(Self::from_literal)
    }

    /// Reads a string that has no name before it.
    pub(crate) fn from_unnamed(entry: &NestedMeta) -> Option<Self> {
        let NestedMeta::Lit(literal) = entry else { return None };
        LitStr::from_value(literal).ok().map(Self::from_literal)
    }

    pub(super) fn from_expr(value: &Expr) -> Option<Self> {
        LitStr::from_expr(value).ok().map(Self::from_literal)
    }

    fn from_literal(literal: LitStr) -> Self {
        Self { value: literal.value(), span: literal.span() }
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
