//! Reads the `cfg` that stood on an item after macro expansion, which no scan of source can see.
//!
//! rustdoc keeps it as the compiler's debug text:
//!
//! ```text
//! #[attr = CfgTrace([Any([NameValue { name: "doc", value: None, span: .. }, ..], ..)])]
//! ```

use anyhow::{Result, anyhow};

use super::format::ToolchainFault;
use crate::source::cfg::Cfg;

/// `None` if `attribute` is no `cfg`.
pub(super) fn parse(attribute: &str) -> Result<Option<Cfg>> {
    let Some(rest) = attribute.strip_prefix("#[attr = CfgTrace") else { return Ok(None) };
    let terms = rest.strip_prefix("([").and_then(|mut rest| list(&mut rest));
    let terms = terms.ok_or_else(|| {
        anyhow!(ToolchainFault(format!(
            "cannot read a `cfg` in rustdoc's JSON; use another toolchain, as in \
             `cargo +1.95 stability diff`\n{attribute}"
        )))
    })?;
    Ok(Some(Cfg::all(terms)))
}

/// Reads conditions up to and with the closing `]`.
fn list(rest: &mut &str) -> Option<Vec<Cfg>> {
    let mut conditions = Vec::new();
    while !take(rest, "]") {
        take(rest, ",");
        conditions.push(condition(rest)?);
    }
    Some(conditions)
}

fn condition(rest: &mut &str) -> Option<Cfg> {
    let condition = if take(rest, "All([") {
        Cfg::All(list(rest)?)
    } else if take(rest, "Any([") {
        Cfg::Any(list(rest)?)
    } else if take(rest, "Not(") {
        condition(rest)?.negated()
    } else if take(rest, "Bool(") {
        if take(rest, "true") { Cfg::TRUE } else { Cfg::FALSE }
    } else if take(rest, "NameValue { name: \"") {
        let name = until(rest, "\", value: ")?.to_owned();
        if take(rest, "Some(\"") {
            Cfg::Pair(name, until(rest, "\"), span: ")?.to_owned())
        } else {
            Cfg::Flag(name)
        }
    } else {
        return None;
    };
    // Each ends with its span, as in `src/lib.rs:1:11: 1:31 (#0)`, and then its own bracket.
    until(rest, " (#")?;
    until(rest, ")")?;
    (take(rest, ")") || take(rest, "}")).then_some(condition)
}

fn take(rest: &mut &str, prefix: &str) -> bool {
    rest.trim_start().strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn until<'a>(rest: &mut &'a str, end: &str) -> Option<&'a str> {
    let (before, after) = rest.split_once(end)?;
    *rest = after;
    Some(before)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_trace_in_another_form_is_an_error() {
        assert!(super::parse("#[doc(hidden)]").unwrap().is_none());
        let error = super::parse("#[attr = CfgTrace([Key { name: \"unix\" }])]").unwrap_err();
        assert!(error.to_string().contains("cannot read a `cfg`"));
    }
}
