//! A build script asks for a switch through the environment.

use std::rc::Rc;

use super::dead_code;
use super::plan::Plan;
use crate::scan::Scan;
use crate::source::cfg::Switch;
use crate::source::tokens::Tokens;

/// The name of the variable that Cargo sets while the switch is on, in quotes.
pub(super) fn variable_of(switch: &Switch) -> String {
    let kind = if matches!(switch, Switch::Feature(_)) { "FEATURE" } else { "CFG" };
    format!("\"CARGO_{kind}_{}\"", switch.name().to_uppercase().replace('-', "_"))
}

/// Replaces `env::var(VARIABLE).is_ok()` and the like by their answer.
pub(super) fn rewrite(plan: &mut Plan<'_>, scan: &Scan, switch: &Switch, stand_in: Option<&str>) {
    let variable = variable_of(switch);
    for source in scan.sources.iter().filter(|source| source.text.contains(&variable)) {
        if plan.ownership.objection(source).is_some() {
            continue;
        }
        let tokens = Tokens::new(Rc::clone(source));
        for index in (4..tokens.len()).filter(|index| tokens.text(*index) == variable) {
            let words: Vec<&str> = (index - 4..=index + 5).map(|at| tokens.text(at)).collect();
            let ["env", "::", "var" | "var_os", "(", _, ")", ".", method, "(", ")"] = words[..]
            else {
                continue;
            };
            let is_on: bool = match method {
                "is_ok" | "is_some" => true,
                "is_err" | "is_none" => false,
                _ => continue,
            };
            let answer: String = match stand_in {
                Some(predicate) if is_on => format!("cfg!({predicate})"),
                Some(predicate) => format!("cfg!(not({predicate}))"),
                None => is_on.to_string(),
            };
            let mut first = index - 4;
            while matches!(tokens.before(first, 1), "::" | "std") {
                first -= 1;
            }
            let at = tokens.at(first, index + 5);
            plan.patch.replace(&at, &answer);
            plan.patch.leave(&at, format!("the test of {variable} is now `{answer}`"));
            plan.conditions += 1;
        }
    }
    dead_code::delete_imports(plan, scan, "env", &["::"]);
}
