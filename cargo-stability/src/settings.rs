//! `[package.metadata.stability]` and `[workspace.metadata.stability]`, and places in manifests.

use std::path::Path;
use std::rc::Rc;

use anyhow::{Result, anyhow};
use serde_json::Value;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::{Diagnostic, Severity};
use crate::lint::{Lint, LintLevel};
use crate::output;
use crate::source::{Location, Source};
use crate::workspace::Workspace;

/// Cargo reads the values for us; this only says where they stand.
pub(crate) struct Manifest {
    source: Rc<Source>,
}

impl Manifest {
    pub(crate) fn read(path: &Path, root: &Path) -> Result<Self> {
        let source = Source::read(path, root)
            .map_err(|unread| anyhow!(Diagnostic::unreadable(unread).message))?;
        Ok(Self { source })
    }

    /// The last of `keys` that is there. A key also picks an equal string out of an array.
    pub(crate) fn locate(&self, keys: &[&str]) -> Location {
        let document = DeValue::Table(DeTable::parse_recoverable(&self.source.text).0.into_inner());
        let (mut value, mut range) = (&document, 0..0);
        let squeezed = |key: &str| key.replace(' ', "");
        for key in keys {
            let next = match value {
                DeValue::Table(table) => table
                    .iter()
                    .find(|(name, _)| squeezed(name.get_ref()) == squeezed(key))
                    .map(|(name, value)| (value.get_ref(), name.span())),
                DeValue::Array(array) => array
                    .iter()
                    .find(|entry| entry.get_ref().as_str() == Some(key))
                    .map(|entry| (entry.get_ref(), entry.span())),
                _ => None,
            };
            let Some(next) = next else { break };
            (value, range) = next;
        }
        self.source.at(range)
    }
}

pub(crate) struct Settings {
    pub(crate) levels: Vec<(Lint, LintLevel)>,
    /// `package/feature`, for `audit`.
    pub(crate) allow: Vec<String>,
    pub(crate) problems: Vec<Diagnostic>,
}

impl Settings {
    pub(crate) fn of_workspace(workspace: &Workspace<'_>) -> Result<Self> {
        let manifest = Manifest::read(&workspace.root.join("Cargo.toml"), &workspace.root)?;
        Ok(Self::read(&manifest, "workspace", &workspace.metadata.workspace_metadata))
    }

    /// `metadata` is that of `manifest`'s table `owner`, which is `package` or `workspace`.
    pub(crate) fn read(manifest: &Manifest, owner: &str, metadata: &Value) -> Self {
        let (mut levels, mut allow, mut problems) = (Vec::new(), Vec::new(), Vec::new());
        let mut refuse = |keys: &[&str], message: String| {
            let at = manifest.locate(&[&[owner, "metadata", "stability"], keys].concat());
            problems.push(Diagnostic::new(Severity::Error, at, message));
        };
        let table = &metadata["stability"];
        if !table.is_null() && !table.is_object() {
            refuse(&[], format!("`stability` is no table; write `[{owner}.metadata.stability]`"));
        }
        for (key, value) in table.as_object().into_iter().flatten() {
            match (key.as_str(), value) {
                ("lints", Value::Object(lints)) => {
                    for (name, level) in lints {
                        match lint_named(name).and_then(|lint| Ok((lint, level_of(name, level)?))) {
                            Ok(setting) => levels.push(setting),
                            Err(message) => refuse(&[key, name], message),
                        }
                    }
                }
                ("allow", Value::Array(entries)) => {
                    for entry in entries {
                        match entry.as_str() {
                            Some(text) if text.contains('/') => allow.push(text.to_owned()),
                            text => refuse(
                                &[key, text.unwrap_or_default()],
                                format!("{entry} names no feature; write \"package/feature\""),
                            ),
                        }
                    }
                }
                ("lints", _) => refuse(
                    &[key],
                    "`lints` is no table; write `lints = { overdue = \"warn\" }`".to_owned(),
                ),
                ("allow", _) => refuse(
                    &[key],
                    "`allow` is no list; write `allow = [\"package/feature\"]`".to_owned(),
                ),
                _ => {
                    let fix = output::choices(key, ["lints", "allow"]);
                    refuse(&[key], format!("unknown setting `{key}`; {fix}"));
                }
            }
        }
        Self { levels, allow, problems }
    }
}

pub(crate) fn lint_named(name: &str) -> Result<Lint, String> {
    let names = Lint::ALL.iter().map(|lint| lint.name());
    let found = Lint::ALL.iter().find(|lint| lint.name() == name.replace('_', "-"));
    found.copied().ok_or_else(|| format!("unknown lint `{name}`; {}", output::choices(name, names)))
}

fn level_of(lint: &str, value: &Value) -> Result<LintLevel, String> {
    LintLevel::ALL.into_iter().find(|level| value == level.name()).ok_or_else(|| {
        format!("{value} is no level for `{lint}`; write \"allow\", \"warn\" or \"deny\"")
    })
}
