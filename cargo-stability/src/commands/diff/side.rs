//! One of the two versions, and the builds that show its stable and its unstable API.

use std::collections::BTreeSet;

use cargo_metadata::Package;

use super::features;
use super::source::SourceFacts;
use crate::api::build::documenter::Plan;
use crate::api::build::probe::Origin;
use crate::project::conventions::Conventions;
use crate::project::flags::CargoFlags;

pub(super) struct Side {
    pub(super) package: Package,
    pub(super) origin: Origin,
    pub(super) source: SourceFacts,
    /// The version that its macros are to see.
    pub(super) release: Option<String>,
}

/// The unstable switches to turn on. Each is tried when the one before does not build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    All,
    /// Those that say by their name that they need a nightly compiler stay off.
    NotNightly,
    /// Only those that the user has named with `--features`.
    Named,
}

impl Reach {
    fn includes(self, switch: &str, flags: &CargoFlags) -> bool {
        match self {
            Self::All => true,
            Self::NotNightly => !switch.to_lowercase().contains("nightly"),
            Self::Named => features::is_named(flags, switch),
        }
    }
}

impl Side {
    /// The unstable features and flags that `reach` leaves off.
    pub(super) fn out_of<'a>(
        &'a self,
        reach: Reach,
        flags: &'a CargoFlags,
        conventions: &'a Conventions,
    ) -> impl Iterator<Item = &'a String> {
        let switches = self.unstable_features(conventions).chain(&self.source.cfgs);
        switches.filter(move |switch| !reach.includes(switch, flags))
    }

    /// The build with the switches off and, if there are any, the one with them on.
    ///
    /// `all_cfgs` are the flags of both versions, which share dependencies if they set the same.
    pub(super) fn plans(
        &self,
        flags: &CargoFlags,
        conventions: &Conventions,
        all_cfgs: &BTreeSet<String>,
        reach: Reach,
    ) -> Vec<Plan<'_>> {
        let unstable: BTreeSet<&String> = self.unstable_features(conventions).collect();
        let mut features = features::chosen(flags, &self.package);
        features.own.retain(|feature| !unstable.contains(feature));
        // A stable feature such as `default` may lead to an unstable one.
        let feature_cfgs = unstable.iter().map(|feature| format!("feature=\"{feature}\""));
        let stable = Plan {
            origin: &self.origin,
            package: &self.package,
            sources: &self.source.files,
            features,
            cfgs_on: BTreeSet::new(),
            cfgs_off: feature_cfgs.chain(all_cfgs.iter().cloned()).collect(),
            names_target: !all_cfgs.is_empty(),
            release: self.release.clone(),
        };
        let is_included = |switch: &&String| reach.includes(switch, flags);
        if !unstable.iter().copied().chain(&self.source.cfgs).any(|switch| is_included(&switch)) {
            return vec![stable];
        }
        let mut full = Plan { cfgs_off: BTreeSet::new(), ..stable.clone() };
        full.features.own.extend(unstable.into_iter().filter(is_included).cloned());
        full.cfgs_on.extend(all_cfgs.iter().filter(is_included).cloned());
        vec![stable, full]
    }

    /// `requires-unstable-x` fails the build without `unstable-x`, so the two go together.
    fn unstable_features<'a>(
        &'a self,
        conventions: &'a Conventions,
    ) -> impl Iterator<Item = &'a String> {
        self.package.features.keys().filter(|feature| {
            conventions.is_unstable_feature(feature.strip_prefix("requires-").unwrap_or(feature))
        })
    }
}
