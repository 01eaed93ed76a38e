//! Chooses packages by `--package`, `--workspace` and `--exclude`, as Cargo does.

use std::env;

use anyhow::{Result, bail};
use cargo_metadata::{Metadata, Package};

use super::files::canonical;
use super::flags::CargoFlags;
use super::spec::Spec;
use crate::report::terminal::{self, YELLOW, printable, styled};
use crate::report::wording;

/// The chosen members, sorted by name. `metadata` holds the members only.
pub(super) fn choose<'a>(metadata: &'a Metadata, flags: &CargoFlags) -> Result<Vec<&'a Package>> {
    let asked = &flags.packages;
    let is_whole_workspace = asked.workspace || asked.all;
    if !asked.exclude.is_empty() && !is_whole_workspace {
        bail!("`--exclude` can only be used together with `--workspace`; add that flag");
    }
    let mut chosen: Vec<&Package> = Vec::new();
    for spec in &asked.package {
        let found = matching(metadata, spec)?;
        if found.is_empty() {
            bail!(no_such_package(metadata, spec));
        }
        chosen.extend(found);
    }
    if is_whole_workspace {
        chosen = metadata.packages.iter().collect();
    } else if chosen.is_empty() {
        chosen = default_members(metadata, flags);
    }
    for spec in &asked.exclude {
        let excluded = matching(metadata, spec)?;
        if excluded.is_empty() && !flags.quiet {
            let label = styled(YELLOW.bold(), "warning");
            let reason = printable(&no_such_package(metadata, spec));
            terminal::tell(&format!("{label}: `--exclude` has no effect, as {reason}\n"));
        }
        chosen.retain(|package| excluded.iter().all(|other| other.id != package.id));
    }
    if chosen.is_empty() && !asked.exclude.is_empty() {
        bail!("`--exclude` leaves no package to work on; exclude fewer");
    }
    if chosen.is_empty() {
        bail!("no package is chosen; check `members` and `default-members` in Cargo.toml");
    }
    chosen.sort_by_key(|package| package.name.as_str());
    chosen.dedup_by_key(|package| &package.id);
    Ok(chosen)
}

fn default_members<'a>(metadata: &'a Metadata, flags: &CargoFlags) -> Vec<&'a Package> {
    if metadata.workspace_default_members.is_available() {
        return metadata.workspace_default_packages();
    }
    // A project may pin a Cargo from before 1.71, which does not name them. Its own rule is the
    // current package, or else every member.
    match current(metadata, flags) {
        Some(package) => vec![package],
        None => metadata.packages.iter().collect(),
    }
}

/// The package of the nearest manifest, if that has one.
pub(crate) fn current<'a>(metadata: &'a Metadata, flags: &CargoFlags) -> Option<&'a Package> {
    let nearest = flags.manifest.manifest_path.clone().or_else(|| {
        let start = env::current_dir().ok()?;
        start.ancestors().map(|folder| folder.join("Cargo.toml")).find(|file| file.is_file())
    });
    let nearest = nearest.as_deref().map(canonical);
    let is_nearest =
        |package: &&Package| Some(canonical(package.manifest_path.as_ref())) == nearest;
    metadata.packages.iter().find(is_nearest)
}

fn matching<'a>(metadata: &'a Metadata, spec: &str) -> Result<Vec<&'a Package>> {
    let spec = Spec::parse(spec)?;
    Ok(metadata.packages.iter().filter(|package| spec.matches(package)).collect())
}

fn no_such_package(metadata: &Metadata, spec: &str) -> String {
    let name = spec.rsplit(['/', '#']).next().and_then(|last| last.split(['@', ':']).next());
    let fix = match metadata.packages.iter().find(|package| name == Some(package.name.as_str())) {
        Some(package) => format!("did you mean `{}@{}`?", package.name, package.version),
        None => {
            wording::choices(spec, metadata.packages.iter().map(|package| package.name.as_str()))
        }
    };
    format!("the workspace has no package `{spec}`; {fix}")
}
