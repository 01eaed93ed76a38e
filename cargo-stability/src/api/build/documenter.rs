//! One build of a library: compiles its dependencies, and documents it and those that are asked for.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use cargo_metadata::diagnostic::DiagnosticLevel;
use cargo_metadata::{Message, Metadata, Package};

use super::invocation::{Invocation, STANDS_IN, remove_option};
use super::probe::{Features, Origin, Probe, Session};
use crate::api::read::docs::Docs;
use crate::api::read::format::ExternalCrate;
use crate::source::cfg::Cfg;

/// What to build.
pub(crate) struct Plan<'a> {
    pub(crate) origin: &'a Origin,
    pub(crate) package: &'a Package,
    /// Its source files, which may lie outside its folder.
    pub(crate) sources: &'a [PathBuf],
    pub(crate) features: Features,
    /// The `--cfg` flags to set.
    pub(crate) cfgs_on: BTreeSet<String>,
    /// The `--cfg` values to keep from the library, even if the user or a feature asks for them.
    pub(crate) cfgs_off: BTreeSet<String>,
    /// Name the target to Cargo, so that builds with different flags share macros and build scripts.
    pub(crate) names_target: bool,
    /// The version that the library's macros are to see, in place of the manifest's.
    pub(crate) release: Option<String>,
}

pub(crate) struct Documenter<'a> {
    session: &'a Session<'a>,
    probe: Probe,
    target: Option<&'a str>,
    rustflags: Vec<String>,
    rustdocflags: Vec<String>,
    built: Built,
}

/// What Cargo has said of the dependencies that it compiled.
#[derive(Default)]
struct Built {
    /// The package and the features of each library, by the stem of its file's name.
    libraries: HashMap<OsString, (String, Vec<String>)>,
    /// The `--cfg` values that each package's build script has set.
    script_flags: HashMap<String, Vec<String>>,
}

impl<'a> Documenter<'a> {
    /// Also gives the library's docs, and the `cfg` options under which they were made.
    pub(crate) fn start(
        session: &'a Session<'a>,
        plan: &Plan<'_>,
    ) -> Result<(Self, Arc<Docs>, HashSet<Cfg>)> {
        let mut documenter = Self::new(session, plan)?;
        let (mut invocation, built) = documenter.ask_cargo(&plan.package.id.repr)?;
        documenter.built = built;
        invocation.remove("--cfg", |value| plan.cfgs_off.contains(value));
        let mut options = documenter.options(cfg_values(&invocation.arguments));
        options.retain(|option| !plan.cfgs_off.contains(&option.to_string()));
        if let Some(release) = &plan.release {
            invocation.set_variable("CARGO_PKG_VERSION", release);
        }
        let (name, version) = (&plan.package.name, &plan.package.version);
        let key = (&invocation.arguments, &invocation.directory, &plan.release);
        let file = documenter.file(name, key)?;
        let mut inputs = invocation.dependencies();
        if !plan.origin.is_fixed {
            inputs.extend(
                ["CARGO_MANIFEST_DIR", "OUT_DIR"]
                    .iter()
                    .filter_map(|name| invocation.variable(name)),
            );
            inputs.extend_from_slice(plan.sources);
        }
        let docs = session.store.docs(&file, &inputs, || {
            session.progress.detail(&format!("documenting {name} {version}"));
            invocation.run(&session.toolchain.rustdoc, &file)
        });
        Ok((documenter, docs?, options))
    }

    fn new(session: &'a Session<'a>, plan: &Plan<'_>) -> Result<Self> {
        let toolchain = &session.toolchain;
        let (mut rustflags, mut rustdocflags) =
            (toolchain.rustflags.clone(), toolchain.rustdocflags.clone());
        remove_option(&mut rustflags, "--cfg", |value| plan.cfgs_off.contains(value));
        remove_option(&mut rustdocflags, "--cfg", |value| plan.cfgs_off.contains(value));
        rustflags.extend(plan.cfgs_on.iter().map(|name| format!("--cfg={name}")));
        // The API is what the compiler would see.
        for (index, flag) in rustflags.iter().enumerate() {
            if flag.starts_with("--cfg") || (index > 0 && rustflags[index - 1] == "--cfg") {
                rustdocflags.push(flag.clone());
            }
        }
        // Neither `deny(warnings)` nor an overdue deadline in a path dependency stops the build.
        // `allow` would hide the warning from which Cargo learns what a target cannot build.
        rustflags.push("--cap-lints=warn".to_owned());
        // A dependency's `policy!` may ask for this before its unstable features are turned on.
        rustflags.push("--cfg=allow_crate_unstable".to_owned());
        let target = (plan.names_target || toolchain.is_target_named).then_some(&*toolchain.triple);
        let probe = Probe::write(&session.store, plan.origin, &plan.features)?;
        Ok(Self { session, probe, target, rustflags, rustdocflags, built: Built::default() })
    }

    /// Whether Cargo built `library`, as it did not the standard library.
    pub(crate) fn can_document(&self, library: &ExternalCrate) -> bool {
        self.built.libraries.contains_key(&stem(&library.path))
    }

    /// Its docs, the id of its package, and the `cfg` options under which it was built.
    pub(crate) fn dependency(
        &self,
        library: &ExternalCrate,
    ) -> Result<(Arc<Docs>, &str, HashSet<Cfg>)> {
        let (package, features) =
            self.built.libraries.get(&stem(&library.path)).context("Cargo did not build it")?;
        // Cargo names the file for the version, features and flags, and rewrites it after an edit.
        let file = self.file(&library.name, &library.path)?;
        let docs = self.session.store.docs(&file, std::slice::from_ref(&library.path), || {
            let (invocation, _) = self.ask_cargo(package)?;
            self.session.progress.detail(&format!("documenting {}", library.name));
            invocation.run(&self.session.toolchain.rustdoc, &file)
        })?;
        let mut options = self.options(cfg_values(&self.rustdocflags));
        options.extend(self.flags_of_build_script(package));
        options.extend(features.iter().map(|name| Cfg::feature(name)));
        Ok((docs, package, options))
    }

    pub(crate) fn flags_of_build_script(&self, package: &str) -> HashSet<Cfg> {
        self.built
            .script_flags
            .get(package)
            .into_iter()
            .flatten()
            .map(|text| option(text))
            .collect()
    }

    /// The packages of this build.
    pub(crate) fn metadata(&self) -> Result<Metadata> {
        let Session { flags, toolchain, .. } = self.session;
        let cargo = self.probe.cargo("metadata", flags);
        cargo.args(["--filter-platform", &toolchain.triple]).metadata()
    }

    /// The target's `cfg` options, and those that `--cfg` is given.
    fn options<'v>(&self, given: impl Iterator<Item = &'v str>) -> HashSet<Cfg> {
        let of_target = self.session.toolchain.cfgs.iter().map(|cfg| option(&cfg.to_string()));
        of_target.chain(given.map(option)).collect()
    }

    fn file(&self, name: &str, key: impl std::hash::Hash) -> Result<PathBuf> {
        let key = (key, &self.rustdocflags, &self.session.toolchain.rustdoc);
        self.session.store.entry("docs", name, key)
    }

    /// Has Cargo compile what `package` needs, and say how it would document it.
    fn ask_cargo(&self, package: &str) -> Result<(Invocation, Built)> {
        let Session { flags, store, progress, .. } = self.session;
        let cargo = (self.probe.cargo("rustdoc", flags))
            .args(["--lib", "--package", package])
            .args(self.target.map(|target| format!("--target={target}")))
            .env("RUSTDOC", env::current_exe().context("cannot find this program's own file")?)
            .env(STANDS_IN, "1")
            .env("CARGO_TARGET_DIR", &store.build_directory)
            .env("CARGO_BUILD_BUILD_DIR", &store.build_directory)
            .env("CARGO_ENCODED_RUSTFLAGS", self.rustflags.join("\x1f"))
            .env("CARGO_ENCODED_RUSTDOCFLAGS", self.rustdocflags.join("\x1f"));
        let (mut invocation, mut built, mut errors) = (None, Built::default(), String::new());
        let finished = cargo.args(["--message-format=json-diagnostic-short"]).run(|line| {
            match serde_json::from_str::<Message>(line) {
                Ok(Message::CompilerArtifact(artifact)) => {
                    if !artifact.fresh {
                        progress.detail(&format!("compiled {}", artifact.target.name));
                    }
                    for file in &artifact.filenames {
                        let library = (artifact.package_id.repr.clone(), artifact.features.clone());
                        built.libraries.insert(stem(file.as_ref()), library);
                    }
                }
                Ok(Message::BuildScriptExecuted(script)) => {
                    built.script_flags.insert(script.package_id.repr, script.cfgs);
                }
                Ok(Message::CompilerMessage(said)) => {
                    if matches!(said.message.level, DiagnosticLevel::Error | DiagnosticLevel::Ice) {
                        errors.extend(said.message.rendered);
                    }
                }
                _ => invocation = serde_json::from_str(line).ok().or(invocation.take()),
            }
        })?;
        if !finished.succeeded {
            let said = finished.stderr.lines().skip_while(|line| !line.starts_with("error"));
            bail!("{errors}{}", said.collect::<Vec<&str>>().join("\n"));
        }
        Ok((invocation.context("Cargo did not start rustdoc")?, built))
    }
}

fn stem(library: &Path) -> OsString {
    library.file_stem().unwrap_or_default().to_owned()
}

/// The value of each `--cfg value` and `--cfg=value`.
fn cfg_values(arguments: &[String]) -> impl Iterator<Item = &str> {
    let apart = arguments.windows(2).filter(|pair| pair[0] == "--cfg").map(|pair| pair[1].as_str());
    apart.chain(arguments.iter().filter_map(|argument| argument.strip_prefix("--cfg=")))
}

/// Reads `name` or `name="value"`.
fn option(text: &str) -> Cfg {
    match text.split_once('=') {
        Some((key, value)) => Cfg::Pair(key.trim().into(), value.trim().trim_matches('"').into()),
        None => Cfg::Flag(text.trim().into()),
    }
}
