//! Removes the imports that inlining has left unused.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use syn::UseTree;
use syn::visit::Visit;

use super::usage::range_of;
use crate::edit::bytes::Edit;
use crate::edit::deletion;
use crate::migrate::code::file::{File, Role};
use crate::migrate::code::macros;
use crate::migrate::code::sources::Sources;
use crate::report::location::{Location, Source};
use crate::source::identifiers::unraw;
use crate::source::lexer;
use crate::trial::attempt::{Attempt, Proposal};
use crate::trial::messages::Remark;

pub(crate) const UNUSED_IMPORTS: &str = "unused_imports";

/// The file and the text of each entry that `remarks` call unused.
pub(crate) fn unused_in(remarks: &[Remark]) -> HashSet<(PathBuf, String)> {
    let warnings = remarks.iter().filter(|remark| remark.code == UNUSED_IMPORTS);
    let places = warnings.filter_map(|remark| Some((remark.spans.first()?, remark)));
    let entries = places.flat_map(|(span, remark)| {
        entries_of(remark).map(|entry| (span.file.to_path_buf(), entry.to_owned()))
    });
    entries.collect()
}

fn entries_of(remark: &Remark) -> impl Iterator<Item = &str> {
    remark.message.split('`').skip(1).step_by(2)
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
    let mut by_file: BTreeMap<(&Path, usize), Vec<(usize, &Remark)>> = BTreeMap::new();
    for remark in sources.session.remarks.iter().filter(|remark| remark.code == UNUSED_IMPORTS) {
        let ([span], Some(package)) = (&remark.spans[..], remark.package) else { continue };
        if let Some(source) =
            sources.source(&span.file).filter(|_| sources.objection(package, &span.file).is_none())
        {
            by_file
                .entry((&span.file, package))
                .or_default()
                .push((span.range_after(source.bom).start, remark));
        }
    }
    let mut removals = Vec::new();
    for ((path, package), warnings) in by_file {
        let Some(file) = sources.file(path) else { continue };
        let source = &file.tokens.source;
        for declaration in declarations(source) {
            let range = range_of(source, &declaration);
            let own = warnings.iter().filter(|(start, _)| range.contains(start));
            let unused: BTreeSet<&str> = own.flat_map(|(_, remark)| entries_of(remark)).collect();
            let is_dead = |entry: &Location, name: Option<String>| {
                let is_needed =
                    |name: String| unseen_use(sources, package, &file, &name, &|_| false).is_some();
                unused.contains(entry.text()) && is_wanted(entry) && !name.is_some_and(is_needed)
            };
            let mut cut =
                Cut { source, is_dead: &is_dead, ranges: Vec::new(), entries: Vec::new() };
            if cut.tree(&declaration.tree, &declaration.tree) {
                cut.ranges = deletion::tidied(&source.text, vec![range]);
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

/// A place that may get `name` from an import in `importer`, and that the compiler did not report.
pub(super) fn unseen_use(
    sources: &Sources<'_>,
    package: usize,
    importer: &Rc<File>,
    name: &str,
    is_reported: &dyn Fn(&Location) -> bool,
) -> Option<Location> {
    let includes = !importer.occurrences("include").is_empty();
    for file in sources.mentioning(package, name) {
        let tokens = &file.tokens;
        let is_same = Rc::ptr_eq(&file, importer);
        let has_local_glob =
            file.occurrences("super").iter().chain(file.occurrences("crate")).next().is_some()
                && tokens.source.text.contains("*");
        for &index in file.occurrences(name) {
            let is_local_path = || {
                let first = file.path_before(index).and_then(|(_, path)| path.into_iter().next());
                first.is_some_and(|first| matches!(&*first, "crate" | "super" | "self"))
            };
            let may_be_imported = match file.role(index) {
                Role::Bare => {
                    (is_same || includes || has_local_glob)
                        && !sources.locals(&file, name).is_variable_at(index)
                }
                Role::Qualified => is_local_path(),
                Role::Imported => {
                    let mut outer = tokens.ancestors(index).chain([index]);
                    outer.any(|at| {
                        tokens.header_has(at, "super") || tokens.header_has(at, "crate") && !is_same
                    })
                }
                _ => false,
            };
            let is_unseen = || {
                !sources.is_compiled(package, &tokens.source.path)
                    || macros::may_be_dropped(tokens, index)
                    || file
                        .attributes_around(index)
                        .iter()
                        .any(|own| own.starts_with("cfg") && own != "cfg(test)")
            };
            let at = tokens.at(index, index);
            if may_be_imported && !is_reported(&at) && is_unseen() {
                return Some(at);
            }
        }
    }
    None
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
    /// Takes an entry, and the name that it gives.
    is_dead: &'a dyn Fn(&Location, Option<String>) -> bool,
    ranges: Vec<Range<usize>>,
    entries: Vec<Location>,
}

impl Cut<'_> {
    /// Whether all of `tree`, which is the end of `entry`, must go.
    fn tree(&mut self, entry: &UseTree, tree: &UseTree) -> bool {
        let name = match tree {
            UseTree::Path(path) => return self.tree(entry, &path.tree),
            UseTree::Group(group) => return self.group(group),
            UseTree::Name(own) => Some(unraw(&own.ident)),
            UseTree::Rename(own) => Some(unraw(&own.rename)),
            UseTree::Glob(_) => None,
        };
        let at = self.source.at(range_of(self.source, entry));
        let is_dead = (self.is_dead)(&at, name);
        self.entries.extend(is_dead.then_some(at));
        is_dead
    }

    fn group(&mut self, group: &syn::UseGroup) -> bool {
        let entries = group.items.iter();
        let entries: Vec<(Range<usize>, bool)> =
            entries.map(|entry| (range_of(self.source, entry), self.tree(entry, entry))).collect();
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
