//! What becomes of our own attributes.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use cargo_metadata::semver::Version;
use proc_macro2::TokenTree;
use stability_core::Level;
use stability_core::engine::mark::Name;
use stability_core::engine::syntax::{is_word, split_at_commas};

use super::conditions::{Pass, Rewriter};
use super::dead_code;
use super::plan::{Plan, Subject};
use crate::report::location::Location;
use crate::scan::{Marking, Provider, Scan, Spelling};
use crate::source::logic::Assumption;

const LAST_INSTABILITY_WITHOUT_STABLE: Version = Version::new(0, 3, 2);

/// Which gates are lifted.
#[derive(Clone, Copy)]
pub(super) struct Lifting<'a> {
    pub(super) assumed: Assumption<'a>,
    /// The condition that an item needs afterwards, if its gate kept it from being compiled.
    pub(super) stand_in: Option<&'a str>,
    /// `doc_only` has no switch that could be assumed.
    pub(super) takes_doc_only: bool,
    /// Whether a feature gates nothing afterwards, so that `stable(feature = ..)` may name it.
    pub(super) is_retired: &'a dyn Fn(&str) -> bool,
}

impl Lifting<'_> {
    pub(super) fn opens(&self, marking: &Marking) -> bool {
        match marking.gate_cfg() {
            Some(cfg) => cfg.evaluate(self.assumed) == Some(true),
            None => self.takes_doc_only && marking.is_doc_only(),
        }
    }

    pub(super) fn affects(&self, marking: &Marking) -> bool {
        let cfg = marking.gate_cfg();
        self.opens(marking)
            || cfg.is_some_and(|cfg| cfg.atoms().iter().any(|atom| (self.assumed)(atom).is_some()))
    }
}

/// Why `marking` must stay as it is. `siblings` are all the markings of its item.
pub(super) fn obstacle(
    plan: &Plan<'_>,
    subject: Subject<'_>,
    marking: &Marking,
    siblings: &[Marking],
) -> Option<String> {
    let scan = subject.scan;
    if siblings.iter().any(|sibling| sibling.name == Name::Upstream) {
        return Some("it rests on unstable API `upstream`".to_owned());
    }
    if is_imported(marking, &scan.spelling) && scan.tree.is_in_macro_definition(marking.node) {
        return Some("the macro's callers may have no path to `stable`".to_owned());
    }
    plan.ownership.objection(&marking.at.source).map(|objection| objection.to_string())
}

/// Rewrites those of one item's markings that `lifting` affects.
pub(super) fn lift(
    plan: &mut Plan<'_>,
    subject: Subject<'_>,
    siblings: &[Marking],
    lifting: Lifting<'_>,
) {
    for marking in siblings.iter().filter(|marking| lifting.affects(marking)) {
        if let Some(obstacle) = obstacle(plan, subject, marking, siblings) {
            plan.patch.leave(&marking.at, format!("not rewritten, as {obstacle}"));
        } else if lifting.opens(marking) {
            open(plan, subject, marking, siblings, lifting);
        } else {
            narrow(plan, marking, lifting);
        }
    }
}

fn open(
    plan: &mut Plan<'_>,
    subject: Subject<'_>,
    marking: &Marking,
    siblings: &[Marking],
    lifting: Lifting<'_>,
) {
    let (at, spelling) = (&marking.at, &subject.scan.spelling);
    let node = &subject.scan.tree[marking.node];
    let Some(meta) = meta_of(marking) else { return };
    // `stability` 0.2 has no `stable`.
    let is_removed =
        is_superseded(marking, siblings, lifting) || spelling.provider == Provider::OldStability;
    if is_removed && marking.holds_up(siblings) {
        return plan.patch.leave(at, "not removed, as a bare attribute beside it depends on it");
    }
    let (replaced, text): (Location, String) = if is_removed {
        (marking.extent_of_removal(), String::new())
    } else if let Some(needed) = lifting.stand_in.filter(|_| node.marks.removes || node.is_impl()) {
        let separator = if marking.attribute.conditions.is_empty() { "] #[" } else { ", " };
        (meta, format!("cfg({needed}){separator}{}", stable_for(marking, subject, lifting)))
    } else {
        (meta, stable_for(marking, subject, lifting))
    };
    if node.marks.removes && lifting.stand_in.is_none() {
        plan.patch.leave(at, "had `remove`, and must now build without the feature");
    }
    let tokens: String = marking.attribute.meta.iter().map(ToString::to_string).collect();
    let has_comment =
        |start: &&str| replaced.text().matches(start).count() > tokens.matches(start).count();
    if ["//", "/*"].iter().any(has_comment) {
        plan.patch.leave(at, "a comment inside the attribute goes with it");
    }
    plan.patch.replace(&replaced, &text);
    plan.attributes.insert((at.source.path.clone(), at.range.start));
    let mut lines = subject.package.dependencies.iter().filter(|line| line.name == "instability");
    if lines.any(|line| line.req.matches(&LAST_INSTABILITY_WITHOUT_STABLE)) {
        plan.note_on_manifest(subject.package, "`stable` needs instability 0.3.3 or later");
    }
}

/// Deletes the imports that only the rewritten attributes used.
pub(super) fn delete_imports(plan: &mut Plan<'_>, scan: &Scan) {
    let imported = scan.markings.iter().filter(|marking| is_imported(marking, &scan.spelling));
    let (rewritten, kept): (Vec<&Marking>, Vec<&Marking>) = imported.partition(|marking| {
        plan.attributes.contains(&(marking.at.source.path.clone(), marking.at.range.start))
    });
    let mut seen: BTreeSet<(&Path, &str)> = kept.into_iter().map(file_and_name).collect();
    let mut cleared: HashMap<&str, Vec<PathBuf>> = HashMap::new();
    for marking in rewritten {
        let (file, name) = file_and_name(marking);
        let files = (cleared.entry(name))
            .or_insert_with(|| dead_code::delete_imports(plan, scan, name, &["(", ")", "]", ","]));
        if seen.insert((file, name)) && files.iter().all(|other| other != file) {
            plan.patch.leave(&marking.at, "the import of the old attribute may now be unused");
        }
    }
}

fn file_and_name(marking: &Marking) -> (&Path, &str) {
    (&marking.at.source.path, &marking.attribute.path)
}

/// Whether another attribute keeps the item unstable, or already becomes its `stable`.
fn is_superseded(marking: &Marking, siblings: &[Marking], lifting: Lifting<'_>) -> bool {
    let gates_item =
        |other: &Marking| matches!(other.name, Name::Level(Level::Unstable | Level::Experimental));
    let comes_first = |other: &Marking| {
        gates_item(marking)
            && other.attribute.conditions.is_empty()
            && other.at.range.start < marking.at.range.start
    };
    siblings.iter().any(|other| gates_item(other) && (!lifting.opens(other) || comes_first(other)))
}

/// Takes the switches out of a `cfg(..)` argument that also asks for something else.
fn narrow(plan: &mut Plan<'_>, marking: &Marking, lifting: Lifting<'_>) {
    let at = &marking.at;
    let arguments = split_at_commas(marking.attribute.arguments().unwrap_or_default());
    let argument = arguments.iter().find(|argument| is_word(argument.first(), "cfg"));
    let Some([_, TokenTree::Group(list)]) = argument.map(Vec::as_slice) else { return };
    let pass = Pass::everywhere(lifting.assumed);
    let predicate: Vec<TokenTree> = split_at_commas(list.stream()).concat();
    if Rewriter::new(&at.source, pass, &mut plan.patch).decide(&predicate).is_some() {
        return plan
            .patch
            .leave(at, "not rewritten, as its gate opens only while the switch is off");
    }
    plan.attributes.insert((at.source.path.clone(), at.range.start));
    plan.patch.leave(at, "still unstable under the rest of its `cfg(..)`; `--item` lifts that too");
}

fn stable_for(marking: &Marking, subject: Subject<'_>, lifting: Lifting<'_>) -> String {
    let spelling = &subject.scan.spelling;
    let (prefix, since) = (prefix(marking, spelling), subject.since);
    if marking.level() == Some(Level::ConstUnstable) {
        return format!("{prefix}const_stable(since = \"{since}\")");
    }
    let argument = |name: &str| Some(marking.argument(name)?.text().to_owned());
    let mut arguments = vec![format!("since = \"{since}\"")];
    // `instability` has no `stable(feature)`, and ours puts `unstable-` before the name.
    if let Some(feature) = marking.gate_feature().filter(|feature| (lifting.is_retired)(feature))
        && spelling.provider != Provider::Instability
        && (feature == "unstable" || feature.starts_with("unstable-"))
    {
        arguments.push(argument("feature").unwrap_or(format!("feature = \"{feature}\"")));
    }
    arguments.extend(argument("issue"));
    format!("{prefix}stable({})", arguments.join(", "))
}

/// The attribute without its `#[` and `]`.
fn meta_of(marking: &Marking) -> Option<Location> {
    let (first, last) = (marking.attribute.meta.first()?, marking.attribute.meta.last()?);
    Some(marking.at.source.spanning(first.span(), last.span()))
}

/// Whether the attribute is spelled by way of a `use`, which does not bring `stable` along.
fn is_imported(marking: &Marking, spelling: &Spelling) -> bool {
    let path = &marking.attribute.path;
    spelling.after_crate(path).is_none() && (path != marking.name.as_str() || !marking.is_handled)
}

fn prefix(marking: &Marking, spelling: &Spelling) -> String {
    if is_imported(marking, spelling) {
        return format!("{}::", spelling.crate_name());
    }
    let is_absolute = meta_of(marking).is_some_and(|meta| meta.text().starts_with("::"));
    let path = marking.attribute.path.strip_suffix(marking.name.as_str()).unwrap_or_default();
    format!("{}{path}", if is_absolute { "::" } else { "" })
}
