//! Finds the place of a key in a `Cargo.toml`.

use std::path::Path;
use std::rc::Rc;

use anyhow::{Result, anyhow};
use toml::de::{DeTable, DeValue};

use super::files;
use crate::report::diagnostic::Diagnostic;
use crate::report::location::{Location, Source};

/// Cargo reads the values for us; this only says where they stand.
pub(crate) struct Manifest {
    pub(crate) source: Rc<Source>,
}

impl Manifest {
    pub(crate) fn read(path: &Path, root: &Path) -> Result<Self> {
        let source = files::read(path, root)
            .map_err(|unread| anyhow!(Diagnostic::unreadable(unread).message))?;
        Ok(Self { source })
    }

    /// A string that `cargo metadata` does not report.
    pub(crate) fn string(&self, table: &str, key: &str) -> Option<String> {
        let document = DeTable::parse_recoverable(&self.source.text).0;
        Some(document.get_ref().get(table)?.get_ref().get(key)?.get_ref().as_str()?.to_owned())
    }

    /// The last of `keys` that is there. A key also picks an equal string out of an array.
    pub(crate) fn locate(&self, keys: &[&str]) -> Location {
        self.follow(keys).0
    }

    /// Whether all of `keys` are there, in the sense of `locate`.
    pub(crate) fn contains(&self, keys: &[&str]) -> bool {
        self.follow(keys).1
    }

    /// The last of `keys` that is there, and whether that is the last of all.
    fn follow(&self, keys: &[&str]) -> (Location, bool) {
        let document = DeValue::Table(DeTable::parse_recoverable(&self.source.text).0.into_inner());
        let (mut value, mut range) = (&document, 0..0);
        let squeezed = |key: &str| key.replace(' ', "");
        for key in keys {
            let next = match value {
                DeValue::Table(table) => table
                    .iter()
                    .find(|(name, _)| squeezed(name.get_ref()) == squeezed(key))
                    .map(|(name, value)| (value.get_ref(), name.span())),
                DeValue::Array(array) => array
                    .iter()
                    .find(|entry| entry.get_ref().as_str() == Some(key))
                    .map(|entry| (entry.get_ref(), entry.span())),
                _ => None,
            };
            let Some(next) = next else { return (self.source.at(range), false) };
            (value, range) = next;
        }
        (self.source.at(range), true)
    }
}
