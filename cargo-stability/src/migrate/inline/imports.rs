//! Removes the imports that inlining has left unused.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;
use syn::UseTree;
use syn::visit::Visit;

use super::syntax::range_of;
use crate::edit::bytes::Edit;
use crate::edit::deletion;
use crate::migrate::code::file::{Role, Site};
use crate::migrate::code::macros;
use crate::migrate::code::meaning::Place;
use crate::migrate::code::sources::Sources;
use crate::migrate::plan::unseen;
use crate::report::location::{Location, Source};
use crate::source::lexer;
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
    for unused in by_file.values() {
        let source = &unused[0].source;
        for declaration in declarations(source) {
            let mut cut = Cut { source, unused, ranges: Vec::new(), entries: Vec::new() };
            if cut.tree(&declaration.tree) {
                cut.ranges = deletion::tidied(&source.text, vec![range_of(source, &declaration)]);
            }
            let edit =
                |range: &Range<usize>| Edit { at: source.at(range.clone()), text: String::new() };
            if !cut.ranges.is_empty() {
                let attempts = [Attempt::new("no import", cut.ranges.iter().map(edit).collect())];
                removals.push(Removal { attempts, entries: cut.entries });
            }
        }
    }
    removals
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
        found.suppliers.contains(import) || found.is_unsure
    };
    sites.find(reaches).map(|site| site.at())
}

fn builds_tests(sources: &Sources<'_>) -> bool {
    let mut flags = sources.session.compiler.target_flags.iter();
    flags.any(|flag| flag == "--all-targets" || flag == "--tests")
}

fn declarations(source: &Rc<Source>) -> Vec<syn::ItemUse> {
    struct Search(Vec<syn::ItemUse>);
    impl Visit<'_> for Search {
        fn visit_item_use(&mut self, declaration: &syn::ItemUse) {
            self.0.push(declaration.clone());
        }
    }
    let mut search = Search(Vec::new());
    if let Some(file) = lexer::lex(source).ok().and_then(|own| syn::parse2(own.tokens).ok()) {
        search.visit_file(&file);
    }
    search.0
}

/// Collects the bytes to delete from one declaration.
struct Cut<'a> {
    source: &'a Rc<Source>,
    unused: &'a [Location],
    ranges: Vec<Range<usize>>,
    entries: Vec<Location>,
}

impl Cut<'_> {
    /// Whether all of `tree` must go.
    fn tree(&mut self, tree: &UseTree) -> bool {
        match tree {
            UseTree::Path(path) => self.tree(&path.tree),
            UseTree::Group(group) => self.group(group),
            _ => {
                let start = range_of(self.source, tree).start;
                let entry = self.unused.iter().find(|entry| entry.range.contains(&start));
                self.entries.extend(entry.cloned());
                entry.is_some()
            }
        }
    }

    fn group(&mut self, group: &syn::UseGroup) -> bool {
        let entries = group.items.iter();
        let entries: Vec<(Range<usize>, bool)> =
            entries.map(|entry| (range_of(self.source, entry), self.tree(entry))).collect();
        let kept: Vec<&Range<usize>> =
            entries.iter().filter(|(_, is_dead)| !is_dead).map(|(own, _)| own).collect();
        let (whole, text) = (range_of(self.source, group), &self.source.text);
        match kept[..] {
            [] => return !entries.is_empty(),
            _ if kept.len() == entries.len() => {}
            _ if text[whole.clone()].contains('/') => {
                let dead = entries.iter().filter(|(_, is_dead)| *is_dead);
                let dead =
                    dead.map(|(own, _)| deletion::with_comma(&self.source.at(own.clone())).range);
                self.ranges.extend(deletion::tidied(text, dead.collect()));
            }
            [only] if !text[only.clone()].starts_with("self") => {
                self.ranges.extend([whole.start..only.start, only.end..whole.end]);
            }
            _ => {
                let last = kept[kept.len() - 1];
                let dead =
                    entries.windows(2).filter(|pair| pair[0].1 && pair[0].0.start < last.start);
                self.ranges.extend(dead.map(|pair| pair[0].0.start..pair[1].0.start));
                let rest = last.end..entries[entries.len() - 1].0.end;
                self.ranges.extend((!rest.is_empty()).then_some(rest));
            }
        }
        false
    }
}
