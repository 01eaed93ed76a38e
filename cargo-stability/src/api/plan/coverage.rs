//! Chooses the further builds that show what a build with everything on does not.
//!
//! Most crates need none. An item under `cfg(not(feature = "std"))` needs one without `std`.

use std::collections::{BTreeMap, BTreeSet};

use super::side::Side;
use super::switches::{Selection, Switches};
use crate::api::source::alternatives::Alternative;
use crate::api::surface::Surface;
use crate::project::features::implied_features;
use crate::source::cfg::Cfg;

/// The conditions that would take more builds than this are reported as not read.
const MAX_BUILDS: usize = 4;

#[derive(Default)]
pub(crate) struct Coverage {
    /// Each with the condition that it is for.
    pub(crate) builds: Vec<(Selection, Cfg)>,
    /// Builds that only tell which features a build script's flags follow. They may well fail.
    pub(crate) probes: Vec<Selection>,
    pub(crate) uncovered: Vec<Cfg>,
}

/// What the first build of `side` did not show, though a user could have it.
pub(crate) fn unseen<'a>(side: &'a Side, surface: &Surface<'_>) -> Vec<(&'a Alternative, Cfg)> {
    let all = side.facts.alternatives.iter();
    let unseen = all.filter_map(|item| Some((item, surface.condition_of_unseen(&item.condition)?)));
    unseen.filter(|(_, condition)| *condition != Cfg::FALSE).collect()
}

/// Whether the source alone shows that nothing among the unseen items has changed.
pub(crate) fn is_unchanged(
    [before, after]: [&Side; 2],
    [old, new]: &[Vec<(&Alternative, Cfg)>; 2],
) -> bool {
    let implies_as_before = |name: &String| {
        implied_features(&before.package, name) == implied_features(&after.package, name)
    };
    if before.facts.globs != after.facts.globs
        || !before.package.features.keys().all(implies_as_before)
    {
        return false;
    }
    let summaries = |items: &[(&Alternative, Cfg)]| -> Option<BTreeSet<String>> {
        let summary = |(item, condition): &(&Alternative, Cfg)| {
            let Alternative { name, public_path, summary, .. } = item;
            Some(format!("{name} {public_path:?} {} {condition}", summary.as_ref()?))
        };
        items.iter().map(summary).collect()
    };
    summaries(old).is_some_and(|old| Some(old) == summaries(new))
}

impl Coverage {
    /// As few builds as meet each of `conditions`, each with as much on as it can have.
    pub(crate) fn of(
        switches: &Switches<'_>,
        side: &Side,
        surface: &Surface<'_>,
        conditions: impl Iterator<Item = Cfg>,
    ) -> Self {
        let widest = switches.widest(side);
        let chooser = Chooser::new(switches, side, &widest, &surface.audience.refusal);
        let mut groups: Vec<Cfg> = Vec::new();
        for condition in conditions.filter(|condition| chooser.is_possible(condition)) {
            match groups.iter_mut().find(|group| chooser.is_possible(&group.and(&condition))) {
                Some(group) => *group = group.and(&condition),
                None => groups.push(condition),
            }
        }
        let uncovered = groups.split_off(groups.len().min(MAX_BUILDS));
        let builds =
            groups.into_iter().filter_map(|group| Some((chooser.select(&group, true)?, group)));
        let mut coverage = Self { builds: builds.collect(), probes: Vec::new(), uncovered };
        if surface.tests_flags_of_build_script() {
            let mut stable = (widest.0.clone(), BTreeSet::new());
            stable.0.retain(|name| !switches.is_unstable_feature(side, name));
            coverage
                .probes
                .extend([Some(stable), chooser.select(&Cfg::TRUE, false)].into_iter().flatten());
            coverage.probes.dedup();
            coverage.probes.retain(|probe| *probe != widest);
        }
        coverage
    }
}

/// Picks among the features and flags of the widest build.
struct Chooser<'a> {
    /// Each feature, with the stable ones that it turns on.
    features: BTreeMap<&'a str, BTreeSet<&'a str>>,
    flags: &'a BTreeSet<String>,
    accepted: Cfg,
}

impl<'a> Chooser<'a> {
    fn new(switches: &Switches<'_>, side: &'a Side, widest: &'a Selection, refusal: &Cfg) -> Self {
        let features = widest.0.iter().map(|name| {
            let mut implied = implied_features(&side.package, name);
            implied.retain(|other| other == name || !switches.is_unstable_feature(side, other));
            (name.as_str(), implied)
        });
        Self { features: features.collect(), flags: &widest.1, accepted: refusal.clone().negated() }
    }

    fn in_choices(&self, condition: &Cfg) -> Cfg {
        condition.and(&self.accepted).substituted(&|atom: &Cfg| match (atom.as_feature(), atom) {
            (Some(feature), _) => {
                let causes = self.features.iter().filter(|(_, implied)| implied.contains(feature));
                Cfg::any(causes.map(|(name, _)| Cfg::feature(name)))
            }
            (_, Cfg::Flag(name)) if self.flags.contains(name) => atom.clone(),
            (_, Cfg::Attribute(_)) => Cfg::TRUE,
            _ => Cfg::FALSE,
        })
    }

    fn is_possible(&self, condition: &Cfg) -> bool {
        self.in_choices(condition).is_satisfiable() == Some(true)
    }

    /// Whatever `condition` leaves open is set to `preferred`.
    fn select(&self, condition: &Cfg, preferred: bool) -> Option<Selection> {
        let decided = self.in_choices(condition).solution(preferred)?;
        let is_on =
            |atom: Cfg| decided.iter().find(|(own, _)| *own == atom).map_or(preferred, |own| own.1);
        let named = self.features.iter().filter(|(name, _)| is_on(Cfg::feature(name)));
        let features = named.flat_map(|(_, implied)| implied).map(|name| (*name).to_owned());
        let flags = self.flags.iter().filter(|name| is_on(Cfg::Flag((*name).clone())));
        Some((features.collect(), flags.cloned().collect()))
    }
}
