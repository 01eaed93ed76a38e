//! The builds in which an item's public path means that item.

use super::declarations::ANY_NAME;
use super::names::Names;
use super::public::PublicApi;
use super::resolution::Namespace;
use crate::scan::model::node::{NodeId, Visibility};
use crate::source::cfg::{Cfg, Switch};

/// Globs that lead to each other give exponentially many ways to an item.
const MAX_STEPS: usize = 256;

impl PublicApi<'_> {
    /// What a reader must know, so as not to take a mark on `id` to hold in every build. That is the
    /// platform, or the whole condition where other builds have another item at the same path.
    pub(crate) fn condition(&self, id: NodeId) -> Option<Cfg> {
        let mut terms: Vec<Cfg> = self.names.tree.conditions(id);
        let is_shared =
            self.routes[id].as_ref().is_some_and(|route| self.paths.is_shared(route.path));
        if is_shared {
            terms.extend(self.conditions_of_path(id));
        }
        if terms.is_empty() {
            return None;
        }
        let for_users = Cfg::All(terms).simplified(&|atom| atom.is_tool_flag().then_some(false));
        let mut terms: Vec<Cfg> = for_users.conjuncts();
        terms.retain(|term| is_readable(term) && (is_shared || chooses_a_platform(term)));
        Some(Cfg::All(terms).shortened()).filter(|cfg| cfg.evaluate(&|_| None).is_none())
    }

    /// The conditions on the re-exports that lead to `id`, and to what it is a member of.
    fn conditions_of_path(&self, mut id: NodeId) -> Vec<Cfg> {
        let tree = self.names.tree;
        let mut terms: Vec<Cfg> = Vec::new();
        while let Some(route) = &self.routes[id]
            && let Some((scope, parent)) = route.scope.zip(tree[id].parent)
        {
            if let Some(namespace) = Namespace::of(&tree[id]).filter(|_| tree[scope].is_module()) {
                let (open, steps_left) = (Vec::new(), MAX_STEPS);
                let mut search =
                    ConditionSearch { names: &self.names, target: id, namespace, open, steps_left };
                let condition = search.condition(scope, self.paths.last_name(route.path));
                terms.extend(
                    Some(condition).filter(|cfg| search.steps_left > 0 && *cfg != Cfg::FALSE),
                );
            }
            // Otherwise a twin of `scope` may lead to the item too.
            if self.impls.owners(parent) != [scope] && !tree.ancestry(parent).any(|it| it == scope)
            {
                break;
            }
            id = scope;
        }
        terms
    }
}

/// A search for all the ways in which a name leads to `target`.
struct ConditionSearch<'a, 'n> {
    names: &'n Names<'a>,
    target: NodeId,
    namespace: Namespace,
    /// The modules and names on the way that is being followed.
    open: Vec<(NodeId, String)>,
    steps_left: usize,
}

impl ConditionSearch<'_, '_> {
    /// When `name` in `module` means the target, given that the target exists.
    fn condition(&mut self, module: NodeId, name: &str) -> Cfg {
        let names = self.names;
        let here = (module, name.to_owned());
        let may_mean_it = names.member(module, name, self.namespace).items.contains(&self.target);
        if !may_mean_it || self.steps_left == 0 || self.open.contains(&here) {
            return Cfg::FALSE;
        }
        self.steps_left -= 1;
        self.open.push(here);
        let own = |id: NodeId| Cfg::all(names.tree[id].own_conditions().cloned());
        let (mut ways, mut shadows): (Vec<Cfg>, Vec<Cfg>) = (Vec::new(), Vec::new());
        for (id, import) in names.declarations(module, name) {
            let Some(import) = import else {
                if *id == self.target {
                    ways.push(Cfg::TRUE);
                } else if Namespace::of(&names.tree[*id]) == Some(self.namespace) {
                    shadows.push(own(*id));
                }
                continue;
            };
            let found = names.imported(*id, import, self.namespace);
            match import.path.split_last() {
                Some((last, source)) if found.items.contains(&self.target) => {
                    ways.push(Cfg::all([own(*id), self.through(*id, source, last)]));
                }
                _ if !found.is_empty() => shadows.push(own(*id)),
                _ => {}
            }
        }
        let unshadowed = Cfg::any(shadows).negated();
        for (id, import) in names.declarations(module, ANY_NAME) {
            if let Some(glob) = import.filter(|_| names.tree[*id].visibility != Visibility::Private)
            {
                let further = self.through(*id, &glob.path, name);
                ways.push(Cfg::all([own(*id), unshadowed.clone(), further]));
            }
        }
        self.open.pop();
        Cfg::any(ways).simplified(&|_| None)
    }

    /// When `source::name` means the target in the `use` that is the node `from`.
    fn through(&mut self, from: NodeId, source: &[String], name: &str) -> Cfg {
        let modules = self.names.import(from, source, Namespace::Type);
        Cfg::any(modules.items.iter().map(|module| self.condition(*module, name)))
    }
}

/// Whether it has no part that only a macro's expansion would give.
fn is_readable(cfg: &Cfg) -> bool {
    cfg.atoms().iter().all(|atom| matches!(atom, Cfg::Flag(_) | Cfg::Pair(..)))
}

/// Build scripts often set flags of their own for groups of platforms, such as `bsd`.
fn chooses_a_platform(cfg: &Cfg) -> bool {
    let is_flag = |atom: &&Cfg| matches!(atom.as_setting(), Some(Switch::Flag(_)));
    cfg.names_a_platform() || cfg.atoms_wanted(true).iter().any(is_flag)
}
