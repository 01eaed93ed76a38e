//! Hands one item's attributes to core, and keeps what it says.

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};
use stability_core::Level;
use stability_core::engine::ErrorKind;
use stability_core::engine::analysis::Analysis;
use stability_core::engine::mark::{Gate, Mark, Name, Text};
use stability_core::engine::syntax::{Attribute, Item, Place};

use super::definition::{self, Supplied};
use super::tree::NodeId;
use super::walker::{Scope, Setting, Walker};
use crate::report::diagnostic::Diagnostic;
use crate::report::lint::Lint;
use crate::report::location::Location;

/// syn reads an argument by recursion.
pub(super) const MAX_ATTRIBUTE_TOKENS: usize = 1024;

/// One of our attributes in the source.
pub(crate) struct Marking {
    pub(crate) node: NodeId,
    pub(crate) name: Name,
    /// `None` if its arguments are wrong.
    pub(crate) mark: Option<Mark>,
    /// The Cargo feature that it names, unless a macro's caller supplies that.
    pub(crate) feature: Option<String>,
    /// As written.
    pub(crate) attribute: Attribute,
    /// No `cfg_attr` holds it together with another attribute.
    pub(crate) is_alone: bool,
    pub(crate) is_handled: bool,
    /// The whole attribute, or its part of a `cfg_attr`.
    pub(crate) at: Location,
}

impl Marking {
    pub(crate) fn level(&self) -> Option<Level> {
        if let Name::Level(level) = self.name { Some(level) } else { None }
    }

    pub(crate) fn gate(&self) -> Option<&Gate> {
        self.mark.as_ref()?.gate()
    }

    /// Whether it gates on a feature that a macro's caller chooses.
    pub(crate) fn has_supplied_feature(&self) -> bool {
        self.gate().is_some() && self.feature.is_none()
    }

    /// The feature, where that gates the item, and not where it once did.
    pub(crate) fn gate_feature(&self) -> Option<&str> {
        self.gate().and(self.feature.as_deref())
    }

    pub(crate) fn issue(&self) -> Option<&str> {
        match self.mark.as_ref()? {
            Mark::Stable(stable) => stable.issue.as_deref(),
            mark => mark.gate()?.issue.as_deref(),
        }
    }
}

impl Walker<'_> {
    /// Returns whether the item has any attribute of ours.
    pub(super) fn marks(
        &mut self,
        item: &mut Item,
        place: Place,
        node: NodeId,
        scope: &Scope,
    ) -> bool {
        // One of our macros reads the attributes beside its own, too.
        let reads_bare_names = scope.is_handled
            || item.attributes.iter().any(|it| self.scan.spelling.name_of(it, false).is_some());
        let mut written: Vec<(usize, Attribute, Supplied)> = Vec::new();
        for (index, attribute) in item.attributes.iter_mut().enumerate() {
            if self.scan.spelling.name_of(attribute, reads_bare_names).is_none() {
                self.refuse_if_misspelt(attribute, scope);
            } else if size(attribute.meta.iter().cloned().collect()) > MAX_ATTRIBUTE_TOKENS {
                let why = format!(
                    "an attribute is past the limit of {MAX_ATTRIBUTE_TOKENS} tokens; shorten it"
                );
                self.scan.problems.push(Diagnostic::unreadable((locate(attribute, scope), why)));
                return true;
            } else {
                let original = attribute.clone();
                let supplied = match scope.setting >= Setting::MacroCall {
                    true => definition::remove_supplied_arguments(attribute),
                    false => Supplied::Nothing,
                };
                written.push((index, original, supplied));
            }
        }
        let Some((_, first, _)) = written.first() else { return false };
        let at = locate(first, scope);
        let spelling = |it: &Attribute| self.scan.spelling.name_of(it, reads_bare_names);
        let analysis =
            Analysis::of(item, scope.as_macro_sees(place), None, &spelling, self.context);
        let is_whole = written.iter().all(|(.., supplied)| *supplied == Supplied::Nothing);
        self.errors(&analysis, is_whole, &at);
        if scope.setting <= Setting::Code {
            self.placement(item, place, &analysis, scope, &at);
        }
        for found in analysis.marks {
            let Some((_, attribute, supplied)) =
                written.iter().find(|it| Some(it.0) == found.attribute)
            else {
                continue;
            };
            let at = locate(attribute, scope);
            let feature = match &found.mark {
                _ if *supplied == Supplied::Feature => None,
                Some(Mark::Stable(stable)) => stable.feature.as_ref().map(|it| it.value.clone()),
                Some(mark) => mark.gate().map(|gate| self.cargo_feature(&gate.feature, &at)),
                None => None,
            };
            let brackets = attribute.brackets.byte_range();
            let sharing = item.attributes.iter().filter(|it| it.brackets.byte_range() == brackets);
            self.scan.tree.mark(node, found.name);
            self.scan.markings.push(Marking {
                node,
                name: found.name,
                mark: found.mark,
                feature,
                attribute: attribute.clone(),
                is_alone: attribute.conditions.is_empty() || sharing.count() == 1,
                is_handled: scope.is_handled,
                at,
            });
        }
        true
    }

    fn cargo_feature(&self, feature: &Text, at: &Location) -> String {
        let literal = at.narrowed(feature.span);
        if self.scan.spelling.provider.is_predecessor() && literal.text().starts_with("\"unstable")
        {
            return format!("unstable-{}", literal.text().trim_matches('"'));
        }
        feature.value.clone()
    }

    fn errors(&mut self, analysis: &Analysis, is_whole: bool, at: &Location) {
        // Two conditions may well exclude each other, which only a build can tell.
        let cases = analysis.cases.iter().filter(|case| case.conditions_met <= 1);
        let mut seen = BTreeSet::new();
        for error in analysis.errors.iter().chain(cases.flat_map(|case| &case.errors)) {
            let lint = match error.kind {
                ErrorKind::Overdue => Lint::Overdue,
                ErrorKind::Invalid | ErrorKind::MissingNonExhaustive if is_whole => {
                    Lint::InvalidAttribute
                }
                ErrorKind::Invalid | ErrorKind::MissingNonExhaustive => continue,
            };
            let at = at.narrowed(error.span);
            if seen.insert((at.range.start, &error.message)) {
                self.scan.findings.push(lint.at(at, &error.message));
            }
        }
    }
}

pub(super) fn locate(attribute: &Attribute, scope: &Scope) -> Location {
    match (attribute.meta.first(), attribute.meta.last()) {
        (Some(first), Some(last)) if !attribute.conditions.is_empty() => {
            scope.source.spanning(first.span(), last.span())
        }
        _ => scope.source.spanning(attribute.start, attribute.brackets),
    }
}

pub(super) fn size(stream: TokenStream) -> usize {
    let of = |token: TokenTree| {
        if let TokenTree::Group(group) = token { 1 + size(group.stream()) } else { 1 }
    };
    stream.into_iter().map(of).sum()
}
