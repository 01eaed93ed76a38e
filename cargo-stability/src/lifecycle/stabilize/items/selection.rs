//! The chosen items, and the nodes that lose their gate with them.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail};
use stability_core::Level;
use stability_core::engine::syntax::Kind;

use crate::lifecycle::lookup::{items_at, shown_path};
use crate::lifecycle::stabilize::plan::Subject;
use crate::report::location::Location;
use crate::scan::{Marking, Namespace, Node, NodeId, PublicApi, Tree};
use crate::source::cfg::Cfg;

/// One name of a `use`: the position of its import, and the name if that import is a glob.
pub(super) type ImportedName = (usize, Option<String>);

#[derive(Clone)]
pub(super) struct Selection<'a> {
    pub(super) subject: Subject<'a>,
    pub(super) api: &'a PublicApi<'a>,
    pub(super) tree: &'a Tree,
    /// The unstable atoms of the chosen items' gates.
    pub(super) atoms: Vec<Cfg>,
    /// The items that the user named.
    pub(super) chosen: BTreeSet<NodeId>,
    /// Their public paths.
    paths: Vec<String>,
    /// What loses its gate, or is deleted since it has the opposite condition.
    pub(super) opened: BTreeSet<NodeId>,
    /// The modules and impls whose gate, own or inherited, moves down to their other children.
    pub(super) containers: BTreeSet<NodeId>,
    /// The names that lose their gate, by their `use`.
    pub(super) imports: BTreeMap<NodeId, BTreeSet<ImportedName>>,
    /// The gated statements, arms and initializers that name an opened field or variant.
    pub(super) uses: Vec<Location>,
    /// The opened nodes whose code has been searched for helpers.
    pub(super) searched: BTreeSet<NodeId>,
    /// The private items that a build has shown to be of no use to the opened code.
    pub(super) unused: BTreeSet<NodeId>,
    /// Likewise, each as its `use` and its position there.
    pub(super) unused_imports: BTreeSet<(NodeId, usize)>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(subject: Subject<'a>, api: &'a PublicApi<'a>) -> Self {
        let (
            atoms,
            chosen,
            paths,
            opened,
            containers,
            imports,
            uses,
            searched,
            unused,
            unused_imports,
        ) = Default::default();
        let tree = &subject.scan.tree;
        Self {
            subject,
            api,
            tree,
            atoms,
            chosen,
            paths,
            opened,
            containers,
            imports,
            uses,
            searched,
            unused,
            unused_imports,
        }
    }

    /// Returns whether `path` names anything in this package.
    pub(super) fn choose(&mut self, path: &str) -> Result<bool> {
        let mut items: Vec<NodeId> = items_at(self.api, path);
        let steps: Vec<NodeId> = self.steps_of(path);
        if items.is_empty() {
            items = self.api.reexports_at(path);
        }
        if items.is_empty() {
            return Ok(false);
        }
        self.paths.push(match items.iter().find(|item| self.tree[**item].imports.is_empty()) {
            Some(item) => shown_path(self.api, *item),
            None => path.to_owned(),
        });
        let atoms: Vec<Cfg> = self.unstable_atoms(&items, &steps);
        if atoms.is_empty() {
            bail!("`--item {path}` is already stable");
        }
        // Each item's members are judged by its own gate, and not by those of the other items.
        let earlier = std::mem::replace(&mut self.atoms, atoms);
        for item in items {
            self.chosen.insert(item);
            if self.tree[item].imports.is_empty() {
                self.open(item)?;
            }
        }
        let names: Vec<&str> = path.split("::").collect();
        for step in steps {
            let node = &self.tree[step];
            for (position, import) in node.imports.iter().enumerate() {
                if import.name.as_deref().is_some_and(|name| names.contains(&name)) {
                    self.open_import(step, (position, None))?;
                }
            }
            let is_in_container = node.parent.is_some_and(|outer| self.containers.contains(&outer));
            let is_gated = node.owns_gate || is_in_container;
            if node.is_module() && is_gated && !self.opened.contains(&step) {
                self.open_container(step)?;
            }
        }
        self.atoms.extend(earlier);
        Ok(true)
    }

    /// The declarations that the segments of `path` name, as far as it goes through modules.
    fn steps_of(&self, path: &str) -> Vec<NodeId> {
        let names = &self.api.names;
        let (mut modules, mut steps) = (Vec::from_iter(self.tree.library), Vec::new());
        for name in path.split("::").skip(1) {
            let mut inner: Vec<NodeId> = Vec::new();
            for module in modules {
                let declared = names.declarations(module, name).iter().map(|(id, _)| *id);
                steps.extend(declared.filter(|id| self.tree[*id].is_public()));
                inner.extend(&names.member(module, name, Namespace::Type).items);
            }
            inner.retain(|id| self.tree[*id].is_module());
            steps.extend(&inner);
            modules = inner;
        }
        steps
    }

    fn unstable_atoms(&self, items: &[NodeId], steps: &[NodeId]) -> Vec<Cfg> {
        let scan = self.subject.scan;
        let around = items.iter().flat_map(|item| self.tree.ancestry(*item));
        let mut gates: Vec<Cfg> = Vec::new();
        for id in around.filter(|id| self.is_removed(*id)).chain(items.iter().chain(steps).copied())
        {
            gates.extend(self.tree[id].gate.as_ref().map(|gate| gate.cfg.clone()));
        }
        for item in items {
            gates.extend(self.api.gate_on_path(*item).cloned());
        }
        if gates.is_empty() {
            let markings = items.iter().flat_map(|item| scan.markings_of(*item));
            gates.extend(markings.filter_map(|marking| marking.gate_cfg()));
        }
        let is_unstable = |atom: &&Cfg| {
            matches!(atom, Cfg::Attribute(_)) || !atom.switches(&scan.conventions).is_empty()
        };
        gates.iter().flat_map(Cfg::atoms).filter(is_unstable).cloned().collect()
    }

    pub(super) fn assume(&self, atom: &Cfg) -> Option<bool> {
        self.atoms.contains(atom).then_some(true)
    }

    /// Whether no gate is left on the node once the chosen items' switches are on.
    pub(super) fn shares_gate(&self, id: NodeId) -> bool {
        let node = &self.tree[id];
        let is_lifted = |cfg: &Cfg| {
            let rest = cfg.simplified(&|atom| self.assume(atom));
            !rest.needs_unstable(&self.subject.scan.conventions)
        };
        !node.is_absent && node.gate.as_ref().is_none_or(|gate| is_lifted(&gate.cfg))
    }

    /// Whether the node does not exist while its gate is closed.
    pub(super) fn is_removed(&self, id: NodeId) -> bool {
        self.tree[id].gate.as_ref().is_some_and(|gate| gate.removes)
    }

    pub(super) fn has_opposite_condition(&self, id: NodeId) -> bool {
        let mut conditions = self.tree[id].own_conditions();
        conditions.any(|cfg| cfg.evaluate(&|atom| self.assume(atom)) == Some(false))
    }

    /// Opens a node, its twins under the opposite condition, and the members that share its gate.
    pub(super) fn open(&mut self, id: NodeId) -> Result<()> {
        if !self.opened.insert(id) || self.has_opposite_condition(id) {
            return Ok(());
        }
        self.containers.remove(&id);
        if let Some(call) = self.tree[id].wrapper {
            self.open_call(call, id)?;
        }
        self.require_written_gate(id)?;
        self.opened.extend(self.twins(id));
        let node = &self.tree[id];
        if !node.holds_code() && node.kind != Kind::MacroRules {
            for &child in &node.children {
                if self.shares_gate(child) {
                    self.open(child)?;
                }
            }
        }
        Ok(())
    }

    /// A call such as `thread_local!` or `bitflags!` is opened with `item`, if it holds no other API.
    fn open_call(&mut self, call: NodeId, item: NodeId) -> Result<()> {
        let tree = self.tree;
        let Some(parent) = tree[item].parent.filter(|_| tree[call].parent == tree[item].parent)
        else {
            return Ok(());
        };
        let held = tree.children(parent).filter(|(_, node)| node.wrapper == Some(call));
        let others: Vec<NodeId> = held.map(|(id, _)| id).filter(|id| *id != item).collect();
        let is_private =
            |id: &NodeId| tree[*id].is_private() && Namespace::of(&tree[*id]).is_some();
        if tree[call].is_transparent || !self.is_removed(call) || !others.iter().all(is_private) {
            return Ok(());
        }
        [call].into_iter().chain(others).try_for_each(|id| self.open(id))
    }

    pub(super) fn open_import(&mut self, id: NodeId, name: ImportedName) -> Result<()> {
        if self.tree[id].gate.is_some() && !self.opened.contains(&id) {
            self.require_written_gate(id)?;
            self.imports.entry(id).or_default().insert(name);
        }
        Ok(())
    }

    pub(super) fn open_container(&mut self, id: NodeId) -> Result<()> {
        self.require_written_gate(id)?;
        if !self.twins(id).is_empty() {
            let path = shown_path(self.api, id);
            bail!(
                "`{path}` has a twin under the opposite condition, so its gate cannot move to its \
                 other items; stabilize all of it with `--item {path}`"
            );
        }
        self.containers.insert(id);
        Ok(())
    }

    pub(super) fn twins(&self, id: NodeId) -> Vec<NodeId> {
        let node = &self.tree[id];
        let Some(parent) = node.parent.filter(|_| node.owns_gate) else { return Vec::new() };
        let is_twin = |other: NodeId, twin: &Node| {
            twin.name == node.name
                && Namespace::of(twin) == Namespace::of(node)
                && self.has_opposite_condition(other)
        };
        let siblings = self.tree.children(parent);
        siblings.filter(|(other, twin)| is_twin(*other, twin)).map(|(other, _)| other).collect()
    }

    /// A gate that a macro adds is shared by all of that macro's calls.
    fn require_written_gate(&self, id: NodeId) -> Result<()> {
        let node = &self.tree[id];
        let has_own = !self.subject.scan.markings_of(id).is_empty()
            || node.gate.as_ref().is_some_and(|gate| gate.at.is_some());
        let is_ours = |cfg: &Cfg| cfg.atoms().iter().any(|atom| self.assume(atom).is_some());
        let around = node.wrapping.iter().flat_map(|wrapping| &wrapping.exists);
        let opened_call = node.wrapper.filter(|call| self.opened.contains(call));
        let on_call = opened_call.iter().flat_map(|call| self.tree[*call].own_conditions());
        let [around, on_call] =
            [around.filter(|cfg| is_ours(cfg)).count(), on_call.filter(|cfg| is_ours(cfg)).count()];
        let is_unwritten = around > on_call || node.owns_gate && !has_own && on_call == 0;
        if let Some(call) = node.wrapper.filter(|_| is_unwritten)
            && let Some(at) = node.location()
        {
            bail!(
                "`{}` at {at} gets its gate from `{}`, which gates other items too; move it out of \
                 that call, or stabilize the whole switch",
                shown_path(self.api, id),
                self.tree[call].name
            );
        }
        Ok(())
    }

    /// Whether a build without the switch has code afterwards that it did not have before, or judges
    /// code by other rules: a `const fn`, or one that may no longer use experimental API in silence.
    pub(super) fn changes_what_is_compiled(&self) -> bool {
        let is_member = |id: NodeId| self.tree.is_member_of(id, Kind::Trait);
        let mut nodes = self.opened.iter().chain(&self.containers).chain(self.imports.keys());
        !self.containers.is_empty()
            || nodes.any(|id| {
                let node = &self.tree[*id];
                let mut levels = self.subject.scan.markings_of(*id).iter().map(Marking::level);
                levels
                    .any(|level| matches!(level, Some(Level::ConstUnstable | Level::Experimental)))
                    || self.is_removed(*id)
                    || node.owns_gate && (node.is_impl() || is_member(*id))
            })
    }

    /// The paths of the chosen items, of the other public ones that had a gate of their own, and of
    /// the members of inherent impls.
    pub(super) fn public_paths(&self) -> Vec<String> {
        let is_shown = |id: &&NodeId| {
            let node = &self.tree[**id];
            (node.owns_gate || self.tree.is_member_of(**id, Kind::InherentImpl))
                && !node.is_impl()
                && node.kind != Kind::MacroCall
                && node.imports.is_empty()
                && self.api.is_public(**id)
        };
        let others = self.opened.iter().chain(&self.containers).filter(is_shown);
        let paths: BTreeSet<String> =
            others.map(|id| shown_path(self.api, *id)).chain(self.paths.clone()).collect();
        paths.into_iter().collect()
    }
}
