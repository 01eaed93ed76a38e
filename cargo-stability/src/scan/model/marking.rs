//! An attribute that the scan found: one of ours, or rustc's `deprecated`.

use stability_core::Level;
use stability_core::engine::mark::{Deprecation, Gate, Mark, Name, Removal, Since};
use stability_core::engine::syntax::{Attribute, is_word, split_at_commas};
use stability_core::engine::version::Version;

use super::node::NodeId;
use crate::edit::deletion;
use crate::project::conventions::Conventions;
use crate::report::location::Location;
use crate::source::cfg::{Cfg, Switch};

pub(crate) struct Marking {
    pub(crate) node: NodeId,
    pub(crate) name: Name,
    /// `None` if its arguments are wrong.
    pub(crate) mark: Option<Mark>,
    /// The Cargo feature that it names, if that is all of its switch and no macro's caller supplies it.
    pub(crate) feature: Option<String>,
    /// As written.
    pub(crate) attribute: Attribute,
    /// No `cfg_attr` holds it together with another attribute.
    pub(crate) is_alone: bool,
    /// One of our macros on a container, or `items!`, sees it.
    pub(crate) is_handled: bool,
    /// A macro's caller supplies some of its arguments.
    pub(crate) is_partial: bool,
    /// The whole attribute, or its part of a `cfg_attr`.
    pub(crate) at: Location,
}

impl Marking {
    /// The level of a `renamed` is that of the old name.
    pub(crate) fn level(&self) -> Option<Level> {
        match self.name {
            Name::Level(level) => Some(level),
            Name::Renamed => Some(Level::Deprecated),
            _ => None,
        }
    }

    pub(crate) fn gate(&self) -> Option<&Gate> {
        self.mark.as_ref()?.gate()
    }

    /// What opens its gate. `None` for `doc_only`, and where a macro's caller chooses that.
    pub(crate) fn gate_cfg(&self) -> Option<Cfg> {
        let feature = || Some(Cfg::Pair("feature".to_owned(), self.gate_feature()?.to_owned()));
        self.predicate().or_else(feature)
    }

    /// The content of its `cfg(..)` argument.
    pub(crate) fn predicate(&self) -> Option<Cfg> {
        Some(Cfg::parse(&self.gate()?.switch.cfg()?.tokens()))
    }

    pub(crate) fn is_doc_only(&self) -> bool {
        self.gate().is_some_and(|gate| gate.switch.is_doc_only())
    }

    /// Whether it gates on a switch that a macro's caller chooses.
    pub(crate) fn has_supplied_feature(&self) -> bool {
        self.feature.is_none() && self.gate().is_some_and(|gate| gate.switch.feature().is_some())
    }

    /// The unstable switches that its gate names.
    pub(crate) fn switches(&self, conventions: &Conventions) -> Vec<Switch> {
        match (self.gate_feature(), self.predicate()) {
            (Some(feature), _) => vec![Switch::Feature(feature.to_owned())],
            (None, Some(predicate)) => predicate.switches(conventions),
            (None, None) => Vec::new(),
        }
    }

    /// Every Cargo feature that its gate tests, unstable or not.
    pub(crate) fn tested_features(&self) -> Vec<String> {
        let Some(predicate) = self.predicate() else {
            return Vec::from_iter(self.gate_feature().map(str::to_owned));
        };
        let feature = |atom: &Cfg| match atom.as_setting()? {
            Switch::Feature(name) => Some(name),
            Switch::Flag(_) => None,
        };
        predicate.atoms().into_iter().filter_map(feature).collect()
    }

    /// The feature that gates the item. `None` for the retired feature of a `stable`.
    pub(crate) fn gate_feature(&self) -> Option<&str> {
        self.gate().and(self.feature.as_deref())
    }

    pub(crate) fn issue(&self) -> Option<&str> {
        match self.mark.as_ref()? {
            Mark::Stable(stable) => stable.issue.as_deref(),
            mark => mark.gate()?.issue.as_deref(),
        }
    }

    pub(crate) fn deprecation(&self) -> Option<&Deprecation> {
        match self.mark.as_ref()? {
            Mark::Deprecated(deprecation) | Mark::RustcDeprecated(deprecation) => Some(deprecation),
            Mark::Renamed(rename) => Some(&rename.deprecation),
            _ => None,
        }
    }

    /// The `from` of a `renamed`.
    pub(crate) fn old_name(&self) -> Option<&str> {
        if let Some(Mark::Renamed(rename)) = &self.mark { Some(&rename.from.value) } else { None }
    }

    /// `path`, which leads to the item, made to lead to what this attribute speaks of.
    pub(crate) fn subject_path(&self, path: String) -> String {
        match (self.old_name(), path.rsplit_once("::")) {
            (Some(old_name), Some((parent, _))) => format!("{parent}::{old_name}"),
            _ => path,
        }
    }

    /// Its `since` as a full version, or as written if that is not a version.
    pub(crate) fn since_text(&self) -> Option<String> {
        match self.mark.as_ref()? {
            Mark::Stable(stable) | Mark::ConstStable(stable) => stable.since_text(),
            _ => self.deprecation()?.since_text(),
        }
    }

    /// The string of its `since`, if that stands for the coming release. Such a `since` is valid,
    /// and nothing is ever due by it.
    pub(crate) fn placeholder(&self, conventions: &Conventions) -> Option<Location> {
        let arguments = split_at_commas(self.attribute.arguments()?);
        let since = arguments.iter().find(|argument| is_word(argument.first(), "since"))?;
        let [_, _, value] = since.as_slice() else { return None };
        let is_placeholder = conventions.is_placeholder(&Attribute::string_value(value)?);
        is_placeholder.then(|| self.at.source.spanning(value.span(), value.span()))
    }

    /// The version in which a deprecated item is to go: its own, or else by the removal rule.
    pub(crate) fn removal(&self, conventions: &Conventions) -> Option<Version> {
        let deprecation = self.deprecation()?;
        if self.placeholder(conventions).is_some() {
            return None;
        }
        match (&deprecation.removal, &deprecation.since) {
            (Some(Removal::In(deadline)), _) => Some(deadline.version.clone()),
            (None, Some(Since::Version(since))) if !self.is_partial => {
                conventions.removal_by_rule(since)
            }
            _ => None,
        }
    }

    /// Where `name = value` is written.
    pub(crate) fn argument(&self, name: &str) -> Option<Location> {
        let arguments = split_at_commas(self.attribute.arguments()?);
        let argument = arguments.iter().find(|argument| is_word(argument.first(), name))?;
        Some(self.at.source.spanning(argument.first()?.span(), argument.last()?.span()))
    }

    /// Where a message about the argument `name` points.
    pub(crate) fn argument_or_whole(&self, name: &str) -> Location {
        self.argument(name).unwrap_or_else(|| self.at.clone())
    }

    /// What to delete to take the attribute off its item, and leave the others.
    pub(crate) fn extent_of_removal(&self) -> Location {
        let source = &self.at.source;
        let part = match self.is_alone {
            true => source.spanning(self.attribute.start, self.attribute.brackets),
            false => deletion::with_comma(&self.at),
        };
        let lines = source.at(part.lines());
        if lines.text().trim() == part.text() {
            return lines;
        }
        let rest = source.text[part.range.end..].trim_start_matches([' ', '\t']);
        source.at(part.range.start..source.text.len() - rest.len())
    }

    /// Whether a bare attribute among its item's `siblings` may work only because this one is there.
    pub(crate) fn holds_up(&self, siblings: &[Self]) -> bool {
        let is_bare =
            |marking: &Self| !marking.is_handled && marking.attribute.path == marking.name.as_str();
        !is_bare(self) && siblings.iter().any(is_bare)
    }
}
