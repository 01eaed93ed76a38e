//! Finds the proposals that build. If all of them do, that takes one build.
//!
//! An error that only one proposal can have caused rules that proposal's attempt out. Of several
//! suspects, half are set aside until the rest are settled.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::attempt::{Attempt, Expected, Point, Probe, Proposal, TypeProbe};
use super::blame::{self, Objection};
use super::candidate::{Candidate, State};
use super::draft::Draft;
use super::messages::Remark;
use super::probe::{self, Answers, Expression, Question, Types};
use super::session::Session;
use crate::edit::bytes::Edit;
use crate::report::location::Location;

/// Bounds the time that a crate with very many bad suggestions can take.
const MAX_BUILDS: usize = 60;

pub(crate) enum Verdict {
    /// With the position of the attempt that was kept.
    Accepted(usize),
    Rejected(String),
    /// It touches the same bytes as another proposal, and must be made again after that one.
    Displaced,
}

pub(crate) struct Settlement {
    /// One for each proposal.
    pub(crate) verdicts: Vec<Verdict>,
    /// The text with all that was accepted and its warnings, for [`Session::accept`].
    pub(crate) result: Option<(Draft, Vec<Remark>)>,
}

/// A new warning that `is_tolerated` does not count against the edits.
pub(crate) fn settle(
    session: &mut Session<'_>,
    proposals: &[impl Proposal],
    is_tolerated: &dyn Fn(&Objection) -> bool,
) -> Result<Settlement> {
    let candidates = proposals.iter().map(|proposal| Candidate::new(proposal));
    let mut search = Search { candidates: candidates.collect() };
    let mut result: Option<(Draft, Vec<Remark>)> = None;
    while session.compiler.runs < MAX_BUILDS && search.choose_pending() {
        let draft = Draft::new(search.edits())?;
        let mut questions: Vec<Question> = Vec::new();
        let mut expressions: Vec<Expression> = Vec::new();
        for attempt in search.attempts(State::Pending) {
            expressions
                .extend(attempt.type_probes.iter().map(|own| expression(&draft, attempt, own)));
            questions
                .extend(attempt.probes.iter().filter_map(|own| question(&draft, attempt, own)));
        }
        let (outcome, answers, types) =
            probe::check_with_types(session, &draft, &questions, &expressions)?;
        let mut objections = blame::objections(session, &draft, &outcome);
        if outcome.finished.succeeded {
            objections.retain(|objection| !is_tolerated(objection));
            let deprecated = deprecated_names(session, &outcome.remarks);
            if search.rule_out_misled(&draft, &answers, &types, &deprecated) {
                continue;
            }
        }
        if objections.is_empty() && search.attempts(State::Pending).any(|own| own.may_overflow) {
            let overflows = probe::check_overflows(session, &draft)?;
            objections = blame::objections(session, &draft, &overflows);
        }
        if objections.is_empty() {
            search.move_all(State::Pending, State::Accepted);
            result = Some((draft, outcome.remarks));
        } else {
            search.blame(&objections);
        }
    }
    Ok(Settlement { verdicts: search.candidates.into_iter().map(verdict).collect(), result })
}

/// Where each name that `remarks` call deprecated ends, in the text that was checked.
fn deprecated_names(session: &Session<'_>, remarks: &[Remark]) -> HashSet<Question> {
    let end = |remark: &Remark| -> Option<Question> {
        let span = remark.spans.first()?;
        Some((span.file.to_path_buf(), span.range_after(session.source(&span.file)?.bom).end))
    };
    remarks.iter().filter(|remark| remark.is_deprecation()).filter_map(end).collect()
}

fn question(draft: &Draft, attempt: &Attempt, probe: &Probe) -> Option<Question> {
    let edit = attempt.edits.get(probe.edit)?;
    Some((edit.at.source.path.clone(), draft.start_of(edit)? + probe.name_end))
}

fn expression(draft: &Draft, attempt: &Attempt, probe: &TypeProbe) -> Expression {
    let path = &attempt.edits[0].at.source.path;
    let offset = |point: Point| draft.moved(path, point.anchor) + point.offset;
    (path.clone(), offset(probe.start)..offset(probe.end))
}

fn verdict(Candidate { state, attempt, reasons, .. }: Candidate<'_>) -> Verdict {
    match (state, reasons.into_iter().next()) {
        (State::Displaced, _) => Verdict::Displaced,
        (State::Accepted, _) => Verdict::Accepted(attempt),
        (State::Rejected, Some(first)) => Verdict::Rejected(first),
        _ => Verdict::Rejected(format!("{MAX_BUILDS} builds did not tell whether it can change")),
    }
}

struct Search<'a> {
    candidates: Vec<Candidate<'a>>,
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

    /// Rules out each attempt that builds and is still wrong, and tells whether there was one.
    fn rule_out_misled(
        &mut self,
        draft: &Draft,
        answers: &Answers,
        types: &Types,
        deprecated: &HashSet<Question>,
    ) -> bool {
        let mut is_misled = false;
        for candidate in self.candidates.iter_mut().filter(|own| own.state == State::Pending) {
            let attempt = candidate.current();
            let judge = |own: &Probe| -> Option<String> {
                let written = &attempt.edits[own.edit].text[..own.name_end];
                let name =
                    written.rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_');
                let (name, asked) = (name.take(1).last()?, question(draft, attempt, own));
                // Without its source, only the warning tells that a function is deprecated.
                let is_standard = matches!(own.expected, Expected::StandardLibrary);
                if is_standard && asked.as_ref().is_some_and(|own| deprecated.contains(own)) {
                    return Some(format!("`{name}` is deprecated too"));
                }
                probe::judge(name, &own.expected, asked.and_then(|own| answers.get(&own))).err()
            };
            let judge_type = |own: &TypeProbe| match types.get(&expression(draft, attempt, own)) {
                Some(all) => all.iter().find_map(|printed| (own.judge)(Some(printed)).err()),
                None => (own.judge)(None).err(),
            };
            let reason = attempt.probes.iter().find_map(judge);
            let reason = reason.or_else(|| attempt.type_probes.iter().find_map(judge_type));
            if let Some(reason) = reason.or(attempt.veto.clone()) {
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
        let files = blame::tokens_for(objections);
        let suspects: Vec<Vec<usize>> =
            objections.iter().map(|own| own.suspects(&pending, &files)).collect();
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
