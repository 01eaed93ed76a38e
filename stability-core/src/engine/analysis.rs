//! Finds our attributes on one item and decides what they mean. The macros and `cargo stability`
//! both start here, so they cannot disagree.

use proc_macro2::{Span, TokenStream};

pub use super::mark::Written;
use super::mark::{Mark, Name};
use super::syntax::{Attribute, Item, Place};
use super::tokens::{self, Tokens};
use super::{Context, Error, Stability, rules};
use crate::Level;

/// Each further condition doubles the copies of the item.
const MAX_CONDITIONS: usize = 6;

/// Says which of our attributes an attribute is, if any.
pub type Spelling<'a> = &'a dyn Fn(&Attribute) -> Option<Name>;

/// The item under one outcome of its `cfg_attr` conditions.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Case {
    pub(crate) predicate: Option<Tokens>,
    /// How many of the conditions hold in this case.
    pub conditions_met: u32,
    pub model: Stability,
    pub errors: Vec<Error>,
}

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Analysis {
    pub marks: Vec<Written>,
    /// Mistakes that hold in every case.
    pub errors: Vec<Error>,
    /// Empty for an item without marks.
    pub cases: Vec<Case>,
}

impl Analysis {
    /// `invoked` is the attribute that rustc took off the item to call the macro.
    pub fn of(
        item: &Item,
        place: Place,
        invoked: Option<(Name, TokenStream)>,
        spelling: Spelling<'_>,
        context: &Context,
    ) -> Self {
        let mut analysis = Self::default();
        if let Some((name, arguments)) = invoked {
            let span = Span::call_site();
            analysis.add(name, span, None, Mark::parse(name, arguments, span));
        }
        for (index, attribute) in item.attributes.iter().enumerate() {
            if let Some(name) = spelling(attribute) {
                let mark = Mark::parse_attribute(name, attribute);
                analysis.add(name, attribute.span(), Some(index), mark);
            }
        }
        if !analysis.marks.is_empty() {
            analysis.adopt_rustc_deprecated(item);
            analysis.split_into_cases(item, place, context);
        }
        analysis
    }

    /// Whether the item's attribute at `index` is one that the expansion replaces.
    pub(crate) fn consumes(&self, index: usize) -> bool {
        self.marks.iter().any(|written| written.attribute == Some(index))
    }

    fn add(
        &mut self,
        name: Name,
        span: Span,
        attribute: Option<usize>,
        mark: Result<Mark, Vec<Error>>,
    ) {
        let mark = mark.map_err(|mut errors| self.errors.append(&mut errors)).ok();
        self.marks.push(Written { name, span, mark, attribute, condition: None });
    }

    /// rustc allows one deprecation an item, so where we emit one, the user's is ours to merge.
    fn adopt_rustc_deprecated(&mut self, item: &Item) {
        let warns = |written: &Written| {
            matches!(written.name, Name::Level(Level::Deprecated | Level::Experimental))
        };
        if !self.marks.iter().any(warns) {
            return;
        }
        for (index, attribute) in item.attributes.iter().enumerate() {
            if attribute.path == "deprecated" && !self.consumes(index) {
                let mark = Mark::parse_rustc_deprecated(attribute);
                self.add(Name::Level(Level::Deprecated), attribute.span(), Some(index), mark);
            }
        }
    }

    fn split_into_cases(&mut self, item: &Item, place: Place, context: &Context) {
        let conditions = self.number_conditions(item);
        if !self.errors.is_empty() {
            // The item goes out plain: a rule that missed a broken mark would be a second error.
            self.cases.push(Case::default());
            return;
        }
        for outcome in 0_u32..1 << conditions.len() {
            let holds = |condition: usize| outcome >> condition & 1 == 1;
            let mut marks: Vec<&Written> = Vec::new();
            for written in &self.marks {
                if written.condition.is_none_or(holds) {
                    marks.push(written);
                }
            }
            let mut case = Case { conditions_met: outcome.count_ones(), ..Case::default() };
            match rules::combine(&marks, item, place, context) {
                Ok(model) => case.model = model,
                Err(error) => case.errors.push(error),
            }
            if context.enforce_deadlines && case.errors.is_empty() && !case.model.is_dropped {
                for written in &marks {
                    if let Some(mark) = &written.mark
                        && let Some(error) = rules::overdue(mark, item, context)
                    {
                        case.errors.push(error);
                    }
                }
            }
            if !conditions.is_empty() {
                let mut terms = Vec::new();
                for term in &conditions {
                    let is_met = holds(terms.len());
                    terms.push(if is_met { term.clone() } else { tokens::not(term.clone()) });
                }
                case.predicate = Some(tokens::all(terms));
            }
            self.cases.push(case);
        }
    }

    /// The distinct conditions that the marks stand under.
    fn number_conditions(&mut self, item: &Item) -> Vec<Tokens> {
        let (mut texts, mut conditions) = (Vec::<String>::new(), Vec::new());
        for written in &mut self.marks {
            let Some(attribute) = written.attribute.map(|index| &item.attributes[index]) else {
                continue;
            };
            if attribute.conditions.is_empty() {
                continue;
            }
            let condition = tokens::all(attribute.conditions.clone());
            let text = tokens::text(&condition);
            written.condition = texts.iter().position(|known| *known == text);
            if written.condition.is_none() {
                if texts.len() == MAX_CONDITIONS {
                    let message = format!(
                        "one item takes stability attributes under at most {MAX_CONDITIONS} \
                         different `cfg_attr` conditions; merge some with `any(..)`"
                    );
                    self.errors.push(Error::new(written.span, message));
                    break;
                }
                written.condition = Some(texts.len());
                texts.push(text);
                conditions.push(condition);
            }
        }
        conditions
    }
}
