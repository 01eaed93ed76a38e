//! Replaces a use by the definition of the deprecated item.
//!
//! [`definition`] resolves the names of a body once, and leaves holes for the arguments. [`finder`]
//! reads the call. [`call`] and [`alias`] put the two together where that provably keeps the
//! meaning. What the source cannot tell, such as the type of an argument or the method that a name
//! finds, becomes a probe for the compiler.

pub(super) mod imports;

mod alias;
mod argument;
mod call;
mod constraints;
mod definition;
mod finder;
mod order;
mod output;
#[cfg(test)]
mod share;
mod spelling;
mod syntax;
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
use super::code::meaning::{Meaning, Place};
use super::code::sources::Sources;
use super::definition::{Definition, ScannedPackage, Symbol};
use super::deprecation::Use;
use super::plan::change::{Change, Site};
use crate::report::location::Location;
use crate::scan::NodeId;
use crate::trial::attempt::Attempt;
use call::Replacement;
use definition::{Alias, Home, Library, Template};
use spelling::{KnownPaths, Spelling};
use term::Part;
use usage::{Shape, Usage};

/// For each use of a function, a constant or an alias at one of the positions in `chosen`, a change
/// or the reason why there is none.
pub(super) fn plan<'a>(
    sources: &'a Sources<'a>,
    uses: &'a [Use],
    chosen: &[usize],
) -> Vec<(usize, Result<Change, String>)> {
    let mut name_ends: HashMap<&Path, BTreeSet<usize>> = HashMap::new();
    for used in uses {
        name_ends.entry(&used.at.source.path).or_default().insert(used.at.range.end);
    }
    let mut by_item: BTreeMap<(usize, *const _, usize, Home), Vec<usize>> = BTreeMap::new();
    let mut planned = Vec::new();
    for &position in chosen {
        let used = &uses[position];
        let Some(found) = used.candidates.first() else { continue };
        // Other items have nothing to write out, and keep the reason that their note gave.
        if !matches!(found.symbol.node().kind, Kind::Function | Kind::Const | Kind::TypeAlias) {
            continue;
        }
        if let Err(reason) = &used.definition {
            planned.push((position, Err(reason.clone())));
            continue;
        }
        let package = Rc::as_ptr(&found.symbol.package);
        let key = (used.package, package, found.symbol.id, home(sources, used, found));
        by_item.entry(key).or_default().push(position);
    }
    let mut planner = Planner {
        sources,
        name_ends,
        usages: HashMap::new(),
        unseen: HashMap::new(),
        paths: KnownPaths::default(),
        meanings: HashMap::new(),
    };
    let mut libraries: HashMap<(*const ScannedPackage, Home), Library<'_>> = HashMap::new();
    for ((_, package, _, home), positions) in by_item {
        let first = &uses[positions[0]];
        let Ok(found) = &first.definition else { continue };
        let ScannedPackage { scan, api, .. } = &*found.symbol.package;
        let library =
            &*libraries.entry((package, home)).or_insert_with(|| Library::new(scan, api, home));
        let body = if found.is_old_name {
            Err("the old name has no definition of its own".into())
        } else {
            Body::of(library, found.symbol.id, &first.item.note)
        };
        let body =
            body.and_then(|body| require_no_override(sources, first.package, &found.symbol, body));
        planner.paths.get_mut().clear();
        for position in positions {
            let change = match &body {
                Ok(body) => planner.change(&uses[position], position, body, found, library),
                Err(reason) => Err(reason.clone()),
            };
            planned.push((position, change));
        }
    }
    planned.sort_by_key(|(position, _)| *position);
    planned
}

fn home(sources: &Sources<'_>, used: &Use, found: &Definition) -> Home {
    let symbol = &found.symbol;
    let is_library = Some(symbol.crate_root().id) == symbol.tree().library;
    if symbol.package.manifest.is_none() {
        Home::Standard
    } else if Rc::ptr_eq(&sources.packages.chosen(used.package), &symbol.package)
        && is_library == sources.is_in_library(used.package, &used.at.source.path)
    {
        Home::Own
    } else {
        Home::Dependency
    }
}

enum Body {
    Value(Template),
    Alias(Alias),
}

impl Body {
    fn of(library: &Library<'_>, id: NodeId, note: &str) -> Result<Self, String> {
        match library.tree[id].kind {
            Kind::TypeAlias => Alias::of(library, id, note).map(Self::Alias),
            _ => Template::of(library, id).map(Self::Value),
        }
    }
}

/// A trait's body is only the default.
fn require_no_override(
    sources: &Sources<'_>,
    package: usize,
    symbol: &Symbol,
    body: Body,
) -> Result<Body, String> {
    let Body::Value(template) = &body else { return Ok(body) };
    let user = sources.packages.chosen(package);
    for part in term::flatten(&template.body.parts) {
        let Part::Provided(id) = part else { continue };
        let (member, name) = (symbol.at(*id), symbol.tree()[*id].plain_name());
        if let Some(other) = sources.packages.overrider(&user, &member, name) {
            let place = other.node().location().map(|at| format!(" at {at}")).unwrap_or_default();
            return Err(format!("an impl{place} overrides `{name}`"));
        }
    }
    Ok(body)
}

struct Planner<'a> {
    sources: &'a Sources<'a>,
    /// Where the name of each reported use ends, by file.
    name_ends: HashMap<&'a Path, BTreeSet<usize>>,
    usages: HashMap<&'a Path, HashMap<usize, Usage>>,
    /// For each import, a use of it that the compiler did not see.
    unseen: HashMap<Place, Option<Location>>,
    paths: KnownPaths,
    /// What a path means in a block.
    meanings: HashMap<(Place, Vec<String>), Meaning>,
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
        let site = sources.site(&used.at, Some(position)).ok_or("the file cannot be read")?;
        if site.role() == Role::Imported {
            return Err("other code may still need the import".into());
        }
        if site.file.tokens.macro_definition_around(site.index).is_some() {
            return Err("it is in a macro's definition, whose expansions may differ".into());
        }
        let meaning = self.meaning(used.package, &site);
        if let Some(reason) = used.ambiguity(sources, &site, &meaning) {
            return Err(reason);
        }
        self.require_no_unseen_use(used, &site, &meaning)?;
        let usages = self.usages.entry(path);
        let usages = usages.or_insert_with(|| finder::find(&used.at.source, &self.name_ends[path]));
        let usage = usages.get(&used.at.range.end).ok_or_else(|| {
            let tokens = &site.file.tokens;
            let is_input = macros::calls_around(tokens, site.index).next().is_some()
                || macros::is_macro_input(tokens, site.index);
            match is_input {
                true => "a macro or an attribute has it in a syntax of its own",
                false => {
                    "the item around it has syntax that cannot be read, as edition 2015 allows"
                }
            }
        })?;
        require_plain_macros(sources, used.package, &site, usage)?;
        let (package, symbol) = (used.package, &found.symbol);
        let spelling =
            &Spelling { sources, package, site: &site, symbol, library, known: &self.paths };
        let attempts: Vec<Attempt> = match body {
            Body::Alias(alias) => vec![alias::attempt(alias, usage, spelling)?],
            Body::Value(_) if usage.shape == Shape::Type => {
                return Err("it is a generic argument here".into());
            }
            Body::Value(template) => Replacement { template, usage, spelling }.attempts()?,
        };
        Ok(Change { item: Rc::clone(&used.item), sites: vec![site], attempts })
    }

    fn meaning(&mut self, package: usize, site: &Site) -> Meaning {
        let Some(mut path) = site.file.prefix_of(site.index) else { return Meaning::default() };
        path.push(site.word().to_owned());
        let block = spelling::block_around(site).unwrap_or_else(|| site.place());
        let known = self.meanings.entry((block, path));
        known.or_insert_with_key(|(_, path)| self.sources.look_up(package, site, path)).clone()
    }

    /// An import that had to stay for unseen code would be unused in this build, and warn.
    fn require_no_unseen_use(
        &mut self,
        used: &'a Use,
        site: &Site,
        meaning: &Meaning,
    ) -> Result<(), String> {
        if site.role() != Role::Bare {
            return Ok(());
        }
        let is_reported = |at: &Location| {
            self.name_ends.get(&*at.source.path).is_some_and(|ends| ends.contains(&at.range.end))
        };
        for import in &meaning.suppliers {
            let search = || {
                imports::unseen_use(self.sources, used.package, import, site.word(), &is_reported)
            };
            if let Some(at) = self.unseen.entry(import.clone()).or_insert_with(search) {
                return Err(format!("code at {at} that was not compiled may need its import"));
            }
        }
        Ok(())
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
        // After a format string come the values to format.
        let follows_format = follows_format_string(&text[input.start + 1..usage.range.start]);
        let takes_expressions = match sources.macro_words(package, name) {
            _ if macros::is_plain(name) && !sources.defines_macro(package, name) => name != "dbg",
            Some(words) if words.contains("stringify") => false,
            // A rule for one of these fragments might match the new text, and not the old.
            Some(words) => {
                follows_format
                    || !["tt", "ident", "literal", "path"].iter().any(|own| words.contains(*own))
            }
            None => follows_format,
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
