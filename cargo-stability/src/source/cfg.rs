//! A `cfg` condition as a tree, and whether it keeps an item from stable users.

use std::fmt;

use proc_macro2::{TokenStream, TokenTree};
use serde::{Deserialize, Serialize};
use stability_core::engine::mark::is_set_by_rustc;
use stability_core::engine::syntax::{Attribute, is_punct, split_at_commas};

use super::identifiers::unraw;
use crate::project::conventions::Conventions;

/// Flags that are never set in a build that uses the library.
const TOOL_FLAGS: [&str; 4] = ["doc", "docsrs", "doctest", "test"];

/// What a user turns on to get unstable API.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Switch {
    Feature(String),
    /// Set with `--cfg`.
    Flag(String),
}

impl Switch {
    pub(crate) fn name(&self) -> &str {
        let (Self::Feature(name) | Self::Flag(name)) = self;
        name
    }

    /// The condition that holds while it is on.
    pub(crate) fn atom(&self) -> Cfg {
        match self {
            Self::Feature(name) => Cfg::Pair("feature".to_owned(), name.clone()),
            Self::Flag(name) => Cfg::Flag(name.clone()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Cfg {
    Flag(String),
    Pair(String, String),
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    /// An attribute that makes its item unstable, under a condition that only it knows.
    Attribute(String),
    /// `$variable` or `key = $variable` in a macro's definition.
    Supplied {
        key: Option<String>,
        variable: String,
    },
    /// Anything else, as written.
    Unknown(String),
}

impl Cfg {
    pub(crate) fn parse(tokens: &[TokenTree]) -> Self {
        use TokenTree::{Group, Ident};
        let unknown = || Self::Unknown(tokens.iter().cloned().collect::<TokenStream>().to_string());
        match tokens {
            [Ident(word)] if word == "true" => Self::TRUE,
            [Ident(word)] if word == "false" => Self::FALSE,
            [Ident(name)] => Self::Flag(unraw(name)),
            [Ident(operator), Group(list)] => match operator.to_string().as_str() {
                "all" => Self::All(Self::list(list.stream())),
                "any" => Self::Any(Self::list(list.stream())),
                "not" => Self::all(Self::list(list.stream())).negated(),
                _ => unknown(),
            },
            [Ident(key), equals, value] if is_punct(Some(equals), '=') => {
                Attribute::string_value(value)
                    .map_or_else(unknown, |text| Self::Pair(unraw(key), text))
            }
            [sigil, Ident(variable)] if is_punct(Some(sigil), '$') => {
                Self::Supplied { key: None, variable: variable.to_string() }
            }
            [Ident(key), _, sigil, Ident(variable)] if is_punct(Some(sigil), '$') => {
                Self::Supplied { key: Some(unraw(key)), variable: variable.to_string() }
            }
            _ => unknown(),
        }
    }

    pub(crate) fn list(tokens: TokenStream) -> Vec<Self> {
        split_at_commas(tokens).iter().map(|part| Self::parse(part)).collect()
    }

    /// The conditions of the `cfg_attr`s around `attribute`, if there are any.
    pub(crate) fn around(attribute: &Attribute) -> Option<Self> {
        let conditions = attribute.conditions.iter().map(|tokens| Self::parse(tokens));
        (!attribute.conditions.is_empty()).then(|| Self::all(conditions))
    }

    /// When the item with this `cfg` attribute is kept.
    pub(crate) fn of_attribute(attribute: &Attribute) -> Self {
        let condition = Self::all(Self::list(attribute.arguments().unwrap_or_default()));
        match Self::around(attribute) {
            Some(applies) => Self::any([applies.negated(), condition]),
            None => condition,
        }
    }

    pub(crate) fn all(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(terms, Self::All)
    }

    pub(crate) fn any(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(terms, Self::Any)
    }

    fn joined(terms: impl IntoIterator<Item = Self>, join: fn(Vec<Self>) -> Self) -> Self {
        let mut terms: Vec<Self> = terms.into_iter().collect();
        terms.dedup();
        if terms.len() == 1 { terms.remove(0) } else { join(terms) }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Not(term) => *term,
            other => Self::Not(Box::new(other)),
        }
    }

    /// Whether it is false in every build of a user who has turned on nothing unstable.
    pub(crate) fn needs_unstable(&self, conventions: &Conventions) -> bool {
        let off_if_unstable = |atom: &Self| {
            let is_unstable =
                matches!(atom, Self::Attribute(_)) || atom.as_switch(conventions).is_some();
            is_unstable.then_some(false)
        };
        self.evaluate_for_users(&off_if_unstable) == Some(false)
    }

    /// Whether it is false in every build of a user, as `cfg(test)` is.
    pub(crate) fn excludes_users(&self) -> bool {
        self.evaluate_for_users(&|_| None) == Some(false)
    }

    /// Whether it is true in every build of a user who has turned on all features.
    pub(crate) fn holds_with_all_features(&self) -> bool {
        let on_if_feature =
            |atom: &Self| matches!(atom, Self::Pair(key, _) if key == "feature").then_some(true);
        self.evaluate_for_users(&on_if_feature) == Some(true)
    }

    /// Like `evaluate`, in a build that uses the library, and so neither documents nor tests it.
    pub(crate) fn evaluate_for_users(
        &self,
        assumed: &dyn Fn(&Self) -> Option<bool>,
    ) -> Option<bool> {
        self.evaluate(&|atom: &Self| if atom.is_tool_flag() { Some(false) } else { assumed(atom) })
    }

    pub(crate) fn is_tool_flag(&self) -> bool {
        matches!(self, Self::Flag(name) if TOOL_FLAGS.contains(&name.as_str()))
    }

    /// The unstable switches that it names, in the order written.
    pub(crate) fn switches(&self, conventions: &Conventions) -> Vec<Switch> {
        let mut switches: Vec<Switch> = Vec::new();
        for switch in self.atoms().into_iter().filter_map(|atom| atom.as_switch(conventions)) {
            if !switches.contains(&switch) {
                switches.push(switch);
            }
        }
        switches
    }

    /// The feature or flag that this atom tests, if a user can set it.
    pub(crate) fn as_setting(&self) -> Option<Switch> {
        match self {
            Self::Pair(key, name) if key == "feature" => Some(Switch::Feature(name.clone())),
            Self::Flag(name) | Self::Pair(name, _)
                if !is_set_by_rustc(name) && !self.is_tool_flag() =>
            {
                Some(Switch::Flag(name.clone()))
            }
            _ => None,
        }
    }

    /// The unstable switch that this atom tests.
    pub(crate) fn as_switch(&self, conventions: &Conventions) -> Option<Switch> {
        match self {
            Self::Pair(key, name) if key == "feature" => {
                conventions.is_unstable_feature(name).then(|| Switch::Feature(name.clone()))
            }
            Self::Flag(name) | Self::Pair(name, _) => {
                conventions.is_unstable_cfg(name).then(|| Switch::Flag(name.clone()))
            }
            _ => None,
        }
    }

    /// Whether it tells one target from another.
    pub(crate) fn names_a_platform(&self) -> bool {
        self.atoms().into_iter().any(|atom| match atom {
            Self::Flag(name) | Self::Pair(name, _) => {
                name == "unix" || name == "windows" || name.starts_with("target_")
            }
            _ => false,
        })
    }

    /// The leaves of the tree.
    pub(crate) fn atoms(&self) -> Vec<&Self> {
        match self {
            Self::All(terms) | Self::Any(terms) => terms.iter().flat_map(Self::atoms).collect(),
            Self::Not(term) => term.atoms(),
            atom => vec![atom],
        }
    }

    /// With the tokens that a macro's caller gave in the place of each variable that has some.
    pub(crate) fn bound(&self, value_of: &dyn Fn(&str) -> Option<Vec<TokenTree>>) -> Self {
        let each = |terms: &[Self]| terms.iter().map(|term| term.bound(value_of)).collect();
        match self {
            Self::All(terms) => Self::All(each(terms)),
            Self::Any(terms) => Self::Any(each(terms)),
            Self::Not(term) => term.bound(value_of).negated(),
            Self::Supplied { key, variable } => {
                let bound = value_of(variable).and_then(|tokens| match key {
                    Some(key) => {
                        Some(Self::Pair(key.clone(), Attribute::string_value(tokens.first()?)?))
                    }
                    None => Some(Self::parse(&tokens)),
                });
                bound.unwrap_or_else(|| Self::Unknown(self.to_string()))
            }
            atom => atom.clone(),
        }
    }
}

impl fmt::Display for Cfg {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |terms: &[Self]| terms.iter().map(Self::to_string).collect::<Vec<String>>().join(", ");
        match self {
            Self::Flag(text) | Self::Unknown(text) => formatter.write_str(text),
            Self::Pair(key, value) => write!(formatter, "{key} = {value:?}"),
            Self::All(terms) => write!(formatter, "all({})", list(terms)),
            Self::Any(terms) => write!(formatter, "any({})", list(terms)),
            Self::Not(term) => write!(formatter, "not({term})"),
            Self::Attribute(path) => write!(formatter, "#[{path}]"),
            Self::Supplied { key: Some(key), variable } => write!(formatter, "{key} = ${variable}"),
            Self::Supplied { key: None, variable } => write!(formatter, "${variable}"),
        }
    }
}

impl fmt::Display for Switch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Feature(name) => formatter.write_str(name),
            Self::Flag(name) => write!(formatter, "--cfg {name}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gate_is_a_condition_that_stable_users_cannot_meet() {
        for (condition, is_gate) in [
            (r#"feature = "unstable-notify""#, true),
            (r#"all(unix, feature = "unstable-x",)"#, true),
            (r#"any(feature = "unstable-x", doc, docsrs, test)"#, true),
            (r#"any(feature = "nightly", all(tokio_unstable, unix))"#, true),
            (r#"not(any(unix, not(feature = r"experimental_api")))"#, true),
            (r#"any(unix, feature = "unstable-x")"#, false),
            (r#"not(feature = "unstable-x")"#, false),
            (r#"all(test, feature = "unstable-x")"#, false),
            (r#"feature = "requires-unstable-x""#, false),
            (r#"feature = "fortnightly""#, false),
            (r#"target_os = "unstable""#, false),
            ("test", false),
            ("false", false),
        ] {
            let cfg = Cfg::all(Cfg::list(condition.parse().unwrap()));
            let found = cfg.needs_unstable(&Conventions::default()) && !cfg.excludes_users();
            assert_eq!(found, is_gate, "{condition}");
        }
    }
}
