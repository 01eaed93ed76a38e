//! Finds the impls that give a trait's item a definition of their own.

use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use super::packages::Packages;
use super::symbol::{ScannedPackage, Symbol};
use crate::scan::{ImplHeader, header};
use crate::source::tokens::Tokens;

impl Packages<'_> {
    /// An item of an impl that overrides the trait's item `declared`, in the workspace or a library
    /// of the build. A call may reach it, and then does not run the trait's own body. For a derive
    /// that may write such an item, it is the root of the derive's crate.
    pub(crate) fn overrider(
        &self,
        user: &Rc<ScannedPackage>,
        declared: &Symbol,
        name: &str,
    ) -> Option<Symbol> {
        let owner = declared.declaring_trait()?;
        let keyword = match declared.node().kind {
            Kind::Function => "fn",
            Kind::Const => "const",
            _ => "type",
        };
        let implements = |block: &Symbol| -> bool {
            block.node().kind == Kind::TraitImpl && {
                let traits = self.traits_of(block);
                let is_supplied = block.node().name.contains(" as $");
                traits.contains(&owner)
                    || is_supplied
                    || traits.is_empty() && names_trait(block, &owner)
            }
        };
        let overrides = |own: &Symbol| -> bool {
            let block = own.parent();
            if own.node().kind == Kind::MacroCall {
                return passes_name(own, declared, name)
                    && block
                        .into_iter()
                        .chain(written_by(own, &owner))
                        .any(|own| implements(&own));
            }
            // A macro may put an item of its own into any impl.
            block.is_some_and(|block| block.node().kind == Kind::MacroRules || implements(&block))
        };
        let search = |package: &Rc<ScannedPackage>| -> Option<Symbol> {
            let nodes = package.scan.tree.iter();
            let nodes =
                nodes.filter(|(_, node)| node.plain_name() == name || node.kind == Kind::MacroCall);
            let symbols = nodes.map(|(id, _)| Symbol { package: Rc::clone(package), id });
            let is_built = |own: &Symbol| {
                Rc::ptr_eq(package, user) || own.may_be_compiled() && !own.node().is_absent
            };
            symbols.filter(is_built).find(overrides)
        };
        let spellings = [format!("{keyword} {name}"), format!("{keyword} r#{name}")];
        let defines = |text: &str| spellings.iter().any(|own| text.contains(own));
        if let Some(found) = search(user).or_else(|| search(&owner.package)) {
            return Some(found);
        }
        if let Some(found) =
            self.dependents_with(&owner.package.id, &defines).iter().find_map(search)
        {
            return Some(found);
        }
        // What a derive writes cannot be read, so its text must do.
        let may_derive = |text: &str| defines(text) && text.contains(owner.node().plain_name());
        let mut derives = [user, &owner.package]
            .into_iter()
            .flat_map(|own| self.macro_crates_with(own, &may_derive));
        Some(Symbol { package: derives.next()?, id: 0 })
    }

    /// Like `traits_of`, but it reads no further crate.
    pub(crate) fn traits_among_read(&self, block: &Symbol) -> Vec<Symbol> {
        self.resolve_among_read(block, &trait_path(block))
    }

    /// The trait that the impl `block` implements, if it can be found.
    pub(crate) fn traits_of(&self, block: &Symbol) -> Vec<Symbol> {
        let mut found = self.resolve(block, &trait_path(block));
        found.retain(|own| own.node().kind == Kind::Trait);
        found
    }
}

/// Whether the macro's `call` has `name` as a word of its own, which the macro may give to an item.
fn passes_name(call: &Symbol, declared: &Symbol, name: &str) -> bool {
    let Some(at) = call.node().extent().filter(|at| at.text().contains(name)) else { return false };
    let is_declaration = declared.node().location().is_some_and(|own| {
        own.source.path == at.source.path && at.range.contains(&own.range.start)
    });
    let tokens = Tokens::of_part(&at);
    let is_passed =
        |index: usize| tokens.text(index) == name && !matches!(tokens.before(index, 1), "." | "::");
    !is_declaration && (0..tokens.len()).any(is_passed)
}

/// The items in the definition of the macro that `call` calls, and of those that it calls in turn.
/// The macros are those of the call's package and of the trait `owner`'s.
fn written_by(call: &Symbol, owner: &Symbol) -> Vec<Symbol> {
    let (mut items, mut next) = (vec![call.clone()], 0);
    while let Some(item) = items.get(next).cloned() {
        next += 1;
        if item.node().kind != Kind::MacroCall {
            continue;
        }
        let path = item.node().plain_name().trim_end_matches('!');
        let name = path.rsplit("::").next().unwrap_or_default();
        let named = [call, owner].into_iter().flat_map(|own| own.package.namesakes(name));
        for definition in named.filter(|own| own.node().kind == Kind::MacroRules) {
            for (id, _) in definition.tree().children(definition.id) {
                let child = definition.at(id);
                items.extend((!items.contains(&child)).then_some(child));
            }
        }
    }
    items
}

fn trait_path(block: &Symbol) -> Vec<String> {
    let written = ImplHeader::of(&block.node().header, block.node().kind).trait_path;
    header::mentions(written).into_iter().next().map(|mention| mention.path).unwrap_or_default()
}

/// For a path that does not resolve, as one in a macro or from the prelude may not.
fn names_trait(block: &Symbol, owner: &Symbol) -> bool {
    trait_path(block).last().is_some_and(|name| name == owner.node().plain_name())
}
