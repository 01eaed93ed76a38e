//! Replaces a use by the definition of the deprecated item.

use super::code::sources::Sources;
use super::definition::Definition;
use super::deprecation::Use;
use super::plan::change::Site;
use crate::trial::attempt::Attempt;

/// The ways to write `definition` in the place of `used`, the best first, or the reason why there
/// is none. `site` is the last token of the name.
pub(super) fn attempts(
    _sources: &Sources<'_>,
    _used: &Use,
    _site: &Site,
    _definition: &Definition,
) -> Result<Vec<Attempt>, String> {
    Err("its definition cannot be written here".into())
}
