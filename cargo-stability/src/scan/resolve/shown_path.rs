//! The path to print for an item that has no public path of its own.

use proc_macro2::TokenTree;
use stability_core::engine::syntax::Kind;

use super::bindings;
use super::public::PublicApi;
use super::resolution::Namespace;
use crate::scan::model::header::{self, ImplHeader};
use crate::scan::model::node::NodeId;

/// Why the path that is shown may not be one that users can type.
#[derive(Clone, Copy)]
pub(crate) enum PathDoubt {
    MadeByMacro,
    ReexportedByMacro,
    /// It is, or belongs to, a `pub` type or trait that nothing exports.
    Unnameable,
}

impl PublicApi<'_> {
    /// The item's public path, or else the nearest that we can come to what users type. A private
    /// module is part of it only where the item is not known to be named from outside.
    pub(crate) fn shown_path(&self, id: NodeId) -> String {
        self.nearest_path(id).unwrap_or_else(|| self.names.tree.path(id))
    }

    /// `None` if the shown path is right, or if users cannot reach the item at all.
    pub(crate) fn path_doubt(&self, id: NodeId) -> Option<PathDoubt> {
        let tree = self.names.tree;
        let is_in_module = tree.parent(id).is_some_and(|parent| parent.is_module());
        if self.is_public(id) && !tree[id].name.starts_with('$') {
            None
        } else if tree.is_in_macro_definition(id) || tree[id].may_be_made_public && is_in_module {
            Some(PathDoubt::MadeByMacro)
        } else if self.may_be_public(id) {
            self.may_be_reexported_by_macro(id).then_some(PathDoubt::ReexportedByMacro)
        } else {
            self.may_be_leaked(id).then_some(PathDoubt::Unnameable)
        }
    }

    /// The path of an old name of `id`, which `renamed` defines beside the item. A `pub use` of the
    /// item does not export it.
    pub(crate) fn path_of_old_name(&self, id: NodeId, old_name: &str) -> Option<String> {
        let tree = self.names.tree;
        let parent = tree[id].parent?;
        let container = match tree[parent].kind {
            _ if tree[id].builtins.is_exported => tree.library?,
            Kind::Module | Kind::FileModule => {
                return self.path_beside(id, old_name).filter(|_| tree[id].is_public());
            }
            // A glob may give the variant a path that its old name lacks.
            Kind::Enum => parent,
            _ => return Some(format!("{}::{old_name}", self.path(id)?.rsplit_once("::")?.0)),
        };
        Some(format!("{}::{old_name}", self.path(container)?))
    }

    fn nearest_path(&self, id: NodeId) -> Option<String> {
        let tree = self.names.tree;
        let node = &tree[id];
        if let Some(path) = self.path(id).filter(|path| !path.contains('$')) {
            return Some(path);
        }
        if tree.is_in_macro_definition(id) {
            return self.path_in_expansion(id);
        }
        if node.kind == Kind::TraitImpl {
            return Some(self.trait_impl_path(id));
        }
        // A `use` of several names.
        if let Some(route) = &self.routes[id] {
            return Some(format!("{}::{}", self.path(route.scope?)?, node.name));
        }
        let parent = node.parent?;
        match tree[parent].kind {
            _ if node.is_impl() => match self.impls.owners(id).first() {
                Some(owner) => self.nearest_path(*owner),
                None => self.path_beside(id, &node.name),
            },
            Kind::ExternBlock if node.may_be_made_public => self.path_beside(parent, &node.name),
            _ if !tree[parent].is_module() => {
                Some(format!("{}::{}", self.nearest_path(parent)?, node.name))
            }
            _ if node.may_be_made_public => self.path_beside(id, &node.name).or_else(|| {
                let call = &tree[node.wrapper?].name;
                Some(format!("{}::{call}::{}", tree[tree.library?].name, node.name))
            }),
            _ => None,
        }
    }

    /// Where users find `name`, which a macro makes in the module around `neighbour`.
    pub(super) fn path_beside(&self, neighbour: NodeId, name: &str) -> Option<String> {
        let module = self.names.tree.module_around(neighbour)?;
        let in_module = self.routes[module].iter().chain(self.glob_routes.get(&module));
        let in_module = in_module.map(|route| format!("{}::{name}", self.paths.text(route.path)));
        let by_name = self.reexports.iter().filter(|reexport| {
            let Some((last, source)) = reexport.import.path.split_last() else { return false };
            last == name
                && reexport.import.name.is_some()
                && (reexport.targets.is_empty() || self.names.tree[neighbour].name == name)
                && !self.names.import(reexport.node, source, Namespace::Type).items.is_empty()
        });
        let by_name = by_name.map(|reexport| self.paths.text(reexport.route.path));
        in_module.chain(by_name).min_by_key(|path| path.matches("::").count())
    }

    /// Such as `<lib::Canvas as From<lib::Size>>`.
    fn trait_impl_path(&self, id: NodeId) -> String {
        let node = &self.names.tree[id];
        let ImplHeader { trait_path, self_type } = ImplHeader::of(&node.header, node.kind);
        let [owner, name] = [self_type, trait_path].map(|part| self.with_public_paths(id, part));
        format!("<{owner} as {name}>")
    }

    /// The text of `tokens`, from the header of `id`, with this crate's names as users write them.
    fn with_public_paths(&self, id: NodeId, tokens: &[TokenTree]) -> String {
        let node = &self.names.tree[id];
        let (Some(at), Some(first), Some(last)) = (node.location(), tokens.first(), tokens.last())
        else {
            return "_".to_owned();
        };
        let whole = at.source.spanning(first.span(), last.span());
        let parameters = header::generic_names(&node.header);
        let (mut text, mut copied) = (String::new(), whole.range.start);
        for mention in header::mentions(tokens) {
            let found = self.names.path(id, &mention.path, Namespace::Type);
            let range = at.source.spanning(mention.first, mention.last).range;
            if let Some(path) = found.items.iter().find_map(|item| self.path(*item))
                && let Some(before) = at.source.text.get(copied..range.start)
                && !parameters.contains(&mention.path[0])
            {
                text.extend([before.trim_end_matches(':'), &path]);
                copied = range.end;
            }
        }
        text.push_str(at.source.text.get(copied..whole.range.end).unwrap_or_default());
        text.split_whitespace().collect::<Vec<&str>>().join(" ")
    }

    /// For an item in a macro's definition: its path where all calls give it the same one, and
    /// otherwise its place in the macro.
    fn path_in_expansion(&self, id: NodeId) -> Option<String> {
        let tree = self.names.tree;
        if let [(_, first @ Some(_)), others @ ..] = self.paths_by_call(id).as_slice()
            && others.iter().all(|(_, other)| other == first)
        {
            return first.clone();
        }
        let (definition, steps) = self.place_in_definition(id)?;
        let names: Vec<&str> = steps.iter().map(|step| tree[*step].name.as_str()).collect();
        let root = &tree[tree.library?].name;
        Some(format!("{root}::{}!::{}", tree[definition].name, names.join("::")))
    }

    /// For an item in a macro's definition: each call, with the path that it gives the item if that
    /// is known.
    pub(crate) fn paths_by_call(&self, id: NodeId) -> Vec<(NodeId, Option<String>)> {
        let Some((definition, steps)) = self.place_in_definition(id) else { return Vec::new() };
        let calls = self.macro_calls().get(self.names.tree[definition].name.as_str());
        let with_path = |call: &NodeId| (*call, self.path_at_call(definition, &steps, *call));
        calls.into_iter().flatten().map(with_path).collect()
    }

    /// The macro definition around `id`, and the nodes that lead from there to it.
    fn place_in_definition(&self, id: NodeId) -> Option<(NodeId, Vec<NodeId>)> {
        let tree = self.names.tree;
        let mut steps: Vec<NodeId> =
            tree.ancestry(id).take_while(|step| tree[*step].kind != Kind::MacroRules).collect();
        steps.reverse();
        Some((tree[*steps.first()?].parent?, steps))
    }

    /// `steps` lead from `definition` to the item.
    fn path_at_call(&self, definition: NodeId, steps: &[NodeId], call: NodeId) -> Option<String> {
        let tree = self.names.tree;
        if tree.is_in_macro_definition(call) || tree.is_in_code(call) {
            return None;
        }
        let given = bindings::bind(&tree[definition], &tree[call]);
        let name_of = |step: &NodeId| match tree[*step].name.strip_prefix('$') {
            _ if tree[*step].kind == Kind::TraitImpl => None,
            Some(variable) => match given.get(variable)?.as_slice() {
                [TokenTree::Ident(name)] => Some(name.to_string()),
                _ => None,
            },
            None => Some(tree[*step].name.clone()),
        };
        let names: Vec<String> = steps.iter().map(name_of).collect::<Option<_>>()?;
        let container = tree[call].parent?;
        let start = if tree[container].is_module() {
            let found = self.names.path(call, &names[..1], Namespace::Type);
            match found.items.first().filter(|_| tree[steps[0]].is_impl()) {
                Some(owner) => self.path(*owner)?,
                None => self.path_beside(call, &names[0])?,
            }
        } else {
            format!("{}::{}", self.nearest_path(container)?, names[0])
        };
        Some([&[start], &names[1..]].concat().join("::"))
    }
}
