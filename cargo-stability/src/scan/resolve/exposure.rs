//! The unstable types and traits that a signature names.

use proc_macro2::TokenTree;

use super::public::PublicApi;
use crate::scan::model::header::{self, Mention};
use crate::scan::model::node::NodeId;

/// A path in a signature, and the unstable item that it names.
pub(crate) type Exposure = (Mention, NodeId);

/// The unstable items that `tokens`, which are in the header of `id`, name for certain.
pub(crate) fn exposures(
    api: &PublicApi<'_>,
    id: NodeId,
    tokens: &[TokenTree],
) -> impl Iterator<Item = Exposure> {
    let tree = api.names.tree;
    header::mentions(tokens).into_iter().filter_map(move |mention| {
        let found = api.names.type_named(id, &mention.path);
        let is_unstable =
            |item: &&NodeId| tree[**item].is_type_or_trait() && api.is_unstable(**item);
        let unstable = *found.items.iter().find(is_unstable)?;
        // Under another `cfg` the path may name something else, but for a private copy.
        let is_copy = |other: &NodeId| {
            api.is_unstable(*other)
                || tree.path(*other) == tree.path(unstable) && !api.is_public(*other)
        };
        let mut owners = tree.ancestry(id).take_while(|outer| !tree[*outer].is_module());
        let is_parameter = owners
            .any(|owner| header::generic_names(&tree[owner].header).contains(&mention.path[0]));
        (!found.is_foreign && found.items.iter().all(is_copy) && !is_parameter)
            .then_some((mention, unstable))
    })
}
