//! Finds the item that a deprecation's note means, and whether it does what the old one does.

mod functions;
mod items;
mod likeness;
mod named;
pub(super) mod note;
mod text;

use std::rc::Rc;

use stability_core::Level;
use stability_core::engine::syntax::Kind;

use super::definition::{Definition, Packages, ScannedPackage, Symbol};
use super::deprecation::{Item, Use};
use crate::report::location::Location;
use crate::source::cfg::Cfg;
pub(super) use items::forwarded_path;
use likeness::Likeness;
use named::{counterparts, named_by};
use note::Advice;

pub(crate) struct Successor {
    /// One item, or its twins under several `cfg`s. Never empty.
    pub(crate) symbols: Vec<Symbol>,
    /// Whether the definitions show that it does the same. Otherwise it is only suggested.
    pub(crate) is_proven: bool,
    /// Whether one macro writes both items, so that no lookup finds either.
    pub(crate) is_made_with_old: bool,
    /// Why it must not take the old item's place even where that builds.
    pub(crate) veto: Option<String>,
}

impl Successor {
    pub(crate) fn symbol(&self) -> &Symbol {
        &self.symbols[0]
    }

    pub(crate) fn name(&self) -> &'static str {
        self.symbol().node().plain_name()
    }

    /// Where rustc says that it is declared. For an item of a trait's impl, that is in the trait.
    pub(crate) fn declarations(&self, packages: &Packages<'_>) -> Vec<Location> {
        let blocks = self
            .symbols
            .iter()
            .filter_map(Symbol::parent)
            .filter(|own| own.node().kind == Kind::TraitImpl);
        let traits = blocks.flat_map(|block| packages.traits_of(&block));
        let declared = traits.flat_map(|own| packages.members(&own, self.name()));
        declared.chain(self.symbols.clone()).filter_map(|own| own.node().location()).collect()
    }

    /// The successor of the item that `used` names, or the reason why its uses stay.
    pub(crate) fn of(
        used: &Use,
        packages: &Packages<'_>,
        takes_suggestions: bool,
    ) -> Result<Self, String> {
        let of_candidate =
            |own: &Definition| Self::of_definition(used, own, packages, takes_suggestions);
        let mut all = of_candidate(&used.candidates[0])?;
        for candidate in &used.candidates[1..] {
            let next = of_candidate(candidate)?;
            if next.name() != all.name() {
                return Err("several definitions have that path and that note".into());
            }
            all.symbols.extend(next.symbols);
            all.is_proven &= next.is_proven;
            all.veto = all.veto.or(next.veto);
        }
        Ok(all)
    }

    /// The item that the deprecated one is just another name for, whatever the note says. Inlining
    /// such a definition is a rename, which also takes the imports along.
    pub(crate) fn by_definition(used: &Use, packages: &Packages<'_>) -> Option<Self> {
        let definition = used.definition.as_ref().ok().filter(|own| !own.is_old_name)?;
        let (old, user) = (&definition.symbol, packages.chosen(used.package));
        let is_alias = old.node().kind == Kind::TypeAlias;
        // Any equal alias is the same type, and the note tells which one the author prefers.
        let noted = note::advice(&used.item.note).filter(|_| is_alias);
        let forwarded = forwarded_path(old).map(Advice::of_item);
        let symbols = noted.into_iter().chain(forwarded).find_map(|advice| {
            let found = named_by(&advice, old, used, packages);
            let is_usable = !found.is_empty() && found.iter().all(|new| is_usable_for(new, old));
            let allowed = if is_alias { Likeness::Same } else { Likeness::Forwards };
            (is_usable && likeness_in_every_build(old, &found, packages) <= allowed)
                .then_some(found)
        })?;
        require_no_override(&user, old, &used.item.name, packages).ok()?;
        let is_made_with_old = is_made_with(old, &symbols);
        Some(Self { symbols, is_proven: true, is_made_with_old, veto: None })
    }

    fn of_definition(
        used: &Use,
        definition: &Definition,
        packages: &Packages<'_>,
        takes_suggestions: bool,
    ) -> Result<Self, String> {
        let (item, user) = (&*used.item, packages.chosen(used.package));
        let Definition { symbol: old, marked, .. } = definition;
        if definition.is_old_name {
            require_no_override(&user, old, &item.name, packages)?;
            let symbols = vec![old.clone()];
            return Ok(Self {
                is_made_with_old: is_made_with(old, &symbols),
                symbols,
                is_proven: true,
                veto: None,
            });
        }
        let advice = advice(item, marked).ok_or("the note names no single successor")?;
        let written = advice.path.join("::");
        if !advice.is_rename && !takes_suggestions {
            return Err(format!("the note only suggests `{written}`; `--suggested` tries it"));
        }
        let symbols = match old == marked {
            true => named_by(&advice, old, used, packages),
            false => counterparts(&advice, definition, used, packages),
        };
        let inherited = || {
            format!(
                "the note is that of the {} `{}` around it",
                marked.node().noun,
                marked.node().name
            )
        };
        let Some(first) = symbols.first() else {
            let missing = format!("no `{written}` of the same kind is beside its definition");
            return Err(if old == marked { missing } else { inherited() });
        };
        let name = first.node().plain_name();
        if symbols
            .iter()
            .any(|new| new.marks().any(|mark| mark.level() == Some(Level::Experimental)))
        {
            return Err(format!("`{name}` is experimental"));
        }
        let likeness = likeness_in_every_build(old, &symbols, packages);
        require_no_override(&user, old, &item.name, packages)?;
        if likeness != Likeness::Forwards {
            // The old item would not have run that impl's code.
            symbols.iter().try_for_each(|new| require_no_override(&user, new, name, packages))?;
        }
        let (is_proven, veto) = match likeness {
            Likeness::Forwards | Likeness::Same => (advice.is_rename, None),
            _ if old != marked => return Err(inherited()),
            Likeness::Unknown(_) if advice.warns_of_order => {
                return Err(format!("the note warns of another order in `{name}`"));
            }
            Likeness::Unknown(_) if takes_suggestions => (false, None),
            Likeness::Unknown(why) => return Err(format!("{why}; `--suggested` tries it")),
            Likeness::Fallible(why) => (false, Some(why)),
            Likeness::Different(why) => return Err(why),
        };
        let is_made_with_old = is_made_with(old, &symbols);
        Ok(Self { symbols, is_proven, is_made_with_old, veto })
    }
}

fn is_made_with(old: &Symbol, successors: &[Symbol]) -> bool {
    old.tree().is_in_macro_definition(old.id)
        && successors.iter().all(|new| new.parent() == old.parent())
}

/// Whether `new` is stable API that is reached as `old` is, with no further trait in scope.
fn is_usable_for(new: &Symbol, old: &Symbol) -> bool {
    let (tree, node) = (new.tree(), new.node());
    let has_same_route = match new.parent().map(|owner| owner.node().kind) {
        Some(Kind::TraitImpl) => false,
        Some(Kind::Trait) => new.parent() == old.parent(),
        _ if new.is_associated() => new.parent() == old.parent() || new.owners() == old.owners(),
        _ => !old.is_associated(),
    };
    // No path leads to what a macro writes, so there the item's own words must do.
    let is_stable = if tree.is_in_macro_definition(new.id) {
        node.is_public() && !node.builtins.is_hidden && new.marks().next().is_none()
    } else {
        new.package.api.is_stable(new.id)
    };
    has_same_route
        && is_stable
        && Rc::ptr_eq(&new.package, &old.package)
        && !tree.ancestry(new.id).any(|outer| tree[outer].marks.is_deprecated)
        && new.marks().all(|mark| mark.level() != Some(Level::Experimental))
}

/// `successors` are those of this build. Another build may have twins of them, or of `old`.
fn likeness_in_every_build(
    old: &Symbol,
    successors: &[Symbol],
    packages: &Packages<'_>,
) -> Likeness {
    let worst = |olds: &[Symbol], news: &[Symbol]| {
        let pairs = olds.iter().flat_map(|old| news.iter().map(move |new| (old, new)));
        pairs
            .map(|(old, new)| items::between(old, new, packages))
            .max()
            .unwrap_or(Likeness::Forwards)
    };
    let (name, only_old) = (successors[0].node().plain_name(), std::slice::from_ref(old));
    let here = worst(only_old, successors);
    if here > Likeness::Same {
        return here;
    }
    // A forwarder calls whichever twin the build has. A copy must be a copy of each.
    let mut elsewhere = worst(&old.twins(), successors);
    if here == Likeness::Same {
        let twins = successors[0].twins();
        if !is_built_with(old, &[successors, &twins].concat()) {
            return Likeness::Unknown(format!("a build with another `cfg` may lack `{name}`"));
        }
        elsewhere = elsewhere.max(worst(only_old, &twins));
    }
    if elsewhere > Likeness::Same {
        return Likeness::Unknown(format!("under another `cfg`, `{name}` may do something else"));
    }
    here.max(elsewhere)
}

/// Whether every build that has `old` has one of `twins` too.
fn is_built_with(old: &Symbol, twins: &[Symbol]) -> bool {
    let condition = |own: &Symbol| Cfg::All(own.tree().conditions(own.id));
    let is_in_other_crate = twins.iter().any(|new| !Rc::ptr_eq(&new.package, &old.package));
    is_in_other_crate
        || condition(old).implies(&Cfg::Any(twins.iter().map(condition).collect())) == Some(true)
}

/// Fails if `declared` is a trait's item, and some impl defines `name` in its own way.
fn require_no_override(
    user: &Rc<ScannedPackage>,
    declared: &Symbol,
    name: &str,
    packages: &Packages<'_>,
) -> Result<(), String> {
    let Some(own) = packages.overrider(user, declared, name) else { return Ok(()) };
    let who: String = match Rc::ptr_eq(&own.package, user) {
        true => "this package".to_owned(),
        false => format!("`{}`", own.crate_root().node().name),
    };
    let at: String = own.node().location().map(|at| format!(" at {at}")).unwrap_or_default();
    Err(format!("{who} implements `{name}` itself{at}, so the two names may do different things"))
}

/// An experimental item's warning also has the gate's note, which names no successor.
fn advice(item: &Item, marked: &Symbol) -> Option<Advice> {
    if marked.marks().all(|mark| mark.level() != Some(Level::Experimental)) {
        return note::advice(&item.note);
    }
    let deprecation = marked.marks().find_map(|mark| mark.deprecation())?;
    let replacement = deprecation.replacement.as_ref().map(|path| format!("use `{path}`"));
    note::advice(
        &deprecation.note.iter().cloned().chain(replacement).collect::<Vec<String>>().join("; "),
    )
}
