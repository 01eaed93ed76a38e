//! Follows a path from crate to crate. Within each crate, [`Names`](crate::scan::Names) resolves it.

use stability_core::engine::syntax::Kind;

use super::packages::Packages;
use super::symbol::{CrateId, Symbol};
use crate::scan::{Namespace, NodeId, header};
use crate::source::imports::Import;

/// Re-exports and aliases may go round in a circle in code that is not compiled.
const MAX_STEPS: usize = 8;

/// One search. A crate that it may not read gives no items.
#[derive(Clone, Copy)]
struct Lookup<'a> {
    packages: &'a Packages<'a>,
    reads_more_crates: bool,
    steps: usize,
}

impl Packages<'_> {
    /// The items that `path` may name in the header or the body of `from`, in any namespace. It may
    /// start with `Self` and end in an associated item. Other crates are read as needed.
    pub(crate) fn resolve(&self, from: &Symbol, path: &[String]) -> Vec<Symbol> {
        Lookup { packages: self, reads_more_crates: true, steps: 0 }.path(from, path)
    }

    /// Like `resolve`, but it finds nothing in a crate that has not been read yet.
    pub(crate) fn resolve_among_read(&self, from: &Symbol, path: &[String]) -> Vec<Symbol> {
        Lookup { packages: self, reads_more_crates: false, steps: 0 }.path(from, path)
    }

    /// What `owner::name` may be, for a module, a trait or a type. A type's inherent items hide
    /// those of its trait impls.
    pub(crate) fn members(&self, owner: &Symbol, name: &str) -> Vec<Symbol> {
        Lookup { packages: self, reads_more_crates: true, steps: 0 }.members(owner, name)
    }

    /// Like `members`, but it finds nothing in a crate that has not been read yet.
    pub(crate) fn members_among_read(&self, owner: &Symbol, name: &str) -> Vec<Symbol> {
        let lookup = Lookup { packages: self, reads_more_crates: false, steps: 0 };
        lookup.descend(vec![owner.clone()], &[name.to_owned()])
    }

    /// The roots of the crates whose macros `#[macro_use]` gives to the crate of `from`.
    pub(crate) fn macro_use_crates(&self, from: &Symbol) -> Vec<Symbol> {
        let mut roots: Vec<Symbol> = Vec::new();
        for (id, node) in from.tree().children(from.crate_root().id) {
            if node.kind == Kind::ExternCrate
                && node.extent().is_some_and(|at| at.text().contains("macro_use"))
            {
                roots.extend(
                    node.imports.iter().flat_map(|own| self.resolve(&from.at(id), &own.path)),
                );
            }
        }
        roots
    }

    /// What `path` may name below `owner`.
    pub(crate) fn descend(&self, owner: &Symbol, path: &[String]) -> Vec<Symbol> {
        Lookup { packages: self, reads_more_crates: true, steps: 0 }
            .descend(vec![owner.clone()], path)
    }
}

impl Lookup<'_> {
    fn deeper(self) -> Option<Self> {
        (self.steps < MAX_STEPS).then_some(Self { steps: self.steps + 1, ..self })
    }

    fn path(self, from: &Symbol, path: &[String]) -> Vec<Symbol> {
        let (tree, Some((first, rest))) = (from.tree(), path.split_first()) else {
            return Vec::new();
        };
        let module = || Vec::from_iter(tree.module_around(from.id).map(|id| from.at(id)));
        let from_root =
            tree.imports_from_root && (first.is_empty() || from.node().kind == Kind::Use);
        match first.as_str() {
            "crate" => self.descend(vec![from.crate_root()], rest),
            "self" => self.descend(module(), rest),
            "super" => self.descend(module(), path),
            "Self" => {
                let is_member = |id: &usize| {
                    tree.parent(*id).is_some_and(|own| own.is_impl() || own.is_type_or_trait())
                };
                let member = tree.ancestry(from.id).find(is_member);
                self.descend(member.map(|id| from.at(id).owners()).unwrap_or_default(), rest)
            }
            "" if rest.is_empty() => Vec::new(),
            "" if from_root && from.node().kind != Kind::ExternCrate => self.descend(
                self.or_crate(from, self.members(&from.crate_root(), &rest[0]), &rest[0]),
                &rest[1..],
            ),
            "" => self.descend(self.external(from, &rest[0]), &rest[1..]),
            name if from_root => self
                .descend(self.or_crate(from, self.members(&from.crate_root(), name), name), rest),
            name => {
                let mut found = self.in_sight(from, name);
                found.retain(|own| {
                    rest.is_empty() || Namespace::of(own.node()) == Some(Namespace::Type)
                });
                self.descend(self.or_crate(from, found, name), rest)
            }
        }
    }

    /// Looks in the functions around `from`, and then in its module.
    fn in_sight(self, from: &Symbol, name: &str) -> Vec<Symbol> {
        for scope in from.tree().ancestry(from.id).map(|id| from.at(id)) {
            if scope.node().is_module() || scope.node().holds_code() {
                let found = self.in_scope(&scope, name, Some(from));
                if scope.node().is_module() || !found.is_empty() {
                    return found;
                }
            }
        }
        Vec::new()
    }

    fn or_crate(self, from: &Symbol, found: Vec<Symbol>, name: &str) -> Vec<Symbol> {
        if !found.is_empty() {
            return found;
        }
        // An `extern crate` at the root gives its name to the whole crate.
        let root = from.crate_root();
        let declared = from.names().declarations(root.id, name).iter();
        let declared = declared.filter(|(id, _)| root.tree()[*id].kind == Kind::ExternCrate);
        let aliased =
            declared.filter_map(|(id, import)| Some(self.path(&root.at(*id), &(*import)?.path)));
        let aliased: Vec<Symbol> = aliased.flatten().collect();
        if aliased.is_empty() { self.external(from, name) } else { aliased }
    }

    fn external(self, from: &Symbol, name: &str) -> Vec<Symbol> {
        let read = |id: &CrateId| match self.reads_more_crates {
            true => self.packages.read(id).ok(),
            false => self.packages.already_read(id),
        };
        let crates = self.packages.known_as(&from.package, name);
        crates.iter().filter_map(|id| read(id)?.library()).collect()
    }

    fn descend(self, mut found: Vec<Symbol>, path: &[String]) -> Vec<Symbol> {
        for segment in path {
            let step = |owner: &Symbol| match segment.as_str() {
                "super" => {
                    Vec::from_iter(owner.tree().module_around(owner.id).map(|id| owner.at(id)))
                }
                name => self.members(owner, name),
            };
            found = without_repeats(found.iter().flat_map(step));
        }
        found
    }

    fn members(self, owner: &Symbol, name: &str) -> Vec<Symbol> {
        let (node, tree) = (owner.node(), owner.tree());
        if node.is_module() {
            return self.in_scope(owner, name, None);
        }
        let named_in = |block: usize| {
            let children =
                tree.children(block).filter(move |(_, child)| child.plain_name() == name);
            let children = children.filter(|(_, child)| Namespace::of(child).is_some());
            children.map(|(id, _)| owner.at(id)).filter(Symbol::may_be_compiled)
        };
        let in_impls = |kind: Kind| {
            let blocks = owner.package.api.impls_of(owner.id).iter();
            blocks.filter(move |id| tree[**id].kind == kind).flat_map(|id| named_in(*id))
        };
        let mut found: Vec<Symbol> =
            named_in(owner.id).chain(in_impls(Kind::InherentImpl)).collect();
        if found.is_empty() && node.kind == Kind::TypeAlias {
            let aliased = header::mentions(header::aliased_type(&node.header)).into_iter().next();
            if let (Some(aliased), Some(deeper)) = (aliased, self.deeper()) {
                found = deeper.descend(deeper.path(owner, &aliased.path), &[name.to_owned()]);
            }
        }
        if found.is_empty() && node.kind != Kind::Trait {
            found.extend(in_impls(Kind::TraitImpl));
        }
        found
    }

    /// `asker` is left out of the imports that are followed, as in `use rand::rand`.
    fn in_scope(self, scope: &Symbol, name: &str, asker: Option<&Symbol>) -> Vec<Symbol> {
        let names = scope.names();
        let resolutions = Namespace::ALL.map(|namespace| names.member(scope.id, name, namespace));
        let local = resolutions.iter().flat_map(|own| &own.items).map(|id| scope.at(*id));
        let mut found: Vec<Symbol> = local.filter(Symbol::may_be_compiled).collect();
        let is_foreign = resolutions.iter().any(|own| own.is_foreign);
        let Some(deeper) = self.deeper().filter(|_| is_foreign || found.is_empty()) else {
            return without_repeats(found);
        };
        let targets = |declarations: &[(NodeId, Option<&Import>)]| -> Vec<Symbol> {
            let imports =
                declarations.iter().filter_map(|(id, import)| Some((scope.at(*id), (*import)?)));
            let imports = imports.filter(|(own, import)| {
                own.may_be_compiled()
                    && !(Some(own) == asker
                        && import.path.first().is_some_and(|first| first == name))
            });
            imports.flat_map(|(own, import)| deeper.path(&own, &import.path)).collect()
        };
        let suppliers = names.suppliers(scope.id, name);
        found.extend(targets(&suppliers.named));
        // The start of an import or the name of a crate is not sought in other crates' globs, which
        // would read those crates for nothing.
        let skips_globs = asker.is_some_and(|asker| {
            asker.node().kind == Kind::Use
                || !self.packages.known_as(&scope.package, name).is_empty()
        });
        if found.is_empty() && !skips_globs {
            let modules = targets(&suppliers.foreign_globs);
            let offered = modules.iter().flat_map(|module| deeper.members(module, name));
            found.extend(
                offered.filter(|own| own.node().is_public() || own.node().builtins.is_exported),
            );
        }
        without_repeats(found)
    }
}

pub(super) fn without_repeats(symbols: impl IntoIterator<Item = Symbol>) -> Vec<Symbol> {
    let mut kept: Vec<Symbol> = Vec::new();
    for symbol in symbols {
        if !kept.contains(&symbol) {
            kept.push(symbol);
        }
    }
    kept
}
