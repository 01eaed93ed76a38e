//! What to rewrite, and what to leave for a person.

use cargo_metadata::Package;
use cargo_metadata::semver::Version;
use stability_core::engine::mark::Name;

use super::rewrite;
use crate::edit::bytes::Edits;
use crate::project::workspace::Workspace;
use crate::report::location::{Location, relative};
use crate::scan::{Marking, Scan};

const LAST_INSTABILITY_WITHOUT_STABLE: Version = Version::new(0, 3, 2);

#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) edits: Edits,
    pub(crate) chores: Vec<String>,
}

impl Plan {
    pub(crate) fn add(
        &mut self,
        package: &Package,
        scan: &Scan,
        feature: &str,
        since: &str,
        workspace: &Workspace<'_>,
    ) {
        let is_chosen = |marking: &&Marking| marking.gate_feature() == Some(feature);
        if !scan.markings.iter().any(|marking| is_chosen(&marking)) {
            return;
        }
        for siblings in scan.items() {
            for marking in siblings {
                match &marking.mark {
                    None => self
                        .leave(&marking.at, "an invalid attribute, which may be of this feature"),
                    _ if marking.has_supplied_feature() => {
                        self.leave(&marking.at, "a macro's caller sets this attribute's feature");
                    }
                    _ if is_chosen(&marking) => self.rewrite(marking, siblings, scan, since),
                    _ => {}
                }
            }
        }
        let others = Scan::of_other_targets(package, &workspace.root);
        for marking in others.markings.iter().filter(is_chosen) {
            if scan.sources.iter().all(|source| source.path != marking.at.source.path) {
                self.leave(&marking.at, "not rewritten, as it is in no library or binary");
            }
        }
        for (_, at) in
            scan.mentions.iter().chain(&others.mentions).filter(|(name, _)| name == feature)
        {
            self.leave(at, &format!("hand-written `{}`", at.text()));
        }
        for call in scan.calls.iter().filter(|call| call.name == "policy") {
            let why = format!(
                "`policy!` still applies its rules to `{feature}`; to exempt it, list only the \
                 others in `features = [..]`"
            );
            self.leave(&call.at, &why);
        }
        self.look_at_manifest(package, feature, workspace);
    }

    fn rewrite(&mut self, marking: &Marking, siblings: &[Marking], scan: &Scan, since: &str) {
        let at = &marking.at;
        let is_imported = rewrite::is_imported(marking, &scan.spelling);
        if siblings.iter().any(|sibling| sibling.name == Name::Upstream) {
            return self.leave(at, "not rewritten, as it rests on unstable API `upstream`");
        }
        if is_imported && scan.tree.is_in_macro_definition(marking.node) {
            return self
                .leave(at, "not rewritten, as the macro's callers may have no path to `stable`");
        }
        let Some(edit) = rewrite::of(marking, siblings, &scan.spelling, since) else { return };
        if edit.text.is_empty() && marking.holds_up(siblings) {
            return self.leave(at, "not removed, as a bare attribute beside it depends on it");
        }
        if is_imported {
            self.leave(at, "the import of the old attribute may now be unused");
        }
        if marking.gate().is_some_and(|gate| gate.remove) {
            self.leave(at, "had `remove`, and must now build without the feature");
        }
        let tokens: String = marking.attribute.meta.iter().map(ToString::to_string).collect();
        if ["//", "/*"]
            .iter()
            .any(|start| edit.at.text().matches(start).count() > tokens.matches(start).count())
        {
            self.leave(at, "a comment inside the attribute goes with it");
        }
        self.edits.add(edit);
    }

    fn look_at_manifest(&mut self, package: &Package, feature: &str, workspace: &Workspace<'_>) {
        let root = workspace.metadata.workspace_root.as_ref();
        let manifest = relative(package.manifest_path.as_ref(), root);
        if let Some(entries) = package.features.get(feature).filter(|entries| !entries.is_empty()) {
            self.chores.push(format!(
                "{manifest}: `{feature}` still turns on `{}`, which the stable items may need",
                entries.join("`, `")
            ));
        }
        let mut lines = package.dependencies.iter().filter(|line| line.name == "instability");
        if lines.any(|line| line.req.matches(&LAST_INSTABILITY_WITHOUT_STABLE)) {
            self.chores.push(format!("{manifest}: `stable` needs instability 0.3.3 or later"));
        }
    }

    fn leave(&mut self, at: &Location, why: &str) {
        self.chores.push(format!("{at}: {why}"));
    }
}
