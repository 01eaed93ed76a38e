//! Holds the changes against what the baseline promised.

use std::path::Path;

use stability_core::engine::version::Version;

use super::change::{self, Change, Event, Group};
use super::features::{FeatureChange, FeatureEvent};
use super::release::Release;
use crate::api::read::format::Stated;
use crate::project::conventions::Conventions;
use crate::project::files;
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::lint::{Finding, Lint};
use crate::report::location::Location;

/// A message names no more of an item's paths than this.
const SHOWN_PATHS: usize = 3;

pub(crate) struct Judge<'a> {
    pub(crate) release: &'a Release,
    pub(crate) baseline: &'a Version,
    pub(crate) conventions: &'a Conventions,
    pub(crate) root: &'a Path,
    /// The manifest's `version`, where findings go that have no place in the source.
    pub(crate) version_key: &'a Location,
}

/// A finding's message in its two parts, so that findings with one verdict can be listed together.
pub(crate) struct Claim {
    /// Such as "function `lib::f`".
    pub(crate) subject: String,
    pub(crate) verdict: String,
    /// The paths or the feature by which `ignore` can name it.
    pub(crate) names: Vec<String>,
}

impl Claim {
    fn at(self, lint: Lint, at: Location) -> (Finding, Self) {
        (lint.at(at, format!("{} {}", self.subject, self.verdict)), self)
    }
}

impl Judge<'_> {
    /// The findings of the lints that `is_wanted`.
    pub(crate) fn findings(&self, is_wanted: impl Fn(Lint) -> bool) -> Vec<(Finding, Claim)> {
        let features = self.release.features.iter().filter(|_| is_wanted(Lint::BreakingRemoval));
        let mut findings: Vec<_> = features.filter_map(|row| self.lost_feature(row)).collect();
        for group in change::group(&self.release.changes) {
            let change = group.first;
            let verdicts = [
                (Lint::BreakingRemoval, self.breaking_removal(change)),
                (Lint::BreakingImport, self.breaking_import(change)),
                (Lint::RemovedEarly, self.removed_early(change)),
                (Lint::RemovedWithoutDeprecation, self.removed_without_deprecation(change)),
                (Lint::WrongSince, self.wrong_since(change)),
                (Lint::AddedStable, added_stable(change)),
            ];
            for (lint, verdict) in verdicts.into_iter().filter(|(lint, _)| is_wanted(*lint)) {
                let Some(verdict) = verdict else { continue };
                let paths =
                    [change.path.as_str()].into_iter().chain(group.other_paths.iter().copied());
                let names = paths.map(str::to_owned).collect();
                let claim = Claim { subject: subject(&group), verdict, names };
                findings.push(claim.at(lint, self.locate(change)));
            }
        }
        findings
    }

    /// A remark on a version that is lower than its baseline.
    pub(crate) fn lower_version(&self) -> Option<Diagnostic> {
        let (baseline, version) = (self.baseline, &self.release.version);
        let message = format!(
            "version {version} is lower than its baseline, {baseline}; choose an earlier baseline, \
             or give the next version with `--release`"
        );
        (version < baseline)
            .then(|| Diagnostic::new(Severity::Warning, self.version_key.clone(), message))
    }

    fn lost_feature(
        &self,
        FeatureChange { event, feature }: &FeatureChange,
    ) -> Option<(Finding, Claim)> {
        let verdict = match event {
            FeatureEvent::Removed => self.if_compatible("is removed", "restore it"),
            FeatureEvent::NoLongerDefault => self.if_compatible("leaves `default`", "put it back"),
            FeatureEvent::Added => None,
        };
        let names = vec![feature.clone(), format!("{}/{feature}", self.release.package)];
        let claim = Claim { subject: format!("feature `{feature}`"), verdict: verdict?, names };
        Some(claim.at(Lint::BreakingRemoval, self.version_key.clone()))
    }

    fn breaking_removal(&self, change: &Change) -> Option<String> {
        match (change.event, &change.narrowing) {
            _ if change.is_implied || change.follows_feature => None,
            (Event::Removed, _) => self.if_compatible("is removed", "restore it"),
            (Event::Destabilized, _) => self.if_compatible("becomes unstable", "keep it stable"),
            (_, Some(narrowing)) if !narrowing.is_of_imports => {
                self.narrowed_if_compatible(&narrowing.reason)
            }
            _ => None,
        }
    }

    fn breaking_import(&self, change: &Change) -> Option<String> {
        let narrowing = change.narrowing.as_ref().filter(|narrowing| narrowing.is_of_imports)?;
        self.narrowed_if_compatible(&narrowing.reason)
    }

    /// The message for a break, if Cargo would give this release to the baseline's users.
    fn if_compatible(&self, what: &str, undo: &str) -> Option<String> {
        let (baseline, version) = (self.baseline, &self.release.version);
        let cause = match version == baseline {
            true => format!("while the version is still {version}"),
            false => format!("in {version}, which Cargo takes as compatible with {baseline}"),
        };
        Some(format!("{what} {cause}; {undo}, or release this as {}", self.needed_version()?))
    }

    fn narrowed_if_compatible(&self, reason: &str) -> Option<String> {
        let (baseline, version, needed) =
            (self.baseline, &self.release.version, self.needed_version()?);
        Some(format!(
            "{reason}, but Cargo takes {version} as compatible with {baseline}; undo that, or release this as {needed}"
        ))
    }

    /// The version that a break needs. `None` if this release may have breaks.
    fn needed_version(&self) -> Option<Version> {
        let (baseline, next) = (self.baseline, self.baseline.next_breaking());
        // The pre-releases of a breaking version are where its breaks are made.
        let is_settled = *baseline == baseline.release() || !baseline.is_breaking();
        (is_settled && self.release.version.next_breaking() == next).then_some(next)
    }

    fn removed_early(&self, change: &Change) -> Option<String> {
        let read = |stated: Option<&Stated>| self.version_in(stated?, self.baseline);
        let (due, promise) = match read(change.scheduled_removal()) {
            Some(due) => (due, "its `scheduled_removal` is".to_owned()),
            None => {
                let since = read(change.since())?;
                let promise =
                    format!("it is deprecated since {since}, so `remove-after` keeps it until");
                (self.conventions.removal_by_rule(&since)?, promise)
            }
        };
        let version = &self.release.version;
        (change.event == Event::Removed && !version.has_reached(&due))
            .then(|| format!("is removed in {version}, but {promise} {due}; keep it until then"))
    }

    fn removed_without_deprecation(&self, change: &Change) -> Option<String> {
        let baseline = self.baseline;
        let is_unannounced = !(change.was_announced || change.is_implied || change.follows_feature);
        (change.event == Event::Removed && is_unannounced).then(|| {
            format!(
                "is removed, but {baseline} did not deprecate it; deprecate it for a release first"
            )
        })
    }

    fn wrong_since(&self, change: &Change) -> Option<String> {
        let what = match change.event {
            Event::Deprecated => "deprecated",
            Event::Stabilized => "stable",
            _ => return None,
        };
        let (baseline, version) = (self.baseline, &self.release.version);
        let since = self.version_in(change.since()?, &self.release.manifest_version)?;
        let fix = match version > baseline {
            true => format!("write `since = \"{}\"`", version.release()),
            false => "give the version of the next release".to_owned(),
        };
        (since <= *baseline)
            .then(|| format!("claims to be {what} since {since}, but was not in {baseline}; {fix}"))
    }

    /// `stated`, if the crate that states it counts its releases like the one at `version`.
    fn version_in(&self, stated: &Stated, version: &Version) -> Option<Version> {
        let is_in_step =
            stated.by.as_deref().and_then(Version::parse).is_none_or(|by| by == *version);
        Version::parse(&stated.text)
            .filter(|_| is_in_step && !self.conventions.is_placeholder(&stated.text))
    }

    fn locate(&self, change: &Change) -> Location {
        let in_source = change.place.as_ref().and_then(|(file, line)| {
            let source = files::read(file, self.root).ok()?;
            // Generated code is not in the repository.
            let folder = self.version_key.source.path.parent()?;
            let lines = source.text.split_inclusive('\n');
            let start: usize = lines.take(line.checked_sub(1)?).map(str::len).sum();
            let text = source.text[start..].lines().next()?;
            let range = start + text.len() - text.trim_start().len()..start + text.len();
            source.path.starts_with(folder).then(|| source.at(range))
        });
        in_source.unwrap_or_else(|| self.version_key.clone())
    }
}

fn added_stable(change: &Change) -> Option<String> {
    (change.event == Event::Added && change.kind != "crate")
        .then(|| "is new and already stable; mark it `unstable` for a release first".to_owned())
}

fn subject(Group { first, other_paths }: &Group<'_>) -> String {
    let shown = &other_paths[..other_paths.len().min(SHOWN_PATHS - 1)];
    let also = match (shown.len(), other_paths.len() - shown.len()) {
        (0, _) => String::new(),
        (_, 0) => format!(" (also `{}`)", shown.join("`, `")),
        (_, more) => format!(" (also `{}` and {more} more)", shown.join("`, `")),
    };
    format!("{} `{}`{also}", first.kind, first.path)
}
