//! Finds the gates that rustdoc walks through, such as `cfg(any(doc, feature = "unstable"))`.
//!
//! rustdoc always sets `cfg(doc)`, so it shows such an item with the switch off. It does keep the
//! condition, as the compiler's debug text:
//!
//! ```text
//! #[attr = CfgTrace([Any([NameValue { name: "doc", value: None, span: .. }, ..], ..)])]
//! ```

use crate::project::conventions::Conventions;

enum Condition<'a> {
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Vec<Self>),
    Name(&'a str, Option<&'a str>),
    Literal(bool),
}

/// Whether `attribute` is a `cfg` that holds only in docs or with an unstable switch.
pub(super) fn is_gate_open_for_docs(attribute: &str, conventions: &Conventions) -> bool {
    let Some(mut rest) = attribute.strip_prefix("#[attr = CfgTrace([") else { return false };
    let Some(condition) = list(&mut rest).map(Condition::All) else { return false };
    let is_switch = |name: &str, value: Option<&str>| match value {
        Some(feature) => name == "feature" && conventions.is_unstable_feature(feature),
        None => conventions.is_unstable_cfg(name),
    };
    let holds = |in_docs: bool, is_switched_on: bool| {
        condition.holds(&|name, value| match (name, value) {
            ("doc", None) => Some(in_docs),
            ("docsrs" | "test" | "doctest", None) => Some(false),
            _ => is_switch(name, value).then_some(is_switched_on),
        })
    };
    holds(false, false) == Some(false)
        && holds(false, true) != Some(false)
        && holds(true, false) != Some(false)
}

impl Condition<'_> {
    /// `None` if that depends on a name of which `known` knows nothing.
    fn holds(&self, known: &dyn Fn(&str, Option<&str>) -> Option<bool>) -> Option<bool> {
        let decided_by = |parts: &[Self], decisive: bool| {
            let values: Vec<Option<bool>> = parts.iter().map(|part| part.holds(known)).collect();
            match values.contains(&Some(decisive)) {
                true => Some(decisive),
                false => (!values.contains(&None)).then_some(!decisive),
            }
        };
        match self {
            Self::All(parts) => decided_by(parts, false),
            Self::Any(parts) => decided_by(parts, true),
            Self::Not(parts) => decided_by(parts, true).map(|value| !value),
            Self::Name(name, value) => known(name, *value),
            Self::Literal(value) => Some(*value),
        }
    }
}

/// Reads conditions up to and with the closing `]`.
fn list<'a>(rest: &mut &'a str) -> Option<Vec<Condition<'a>>> {
    let mut conditions = Vec::new();
    while !take(rest, "]") {
        take(rest, ", ");
        conditions.push(condition(rest)?);
    }
    Some(conditions)
}

fn condition<'a>(rest: &mut &'a str) -> Option<Condition<'a>> {
    let condition = if take(rest, "All([") {
        Condition::All(list(rest)?)
    } else if take(rest, "Any([") {
        Condition::Any(list(rest)?)
    } else if take(rest, "Not(") {
        Condition::Not(vec![condition(rest)?])
    } else if take(rest, "Bool(") {
        Condition::Literal(rest.starts_with("true"))
    } else if take(rest, "NameValue { name: \"") {
        let name = until(rest, "\", value: ")?;
        let value = if take(rest, "Some(\"") { Some(until(rest, "\"), span: ")?) } else { None };
        Condition::Name(name, value)
    } else {
        return None;
    };
    // Each ends with its span, as in `src/lib.rs:1:11: 1:31 (#0)`, and then its own bracket.
    until(rest, " (#")?;
    until(rest, ")")?;
    (take(rest, ")") || take(rest, " }")).then_some(condition)
}

fn take(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn until<'a>(rest: &mut &'a str, end: &str) -> Option<&'a str> {
    let (before, after) = rest.split_once(end)?;
    *rest = after;
    Some(before)
}
