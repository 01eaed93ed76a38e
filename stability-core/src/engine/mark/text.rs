//! What a string argument can stand for: a feature, a track, a name or a version.

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::SpannedValue;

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

    pub(super) fn from_spanned(text: SpannedValue<String>) -> Self {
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
