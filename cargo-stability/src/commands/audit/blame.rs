//! Who turned a feature on, and whether the workspace asked for that.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::iter;

use serde::Serialize;

use super::advice;
use super::causes::{self, Causes, Switch, Unit};
use super::resolver::{Build, Side};
use super::switches::UnstableSwitches;

#[derive(Serialize)]
pub(super) struct Finding {
    pub(super) package: String,
    pub(super) version: String,
    pub(super) feature: String,
    pub(super) enabled_by: BTreeSet<String>,
    pub(super) hidden: bool,
    pub(super) allowed: bool,
    /// From a workspace member to the feature, one for each of `enabled_by`.
    pub(super) chains: Vec<Vec<String>>,
    pub(super) advice: Vec<String>,
}

impl Finding {
    pub(super) fn fails(&self) -> bool {
        self.hidden && !self.allowed
    }
}

/// One for each unstable feature that is on, sorted. `allow` lists the accepted `package/feature`s.
pub(super) fn findings(
    build: &Build<'_>,
    switches: &UnstableSwitches,
    allow: &[String],
) -> Vec<Finding> {
    let blame = Blame::new(build, switches);
    let mut findings: Vec<Finding> = Vec::new();
    for (package, features) in &build.enabled {
        let unstable = features.iter().filter(|feature| switches.has_feature(*package, feature));
        findings.extend(unstable.map(|feature| blame.finding(*package, feature, allow)));
    }
    findings.sort_by_cached_key(|finding| {
        (finding.package.clone(), finding.version.clone(), finding.feature.clone())
    });
    findings
}

struct Blame<'a> {
    build: &'a Build<'a>,
    causes: Causes<'a>,
    /// The switches that speak for the workspace: each member's being in the build, and the
    /// members' features that follow from it without the help of another package.
    own: BTreeSet<Switch<'a>>,
    /// The unstable features that one of `own` turns on, and all that they lead to.
    asked: BTreeSet<Switch<'a>>,
}

impl<'a> Blame<'a> {
    fn new(build: &'a Build<'a>, switches: &UnstableSwitches) -> Self {
        let causes = causes::trace(build);
        let mut effects: Causes<'a> = Causes::new();
        for (effect, direct) in &causes {
            for cause in direct {
                effects.entry(*cause).or_default().insert(*effect);
            }
        }
        let in_member = |switch: &Switch<'_>| build.is_member(switch.unit.package);
        let members = causes.keys().filter(|switch| switch.feature.is_none() && in_member(switch));
        let own = reachable_from(members.copied().collect(), &effects, in_member);
        let direct = own.iter().filter_map(|switch| effects.get(switch)).flatten().copied();
        let unstable = direct.filter(|switch| {
            switch.feature.is_some_and(|feature| switches.has_feature(switch.unit.package, feature))
        });
        let asked = reachable_from(unstable.collect(), &effects, |_| true);
        Self { build, causes, own, asked }
    }

    fn finding(&self, index: usize, feature: &'a str, allow: &[String]) -> Finding {
        let package = &self.build.graph.packages[index];
        let sides = [Side::Target, Side::Host].into_iter();
        let (asked, unasked): (Vec<Switch<'a>>, Vec<Switch<'a>>) = sides
            .map(|side| Switch { unit: Unit { package: index, side }, feature: Some(feature) })
            .filter(|switch| self.causes.contains_key(switch))
            .partition(|switch| self.asked.contains(switch));
        let hidden = asked.is_empty() || !unasked.is_empty();
        let askers = self.chains(&asked);
        let chains = if hidden { self.chains(&unasked) } else { askers.clone() };
        let mut advice: Vec<String> =
            askers.keys().filter_map(|asker| advice::pin(self.build, *asker, index)).collect();
        if let ([asked], [_]) = (&asked[..], &unasked[..]) {
            advice.push(advice::other_side(&package.name, feature, asked.unit.side));
        }
        let name = |enabler: &usize| self.build.graph.packages[*enabler].name.to_string();
        let enabled_by = chains.keys().map(name).collect();
        let mut chains: Vec<Vec<String>> = chains.into_values().collect();
        chains.sort_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
        Finding {
            package: package.name.to_string(),
            version: package.version.to_string(),
            feature: feature.to_owned(),
            enabled_by,
            hidden,
            allowed: allow.contains(&format!("{}/{feature}", package.name)),
            chains,
            advice,
        }
    }

    /// For each package that turns one of `switches` on, the way there from the workspace.
    fn chains(&self, switches: &[Switch<'a>]) -> BTreeMap<usize, Vec<String>> {
        let mut chains: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for switch in switches {
            let is_enabler =
                |cause: &Switch<'_>| cause.unit != switch.unit || cause.feature.is_none();
            for mut chain in self.routes(*switch, is_enabler) {
                let enabler = chain[0];
                let starts = self.routes(enabler, |cause| self.own.contains(cause));
                if let Some(start) = starts.into_iter().next() {
                    chain.splice(..1, start);
                }
                // "app -> app/nightly" would say no more than "app/nightly".
                if chain[0].feature.is_none() && chain[0].unit == chain[1].unit {
                    chain.remove(0);
                }
                let labels = || chain.iter().map(|step| self.label(step)).collect();
                chains.entry(enabler.unit.package).or_insert_with(labels);
            }
        }
        chains
    }

    /// The shortest way down to `effect` from each cause that `is_end`, nearest first.
    fn routes(
        &self,
        effect: Switch<'a>,
        is_end: impl Fn(&Switch<'a>) -> bool,
    ) -> Vec<Vec<Switch<'a>>> {
        let mut leads_to: BTreeMap<Switch<'a>, Option<Switch<'a>>> = [(effect, None)].into();
        let (mut pending, mut routes) = (VecDeque::from([effect]), Vec::new());
        while let Some(switch) = pending.pop_front() {
            if is_end(&switch) {
                routes.push(iter::successors(Some(switch), |step| leads_to[step]).collect());
                continue;
            }
            for cause in self.causes.get(&switch).into_iter().flatten() {
                leads_to.entry(*cause).or_insert_with(|| {
                    pending.push_back(*cause);
                    Some(switch)
                });
            }
        }
        routes
    }

    fn label(&self, switch: &Switch<'_>) -> String {
        let name = &self.build.graph.packages[switch.unit.package].name;
        switch.feature.map_or(name.to_string(), |feature| format!("{name}/{feature}"))
    }
}

/// `reached`, and every switch that it leads to through switches that `may_pass`.
fn reachable_from<'a>(
    mut reached: BTreeSet<Switch<'a>>,
    effects: &Causes<'a>,
    may_pass: impl Fn(&Switch<'a>) -> bool,
) -> BTreeSet<Switch<'a>> {
    let mut pending: Vec<Switch<'a>> = reached.iter().copied().collect();
    while let Some(switch) = pending.pop() {
        let next = effects.get(&switch).into_iter().flatten().copied();
        pending.extend(next.filter(|effect| may_pass(effect) && reached.insert(*effect)));
    }
    reached
}
