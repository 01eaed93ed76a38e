//! What happened to one public path.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;

use crate::api::read::format::{Deprecation, Stated};

/// In the order of the reports.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Event {
    Removed,
    Narrowed,
    Destabilized,
    Deprecated,
    Undeprecated,
    Stabilized,
    Added,
    RemovedUnstable,
    AddedUnstable,
}

pub(crate) struct Change {
    pub(crate) event: Event,
    pub(crate) path: String,
    pub(crate) kind: &'static str,
    /// The new one, or the baseline's for what is removed.
    pub(crate) deprecation: Option<Deprecation>,
    pub(crate) stable_since: Option<Stated>,
    /// Equal for the paths that lead to one item.
    pub(crate) item: Option<(usize, u32)>,
    /// The file and the line that define it now.
    pub(crate) place: Option<(PathBuf, usize)>,
    /// The same happened to its parent, whose row stands for it. Only its versions are checked.
    pub(crate) is_implied: bool,
    /// Only the users of a feature that is removed had it.
    pub(crate) follows_feature: bool,
    /// Of a removal: the baseline warned its users.
    pub(crate) was_announced: bool,
    pub(crate) narrowing: Option<Narrowing>,
}

/// How a path that is still there serves fewer users, or fewer uses.
pub(crate) struct Narrowing {
    /// A clause that follows the path, such as "is now only in the docs of this target".
    pub(crate) reason: String,
    /// Expressions keep working, and only a `use` breaks.
    pub(crate) is_of_imports: bool,
}

impl Narrowing {
    pub(super) fn of_paths(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), is_of_imports: false }
    }

    pub(super) fn of_imports(reason: impl Into<String>) -> Self {
        Self { is_of_imports: true, ..Self::of_paths(reason) }
    }
}

/// One event of one item, under each path that it concerns. The first is the one to show.
pub(crate) struct Group<'a> {
    pub(crate) first: &'a Change,
    pub(crate) other_paths: Vec<&'a str>,
}

impl Event {
    pub(crate) fn heading(self) -> &'static str {
        match self {
            Self::Removed => "Removed",
            Self::Narrowed => "Narrowed",
            Self::Destabilized => "No longer stable",
            Self::Deprecated => "Deprecated",
            Self::Undeprecated => "No longer deprecated",
            Self::Stabilized => "Stabilized",
            Self::Added => "Added",
            Self::RemovedUnstable => "Unstable, removed",
            Self::AddedUnstable => "Unstable, added",
        }
    }
}

impl Group<'_> {
    /// Users need every path of what they must leave, and just one of what is new to them.
    pub(crate) fn paths_to_mention(&self) -> &[&str] {
        match self.first.event {
            Event::Removed | Event::Narrowed | Event::Destabilized | Event::Deprecated => {
                &self.other_paths
            }
            _ => &[],
        }
    }
}

impl Change {
    pub(crate) fn new(event: Event, path: String, kind: &'static str) -> Self {
        Self {
            event,
            path,
            kind,
            deprecation: None,
            stable_since: None,
            item: None,
            place: None,
            is_implied: false,
            follows_feature: false,
            was_announced: false,
            narrowing: None,
        }
    }

    pub(super) fn narrowed(path: String, kind: &'static str, narrowing: Narrowing) -> Self {
        Self { narrowing: Some(narrowing), ..Self::new(Event::Narrowed, path, kind) }
    }

    pub(crate) fn reason(&self) -> Option<&str> {
        Some(&self.narrowing.as_ref()?.reason)
    }

    /// The `since` that goes with the event.
    pub(crate) fn since(&self) -> Option<&Stated> {
        match self.event {
            Event::Stabilized | Event::Added => self.stable_since.as_ref(),
            Event::Deprecated | Event::Removed | Event::RemovedUnstable => {
                self.deprecation.as_ref()?.since.as_ref()
            }
            Event::Narrowed | Event::Destabilized | Event::Undeprecated | Event::AddedUnstable => {
                None
            }
        }
    }

    pub(crate) fn scheduled_removal(&self) -> Option<&Stated> {
        self.deprecation.as_ref()?.scheduled_removal.as_ref()
    }

    pub(crate) fn note(&self) -> Option<&str> {
        self.deprecation.as_ref()?.note.as_deref().filter(|note| !note.trim().is_empty())
    }

    /// Its versions in words, such as "since 1.2.0, to be removed in 2.0.0".
    pub(crate) fn timeline(&self) -> String {
        let is_removed = matches!(self.event, Event::Removed | Event::RemovedUnstable);
        let since = self.since().map(|since| format!("since {}", since.text));
        let since = match is_removed && self.deprecation.is_some() {
            true => Some(since.map_or("deprecated".into(), |since| format!("deprecated {since}"))),
            false => since,
        };
        let removal = self.scheduled_removal().and_then(|removal| match removal.text.as_str() {
            "TBD" => (!is_removed).then(|| "to be removed".to_owned()),
            version if is_removed => Some(format!("due in {version}")),
            version => Some(format!("to be removed in {version}")),
        });
        [since, removal].into_iter().flatten().collect::<Vec<String>>().join(", ")
    }
}

/// Folds the paths of one item together. The result is sorted by event and path.
pub(crate) fn group<'a>(changes: impl IntoIterator<Item = &'a Change>) -> Vec<Group<'a>> {
    let mut by_item: BTreeMap<_, Vec<&Change>> = BTreeMap::new();
    for change in changes {
        let item = change.item.ok_or(change.path.as_str());
        let flags = (change.is_implied, change.follows_feature);
        let key = (change.event, item, flags, change.timeline(), change.note(), change.reason());
        by_item.entry(key).or_default().push(change);
    }
    let groups = by_item.into_values().map(|mut alike| {
        alike.sort_by_key(|change| {
            let path = &change.path;
            (path.contains("::prelude::"), path.matches("::").count(), path.len(), path)
        });
        let other_paths = alike[1..].iter().map(|change| change.path.as_str()).collect();
        Group { first: alike[0], other_paths }
    });
    let mut groups: Vec<Group<'_>> = groups.collect();
    groups.sort_by_key(|group| (group.first.event, &group.first.path, group.first.kind));
    groups
}
