//! Builds both versions with as many of their unstable switches as will build.

use std::collections::BTreeSet;

use anyhow::{Error, Result, anyhow};

use super::features;
use super::side::{Reach, Side};
use crate::api::build::probe::Session;
use crate::api::read::marks::Criteria;
use crate::api::surface::{BuildFailure, Surface, in_parallel};
use crate::project::conventions::Conventions;

pub(super) struct Builds<'a> {
    pub(super) old: Surface<'a>,
    pub(super) new: Surface<'a>,
    /// Says which switches had to stay off, and why.
    pub(super) left_off: Option<String>,
}

/// `sides` are the baseline and the current version.
pub(super) fn build<'a>(
    session: &'a Session<'a>,
    sides: [&'a Side; 2],
    conventions: &'a Conventions,
) -> Result<Builds<'a>> {
    let cfgs: BTreeSet<String> =
        sides.iter().flat_map(|side| side.source.cfgs.iter().cloned()).collect();
    let out_of = |reach: Reach| -> BTreeSet<&str> {
        sides
            .iter()
            .flat_map(|side| side.out_of(reach, session.flags, conventions))
            .map(String::as_str)
            .collect()
    };
    let attempt = |reach: Reach| -> Result<(Surface<'a>, Surface<'a>), (usize, BuildFailure)> {
        let mut built = in_parallel(sides, |side| {
            let plans = side.plans(session.flags, conventions, &cfgs, reach);
            Surface::build(session, &plans, Criteria { conventions, gated: &side.source.gated })
        });
        // A fault of the current version is the one that the user can mend.
        let new = built.remove(1).map_err(|failure| (1, failure))?;
        Ok((built.remove(0).map_err(|failure| (0, failure))?, new))
    };
    let (index, failure) = match attempt(Reach::All) {
        Ok((old, new)) => return Ok(Builds { old, new, left_off: None }),
        Err(failed) => failed,
    };
    let are_chosen = features::are_chosen(session.flags);
    let has_nightly = !out_of(Reach::NotNightly).is_empty();
    // Without feature flags, the user has yet to try whether fewer features would build.
    let fallbacks = [(Reach::NotNightly, has_nightly), (Reach::Named, are_chosen)];
    for (reach, _) in
        fallbacks.into_iter().filter(|(_, applies)| *applies && failure.has_switches_on)
    {
        if let Ok((old, new)) = attempt(reach) {
            let left_off = format!(
                "the API behind `{}` is not compared, as {} does not build with every unstable \
                 switch on; mend that, or use a toolchain that builds it\n{}",
                Vec::from_iter(out_of(reach)).join("`, `"),
                label(sides[index], index),
                failure.why
            );
            return Ok(Builds { old, new, left_off: Some(left_off) });
        }
    }
    Err(explain(sides[index], index, &failure, are_chosen))
}

fn explain(side: &Side, index: usize, failure: &BuildFailure, are_chosen: bool) -> Error {
    let (label, why) = (label(side, index), &failure.why);
    if failure.is_of_the_toolchain {
        return anyhow!("{why}");
    }
    let mend = if index == 0 { "choose a baseline that builds" } else { "mend the errors below" };
    if side.package.features.len() < 2 && !failure.has_switches_on {
        return anyhow!("{label} does not build; {mend}\n{why}");
    }
    let which = if are_chosen { "the chosen features" } else { "all features" };
    anyhow!(
        "{label} does not build with {which}; if some exclude each other, choose among them with \
         `--no-default-features` and `--features`, or else {mend}\n{why}"
    )
}

fn label(side: &Side, index: usize) -> String {
    let role = if index == 0 { "the baseline " } else { "" };
    format!("{role}`{}` {}", side.package.name, side.package.version)
}
