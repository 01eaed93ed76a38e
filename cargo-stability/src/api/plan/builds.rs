//! Documents both versions with as many of their features and unstable switches as will build.

use std::collections::BTreeSet;

use anyhow::{Error, Result, anyhow};

use super::coverage::{self, Coverage};
use super::features::{self, Request};
use super::side::Side;
use super::switches::{Reach, Selection, Switches};
use crate::api::audience::Audience;
use crate::api::build::probe::Session;
use crate::api::forwarding;
use crate::api::parallel::in_parallel;
use crate::api::read::format::ToolchainFault;
use crate::api::surface::Surface;
use crate::api::view::{Setting, View};
use crate::project::conventions::Conventions;
use crate::report::diagnostic::Severity;

pub(crate) struct Builds<'a> {
    pub(crate) old: Surface<'a>,
    pub(crate) new: Surface<'a>,
    /// The stable features that were on in either version. `None` if all were.
    pub(crate) features: Option<BTreeSet<String>>,
    /// Whether the manifest turns on all that it did in its dependencies.
    pub(crate) forwards_as_before: bool,
    /// What had to be left out. A message's first line has the cause and the fix.
    pub(crate) problems: Vec<(Severity, String)>,
}

struct Failure<'a> {
    side: &'a Side,
    error: Error,
}

/// `sides` are the baseline and the current version.
pub(crate) fn build<'a>(
    session: &'a Session<'a>,
    sides: [&'a Side; 2],
    conventions: &'a Conventions,
) -> Result<Builds<'a>> {
    let builder = Builder { session, sides, conventions };
    let asked = Request::of(session.flags);
    let failure = match builder.with_most_switches(&asked, !asked.is_all) {
        Ok(builds) => return Ok(builds),
        Err(failure) => failure,
    };
    // A removed feature has its own finding, so little is lost without it.
    let remaining = Request::of_remaining(&sides[0].package, &sides[1].package)
        .filter(|_| failure.side.is_baseline)
        .map(|request| (request, "those that remain"));
    let of_docs_rs = sides.iter().rev().filter_map(|side| Request::of_docs_rs(&side.package));
    let of_docs_rs = of_docs_rs.map(|request| (request, "those of `[package.metadata.docs.rs]`"));
    let mut fallbacks: Vec<(Request, &str)> = remaining.into_iter().chain(of_docs_rs).collect();
    fallbacks.dedup();
    for (fallback, which) in
        fallbacks.iter().filter(|_| asked.is_all && failure.may_lie_in_features())
    {
        if let Ok(mut builds) = builder.with_most_switches(fallback, false) {
            let message = format!(
                "{} does not build with all features, so only {which} are compared; run again \
                 with `--features` for others",
                failure.side.label()
            );
            builds.problems.insert(0, (Severity::Note, message));
            return Ok(builds);
        }
    }
    Err(failure.explain(&asked))
}

struct Builder<'a> {
    session: &'a Session<'a>,
    sides: [&'a Side; 2],
    conventions: &'a Conventions,
}

impl<'a> Builder<'a> {
    fn with_most_switches(
        &self,
        request: &Request,
        is_users_choice: bool,
    ) -> Result<Builds<'a>, Failure<'a>> {
        let switches = |reach: Reach| Switches::new(self.sides, request, reach, !is_users_choice);
        let failure = match self.attempt(&switches(Reach::All)) {
            Ok(builds) => return Ok(builds),
            Err(failure) => failure,
        };
        // Where nobody chose features, the error asks for a choice rather than drop every switch.
        let reaches =
            [Reach::NotNightly].into_iter().chain((!request.is_all).then_some(Reach::Named));
        for switches in reaches.filter(|_| failure.may_lie_in_features()).map(switches) {
            let left_off = Vec::from_iter(switches.left_off());
            if left_off.is_empty() {
                continue;
            }
            if let Ok(mut builds) = self.attempt(&switches) {
                let message = format!(
                    "the API behind `{}` is not compared, as {} does not build with every unstable \
                     switch on; use a toolchain that builds it, if that API matters\n{:#}",
                    left_off.join("`, `"),
                    failure.side.label(),
                    failure.error
                );
                builds.problems.push((Severity::Warning, message));
                return Ok(builds);
            }
        }
        Err(failure)
    }

    fn attempt(&self, switches: &Switches<'_>) -> Result<Builds<'a>, Failure<'a>> {
        let mut built = in_parallel(self.sides, |side| {
            let view = self.view(switches, side, switches.widest(side));
            view.map(|view| self.surface(switches, side, view))
                .map_err(|error| Failure { side, error })
        });
        // A fault of the current version is the one that the user can mend.
        let mut new = built.remove(1)?;
        let mut old = built.remove(0)?;
        let problems = self.cover(switches, [&mut old, &mut new]);
        let features = (!switches.request.is_all).then(|| {
            let mut on: BTreeSet<String> = BTreeSet::new();
            for (side, surface) in self.sides.into_iter().zip([&old, &new]) {
                let features = switches.widest(side).0.into_iter();
                on.extend(features.filter(|name| surface.audience.choices.contains_key(name)));
            }
            on
        });
        let forwards_as_before =
            forwarding::is_kept(&self.sides[0].package, &self.sides[1].package);
        Ok(Builds { old, new, features, forwards_as_before, problems })
    }

    fn view(
        &self,
        switches: &Switches<'_>,
        side: &'a Side,
        selection: Selection,
    ) -> Result<View<'a>> {
        let setting = Setting {
            package: &side.package,
            facts: &side.facts,
            conventions: self.conventions,
            unstable_flags: switches.flags().into_iter().map(str::to_owned).collect(),
        };
        View::build(self.session, &switches.plan(side, selection), setting)
    }

    fn surface(&self, switches: &Switches<'_>, side: &Side, view: View<'a>) -> Surface<'a> {
        let audience = Audience::of(
            &side.package,
            features::nameable(&side.package),
            |name| switches.is_unstable_feature(side, name),
            view.refusal(),
        );
        Surface::new(view, audience, side.is_baseline)
    }

    /// Adds the builds that show the rest of each version, and says what none of them shows.
    fn cover(
        &self,
        switches: &Switches<'_>,
        surfaces: [&mut Surface<'a>; 2],
    ) -> Vec<(Severity, String)> {
        let mut unseen = [0, 1].map(|at| coverage::unseen(self.sides[at], surfaces[at]));
        if coverage::is_unchanged(self.sides, &unseen) {
            unseen = Default::default();
        }
        let jobs = self.sides.into_iter().zip(surfaces).zip(unseen);
        let problems = in_parallel(jobs, |((side, surface), unseen)| {
            let conditions = unseen.into_iter().map(|(_, condition)| condition);
            let Coverage { builds, probes, uncovered } =
                Coverage::of(switches, side, surface, conditions);
            let mut unread: Vec<_> =
                uncovered.into_iter().map(|cfg| (cfg, String::new())).collect();
            for (selection, condition) in builds {
                match self.view(switches, side, selection) {
                    Ok(view) => surface.add(view),
                    Err(error) => unread.push((condition, format!("\n{error:#}"))),
                }
            }
            for selection in probes {
                self.view(switches, side, selection).into_iter().for_each(|view| surface.add(view));
            }
            let message = |(condition, why)| {
                format!(
                    "what {} has only under `cfg({condition})` is not compared; choose features that \
                     build and meet this with `--no-default-features` and `--features`{why}",
                    side.label()
                )
            };
            unread.into_iter().map(message).collect::<Vec<String>>()
        });
        problems.into_iter().flatten().map(|message| (Severity::Warning, message)).collect()
    }
}

impl Failure<'_> {
    fn may_lie_in_features(&self) -> bool {
        !self.error.is::<ToolchainFault>() && !self.is_about_the_network()
    }

    /// Cargo tells such failures from others in words only.
    fn is_about_the_network(&self) -> bool {
        let said = format!("{:#}", self.error);
        ["failed to download", "failed to query", "failed to fetch", "offline mode", "--offline"]
            .iter()
            .any(|words| said.contains(words))
    }

    fn explain(self, request: &Request) -> Error {
        let (side, label, why) = (self.side, self.side.label(), format!("{:#}", self.error));
        if self.error.is::<ToolchainFault>() {
            return self.error;
        }
        if self.is_about_the_network() {
            return anyhow!(
                "cannot get the dependencies of {label}; check the network, and run once without \
                 `--offline`\n{why}"
            );
        }
        let mend = if side.is_baseline {
            "choose a baseline that builds"
        } else {
            "mend the errors below"
        };
        if side.package.features.is_empty() && side.facts.unstable_flags.is_empty() {
            return anyhow!("{label} does not build; {mend}\n{why}");
        }
        let which = if request.is_all { "all features" } else { "the chosen features" };
        anyhow!(
            "{label} does not build with {which}; if some exclude each other, name the largest set \
             that builds in `[package.metadata.docs.rs]` or with `--features`, or else {mend}\n{why}"
        )
    }
}
