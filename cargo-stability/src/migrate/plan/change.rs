//! The unit that is tried, and then kept or left: all the edits that stand or fall together.

use std::rc::Rc;

use crate::edit::bytes::Edit;
use crate::migrate::code::file::File;
use crate::migrate::deprecation::Item;
use crate::report::location::Location;
pub(crate) use crate::trial::attempt::Attempt;
use crate::trial::attempt::Proposal;

/// A token of a file.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) file: Rc<File>,
    pub(crate) index: usize,
    /// The position of the use that the compiler reported here, if it did.
    pub(crate) reported: Option<usize>,
}

impl Site {
    /// Puts `text` in the place of the tokens from `first` to this one.
    pub(crate) fn replace_from(&self, first: usize, text: String) -> Edit {
        Edit { at: self.file.tokens.at(first, self.index), text }
    }
}

pub(crate) struct Change {
    pub(crate) item: Rc<Item>,
    /// Every place that has the old name.
    pub(crate) sites: Vec<Site>,
    /// Ways to make the change, the best first. Never empty.
    pub(crate) attempts: Vec<Attempt>,
}

impl Proposal for Change {
    fn attempts(&self) -> &[Attempt] {
        &self.attempts
    }

    fn affected(&self) -> Vec<Location> {
        self.sites.iter().map(|site| site.file.tokens.at(site.index, site.index)).collect()
    }
}
