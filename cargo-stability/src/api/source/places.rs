//! Finds the source of an item that rustdoc describes, by file, position and name.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::written::{Class, Written};

/// The number of a file, and a line and a column in it.
pub(super) type Position = (usize, usize, usize);

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Places {
    /// Sorted, so that an item is followed by those inside it.
    places: Vec<Place>,
    /// The places of each `macro_rules!`, by the name that a call has.
    macros: BTreeMap<String, Vec<usize>>,
}

#[derive(Serialize, Deserialize)]
struct Place {
    start: Position,
    end: Position,
    /// The place that this one is inside.
    outer: Option<usize>,
    item: Written,
}

/// What the source has for one documented item. Several candidates are twins, readings of one
/// file, or rules of one macro.
#[derive(Default)]
pub(crate) struct Origins<'a> {
    /// The item itself, or else the macro call or the item whose attribute made it.
    pub(crate) written: Vec<&'a Written>,
    /// Whether `written` is the item itself.
    pub(crate) is_exact: bool,
    /// What stands for it in the definition of the macro that made it.
    pub(crate) templates: Vec<&'a Written>,
    /// The macro call that it comes from.
    pub(crate) call: Option<&'a Written>,
}

impl Places {
    pub(super) fn new(mut items: Vec<(Position, Position, Written)>) -> Self {
        items.sort_by_key(|(start, end, _)| (*start, Reverse(*end)));
        let mut all = Self::default();
        for (start, end, item) in items {
            let index = all.places.len();
            if item.class == Class::Macro {
                all.macros.entry(format!("{}!", item.name)).or_default().push(index);
            }
            let outer = all.outward(index.checked_sub(1)).find(|at| all.places[*at].end >= end);
            all.places.push(Place { start, end, outer, item });
        }
        all
    }

    /// rustdoc places an item that a macro has put together at the macro's call.
    pub(super) fn find(&self, position: Position, name: &str, class: Class) -> Origins<'_> {
        let last = self.places.partition_point(|place| place.start <= position).checked_sub(1);
        let around: Vec<usize> =
            self.outward(last).filter(|at| position < self.places[*at].end).collect();
        let Some(&innermost) = around.first() else { return Origins::default() };
        let is_nameless = matches!(class, Class::Use | Class::Impl);
        let is_named = |item: &Written| {
            !is_nameless
                && item.name == name
                && (item.class == class || item.class == Class::Unknown)
                || item.old_name(name).is_some()
        };
        let readings = |at: usize| -> Vec<&Written> {
            let extent = |at: usize| (self.places[at].start, self.places[at].end);
            let same = around.iter().filter(|other| extent(**other) == extent(at));
            same.map(|at| &self.places[*at].item).collect()
        };
        let holder = &self.places[innermost].item;
        if holder.class == class || is_named(holder) {
            return Origins { written: readings(innermost), is_exact: true, ..Origins::default() };
        }
        let mut calls = around.iter().map(|at| &self.places[*at].item);
        let call = calls.find(|item| item.class == Class::MacroCall);
        let templates = call.map(|call| self.templates(call, name, class)).unwrap_or_default();
        let mut nearby =
            around.iter().take_while(|at| self.places[**at].item.class != Class::Module);
        let named = nearby.find_map(|at| {
            let named: Vec<&Written> = self.inside(*at).filter(|item| is_named(item)).collect();
            (!named.is_empty()).then_some(named)
        });
        let is_exact = named.is_some();
        Origins { written: named.unwrap_or_else(|| readings(innermost)), is_exact, templates, call }
    }

    /// The items of that name, or else with a supplied name, in the macros that `call` leads to.
    fn templates(&self, call: &Written, name: &str, class: Class) -> Vec<&Written> {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![call.name.as_str()]);
        let mut alike: Vec<&Written> = Vec::new();
        while let Some(called) = pending.pop() {
            let definitions = self.macros.get(called).into_iter().flatten();
            for item in definitions.filter(|at| seen.insert(**at)).flat_map(|at| self.inside(*at)) {
                if item.class == Class::MacroCall {
                    pending.push(&item.name);
                } else if item.class == class {
                    alike.push(item);
                }
            }
        }
        let is_named = |item: &&Written| item.name == name;
        if alike.iter().any(is_named) {
            alike.retain(is_named);
        } else if !matches!(class, Class::Use | Class::Impl) {
            alike.retain(|item| item.name.starts_with('$'));
        }
        alike
    }

    fn outward(&self, from: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(from, |at| self.places[*at].outer)
    }

    /// The item at `outer`, and those inside it.
    fn inside(&self, outer: usize) -> impl Iterator<Item = &Written> {
        let end = self.places[outer].end;
        let inside = self.places[outer..].iter().take_while(move |place| place.start < end);
        inside.map(|place| &place.item)
    }
}
