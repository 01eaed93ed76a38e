//! Finds the items that a user names by path on the command line.

use anyhow::{Error, anyhow};
use stability_core::engine::nearest;

use crate::scan::{Namespace, NodeId, PublicApi};

const SHOWN_NAMES: usize = 3;

/// The path that `list` prints: the public one, or else where the item is written.
pub(crate) fn shown_path(api: &PublicApi<'_>, id: NodeId) -> String {
    api.path(id).unwrap_or_else(|| api.names.tree.path(id))
}

/// The items at `path`, in the order of the source. Any path that leads to an item will do, and
/// there are several items where they differ by `cfg` or by namespace.
pub(crate) fn items_at(api: &PublicApi<'_>, path: &str) -> Vec<NodeId> {
    let tree = api.names.tree;
    let segments: Vec<&str> = path.split("::").map(|name| name.trim_start_matches("r#")).collect();
    let last = segments.last().copied().unwrap_or_default();
    let mut items: Vec<NodeId> = (tree.iter())
        .filter(|(_, node)| node.plain_name() == last && !node.is_impl())
        .map(|(id, _)| id)
        .filter(|id| shown_path(api, *id) == path || tree.path(*id) == path)
        .collect();
    if items.is_empty() {
        items = resolve(api, &segments);
    }
    items
}

fn resolve(api: &PublicApi<'_>, segments: &[&str]) -> Vec<NodeId> {
    let tree = api.names.tree;
    let Some((first, rest)) = segments.split_first() else { return Vec::new() };
    let mut items = Vec::from_iter(tree.library.filter(|root| tree[*root].name == *first));
    for name in rest {
        let mut members: Vec<NodeId> = Vec::new();
        for &owner in &items {
            if tree[owner].is_module() {
                for namespace in Namespace::ALL {
                    members.extend(&api.names.member(owner, name, namespace).items);
                }
                continue;
            }
            let blocks = [owner].into_iter().chain(api.impls_of(owner).iter().copied());
            let children = blocks.flat_map(|block| tree.children(block));
            members
                .extend(children.filter(|(_, node)| node.plain_name() == *name).map(|(id, _)| id));
        }
        members.sort_unstable();
        members.dedup();
        items = members;
    }
    items
}

/// The error for a `path`, given to `flag`, that names nothing. It offers the nearest of `known`.
pub(crate) fn names_nothing(
    flag: &str,
    path: &str,
    known: impl IntoIterator<Item = String>,
) -> Error {
    let name_of = |path: &str| path.rsplit("::").next().unwrap_or_default().to_owned();
    let mut known: Vec<String> = known.into_iter().collect();
    known.sort_unstable();
    known.dedup();
    // Paths share long prefixes, so it is the last name that tells them apart.
    let mut names: Vec<String> = known.iter().map(|path| name_of(path)).collect();
    let mut offered: Vec<&str> = Vec::new();
    while offered.len() < SHOWN_NAMES
        && let Some(name) = nearest(&name_of(path), names.iter().map(String::as_str))
    {
        let name = name.to_owned();
        offered.extend(known.iter().filter(|path| name_of(path) == name).map(String::as_str));
        names.retain(|other| *other != name);
    }
    if offered.is_empty() {
        offered.extend(nearest(path, known.iter().map(String::as_str)));
    }
    offered.truncate(SHOWN_NAMES);
    match offered.as_slice() {
        [] => anyhow!(
            "`{flag} {path}` names nothing; give a path as `cargo stability list` prints it"
        ),
        _ => anyhow!("`{flag} {path}` names nothing; did you mean `{}`?", offered.join("` or `")),
    }
}
