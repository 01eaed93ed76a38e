use super::mark::{Deprecation, Gate, Rename, Stabilization, Upstream};
use super::syntax::{Item, Kind, Place};
use crate::Level;

/// All that our attributes say about one item, once they are known to agree.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Stability {
    /// The item needs every one of these. Either all are `doc_only`, or none is.
    pub gates: Vec<Gate>,
    pub upstreams: Vec<Upstream>,
    pub experimental: Option<Gate>,
    pub stable: Vec<Stabilization>,
    pub const_gate: Option<Gate>,
    pub const_stable: Option<Stabilization>,
    pub deprecation: Option<Deprecation>,
    pub renames: Vec<Rename>,
    /// The item is an old name that `renamed` made, and this is the new one.
    pub(crate) renamed_to: Option<String>,
    /// It is not part of this release track.
    pub is_dropped: bool,
}

/// What happens to an unstable item while its switch is off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    Nothing,
    /// Only its docs say that it is unstable.
    Document,
    /// It, or what it holds, stays for the crate's own use only.
    Demote,
    /// Removed, except under `cfg(doc)`.
    RemoveOutsideDocs,
    /// Removed under `cfg(doc)` too, since it names things that exist only with the feature.
    Remove,
    HideVariant,
    /// A private import stays, and may be unused.
    AllowUnused,
}

impl Stability {
    /// Whether it is marked in a way that stops an ancestor's `recursive` gate.
    pub(crate) fn has_own_level(&self) -> bool {
        !self.gates.is_empty() || self.experimental.is_some() || !self.stable.is_empty()
    }

    pub(crate) fn levels(&self) -> Vec<Level> {
        let candidates = [
            (Level::Unstable, !self.gates.is_empty()),
            (Level::Experimental, self.experimental.is_some()),
            (Level::Stable, !self.stable.is_empty()),
            (Level::ConstUnstable, self.const_gate.is_some()),
            (Level::ConstStable, self.const_stable.is_some()),
            (Level::Deprecated, self.deprecation.is_some()),
        ];
        let mut levels = Vec::new();
        for &(level, is_set) in &candidates {
            if is_set {
                levels.push(level);
            }
        }
        levels
    }

    /// The noun in "this .. will be removed".
    pub(crate) fn subject_of_removal(&self, item: &Item) -> &'static str {
        if self.renamed_to.is_some() { "name" } else { item.noun() }
    }

    pub(crate) fn is_recursive(&self) -> bool {
        self.gates.iter().any(|gate| gate.recursive.is_some())
    }

    pub fn is_doc_only(&self) -> bool {
        matches!(self.gates.as_slice(), [first, ..] if first.switch.is_doc_only())
    }

    pub fn effect(&self, item: &Item, place: Place) -> Effect {
        if self.gates.is_empty() {
            return Effect::Nothing;
        }
        if self.is_doc_only() {
            return Effect::Document;
        }
        if !self.upstreams.is_empty() || self.gates.iter().any(|gate| gate.remove) {
            return Effect::Remove;
        }
        match (item.kind, place) {
            (_, Place::Variants { is_public: true, .. }) => Effect::HideVariant,
            (_, Place::Trait) => Effect::RemoveOutsideDocs,
            (Kind::ExternBlock, _) => Effect::Demote,
            _ if self.is_recursive() => Effect::Demote,
            (Kind::InherentImpl | Kind::TraitImpl, _) => Effect::RemoveOutsideDocs,
            _ if item.is_exposed() => Effect::Demote,
            (Kind::Use, _) => Effect::AllowUnused,
            _ => Effect::Nothing,
        }
    }
}
