//! One deprecated item in one package, and the paths by which that package may name its successor.

use std::cell::OnceCell;
use std::collections::HashMap;

use stability_core::engine::syntax::Kind;

use super::change::{Attempt, Site};
use super::comparison::Comparisons;
use super::unseen;
use crate::edit::bytes::Edit;
use crate::migrate::code::file::Role;
use crate::migrate::code::meaning::{Meaning, Place};
use crate::migrate::code::sources::Sources;
use crate::migrate::definition::Symbol;
use crate::migrate::deprecation::Use;
use crate::migrate::successor::Successor;
use crate::source::identifiers::spell;

/// A path whose last segment is an item's name.
pub(super) type Segments = Vec<String>;

pub(super) struct Rename<'a> {
    pub(super) sources: &'a Sources<'a>,
    pub(super) package: usize,
    /// Any one of the item's uses.
    pub(super) used: &'a Use,
    pub(super) old: &'a str,
    pub(super) successor: Successor,
    pub(super) comparisons: &'a Comparisons<'a>,
    /// The position of the use that was reported at each place.
    reported: HashMap<Place, usize>,
    occurrences: OnceCell<Vec<(Site, Meaning)>>,
    hidden_readers: OnceCell<Vec<(Site, String)>>,
}

impl<'a> Rename<'a> {
    pub(super) fn new(
        sources: &'a Sources<'a>,
        used: &'a Use,
        successor: Successor,
        comparisons: &'a Comparisons<'a>,
        reported: &[Site],
    ) -> Self {
        let reported =
            reported.iter().filter_map(|site| Some((site.place(), site.reported?))).collect();
        let (package, old) = (used.package, used.item.name.as_str());
        let (occurrences, hidden_readers) = Default::default();
        Self {
            sources,
            package,
            used,
            old,
            successor,
            comparisons,
            reported,
            occurrences,
            hidden_readers,
        }
    }

    /// Each place where the package has the old name in a path, and what it means there.
    pub(super) fn occurrences(&self) -> &[(Site, Meaning)] {
        self.occurrences.get_or_init(|| {
            let mut sites = self.sources.sites_of(self.package, self.old);
            sites.retain(|site| site.file.prefix_of(site.index).is_some());
            let with_meaning = |mut site: Site| {
                site.reported = self.reported.get(&site.place()).copied();
                let meaning = self.look_up_as(&site, self.old);
                (site, meaning)
            };
            sites.into_iter().map(with_meaning).collect()
        })
    }

    pub(super) fn hidden_readers(&self) -> &[(Site, String)] {
        self.hidden_readers.get_or_init(|| {
            unseen::hidden_readers(self.sources, self.package, self.old, self.successor.name())
        })
    }

    pub(super) fn old_kind(&self) -> Kind {
        self.used.candidates[0].symbol.node().kind
    }

    pub(super) fn look_up_as(&self, site: &Site, name: &str) -> Meaning {
        self.sources.look_up_as(self.package, site, name)
    }

    /// What `name` on its own means at `site`.
    pub(super) fn look_up(&self, site: &Site, name: &str) -> Meaning {
        self.sources.look_up(self.package, site, &[name.to_owned()])
    }

    /// Whether an import of the successor would leave a name with this meaning as it is.
    pub(super) fn is_free_or_successor(&self, meaning: &Meaning) -> bool {
        meaning.is_free() || meaning.is_among(&self.successor.symbols)
    }

    /// Whether a variable, a generic parameter or a macro of the package may have `name` at `site`.
    pub(super) fn may_be_local(&self, site: &Site, name: &str) -> bool {
        match self.old_kind() {
            Kind::MacroRules => self.sources.defines_macro(self.package, name),
            _ => self.sources.may_be_local(self.package, site, &[name.to_owned()]),
        }
    }

    /// The paths to try in place of the one that ends at `site`. The first keeps what is written
    /// before the name, if that leads to the successor.
    pub(super) fn destinations(&self, site: &Site) -> Vec<Segments> {
        let mut paths: Vec<Segments> = Vec::new();
        if let Some(mut path) = site.file.prefix_of(site.index).filter(|prefix| !prefix.is_empty())
        {
            let meaning = self.look_up_as(site, self.successor.name());
            let is_unknown = meaning.is_free() && self.successor.is_made_with_old;
            if is_unknown || meaning.is_among(&self.successor.symbols) {
                path.push(self.successor.name().to_owned());
                paths.push(path);
            }
        }
        let whole = self.whole_path(site).map(|path| self.with_written_crate(site, path));
        paths.extend(whole.filter(|path| !paths.contains(path)));
        paths
    }

    /// `whole` with the crate named as at `site`, which may use an alias or need no leading `::`.
    fn with_written_crate(&self, site: &Site, whole: Segments) -> Segments {
        let written = site.file.prefix_of(site.index).unwrap_or_default();
        let Some(first) = written.get(..1).filter(|first| !first[0].is_empty()) else {
            return whole;
        };
        let path = [first, &whole[1 + usize::from(whole[0].is_empty())..]].concat();
        let root = vec![self.successor.symbol().crate_root()];
        let is_root = self.sources.meaning(self.package, site, first) == Some(root);
        let leads_there =
            self.sources.look_up(self.package, site, &path).is_among(&self.successor.symbols);
        if is_root && leads_there { path } else { whole }
    }

    pub(super) fn whole_path(&self, site: &Site) -> Option<Segments> {
        // It could lead into another version of the crate than the use does.
        if self.used.spans_versions() {
            return None;
        }
        self.successor
            .symbols
            .iter()
            .find_map(|new| self.sources.whole_path(self.package, site, new))
    }

    pub(super) fn attempt(&self, name: &str, edits: Vec<Edit>) -> Attempt {
        Attempt { veto: self.successor.veto.clone(), ..Attempt::new(name, edits) }
    }

    /// Why the word at `site` must go on naming the old item, by whatever name.
    pub(super) fn objection(&self, site: &Site) -> Option<String> {
        let (path, offset) = site.place();
        let mut extents = self.successor.symbols.iter().filter_map(|new| new.node().extent());
        if site.role() != Role::Imported
            && extents.any(|at| at.source.path == path && at.range.contains(&offset))
        {
            return Some(format!("`{}` is defined by it", self.successor.name()));
        }
        self.comparisons.objection(self.used, site)
    }

    pub(super) fn ambiguity(&self, site: &Site) -> Option<String> {
        self.used.ambiguity(self.sources, site, &self.look_up_as(site, self.old))
    }

    /// An item of another namespace that has the old name too, and that `meaning` includes.
    pub(super) fn namesake_in<'m>(&self, meaning: &'m Meaning) -> Option<&'m Symbol> {
        meaning.symbols.iter().find(|own| {
            (own.node().is_public() || own.node().builtins.is_exported)
                && !self.successor.symbols.contains(own)
                && self.used.candidates.iter().all(|old| old.symbol != **own)
        })
    }

    pub(super) fn no_path(&self) -> String {
        format!("no stable path leads to `{}` from here", self.successor.name())
    }
}

/// Puts `path` in the place of a name that stands on its own.
pub(super) fn replace_bare(site: &Site, path: &[String]) -> Edit {
    let (old, text) = (site.at(), spell(path));
    let is_field = site.file.is_shorthand(site.index);
    site.replace_from(site.index, if is_field { format!("{}: {text}", old.text()) } else { text })
}
