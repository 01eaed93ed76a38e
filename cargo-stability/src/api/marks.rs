//! What holds for one documented item: its conditions and its marks.
//!
//! rustdoc says whether it is hidden or deprecated. All else comes from the scan.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use stability_core::engine::version::Version;

use super::read::docs::{Docs, Node};
use super::read::format::{Deprecation, Inner, Stated};
use super::source::facts::Facts;
use super::source::places::Origins;
use super::source::written::Written;
use crate::project::features::sounds_unstable;
use crate::source::cfg::Cfg;

#[derive(Clone, PartialEq)]
pub(crate) struct Marks {
    pub(crate) is_hidden: bool,
    pub(crate) is_inlined: bool,
    /// It is unstable, whatever `condition` says.
    pub(crate) is_unstable: bool,
    /// When users have it, in terms of the compared library's features and unstable flags.
    pub(crate) condition: Cfg,
    /// When those users can also use its name as a tuple or unit constructor.
    pub(crate) constructor: Cfg,
    pub(crate) deprecation: Option<Deprecation>,
    pub(crate) stable_since: Option<Stated>,
}

/// One crate in one build.
pub(super) struct Crate {
    pub(super) docs: Arc<Docs>,
    pub(super) facts: Arc<Facts>,
    /// Every `cfg` option that was set, other than `doc`.
    pub(super) options: HashSet<Cfg>,
    /// The flags that count as unstable in both versions, beside the crate's own.
    pub(super) unstable_flags: Vec<String>,
    /// Of a dependency: what the compared library needs for each of its features to be on.
    pub(super) forwarded: Option<BTreeMap<String, Cfg>>,
}

impl Default for Marks {
    fn default() -> Self {
        Self {
            is_hidden: false,
            is_inlined: false,
            is_unstable: false,
            condition: Cfg::TRUE,
            constructor: Cfg::FALSE,
            deprecation: None,
            stable_since: None,
        }
    }
}

impl Marks {
    /// The marks of what `inner` marks, when it is reached through a `use` or an impl with these.
    pub(crate) fn around(&self, inner: Self) -> Self {
        Self {
            is_hidden: self.is_hidden || (inner.is_hidden && !self.is_inlined),
            is_inlined: inner.is_inlined,
            is_unstable: self.is_unstable || inner.is_unstable,
            condition: self.condition.and(&inner.condition),
            constructor: inner.constructor,
            deprecation: inner.deprecation.or_else(|| self.deprecation.clone()),
            stable_since: inner.stable_since.or_else(|| self.stable_since.clone()),
        }
    }
}

impl Crate {
    pub(super) fn marks(&self, node: Node<'_>) -> Marks {
        let mut origins = self.facts.origins(node);
        self.keep_documented(&mut origins.written);
        self.keep_documented(&mut origins.templates);
        let all_unstable =
            |items: &[&Written]| !items.is_empty() && items.iter().all(|item| item.is_unstable);
        Marks {
            is_hidden: node.has_doc_flag("hidden"),
            is_inlined: node.has_doc_flag("inline"),
            is_unstable: all_unstable(&origins.written) || all_unstable(&origins.templates),
            condition: self.for_users(&self.condition(node, &origins)),
            constructor: self.constructor(node, &origins),
            deprecation: deprecation(node, &origins),
            stable_since: itself(&origins)
                .find_map(|item| item.versions.as_ref()?.stable_since.as_ref())
                .and_then(|since| completed(since, node, &origins)),
        }
    }

    /// Whether rustdoc has left out the `cfg` of an item that has one, or says it in a form that
    /// we do not know.
    pub(super) fn lacks_traces(&self) -> bool {
        let has_cfg = |node: Node<'_>| {
            let origins = self.facts.origins(node);
            matches!(node.item.inner, Inner::Function { .. } | Inner::Struct { .. })
                && origins.is_exact
                && origins.written.iter().all(|item| item.has_own_cfg && !item.has_our_marks)
        };
        !self.docs.has_traced_conditions() && self.docs.own_items().any(has_cfg)
    }

    /// Whether rustdoc saw what has this condition. `None` if that cannot be told.
    pub(super) fn is_documented(&self, condition: &Cfg) -> Option<bool> {
        condition.evaluate(&|atom: &Cfg| match atom {
            Cfg::Flag(name) if name == "doc" => Some(true),
            Cfg::Flag(_) | Cfg::Pair(..) => Some(self.options.contains(atom)),
            Cfg::Attribute(_) => Some(true),
            _ => None,
        })
    }

    /// `condition` with only the atoms that users choose. The others have their value in this build.
    pub(super) fn for_users(&self, condition: &Cfg) -> Cfg {
        condition.substituted(&|atom: &Cfg| match (atom, &self.forwarded) {
            _ if atom.is_tool_flag() => Cfg::FALSE,
            (Cfg::Pair(key, _), None) if key == "feature" => atom.clone(),
            (Cfg::Pair(key, name), Some(forwarded)) if key == "feature" => {
                match forwarded.get(name) {
                    Some(needed) => needed.clone(),
                    None if self.options.contains(atom) => Cfg::TRUE,
                    None if self.facts.unstable_features.contains(name) => {
                        Cfg::Attribute(name.clone())
                    }
                    None => Cfg::FALSE,
                }
            }
            (Cfg::Flag(name) | Cfg::Pair(name, _), _) if !self.is_unstable_flag(name) => {
                if self.options.contains(atom) { Cfg::TRUE } else { Cfg::FALSE }
            }
            _ => atom.clone(),
        })
    }

    fn is_unstable_flag(&self, name: &str) -> bool {
        sounds_unstable(name)
            || self.facts.unstable_flags.contains(name)
            || self.unstable_flags.iter().any(|flag| flag == name)
    }

    fn constructor(&self, node: Node<'_>, origins: &Origins<'_>) -> Cfg {
        // `renamed` gives the old name its constructor in every build but rustdoc's.
        let name = node.public_name().unwrap_or_default();
        let is_old_name = origins.written.iter().any(|item| item.old_name(name).is_some());
        let node = node.aliased().filter(|_| is_old_name).unwrap_or(node);
        match itself(origins).find_map(|item| item.non_exhaustive_if.as_ref()) {
            _ if !node.has_constructor() => Cfg::FALSE,
            Some(closed) => self.for_users(&closed.clone().negated()),
            None if node.is_non_exhaustive() => Cfg::FALSE,
            None => Cfg::TRUE,
        }
    }

    /// Of twins, only one is in this build.
    fn keep_documented(&self, items: &mut Vec<&Written>) {
        let may_be_documented = |item: &&Written| {
            self.is_documented(&self.facts.conditions[item.condition]) != Some(false)
        };
        if items.len() > 1 && items.iter().any(may_be_documented) {
            items.retain(may_be_documented);
        }
    }

    fn condition(&self, node: Node<'_>, origins: &Origins<'_>) -> Cfg {
        let of_any = |items: &[&Written]| match items {
            [] => Cfg::TRUE,
            _ => Cfg::any(items.iter().map(|item| self.facts.conditions[item.condition].clone())),
        };
        let mut condition = of_any(&origins.written).and(&of_any(&origins.templates));
        if let Some(traced) = node.traced_condition()
            && !itself(origins).any(|item| item.has_our_marks)
        {
            condition = condition.and(traced);
        }
        // The item is in the docs, so a term that denies this has been misread.
        let terms = condition.terms().iter().filter(|term| self.is_documented(term) == Some(true));
        let condition = Cfg::all(terms.cloned());
        let twins = self.undocumented_twins(node, origins, &condition);
        Cfg::any([condition.clone()].into_iter().chain(twins))
    }

    /// The conditions of items that stand in for this one, and that no run of rustdoc will show:
    /// those under `not(doc)`, and those of a dependency.
    fn undocumented_twins(&self, node: Node<'_>, origins: &Origins<'_>, own: &Cfg) -> Vec<Cfg> {
        let tests_doc = |cfg: &Cfg| cfg.atoms().iter().any(|atom| atom.is_tool_flag());
        let is_dependency = self.forwarded.is_some();
        if *own == Cfg::TRUE || !(tests_doc(own) || is_dependency) {
            return Vec::new();
        }
        let name = node.public_name();
        let parent = origins.written.first().and_then(|item| item.parent);
        let named = self.facts.alternatives.iter().filter(|twin| Some(twin.name.as_str()) == name);
        let twins = named.filter(|twin| {
            (is_dependency || tests_doc(&twin.condition))
                && parent.is_some_and(|parent| twin.containers.contains(&parent))
        });
        let conditions = twins.map(|twin| twin.condition.clone());
        conditions.filter(|condition| self.is_documented(condition) == Some(false)).collect()
    }
}

/// The source of the item itself, as opposed to that of what made it.
fn itself<'a>(origins: &'a Origins<'a>) -> impl Iterator<Item = &'a Written> {
    let written = origins.written.iter().filter(|_| origins.is_exact);
    written.chain(&origins.templates).copied()
}

/// A removal date comes from our attributes alone, never from the words of a note.
fn deprecation(node: Node<'_>, origins: &Origins<'_>) -> Option<Deprecation> {
    let compiled = node.item.deprecation.as_ref()?;
    let name = node.public_name().unwrap_or_default();
    let since = compiled.since.as_ref().map(|since| since.text.as_str());
    let marks = (origins.written.iter().chain(&origins.templates))
        .filter_map(|item| item.old_name(name).or(item.versions.as_ref()?.deprecation.as_ref()));
    let mut same_since = marks.filter(|mark| {
        let stated = mark.since.as_ref().and_then(|since| completed(since, node, origins));
        stated
            .zip(since)
            .is_none_or(|(stated, since)| Version::parse(&stated.text) == Version::parse(since))
    });
    let mark = same_since.next().unwrap_or(compiled);
    let by = || node.docs.version().map(str::to_owned);
    Some(Deprecation {
        since: compiled.since.clone().map(|since| Stated { by: by(), ..since }),
        scheduled_removal: (mark.scheduled_removal.as_ref())
            .and_then(|removal| completed(removal, node, origins)),
        note: mark.note.clone(),
    })
}

/// `stated` with the crate's version, and with the caller's string for a macro's variable.
fn completed(stated: &Stated, node: Node<'_>, origins: &Origins<'_>) -> Option<Stated> {
    let text = match stated.text.strip_prefix('$') {
        Some(variable) => {
            let given = origins.call?.versions.as_ref()?.arguments.get(variable)?;
            Version::parse(given).map_or(given.clone(), |version| version.to_string())
        }
        None => stated.text.clone(),
    };
    Some(Stated { text, by: node.docs.version().map(str::to_owned) })
}
