//! The public face of the engine. It takes and gives text, so that it promises nothing about the
//! engine's types or its dependencies.

mod attribute;
mod deprecation;
mod section;

use std::fmt;

use proc_macro2::{TokenStream, TokenTree};

pub use attribute::Attribute;
pub use deprecation::{Deprecation, Status};
pub use section::{Package, doc_section};

use crate::engine::syntax::Item;
use crate::engine::version::Version;
use crate::engine::{self, mark};

/// An attribute's arguments are read by recursion.
const MAX_ATTRIBUTE_TOKENS: usize = 256;

/// What is wrong with some input. It displays as the message that the macros would give.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
}

impl Error {
    fn new(message: impl Into<String>) -> Self {
        Self { message: message.into() }
    }

    /// A line for each mistake.
    fn of_all<'a>(errors: impl IntoIterator<Item = &'a engine::Error>) -> Self {
        let messages: Vec<&str> = errors.into_iter().map(|error| error.message.as_str()).collect();
        Self::new(messages.join("\n"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// The Cargo feature that `feature = ".."` stands for.
///
/// ```
/// use stability_core::feature_name;
///
/// assert_eq!(feature_name("gpu")?, "unstable-gpu");
/// assert_eq!(feature_name("unstable-gpu")?, "unstable-gpu");
/// assert_eq!(feature_name("unstable")?, "unstable");
/// assert!(feature_name("two words").unwrap_err().to_string().contains("does not allow ' '"));
/// # Ok::<(), stability_core::Error>(())
/// ```
///
/// # Errors
///
/// If the name is empty, or has a character that Cargo refuses.
pub fn feature_name(written: &str) -> Result<String, Error> {
    mark::feature_name(written).map_err(Error::new)
}

fn parse_item(source: &str) -> Result<Item, Error> {
    let tokens: TokenStream = source.parse().map_err(|_| {
        Error::new("this is not Rust source; check that its brackets and quotes are closed")
    })?;
    let item = Item::parse_whole(tokens);
    let is_too_long = |attribute: &engine::syntax::Attribute| {
        let is_read = mark::Name::of(attribute).is_some() || attribute.path == "deprecated";
        is_read && count(attribute.meta.clone()) > MAX_ATTRIBUTE_TOKENS
    };
    if item.attributes.iter().any(is_too_long) {
        let limit = format!("the limit of {MAX_ATTRIBUTE_TOKENS} tokens");
        return Err(Error::new(format!("an attribute is past {limit}; shorten it")));
    }
    Ok(item)
}

fn count(mut unread: Vec<TokenTree>) -> usize {
    let mut count = 0;
    while let Some(token) = unread.pop() {
        count += 1;
        if let TokenTree::Group(group) = token {
            unread.extend(group.stream());
        }
    }
    count
}

fn parse_version(text: &str) -> Result<Version, Error> {
    Version::parse(text)
        .ok_or_else(|| Error::new(format!("{text:?} is not a version; write one like \"1.2.3\"")))
}
