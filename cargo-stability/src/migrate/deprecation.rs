//! The uses of deprecated items that the compiler warned of.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Context, Result};

use super::code::sources::Sources;
use super::definition::{self, Definition};
use super::note::{self, Successor};
use crate::report::location::Location;
use crate::trial::messages::{Remark, Span};

/// A deprecated item, as rustc describes it.
pub(crate) struct Item {
    /// Such as `function` or `associated constant`.
    pub(crate) kind: String,
    /// The path as rustc shows it. A macro's is as the user wrote it.
    pub(crate) shown: String,
    /// The segments before `name`.
    pub(crate) parent: Vec<String>,
    pub(crate) name: String,
    pub(crate) note: String,
    pub(crate) successor: Option<Successor>,
}

impl Item {
    /// Reads "use of deprecated function `lib::f`: the note".
    fn described_by(message: &str) -> Option<Self> {
        let (kind, rest) = message.strip_prefix("use of deprecated ")?.split_once(" `")?;
        let (shown, note) = rest.split_once('`')?;
        let note = note.trim_start_matches(':').trim();
        let mut parent = note::segments(shown);
        let name = parent.pop()?;
        let (kind, shown) = (kind.to_owned(), shown.to_owned());
        Some(Self {
            kind,
            shown,
            parent,
            name,
            note: note.into(),
            successor: note::successor(note),
        })
    }

    pub(crate) fn is_function(&self) -> bool {
        self.kind.ends_with("function") || self.kind == "method"
    }

    /// Whether it belongs to a type or a trait, and not to a module.
    pub(crate) fn is_associated(&self) -> bool {
        self.kind.starts_with("associated")
            || self.kind.ends_with("variant")
            || self.kind == "method"
    }

    pub(crate) fn is_rename(&self) -> bool {
        self.successor.as_ref().is_some_and(|successor| successor.is_rename)
    }
}

pub(crate) struct Use {
    /// Its position among the chosen packages.
    pub(crate) package: usize,
    pub(crate) item: Rc<Item>,
    /// In the current text. It ends with the item's name, or with an alias of that.
    pub(crate) at: Location,
    /// Or else why it was not found.
    pub(crate) definition: Result<Rc<Definition>, String>,
    /// Why it stays as it is, once that is decided.
    pub(crate) left_because: Option<String>,
    /// Whether that reason is final, so that inlining is not tried either.
    pub(crate) is_pinned: bool,
}

/// Sorted by place. A use that several targets compile counts once.
pub(crate) fn uses(sources: &Sources<'_>) -> Result<Vec<Use>> {
    let mut items: HashMap<&str, Rc<Item>> = HashMap::new();
    let mut finder = definition::Finder::new(sources);
    let mut uses: BTreeMap<(PathBuf, usize, &str), Use> = BTreeMap::new();
    for remark in sources.session.remarks.iter().filter(|remark| remark.is_deprecation()) {
        let Some(package) = remark.package else { continue };
        if !items.contains_key(&*remark.message) {
            let item = Item::described_by(&remark.message).with_context(|| unreadable(remark))?;
            items.insert(&remark.message, Rc::new(item));
        }
        let item = Rc::clone(&items[&*remark.message]);
        let own = remark.spans.iter().position(|span| sources.is_own(package, &span.file));
        let left_because = match own {
            Some(0) => None,
            Some(_) => Some("a macro from elsewhere writes it"),
            None => Some("the file is generated, or is not the package's own"),
        };
        let span = own.map_or(remark.spans.last(), |own| remark.spans.get(own));
        let Some(at) = span.and_then(|span| locate(span, sources)) else { continue };
        let key = (at.source.path.clone(), at.range.start, remark.message.as_str());
        let left_because = left_because.map(str::to_owned);
        let definition = finder.find(package, &item, &at);
        // `#[stability::experimental]` warns through the same lint.
        if definition.as_ref().is_ok_and(|found| found.is_only_experimental()) {
            continue;
        }
        let is_pinned = left_because.is_some();
        uses.entry(key).or_insert(Use { package, item, at, definition, left_because, is_pinned });
    }
    Ok(uses.into_values().collect())
}

fn unreadable(remark: &Remark) -> String {
    format!(
        "no file was changed, as this compiler's `deprecated` warning cannot be read; update \
         cargo-stability, or report the warning: {}",
        remark.message
    )
}

fn locate(span: &Span, sources: &Sources<'_>) -> Option<Location> {
    let source = sources.source(&span.file)?;
    Some(source.at(span.range_after(source.bom)))
}
