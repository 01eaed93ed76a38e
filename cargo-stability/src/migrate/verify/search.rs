//! Finds the changes that build. If all of them do, that takes one build.
//!
//! An error that only one change can have caused rules that change's attempt out. Of several
//! suspects, half are set aside until the rest are settled.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::blame::{KnownWarnings, Objection};
use super::candidate::{Candidate, State};
use super::draft::Draft;
use super::probe::{self, Answers};
use crate::edit::bytes::Edit;
use crate::migrate::code::sources::Sources;
use crate::migrate::plan::change::{Attempt, Change};
use crate::report::location::Location;
use crate::trial::compiler::Compiler;
use crate::trial::messages::Remark;

/// Bounds the time that a crate with very many bad suggestions can take.
const MAX_BUILDS: usize = 60;

pub(crate) enum Verdict {
    /// With the position of the attempt that was kept.
    Accepted(usize),
    Rejected(String),
}

pub(crate) struct Settlement {
    pub(crate) verdicts: Vec<(Change, Verdict)>,
    /// The text with all that was accepted, and what the compiler says about it.
    pub(crate) result: Option<(Draft, Vec<Remark>)>,
}

/// `before` is what the compiler said about the text that the changes start from.
pub(crate) fn settle(
    changes: Vec<Change>,
    before: &[Remark],
    compiler: &mut Compiler<'_>,
    sources: &Sources<'_>,
) -> Result<Settlement> {
    let known = KnownWarnings::among(before);
    let candidates = changes.into_iter().map(Candidate::new);
    let mut search = Search { candidates: candidates.collect(), sources };
    let mut result: Option<(Draft, Vec<Remark>)> = None;
    while compiler.runs < MAX_BUILDS && search.choose_pending() {
        let pending = search.attempts(State::Pending);
        let questions: Vec<Edit> =
            pending.flat_map(|own| &own.probes).map(probe::question).collect();
        let draft = Draft::new(search.edits())?;
        let probed = Draft::new(search.edits().chain(&questions))?;
        let outcome = compiler.check(&draft.texts(sources), &probed.texts(sources))?;
        let objections = known.objections(&outcome, &draft, sources);
        let is_misled = outcome.finished.succeeded
            && search.judge_probes(&Answers::new(&outcome.answers, &probed, sources));
        if is_misled {
            continue;
        } else if objections.is_empty() {
            search.move_all(State::Pending, State::Accepted);
            result = Some((draft, outcome.remarks));
        } else {
            search.blame(&objections);
        }
    }
    Ok(Settlement { verdicts: search.candidates.into_iter().filter_map(verdict).collect(), result })
}

fn verdict(
    Candidate { change, state, attempt, reasons, .. }: Candidate,
) -> Option<(Change, Verdict)> {
    let verdict = match (state, reasons.into_iter().next()) {
        (State::Displaced, _) => return None,
        (State::Accepted, _) => Verdict::Accepted(attempt),
        (State::Rejected, Some(first)) => Verdict::Rejected(first),
        _ => Verdict::Rejected(format!("{MAX_BUILDS} builds did not tell whether it can change")),
    };
    Some((change, verdict))
}

struct Search<'a> {
    candidates: Vec<Candidate>,
    sources: &'a Sources<'a>,
}

impl Search<'_> {
    fn attempts(&self, state: State) -> impl Iterator<Item = &Attempt> {
        self.candidates.iter().filter(move |own| own.state == state).map(Candidate::current)
    }

    /// Those of the next build.
    fn edits(&self) -> impl Iterator<Item = &Edit> {
        let attempts = self.attempts(State::Accepted).chain(self.attempts(State::Pending));
        attempts.flat_map(|attempt| &attempt.edits)
    }

    fn move_all(&mut self, from: State, to: State) {
        self.candidates.iter_mut().filter(|own| own.state == from).for_each(|own| own.state = to);
    }

    /// Whether there is anything left to build.
    fn choose_pending(&mut self) -> bool {
        self.displace_overlaps();
        if self.attempts(State::Pending).next().is_none() {
            self.move_all(State::SetAside, State::Pending);
            self.displace_overlaps();
        }
        self.attempts(State::Pending).next().is_some()
    }

    fn displace_overlaps(&mut self) {
        let mut taken: BTreeMap<(&Path, usize, usize), &str> = BTreeMap::new();
        let mut displaced: Vec<usize> = Vec::new();
        for state in [State::Accepted, State::Pending] {
            for (position, candidate) in
                self.candidates.iter().enumerate().filter(|(_, own)| own.state == state)
            {
                let edits = candidate.current().edits.iter();
                let edits = edits.map(|Edit { at, text }| {
                    ((&*at.source.path, at.range.start, at.range.end), &**text)
                });
                let overlaps = |(place, text): ((&Path, usize, usize), &str)| -> bool {
                    let (path, start, end) = place;
                    let nearest = taken.range(..(path, end, 0)).next_back();
                    nearest.is_some_and(|(other, own)| {
                        other.0 == path && other.2 > start && (*other, *own) != (place, text)
                    })
                };
                if edits.clone().any(overlaps) {
                    displaced.push(position);
                } else {
                    taken.extend(edits);
                }
            }
        }
        displaced
            .into_iter()
            .for_each(|position| self.candidates[position].state = State::Displaced);
    }

    /// Rules out each attempt that resolves to something else, and tells whether there was one.
    fn judge_probes(&mut self, answers: &Answers<'_>) -> bool {
        let mut is_misled = false;
        for candidate in self.candidates.iter_mut().filter(|own| own.state == State::Pending) {
            let Attempt { name, probes, .. } = candidate.current();
            if let Err(reason) =
                probes.iter().try_for_each(|site| answers.judge(&candidate.change, name, site))
            {
                candidate.rule_out(reason);
                is_misled = true;
            }
        }
        is_misled
    }

    fn blame(&mut self, objections: &[Objection]) {
        let pending =
            self.candidates.iter().enumerate().filter(|(_, own)| own.state == State::Pending);
        let pending: Vec<(usize, Vec<Location>)> =
            pending.map(|(position, own)| (position, own.places())).collect();
        let suspects: Vec<Vec<usize>> =
            objections.iter().map(|own| own.suspects(&pending, self.sources)).collect();
        let mut guilty: BTreeMap<usize, &Objection> = BTreeMap::new();
        for (objection, suspects) in objections.iter().zip(&suspects) {
            if let [only] = suspects[..] {
                guilty.entry(only).or_insert(objection);
            }
        }
        let lines: BTreeSet<(PathBuf, usize)> =
            guilty.values().filter_map(|own| own.line()).collect();
        for (position, candidate) in self.candidates.iter_mut().enumerate() {
            if let Some(objection) = guilty.get(&position) {
                let name = &candidate.current().name;
                candidate.rule_out(format!("`{name}` {}", objection.reason));
                candidate.accused_at.extend(objection.line());
            } else if !candidate.accused_at.is_disjoint(&lines) {
                candidate.start_again();
            }
        }
        for suspects in
            suspects.iter().filter(|all| all.iter().all(|own| !guilty.contains_key(own)))
        {
            for position in &suspects[suspects.len().div_ceil(2)..] {
                self.candidates[*position].state = State::SetAside;
            }
        }
    }
}
