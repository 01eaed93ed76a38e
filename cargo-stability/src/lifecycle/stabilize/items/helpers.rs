//! Finds the private code that has the same gate as the opened items, and that they need.
//!
//! Names only say where to look. The compiler has the last word, in `verify`.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use stability_core::engine::syntax::Kind;

use super::selection::Selection;
use crate::lifecycle::stabilize::conditions::{self, Pass, Rewriter};
use crate::lifecycle::stabilize::patch::Patch;
use crate::report::location::Location;
use crate::scan::{Namespace, Node, NodeId};
use crate::source::cfg::Cfg;
use crate::source::tokens::{Kind as TokenKind, Tokens};

pub(super) fn open_needed(selection: &mut Selection<'_>) -> Result<()> {
    let tree = selection.tree;
    let mut by_name: HashMap<&str, Vec<NodeId>> = HashMap::new();
    for (id, node) in tree.iter().filter(|(id, _)| is_private_and_removed(selection, *id)) {
        if Namespace::of(node).is_some() && !node.is_module() || node.kind == Kind::Field {
            by_name.entry(node.plain_name()).or_default().push(id);
        }
        // A call of a trait's method need not name the trait.
        for (_, member) in tree.children(id).filter(|_| node.kind == Kind::Trait) {
            by_name.entry(member.plain_name()).or_default().push(id);
        }
    }
    let mut files: HashMap<PathBuf, Tokens> = HashMap::new();
    let blocks = selection.containers.iter().filter(|id| tree[**id].is_impl());
    let nodes: Vec<NodeId> = selection.opened.iter().chain(blocks).copied().collect();
    for id in nodes {
        let is_whole = selection.opened.contains(&id);
        if is_whole && !selection.searched.insert(id)
            || selection.has_opposite_condition(id)
            || !selection.is_removed(id)
        {
            continue;
        }
        let own: Option<Location> = if is_whole { tree[id].extent() } else { header_of(&tree[id]) };
        let mut code: Vec<(NodeId, Location)> = Vec::from_iter(own.map(|at| (id, at)));
        if matches!(tree[id].kind, Kind::Field | Kind::Variant) && tree[id].owns_gate {
            let uses = gated_uses(selection, tree[id].plain_name());
            selection.uses.extend(uses.iter().map(|(_, at)| at.clone()));
            code.extend(uses);
        }
        for (from, at) in code {
            let tokens = files
                .entry(at.source.path.clone())
                .or_insert_with(|| Tokens::new(Rc::clone(&at.source)));
            let is_checked_in_full = is_same_on_all_platforms(selection, from, &at);
            for index in words_in(tokens, &at.range) {
                let word = tokens.text(index);
                let is_qualified = matches!(tokens.before(index, 1), "." | "::");
                for &helper in by_name.get(word).into_iter().flatten() {
                    let is_needed = if is_qualified {
                        !is_checked_in_full || !selection.unused.contains(&helper)
                    } else {
                        is_in_sight(selection, from, word, helper)
                    };
                    if is_needed {
                        selection.open(helper)?;
                    }
                }
                if !is_qualified {
                    open_imports_of(selection, from, word)?;
                }
            }
        }
    }
    Ok(())
}

fn header_of(node: &Node) -> Option<Location> {
    let (first, last) = (node.header.first()?, node.header.last()?);
    Some(node.location()?.source.spanning(first.span(), last.span()))
}

/// Whether a build here compiles all of `code`, which is `from` or a part of it.
fn is_same_on_all_platforms(selection: &Selection<'_>, from: NodeId, code: &Location) -> bool {
    let words = ["unix", "windows", "target_"];
    !selection.tree.conditions(from).iter().any(Cfg::names_a_platform)
        && !words.iter().any(|word| code.text().contains(word))
}

/// The opened private items that one of the compiler's new `warnings` points at. They only share a
/// name with what the code calls, or an impl block.
pub(super) fn unused(selection: &Selection<'_>, warnings: &[Location]) -> Vec<NodeId> {
    let is_warned_of = |id: &NodeId| {
        let name = selection.tree[*id].location();
        name.is_some_and(|name| {
            warnings.iter().any(|at| {
                at.source.path == name.source.path && at.range.contains(&name.range.start)
            })
        })
    };
    let helpers = selection.opened.iter().copied();
    helpers.filter(|id| is_private_and_removed(selection, *id)).filter(is_warned_of).collect()
}

fn is_private_and_removed(selection: &Selection<'_>, id: NodeId) -> bool {
    selection.is_removed(id)
        && selection.shares_gate(id)
        && !selection.api.is_public(id)
        && !selection.tree.is_in_code(id)
        && !selection.tree.is_in_macro_definition(id)
        && !selection.tree.is_member_of(id, Kind::TraitImpl)
        && !selection.tree[id].parent.is_some_and(|parent| is_gated_type(selection, parent))
}

fn is_gated_type(selection: &Selection<'_>, id: NodeId) -> bool {
    let node = &selection.tree[id];
    (node.is_type_or_trait() || node.kind == Kind::Variant) && node.gate.is_some()
}

fn words_in(tokens: &Tokens, range: &Range<usize>) -> Vec<usize> {
    let indices = tokens.index_at(range.start).unwrap_or(0)..tokens.len();
    let inside = indices.take_while(|index| tokens.range(*index).start < range.end);
    inside
        .filter(|index| tokens.kind(*index) != TokenKind::Other)
        .filter(|index| tokens.range(*index).start >= range.start)
        .collect()
}

fn is_in_sight(selection: &Selection<'_>, from: NodeId, word: &str, item: NodeId) -> bool {
    match Namespace::of(&selection.tree[item]) {
        Some(Namespace::Macro) => true,
        Some(namespace) => {
            selection.api.names.path(from, &[word.to_owned()], namespace).items.contains(&item)
        }
        None => false,
    }
}

/// Opens the private imports that give `word` to the module around `from`.
fn open_imports_of(selection: &mut Selection<'_>, from: NodeId, word: &str) -> Result<()> {
    let names = &selection.api.names;
    for (id, position) in private_imports(selection, from) {
        let import = &selection.tree[id].imports[position];
        let gives_word = match import.plain_name() {
            Some(name) => name == word,
            None => names.import(id, &import.path, Namespace::Type).items.iter().any(|source| {
                Namespace::ALL.iter().any(|space| !names.member(*source, word, *space).is_empty())
            }),
        };
        if gives_word {
            selection.open_import(id, (position, None))?;
        }
    }
    Ok(())
}

/// The gated private imports of the module around `from`, each as its `use` and its position there.
fn private_imports(selection: &Selection<'_>, from: NodeId) -> Vec<(NodeId, usize)> {
    let tree = selection.tree;
    let siblings = tree.module_around(from).into_iter().flat_map(|module| tree.children(module));
    let uses = siblings.filter(|(id, node)| {
        !node.imports.is_empty() && !node.is_public() && is_private_and_removed(selection, *id)
    });
    uses.flat_map(|(id, node)| (0..node.imports.len()).map(move |position| (id, position)))
        .collect()
}

/// Opens the imports beside the opened items whose names their file never uses, as a trait's may be.
pub(super) fn open_trait_imports(selection: &mut Selection<'_>) {
    let imports: Vec<(NodeId, usize)> =
        selection.opened.iter().flat_map(|id| private_imports(selection, *id)).collect();
    for (id, position) in imports {
        let node = &selection.tree[id];
        let Some(at) = node.extent().filter(|_| node.wrapper.is_none()) else { continue };
        let tokens = Tokens::new(at.source);
        let is_used =
            |name: &str| (0..tokens.len()).filter(|index| tokens.text(*index) == name).count() > 1;
        if node.imports[position].plain_name().is_none_or(|name| name == "_" || !is_used(name)) {
            selection.imports.entry(id).or_default().insert((position, None));
        }
    }
}

/// The gated statements, arms and initializers that have the word `name`, each with the function
/// that it is in. Those in a function that stays gated are left alone.
pub(super) fn gated_uses(selection: &Selection<'_>, name: &str) -> Vec<(NodeId, Location)> {
    let assumed = |atom: &Cfg| selection.assume(atom);
    let pass = Pass::everywhere(&assumed);
    let functions =
        selection.tree.iter().filter(|(_, node)| node.holds_code() && node.gate.is_none());
    let functions: Vec<(NodeId, Location)> =
        functions.filter_map(|(id, node)| Some((id, node.extent()?))).collect();
    let mut found: Vec<(NodeId, Location)> = Vec::new();
    for source in selection.subject.scan.sources.iter().filter(|source| source.text.contains(name))
    {
        let tokens = Tokens::new(Rc::clone(source));
        for code in conditions::rewrite(Rewriter::new(source, pass, &mut Patch::default())).decided
        {
            let holds_code = |(_, at): &&(NodeId, Location)| {
                Rc::ptr_eq(&at.source, source)
                    && at.range.start < code.start
                    && code.end <= at.range.end
            };
            if words_in(&tokens, &code).into_iter().any(|index| tokens.text(index) == name)
                && let Some((function, _)) = functions.iter().find(holds_code)
            {
                found.push((*function, source.at(code)));
            }
        }
    }
    found
}
