//! Words for what opens a gate, which the docs and the warnings share.

use super::markdown;
use crate::engine::mark::{Predicate, Switch, Text, is_set_by_rustc};

impl Switch {
    /// What a build needs, in Markdown that can follow "with". `noun` follows a feature's name.
    pub fn requirement(&self, noun: &str) -> String {
        match self {
            Self::Feature(feature) => feature_requirement(feature, noun),
            Self::Cfg(predicate) => predicate.requirement(noun),
            Self::DocOnly => "nothing".to_owned(),
        }
    }
}

fn feature_requirement(feature: &Text, noun: &str) -> String {
    format!("the `{}` {noun}", feature.value)
}

impl Predicate {
    fn requirement(&self, noun: &str) -> String {
        if let Some(setting) = self.setting(noun) {
            return setting;
        }
        if let Self::List(name, terms) = self
            && name != "not"
        {
            let mut settings = Vec::new();
            for term in terms {
                if let Some(setting) = term.setting(noun) {
                    settings.push(setting);
                }
            }
            if settings.len() == terms.len() && !terms.is_empty() {
                return match name == "any" && terms.len() > 1 {
                    true => format!("either {}", settings.join(" or ")),
                    false => settings.join(" and "),
                };
            }
        }
        markdown::code(&format!("cfg({self})"))
    }

    /// The one feature or `--cfg` flag that makes it hold, if a user can set that.
    fn setting(&self, noun: &str) -> Option<String> {
        let flag = match self {
            _ if self.feature().is_some() => {
                return Some(feature_requirement(self.feature()?, noun));
            }
            Self::Flag(name) if !is_set_by_rustc(&name.to_string()) => name.to_string(),
            Self::Pair(key, value) if !is_set_by_rustc(&key.to_string()) => {
                format!("{key}={:?}", value.value)
            }
            _ => return None,
        };
        Some(markdown::code(&format!("--cfg {flag}")))
    }
}

#[cfg(test)]
mod tests {
    use proc_macro2::Span;

    use crate::Level;
    use crate::engine::mark::{Mark, Name};

    #[test]
    fn a_requirement_says_what_to_turn_on() {
        for (source, requirement) in [
            (r#"feature = "internals","#, "the `internals` feature"),
            (r#"any(all(feature = "a"))"#, "the `a` feature"),
            ("k_unstable", "`--cfg k_unstable`"),
            (r#"api = "next""#, r#"`--cfg api="next"`"#),
            (r#"all(feature = "a", k)"#, "the `a` feature and `--cfg k`"),
            (r#"any(feature = "a", k)"#, "either the `a` feature or `--cfg k`"),
            ("all(unix,k)", "`cfg(all(unix, k))`"),
            (r#"not(feature="a")"#, r#"`cfg(not(feature = "a"))`"#),
            ("any()", "`cfg(any())`"),
            ("false", "`cfg(false)`"),
        ] {
            let arguments = format!("cfg({source})").parse().unwrap();
            let mark = Mark::parse(Name::Level(Level::Unstable), arguments, Span::call_site());
            assert_eq!(mark.unwrap().gate().unwrap().switch.requirement("feature"), requirement);
        }
    }
}
