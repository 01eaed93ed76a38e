//! The `use`s that lead to opened items. One that also has other names is split in two.

use std::collections::BTreeSet;
use std::rc::Rc;

use anyhow::Result;

use super::foreign;
use super::selection::{ImportedName, Selection};
use crate::edit::deletion;
use crate::lifecycle::stabilize::conditions::{self, Pass, Rewriter};
use crate::lifecycle::stabilize::patch::{Patch, spacing_at};
use crate::report::location::{Location, Source};
use crate::scan::{Namespace, NodeId};
use crate::source::cfg::Cfg;
use crate::source::imports::Import;
use crate::source::tokens::Tokens;

/// Opens each public name of an opened item, if its `use` shares the gate.
pub(super) fn open_reexports(selection: &mut Selection<'_>) -> Result<()> {
    let (tree, names) = (selection.tree, &selection.api.names);
    let items: Vec<NodeId> = (selection.opened.iter().copied())
        .filter(|id| selection.api.is_public(*id) && Namespace::of(&tree[*id]).is_some())
        .collect();
    for (id, node) in tree.iter().filter(|(_, node)| node.is_public() && node.gate.is_some()) {
        // A module that stays gated, such as an unstable prelude, keeps its names.
        let is_in_closed_module = tree.ancestry(id).skip(1).any(|outer| {
            tree[outer].owns_gate
                && selection.api.is_public(outer)
                && !selection.opened.contains(&outer)
                && !selection.containers.contains(&outer)
        });
        if node.imports.is_empty() || is_in_closed_module || !selection.shares_gate(id) {
            continue;
        }
        for (position, import) in node.imports.iter().enumerate() {
            let sources = names.import(id, &import.path, Namespace::Type);
            for &item in &items {
                let Some(namespace) = Namespace::of(&tree[item]) else { continue };
                let is_in = |source: &NodeId| {
                    names.member(*source, tree[item].plain_name(), namespace).items.contains(&item)
                };
                if import.name.is_some() {
                    if names.imported(id, import, namespace).items.contains(&item) {
                        selection.open_import(id, (position, None))?;
                    }
                } else if sources.items.iter().any(is_in) {
                    let has_others =
                        sources.items.iter().any(|source| has_closed_names(selection, *source));
                    selection
                        .open_import(id, (position, has_others.then(|| tree[item].name.clone())))?;
                }
            }
        }
    }
    Ok(())
}

/// Whether a glob of `module` gives any name beside those of the opened items.
fn has_closed_names(selection: &Selection<'_>, module: NodeId) -> bool {
    let mut children = selection.tree.children(module);
    children.any(|(id, node)| {
        (node.is_public() || node.name.ends_with('!')) && !selection.opened.contains(&id)
    })
}

/// Whether all the names of the `use` lose their gate.
pub(super) fn is_whole(selection: &Selection<'_>, id: NodeId) -> bool {
    let names = selection.imports.get(&id);
    let is_opened = |position: usize| names.is_some_and(|names| names.contains(&(position, None)));
    names.is_some() && (0..selection.tree[id].imports.len()).all(is_opened)
}

/// Moves `names` out of the gated `use` at `extent`, each to a `use` of its own after it.
pub(super) fn split(
    patch: &mut Patch,
    selection: &Selection<'_>,
    id: NodeId,
    extent: &Location,
    names: &BTreeSet<ImportedName>,
) -> Result<()> {
    let (source, imports) = (&extent.source, &selection.tree[id].imports);
    let start = ungated_start(selection, id, extent)?;
    let is_moved = |position: usize| names.contains(&(position, None));
    let mut text = String::new();
    for (position, from_glob) in names {
        let import = &imports[*position];
        text.push_str(&spacing_at(extent));
        text.push_str(&format!("{start} {};", written(source, import, from_glob.as_deref())));
        // A list must not be left empty, so the outermost entry goes that holds only moved names.
        let mut entries = import.entries.iter().map(|(first, last)| source.spanning(*first, *last));
        let has_only_moved = |entry: &Location| {
            let is_inside = |other: &Import| {
                let last = other.entries.last().map(|(first, last)| source.spanning(*first, *last));
                last.is_some_and(|last| entry.range.contains(&last.range.start))
            };
            imports.iter().enumerate().all(|(other, import)| is_moved(other) || !is_inside(import))
        };
        if let Some(entry) = entries.find(has_only_moved) {
            patch.remove(&deletion::with_comma(&entry));
        }
    }
    patch.replace(&source.at(extent.range.end..extent.range.end), &text);
    Ok(())
}

pub(super) fn written(source: &Rc<Source>, import: &Import, from_glob: Option<&str>) -> String {
    let mut segments: Vec<String> = Vec::new();
    for (segment, span) in import.path.iter().zip(&import.spans) {
        let at = source.spanning(*span, *span);
        segments.push(if segment.is_empty() { String::new() } else { at.text().to_owned() });
    }
    let path = segments.join("::");
    match &import.name {
        Some(name) if import.alias.is_some() => format!("{path} as {name}"),
        Some(_) => path,
        None => format!("{path}::{}", from_glob.unwrap_or("*")),
    }
}

/// The text of the `use` up to and with its keyword, less its gate.
fn ungated_start(selection: &Selection<'_>, id: NodeId, extent: &Location) -> Result<String> {
    let source = &extent.source;
    let tokens = Tokens::new(Rc::clone(source));
    let mut rest = tokens.index_at(extent.range.start).unwrap_or(0)..tokens.len();
    let keyword = rest.find(|index| {
        tokens.text(*index) == "use" && extent.range.contains(&tokens.range(*index).start)
    });
    let end = keyword.map_or(extent.range.end, |keyword| tokens.range(keyword).end);
    let mut patch = Patch::default();
    patch.replace(&source.at(0..extent.range.start), "");
    patch.replace(&source.at(end..source.text.len()), "");
    for marking in selection.subject.scan.markings_of(id) {
        if marking.gate().is_some() {
            patch.replace(&marking.extent_of_removal(), "");
        }
    }
    foreign::remove_attributes(&mut patch, selection, id);
    let assumed = |atom: &Cfg| selection.assume(atom);
    let pass =
        Pass { reaches: &|offset| extent.range.contains(&offset), ..Pass::everywhere(&assumed) };
    conditions::rewrite(Rewriter::new(source, pass, &mut patch));
    let text = patch.changes()?.pop().map(|change| change.new).unwrap_or_default();
    Ok(text.trim_start_matches(source.bom).trim().to_owned())
}
