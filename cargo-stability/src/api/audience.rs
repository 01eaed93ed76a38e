//! The users of one version who turn on nothing unstable, and what their choice of features means.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::{Mutex, PoisonError};

use cargo_metadata::Package;

use crate::project::features::implied_features;
use crate::source::cfg::Cfg;

/// In a condition that this has translated, a feature stands for a user who names it.
pub(crate) struct Audience {
    /// Each feature that such a user may name, with all that it turns on.
    pub(crate) choices: BTreeMap<String, BTreeSet<String>>,
    /// When a `compile_error!` stops the build, in terms of the features that are on.
    pub(crate) refusal: Cfg,
    answers: Mutex<HashMap<Cfg, bool>>,
}

impl Audience {
    /// `is_unstable` features are never on for these users, even if a stable one leads to them.
    pub(super) fn of(
        package: &Package,
        nameable: impl Iterator<Item = String>,
        is_unstable: impl Fn(&str) -> bool,
        refusal: Cfg,
    ) -> Self {
        let choices = nameable.filter(|name| !is_unstable(name)).map(|name| {
            let implied = implied_features(package, &name).into_iter();
            let implied = implied.filter(|other| !is_unstable(other)).map(str::to_owned).collect();
            (name, implied)
        });
        let mut audience = Self { choices: choices.collect(), refusal, answers: Mutex::default() };
        // A crate that refuses every stable user here is still compared as its docs show it.
        if audience.translated(&audience.refusal).negated().is_satisfiable() == Some(false) {
            audience.refusal = Cfg::FALSE;
        }
        audience
    }

    /// Whether one of these users meets `condition`.
    pub(crate) fn includes(&self, condition: &Cfg) -> bool {
        let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(answer) = answers.get(condition) {
            return *answer;
        }
        let accepted = self.translated(&condition.and(&self.refusal.clone().negated()));
        let answer = accepted.is_satisfiable() != Some(false);
        answers.insert(condition.clone(), answer);
        answer
    }

    fn translated(&self, condition: &Cfg) -> Cfg {
        in_terms_of(&self.choices, condition)
    }
}

/// Which of `choices` a stable user must name to meet `condition`.
pub(crate) fn in_terms_of(choices: &BTreeMap<String, BTreeSet<String>>, condition: &Cfg) -> Cfg {
    condition.substituted(&|atom: &Cfg| {
        let Some(feature) = atom.as_feature() else { return Cfg::FALSE };
        let causes = choices.iter().filter(|(_, implied)| implied.contains(feature));
        Cfg::any(causes.map(|(name, _)| Cfg::feature(name)))
    })
}
