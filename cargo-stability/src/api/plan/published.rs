//! Finds a baseline in the registry.

use anyhow::{Result, anyhow, bail};
use cargo_metadata::Package;
use stability_core::engine::version::Version;
use toml::Table;

use super::library;
use super::lookup::Lookup;
use crate::api::build::probe::{self, Origin, Session};
use crate::report::terminal::{self, YELLOW, printable, styled};

/// The version `exact`, or else the latest that is not newer than `version`.
pub(super) fn find(
    session: &Session<'_>,
    package: &Package,
    current: &Origin,
    exact: Option<&Version>,
    version: &Version,
) -> Result<Lookup> {
    const OTHERS: &str = "`--baseline-rev` or `--baseline-root`";
    let name = &package.name;
    let (requirement, wanted) = match exact {
        Some(exact) => (format!("={exact}"), format!("version {exact} of `{name}`")),
        None => (format!("<={version}"), format!("version of `{name}` up to {version}")),
    };
    let mut keys = Table::from_iter([("version".to_owned(), requirement.into())]);
    let registries = package.publish.as_deref().unwrap_or_default();
    if let Some(registry) = registries.first().filter(|_| !registries.contains(&"crates-io".into()))
    {
        keys.insert("registry".into(), registry.clone().into());
    }
    // The workspace's patches would put today's code into the baseline.
    let mut origin = Origin { keys, overrides: Table::new(), is_fixed: true, ..current.clone() };
    let found = match probe::resolve(session, &origin, exact.is_none()) {
        Ok(Some(found)) => found,
        Ok(None) => return Ok(Lookup::without_library(name)),
        Err(error) => {
            let said = format!("{error:#}");
            let is_missing = said.contains(&format!("for the requirement `{name} = "))
                || said.contains(&format!("no matching package named `{name}`"))
                || said.contains(&format!("searched package name: `{name}`"));
            if session.flags.offline || session.flags.frozen {
                bail!("no {wanted} is at hand offline; go online once, or use {OTHERS}\n{said}");
            }
            if !is_missing {
                bail!(
                    "cannot get a {wanted} from the registry; check the network, pass `--offline` \
                     for a version that is already here, or use {OTHERS}\n{said}"
                );
            }
            let but = if said.contains("is yanked") { " and not yanked" } else { "" };
            return Ok(Lookup::Absent(anyhow!(
                "no {wanted} is published{but}; choose another baseline with `--baseline-version`, \
                 {OTHERS}\n{said}"
            )));
        }
    };
    if found.source.as_ref().is_none_or(|source| source.repr.starts_with("git+")) {
        bail!(
            "Cargo's configuration replaces the published `{name}` with other source; take out \
             that `[patch]`, or use {OTHERS}"
        );
    }
    if library::name(package).is_some() {
        warn_of_another_repository(session, package, &found);
    }
    origin.keys.insert("version".into(), format!("={}", found.version).into());
    Ok(Lookup::Found(Box::new(found), origin))
}

/// An unpublished package may have the name of a stranger's crate, whose code a build would run.
fn warn_of_another_repository(session: &Session<'_>, own: &Package, published: &Package) {
    let address = |package: &Package| {
        let url = package.repository.as_deref()?.to_lowercase();
        let rest = url.split_once("://").map_or(&*url, |(_, rest)| rest).trim_start_matches("www.");
        // The host, the owner and the name. What follows is a folder of the repository.
        let parts: Vec<&str> = rest.split('/').filter(|part| !part.is_empty()).take(3).collect();
        Some(parts.join("/").trim_end_matches(".git").to_owned())
    };
    if address(own) == address(published) {
        return;
    }
    let shown = |package: &Package| package.repository.clone().unwrap_or("none".to_owned());
    let message = format!(
        "the published `{}` {} may be someone else's crate: its repository is {}, and yours is {}; \
         it is about to be built, so if it is not yours, stop and use `--baseline-rev`",
        published.name,
        published.version,
        shown(published),
        shown(own)
    );
    let line = format!("{}: {}\n", styled(YELLOW.bold(), "warning"), printable(&message));
    session.progress.pause(|| terminal::tell(&line));
}
