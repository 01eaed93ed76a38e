//! Replaces a use by the definition of the deprecated item.
//!
//! [`definition`] resolves the names of a body once, and leaves holes for the arguments. [`usage`]
//! reads the call. [`call`] and [`alias`] put the two together where that provably keeps the
//! meaning. What the source cannot tell, such as the type of an argument or the method that a name
//! finds, becomes a probe for the compiler.

pub(super) mod imports;

mod alias;
mod argument;
mod call;
mod definition;
mod order;
mod output;
mod spelling;
mod term;
mod types;
mod usage;
mod writer;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::code::file::Role;
use super::code::macros;
use super::code::sources::Sources;
use super::definition::Definition;
use super::deprecation::Use;
use super::plan::change::{Change, Site};
use crate::report::location::Location;
use crate::trial::attempt::Attempt;
use call::Replacement;
use definition::{Alias, Library, Template};
use spelling::Spelling;
use usage::{Shape, Usage};

/// For each use at one of the positions in `chosen`, a change or the reason why there is none.
pub(super) fn plan<'a>(
    sources: &'a Sources<'a>,
    uses: &'a [Use],
    chosen: &[usize],
) -> Vec<(usize, Result<Change, String>)> {
    let mut name_ends: HashMap<&Path, BTreeSet<usize>> = HashMap::new();
    for used in uses {
        name_ends.entry(&used.at.source.path).or_default().insert(used.at.range.end);
    }
    let mut by_item: BTreeMap<(usize, *const _, usize, bool), Vec<usize>> = BTreeMap::new();
    for &position in chosen {
        let used = &uses[position];
        let Ok(found) = &used.definition else { continue };
        let package = Rc::as_ptr(&found.symbol.package);
        let key = (used.package, package, found.symbol.id, is_own(sources, used, found));
        by_item.entry(key).or_default().push(position);
    }
    let mut planner =
        Planner { sources, name_ends, usages: HashMap::new(), unseen: HashMap::new() };
    let mut planned = Vec::new();
    for ((.., is_own), positions) in by_item {
        let first = &uses[positions[0]];
        let Ok(found) = &first.definition else { continue };
        let library = Library::new(found.symbol.package.scan, &found.symbol.package.api, is_own);
        let body = Body::of(&library, found, &first.item.note);
        for position in positions {
            let change = match &body {
                Ok(body) => planner.change(&uses[position], position, body, found, &library),
                Err(reason) => Err(reason.clone()),
            };
            planned.push((position, change));
        }
    }
    planned.sort_by_key(|(position, _)| *position);
    planned
}

/// Whether the use is in the very crate that defines the item.
fn is_own(sources: &Sources<'_>, used: &Use, found: &Definition) -> bool {
    let is_library = Some(found.symbol.crate_root().id) == found.symbol.tree().library;
    Rc::ptr_eq(&sources.packages.chosen(used.package), &found.symbol.package)
        && is_library == sources.is_in_library(used.package, &used.at.source.path)
}

enum Body {
    Value(Template),
    Alias(Alias),
}

impl Body {
    fn of(library: &Library<'_>, found: &Definition, note: &str) -> Result<Self, String> {
        let symbol = &found.symbol;
        if found.is_old_name {
            return Err("the old name has no definition of its own".into());
        }
        match symbol.node().kind {
            Kind::TypeAlias => Alias::of(library, symbol.id, note).map(Self::Alias),
            _ => Template::of(library, symbol.id).map(Self::Value),
        }
    }
}

struct Planner<'a> {
    sources: &'a Sources<'a>,
    /// Where the name of each reported use ends, by file.
    name_ends: HashMap<&'a Path, BTreeSet<usize>>,
    usages: HashMap<&'a Path, HashMap<usize, Usage>>,
    /// For a file and a name that it imports, a place that the compiler did not see.
    unseen: HashMap<(&'a Path, String), Option<Location>>,
}

impl<'a> Planner<'a> {
    fn change(
        &mut self,
        used: &'a Use,
        position: usize,
        body: &Body,
        found: &Definition,
        library: &Library<'_>,
    ) -> Result<Change, String> {
        let (sources, path) = (self.sources, used.at.source.path.as_path());
        let file = sources.file(path).ok_or("the file cannot be read")?;
        let index = file.tokens.index_at(used.at.range.end.saturating_sub(1));
        let site =
            Site { index: index.ok_or("the file cannot be read")?, file, reported: Some(position) };
        if site.file.role(site.index) == Role::Imported {
            return Err("other code may still need the import".into());
        }
        if site.file.tokens.macro_definition_around(site.index).is_some() {
            return Err("it is in a macro's definition, whose expansions may differ".into());
        }
        self.require_no_unseen_use(used, &site)?;
        let usages = self.usages.entry(path);
        let usages = usages.or_insert_with(|| usage::find(&used.at.source, &self.name_ends[path]));
        let usage = usages
            .get(&used.at.range.end)
            .ok_or("a macro or an attribute has it in a syntax of its own")?;
        require_plain_macros(sources, used.package, &site, usage)?;
        let (package, symbol) = (used.package, &found.symbol);
        let spelling = &Spelling { sources, package, site: &site, usage, symbol, library };
        let attempts: Vec<Attempt> = match body {
            Body::Alias(alias) => vec![alias::attempt(alias, usage, spelling)?],
            Body::Value(_) if usage.shape == Shape::Type => {
                return Err("it is a generic argument here".into());
            }
            Body::Value(template) => Replacement { template, usage, spelling }.attempts()?,
        };
        Ok(Change { item: Rc::clone(&used.item), sites: vec![site], attempts })
    }

    /// An import that had to stay for unseen code would be unused in this build, and warn.
    fn require_no_unseen_use(&mut self, used: &'a Use, site: &Site) -> Result<(), String> {
        let (file, name) = (&site.file, site.file.tokens.text(site.index));
        if file.role(site.index) != Role::Bare {
            return Ok(());
        }
        let is_reported = |at: &Location| {
            self.name_ends.get(&*at.source.path).is_some_and(|ends| ends.contains(&at.range.end))
        };
        let search = || {
            file.occurrences(name).iter().find(|at| file.role(**at) == Role::Imported)?;
            imports::unseen_use(self.sources, used.package, file, name, &is_reported)
        };
        match self.unseen.entry((&used.at.source.path, name.to_owned())).or_insert_with(search) {
            Some(at) => Err(format!("code at {at} that was not compiled may need its import")),
            None => Ok(()),
        }
    }
}

/// A macro gets tokens, and may print them, or take them apart in its own way.
fn require_plain_macros(
    sources: &Sources<'_>,
    package: usize,
    site: &Site,
    usage: &Usage,
) -> Result<(), String> {
    let text = &site.file.tokens.source.text;
    for (name, input) in &usage.surroundings.macros {
        let takes_expressions = match sources.macro_words(package, name) {
            Some(words) => {
                let follows_format =
                    words.contains("tt") && text[input.start..usage.range.start].contains("{}");
                !words.contains("stringify")
                    && (follows_format || !words.contains("tt") && !words.contains("ident"))
            }
            // After a format string come the values to format.
            None => {
                macros::is_plain(name) && name != "dbg"
                    || follows_format_string(&text[input.start + 1..usage.range.start])
            }
        };
        if !takes_expressions {
            return Err(format!("`{name}!` may read it as more than an expression"));
        }
    }
    Ok(())
}

fn follows_format_string(before: &str) -> bool {
    before
        .split('"')
        .skip(1)
        .step_by(2)
        .any(|literal| literal.contains('{') && literal.contains('}'))
}
