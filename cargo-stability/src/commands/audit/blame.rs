//! Who turned a feature on, and whether the workspace asked for that.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use cargo_metadata::semver::Op;
use cargo_metadata::{DependencyKind, PackageId};
use serde::Serialize;

use super::tree::{Build, Switch, resolves_to};
use crate::project::features::sounds_unstable;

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

pub(super) struct Blame<'a> {
    pub(super) build: &'a Build,
    pub(super) members: &'a [PackageId],
}

impl Blame<'_> {
    pub(super) fn finding(&self, switch: &Switch, allow: &[String]) -> Finding {
        let package = &self.build.packages[switch.package];
        let mut chains: BTreeMap<usize, Vec<&Switch>> = BTreeMap::new();
        let is_inside = |it: &Switch| it.package == switch.package && it.feature.is_some();
        for mut chain in
            self.routes(switch, |it| !is_inside(it) || self.causes(it).next().is_none())
        {
            let enabler = chain[0];
            let is_start = |it: &Switch| self.is_member(it);
            if let Some(start) = self.routes(enabler, is_start).into_iter().next() {
                chain.splice(..1, start);
            }
            chains.entry(enabler.package).or_insert(chain);
        }
        let is_asked = |it: &Switch| {
            it.feature.as_deref().is_some_and(sounds_unstable)
                && (self.is_member(it) || self.causes(it).any(|cause| self.is_member(cause)))
        };
        let labels = |chain: &Vec<&Switch>| chain.iter().map(|it| self.label(it)).collect();
        let mut labelled: Vec<Vec<String>> = chains.values().map(labels).collect();
        labelled.sort_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
        let hidden = self.routes(switch, is_asked).is_empty();
        let askers = chains.keys().filter(|_| !hidden);
        Finding {
            package: package.name.to_string(),
            version: package.version.to_string(),
            feature: switch.feature.clone().unwrap_or_default(),
            enabled_by: chains.keys().map(|it| self.build.packages[*it].name.to_string()).collect(),
            hidden,
            allowed: allow.contains(&self.label(switch)),
            chains: labelled,
            advice: askers.filter_map(|enabler| self.advice(*enabler, switch.package)).collect(),
        }
    }

    /// The shortest way down to `effect` from each cause that `is_end`, nearest first.
    fn routes<'a>(
        &'a self,
        effect: &'a Switch,
        is_end: impl Fn(&Switch) -> bool,
    ) -> Vec<Vec<&'a Switch>> {
        let mut leads_to: BTreeMap<&Switch, Option<&Switch>> = BTreeMap::from([(effect, None)]);
        let (mut pending, mut routes) = (VecDeque::from([effect]), Vec::new());
        while let Some(switch) = pending.pop_front() {
            if is_end(switch) {
                routes.push(std::iter::successors(Some(switch), |it| leads_to[it]).collect());
                continue;
            }
            for cause in self.causes(switch) {
                leads_to.entry(cause).or_insert_with(|| {
                    pending.push_back(cause);
                    Some(switch)
                });
            }
        }
        routes
    }

    fn causes(&self, effect: &Switch) -> impl Iterator<Item = &Switch> + use<'_> {
        self.build.causes.get(effect).into_iter().flatten()
    }

    fn is_member(&self, switch: &Switch) -> bool {
        self.members.contains(&self.build.packages[switch.package].id)
    }

    fn label(&self, switch: &Switch) -> String {
        let name = &self.build.packages[switch.package].name;
        switch.feature.as_ref().map_or(name.to_string(), |feature| format!("{name}/{feature}"))
    }

    /// Semver does not cover unstable API, so a caret lets `cargo update` break the member.
    fn advice(&self, enabler: usize, package: usize) -> Option<String> {
        let (member, package) = (&self.build.packages[enabler], &self.build.packages[package]);
        let is_pinned_anyway = package.version.major == 0 && package.version.minor == 0;
        if !self.members.contains(&member.id)
            || self.members.contains(&package.id)
            || is_pinned_anyway
        {
            return None;
        }
        let line = member.dependencies.iter().find(|line| {
            resolves_to(line, package)
                && line.kind != DependencyKind::Development
                && line.req.comparators.iter().any(|comparator| comparator.op == Op::Caret)
        })?;
        let mut version = package.version.clone();
        version.build = Default::default();
        // Below 1.0, a tilde allows all that a caret does.
        let tilde = match version.major {
            0 => String::new(),
            _ => format!(", or \"~{version}\" if patch releases leave unstable API alone"),
        };
        Some(format!(
            "`{}` uses unstable API of `{}` under \"{}\", so an update may break it; require \
             \"={version}\"{tilde}",
            member.name, package.name, line.req
        ))
    }
}
