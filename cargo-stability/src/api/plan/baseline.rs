//! Finds the version to compare with: in the registry, in git or in a folder.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use cargo_metadata::Package;
use stability_core::engine::version::Version;

use walkdir::{DirEntry, WalkDir};

use super::lookup::Lookup;
use super::{library, published};
use crate::api::build::probe::{self, Origin, Session};
use crate::project::cargo::Cargo;
use crate::project::files::canonical;
use crate::project::overrides;
use crate::project::revision::Revision;
use crate::project::workspace::Workspace;

/// The baseline that the user asked for. At most one is set.
#[derive(Clone, Copy)]
pub(crate) struct Choice<'a> {
    pub(crate) version: Option<&'a Version>,
    pub(crate) revision: Option<&'a str>,
    pub(crate) folder: Option<&'a Path>,
}

pub(crate) enum Baselines<'a> {
    /// This version, or else the latest that is not newer.
    Published(Option<&'a Version>),
    Files(Files),
}

pub(crate) struct Files {
    /// Where to look for packages.
    top: PathBuf,
    /// What `top` stands for in the user's project.
    counterpart: PathBuf,
    is_revision: bool,
    /// What messages call it.
    label: String,
}

impl<'a> Baselines<'a> {
    pub(crate) fn choose(
        session: &Session<'_>,
        workspace: &Workspace<'_>,
        choice: Choice<'a>,
    ) -> Result<Self> {
        if let Some(name) = choice.revision {
            session.progress.step(&format!("Copying {name} from git"));
            let store = canonical(&session.store.folder("revisions")?);
            let Revision { repository, copy } = Revision::export(&workspace.root, name, &store)?;
            let label = format!("the revision `{name}`");
            return Ok(Self::Files(Files {
                top: copy,
                counterpart: repository,
                is_revision: true,
                label,
            }));
        }
        let Some(given) = choice.folder else {
            return Ok(Self::Published(choice.version));
        };
        let (mut top, label) = (canonical(given), given.display().to_string());
        if top.is_file() && top.ends_with("Cargo.toml") {
            top.pop();
        }
        if !top.is_dir() {
            bail!("the baseline {label} is no folder; give the one that holds its Cargo.toml");
        }
        Ok(Self::Files(Files {
            top,
            counterpart: workspace.root.clone(),
            is_revision: false,
            label,
        }))
    }

    /// `current` is how Cargo gets `package`, which is to be released as `version`.
    pub(crate) fn find(
        &self,
        session: &Session<'_>,
        package: &Package,
        current: &Origin,
        version: &Version,
    ) -> Result<Lookup> {
        session.progress.step(&format!("Finding the baseline of {}", package.name));
        match self {
            Self::Published(exact) => published::find(session, package, current, *exact, version),
            Self::Files(files) => files.find(session, package, current),
        }
    }

    /// The baseline's published libraries that `workspace` no longer has, if all of it is chosen.
    pub(crate) fn gone(
        &self,
        session: &Session<'_>,
        workspace: &Workspace<'_>,
    ) -> Result<Vec<Package>> {
        let (chosen, members) = (&workspace.flags.packages, &workspace.metadata.packages);
        let is_whole = chosen.workspace
            || chosen.package.is_empty() && workspace.selected.len() == members.len();
        let Self::Files(files) = self else { return Ok(Vec::new()) };
        if !is_whole {
            return Ok(Vec::new());
        }
        let is_excluded = |name: &str| {
            chosen
                .exclude
                .iter()
                .any(|text| glob::Pattern::new(text).is_ok_and(|it| it.matches(name)))
        };
        let is_gone =
            |name: &str| members.iter().all(|member| *member.name != name) && !is_excluded(name);
        let mut gone = files.packages(session, &workspace.root, is_gone)?;
        gone.retain(|package| library::is_published(package) && library::is_linkable(package));
        Ok(gone)
    }
}

impl Files {
    /// The packages whose name `is_wanted`, of the workspace that stands where `root` does now.
    fn packages(
        &self,
        session: &Session<'_>,
        root: &Path,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<Vec<Package>> {
        let folder = self.top.join(self.relative(root));
        let manifest = folder.join("Cargo.toml");
        let table = overrides::read_table(&manifest).unwrap_or_default();
        if table.contains_key("workspace") {
            let cargo = Cargo::new("metadata", session.flags).manifest(&manifest).unlocked();
            let mut packages = cargo.args(["--no-deps"]).metadata()?.packages;
            packages.retain(|package| is_wanted(&package.name));
            return Ok(packages);
        }
        // Cargo would look for the workspace of a lone package above the copy, so the probe loads it.
        let name = table.get("package").and_then(|keys| keys.get("name")?.as_str());
        let Some(name) = name.filter(|name| is_wanted(name)) else { return Ok(Vec::new()) };
        let origin = Origin {
            name: name.to_owned(),
            keys: Origin::path_keys(&folder),
            overrides: overrides::of_workspace(&folder),
            lock_file: Some(folder.join("Cargo.lock")),
            is_fixed: self.is_revision,
        };
        Ok(Vec::from_iter(probe::resolve(session, &origin, false)?))
    }

    fn find(&self, session: &Session<'_>, package: &Package, current: &Origin) -> Result<Lookup> {
        let (name, label) = (&package.name, &self.label);
        let Some(folder) = self.folder_of(package)? else {
            return Ok(Lookup::Absent(anyhow!(
                "{label} has no package `{name}`; choose a baseline whose Cargo.toml has that name"
            )));
        };
        let is_inside = |folder: &&Path| !self.is_revision || folder.starts_with(&self.top);
        let root = folder.ancestors().take_while(is_inside).find(|folder| {
            let manifest = overrides::read_table(&folder.join("Cargo.toml"));
            manifest.is_some_and(|manifest| manifest.contains_key("workspace"))
        });
        let root = root.unwrap_or(&folder);
        let own_lock_file = Some(root.join("Cargo.lock")).filter(|file| file.exists());
        let origin = Origin {
            name: name.to_string(),
            keys: Origin::path_keys(&folder),
            overrides: overrides::of_workspace(root),
            lock_file: own_lock_file.or_else(|| current.lock_file.clone()),
            is_fixed: self.is_revision,
        };
        let found = probe::resolve(session, &origin, false).map_err(|error| {
            anyhow!(
                "Cargo cannot load `{name}` in {label}; choose a baseline that builds\n{error:#}"
            )
        })?;
        let Some(found) = found else { return Ok(Lookup::without_library(name)) };
        Ok(Lookup::Found(Box::new(found), origin))
    }

    /// Where the package is now, or else the shallowest folder with a package of its name.
    fn folder_of(&self, package: &Package) -> Result<Option<PathBuf>> {
        let current = canonical(package.manifest_path.as_ref());
        let same_place =
            current.strip_prefix(&self.counterpart).ok().map(|path| self.top.join(path));
        let mut manifests: Vec<PathBuf> =
            same_place.into_iter().filter(|file| file.exists()).collect();
        let is_named = |manifest: &&PathBuf| {
            let table = overrides::read_table(manifest).unwrap_or_default();
            table.get("package").and_then(|keys| keys.get("name")?.as_str()) == Some(&package.name)
        };
        if !manifests.iter().any(|manifest| is_named(&manifest)) {
            let is_source = |entry: &DirEntry| {
                entry.depth() == 0
                    || (entry.file_name() != ".git" && !entry.path().join("CACHEDIR.TAG").exists())
            };
            let files =
                WalkDir::new(&self.top).sort_by_file_name().into_iter().filter_entry(is_source);
            let files = files.flatten().filter(|file| file.file_name() == "Cargo.toml");
            manifests = files.map(DirEntry::into_path).collect();
            manifests.sort_by_key(|manifest| manifest.components().count());
        }
        if let Some(manifest) = manifests.iter().find(is_named) {
            return Ok(Some(manifest.parent().context("a manifest has a folder")?.to_owned()));
        }
        // A manifest that cannot be read may be the one.
        match manifests.iter().find(|manifest| overrides::read_table(manifest).is_none()) {
            Some(broken) if manifests.len() == 1 || broken.ends_with(self.relative(&current)) => {
                bail!(
                    "{} in {} is not valid TOML; choose a baseline that builds",
                    broken.strip_prefix(&self.top).unwrap_or(broken).display(),
                    self.label
                )
            }
            _ => Ok(None),
        }
    }

    fn relative<'a>(&self, path: &'a Path) -> &'a Path {
        path.strip_prefix(&self.counterpart).unwrap_or(path)
    }
}
