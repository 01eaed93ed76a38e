//! The unit that is tried, and then kept or left: all the edits that stand or fall together.

use std::rc::Rc;

use crate::edit::bytes::Edit;
use crate::migrate::code::file::File;
use crate::migrate::deprecation::Item;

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
    pub(crate) package: usize,
    pub(crate) item: Rc<Item>,
    /// Every place that has the old name.
    pub(crate) sites: Vec<Site>,
    /// Ways to make the change, the best first. Never empty.
    pub(crate) attempts: Vec<Attempt>,
}

#[derive(Default)]
pub(crate) struct Attempt {
    /// The successor's name.
    pub(crate) name: String,
    /// Whether that is the successor of the module or type around the item.
    pub(crate) renames_parent: bool,
    pub(crate) edits: Vec<Edit>,
    /// The calls for which only the compiler can tell what the new name resolves to.
    pub(crate) probes: Vec<Site>,
    /// Why the old name stays as an alias of the new one, if it does.
    pub(crate) aliased_because: Option<String>,
}

impl Attempt {
    pub(crate) fn new(name: &str, edits: Vec<Edit>) -> Self {
        Self { name: name.to_owned(), edits, ..Self::default() }
    }
}
