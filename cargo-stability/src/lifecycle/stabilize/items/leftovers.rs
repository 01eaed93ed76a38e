//! What may belong to the opened items, although the result builds without it.

use std::collections::BTreeSet;

use stability_core::engine::syntax::Kind;

use super::helpers::gated_uses;
use super::selection::Selection;
use crate::lifecycle::stabilize::patch::Patch;
use crate::source::cfg::Cfg;
use crate::source::tokens::Tokens;

pub(super) fn list(patch: &mut Patch, selection: &Selection<'_>) {
    readers_of_fields(patch, selection);
    macro_calls(patch, selection);
    comments(patch, selection);
}

/// A setter builds without the gated code that reads its value, but then does nothing.
fn readers_of_fields(patch: &mut Patch, selection: &Selection<'_>) {
    let tree = selection.tree;
    let mut words: BTreeSet<String> = BTreeSet::new();
    let functions = selection.opened.iter().filter(|id| tree[**id].holds_code());
    for code in functions.filter_map(|id| tree[*id].extent()) {
        let tokens = Tokens::of_part(&code);
        let assigned = (0..tokens.len())
            .filter(|index| tokens.before(*index, 1) == "." && tokens.text(index + 1) == "=");
        words.extend(assigned.map(|index| tokens.text(index).to_owned()));
    }
    for word in words {
        for (_, at) in gated_uses(selection, &word) {
            if !selection.uses.iter().any(|opened| opened.order() == at.order()) {
                patch.leave(
                    &at,
                    format!("this is still gated, though stable code now sets `{word}`"),
                );
            }
        }
    }
}

/// A gated call may implement a trait for an opened type. It may also make new API, so it stays.
fn macro_calls(patch: &mut Patch, selection: &Selection<'_>) {
    let Selection { tree, opened, .. } = selection;
    let types = opened.iter().map(|id| &tree[*id]).filter(|node| node.is_type_or_trait());
    let names: Vec<&str> = types.map(|node| node.name.as_str()).collect();
    for (id, call) in tree.iter().filter(|(_, node)| node.kind == Kind::MacroCall) {
        let is_left = selection.is_removed(id)
            && selection.shares_gate(id)
            && !opened.contains(&id)
            && !tree.is_in_code(id);
        let Some(at) = call.extent().filter(|_| is_left) else { continue };
        let tokens = Tokens::of_part(&at);
        let mut words = (0..tokens.len()).map(|index| tokens.text(index));
        if let Some(name) = words.find(|word| names.contains(word)) {
            patch.leave(
                &at,
                format!("this call is still gated, and may implement something for `{name}`"),
            );
        }
    }
}

fn comments(patch: &mut Patch, selection: &Selection<'_>) {
    let switches = Cfg::All(selection.atoms.clone()).switches(&selection.subject.scan.conventions);
    for node in selection.opened.iter().map(|id| &selection.tree[*id]) {
        let (Some(extent), Some(name)) = (node.extent(), node.location()) else { continue };
        let opening = extent.source.at(extent.range.start..name.range.start);
        let docs = || opening.text().lines().filter(|line| line.trim_start().starts_with("//"));
        let mut names = switches.iter().map(|switch| switch.name());
        if let Some(switch) = names.find(|switch| docs().any(|line| line.contains(switch))) {
            patch.leave(&name, format!("its docs still name `{switch}`"));
        }
    }
}
