//! What a package's marks mean beyond their spelling: its unstable switches and its removal rule.

use stability_core::engine::version::{Version, is_placeholder};

use super::features::sounds_unstable;

#[derive(Clone, Default, Hash, PartialEq)]
pub(crate) struct Conventions {
    /// A deprecation is due this many breaking releases after its `since`.
    pub(crate) remove_after: Option<u32>,
    /// Unstable Cargo features whose names do not say so.
    pub(crate) features: Vec<String>,
    /// Unstable `--cfg` flags whose names do not say so.
    pub(crate) cfgs: Vec<String>,
    /// The paths of other crates' attributes that make an item unstable.
    pub(crate) attributes: Vec<String>,
    /// What a `since` says for the coming release, beside anything with `NEXT` as a word.
    pub(crate) placeholders: Vec<String>,
}

impl Conventions {
    /// Adds the workspace's conventions to a package's. The package's own removal rule wins.
    pub(crate) fn inherit(&mut self, workspace: &Self) {
        self.remove_after = self.remove_after.or(workspace.remove_after);
        for (own, inherited) in [
            (&mut self.features, &workspace.features),
            (&mut self.cfgs, &workspace.cfgs),
            (&mut self.attributes, &workspace.attributes),
            (&mut self.placeholders, &workspace.placeholders),
        ] {
            let added: Vec<String> =
                inherited.iter().filter(|name| !own.contains(name)).cloned().collect();
            own.extend(added);
        }
    }

    pub(crate) fn is_unstable_feature(&self, name: &str) -> bool {
        sounds_unstable(name) || self.features.iter().any(|feature| feature == name)
    }

    pub(crate) fn is_unstable_cfg(&self, name: &str) -> bool {
        sounds_unstable(name) || self.cfgs.iter().any(|cfg| cfg == name)
    }

    /// Whether `since` stands for the coming release. Ask before parsing it, as it may be a version.
    pub(crate) fn is_placeholder(&self, since: &str) -> bool {
        is_placeholder(since) || self.placeholders.iter().any(|listed| listed == since.trim())
    }

    /// When the removal rule, if there is one, makes a deprecation from `since` due.
    pub(crate) fn removal_by_rule(&self, since: &Version) -> Option<Version> {
        Some((0..self.remove_after?).fold(since.clone(), |version, _| version.next_breaking()))
    }
}
