//! A proposal, and how far the search has come with it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::attempt::{Attempt, Proposal};
use crate::report::location::Location;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// It is in the next build.
    Pending,
    SetAside,
    /// It touches the same bytes as another proposal, and must be planned again after that one.
    Displaced,
    Accepted,
    Rejected,
}

pub(super) struct Candidate<'a> {
    proposal: &'a dyn Proposal,
    pub(super) state: State,
    /// The position of its current attempt.
    pub(super) attempt: usize,
    /// Why each earlier attempt was ruled out.
    pub(super) reasons: Vec<String>,
    /// The lines of the errors that ruled its attempts out. If another proposal later turns out to
    /// cause an error on one of them, this one may have been innocent, and starts again.
    pub(super) accused_at: BTreeSet<(PathBuf, usize)>,
    had_second_chance: bool,
}

impl<'a> Candidate<'a> {
    pub(super) fn new(proposal: &'a dyn Proposal) -> Self {
        let (attempt, reasons, accused_at) = Default::default();
        Self {
            proposal,
            state: State::Pending,
            attempt,
            reasons,
            accused_at,
            had_second_chance: false,
        }
    }

    pub(super) fn current(&self) -> &Attempt {
        &self.proposal.attempts()[self.attempt]
    }

    pub(super) fn start_again(&mut self) {
        if self.state != State::Accepted && !self.had_second_chance {
            self.reasons.clear();
            (self.state, self.attempt, self.had_second_chance) = (State::SetAside, 0, true);
        }
    }

    /// Where it edits, and where the uses are that its edits give another meaning.
    pub(super) fn places(&self) -> Vec<Location> {
        let uses = self.proposal.affected().into_iter();
        uses.chain(self.current().edits.iter().map(|edit| edit.at.clone())).collect()
    }

    pub(super) fn rule_out(&mut self, reason: String) {
        self.reasons.push(reason);
        self.attempt += 1;
        if self.attempt == self.proposal.attempts().len() {
            self.state = State::Rejected;
        }
    }
}
