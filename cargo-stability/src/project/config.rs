//! The `[build]` and `[target]` values of Cargo's configuration, and where each is set.
//!
//! Cargo has already accepted the configuration when this reads it, so nothing is validated here.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use toml::de::{DeTable, DeValue};

use super::files::{self, canonical};
use super::flags::CargoFlags;
use crate::report::diagnostic::Diagnostic;
use crate::report::location::{Location, Source};

/// Where a value is set.
#[derive(Clone)]
pub(crate) enum Origin {
    File(Location),
    Variable(String),
    CommandLine,
}

/// A string, or one element of an array.
#[derive(Clone)]
pub(crate) struct Value {
    /// Such as `build.rustflags`. A variable such as `RUSTFLAGS` stands for no key.
    pub(crate) key: Option<String>,
    pub(crate) text: String,
    pub(crate) origin: Origin,
}

struct Setting {
    key: String,
    is_array: bool,
    values: Vec<Value>,
}

/// In both lists, a later setting takes precedence. The environment ranks between the two.
pub(crate) struct Config {
    from_files: Vec<Setting>,
    from_command_line: Vec<Setting>,
}

impl Config {
    /// As Cargo sees it from the current directory. Files are named from `root`.
    pub(crate) fn load(flags: &CargoFlags, root: &Path) -> Result<Self> {
        let current = env::current_dir().context("cannot read the current directory")?;
        let mut reader = Reader { root, settings: Vec::new(), seen: Vec::new() };
        for file in configuration_files(&current).iter().rev() {
            reader.read_file(file)?;
        }
        let from_files = std::mem::take(&mut reader.settings);
        for argument in &flags.config {
            if Path::new(argument).exists() {
                reader.read_file(&current.join(argument))?;
            } else {
                let source = Source::new(current.clone(), "--config".into(), argument.clone());
                reader.read_text(&source.at(0..0), &current, |_| Origin::CommandLine)?;
            }
        }
        Ok(Self { from_files, from_command_line: reader.settings })
    }

    /// A key for which the source of the highest rank hides the others.
    pub(crate) fn overriding(&self, key: &str) -> Vec<Value> {
        let (is_array, values) = merge(&self.from_command_line, key);
        if is_array || !values.is_empty() {
            return self.merged(key).1;
        }
        variable(key).map_or_else(|| self.merged(key).1, |value| vec![value])
    }

    /// A key such as `build.rustflags`. A string is split into words, and the key's environment
    /// variable adds to what is configured.
    pub(crate) fn words(&self, key: &str) -> Vec<Value> {
        let (is_array, values) = self.merged(key);
        let mut words = if is_array { values } else { values.iter().flat_map(split).collect() };
        words.extend(variable(key).iter().flat_map(split));
        words
    }

    /// Each `NAME` for which `target.NAME.rustflags` is configured, in Cargo's order.
    pub(crate) fn targets_with_rustflags(&self) -> Vec<&str> {
        let keys = self.settings().map(|setting| setting.key.as_str());
        let mut names: Vec<&str> = keys
            .filter_map(|key| key.strip_prefix("target.")?.strip_suffix(".rustflags"))
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    fn settings(&self) -> impl Iterator<Item = &Setting> {
        self.from_files.iter().chain(&self.from_command_line)
    }

    fn merged(&self, key: &str) -> (bool, Vec<Value>) {
        merge(self.settings(), key)
    }
}

/// Whether `key` is an array, and its values. Arrays are joined, while a string replaces another.
fn merge<'a>(settings: impl IntoIterator<Item = &'a Setting>, key: &str) -> (bool, Vec<Value>) {
    let (mut is_array, mut values) = (false, Vec::new());
    for setting in settings.into_iter().filter(|setting| setting.key == key) {
        is_array = setting.is_array;
        if !is_array {
            values.clear();
        }
        values.extend_from_slice(&setting.values);
    }
    (is_array, values)
}

fn variable(key: &str) -> Option<Value> {
    let name = format!("CARGO_{}", key.to_uppercase().replace(['.', '-'], "_"));
    let text = env::var(&name).ok()?;
    Some(Value { key: Some(key.to_owned()), text, origin: Origin::Variable(name) })
}

fn split(value: &Value) -> impl Iterator<Item = Value> {
    value.text.split_whitespace().map(|word| Value { text: word.to_owned(), ..value.clone() })
}

/// The nearest first, and that of Cargo's home last.
fn configuration_files(current: &Path) -> Vec<PathBuf> {
    let home = env::var_os("CARGO_HOME").filter(|home| !home.is_empty());
    let home =
        home.map(|home| current.join(home)).or_else(|| Some(env::home_dir()?.join(".cargo")));
    let directories = current.ancestors().map(|directory| directory.join(".cargo")).chain(home);
    let file_in = |directory: PathBuf| -> Option<PathBuf> {
        ["config", "config.toml"]
            .iter()
            .map(|name| directory.join(name))
            .find(|file| file.is_file())
    };
    directories.filter_map(file_in).collect()
}

struct Reader<'a> {
    root: &'a Path,
    settings: Vec<Setting>,
    /// Cargo's home is often above the current directory too, and still counts once.
    seen: Vec<PathBuf>,
}

impl Reader<'_> {
    fn read_file(&mut self, path: &Path) -> Result<()> {
        if self.seen.contains(&canonical(path)) {
            return Ok(());
        }
        self.seen.push(canonical(path));
        let source = files::read(path, self.root)
            .map_err(|unread| anyhow!(Diagnostic::unreadable(unread).message))?;
        self.read_text(&source.at(0..0), path.parent().unwrap_or(path), Origin::File)
    }

    /// Reads the source that `start` is in. Its includes are relative to `directory`.
    fn read_text(
        &mut self,
        start: &Location,
        directory: &Path,
        origin: fn(Location) -> Origin,
    ) -> Result<()> {
        let document =
            DeValue::Table(DeTable::parse_recoverable(&start.source.text).0.into_inner());
        let includes = document.get("include").and_then(|list| list.get_ref().as_array());
        for include in includes.into_iter().flatten().map(|include| include.get_ref()) {
            let path = include.get("path").map_or(include, |path| path.get_ref()).as_str();
            // A file that is missing must be optional, or Cargo would have failed.
            if let Some(path) = path.map(|path| directory.join(path)).filter(|path| path.exists()) {
                self.read_file(&path)?;
            }
        }
        let mut pending: Vec<(String, _)> = ["build", "target"]
            .iter()
            .filter_map(|table| Some(((*table).to_owned(), document.get(*table)?)))
            .collect();
        while let Some((key, value)) = pending.pop() {
            let (is_array, elements) = match value.get_ref() {
                DeValue::Table(table) => {
                    let entries = table.iter();
                    pending.extend(entries.map(|(name, value)| (format!("{key}.{name}"), value)));
                    continue;
                }
                DeValue::Array(array) => (true, array.iter().collect()),
                _ => (false, vec![value]),
            };
            let values = elements.into_iter().filter_map(|element| {
                let text = element.get_ref().as_str()?.to_owned();
                let origin = origin(start.source.at(element.span()));
                Some(Value { key: Some(key.clone()), text, origin })
            });
            self.settings.push(Setting { values: values.collect(), key, is_array });
        }
        Ok(())
    }
}
