//! The unstable features and flags of two versions, and which of them a build turns on.

use std::collections::BTreeSet;

use super::features::{self, Request};
use super::side::Side;
use crate::api::build::documenter::Plan;
use crate::project::features::implied_features;

/// The features and the unstable flags that are on.
pub(crate) type Selection = (BTreeSet<String>, BTreeSet<String>);

/// The switches to turn on. Each is tried when the one before does not build.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    All,
    /// Those that need a nightly compiler stay off.
    NotNightly,
    /// Only those that the request names.
    Named,
}

/// Both versions set the same flags, so that they can share their dependencies.
pub(crate) struct Switches<'a> {
    pub(crate) request: &'a Request,
    reach: Reach,
    /// Features that count as unstable because they do not build on a stable compiler.
    nightly: BTreeSet<&'a str>,
    sides: [&'a Side; 2],
}

impl<'a> Switches<'a> {
    /// `may_drop_nightly` unless the user has chosen the features.
    pub(crate) fn new(
        sides: [&'a Side; 2],
        request: &'a Request,
        reach: Reach,
        may_drop_nightly: bool,
    ) -> Self {
        let drops_nightly = may_drop_nightly && reach != Reach::All;
        let nightly = sides.into_iter().filter(|_| drops_nightly).flat_map(nightly_features);
        Self { request, reach, nightly: nightly.collect(), sides }
    }

    pub(crate) fn is_unstable_feature(&self, side: &Side, name: &str) -> bool {
        side.facts.unstable_features.contains(name) || self.nightly.contains(name)
    }

    pub(crate) fn flags(&self) -> BTreeSet<&'a str> {
        let all = self.sides.into_iter().flat_map(|side| &side.facts.unstable_flags);
        all.map(String::as_str).collect()
    }

    /// The switches that may gate API, and that stay off.
    pub(crate) fn left_off(&self) -> BTreeSet<&'a str> {
        let features = self.sides.into_iter().flat_map(|side| self.features_of(side));
        let may_gate =
            |switch: &str| self.sides.iter().any(|side| !side.facts.forbidden.contains(switch));
        features
            .chain(self.flags())
            .filter(|switch| !self.is_reached(switch) && may_gate(switch))
            .collect()
    }

    /// The features and the flags of the fullest build of `side`.
    pub(crate) fn widest(&self, side: &Side) -> Selection {
        let mut chosen = features::chosen(self.request, &side.package).own;
        // What has left `default` is still compared, so that it does not look removed.
        let before = features::chosen(self.request, &self.sides[0].package).own;
        let before = before.iter().filter(|name| *name == "default");
        let before = before.flat_map(|name| implied_features(&self.sides[0].package, name));
        if !self.request.is_all && !self.request.is_fallback {
            let kept = before.filter(|name| side.package.features.contains_key(*name));
            chosen.extend(kept.map(str::to_owned));
        }
        let mut on: BTreeSet<&str> =
            chosen.iter().flat_map(|name| implied_features(&side.package, name)).collect();
        on.retain(|name| !self.is_unstable_feature(side, name));
        on.extend(self.features_of(side).filter(|name| self.is_on(side, name)));
        let flags = self.flags().into_iter().filter(|flag| self.is_on(side, flag));
        (on.into_iter().map(str::to_owned).collect(), flags.map(str::to_owned).collect())
    }

    /// The build of `side` with just these features and unstable flags.
    pub(crate) fn plan(&self, side: &'a Side, (own, cfgs_on): Selection) -> Plan<'a> {
        let flags = self.flags();
        let flags_off = flags.iter().filter(|flag| !cfgs_on.contains(**flag));
        // A stable feature such as `default` may lead to an unstable one.
        let features_off = self.features_of(side).filter(|name| !own.contains(*name));
        let cfgs_off = (flags_off.map(|flag| (*flag).to_owned()))
            .chain(features_off.map(|name| format!("feature=\"{name}\"")))
            .collect();
        let mut features = features::chosen(self.request, &side.package);
        features.own = own;
        Plan {
            origin: &side.origin,
            package: &side.package,
            sources: &side.facts.files,
            features,
            names_target: !flags.is_empty(),
            cfgs_on,
            cfgs_off,
            release: side.release.clone(),
        }
    }

    fn features_of<'s>(&self, side: &'s Side) -> impl Iterator<Item = &'s str> {
        let declared = side.package.features.keys().map(String::as_str);
        declared.filter(move |name| self.is_unstable_feature(side, name))
    }

    fn is_on(&self, side: &Side, switch: &str) -> bool {
        self.is_reached(switch) && !side.facts.forbidden.contains(switch)
    }

    fn is_reached(&self, switch: &str) -> bool {
        let needs_nightly = || {
            switch.to_lowercase().contains("nightly")
                || self.nightly.contains(switch)
                || self.sides.iter().any(|side| side.facts.nightly_features.contains(switch))
        };
        match self.reach {
            Reach::All => true,
            Reach::NotNightly => !needs_nightly(),
            Reach::Named => self.request.names(switch) && !self.nightly.contains(switch),
        }
    }
}

/// The features that need a nightly compiler, and the optional dependencies that only they use.
fn nightly_features(side: &Side) -> Vec<&str> {
    let package = &side.package;
    let is_nightly = |name: &str| {
        side.facts.nightly_features.contains(name) || name.to_lowercase().contains("nightly")
    };
    let declared = || package.features.keys().map(String::as_str);
    let serves_only_nightly = |name: &str| {
        let mut users = declared()
            .filter(|other| *other != name && implied_features(package, other).contains(name))
            .peekable();
        package.features[name] == [format!("dep:{name}")]
            && users.peek().is_some()
            && users.all(is_nightly)
    };
    declared().filter(|name| is_nightly(name) || serves_only_nightly(name)).collect()
}
