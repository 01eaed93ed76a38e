//! `cargo stability book`. The page has no line numbers, so that it changes only with the API.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cargo_metadata::Package;
use clap::Args;
use stability_core::Level;
use stability_core::engine::docs::{issue_markdown, markdown};
use stability_core::engine::mark::{Deprecation, Gate, Mark, Removal};
use stability_core::engine::version::Version;

use crate::edit::write::{self, Change};
use crate::project::flags::CargoFlags;
use crate::project::workspace::Workspace;
use crate::report::status::{Status, report_problems};
use crate::report::{patch, terminal};
use crate::scan::{Marking, Scan};

#[derive(Args)]
pub(crate) struct Options {
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write nothing, and fail if the file is out of date
    #[arg(long, requires = "output")]
    check: bool,
    #[command(flatten)]
    pub(crate) cargo: CargoFlags,
}

/// An item's path, and what the page says after it.
type Entries = BTreeSet<(String, String)>;
type Sections<K> = BTreeMap<K, Entries>;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Due {
    In(Version),
    Sometime,
    Unscheduled,
}

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let scans = Scan::of_selected(workspace);
    let status = report_problems(scans.iter().flat_map(|(_, scan)| &scan.problems));
    let mut page = "<!-- Written by `cargo stability book`. -->\n".to_owned();
    let has_marks = |(_, scan): &&(&Package, Scan)| scans.len() == 1 || !scan.markings.is_empty();
    page.extend(scans.iter().filter(has_marks).map(|(package, scan)| chapter(package, scan)));
    match &options.output {
        None => terminal::print_raw(&page).map(|()| status),
        Some(path) if status != Status::Clean => {
            terminal::error(&format!("left {} alone, as the page is incomplete", path.display()));
            Ok(status)
        }
        Some(path) => save(path, page, options.check),
    }
}

fn save(path: &Path, page: String, is_check: bool) -> Result<Status> {
    let name = path.display().to_string();
    let old = match fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        read => Some(read.with_context(|| format!("cannot read {name}"))?),
    };
    // git may have checked it out with CRLF.
    let known = old.as_deref().unwrap_or_default().replace("\r\n", "\n");
    if known == page {
        terminal::tell(&format!("{} is up to date\n", terminal::printable(&name)));
        return Ok(Status::Clean);
    }
    if is_check {
        patch::print(&name, &known, &page)?;
        terminal::error(&format!("{name} is out of date; run this again without `--check`"));
        return Ok(Status::Findings);
    }
    match old {
        Some(old) => write::apply(&[Change { path: path.canonicalize()?, old, new: page }])?,
        None => fs::create_dir_all(path.parent().unwrap_or(path))
            .and_then(|()| fs::write(path, page))
            .with_context(|| format!("cannot write {name}"))?,
    }
    terminal::tell(&format!("wrote {}\n", terminal::printable(&name)));
    Ok(Status::Clean)
}

fn chapter(package: &Package, scan: &Scan) -> String {
    let (mut features, mut schedule) =
        (Sections::<(bool, Option<&str>)>::new(), Sections::<Due>::new());
    for marking in &scan.markings {
        let (path, noun) = (scan.tree.path(marking.node), scan.tree.node(marking.node).noun);
        let entry = |sentences: Vec<Option<String>>| {
            let sentences: String =
                sentences.into_iter().flatten().map(|it| format!(" {it}")).collect();
            (path.clone(), format!("({noun}).{sentences}"))
        };
        if let Some(gate) = marking.gate() {
            let feature = marking.gate_feature();
            let sentences = gate_sentences(marking, gate, package.repository.as_deref());
            features.entry((feature.is_none(), feature)).or_default().insert(entry(sentences));
            if let Some(deadline) = &gate.expires {
                let entry = entry(vec![Some("Unless it is stabilized by then.".to_owned())]);
                schedule.entry(Due::In(deadline.version.clone())).or_default().insert(entry);
            }
        } else if let Some(Mark::Deprecated(deprecation)) = &marking.mark {
            let due = match &deprecation.removal {
                Some(Removal::In(deadline)) => Due::In(deadline.version.clone()),
                Some(Removal::Sometime) => Due::Sometime,
                None => Due::Unscheduled,
            };
            schedule.entry(due).or_default().insert(entry(deprecation_sentences(deprecation)));
        }
    }
    let features = part(features, "No API is unstable.", |(_, feature)| {
        feature.map_or("Feature chosen by a macro's caller".to_owned(), markdown::code)
    });
    let schedule = part(schedule, "No API is due to go.", |due| match due {
        Due::In(version) => format!("Version {version}"),
        Due::Sometime => "A future version".to_owned(),
        Due::Unscheduled => "Deprecated, with no removal planned".to_owned(),
    });
    format!(
        "\n# Stability of {}\n\n## Unstable features\n{features}\n## Removal schedule\n{schedule}",
        markdown::code(&package.name)
    )
}

fn part<K>(sections: Sections<K>, if_empty: &str, heading: impl Fn(K) -> String) -> String {
    if sections.is_empty() {
        return format!("\n{if_empty}\n");
    }
    let section = |(key, entries): (K, Entries)| {
        let entries =
            entries.iter().map(|(path, rest)| format!("- {} {rest}\n", markdown::code(path)));
        format!("\n### {}\n\n{}", heading(key), String::from_iter(entries))
    };
    sections.into_iter().map(section).collect()
}

fn gate_sentences(marking: &Marking, gate: &Gate, repository: Option<&str>) -> Vec<Option<String>> {
    let level = match marking.level() {
        Some(Level::Experimental) => Some("Experimental: it warns without the feature."),
        Some(Level::ConstUnstable) => Some("Only its being `const` needs the feature."),
        _ => None,
    };
    vec![
        level.map(str::to_owned),
        gate.issue
            .as_ref()
            .map(|it| format!("Tracking issue: {}.", issue_markdown(it, repository))),
        gate.note.as_deref().map(markdown::text),
    ]
}

fn deprecation_sentences(deprecation: &Deprecation) -> Vec<Option<String>> {
    let Deprecation { replacement, note, .. } = deprecation;
    vec![
        deprecation.since_text().map(|since| match since.as_str() {
            "TBD" => "Its deprecation is planned.".to_owned(),
            _ => format!("Deprecated from version {}.", markdown::text(&since)),
        }),
        replacement.as_ref().map(|it| format!("Use {} instead.", markdown::replacement(it))),
        note.as_deref().map(markdown::text),
    ]
}
