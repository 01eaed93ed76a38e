//! `cargo stability book`. The page has no line numbers, so that it changes only with the API.

mod chapter;
mod line;
mod prose;

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;

use super::inventory;
use crate::edit::write::{self, Change};
use crate::project::files::canonical;
use crate::project::flags::CargoFlags;
use crate::project::workspace::Workspace;
use crate::report::status::{Status, report_problems};
use crate::report::{patch, terminal};
use crate::scan::Scan;

const HEADER: &str = "<!-- Written by `cargo stability book`. -->\n";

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

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let scans = Scan::of_selected(workspace)?;
    let status = report_problems(scans.iter().flat_map(|(_, scan)| &scan.problems));
    let mut page = HEADER.to_owned();
    for (package, scan) in &scans {
        let entries = inventory::for_users(scan);
        if scans.len() == 1 || !entries.is_empty() {
            page.push_str(&chapter::render(package, scan, &entries));
        }
        for note in inventory::unread_attributes(scan) {
            terminal::tell(&format!("note: {}\n", terminal::printable(&note)));
        }
    }
    if page == HEADER {
        page.push_str("\nNo unstable or deprecated API was found in these packages.\n");
    }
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
        patch::print(&name, &known, Some(&page))?;
        terminal::error(&format!("{name} is out of date; run this again without `--check`"));
        return Ok(Status::Findings);
    }
    match old {
        Some(old) => write::apply(&[Change::rewrite(canonical(path), old, page)])?,
        None => fs::create_dir_all(path.parent().unwrap_or(path))
            .and_then(|()| fs::write(path, page))
            .with_context(|| format!("cannot write {name}"))?,
    }
    terminal::tell(&format!("wrote {}\n", terminal::printable(&name)));
    Ok(Status::Clean)
}
