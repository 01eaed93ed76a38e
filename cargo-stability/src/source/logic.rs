//! Whether a `cfg` holds: in one build, in some build, or wherever another does.

use super::cfg::Cfg;

/// Deciding a condition can take time exponential in its atoms. Real ones need a few dozen steps.
const MAX_STEPS: usize = 20_000;
/// A build has one value for each of these keys. `feature` and `target_feature` may have many.
const SINGLE_VALUED_KEYS: [&str; 8] = [
    "panic",
    "target_abi",
    "target_arch",
    "target_endian",
    "target_env",
    "target_os",
    "target_pointer_width",
    "target_vendor",
];

/// The value of an atom, or `None` to leave it open.
pub(crate) type Assumption<'a> = &'a dyn Fn(&Cfg) -> Option<bool>;

impl Cfg {
    pub(crate) const TRUE: Self = Self::All(Vec::new());
    pub(crate) const FALSE: Self = Self::Any(Vec::new());

    /// `None` if the value depends on an atom that is left open.
    pub(crate) fn evaluate(&self, assumed: Assumption<'_>) -> Option<bool> {
        let (terms, decisive): (&[Self], bool) = match self {
            Self::All(terms) => (terms, false),
            Self::Any(terms) => (terms, true),
            Self::Not(term) => return term.evaluate(assumed).map(|value| !value),
            atom => return assumed(atom),
        };
        let mut value = Some(!decisive);
        for term in terms {
            match term.evaluate(assumed) {
                Some(known) if known == decisive => return Some(decisive),
                Some(_) => {}
                None => value = None,
            }
        }
        value
    }

    /// What is left of it once the assumed atoms are taken out: `TRUE`, `FALSE`, or a condition on
    /// the open atoms in their written order.
    pub(crate) fn simplified(&self, assumed: Assumption<'_>) -> Self {
        if let Some(value) = self.evaluate(assumed) {
            return if value { Self::TRUE } else { Self::FALSE };
        }
        let open = |terms: &[Self]| -> Vec<Self> {
            let open = terms.iter().filter(|term| term.evaluate(assumed).is_none());
            open.map(|term| term.simplified(assumed)).collect()
        };
        match self {
            Self::All(terms) => Self::all(open(terms)),
            Self::Any(terms) => Self::any(open(terms)),
            Self::Not(term) => term.simplified(assumed).negated(),
            atom => atom.clone(),
        }
    }

    pub(crate) fn feature(name: &str) -> Self {
        Self::Pair("feature".to_owned(), name.to_owned())
    }

    pub(crate) fn as_feature(&self) -> Option<&str> {
        match self {
            Self::Pair(key, name) if key == "feature" => Some(name),
            _ => None,
        }
    }

    /// The conditions that must all hold for this one to.
    pub(crate) fn terms(&self) -> &[Self] {
        if let Self::All(terms) = self { terms } else { std::slice::from_ref(self) }
    }

    /// Both conditions, with no term repeated.
    pub(crate) fn and(&self, other: &Self) -> Self {
        let mut terms = self.terms().to_vec();
        for term in other.terms() {
            if !terms.contains(term) {
                terms.push(term.clone());
            }
        }
        Self::all(terms)
    }

    pub(crate) fn has_negation(&self) -> bool {
        match self {
            Self::All(terms) | Self::Any(terms) => terms.iter().any(Self::has_negation),
            other => matches!(other, Self::Not(_)),
        }
    }

    /// With a condition in the place of each atom, and simplified.
    pub(crate) fn substituted(&self, replacement: &dyn Fn(&Self) -> Self) -> Self {
        let each =
            |terms: &[Self]| terms.iter().map(|term| term.substituted(replacement)).collect();
        let replaced = match self {
            Self::All(terms) => Self::All(each(terms)),
            Self::Any(terms) => Self::Any(each(terms)),
            Self::Not(term) => term.substituted(replacement).negated(),
            atom => replacement(atom),
        };
        replaced.simplified(&|_| None)
    }

    /// Values for enough of its atoms to meet it, as many of them `preferred` as come easily.
    pub(crate) fn solution(&self, preferred: bool) -> Option<Vec<(Self, bool)>> {
        let (mut rest, mut values) = (self.simplified(&|_| None), Vec::new());
        while let Some(atom) = rest.atoms().first().copied().cloned() {
            let with = |value: bool| rest.simplified(&|other| (*other == atom).then_some(value));
            let value = with(preferred).is_satisfiable()? == preferred;
            rest = with(value);
            values.push((atom, value));
        }
        (rest == Self::TRUE).then_some(values)
    }

    /// Whether some build meets it. `None` if it is too large to decide.
    pub(crate) fn is_satisfiable(&self) -> Option<bool> {
        self.search(&mut { MAX_STEPS })
    }

    /// Whether `other` holds in every build that meets this one. `None` if too large to decide.
    pub(crate) fn implies(&self, other: &Self) -> Option<bool> {
        let counterexample = Self::All(vec![self.clone(), other.clone().negated()]);
        counterexample.is_satisfiable().map(|exists| !exists)
    }

    /// The atoms that help it to hold when they have `value`.
    pub(crate) fn atoms_wanted(&self, value: bool) -> Vec<&Self> {
        match self {
            Self::All(terms) | Self::Any(terms) => {
                terms.iter().flat_map(|term| term.atoms_wanted(value)).collect()
            }
            Self::Not(term) => term.atoms_wanted(!value),
            atom => Vec::from_iter(value.then_some(atom)),
        }
    }

    /// Terms that must all hold for it to hold, and that cannot be split further.
    pub(crate) fn conjuncts(&self) -> Vec<Self> {
        match self {
            Self::All(terms) => terms.iter().flat_map(Self::conjuncts).collect(),
            Self::Not(negated) => match &**negated {
                Self::Any(terms) => {
                    terms.iter().flat_map(|term| term.clone().negated().conjuncts()).collect()
                }
                _ => vec![self.clone()],
            },
            _ => vec![self.clone()],
        }
    }

    /// The same condition for a person to read, without the parts that follow from its other parts.
    pub(crate) fn shortened(&self) -> Self {
        let mut terms: Vec<Self> = self.conjuncts();
        for index in (0..terms.len()).rev() {
            let term = terms.remove(index);
            let known = |atom: &Self| {
                terms.iter().find_map(|other| match other {
                    _ if other == atom => Some(true),
                    Self::Not(negated) => (**negated == *atom).then_some(false),
                    _ => other.excludes(atom).then_some(false),
                })
            };
            let rest = term.simplified(&known);
            let follows =
                |other: &Self| matches!(other, Self::Any(_)) && other.implies(&rest) == Some(true);
            if rest != Self::TRUE && !terms.iter().any(follows) {
                terms.insert(index, rest);
            }
        }
        Self::all(terms)
    }

    /// The same condition without the atoms that make no difference to it, as `b` makes none to
    /// `any(all(a, b), all(a, not(b)))`.
    pub(crate) fn without_irrelevant_atoms(&self) -> Self {
        let mut rest: Self = self.clone();
        let helpful: Vec<&Self> = self.atoms_wanted(true);
        for atom in self.atoms_wanted(false).into_iter().filter(|atom| helpful.contains(atom)) {
            let [on, off] = [true, false]
                .map(|value| rest.simplified(&|other| (other == atom).then_some(value)));
            if on.implies(&off) == Some(true) && off.implies(&on) == Some(true) {
                rest = off;
            }
        }
        rest
    }

    /// The same condition, without each case of its `any` that another covers.
    pub(crate) fn without_redundant_cases(&self) -> Self {
        let Self::Any(cases) = self else { return self.clone() };
        let mut cases: Vec<Self> = cases.clone();
        for index in (0..cases.len()).rev() {
            let case = cases.remove(index);
            if !cases.iter().any(|other| case.implies(other) == Some(true)) {
                cases.insert(index, case);
            }
        }
        Self::any(cases)
    }

    fn search(&self, steps_left: &mut usize) -> Option<bool> {
        if let Some(value) = self.evaluate(&|_| None) {
            return Some(value);
        }
        *steps_left = steps_left.checked_sub(1)?;
        let chosen: &Self = self.atoms()[0];
        let turned_on = self.simplified(&|atom: &Self| {
            if atom == chosen { Some(true) } else { chosen.excludes(atom).then_some(false) }
        });
        if turned_on.search(steps_left)? {
            return Some(true);
        }
        self.simplified(&|atom: &Self| (atom == chosen).then_some(false)).search(steps_left)
    }

    /// Whether two different atoms are never both set.
    fn excludes(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Pair(key, _), Self::Pair(other_key, _)) => {
                key == other_key && SINGLE_VALUED_KEYS.contains(&key.as_str())
            }
            (Self::Flag(name), Self::Flag(other_name)) => {
                matches!((&**name, &**other_name), ("unix", "windows") | ("windows", "unix"))
            }
            _ => false,
        }
    }
}
