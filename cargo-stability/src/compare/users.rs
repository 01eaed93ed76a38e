//! The users of the baseline, each with a choice of its stable features, and what they lose.

use std::collections::{BTreeMap, BTreeSet};

use super::features::{FeatureChange, FeatureEvent};
use crate::api::audience::in_terms_of;
use crate::api::plan::builds::Builds;
use crate::source::cfg::Cfg;

type Choices = BTreeMap<String, BTreeSet<String>>;

/// A change of features has its own finding. So these users name no feature that is removed, and
/// keep those that have left `default`.
pub(crate) struct Users {
    /// What each feature that they may name turned on, and what it turns on now.
    before: Choices,
    after: Choices,
    /// Which of them the baseline compiled for.
    accepted: Cfg,
    has_removed_features: bool,
}

pub(super) enum Loss {
    None,
    /// Who loses it, such as "users with no features".
    For(String),
    /// The conditions are too large to decide.
    Undecided,
}

impl Users {
    pub(crate) fn of(builds: &Builds<'_>, features: &[FeatureChange]) -> Self {
        let (old, new) = (&builds.old.audience, &builds.new.audience);
        let with = |event: FeatureEvent| -> BTreeSet<&String> {
            features.iter().filter(|row| row.event == event).map(|row| &row.feature).collect()
        };
        let removed = with(FeatureEvent::Removed);
        let mut before = old.choices.clone();
        before.retain(|name, _| {
            !removed.contains(name) && builds.features.as_ref().is_none_or(|on| on.contains(name))
        });
        before.values_mut().for_each(|implied| implied.retain(|name| !removed.contains(name)));
        let implied_now = |name: &String| new.choices.get(name).cloned().unwrap_or_default();
        let mut after: Choices =
            before.keys().map(|name| (name.clone(), implied_now(name))).collect();
        if let Some(default) = after.get_mut("default") {
            default.extend(with(FeatureEvent::NoLongerDefault).into_iter().flat_map(implied_now));
        }
        let accepted = in_terms_of(&before, &old.refusal).negated();
        Self { before, after, accepted, has_removed_features: !removed.is_empty() }
    }

    /// Whether each feature still turns on all that it did.
    pub(super) fn imply_as_before(&self) -> bool {
        self.before.values().zip(self.after.values()).all(|(before, after)| before.is_subset(after))
    }

    /// Whether only the users of a removed feature met `condition` in the baseline.
    pub(super) fn needed_a_removed_feature(&self, condition: &Cfg) -> bool {
        self.has_removed_features
            && in_terms_of(&self.before, condition).and(&self.accepted).is_satisfiable()
                == Some(false)
    }

    /// Who met `old` and does not meet `new`, among those who still meet `parent`.
    pub(super) fn loss(&self, old: &Cfg, new: &Cfg, parent: &Cfg) -> Loss {
        if new == parent {
            return Loss::None;
        }
        let (had, has) = (in_terms_of(&self.before, old), in_terms_of(&self.after, new));
        if had == has {
            return Loss::None;
        }
        let lost =
            had.and(&has.negated()).and(&in_terms_of(&self.after, parent)).and(&self.accepted);
        let choice = match (lost.is_satisfiable(), lost.solution(false)) {
            (Some(false), _) => return Loss::None,
            (_, None) => return Loss::Undecided,
            (_, Some(choice)) => choice,
        };
        let named =
            choice.iter().filter(|(_, is_on)| *is_on).filter_map(|(atom, _)| atom.as_feature());
        Loss::For(match named.collect::<Vec<&str>>().as_slice() {
            [] => "users with no features".to_owned(),
            names => format!("users with only `{}`", names.join("`, `")),
        })
    }
}
