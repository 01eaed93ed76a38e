//! `cargo stability stabilize`

mod edit;
mod git;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use anyhow::{Result, bail};
use cargo_metadata::Package;
use stability_core::engine::mark::{Mark, Name};

use crate::diagnostic::report_problems;
use crate::files::{self, Change};
use crate::output::{self, BOLD, counted, printable, styled};
use crate::scan::{Marking, Provider, Scan};
use crate::source::{Location, Source};
use crate::workspace::{self, Workspace};
use crate::{Status, cli};
use edit::Edit;

#[derive(Default)]
struct Plan {
    /// By file and offset. Packages may share a file.
    edits: BTreeMap<String, BTreeMap<usize, Edit>>,
    /// For a person to do.
    chores: Vec<String>,
}

pub(crate) fn run(workspace: &Workspace<'_>, options: &cli::Stabilize) -> Result<Status> {
    let feature = &options.feature;
    let scans = Scan::of_selected(workspace);
    if report_problems(scans.iter().flat_map(|(_, scan)| &scan.problems)) != Status::Clean {
        bail!("no file was changed, as some source could not be read; fix that first");
    }
    let markings = scans.iter().flat_map(|(_, scan)| &scan.markings);
    let gates: BTreeSet<&str> = markings.filter_map(Marking::gate_feature).collect();
    if !gates.contains(feature.as_str()) {
        let fix = match gates.is_empty() {
            true => "choose another package with `--package`".to_owned(),
            false => output::choices(feature, gates),
        };
        bail!("no attribute gates anything on `{feature}`; {fix}");
    }
    let mut plan = Plan::default();
    for (package, scan) in &scans {
        plan.add(package, scan, options, workspace);
    }
    let changes: Vec<(&String, Change)> =
        plan.edits.iter().filter_map(|(name, edits)| Some((name, change(edits)?))).collect();
    let count = plan.edits.values().map(BTreeMap::len).sum();
    let extent = format!("{} in {}", counted(count, "attribute"), counted(changes.len(), "file"));
    if options.dry_run {
        for (name, change) in &changes {
            output::print_diff(name, &change.old, &change.new)?;
        }
        output::tell(&format!("Would rewrite {extent}.\n{}", plan.chores_text()));
    } else {
        let changes: Vec<Change> = changes.into_iter().map(|(_, change)| change).collect();
        if !options.allow_dirty {
            git::require_clean(&workspace.root, &changes)?;
        }
        files::apply(&changes)?;
        output::print(&format!(
            "Rewrote {extent}. The feature `{feature}` stays in Cargo.toml, so that dependents \
             still resolve.\n{}",
            plan.chores_text()
        ))?;
    }
    Ok(Status::Clean)
}

impl Plan {
    fn add(
        &mut self,
        package: &Package,
        scan: &Scan,
        options: &cli::Stabilize,
        workspace: &Workspace<'_>,
    ) {
        let feature = options.feature.as_str();
        let is_chosen = |marking: &&Marking| marking.gate_feature() == Some(feature);
        if !scan.markings.iter().any(|marking| is_chosen(&marking)) {
            return;
        }
        let since = options.since.as_ref().map_or(package.version.to_string(), ToString::to_string);
        for siblings in scan.items() {
            for marking in siblings {
                let gate = marking.mark.as_ref().and_then(Mark::gate);
                if marking.mark.is_none() {
                    self.leave(&marking.at, "an invalid attribute, which may be of this feature");
                } else if gate.is_some() && marking.feature.is_none() {
                    self.leave(&marking.at, "a macro's caller sets this attribute's feature");
                } else if !is_chosen(&marking) {
                    continue;
                } else if siblings.iter().any(|sibling| sibling.name == Name::Upstream) {
                    self.leave(
                        &marking.at,
                        "not rewritten, as it rests on unstable API `upstream`",
                    );
                } else if let Some(edit) = edit::of(marking, siblings, &scan.spelling, &since) {
                    if edit::is_imported(marking, &scan.spelling) {
                        self.leave(
                            &marking.at,
                            "the import of the old attribute may now be unused",
                        );
                    }
                    if gate.is_some_and(|gate| gate.remove) {
                        self.leave(
                            &marking.at,
                            "had `remove`, and must now build without the feature",
                        );
                    }
                    let file = self.edits.entry(edit.at.source.name.clone()).or_default();
                    file.insert(edit.at.range.start, edit);
                }
            }
        }
        let others = Scan::of_other_targets(package, &workspace.root);
        for (_, at) in scan.mentions.iter().chain(&others.mentions).filter(|it| it.0 == feature) {
            self.leave(at, &format!("hand-written `{}`", at.text()));
        }
        let manifest = workspace::relative(
            package.manifest_path.as_ref(),
            workspace.metadata.workspace_root.as_ref(),
        );
        if let Some(entries) = package.features.get(feature).filter(|entries| !entries.is_empty()) {
            self.chores
                .push(format!("{manifest}: `{feature}` still turns on `{}`", entries.join("`, `")));
        }
        if scan.spelling.provider == Provider::Instability {
            self.chores.push(format!("{manifest}: `stable` needs instability 0.3.3 or later"));
        }
    }

    fn leave(&mut self, at: &Location, why: &str) {
        self.chores.push(format!("{at}: {why}"));
    }

    fn chores_text(&self) -> String {
        if self.chores.is_empty() {
            return String::new();
        }
        let chores = self.chores.iter().map(|chore| format!("  {}\n", printable(chore)));
        format!("\n{}\n{}", styled(BOLD, "Left for you:"), chores.collect::<String>())
    }
}

fn change(edits: &BTreeMap<usize, Edit>) -> Option<Change> {
    let source: &Rc<Source> = &edits.values().next()?.at.source;
    let (mut new, mut copied) = (source.bom.to_owned(), 0);
    for Edit { at, text } in edits.values() {
        new.extend([source.text.get(copied..at.range.start)?, text]);
        copied = at.range.end;
    }
    new.push_str(&source.text[copied..]);
    Some(Change { path: source.path.clone(), old: format!("{}{}", source.bom, source.text), new })
}
