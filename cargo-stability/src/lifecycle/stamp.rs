//! Plans the replacement of each placeholder `since` by the version of a release.

use std::collections::HashSet;
use std::rc::Rc;

use stability_core::engine::version::Version;

use crate::edit::bytes::{Edit, Edits};
use crate::edit::ownership::Ownership;
use crate::project::conventions::Conventions;
use crate::report::location::Location;
use crate::scan::Scan;
use crate::source::tokens::Tokens;

#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) edits: Edits,
    pub(crate) chores: Vec<String>,
}

impl Plan {
    pub(crate) fn add(&mut self, scan: &Scan, version: &Version, ownership: &Ownership) {
        let conventions = &scan.conventions;
        let placeholders: Vec<Location> =
            scan.all_markings().filter_map(|marking| marking.placeholder(conventions)).collect();
        if scan.all_markings().any(|marking| marking.is_partial) {
            for at in given_to_macros(scan, conventions, &placeholders) {
                let text = at.text();
                self.chores
                    .push(format!("{at}: a macro is given {text}, which may become a `since`"));
            }
        }
        for at in placeholders {
            match ownership.objection(&at.source) {
                Some(objection) => self.chores.push(format!("{at}: not stamped, as {objection}")),
                None => self.edits.add(Edit { at, text: format!("\"{version}\"") }),
            }
        }
    }
}

/// The strings in macro calls that read like a placeholder, other than the `known` ones.
fn given_to_macros(scan: &Scan, conventions: &Conventions, known: &[Location]) -> Vec<Location> {
    let known: HashSet<(&str, usize)> = known.iter().map(Location::order).collect();
    let mut found: Vec<Location> = Vec::new();
    for source in &scan.sources {
        let tokens = Tokens::new(Rc::clone(source));
        for index in 0..tokens.len() {
            let Some(text) = tokens.text(index).strip_prefix('"') else { continue };
            let text = text.trim_end_matches('"');
            let at = tokens.at(index, index);
            if conventions.is_placeholder(text)
                && !text.contains(' ')
                && !known.contains(&at.order())
                && tokens.parent(index).is_some_and(|open| tokens.before(open, 1) == "!")
            {
                found.push(at);
            }
        }
    }
    found
}
