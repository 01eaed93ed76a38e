//! Has the compiler check a plan that brings gated code into builds without the switch.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::Result;

use super::plan::{Plan, Subject};
use crate::project::features::enabled_by;
use crate::project::selection;
use crate::project::workspace::Workspace;
use crate::report::location::Location;
use crate::report::progress::Progress;
use crate::scan::Scan;
use crate::source::tokens::Tokens;
use crate::trial::blame::{Objection, objections};
use crate::trial::draft::Draft;
use crate::trial::messages::Remark;
use crate::trial::session::{BuildErrors, Session};

const SHOWN_ERRORS: usize = 10;

pub(super) enum Verdict {
    Passes,
    Warns(Vec<(Location, String)>),
    Fails {
        /// One to a line.
        errors: String,
        /// The code that they point at.
        places: Vec<Location>,
    },
    /// Why the packages do not build as they are, which they need not for this host and these features.
    Unknown(String),
}

/// The features, as `package/feature`, that turn on only what is stable and `is_allowed`.
pub(super) fn stable_features(
    subjects: &[Subject<'_>],
    is_allowed: impl Fn(&str) -> bool,
) -> Vec<String> {
    let mut features: Vec<String> = Vec::new();
    for Subject { package, scan, .. } in subjects {
        let is_taken =
            |entry: &str| is_allowed(entry) && !scan.conventions.is_unstable_feature(entry);
        for feature in package.features.keys() {
            if enabled_by(package, feature).into_iter().all(is_taken) {
                features.push(format!("{}/{feature}", package.name));
            }
        }
    }
    features
}

/// Checks the edits to Rust source, in a build with these `features` and no others.
pub(super) fn check(
    plan: &Plan<'_>,
    subjects: &[Subject<'_>],
    features: Vec<String>,
) -> Result<Verdict> {
    let mut flags = plan.workspace.flags.clone();
    flags.features.all_features = false;
    flags.features.no_default_features = true;
    // Under resolver 1, Cargo takes `package/` before the current package's feature for a dependency.
    let current = selection::current(&plan.workspace.metadata, &flags);
    let prefix: String = current.map(|package| format!("{}/", package.name)).unwrap_or_default();
    let spelt = |feature: &String| feature.strip_prefix(&prefix).unwrap_or(feature).to_owned();
    flags.features.features = features.iter().map(spelt).collect();
    let workspace = Workspace::load(&flags)?;
    let progress = Progress::start("Checking");
    let mut session = match Session::start(&workspace, Vec::new(), &progress) {
        Ok(session) => session,
        Err(error) => {
            let why = match error.downcast_ref::<BuildErrors>() {
                Some(BuildErrors(lines)) => lines.clone(),
                None => format!("{error:#}"),
            };
            return Ok(Verdict::Unknown(why));
        }
    };
    for (package, subject) in subjects.iter().enumerate() {
        session.compiler.add_inputs(package, &files_of(subject.scan));
    }
    let draft = Draft::new(&plan.patch.edits())?;
    let outcome = session.check(&draft)?;
    let objections: Vec<Objection> = objections(&session, &draft, &outcome);
    let why = |objection: &Objection| format!("the result {}", objection.reason);
    if !outcome.finished.succeeded {
        let line = |objection: &Objection| match objection.places.last() {
            Some(at) => format!("  {at}: {}", why(objection)),
            None => format!("  {}", why(objection)),
        };
        let lines: BTreeSet<String> = objections.iter().map(line).collect();
        let errors = Vec::from_iter(lines.into_iter().take(SHOWN_ERRORS)).join("\n");
        let places = objections.iter().filter_map(|objection| objection.places.first().cloned());
        return Ok(Verdict::Fails { errors, places: places.collect() });
    }
    let mut warnings: Vec<(Location, String)> = (objections.iter())
        .filter_map(|objection| Some((objection.places.last()?.clone(), why(objection))))
        .collect();
    // rustc reports the use of experimental API as a deprecation, which is no objection.
    let deprecations = |remarks: &[Remark], draft: &Draft| -> Vec<(Location, String)> {
        let located = |remark: &Remark| {
            let at = session.locate(draft, remark.spans.first()?)?;
            Some((at, format!("the result brings a new warning: {}", remark.message)))
        };
        remarks.iter().filter(|remark| remark.is_deprecation()).filter_map(located).collect()
    };
    let known = deprecations(&session.remarks, &Draft::default());
    let is_new =
        |(at, _): &(Location, String)| known.iter().all(|(old, _)| old.order() != at.order());
    warnings.extend(deprecations(&outcome.remarks, &draft).into_iter().filter(is_new));
    Ok(if warnings.is_empty() { Verdict::Passes } else { Verdict::Warns(warnings) })
}

/// The files that the package is compiled from under any condition.
fn files_of(scan: &Scan) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> = scan.sources.iter().map(|source| source.path.clone()).collect();
    for source in scan.sources.iter().filter(|source| source.text.contains("include_")) {
        let tokens = Tokens::new(Rc::clone(source));
        for index in 0..tokens.len() {
            if matches!(tokens.before(index, 3), "include_str" | "include_bytes") {
                files.push(source.path.with_file_name(tokens.text(index).trim_matches('"')));
            }
        }
    }
    files.retain(|file| file.is_file());
    files
}
