//! Hands one item's attributes to core, and keeps what it says.

use std::collections::BTreeSet;

use stability_core::engine::analysis::Analysis;
use stability_core::engine::mark::{Mark, Text};
use stability_core::engine::syntax::{Attribute, Item, Place};
use stability_core::engine::{Context, ErrorKind};

use super::contents::Scan;
use super::definition::{self, Supplied};
use super::lexer::{MAX_ATTRIBUTE_TOKENS, size};
use super::marking::Marking;
use super::placement;
use super::scope::{Scope, Setting};
use super::tree::NodeId;
use crate::report::diagnostic::Diagnostic;
use crate::report::lint::Lint;
use crate::report::location::Location;

/// Returns whether the item has any attribute of ours.
pub(super) fn read(
    scan: &mut Scan,
    item: &mut Item,
    place: Place,
    node: NodeId,
    scope: &Scope,
    context: &Context,
) -> bool {
    // One of our macros reads the attributes beside its own, too.
    let reads_bare_names = scope.is_handled
        || item.attributes.iter().any(|it| scan.spelling.name_of(it, false).is_some());
    let mut written: Vec<(usize, Attribute, Supplied)> = Vec::new();
    for (index, attribute) in item.attributes.iter_mut().enumerate() {
        if scan.spelling.name_of(attribute, reads_bare_names).is_none() {
            placement::refuse_if_misspelt(scan, attribute, scope);
        } else if size(attribute.meta.iter().cloned().collect()) > MAX_ATTRIBUTE_TOKENS {
            let why = format!(
                "an attribute is past the limit of {MAX_ATTRIBUTE_TOKENS} tokens; shorten it"
            );
            scan.problems.push(Diagnostic::unreadable((scope.locate(attribute), why)));
            return true;
        } else {
            let original = attribute.clone();
            let supplied = match scope.setting >= Setting::MacroCall {
                true => definition::remove_supplied_arguments(attribute),
                false => Supplied::Nothing,
            };
            written.push((index, original, supplied));
        }
    }
    let Some((_, first, _)) = written.first() else { return false };
    let at = scope.locate(first);
    let spelling = |it: &Attribute| scan.spelling.name_of(it, reads_bare_names);
    let analysis = Analysis::of(item, scope.as_macro_sees(place), None, &spelling, context);
    let is_whole = written.iter().all(|(.., supplied)| *supplied == Supplied::Nothing);
    take_errors(scan, &analysis, is_whole, &at);
    if scope.setting <= Setting::Code {
        placement::check(scan, item, place, &analysis, scope, &at);
    }
    for found in analysis.marks {
        let Some((_, attribute, supplied)) =
            written.iter().find(|it| Some(it.0) == found.attribute)
        else {
            continue;
        };
        let at = scope.locate(attribute);
        let feature = match &found.mark {
            _ if *supplied == Supplied::Feature => None,
            Some(Mark::Stable(stable)) => stable.feature.as_ref().map(|it| it.value.clone()),
            Some(mark) => mark.gate().map(|gate| cargo_feature(scan, &gate.feature, &at)),
            None => None,
        };
        let brackets = attribute.brackets.byte_range();
        let sharing = item.attributes.iter().filter(|it| it.brackets.byte_range() == brackets);
        scan.tree.mark(node, found.name);
        scan.markings.push(Marking {
            node,
            name: found.name,
            mark: found.mark,
            feature,
            attribute: attribute.clone(),
            is_alone: attribute.conditions.is_empty() || sharing.count() == 1,
            is_handled: scope.is_handled,
            at,
        });
    }
    true
}

fn cargo_feature(scan: &Scan, feature: &Text, at: &Location) -> String {
    let literal = at.narrowed(feature.span);
    if scan.spelling.provider.is_predecessor() && literal.text().starts_with("\"unstable") {
        return format!("unstable-{}", literal.text().trim_matches('"'));
    }
    feature.value.clone()
}

fn take_errors(scan: &mut Scan, analysis: &Analysis, is_whole: bool, at: &Location) {
    // Two conditions may well exclude each other, which only a build can tell.
    let cases = analysis.cases.iter().filter(|case| case.conditions_met <= 1);
    let mut seen = BTreeSet::new();
    for error in analysis.errors.iter().chain(cases.flat_map(|case| &case.errors)) {
        let lint = match error.kind {
            ErrorKind::Overdue => Lint::Overdue,
            ErrorKind::Invalid | ErrorKind::MissingNonExhaustive if is_whole => {
                Lint::InvalidAttribute
            }
            ErrorKind::Invalid | ErrorKind::MissingNonExhaustive => continue,
        };
        let at = at.narrowed(error.span);
        if seen.insert((at.range.start, &error.message)) {
            scan.findings.push(lint.at(at, &error.message));
        }
    }
}
