//! `cargo stability audit`

mod blame;
mod options;
mod tree;

use std::collections::BTreeSet;
use std::fmt::Write;

use anyhow::Result;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::project::manifest::Manifest;
use crate::project::settings::Settings;
use crate::project::workspace::Workspace;
use crate::report::format::Format;
use crate::report::json;
use crate::report::status::{Status, report_problems};
use crate::report::terminal::{self, BOLD, DIM, GREEN, RED, YELLOW, printable, styled};
use crate::report::wording::counted;
use blame::{Blame, Finding};
pub(crate) use options::Options;
use tree::Build;

const SHOWN_CHAINS: usize = 3;

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let shared = Settings::of_workspace(workspace)?;
    let (mut allow, mut problems) = (shared.allow.clone(), shared.problems.clone());
    for package in &workspace.selected {
        let manifest = Manifest::read(package.manifest_path.as_ref(), &workspace.root)?;
        let own = Settings::of_package(package, &manifest, &shared);
        allow.extend(own.allow);
        problems.extend(own.problems);
    }
    let build = Build::resolve(workspace, options)?;
    let blame = Blame { build: &build, members: &workspace.metadata.workspace_members };
    let mut findings: Vec<Finding> =
        build.unstable().map(|it| blame.finding(&it, &allow)).collect();
    findings.sort_by_cached_key(|it| (it.package.clone(), it.version.clone(), it.feature.clone()));
    match options.format {
        Format::Json => json::print(json!({ "findings": findings, "problems": problems }))?,
        Format::Human => terminal::print(&report(&findings, build.features.len()))?,
    }
    let status = if findings.iter().any(fails) { Status::Findings } else { Status::Clean };
    Ok(status.max(report_problems(&problems)))
}

fn fails(finding: &Finding) -> bool {
    finding.hidden && !finding.allowed
}

fn report(findings: &[Finding], packages: usize) -> String {
    let mut out = String::new();
    for group in findings
        .chunk_by(|left, right| (&left.package, &left.version) == (&right.package, &right.version))
    {
        let _ = writeln!(out, "{} {}", styled(BOLD, &group[0].package), group[0].version);
        let width = group.iter().map(|finding| finding.feature.width()).max().unwrap_or(0);
        for finding in group {
            let verdict = match (finding.hidden, finding.allowed) {
                (false, _) => styled(GREEN, "asked for"),
                (true, true) => styled(YELLOW, "hidden, allowed"),
                (true, false) => styled(RED.bold(), "hidden"),
            };
            let padding = " ".repeat(width - finding.feature.width());
            let _ = writeln!(out, "  {}{padding}  {verdict}", printable(&finding.feature));
            for chain in finding.chains.iter().take(SHOWN_CHAINS) {
                let _ = writeln!(out, "    {}", printable(&chain.join(" -> ")));
            }
            if let more @ 1.. = finding.chains.len().saturating_sub(SHOWN_CHAINS) {
                let more = format!("and {more} more, which `--format json` lists");
                let _ = writeln!(out, "    {}", styled(DIM, &more));
            }
        }
        for advice in group.iter().flat_map(|it| &it.advice).collect::<BTreeSet<&String>>() {
            let _ = writeln!(out, "  {}: {}", styled(YELLOW.bold(), "advice"), printable(advice));
        }
        out.push('\n');
    }
    let failing = findings.iter().filter(|it| fails(it));
    let failing: BTreeSet<String> =
        failing.map(|it| format!("\"{}/{}\"", it.package, it.feature)).collect();
    let _ = writeln!(
        out,
        "{} on in {}, {} hidden",
        counted(findings.len(), "unstable feature"),
        counted(packages, "package"),
        findings.iter().filter(|finding| finding.hidden).count()
    );
    if !failing.is_empty() {
        let _ = writeln!(
            out,
            "No workspace member asked for the hidden ones. To accept them, add to Cargo.toml:\n\n  \
             [workspace.metadata.stability]\n  allow = [{}]",
            printable(&Vec::from_iter(failing).join(", "))
        );
    }
    out
}
