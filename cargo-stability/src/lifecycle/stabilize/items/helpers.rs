//! Finds the private code that has the same gate as the opened items, and that they need.
//!
//! Names only say where to look. The compiler has the last word, in `verify`.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;
use stability_core::engine::syntax::Kind;

use super::imports;
use super::selection::Selection;
use crate::lifecycle::stabilize::conditions::{self, Pass, Rewriter};
use crate::lifecycle::stabilize::patch::Patch;
use crate::project::features::key;
use crate::report::location::Location;
use crate::scan::{Namespace, Node, NodeId};
use crate::source::cfg::Cfg;
use crate::source::tokens::{Kind as TokenKind, Tokens};
use crate::trial::messages;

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
pub(super) fn unused(selection: &Selection<'_>, warnings: &[(Location, String)]) -> Vec<NodeId> {
    let is_warned_of = |id: &NodeId| {
        let name = selection.tree[*id].location();
        name.is_some_and(|name| {
            warnings.iter().any(|(at, _)| {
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
            Some(name) => name == word && name != "_",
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

/// The gated private imports of the module around `from`, and of those that it takes a glob of. Each
/// is its `use` and its position there.
fn private_imports(selection: &Selection<'_>, from: NodeId) -> Vec<(NodeId, usize)> {
    let Selection { tree, api, .. } = selection;
    let mut modules: Vec<NodeId> = Vec::from_iter(tree.module_around(from));
    for (id, node) in modules.clone().into_iter().flat_map(|module| tree.children(module)) {
        for glob in node.imports.iter().filter(|import| import.name.is_none()) {
            modules.extend(&api.names.import(id, &glob.path, Namespace::Type).items);
        }
    }
    let uses = modules.iter().flat_map(|module| tree.children(*module)).filter(|(id, node)| {
        !node.imports.is_empty() && !node.is_public() && is_private_and_removed(selection, *id)
    });
    uses.flat_map(|(id, node)| (0..node.imports.len()).map(move |position| (id, position)))
        .collect()
}

/// Opens the imports beside the opened items that may be of a trait, and that resolve without the switch.
pub(super) fn open_trait_imports(selection: &mut Selection<'_>) {
    let imports: BTreeSet<(NodeId, usize)> =
        selection.opened.iter().flat_map(|id| private_imports(selection, *id)).collect();
    let Selection { tree, api, subject, .. } = *selection;
    for (id, position) in &imports - &selection.unused_imports {
        let import = &tree[id].imports[position];
        let items = api.names.import(id, &import.path, Namespace::Type).items.clone();
        let is_there = |item: &NodeId| {
            !selection.is_removed(*item)
                || selection.opened.contains(item)
                || selection.containers.contains(item)
        };
        let is_optional =
            subject.package.dependencies.iter().any(|line| {
                line.optional && import.path.first() == Some(&key(line).replace('-', "_"))
            });
        let has_feature = tree
            .conditions(id)
            .iter()
            .flat_map(Cfg::atoms)
            .any(|atom| atom.as_feature().is_some() && selection.assume(atom).is_none());
        let may_be_trait = import.name.is_none()
            || items.iter().all(|item| tree[*item].kind == Kind::Trait)
                && import.path.last().is_some_and(|name| name.starts_with(char::is_uppercase));
        if may_be_trait
            && items.iter().all(is_there)
            && (!is_optional || has_feature)
            && tree[id].wrapper.is_none()
        {
            selection.imports.entry(id).or_default().insert((position, None));
        }
    }
}

/// The opened imports that one of the compiler's new `warnings` calls unused. A warning has one place
/// for a whole `use`, so only its text tells which names it means.
pub(super) fn unused_imports(
    selection: &Selection<'_>,
    warnings: &[(Location, String)],
) -> Vec<(NodeId, usize)> {
    let mut unused: Vec<(NodeId, usize)> = Vec::new();
    for (&id, names) in &selection.imports {
        let Some(extent) = selection.tree[id].extent() else { continue };
        let here = warnings.iter().filter(|(at, _)| {
            at.source.path == extent.source.path
                && (extent.range.start..=extent.range.end).contains(&at.range.start)
        });
        let quoted = here.flat_map(|(_, message)| messages::quoted(message));
        let endings: Vec<String> = quoted.map(|path| format!("::{path}")).collect();
        for &(position, _) in names {
            let import = &selection.tree[id].imports[position];
            let path = format!("::{}", imports::written(&extent.source, import, None));
            if endings.iter().any(|ending| path.ends_with(ending)) {
                unused.push((id, position));
            }
        }
    }
    unused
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
