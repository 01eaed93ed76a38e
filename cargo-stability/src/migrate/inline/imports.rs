//! Removes the imports that inlining has left unused.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use stability_core::engine::syntax::Kind;

use crate::edit::bytes::Edit;
use crate::edit::deletion;
use crate::migrate::code::file::{File, Import, Role, Site};
use crate::migrate::code::macros;
use crate::migrate::code::meaning::Place;
use crate::migrate::code::sources::Sources;
use crate::migrate::plan::unseen;
use crate::report::location::Location;
use crate::source::entries::Entries;
use crate::trial::attempt::{Attempt, Proposal};
use crate::trial::session::Session;

pub(crate) const UNUSED_IMPORTS: &str = "unused_imports";

/// The file and the text of each entry that rustc calls unused.
pub(crate) fn unused_in(session: &Session<'_>) -> HashSet<(PathBuf, String)> {
    let entries = unused_entries(session).into_iter();
    entries.map(|(_, at)| (at.source.path.clone(), at.text().to_owned())).collect()
}

/// Each with the position of its package.
fn unused_entries(session: &Session<'_>) -> Vec<(usize, Location)> {
    let mut entries: Vec<(usize, Location)> = Vec::new();
    for remark in session.remarks.iter().filter(|remark| remark.code == UNUSED_IMPORTS) {
        // More spans would be those of a macro that writes the import.
        let ([first], Some(package)) = (&remark.spans[..], remark.package) else { continue };
        for span in [first].into_iter().chain(&remark.further_spans) {
            let at = session.source(&span.file).map(|own| own.at(span.range_after(own.bom)));
            entries.extend(at.map(|at| (package, at)));
        }
    }
    entries
}

/// The deletion of the unused entries of one declaration.
pub(crate) struct Removal {
    attempts: [Attempt; 1],
    pub(crate) entries: Vec<Location>,
}

impl Proposal for Removal {
    fn attempts(&self) -> &[Attempt] {
        &self.attempts
    }

    fn affected(&self) -> Vec<Location> {
        self.entries.clone()
    }
}

/// Of the entries that rustc now calls unused, those that `is_wanted` and no unseen code may need.
pub(crate) fn removals(
    sources: &Sources<'_>,
    is_wanted: &dyn Fn(&Location) -> bool,
) -> Vec<Removal> {
    let mut by_file: BTreeMap<PathBuf, Vec<Location>> = BTreeMap::new();
    for (package, at) in unused_entries(sources.session) {
        let is_editable = sources.objection(package, &at.source.path).is_none();
        if is_editable && is_wanted(&at) && !may_be_needed(sources, package, &at) {
            by_file.entry(at.source.path.clone()).or_default().push(at);
        }
    }
    let mut removals: Vec<Removal> = Vec::new();
    for (path, unused) in &by_file {
        let Some(file) = sources.file(path) else { continue };
        let declarations = file.imports.chunk_by(|left, right| left.keyword == right.keyword);
        removals.extend(declarations.filter_map(|imports| removal(&file, imports, unused)));
    }
    removals
}

/// `imports` are all those of one declaration.
fn removal(file: &File, imports: &[Import], unused: &[Location]) -> Option<Removal> {
    let (tokens, source) = (&file.tokens, &file.tokens.source);
    let entry_of = |import: &Import| {
        unused.iter().find(|entry| entry.range.contains(&tokens.range(import.last).start))
    };
    let entries: Vec<Location> = imports.iter().filter_map(entry_of).cloned().collect();
    let ranges = if entries.is_empty() {
        return None;
    } else if entries.len() == imports.len() {
        deletion::tidied(&source.text, vec![file.declaration(&imports[0])?.range])
    } else {
        let lists = imports.iter().map(|own| (own.entries.clone(), entry_of(own).is_some()));
        let list = Entries::of(lists);
        let braces = list.needless_braces(tokens);
        let is_apart = |dead: &Location| !braces.iter().any(|own| own.contains(&dead.range.start));
        let dead =
            list.dead().map(deletion::with_comma).filter(is_apart).map(|own| own.range).collect();
        [deletion::tidied(&source.text, dead), braces].concat()
    };
    let edits = ranges.into_iter().map(|range| Edit { at: source.at(range), text: String::new() });
    Some(Removal { attempts: [Attempt::new("(import removed)", edits.collect())], entries })
}

/// Whether code that this build leaves out may need the unused `entry`.
fn may_be_needed(sources: &Sources<'_>, package: usize, entry: &Location) -> bool {
    let Some(site) = sources.site(entry, None) else { return true };
    let file = &site.file;
    let mut imports = file.imports.iter();
    let Some(import) = imports.find(|own| own.alias.unwrap_or(own.last) == site.index) else {
        return true;
    };
    let (named, bound) =
        (Site { index: import.name, ..site.clone() }, file.tokens.text(import.bound()));
    let found = sources.look_up_as(package, &named, named.word()).symbols;
    // Code needs these without naming them.
    if bound == "*" || found.iter().any(|own| own.node().kind == Kind::Trait) {
        let may_be_off =
            |word: &usize| file.tokens.text(word + 2) != "test" || !builds_tests(sources);
        return file.occurrences("cfg").iter().any(may_be_off);
    }
    unseen_use(sources, package, &named.place(), bound, &|_| false).is_some()
}

/// A place that may get `name` from `import`, and that the compiler may not have seen.
pub(super) fn unseen_use(
    sources: &Sources<'_>,
    package: usize,
    import: &Place,
    name: &str,
    is_reported: &dyn Fn(&Location) -> bool,
) -> Option<Location> {
    let is_unseen = |site: &Site| {
        let is_test =
            || site.file.attributes_around(site.index).iter().any(|own| own == "cfg(test)");
        !sources.is_compiled(package, &site.file.tokens.source.path)
            || macros::may_be_dropped(&site.file.tokens, site.index)
            || unseen::is_conditional(site)
            || !builds_tests(sources) && is_test()
    };
    let is_use = |site: &Site| {
        matches!(site.role(), Role::Bare | Role::Qualified | Role::Imported)
            && site.place() != *import
            && !is_reported(&site.at())
            && !sources.locals(&site.file, name).is_variable_at(site.index)
            && is_unseen(site)
    };
    let written = sources.sites_of(package, name).into_iter().filter(is_use);
    let hidden =
        unseen::hidden_readers(sources, package, name, name).into_iter().map(|(site, _)| site);
    let mut sites = written.chain(hidden.filter(is_unseen));
    let reaches = |site: &Site| {
        let found = sources.look_up_as(package, site, name);
        let is_stray = || sources.enclosing(package, site).is_empty();
        found.suppliers.contains(import)
            || found.is_unsure && (!is_stray() || unseen::may_reach_modules(site))
    };
    sites.find(reaches).map(|site| site.at())
}

fn builds_tests(sources: &Sources<'_>) -> bool {
    let mut flags = sources.session.compiler.target_flags.iter();
    flags.any(|flag| flag == "--all-targets" || flag == "--tests")
}
