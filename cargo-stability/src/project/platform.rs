//! The platforms of a build: their `cfg`s, and the extra flags that Cargo gives rustc for them.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail};
use cargo_metadata::cargo_platform::{self, Cfg, CfgExpr};

use super::config::{Config, Origin, Value};

#[derive(Clone)]
pub(crate) struct Platform {
    pub(crate) triple: String,
    pub(crate) rustflags: Vec<Value>,
    pub(crate) cfgs: Vec<Cfg>,
}

pub(crate) struct Platforms {
    /// Where build scripts and procedural macros run.
    pub(crate) host: Platform,
    pub(crate) targets: Vec<Platform>,
}

impl Platform {
    /// Whether a `[target.CONDITION.dependencies]` table applies.
    pub(crate) fn meets(&self, condition: &cargo_platform::Platform) -> bool {
        condition.matches(&self.triple, &self.cfgs)
    }
}

impl Platforms {
    /// `requested` are the values of `--target`. Without any, the configuration decides.
    pub(crate) fn of_build(config: &Config, requested: &[String]) -> Result<Self> {
        let rustc = Rustc::of(config);
        let version = rustc.ask(&["-vV"])?;
        let host = version.lines().find_map(|line| line.strip_prefix("host: "));
        let host = host.context("`rustc -vV` names no host")?;
        let configured = config.overriding("build.target");
        let mut triples: Vec<&str> = requested.iter().map(String::as_str).collect();
        if triples.is_empty() {
            triples.extend(configured.iter().map(|value| value.text.as_str()));
        }
        if triples.is_empty() {
            let native = rustc.platform(host, |cfgs| rustflags(config, host, cfgs))?;
            return Ok(Self { host: native.clone(), targets: vec![native] });
        }
        let targets = triples.into_iter().map(|triple| {
            let triple = if triple == "host-tuple" { host } else { triple };
            rustc.platform(triple, |cfgs| rustflags(config, triple, cfgs))
        });
        // Once a target is named, no flag reaches what is built for the host.
        let host = rustc.platform(host, |_| Vec::new())?;
        Ok(Self { host, targets: targets.collect::<Result<_>>()? })
    }
}

/// Every flag that a build for some target could get.
pub(crate) fn rustflags_of_any_target(config: &Config) -> Vec<Value> {
    flags_from_environment("RUSTFLAGS").unwrap_or_else(|| {
        let in_environment = env::vars_os().filter_map(|(name, _)| {
            let name = name.to_str()?.strip_prefix("CARGO_TARGET_")?.strip_suffix("_RUSTFLAGS")?;
            Some(name.to_lowercase())
        });
        let configured = config.targets_with_rustflags();
        let is_configured = |name: &String| -> bool {
            configured.iter().any(|other| other.replace(['-', '.'], "_") == *name)
        };
        let mut names: Vec<String> = in_environment.filter(|name| !is_configured(name)).collect();
        names.extend(configured.iter().map(|name| (*name).to_owned()));
        let keys = names.iter().map(|name| format!("target.{name}.rustflags"));
        keys.chain(["build.rustflags".to_owned()]).flat_map(|key| config.words(&key)).collect()
    })
}

/// Cargo takes the first of these that is there: the environment, the `[target]` tables that
/// apply, and `[build]`. Without `cfgs`, no `[target.'cfg(..)']` table applies.
fn rustflags(config: &Config, triple: &str, cfgs: Option<&[Cfg]>) -> Vec<Value> {
    flags_from_environment("RUSTFLAGS").unwrap_or_else(|| {
        let conditions = config.targets_with_rustflags().into_iter();
        let met = conditions.filter(|key| cfgs.is_some_and(|cfgs| CfgExpr::matches_key(key, cfgs)));
        let tables = [triple].into_iter().chain(met);
        let flags: Vec<Value> =
            tables.flat_map(|name| config.words(&format!("target.{name}.rustflags"))).collect();
        if flags.is_empty() { config.words("build.rustflags") } else { flags }
    })
}

/// `variable` is `RUSTFLAGS` or `RUSTDOCFLAGS`.
pub(crate) fn flags_from_environment(variable: &str) -> Option<Vec<Value>> {
    let encoded = format!("CARGO_ENCODED_{variable}");
    let variables = [(encoded.as_str(), '\x1f'), (variable, ' ')];
    variables.into_iter().find_map(|(name, separator)| {
        let flags = env::var(name).ok()?;
        let words = flags.split(separator).map(str::trim).filter(|word| !word.is_empty());
        let origin = Origin::Variable(name.to_owned());
        let value = |word: &str| Value { key: None, text: word.to_owned(), origin: origin.clone() };
        Some(words.map(value).collect())
    })
}

/// What Cargo runs as `tool`, which is `rustc` or `rustdoc`.
pub(crate) fn program(config: &Config, tool: &str) -> PathBuf {
    let configured =
        config.overriding(&format!("build.{tool}")).pop().map(|value| match value.origin {
            // A path in a file is relative to the parent of that file's directory.
            Origin::File(at) if value.text.contains(['/', '\\']) => {
                at.source.path.ancestors().nth(2).unwrap_or(&at.source.path).join(value.text)
            }
            _ => value.text.into(),
        });
    let program = env::var_os(tool.to_uppercase()).map(PathBuf::from).or(configured);
    program.unwrap_or_else(|| tool.into())
}

struct Rustc {
    program: PathBuf,
}

impl Rustc {
    fn of(config: &Config) -> Self {
        Self { program: program(config, "rustc") }
    }

    /// Flags set `cfg`s, and `cfg`s choose flags. Like Cargo, this goes round at most twice.
    fn platform(
        &self,
        triple: &str,
        flags_under: impl Fn(Option<&[Cfg]>) -> Vec<Value>,
    ) -> Result<Platform> {
        let first = flags_under(None);
        let mut cfgs = self.cfgs(triple, &first)?;
        let rustflags = flags_under(Some(&cfgs));
        if !texts(&first).eq(texts(&rustflags)) {
            cfgs = self.cfgs(triple, &rustflags)?;
        }
        Ok(Platform { triple: triple.to_owned(), rustflags, cfgs })
    }

    fn cfgs(&self, triple: &str, flags: &[Value]) -> Result<Vec<Cfg>> {
        let arguments: Vec<&str> =
            ["--print=cfg", "--target", triple].into_iter().chain(texts(flags)).collect();
        Ok(self.ask(&arguments)?.lines().filter_map(|line| line.parse().ok()).collect())
    }

    fn ask(&self, arguments: &[&str]) -> Result<String> {
        let program = self.program.display();
        let output = Command::new(&self.program).args(arguments).output();
        let output =
            output.with_context(|| format!("cannot run `{program}`; put it on the PATH"))?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            bail!("`{program} {}` failed\n{}", arguments.join(" "), said.trim_end());
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }
}

fn texts(values: &[Value]) -> impl Iterator<Item = &str> {
    values.iter().map(|value| value.text.as_str())
}
