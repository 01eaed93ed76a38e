//! Builds both versions with as many of their unstable switches as will build.

use anyhow::{Error, Result, anyhow};

use super::features;
use super::side::Side;
use super::switches::{Reach, Switches};
use crate::api::build::probe::Session;
use crate::api::read::marks::Criteria;
use crate::api::surface::{BuildFailure, Surface, in_parallel};
use crate::project::conventions::Conventions;

pub(crate) struct Builds<'a> {
    pub(crate) old: Surface<'a>,
    pub(crate) new: Surface<'a>,
    /// Says which switches had to stay off, and why.
    pub(crate) left_off: Option<String>,
}

/// `sides` are the baseline and the current version.
pub(crate) fn build<'a>(
    session: &'a Session<'a>,
    sides: [&'a Side; 2],
    conventions: &'a Conventions,
) -> Result<Builds<'a>> {
    let attempt =
        |switches: &Switches<'a>, reach: Reach| -> Result<Builds<'a>, (&Side, BuildFailure)> {
            let mut built = in_parallel(sides, |side| {
                let criteria = Criteria { conventions, gated: &side.source.gated };
                let surface = Surface::build(session, &switches.plans(side, reach), criteria);
                surface.map_err(|failure| (side, failure))
            });
            // A fault of the current version is the one that the user can mend.
            let new = built.remove(1)?;
            Ok(Builds { old: built.remove(0)?, new, left_off: None })
        };
    let are_chosen = features::are_chosen(session.flags);
    let mut switches = Switches::of(sides, session.flags, conventions);
    let (side, failure) = loop {
        let (side, failure) = match attempt(&switches, Reach::All) {
            Ok(builds) => return Ok(builds),
            Err(failed) => failed,
        };
        if are_chosen || failure.has_switches_on || !switches.suspect_more(&failure.why) {
            break (side, failure);
        }
    };
    // Without feature flags, the user has yet to try whether fewer features would build.
    let fallbacks = [Reach::NotNightly].into_iter().chain(are_chosen.then_some(Reach::Named));
    for reach in fallbacks.filter(|_| failure.has_switches_on) {
        let left_off = switches.left_off(reach);
        if let Some(Ok(builds)) = (!left_off.is_empty()).then(|| attempt(&switches, reach)) {
            let message = format!(
                "the API behind `{}` is not compared, as {} does not build with every unstable \
                 switch on; mend that, or use a toolchain that builds it\n{}",
                left_off.join("`, `"),
                side.label(),
                failure.why
            );
            return Ok(Builds { left_off: Some(message), ..builds });
        }
    }
    Err(explain(side, &failure, are_chosen))
}

fn explain(side: &Side, failure: &BuildFailure, are_chosen: bool) -> Error {
    let (label, why) = (side.label(), &failure.why);
    if failure.is_of_the_toolchain {
        return anyhow!("{why}");
    }
    if is_about_the_network(why) {
        return anyhow!(
            "cannot get the dependencies of {label}; check the network, and run once without \
             `--offline`\n{why}"
        );
    }
    let mend =
        if side.is_baseline { "choose a baseline that builds" } else { "mend the errors below" };
    if side.package.features.is_empty() && !failure.has_switches_on {
        return anyhow!("{label} does not build; {mend}\n{why}");
    }
    let which = if are_chosen { "the chosen features" } else { "all features" };
    anyhow!(
        "{label} does not build with {which}; if some exclude each other, choose among them with \
         `--no-default-features` and `--features`, or else {mend}\n{why}"
    )
}

/// Cargo tells such failures from others in words only.
fn is_about_the_network(said: &str) -> bool {
    ["failed to download", "failed to query", "failed to fetch", "offline mode", "--offline"]
        .iter()
        .any(|words| said.contains(words))
}
