//! `[package.metadata.stability]` and `[workspace.metadata.stability]`.

use anyhow::Result;
use serde_json::Value;

use super::manifest::Manifest;
use super::workspace::Workspace;
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::lint::{Lint, LintLevel};
use crate::report::wording;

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
                        match Lint::named(name).and_then(|lint| Ok((lint, level_of(name, level)?)))
                        {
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
                    let fix = wording::choices(key, ["lints", "allow"]);
                    refuse(&[key], format!("unknown setting `{key}`; {fix}"));
                }
            }
        }
        Self { levels, allow, problems }
    }
}

fn level_of(lint: &str, value: &Value) -> Result<LintLevel, String> {
    LintLevel::ALL.into_iter().find(|level| value == level.name()).ok_or_else(|| {
        format!("{value} is no level for `{lint}`; write \"allow\", \"warn\" or \"deny\"")
    })
}
