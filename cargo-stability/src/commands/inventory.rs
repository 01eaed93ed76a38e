//! Every mark of a package, ours and hand-written, as `list` and `book` show it.

use std::collections::HashSet;
use std::rc::Rc;

use stability_core::Level;
use stability_core::engine::version::Version;

use crate::report::location::Location;
use crate::report::wording::counted;
use crate::scan::{GatedItem, Marking, PublicApi, Scan, gated_items};
use crate::source::cfg::{Cfg, Switch};

pub(super) struct Entry<'a> {
    /// Where the item is written.
    pub(super) path: String,
    pub(super) public_path: Option<String>,
    /// Users can reach it, or only a build could tell.
    pub(super) may_be_public: bool,
    /// The item's own name, where the entry is for an old one.
    pub(super) new_name: Option<&'a str>,
    pub(super) kind: &'static str,
    pub(super) level: Level,
    pub(super) is_hand_written: bool,
    /// `None` for a hand-written gate.
    pub(super) marking: Option<&'a Marking>,
    /// A hand-written gate's condition, or the one under which rustc's deprecation applies.
    pub(super) cfg: Option<Cfg>,
    /// Those that the gate names.
    pub(super) switches: Vec<Switch>,
    /// When a deprecated item is to go, by its own word or by the removal rule.
    pub(super) removal: Option<Version>,
    pub(super) at: Location,
}

impl Entry<'_> {
    /// The path that users type, where that is known.
    pub(super) fn best_path(&self) -> &str {
        self.public_path.as_deref().unwrap_or(&self.path)
    }

    /// A hand-written gate's condition, where its switch alone does not tell it.
    pub(super) fn compound_cfg(&self) -> Option<&Cfg> {
        self.cfg.as_ref().filter(|cfg| self.marking.is_some() || cfg.atoms().len() > 1)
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
    let api = PublicApi::of(&scan.tree);
    let ours = scan.markings.iter().filter_map(|marking| of_marking(scan, &api, marking, false));
    let deprecations =
        scan.hand_deprecations.iter().filter_map(|marking| of_marking(scan, &api, marking, true));
    let gates = gated_items(&api).into_iter().map(|item| of_gated_item(scan, item));
    let mut entries: Vec<Entry<'_>> = ours.chain(deprecations).chain(gates).collect();
    entries.sort_by(|left, right| {
        let key = |entry: &Entry<'_>| (entry.at.range.start, !entry.may_be_public);
        left.at.source.name.cmp(&right.at.source.name).then(key(left).cmp(&key(right)))
    });
    // Two `mod`s under opposite `cfg`s may give one file the same path twice.
    let mut seen = HashSet::new();
    entries.retain(|entry| {
        seen.insert((
            Rc::as_ptr(&entry.at.source),
            entry.at.range.start,
            entry.level,
            entry.path.clone(),
        ))
    });
    entries
}

fn of_marking<'a>(
    scan: &'a Scan,
    api: &PublicApi<'_>,
    marking: &'a Marking,
    is_hand_written: bool,
) -> Option<Entry<'a>> {
    let node = marking.node;
    Some(Entry {
        level: marking.level()?,
        path: marking.subject_path(scan.tree.path(node)),
        public_path: api.path(node).map(|path| marking.subject_path(path)),
        may_be_public: api.is_public(node) || api.may_be_public(node) || api.may_be_leaked(node),
        new_name: marking.old_name().map(|_| scan.tree[node].name.as_str()),
        kind: scan.tree[node].noun,
        is_hand_written,
        marking: Some(marking),
        cfg: is_hand_written.then(|| Cfg::around(&marking.attribute)).flatten(),
        switches: Vec::from_iter(
            marking.gate_feature().map(|name| Switch::Feature(name.to_owned())),
        ),
        removal: marking.removal(&scan.conventions),
        at: marking.at.clone(),
    })
}

fn of_gated_item<'a>(scan: &Scan, item: GatedItem) -> Entry<'a> {
    Entry {
        path: item.path,
        public_path: item.public_path,
        may_be_public: true,
        new_name: None,
        kind: scan.tree[item.node].noun,
        level: Level::Unstable,
        is_hand_written: true,
        marking: None,
        cfg: Some(item.gate.cfg.clone()),
        switches: item.gate.cfg.switches(&scan.conventions),
        removal: None,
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
