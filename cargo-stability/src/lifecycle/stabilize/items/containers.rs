//! Moves the gate of a module or an impl down to the children that stay unstable.

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Result, bail};
use stability_core::Level;
use stability_core::engine::syntax::Kind;

use super::imports;
use super::selection::Selection;
use crate::lifecycle::lookup::shown_path;
use crate::lifecycle::stabilize::patch::spacing_at;
use crate::lifecycle::stabilize::plan::Plan;
use crate::report::location::Location;
use crate::scan::{Marking, Node, NodeId, header};
use crate::source::cfg::Cfg;
use crate::source::tokens::Tokens;

/// The arguments of our gates that mean the same on a child.
const HANDED_DOWN: [&str; 8] =
    ["feature", "cfg", "doc_only", "issue", "note", "reason", "expires", "remove"];

/// Adds attributes to items, after those that they have.
#[derive(Default)]
pub(super) struct Inserter {
    files: HashMap<PathBuf, Tokens>,
}

impl Inserter {
    pub(super) fn insert(&mut self, plan: &mut Plan<'_>, item: &Location, attribute: &str) {
        let source = &item.source;
        let tokens =
            self.files.entry(source.path.clone()).or_insert_with(|| Tokens::new(Rc::clone(source)));
        let mut index = tokens.index_at(item.range.start).unwrap_or(0);
        index += usize::from(tokens.range(index).start < item.range.start);
        while tokens.text(index) == "#" {
            index = tokens.partner(index + 1) + 1;
        }
        let start = tokens.range(index).start;
        let at = source.at(start..start);
        plan.patch.replace(&at, &format!("{attribute}{}", spacing_at(&at)));
        plan.attributes.insert((source.path.clone(), start));
    }
}

/// Puts the gate of `container` on the children of `parent`, which is that container or one inside it.
pub(super) fn hand_down(
    plan: &mut Plan<'_>,
    selection: &Selection<'_>,
    container: NodeId,
    parent: NodeId,
    inserter: &mut Inserter,
) -> Result<()> {
    let tree = selection.tree;
    for (id, child) in tree.children(parent) {
        let is_open = selection.opened.contains(&id) || imports::is_whole(selection, id);
        let is_container = selection.containers.contains(&id);
        if let Some(call) = child.wrapper {
            if (is_open || is_container) && !selection.opened.contains(&call) {
                refuse(selection, container, call, "holds an item that is to be stable")?;
            }
            continue;
        }
        if is_open || has_same_gate(child, &tree[container]) {
            continue;
        }
        let markings = selection.subject.scan.markings_of(container).iter();
        let ours: Vec<String> = markings
            .filter(|marking| marking.gate().is_some() && needs_our_gate(selection, marking, id))
            .map(|marking| copy_of(selection, marking, child))
            .collect();
        let takes_ours = !ours.is_empty();
        let attributes = [hand_written_gates(selection, &tree[container], child), ours].concat();
        if attributes.is_empty() {
            continue;
        }
        if is_container {
            hand_down(plan, selection, container, id, inserter)?;
            continue;
        }
        if takes_ours && child.kind == Kind::MacroCall && !selection.is_removed(container) {
            refuse(selection, container, id, "cannot take the attribute")?;
        }
        if takes_ours && has_other_level(selection, container, id) {
            refuse(selection, container, id, "has a level of its own")?;
        }
        match child.extent().filter(|_| child.has_exact_extent) {
            Some(extent) if takes_ours && child.kind == Kind::FileModule => {
                wrap_in_items(plan, selection, &extent, &attributes.join(" "));
            }
            Some(extent) => inserter.insert(plan, &extent, &attributes.join(" ")),
            None => refuse(selection, container, id, "is written in a macro's own syntax")?,
        }
    }
    Ok(())
}

/// rustc gives no file module to an attribute macro.
fn wrap_in_items(plan: &mut Plan<'_>, selection: &Selection<'_>, module: &Location, gate: &str) {
    let (space, name) = (spacing_at(module), selection.subject.scan.spelling.crate_name());
    let input = format!("{space}{gate}{space}{}", module.text()).replace('\n', "\n    ");
    plan.patch.replace(module, &format!("{name}::items! {{{input}{space}}}"));
    plan.attributes.insert((module.source.path.clone(), module.range.start));
}

/// An item has only one level, and is not both gated and `doc_only`.
fn has_other_level(selection: &Selection<'_>, container: NodeId, child: NodeId) -> bool {
    let level_of = |id: NodeId| {
        let markings = selection.subject.scan.markings_of(id).iter();
        markings.map(|marking| (marking.level(), marking.is_doc_only())).find(|(level, _)| {
            matches!(level, Some(Level::Unstable | Level::Experimental | Level::Stable))
        })
    };
    level_of(child).is_some_and(|own| Some(own) != level_of(container))
}

fn refuse(selection: &Selection<'_>, container: NodeId, child: NodeId, why: &str) -> Result<()> {
    let (node, path) = (&selection.tree[child], shown_path(selection.api, container));
    let at = node.location().map(|at| format!(" at {at}")).unwrap_or_default();
    bail!(
        "the gate of the {} `{path}` cannot move to its other items, as `{}`{at} {why}; move the \
         gate by hand, or stabilize all of it",
        selection.tree[container].noun,
        node.name
    )
}

fn has_same_gate(child: &Node, container: &Node) -> bool {
    let (Some(own), Some(outer)) = (&child.gate, &container.gate) else { return false };
    child.owns_gate && own.removes >= outer.removes && own.cfg.implies(&outer.cfg) == Some(true)
}

fn hand_written_gates(selection: &Selection<'_>, container: &Node, child: &Node) -> Vec<String> {
    let is_lifted = |(cfg, _): &&(Cfg, Location)| {
        cfg.atoms().iter().any(|atom| selection.assume(atom).is_some())
    };
    let removing =
        container.builtins.conditions.iter().filter(is_lifted).map(|(cfg, at)| match cfg {
            Cfg::Attribute(_) => at.text().to_owned(),
            _ => format!("#[cfg({cfg})]"),
        });
    let hiding = container.builtins.documented_if.iter().filter(is_lifted);
    let hiding = hiding
        .filter(|_| child.is_public())
        .map(|(cfg, _)| format!("#[cfg_attr({}, doc(hidden))]", cfg.clone().negated()));
    removing.chain(hiding).collect()
}

fn needs_our_gate(selection: &Selection<'_>, marking: &Marking, child: NodeId) -> bool {
    let (node, container) = (&selection.tree[child], &selection.tree[marking.node]);
    if container.marks.removes || container.is_impl() || node.kind == Kind::MacroCall {
        return true;
    }
    let is_reached = node.is_public()
        || node.kind == Kind::InherentImpl && container.marks.is_recursive
        || has_closed_type(selection, marking, child);
    // A re-export may already have made the child stable.
    is_reached && !node.marks.is_stable && (node.is_impl() || !selection.api.is_stable(child))
}

/// Whether `block` is an inherent impl of a type that gets the gate. Without a gate of their own,
/// rustc would call its methods unused.
fn has_closed_type(selection: &Selection<'_>, marking: &Marking, block: NodeId) -> bool {
    let (tree, node) = (selection.tree, &selection.tree[block]);
    if node.kind != Kind::InherentImpl
        || marking.level() != Some(Level::Unstable)
        || marking.is_doc_only()
        || !selection.subject.scan.markings_of(block).is_empty()
        || tree.children(block).any(|(_, member)| member.kind == Kind::MacroCall)
    {
        return false;
    }
    let self_type = header::ImplHeader::of(&node.header, node.kind).self_type;
    let Some(mention) = header::mentions(self_type).into_iter().next() else { return false };
    selection.api.names.type_named(block, &mention.path).items.iter().any(|owner| {
        tree[*owner].parent == node.parent
            && tree[*owner].is_public()
            && !selection.opened.contains(owner)
            && !selection.api.is_stable(*owner)
    })
}

fn copy_of(selection: &Selection<'_>, marking: &Marking, child: &Node) -> String {
    let written = HANDED_DOWN.iter().filter_map(|name| marking.argument(name));
    let mut arguments: Vec<String> = written.map(|at| at.text().to_owned()).collect();
    // An impl without `recursive` would be removed.
    let is_recursive = match child.kind {
        Kind::Module => marking.argument("recursive").is_some(),
        Kind::InherentImpl => {
            marking.argument("recursive").is_some() || marking.argument("remove").is_none()
        }
        _ => false,
    };
    arguments.extend(is_recursive.then(|| "recursive".to_owned()));
    let name = marking.level().map_or(Level::Unstable.name(), Level::name);
    let path = format!("{}::{name}", selection.subject.scan.spelling.crate_name());
    let meta =
        if arguments.is_empty() { path } else { format!("{path}({})", arguments.join(", ")) };
    match Cfg::around(&marking.attribute) {
        Some(condition) => format!("#[cfg_attr({condition}, {meta})]"),
        None => format!("#[{meta}]"),
    }
}
