//! Finds what a path means at a token of the user's source.
//!
//! The scan's names know modules and functions. This adds the blocks inside a function.

use std::collections::HashSet;
use std::rc::Rc;

use super::file::{Role, Site};
use super::meaning::{Meaning, Place};
use super::sources::{Sources, cached};
use super::{macros, sharing};
use crate::migrate::definition::Symbol;
use crate::source::imports::Import;

impl Sources<'_> {
    /// The innermost item around `site`, once for each module that its file stands for. For a file
    /// that only an `include!` in a function leads to, it is the item around that.
    pub(crate) fn enclosing(&self, package: usize, site: &Site) -> Vec<Symbol> {
        let around = self.written_in(package, site.place());
        if !around.is_empty() {
            return around;
        }
        self.expansions(package, site)
            .iter()
            .flat_map(|own| self.written_in(package, own.place()))
            .collect()
    }

    /// Where the names at `site` are looked up. That is `site` itself, unless it is in a macro's
    /// definition or an included file. Then it is each call or `include!`.
    fn expansions(&self, package: usize, site: &Site) -> Vec<Site> {
        let (mut pending, mut found) = (vec![site.clone()], Vec::<Site>::new());
        let mut seen: HashSet<Place> = HashSet::new();
        while let Some(site) = pending.pop() {
            let tokens = &site.file.tokens;
            let mut calls: Vec<Site> = Vec::new();
            if let Some(body) = tokens.macro_definition_around(site.index) {
                calls = self.sites_of(package, tokens.before(body, 1));
                calls.retain(|call| macros::is_call(&call.file.tokens, call.index));
            } else if self.written_in(package, site.place()).is_empty() {
                calls = self.sites_of(package, "include");
                calls.retain(|call| {
                    sharing::included_file(&call.file.tokens, call.index).flatten().as_ref()
                        == Some(&tokens.source.path)
                });
            }
            if calls.is_empty() {
                found.push(site);
            }
            pending.extend(calls.into_iter().filter(|call| seen.insert(call.place())));
        }
        found
    }

    /// Like `enclosing`, but it follows no `include!`.
    pub(crate) fn written_in(&self, package: usize, (path, offset): Place) -> Vec<Symbol> {
        let Some(extents) = self.extents(package).0.get(&path) else { return Vec::new() };
        let earlier = &extents[..extents.partition_point(|(range, _)| range.start <= offset)];
        let mut outwards =
            earlier.iter().rev().skip_while(|(range, _)| range.end <= offset).peekable();
        let Some((innermost, _)) = outwards.peek().copied() else { return Vec::new() };
        let scanned = self.packages.chosen(package);
        let copies = outwards.take_while(|(range, _)| range == innermost);
        copies.map(|(_, id)| Symbol { package: Rc::clone(&scanned), id: *id }).collect()
    }

    /// The items that `path` would name at `site`. It is `None` if a variable, a generic parameter
    /// or anything unread may answer to it, and empty if nothing that we know of does.
    pub(crate) fn meaning(
        &self,
        package: usize,
        site: &Site,
        path: &[String],
    ) -> Option<Vec<Symbol>> {
        let found = self.look_up(package, site, path);
        let is_unread = found.symbols.is_empty() && !found.suppliers.is_empty();
        let is_unsure = found.is_unsure || is_unread || found.suppliers.len() > 1;
        (!is_unsure && !self.may_be_local(package, site, path)).then_some(found.symbols)
    }

    /// Whether a variable, a generic parameter or an item that a macro defines may start `path`.
    pub(crate) fn may_be_local(&self, package: usize, site: &Site, path: &[String]) -> bool {
        let locals = self.locals(&site.file, &path[0]);
        path.len() == 1 && locals.may_be_variable_at(site.index)
            || locals.may_be_generic_at(site.index)
            || self
                .expansions(package, site)
                .iter()
                .any(|own| self.locals(&own.file, &path[0]).may_be_generic_at(own.index))
            || self.is_defined_by_macro(package, &path[0])
    }

    /// Whether a variable has the name that is called at `site`. If rustc still finds an item there,
    /// a `cfg` may have removed the variable.
    pub(crate) fn is_behind_variable(&self, site: &Site) -> bool {
        site.role() == Role::Bare
            && site.file.tokens.text(site.index + 1) == "("
            && self.locals(&site.file, site.word()).is_variable_at(site.index)
    }

    /// What the word at `site` would mean if it were `name`, after the same segments.
    pub(crate) fn look_up_as(&self, package: usize, site: &Site, name: &str) -> Meaning {
        let Some(mut path) = site.file.prefix_of(site.index) else { return Meaning::default() };
        path.push(name.to_owned());
        self.look_up(package, site, &path)
    }

    /// Leaves variables and generic parameters aside.
    pub(crate) fn look_up(&self, package: usize, site: &Site, path: &[String]) -> Meaning {
        let is_import = site.role() == Role::Imported;
        let (mut meanings, mut all) = (Vec::<Meaning>::new(), Meaning::default());
        for expansion in self.expansions(package, site) {
            let copies = self.written_in(package, expansion.place());
            all.is_unsure |= copies.is_empty();
            meanings
                .extend(copies.iter().map(|from| self.follow(from, &expansion, path, is_import)));
        }
        let differs = |pair: &[Meaning]| {
            pair[0].is_free() != pair[1].is_free() || pair[0].symbols != pair[1].symbols
        };
        all.varies = meanings.windows(2).any(differs);
        all.is_unsure |= all.varies || meanings.is_empty();
        meanings.into_iter().for_each(|meaning| all.add(meaning));
        all
    }

    fn follow(&self, from: &Symbol, site: &Site, path: &[String], is_import: bool) -> Meaning {
        let is_from_root = from.tree().imports_from_root && is_import;
        let start = &path[..path.len().min(1 + usize::from(path[0].is_empty()))];
        let mut found = match start[0].as_str() {
            "" | "crate" | "self" | "super" | "Self" => Meaning::default(),
            name if is_from_root => self.in_module(&from.crate_root(), name),
            name => self.in_sight(from, site, name),
        };
        // A function or a macro does not hide a crate of its name.
        let is_value = |own: &Symbol| own.node().holds_code();
        if found.symbols.iter().all(is_value) && (found.suppliers.is_empty() || path.len() > 1) {
            let outer = self.packages.resolve_among_read(from, start);
            found.symbols.extend(
                outer.into_iter().filter(|own| own.node().is_module() || start[0] == "Self"),
            );
        }
        for segment in &path[start.len()..] {
            let varies = found.varies || found.suppliers.len() > 1;
            let mut next =
                Meaning { is_unsure: found.is_unsure || varies, varies, ..Meaning::default() };
            for owner in &found.symbols {
                if owner.node().is_module() && Rc::ptr_eq(&owner.package, &from.package) {
                    next.add(self.in_module(owner, segment));
                } else {
                    let symbols = self.packages.members_among_read(owner, segment);
                    next.add(Meaning { symbols, ..Meaning::default() });
                }
            }
            found = next;
        }
        found
    }

    fn in_module(&self, module: &Symbol, name: &str) -> Meaning {
        // The answer may grow with each crate that is read.
        let key =
            (module.package.id.clone(), module.id, name.to_owned(), self.packages.count_read());
        cached(&self.known.members, key, || self.find_in_module(module, name))
    }

    fn find_in_module(&self, module: &Symbol, name: &str) -> Meaning {
        let named = module.names().suppliers(module.id, name).named;
        Meaning {
            suppliers: named
                .iter()
                .filter_map(|(id, import)| place(&module.at(*id), *import))
                .collect(),
            symbols: self.packages.members_among_read(module, name),
            ..Meaning::default()
        }
    }

    /// Looks in the blocks around `site`, and then in its module.
    fn in_sight(&self, from: &Symbol, site: &Site, name: &str) -> Meaning {
        let mut found = Meaning::default();
        for scope in from.tree().ancestry(from.id).map(|id| from.at(id)) {
            if scope.node().is_module() {
                found.add(self.in_module(&scope, name));
                break;
            }
            let declares = |name: &str| !scope.names().declarations(scope.id, name).is_empty();
            if !scope.node().holds_code() || !(declares(name) || declares("*")) {
                continue;
            }
            for block in site.file.tokens.ancestors(site.index) {
                found.add(self.in_block(&scope, site, block, name));
                if !found.suppliers.is_empty() || !found.symbols.is_empty() {
                    return found;
                }
            }
        }
        found
    }

    /// What the block that the token `block` opens gives. It is in the code of `function`.
    fn in_block(&self, function: &Symbol, site: &Site, block: usize, name: &str) -> Meaning {
        let tokens = &site.file.tokens;
        let declared = |name: &str| -> Vec<(Symbol, Option<Import>)> {
            let all = function.names().declarations(function.id, name).iter();
            let all = all.map(|(id, import)| (function.at(*id), import.cloned()));
            all.filter(|(own, _)| {
                let first = own.node().location().and_then(|at| tokens.index_at(at.range.start));
                first.and_then(|first| tokens.parent(first)) == Some(block)
            })
            .collect()
        };
        let target =
            |own: &Symbol, import: &Import| self.packages.resolve_among_read(own, &import.path);
        let mut found = Meaning::default();
        for (own, import) in declared(name) {
            found.suppliers.extend(place(&own, import.as_ref()));
            found
                .symbols
                .extend(import.map_or_else(|| vec![own.clone()], |import| target(&own, &import)));
        }
        if found.suppliers.is_empty() {
            for (own, glob) in
                declared("*").into_iter().filter_map(|(own, glob)| Some((own, glob?)))
            {
                let modules = target(&own, &glob);
                found.is_unsure |= modules.is_empty();
                for module in &modules {
                    let mut offered = self.in_module(module, name);
                    offered.suppliers.retain(|_| Rc::ptr_eq(&module.package, &function.package));
                    found.add(offered);
                }
            }
        }
        found
    }
}

fn place(declaration: &Symbol, import: Option<&Import>) -> Option<Place> {
    let mut at = declaration.node().location()?;
    if let Some(name) = import.and_then(|import| import.spans.last()) {
        at = at.source.spanning(*name, *name);
    }
    Some((at.source.path.clone(), at.range.start))
}
