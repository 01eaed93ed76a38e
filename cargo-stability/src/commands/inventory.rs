//! Every mark of a package, ours and hand-written, as `list` and `book` show it.

use stability_core::Level;
use stability_core::engine::syntax::Kind;
use stability_core::engine::version::Version;

use crate::report::location::Location;
use crate::report::wording::counted;
use crate::scan::{GatedItem, Marking, NodeId, PathDoubt, PublicApi, Scan, gated_items};
use crate::source::cfg::{Cfg, Switch};

#[derive(Clone)]
pub(super) struct Entry<'a> {
    node: NodeId,
    /// Where the item is written.
    pub(super) path: String,
    pub(super) public_path: Option<String>,
    /// The path that users type, or the nearest to that which is known.
    pub(super) shown_path: String,
    pub(super) path_doubt: Option<PathDoubt>,
    /// Users can reach it, or only a build could tell.
    pub(super) may_be_public: bool,
    /// The item's own name, where the entry is for an old one.
    pub(super) new_name: Option<&'a str>,
    pub(super) kind: &'static str,
    pub(super) level: Level,
    pub(super) is_hand_written: bool,
    /// `None` for a hand-written gate.
    pub(super) marking: Option<&'a Marking>,
    /// A hand-written gate's condition, or the content of the `cfg(..)` in our attribute.
    pub(super) cfg: Option<Cfg>,
    /// The builds in which the mark holds, where that is not all of them and `cfg` does not say so.
    pub(super) condition: Option<Cfg>,
    /// Users can use the item with no switch on.
    pub(super) is_doc_only: bool,
    /// The unstable switches that the gate names.
    pub(super) switches: Vec<Switch>,
    /// When a deprecated item is to go, by its own word or by the removal rule.
    pub(super) removal: Option<Version>,
    /// Its `since` is a placeholder for the coming release.
    pub(super) is_unreleased: bool,
    pub(super) at: Location,
}

impl Entry<'_> {
    /// All that must hold, where that is more than the switch that the entry is listed under.
    pub(super) fn full_cfg(&self) -> Option<Cfg> {
        let is_just_the_switch = |cfg: &&Cfg| {
            matches!(cfg, Cfg::Flag(_) | Cfg::Attribute(_))
                && (!self.switches.is_empty() || self.marking.is_none())
                || matches!(cfg, Cfg::Pair(key, _) if key == "feature")
        };
        let Some(condition) = &self.condition else {
            return self.cfg.as_ref().filter(|cfg| !is_just_the_switch(cfg)).cloned();
        };
        let gate = self.cfg.iter().filter(|cfg| !matches!(cfg, Cfg::Attribute(_)));
        let whole = Cfg::all(gate.chain([condition]).cloned()).shortened();
        let is_the_switch = self.switches.iter().any(|switch| switch.atom() == whole);
        (!is_the_switch).then_some(whole)
    }

    /// The attribute of another crate, or of a macro, that gates it.
    pub(super) fn gating_attribute(&self) -> Option<&str> {
        self.cfg.as_ref()?.atoms().into_iter().find_map(|atom| match atom {
            Cfg::Attribute(path) => Some(path.as_str()),
            _ => None,
        })
    }
}

/// In the order of the source.
pub(super) fn of(scan: &Scan) -> Vec<Entry<'_>> {
    entries(scan, &PublicApi::of(&scan.tree))
}

/// What users may reach, with an entry for each item where one mark stands for several.
pub(super) fn for_users(scan: &Scan) -> Vec<Entry<'_>> {
    let api = PublicApi::of(&scan.tree);
    let public = entries(scan, &api).into_iter().filter(|entry| entry.may_be_public);
    let members = public.flat_map(|entry| by_member(scan, &api, entry));
    members.flat_map(|entry| by_call(&api, entry)).collect()
}

/// An impl block has its type's path, but its mark is about its members.
fn by_member<'a>(scan: &Scan, api: &PublicApi<'_>, entry: Entry<'a>) -> Vec<Entry<'a>> {
    let block = &scan.tree[entry.node];
    let members = scan.tree.children(entry.node).filter(|(_, member)| {
        block.kind == Kind::InherentImpl
            && member.is_public()
            && !(block.marks.is_recursive && (member.marks.is_stable || member.owns_gate))
    });
    let entries: Vec<Entry<'a>> = members
        .map(|(node, member)| Entry {
            node,
            shown_path: api.shown_path(node),
            kind: member.noun,
            condition: both(entry.condition.clone(), api.condition(node)),
            ..entry.clone()
        })
        .collect();
    if entries.is_empty() { vec![entry] } else { entries }
}

/// A mark in a macro's definition is on an item of each call.
fn by_call<'a>(api: &PublicApi<'_>, entry: Entry<'a>) -> Vec<Entry<'a>> {
    let calls: Vec<(NodeId, Option<String>)> = api.paths_by_call(entry.node);
    if calls.is_empty() || entry.new_name.is_some() {
        return vec![entry];
    }
    let of_call = |(call, path): (NodeId, Option<String>)| {
        let Some(shown_path) = path else { return entry.clone() };
        let condition = both(entry.condition.clone(), api.condition(call));
        Entry { shown_path, condition, ..entry.clone() }
    };
    calls.into_iter().map(of_call).collect()
}

fn both(first: Option<Cfg>, second: Option<Cfg>) -> Option<Cfg> {
    first.into_iter().chain(second).reduce(|first, second| first.and(&second))
}

fn entries<'a>(scan: &'a Scan, api: &PublicApi<'_>) -> Vec<Entry<'a>> {
    let ours = scan.markings.iter().filter_map(|marking| of_marking(scan, api, marking, false));
    let deprecations =
        scan.hand_deprecations.iter().filter_map(|marking| of_marking(scan, api, marking, true));
    let gates =
        gated_items(api, &scan.conventions).into_iter().map(|item| of_gated_item(scan, api, item));
    let mut entries: Vec<Entry<'_>> = ours.chain(deprecations).chain(gates).collect();
    entries.sort_by(|left, right| {
        let key = |entry: &Entry<'_>| (entry.at.range.start, !entry.may_be_public);
        left.at.source.name.cmp(&right.at.source.name).then(key(left).cmp(&key(right)))
    });
    merge_repeats(entries)
}

/// Two `mod`s under opposite `cfg`s may give one file the same path twice.
fn merge_repeats(entries: Vec<Entry<'_>>) -> Vec<Entry<'_>> {
    let mut merged: Vec<Entry<'_>> = Vec::with_capacity(entries.len());
    for entry in entries {
        let at_same_place =
            merged.iter_mut().rev().take_while(|other| other.at.order() == entry.at.order());
        match at_same_place
            .filter(|other| other.level == entry.level)
            .find(|other| other.path == entry.path)
        {
            Some(first) if entry.may_be_public => {
                first.condition = either([first.condition.take(), entry.condition]);
            }
            Some(_) => {}
            None => merged.push(entry),
        }
    }
    merged
}

/// When at least one of `conditions` holds. `None` stands for always.
pub(super) fn either(conditions: impl IntoIterator<Item = Option<Cfg>>) -> Option<Cfg> {
    let conditions: Vec<Cfg> = conditions.into_iter().collect::<Option<_>>()?;
    let is_single = conditions.len() == 1;
    let any = Cfg::any(conditions);
    if is_single {
        return Some(any);
    }
    (Cfg::TRUE.implies(&any) != Some(true)).then(|| any.without_irrelevant_atoms())
}

fn of_marking<'a>(
    scan: &'a Scan,
    api: &PublicApi<'_>,
    marking: &'a Marking,
    is_hand_written: bool,
) -> Option<Entry<'a>> {
    let node = marking.node;
    let conditions: Vec<Cfg> =
        api.condition(node).into_iter().chain(Cfg::around(&marking.attribute)).collect();
    let path: String = marking.subject_path(scan.tree.path(node));
    let public_path: Option<String> = match marking.old_name() {
        Some(old_name) => api.path_of_old_name(node, old_name),
        None => api.path(node),
    };
    let (shown_path, may_be_public) = match (marking.old_name(), &public_path) {
        (Some(_), Some(public_path)) => (public_path.clone(), true),
        // Only the new name is exported.
        (Some(_), None) if api.is_public(node) => (path.clone(), false),
        _ => (marking.subject_path(api.shown_path(node)), api.may_reach_users(node)),
    };
    Some(Entry {
        node,
        level: marking.level()?,
        path,
        public_path,
        shown_path,
        path_doubt: api.path_doubt(node),
        may_be_public,
        new_name: marking.old_name().map(|_| scan.tree[node].name.as_str()),
        kind: scan.tree[node].noun,
        is_hand_written,
        marking: Some(marking),
        cfg: marking.predicate(),
        condition: (!conditions.is_empty()).then(|| Cfg::all(conditions)),
        is_doc_only: marking.is_doc_only(),
        switches: marking.switches(&scan.conventions),
        removal: marking.removal(&scan.conventions),
        is_unreleased: marking.placeholder(&scan.conventions).is_some(),
        at: marking.at.clone(),
    })
}

fn of_gated_item<'a>(scan: &Scan, api: &PublicApi<'_>, item: GatedItem) -> Entry<'a> {
    let mut conditions: Vec<Cfg> =
        api.condition(item.node).iter().flat_map(Cfg::conjuncts).collect();
    conditions.retain(|term| item.gate.cfg.implies(term) != Some(true));
    Entry {
        node: item.node,
        path: item.path,
        public_path: item.public_path,
        shown_path: item.shown_path,
        path_doubt: api.path_doubt(item.node),
        may_be_public: true,
        new_name: None,
        kind: item.noun,
        level: Level::Unstable,
        is_hand_written: true,
        marking: None,
        cfg: Some(item.gate.cfg.clone()),
        condition: (!conditions.is_empty()).then(|| Cfg::all(conditions)),
        is_doc_only: item.gate.is_doc_only,
        switches: item.gate.cfg.switches(&scan.conventions),
        removal: None,
        is_unreleased: false,
        at: item.at,
    }
}

/// A note for each attribute of another crate that sounds unstable, since only a setting can say so.
pub(super) fn unread_attributes(scan: &Scan) -> impl Iterator<Item = String> {
    scan.unread_attributes.iter().map(|(path, count)| {
        format!(
            "`#[{path}]` on {} is not counted; if it means unstable, add `unstable-attributes = \
             [\"{path}\"]` under `[package.metadata.stability]`",
            counted(*count, "item")
        )
    })
}
