//! What opens a gate: a Cargo feature, any `cfg` predicate, or nothing at all.

use std::fmt;

use darling::ast::NestedMeta;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::{Lit, Meta};

use super::{Text, arguments, text};
use crate::engine::Error;
use crate::engine::tokens;

/// Bounds the recursion.
const MAX_DEPTH: usize = 64;
const EXAMPLE: &str = "cfg(feature = \"name\")";

#[derive(Clone, Debug)]
pub enum Switch {
    /// `feature = ".."`, normalized, or the catch-all feature where the attribute names no switch.
    Feature(Text),
    /// `cfg(..)`
    Cfg(Predicate),
    /// `doc_only`: the item is always there, and only its docs call it unstable.
    DocOnly,
}

/// The content of `cfg(..)`. It displays as rustfmt would write it.
#[derive(Clone, Debug)]
pub enum Predicate {
    /// `name`, `true` or `false`
    Flag(Ident),
    /// `key = "value"`
    Pair(Ident, Text),
    /// `all(..)`, `any(..)` or `not(..)`
    List(Ident, Vec<Predicate>),
}

impl Switch {
    /// The Cargo feature, if the switch is just one feature.
    pub fn feature(&self) -> Option<&Text> {
        match self {
            Self::Feature(feature) => Some(feature),
            Self::Cfg(predicate) => predicate.feature(),
            Self::DocOnly => None,
        }
    }

    /// The predicate, if the author wrote `cfg(..)`.
    pub fn cfg(&self) -> Option<&Predicate> {
        if let Self::Cfg(predicate) = self { Some(predicate) } else { None }
    }

    pub fn is_doc_only(&self) -> bool {
        matches!(self, Self::DocOnly)
    }

    /// The `cfg` predicate that holds while the gate is open. Its tokens have the author's spans,
    /// so that `unexpected_cfgs` points at what they wrote.
    pub fn tokens(&self) -> Vec<TokenTree> {
        match self {
            Self::Feature(feature) => tokens::key_value("feature", &feature.value, feature.span),
            Self::Cfg(predicate) => predicate.tokens(),
            Self::DocOnly => tokens::call("all", Vec::new()),
        }
    }
}

impl Predicate {
    /// Reads the content of the `cfg(..)` at `span`.
    pub(super) fn parse(content: TokenStream, span: Span) -> Result<Self, Error> {
        let mut terms = Self::parse_list(content, 0)?;
        match (terms.pop(), terms.is_empty()) {
            (Some(only), true) => Ok(only),
            _ => Err(Error::new(
                span,
                format!(
                    "`cfg` takes one predicate, as in `{EXAMPLE}`; join several with `all(..)` or \
                     `any(..)`"
                ),
            )),
        }
    }

    fn parse_list(content: TokenStream, depth: usize) -> Result<Vec<Self>, Error> {
        let mut terms = Vec::new();
        for entry in &arguments::list(content, EXAMPLE)? {
            terms.push(Self::parse_term(entry, depth)?);
        }
        Ok(terms)
    }

    fn parse_term(entry: &NestedMeta, depth: usize) -> Result<Self, Error> {
        let refuse = |message: &str| Error::new(entry.span(), message);
        let malformed = || {
            refuse(
                "this is not a `cfg` predicate; write a flag's name, `feature = \"name\"`, \
                 `all(..)`, `any(..)` or `not(..)`",
            )
        };
        let meta = match entry {
            NestedMeta::Meta(meta) => meta,
            NestedMeta::Lit(Lit::Bool(constant)) => return Ok(Self::Flag(constant.token())),
            _ => return Err(malformed()),
        };
        let Some(name) = meta.path().get_ident().cloned() else { return Err(malformed()) };
        match meta {
            Meta::Path(_) => Ok(Self::Flag(name)),
            Meta::NameValue(_) => {
                let Ok(value) = Text::from_meta(meta) else { return Err(malformed()) };
                if name == "feature"
                    && let Err(message) = text::check_feature_name(&value.value)
                {
                    return Err(Error::new(value.span, message));
                }
                Ok(Self::Pair(name, value))
            }
            Meta::List(_) if name != "all" && name != "any" && name != "not" => Err(malformed()),
            Meta::List(_) if depth == MAX_DEPTH => {
                Err(refuse(&format!("this predicate is more than {MAX_DEPTH} deep; flatten it")))
            }
            Meta::List(list) => {
                let terms = Self::parse_list(list.tokens.clone(), depth + 1)?;
                if name == "not" && terms.len() != 1 {
                    return Err(refuse("`not` takes one predicate; join several with `any(..)`"));
                }
                Ok(Self::List(name, terms))
            }
        }
    }

    /// The Cargo feature, if the predicate is just one feature.
    pub fn feature(&self) -> Option<&Text> {
        match self {
            Self::Pair(key, value) if key == "feature" => Some(value),
            Self::List(name, terms) if name != "not" && terms.len() == 1 => terms[0].feature(),
            _ => None,
        }
    }

    pub fn tokens(&self) -> Vec<TokenTree> {
        match self {
            Self::Flag(name) => vec![name.clone().into()],
            Self::Pair(key, Text { value, span }) => {
                vec![key.clone().into(), tokens::punct('=', *span), tokens::string(value, *span)]
            }
            Self::List(name, terms) => {
                let mut arguments = Vec::new();
                for term in terms {
                    arguments.push(term.tokens());
                }
                tokens::call(&name.to_string(), arguments)
            }
        }
    }
}

/// Whether the option follows from the target or the kind of build, so that `--cfg` is no advice.
pub fn is_set_by_rustc(name: &str) -> bool {
    const NAMES: &[&str] = &[
        "true",
        "false",
        "unix",
        "windows",
        "test",
        "doc",
        "doctest",
        "debug_assertions",
        "overflow_checks",
        "panic",
        "proc_macro",
        "clippy",
        "miri",
    ];
    name.starts_with("target_") || NAMES.contains(&name)
}

impl fmt::Display for Predicate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(name) => write!(formatter, "{name}"),
            Self::Pair(key, value) => write!(formatter, "{key} = {:?}", value.value),
            Self::List(name, terms) => {
                write!(formatter, "{name}(")?;
                let mut separator = "";
                for term in terms {
                    write!(formatter, "{separator}{term}")?;
                    separator = ", ";
                }
                formatter.write_str(")")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(source: &str) -> Result<Predicate, String> {
        Predicate::parse(source.parse().unwrap(), Span::call_site()).map_err(|error| error.message)
    }

    #[test]
    fn a_malformed_predicate_is_refused_with_the_reason() {
        let deep = format!("{}a{}", "not(".repeat(99), ")".repeat(99));
        for (source, reason) in [
            ("", "takes one predicate"),
            ("a, b", "takes one predicate"),
            ("\"a\"", "not a `cfg` predicate"),
            ("a::b", "not a `cfg` predicate"),
            ("feature = a", "not a `cfg` predicate"),
            ("either(a)", "not a `cfg` predicate"),
            ("not(a, b)", "`not` takes one"),
            ("feature = \"a b\"", "does not allow ' '"),
            ("feature = \"\"", "is empty"),
            (&deep, "flatten it"),
        ] {
            assert!(parse(source).unwrap_err().contains(reason), "{source}");
        }
    }
}
