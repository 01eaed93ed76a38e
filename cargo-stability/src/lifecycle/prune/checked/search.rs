//! Searches for the most removals that can go together, with no error and no new warning.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::attempt::{Judge, Objection, Success, Verdict};
use crate::lifecycle::prune::due::RemovalId;
use crate::lifecycle::prune::obstacles::{Kept, Reason};
use crate::report::location::Location;
use crate::trial::session::Session;

/// After this many builds, the removals that are still in doubt stay.
const MAX_BUILDS: usize = 80;

/// `None` if the session's text has a new warning even with nothing deleted.
pub(super) fn run<'a>(
    judge: &Judge<'a>,
    mut kept: Kept,
    session: &mut Session<'_>,
) -> Result<Option<Success<'a>>> {
    // First set aside every suspect, until the rest passes.
    let mut in_doubt: BTreeMap<RemovalId, usize> = BTreeMap::new();
    let mut blamed: Vec<(RemovalId, Reason)> = Vec::new();
    let mut groups = 0;
    let mut best = loop {
        let objections = match judge.attempt(&kept, session)? {
            Verdict::Passed(success) => break success,
            Verdict::Failed(objections) => objections,
        };
        if objections.iter().all(|objection| objection.suspects.is_empty()) {
            return Ok(None);
        }
        // An objection that outlasts its only suspect was not caused by that suspect.
        for (id, _) in blamed
            .extract_if(.., |(_, reason)| objections.iter().any(|own| is_same(&own.reason, reason)))
        {
            groups += 1;
            in_doubt.entry(id).or_insert(groups);
        }
        let (sure, unsure): (Vec<Objection>, _) =
            objections.into_iter().partition(|own| own.suspects.len() == 1);
        for Objection { suspects, reason } in sure {
            for id in suspects {
                blamed.push((id, reason.clone()));
                kept.entry(id)
                    .and_modify(|known| known.places.extend_from_slice(&reason.places))
                    .or_insert(reason.clone());
            }
        }
        let explained: BTreeSet<RemovalId> =
            kept.keys().copied().filter(|id| !in_doubt.contains_key(id)).collect();
        for Objection { suspects, .. } in
            unsure.iter().filter(|own| own.suspects.is_disjoint(&explained))
        {
            groups += 1;
            for &id in suspects {
                in_doubt.entry(id).or_insert(groups);
                kept.insert(id, "too many builds were needed to try it; run again".into());
            }
        }
    };
    // Then let the suspects back in. A group that fails is tried again in halves.
    let mut by_group: BTreeMap<usize, Vec<RemovalId>> = BTreeMap::new();
    for (id, group) in in_doubt {
        by_group.entry(group).or_default().push(id);
    }
    let mut pending: Vec<Vec<RemovalId>> =
        by_group.values().flat_map(|group| halves(group)).collect();
    while let Some(group) = pending.pop().filter(|_| session.compiler.runs < MAX_BUILDS) {
        let mut fewer = kept.clone();
        fewer.retain(|id, _| !group.contains(id));
        match judge.attempt(&fewer, session)? {
            Verdict::Passed(success) => (best, kept) = (success, fewer),
            Verdict::Failed(_) if group.len() > 1 => pending.extend(halves(&group)),
            Verdict::Failed(objections) => {
                kept.extend(objections.into_iter().next().map(|first| (group[0], first.reason)))
            }
        }
    }
    best.kept.append(&mut kept);
    Ok(Some(*best))
}

fn is_same(left: &Reason, right: &Reason) -> bool {
    left.clause == right.clause
        && left.places.iter().map(Location::order).eq(right.places.iter().map(Location::order))
}

fn halves(group: &[RemovalId]) -> Vec<Vec<RemovalId>> {
    group.chunks(group.len().div_ceil(2)).map(<[RemovalId]>::to_vec).collect()
}
