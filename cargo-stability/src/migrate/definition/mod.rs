//! Finds the definition of a deprecated item, and resolves names there and across crates.

mod deprecated;
mod finder;
mod lookup;
mod overrides;
mod packages;
mod symbol;

pub(crate) use deprecated::{Definition, Item};
pub(crate) use finder::candidates;
pub(crate) use packages::{Packages, STANDARD_CRATES};
pub(crate) use symbol::{CrateId, ScannedPackage, Symbol, is_twin};
