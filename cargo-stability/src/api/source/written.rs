//! One item as the source has it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use stability_core::engine::mark::{Mark, Name, Removal};
use stability_core::engine::syntax::Kind;

use crate::api::read::format::{Deprecation, Inner, Stated};
use crate::scan::{Marking, NodeId, Scan};
use crate::source::cfg::Cfg;

/// The kinds of item that the source and rustdoc tell apart in the same way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Class {
    Module,
    Type,
    Value,
    Field,
    Macro,
    Use,
    Impl,
    MacroCall,
    /// Tokens that only some macro gives a meaning.
    Unknown,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Written {
    pub(crate) name: String,
    pub(crate) class: Class,
    pub(crate) parent: Option<NodeId>,
    /// Its place among the conditions of the crate.
    pub(crate) condition: usize,
    /// It is unstable for a reason that its condition does not show.
    pub(crate) is_unstable: bool,
    /// Our macros may emit several copies of it, each under a `cfg` of their own.
    pub(crate) has_our_marks: bool,
    /// A `cfg` is written on it.
    pub(crate) has_own_cfg: bool,
    /// When a `cfg_attr` makes it `non_exhaustive`.
    pub(crate) non_exhaustive_if: Option<Cfg>,
    /// Rare, and so kept out of line.
    pub(crate) versions: Option<Box<Versions>>,
}

/// What our attributes say of an item's history. A version that a macro's caller supplies is
/// the variable, with its `$`.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Versions {
    /// Its own, or that of a container. rustc's `#[deprecated]` is read from rustdoc instead.
    pub(crate) deprecation: Option<Deprecation>,
    pub(crate) stable_since: Option<Stated>,
    pub(crate) old_names: BTreeMap<String, Deprecation>,
    /// Of a macro call: the string that it gives for each variable.
    pub(crate) arguments: BTreeMap<String, String>,
}

impl Class {
    pub(crate) fn of_source(kind: Kind) -> Self {
        match kind {
            Kind::Module | Kind::FileModule => Self::Module,
            Kind::Struct | Kind::Enum | Kind::Union | Kind::Trait | Kind::TypeAlias => Self::Type,
            Kind::Function | Kind::Const | Kind::Static | Kind::Variant => Self::Value,
            Kind::Field => Self::Field,
            Kind::MacroRules => Self::Macro,
            Kind::Use | Kind::ExternCrate => Self::Use,
            Kind::InherentImpl | Kind::TraitImpl => Self::Impl,
            Kind::MacroCall => Self::MacroCall,
            _ => Self::Unknown,
        }
    }

    pub(crate) fn of_docs(inner: &Inner) -> Self {
        match inner {
            Inner::Module { .. } => Self::Module,
            Inner::ExternCrate { .. } | Inner::Use { .. } => Self::Use,
            Inner::StructField(_) => Self::Field,
            Inner::Impl(_) => Self::Impl,
            Inner::Macro(_) => Self::Macro,
            Inner::Variant { .. }
            | Inner::Function { .. }
            | Inner::ProcMacro { .. }
            | Inner::Constant(_)
            | Inner::Static(_)
            | Inner::AssocConst(_) => Self::Value,
            _ => Self::Type,
        }
    }
}

impl Written {
    /// `condition` is the item's, and `index` its place among the crate's.
    pub(super) fn of(scan: &Scan, id: NodeId, condition: &Cfg, index: usize) -> Self {
        let node = &scan.tree[id];
        let gate = node.gate.as_deref();
        let is_only_a_condition = gate.is_some_and(|gate| {
            gate.is_hand_written
                && gate.removes
                && condition.needs_unstable(&scan.conventions)
                && !gate.cfg.atoms().iter().any(|atom| matches!(atom, Cfg::Attribute(_)))
        });
        Self {
            name: node.plain_name().to_owned(),
            class: Class::of_source(node.kind),
            parent: node.parent,
            condition: index,
            is_unstable: gate.is_some() && !is_only_a_condition,
            has_our_marks: !scan.markings_of(id).is_empty(),
            has_own_cfg: node.wrapper.is_none()
                && node
                    .builtins
                    .conditions
                    .iter()
                    .any(|(cfg, _)| !matches!(cfg, Cfg::Attribute(_))),
            non_exhaustive_if: node.builtins.condition_of("non_exhaustive"),
            versions: Some(Versions::of(scan, id))
                .filter(|versions| *versions != Versions::default())
                .map(Box::new),
        }
    }

    pub(crate) fn old_name(&self, name: &str) -> Option<&Deprecation> {
        self.versions.as_ref()?.old_names.get(name)
    }
}

impl Versions {
    fn of(scan: &Scan, id: NodeId) -> Self {
        let mut versions = Self::default();
        for marking in scan.markings_of(id) {
            match (&marking.mark, marking.old_name()) {
                (Some(Mark::Stable(_)), _) => {
                    versions.stable_since = stated(marking, "since", marking.since_text());
                }
                (_, Some(old_name)) => {
                    let lead = format!("renamed to `{}`", scan.tree[id].name);
                    let deprecation = deprecation(marking, Some(lead));
                    versions.old_names.extend(deprecation.map(|it| (old_name.to_owned(), it)));
                }
                _ => {}
            }
        }
        // rustc gives an item the deprecation of the nearest container that has one.
        let marked = scan.tree.ancestry(id).find(|step| scan.tree[*step].marks.is_deprecated);
        let ours = marked.map_or(&[][..], |marked| scan.markings_of(marked)).iter();
        versions.deprecation = ours
            .filter(|marking| marking.name != Name::Renamed)
            .find_map(|marking| deprecation(marking, None));
        versions
    }
}

/// `lead` is a sentence to go before the author's note.
fn deprecation(marking: &Marking, lead: Option<String>) -> Option<Deprecation> {
    let written = marking.deprecation()?;
    let removal = written.removal.as_ref().map(|removal| match removal {
        Removal::Sometime => "TBD".to_owned(),
        Removal::In(deadline) => deadline.version.to_string(),
    });
    let advice = written.replacement.as_ref().map(|name| format!("Use `{name}` instead."));
    let note = [lead, written.note.clone(), advice].into_iter().flatten().reduce(|text, next| {
        let stop = if text.ends_with(['.', '!', '?']) { "" } else { "." };
        format!("{text}{stop} {next}")
    });
    Some(Deprecation {
        since: stated(marking, "since", marking.since_text()),
        scheduled_removal: stated(marking, "scheduled_removal", removal),
        note,
    })
}

/// `value`, or else the macro variable that stands for the argument `name`.
fn stated(marking: &Marking, name: &str, value: Option<String>) -> Option<Stated> {
    if value.is_some() || !marking.is_partial {
        return value.map(Stated::from);
    }
    let argument = marking.argument(name)?;
    let variable = argument.text().split_once('=')?.1.trim();
    variable.starts_with('$').then(|| variable.to_owned().into())
}
