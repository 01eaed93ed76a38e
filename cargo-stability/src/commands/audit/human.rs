//! The audit as a person reads it.

use std::collections::BTreeSet;
use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::blame::Finding;
use super::cfg_flags::Flag;
use crate::report::terminal::{BOLD, DIM, GREEN, RED, YELLOW, printable, styled};
use crate::report::wording::counted;

const SHOWN_CHAINS: usize = 3;

pub(super) fn render(findings: &[Finding], flags: &[Flag], package_count: usize) -> String {
    let packages = findings
        .chunk_by(|left, right| (&left.package, &left.version) == (&right.package, &right.version));
    let sections =
        packages.map(package).chain(flags.chunk_by(|left, right| left.cfg == right.cfg).map(flag));
    sections.collect::<String>() + &summary(findings, flags, package_count)
}

fn package(findings: &[Finding]) -> String {
    let mut out = format!("{} {}\n", styled(BOLD, &findings[0].package), findings[0].version);
    let width = findings.iter().map(|finding| finding.feature.width()).max().unwrap_or(0);
    for finding in findings {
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
    let advice: BTreeSet<&String> = findings.iter().flat_map(|finding| &finding.advice).collect();
    for advice in advice {
        let _ = writeln!(out, "  {}: {}", styled(YELLOW.bold(), "advice"), printable(advice));
    }
    out + "\n"
}

/// One `--cfg`, with each place that sets it.
fn flag(places: &[Flag]) -> String {
    let mut out = styled(BOLD, &format!("--cfg {}", places[0].cfg)) + "\n";
    for Flag { source, line, key, .. } in places {
        let line = line.map(|line| format!(":{line}")).unwrap_or_default();
        let key = key.as_ref().map(|key| format!(" ({key})")).unwrap_or_default();
        let _ = writeln!(out, "  set in {}", printable(&format!("{source}{line}{key}")));
    }
    out + "\n"
}

fn summary(findings: &[Finding], flags: &[Flag], package_count: usize) -> String {
    let cfgs: BTreeSet<&str> = flags.iter().map(|flag| flag.cfg.as_str()).collect();
    let cfgs = match cfgs.len() {
        0 => String::new(),
        count => format!("; {}", counted(count, "unstable `--cfg` flag")),
    };
    let mut out = format!(
        "{} on in {}, {} hidden{cfgs}\n",
        counted(findings.len(), "unstable feature"),
        counted(package_count, "package"),
        findings.iter().filter(|finding| finding.hidden).count()
    );
    let failing = findings.iter().filter(|finding| finding.fails());
    let failing: BTreeSet<String> =
        failing.map(|finding| format!("\"{}/{}\"", finding.package, finding.feature)).collect();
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
