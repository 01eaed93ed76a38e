//! Follows the standard library's notes where its source is not installed.
//!
//! That is safe only for the methods of primitive types, such as `trim_left`. No impl can override
//! them, and rustc confirms that the new name finds the standard library's method too.

use super::Planner;
use super::change::{Attempt, Site};
use crate::migrate::code::file::Role;
use crate::migrate::code::macros;
use crate::migrate::definition::STANDARD_CRATES;
use crate::migrate::deprecation::Use;
use crate::migrate::successor::note;
use crate::source::identifiers::{is_capitalized, spell};
use crate::trial::attempt::{Expected, Probe};

pub(super) fn attempts(planner: &Planner<'_>, used: &Use, site: &Site) -> Option<Vec<Attempt>> {
    let item = &used.item;
    let is_of_primitive =
        STANDARD_CRATES.contains(&item.parent.first()?.as_str()) && item.shown.contains("<impl ");
    let advice = note::advice(&item.note)?;
    let [name] = advice.path.as_slice() else { return None };
    let fits = is_of_primitive
        && !is_capitalized(name)
        && (advice.is_rename || planner.takes_suggestions)
        && matches!(site.role(), Role::Member | Role::Qualified)
        && site.file.tokens.macro_definition_around(site.index).is_none()
        && macros::reader_of(site, planner.sources, used.package).is_none();
    let edit = site.replace_from(site.index, spell(&[name]));
    let probe = Probe { edit: 0, name_end: edit.text.len(), expected: Expected::StandardLibrary };
    fits.then(|| vec![Attempt { probes: vec![probe], ..Attempt::new(name, vec![edit]) }])
}
