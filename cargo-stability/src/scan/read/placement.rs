//! Attributes that stand where they cannot work, which a macro never gets to say.

use stability_core::engine::Effect;
use stability_core::engine::analysis::Analysis;
use stability_core::engine::mark::Name;
use stability_core::engine::syntax::{Attribute, Item, Kind, Place, is_word};

use super::scope::Scope;
use crate::report::lint::Lint;
use crate::report::location::Location;
use crate::report::wording;
use crate::scan::model::contents::Scan;
use crate::scan::model::spelling::{LEVELS, is_reserved};

pub(super) fn refuse_inner_attributes(scan: &mut Scan, attributes: &[Attribute], scope: &Scope) {
    for attribute in attributes {
        if scan.spelling.after_crate(&attribute.path).is_some() {
            let message = "rustc runs no macro as an inner attribute; put it on the `mod` \
                           item, inside `stability::items!` for a file module";
            scan.findings.push(Lint::InvalidAttribute.at(scope.locate(attribute), message));
        }
    }
}

pub(super) fn check(
    scan: &mut Scan,
    item: &Item,
    place: Place,
    analysis: &Analysis,
    scope: &Scope,
    at: &Location,
) {
    let crate_name = scan.spelling.crate_name();
    let mut paths =
        analysis.marks.iter().filter_map(|written| Some(&item.attributes[written.attribute?].path));
    let reserved = paths.clone().next().filter(|_| paths.all(|path| is_reserved(path)));
    let refusal = match item.kind {
        _ if scope.is_handled => None,
        Kind::Field | Kind::Variant => Some(format!(
            "rustc runs no macro on a {}; put `#[{crate_name}::members]` on its container",
            item.noun()
        )),
        Kind::FileModule => Some(format!(
            "rustc runs no attribute macro on a file module; wrap it in \
             `{crate_name}::items! {{ .. }}`"
        )),
        Kind::Unknown if is_word(item.tokens.first(), "let") => {
            Some("a `let` is no item; remove the attribute".to_owned())
        }
        _ => reserved.map(|name| {
            format!("a bare `{name}` is rustc's own attribute; write `#[{crate_name}::{name}(..)]`")
        }),
    };
    if let Some(message) = refusal {
        return scan.findings.push(Lint::InvalidAttribute.at(at.clone(), message));
    }
    let without_effect = analysis.cases.iter().find_map(|case| {
        let has_no_effect = item.kind != Kind::Unknown
            && case.model.effect(item, scope.as_macro_sees(place)) == Effect::Nothing;
        case.model.gates.first().filter(|_| has_no_effect)
    });
    let Some(gate) = without_effect else { return };
    let why = match (place, item.kind) {
        (Place::Trait, _) if scan.spelling.provider.is_predecessor() => {
            "which stays public; use `#[cfg(feature = ..)]`, or `members` of stability 0.3"
                .to_owned()
        }
        (Place::Trait, _) => {
            format!("which stays public; put `#[{crate_name}::members]` on the trait")
        }
        (Place::TraitImpl, _) => {
            "which is as public as its trait; gate the impl, or add `remove`".to_owned()
        }
        (_, Kind::MacroRules) => {
            "which is not exported; add `remove`, or drop the attribute".to_owned()
        }
        _ => "which is not public; make it `pub`, add `remove`, or drop the attribute".to_owned(),
    };
    let message = format!("`unstable` has no effect on {}, {why}", item.describe());
    scan.findings.push(Lint::NoEffect.at(at.narrowed(gate.span), message));
}

pub(super) fn refuse_if_misspelt(scan: &mut Scan, attribute: &Attribute, scope: &Scope) {
    if let Some(word) = scan.spelling.after_crate(&attribute.path).filter(|word| !word.is_empty()) {
        let others =
            [Name::Renamed, Name::Upstream, Name::IfTrack, Name::UnlessTrack, Name::Members];
        let names = LEVELS.map(Name::Level).into_iter().chain(others).map(Name::as_str);
        let message = format!("unknown attribute `{word}`; {}", wording::choices(word, names));
        scan.findings.push(Lint::InvalidAttribute.at(scope.locate(attribute), message));
    }
}
