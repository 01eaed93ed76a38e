//! `[package.metadata.stability]` and `[workspace.metadata.stability]`.

use anyhow::Result;
use cargo_metadata::Package;
use serde_json::Value;

use super::conventions::Conventions;
use super::manifest::Manifest;
use super::workspace::Workspace;
use crate::report::diagnostic::{Diagnostic, Severity};
use crate::report::ignore::Ignored;
use crate::report::lint::{Lint, LintLevel};
use crate::report::wording;

/// A larger number is surely a slip, such as a version or a year.
const MAX_REMOVE_AFTER: u32 = 100;
const CONVENTION_KEYS: [&str; 5] = [
    "remove-after",
    "unstable-features",
    "unstable-cfgs",
    "unstable-attributes",
    "since-placeholders",
];

#[derive(Default)]
pub(crate) struct Settings {
    /// A later one overrides an earlier one.
    pub(crate) levels: Vec<(Lint, LintLevel)>,
    pub(crate) ignored: Vec<Ignored>,
    /// `package/feature`, for `audit`.
    pub(crate) allow: Vec<String>,
    pub(crate) conventions: Conventions,
    /// Every mistake in this one table.
    pub(crate) problems: Vec<Diagnostic>,
    /// Those of `problems` that leave the conventions in doubt.
    pub(crate) convention_problems: Vec<Diagnostic>,
}

/// What is wrong with a setting, and the key or list entry inside it that is at fault.
struct Mistake {
    inside: Option<String>,
    message: String,
}

impl Mistake {
    fn new(inside: Option<&str>, message: impl Into<String>) -> Self {
        Self { inside: inside.map(str::to_owned), message: message.into() }
    }
}

impl Settings {
    pub(crate) fn of_workspace(workspace: &Workspace<'_>) -> Result<Self> {
        let manifest = Manifest::read(&workspace.root.join("Cargo.toml"), &workspace.root)?;
        Ok(Self::read(&manifest, "workspace", &workspace.metadata.workspace_metadata))
    }

    /// The package's settings on top of `shared`, the workspace's. Its problems are its own only.
    pub(crate) fn of_package(package: &Package, manifest: &Manifest, shared: &Self) -> Self {
        let mut own = Self::read(manifest, "package", &package.metadata);
        own.levels.splice(..0, shared.levels.iter().copied());
        own.ignored.extend_from_slice(&shared.ignored);
        own.allow.extend_from_slice(&shared.allow);
        own.conventions.inherit(&shared.conventions);
        own
    }

    /// `metadata` is that of `manifest`'s table `owner`, which is `package` or `workspace`.
    fn read(manifest: &Manifest, owner: &str, metadata: &Value) -> Self {
        let mut settings = Self::default();
        let problem = |keys: &[&str], message: String| {
            let at = manifest.locate(&[&[owner, "metadata", "stability"], keys].concat());
            Diagnostic::new(Severity::Error, at, message)
        };
        let table = &metadata["stability"];
        if !table.is_null() && !table.is_object() {
            let message = format!("`stability` is no table; write `[{owner}.metadata.stability]`");
            settings.problems.push(problem(&[], message));
        }
        for (key, value) in table.as_object().into_iter().flatten() {
            for Mistake { inside, message } in settings.take(key, value) {
                let keys: Vec<&str> = [key.as_str()].into_iter().chain(inside.as_deref()).collect();
                let problem = problem(&keys, message);
                if wording::nearest_name(key, &CONVENTION_KEYS).is_some() {
                    settings.convention_problems.push(problem.clone());
                }
                settings.problems.push(problem);
            }
        }
        for (name, setting) in table["lints"].as_object().into_iter().flatten() {
            let Ok(lint) = Lint::named(name) else { continue };
            for subject in
                setting["ignore"].as_array().into_iter().flatten().filter_map(Value::as_str)
            {
                let at = manifest.locate(&[
                    owner,
                    "metadata",
                    "stability",
                    "lints",
                    name,
                    "ignore",
                    subject,
                ]);
                settings.ignored.push(Ignored { lint, subject: subject.to_owned(), at });
            }
        }
        settings
    }

    /// Keeps as much of one setting as is right.
    fn take(&mut self, key: &str, value: &Value) -> Vec<Mistake> {
        let Conventions { remove_after, features, cfgs, attributes, placeholders } =
            &mut self.conventions;
        let is_word = |text: &str| {
            !text.is_empty() && text.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
        };
        let list = |noun: &'static str, example: &'static str| List { key, value, noun, example };
        match key {
            "lints" => take_levels(value, &mut self.levels),
            "allow" => {
                list("feature", "package/feature").take(&mut self.allow, |text| text.contains('/'))
            }
            "remove-after" => {
                let count = value.as_u64().and_then(|count| u32::try_from(count).ok());
                *remove_after = count.filter(|count| (1..=MAX_REMOVE_AFTER).contains(count));
                let message = format!(
                    "`remove-after` is {value}, not a number of breaking releases from 1 to \
                     {MAX_REMOVE_AFTER}; write `remove-after = 2`"
                );
                remove_after.is_none().then(|| Mistake::new(None, message)).into_iter().collect()
            }
            "unstable-features" => list("feature", "my-feature")
                .take(features, |text| is_word(&text.replace(['-', '+', '.'], "_"))),
            "since-placeholders" => list("placeholder", "unreleased")
                .take(placeholders, |text| !text.is_empty() && text == text.trim()),
            "unstable-cfgs" => list("`--cfg` flag", "my_flag").take(cfgs, is_word),
            "unstable-attributes" => list("attribute", "my_macros::unstable")
                .take(attributes, |text| text.split("::").all(is_word)),
            _ => {
                let fix =
                    wording::choices(key, ["lints", "allow"].into_iter().chain(CONVENTION_KEYS));
                vec![Mistake::new(None, format!("unknown setting `{key}`; {fix}"))]
            }
        }
    }
}

/// A setting that must be a list of names.
struct List<'a> {
    key: &'a str,
    value: &'a Value,
    noun: &'static str,
    example: &'static str,
}

impl List<'_> {
    fn take(&self, names: &mut Vec<String>, is_valid: impl Fn(&str) -> bool) -> Vec<Mistake> {
        let Self { key, value, noun, example } = self;
        let Some(entries) = value.as_array() else {
            let message = format!("`{key}` is no list; write `{key} = [\"{example}\"]`");
            return vec![Mistake::new(None, message)];
        };
        let mut mistakes = Vec::new();
        for entry in entries {
            match entry.as_str() {
                Some(text) if is_valid(text) => names.push(text.to_owned()),
                text => {
                    let message =
                        format!("{entry} names no {noun}; write \"{example}\" in `{key}`");
                    mistakes.push(Mistake::new(text, message));
                }
            }
        }
        mistakes
    }
}

fn take_levels(value: &Value, levels: &mut Vec<(Lint, LintLevel)>) -> Vec<Mistake> {
    let Some(lints) = value.as_object() else {
        let message = "`lints` is no table; write `lints = { overdue = \"warn\" }`";
        return vec![Mistake::new(None, message)];
    };
    let mut mistakes = Vec::new();
    for (name, level) in lints {
        match Lint::named(name).and_then(|lint| Ok((lint, level_in(name, level)?))) {
            Ok((lint, level)) => levels.extend(level.map(|level| (lint, level))),
            Err(message) => mistakes.push(Mistake::new(Some(name), message)),
        }
    }
    mistakes
}

/// `setting` is a level, or a table with `level` and `ignore`, either of which may be left out.
fn level_in(lint: &str, setting: &Value) -> Result<Option<LintLevel>, String> {
    const KEYS: [&str; 2] = ["level", "ignore"];
    let Some(table) = setting.as_object() else { return level_of(lint, setting).map(Some) };
    if let Some(key) = table.keys().find(|key| !KEYS.contains(&key.as_str())) {
        return Err(format!("unknown key `{key}` for `{lint}`; {}", wording::choices(key, KEYS)));
    }
    let is_path = |entry: &Value| entry.as_str().is_some_and(|text| !text.is_empty());
    let is_list = |value: &Value| value.as_array().is_some_and(|list| list.iter().all(is_path));
    if table.get("ignore").is_some_and(|value| !is_list(value)) {
        return Err(format!(
            "`ignore` of `{lint}` is no list of paths; write `ignore = [\"my_crate::item\"]`"
        ));
    }
    table.get("level").map(|level| level_of(lint, level)).transpose()
}

fn level_of(lint: &str, value: &Value) -> Result<LintLevel, String> {
    LintLevel::ALL.into_iter().find(|level| value == level.name()).ok_or_else(|| {
        format!("{value} is no level for `{lint}`; write \"allow\", \"warn\" or \"deny\"")
    })
}
