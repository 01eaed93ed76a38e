//! Reads one item's attributes: core judges ours, and the model notes the others.

use std::collections::BTreeSet;

use stability_core::Level;
use stability_core::engine::analysis::Analysis;
use stability_core::engine::mark::{Mark, Name, Switch};
use stability_core::engine::syntax::{Attribute, Item, Kind, Place};
use stability_core::engine::{Context, ErrorKind};

use super::definitions::{self, Supplied};
use super::scope::{Scope, Surroundings};
use super::{deprecated, placement};
use crate::project::features::sounds_unstable;
use crate::report::diagnostic::Diagnostic;
use crate::report::lint::Lint;
use crate::report::location::Location;
use crate::scan::model::contents::Scan;
use crate::scan::model::marking::Marking;
use crate::scan::model::node::{Certainty, NodeId};
use crate::source::cfg::Cfg;
use crate::source::lexer::{MAX_ATTRIBUTE_TOKENS, size};

/// One of our attributes, before the arguments that a macro supplies are taken out.
struct Ours {
    index: usize,
    attribute: Attribute,
    supplied: Supplied,
}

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
        || item
            .attributes
            .iter()
            .any(|attribute| scan.spelling.name_of(attribute, false).is_some());
    let mut ours: Vec<Ours> = Vec::new();
    for (index, attribute) in item.attributes.iter_mut().enumerate() {
        if scan.spelling.name_of(attribute, reads_bare_names).is_none() {
            placement::refuse_if_misspelt(scan, attribute, scope);
            read_foreign(scan, attribute, node, scope);
        } else if size(attribute.meta.iter().cloned().collect()) > MAX_ATTRIBUTE_TOKENS {
            let why = format!(
                "an attribute is past the limit of {MAX_ATTRIBUTE_TOKENS} tokens; shorten it"
            );
            scan.problems.push(Diagnostic::unreadable((scope.locate(attribute), why)));
            return true;
        } else {
            let original = attribute.clone();
            let supplied = match scope.surroundings >= Surroundings::MacroCall {
                true => definitions::remove_supplied_arguments(attribute),
                false => Supplied::Nothing,
            };
            ours.push(Ours { index, attribute: original, supplied });
        }
    }
    let Some(first) = ours.first() else { return false };
    let at = scope.locate(&first.attribute);
    let spelling = |attribute: &Attribute| scan.spelling.name_of(attribute, reads_bare_names);
    let analysis = Analysis::of(item, scope.as_macro_sees(place), None, &spelling, context);
    let is_whole = ours.iter().all(|written| written.supplied == Supplied::Nothing);
    take_errors(scan, &analysis, is_whole, scope.parent, &at);
    if scope.surroundings <= Surroundings::Code {
        placement::check(scan, item, place, &analysis, scope, &at);
    }
    for found in analysis.marks {
        let Some(Ours { attribute, supplied, .. }) =
            ours.iter().find(|written| Some(written.index) == found.attribute)
        else {
            continue;
        };
        let at = scope.locate(attribute);
        let feature = match &found.mark {
            _ if *supplied == Supplied::Switch => None,
            Some(Mark::Stable(stable)) => stable.feature.as_ref().map(|text| text.value.clone()),
            Some(mark) => mark.gate().and_then(|gate| cargo_feature(scan, &gate.switch, &at)),
            None => None,
        };
        let is_alone = attribute.conditions.is_empty() || {
            let brackets = attribute.brackets.byte_range();
            let sharing =
                item.attributes.iter().filter(|other| other.brackets.byte_range() == brackets);
            sharing.count() == 1
        };
        let marking = Marking {
            node,
            name: found.name,
            mark: found.mark,
            feature,
            attribute: attribute.clone(),
            is_alone,
            is_handled: scope.is_handled,
            is_partial: *supplied != Supplied::Nothing,
            at,
        };
        note_level(scan, &marking);
        scan.markings.push(marking);
    }
    true
}

/// Reads the `#![..]` attributes of the container that `scope` is inside.
pub(super) fn read_inner(scan: &mut Scan, attributes: &[Attribute], scope: &Scope) {
    placement::refuse_inner_attributes(scan, attributes, scope);
    let is_about_stability =
        |attribute: &&Attribute| matches!(attribute.path.as_str(), "cfg" | "deprecated" | "doc");
    for attribute in attributes.iter().filter(is_about_stability) {
        read_foreign(scan, attribute, scope.parent, scope);
    }
}

fn note_level(scan: &mut Scan, marking: &Marking) {
    let marks = &mut scan.tree[marking.node].marks;
    match marking.name {
        Name::Level(level @ (Level::Unstable | Level::Experimental)) => {
            let needs = marking.gate_cfg();
            let needs = needs.unwrap_or_else(|| Cfg::Attribute(marking.attribute.path.clone()));
            marks.is_doc_only |= marking.is_doc_only();
            marks.unstable = Some(Cfg::all(marks.unstable.take().into_iter().chain([needs])));
            marks.removes |= marking.gate().is_some_and(|gate| gate.remove);
            marks.is_recursive |= level == Level::Experimental
                || marking.gate().is_some_and(|gate| gate.recursive.is_some());
        }
        Name::Level(Level::Stable) => marks.is_stable = true,
        Name::Level(Level::Deprecated) => marks.is_deprecated = true,
        _ => {}
    }
}

/// Such as a test, whose cases may have any name.
fn is_private_function(scan: &Scan, id: NodeId) -> bool {
    let is_in_module = scan.tree.parent(id).is_some_and(|parent| parent.is_module());
    is_in_module && scan.tree[id].kind == Kind::Function && scan.tree[id].is_private()
}

fn read_foreign(scan: &mut Scan, attribute: &Attribute, node: NodeId, scope: &Scope) {
    let path = attribute.path.as_str();
    // An attribute that is imported is written by its last segment alone.
    let is_named = |setting: &String| setting == path || setting.rsplit("::").next() == Some(path);
    let condition = match path {
        "doc" => {
            let builtins = &mut scan.tree[node].builtins;
            if let Some(hides) = Cfg::around(attribute).filter(|_| attribute.is_doc_hidden()) {
                builtins.documented_if.push((hides.negated(), scope.locate(attribute)));
            }
            return builtins.take(attribute);
        }
        "deprecated" => return read_deprecated(scan, attribute, node, scope),
        "cfg" => Cfg::of_attribute(attribute),
        _ if scan.conventions.attributes.iter().any(is_named) => Cfg::Attribute(path.to_owned()),
        _ => {
            if path.rsplit("::").next().is_some_and(sounds_unstable)
                && !path.starts_with("rustversion::")
                && !is_private_function(scan, node)
            {
                *scan.unread_attributes.entry(path.to_owned()).or_default() += 1;
                scan.tree[node].certainty = Certainty::Unknown;
            }
            let builtins = &mut scan.tree[node].builtins;
            if let Some(applies) = Cfg::around(attribute) {
                builtins.conditional.push((path.to_owned(), applies, scope.locate(attribute)));
            }
            return builtins.take(attribute);
        }
    };
    scan.tree[node].builtins.conditions.push((condition, scope.locate(attribute)));
}

fn read_deprecated(scan: &mut Scan, attribute: &Attribute, node: NodeId, scope: &Scope) {
    let (deprecation, is_partial) = deprecated::read(attribute);
    scan.tree[node].marks.is_deprecated = true;
    scan.hand_deprecations.push(Marking {
        node,
        name: Name::Level(Level::Deprecated),
        mark: Some(Mark::RustcDeprecated(deprecation)),
        feature: None,
        attribute: attribute.clone(),
        is_alone: attribute.conditions.is_empty(),
        is_handled: true,
        is_partial,
        at: scope.locate(attribute),
    });
}

fn cargo_feature(scan: &Scan, switch: &Switch, at: &Location) -> Option<String> {
    let feature = switch.feature()?;
    if scan.spelling.provider.is_predecessor() && switch.cfg().is_none() {
        let literal = at.narrowed(feature.span);
        if literal.text().starts_with("\"unstable") {
            return Some(format!("unstable-{}", literal.text().trim_matches('"')));
        }
    }
    Some(feature.value.clone())
}

fn take_errors(
    scan: &mut Scan,
    analysis: &Analysis,
    is_whole: bool,
    parent: NodeId,
    at: &Location,
) {
    // Two conditions may well exclude each other, which only a build can tell.
    let cases = analysis.cases.iter().filter(|case| case.conditions_met <= 1);
    let mut seen = BTreeSet::new();
    for error in analysis.errors.iter().chain(cases.flat_map(|case| &case.errors)) {
        let lint = match error.kind {
            ErrorKind::Overdue => Lint::Overdue,
            _ if !is_whole => continue,
            // The enum's one omission is one error, however many variants it hurts.
            ErrorKind::MissingNonExhaustive if !scan.exhaustive_enums.insert(parent) => continue,
            _ => Lint::InvalidAttribute,
        };
        let at = at.narrowed(error.span);
        if seen.insert((at.range.start, &error.message)) {
            scan.findings.push(lint.at(at, &error.message));
        }
    }
}
