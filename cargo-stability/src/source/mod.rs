//! Rust text: tokens with their byte ranges, `use` trees, `cfg` conditions and the files of modules.
//!
//! Nothing here knows of marks or of more than one file at a time.

pub(crate) mod cfg;
pub(crate) mod entries;
pub(crate) mod identifiers;
pub(crate) mod imports;
pub(crate) mod lexer;
pub(crate) mod logic;
pub(crate) mod module_files;
pub(crate) mod tokens;

#[cfg(test)]
mod properties;
