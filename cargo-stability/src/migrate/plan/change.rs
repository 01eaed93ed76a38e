//! The unit that is tried, and then kept or left: all the edits that stand or fall together.

use std::rc::Rc;

pub(crate) use crate::migrate::code::file::Site;
use crate::migrate::deprecation::Item;
use crate::report::location::Location;
pub(crate) use crate::trial::attempt::Attempt;
use crate::trial::attempt::Proposal;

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
        self.sites.iter().map(Site::at).collect()
    }
}
