//! Releases from the registry: `cargo test -p cargo-stability --test command diff -- --ignored`.
//!
//! The compiler is the witness for removals: each such path must resolve in the baseline only.

use std::collections::BTreeSet;
use std::fs;

use stability_tests::{Cargo, Outcome, Package, cache, published_copy};
use tempfile::TempDir;

use super::pair::changes;
use crate::{command, rows};

struct Release {
    name: &'static str,
    versions: [&'static str; 2],
    /// With no default features. Where there are none, all features are on.
    features: &'static [&'static str],
    folder: TempDir,
}

impl Release {
    fn new(name: &'static str, versions: [&'static str; 2], features: &'static [&str]) -> Self {
        let folder = tempfile::Builder::new().prefix("diff-").tempdir().unwrap();
        published_copy(&format!("{name}@{}", versions[1]), &folder.path().join("new"));
        let _ = fs::remove_file(folder.path().join("new/Cargo.lock"));
        Self { name, versions, features, folder }
    }

    fn against(&self, baseline: &str) -> Outcome {
        let mut arguments = format!("diff --format json --baseline-version {baseline}");
        if !self.features.is_empty() {
            arguments += &format!(" --no-default-features -F {}", self.features.join(","));
        }
        let mut command = command(&self.folder.path().join("new"), &arguments);
        Outcome::of(command.env("CARGO_TARGET_DIR", cache().join("releases")))
    }

    /// The changes, once the removals are confirmed and the release has none against itself.
    fn changes(&self) -> Vec<String> {
        assert_eq!(changes(&self.against(self.versions[1]).exits(0)), [""; 0]);
        let outcome = self.against(self.versions[0]);
        assert_ne!(outcome.code, Some(2), "{outcome}");
        let rows = rows(&outcome, "changes", &["change", "path", "kind"]);
        let removed = rows.iter().filter_map(|row| row.strip_prefix("removed ")?.split_once(' '));
        // Every type has `From::from`, so that name resolves also once an inherent `from` is gone.
        let removed = removed.filter(|(path, _)| !path.ends_with("::from"));
        let uses: Vec<String> = removed.map(|(path, kind)| statement(path, kind)).collect();
        if !uses.is_empty() {
            assert_eq!(self.unresolved(self.versions[0], &uses), BTreeSet::new());
            assert_eq!(self.unresolved(self.versions[1], &uses), uses.iter().collect());
        }
        println!("{} {:?}: {} removed paths confirmed", self.name, self.versions, uses.len());
        changes(&outcome)
    }

    /// Those of `statements` that name something which `version` lacks.
    fn unresolved<'a>(&self, version: &str, statements: &'a [String]) -> BTreeSet<&'a String> {
        let Self { name, features, .. } = self;
        let defaults = features.is_empty();
        let line = format!(
            "{name} = {{ version = '={version}', default-features = {defaults}, features = {features:?} }}"
        );
        let mut user =
            Package::new("user").dependency(&line).file("src/lib.rs", "").tables("[workspace]");
        for (index, statement) in statements.iter().enumerate() {
            user =
                user.file(&format!("src/bin/b{index}.rs"), &format!("fn main() {{ {statement} }}"));
        }
        let folder = self.folder.path().join(version);
        user.write_to(&folder);
        let outcome = Cargo::new(&folder, "check --bins --keep-going").run();
        let is_unresolved = |index: usize| {
            outcome.of_target(&format!("b{index}")).iter().any(|said| {
                // The last is what a trait says of a member that it lacks.
                let codes = [
                    "E0026", "E0404", "E0405", "E0423", "E0425", "E0432", "E0433", "E0576",
                    "E0599", "E0603", "E0624", "E0782",
                ];
                codes.iter().any(|code| said.rendered.starts_with(&format!("error[{code}]")))
            })
        };
        let all = statements.iter().enumerate();
        all.filter(|(index, _)| is_unresolved(*index)).map(|(_, statement)| statement).collect()
    }
}

/// Names the item. It need not be well typed.
fn statement(path: &str, kind: &str) -> String {
    let (parent, name) = path.rsplit_once("::").unwrap();
    let is_member = parent.rsplit("::").next().unwrap().starts_with(char::is_uppercase);
    match kind {
        "field" => format!("let {parent} {{ {name}: _, .. }} = todo!();"),
        "type alias" if is_member => format!("let _: <() as {parent}>::{name};"),
        // A type may have taken its name.
        "trait" => format!("fn f<T: {path}>() {{}}"),
        // A module may have the same name.
        "function" => format!("let _ = {path};"),
        _ if is_member && kind != "variant" => format!("let _ = {path};"),
        _ => format!("use {path};"),
    }
}

#[track_caller]
fn assert_has(changes: &[String], expected: &[&str]) {
    for row in expected {
        assert!(changes.iter().any(|change| change == row), "no {row} in {changes:#?}");
    }
}

#[test]
#[ignore = "downloads crates"]
fn itertools_turns_a_struct_into_an_alias() {
    let changes = Release::new("itertools", ["0.12.1", "0.13.0"], &["use_std"]).changes();
    assert_has(
        &changes,
        &["itertools::Itertools::foreach removed", "itertools::Itertools::group_by deprecated"],
    );
    assert!(!changes.contains(&"itertools::GroupBy removed".to_owned()));
}

#[test]
#[ignore = "downloads crates"]
fn ratatui_moves_into_sub_crates() {
    let changes = Release::new("ratatui", ["0.29.0", "0.30.0"], &["crossterm"]).changes();
    assert_has(
        &changes,
        &["ratatui::widgets::block removed", "ratatui::widgets::LineGauge::line_set deprecated"],
    );
    for path in ["Terminal", "layout::Rect", "layout::Alignment::Center", "widgets::Paragraph"] {
        assert!(!changes.contains(&format!("ratatui::{path} removed")), "{path}");
    }
}

#[test]
#[ignore = "downloads crates"]
fn tokio_stabilizes_what_was_behind_a_flag() {
    let mut changes = Release::new("tokio", ["1.44.2", "1.45.0"], &[]).changes();
    changes.retain(|change| change.ends_with(" stabilized"));
    let methods = ["worker_park_count", "worker_park_unpark_count", "worker_total_busy_duration"];
    assert_eq!(
        changes,
        methods.map(|name| format!("tokio::runtime::RuntimeMetrics::{name} stabilized"))
    );
}

#[test]
#[ignore = "downloads crates"]
fn the_compiler_confirms_the_removals_of_other_releases() {
    for (name, versions, features, known) in [
        (
            "base64",
            ["0.13.1", "0.21.0"],
            &["std"][..],
            "base64::write::EncoderStringWriter::from removed",
        ),
        (
            "hashbrown",
            ["0.14.5", "0.15.0"],
            &["default"],
            "hashbrown::hash_map::DefaultHashBuilder removed",
        ),
        ("http", ["0.2.12", "1.0.0"], &[], "http::header::MaxSizeReached removed"),
        ("indexmap", ["1.9.3", "2.0.0"], &["std", "serde"], "indexmap::serde_seq removed"),
        ("nom", ["7.1.3", "8.0.0"], &["std"], "nom::InputLength removed"),
        ("rand", ["0.8.5", "0.9.0"], &["default"], "rand::distributions removed"),
        ("syn", ["1.0.109", "2.0.0"], &["default", "full"], "syn::NestedMeta removed"),
    ] {
        assert_has(&Release::new(name, versions, features).changes(), &[known]);
    }
}
