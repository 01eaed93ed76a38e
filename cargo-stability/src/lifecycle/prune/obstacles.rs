//! Why a due item must stay: it cannot be cut out, or something that still works would go with it.

use std::collections::{BTreeMap, HashMap};

use stability_core::engine::syntax::Kind;

use super::code::{Code, Id};
use super::deleted::{Context, Deleted};
use super::due::{Removal, RemovalId};
use super::numbering;
use super::words::path_ending_at;
use crate::report::location::Location;
use crate::scan::Node;
use crate::source::cfg::Cfg;
use crate::source::identifiers::words;
use crate::source::tokens::Kind as TokenKind;

/// These make an item part of the program although no path leads to it.
const LINKING_ATTRIBUTES: [&str; 9] = [
    "ctor",
    "dtor",
    "export_name",
    "global_allocator",
    "link",
    "link_section",
    "no_mangle",
    "panic_handler",
    "used",
];

#[derive(Clone)]
pub(super) struct Reason {
    /// It follows "is due, but".
    pub(super) clause: String,
    /// The code that needs the item.
    pub(super) places: Vec<Location>,
}

impl<T: Into<String>> From<T> for Reason {
    fn from(clause: T) -> Self {
        Self { clause: clause.into(), places: Vec::new() }
    }
}

/// The removals that are not carried out.
pub(super) type Kept = BTreeMap<RemovalId, Reason>;

/// What the item and its file show by themselves.
pub(super) fn of_item(context: &Context<'_>, removal: &Removal<'_>) -> Option<Reason> {
    let (code, id, marking) = (context.code, removal.nodes[0], removal.marking?);
    let (tree, node) = (code.tree(id), &code[id]);
    let declaration = node.extent().unwrap_or_else(|| marking.at.clone());
    if let Some(objection) = context.ownership.objection(&declaration.source) {
        return Some(objection.to_string().into());
    }
    let shares = |other: &Id| code.units[other.unit].holds_api && !removal.nodes.contains(other);
    if let Some(other) = context.readings(id).into_iter().find(shares) {
        let package = &code.units[other.unit].package.name;
        return Some(format!("`{package}` shares the file, and it is not due there").into());
    }
    let clause = match node.kind {
        _ if tree.is_in_macro_definition(id.node) => "it is in a macro's definition",
        _ if Cfg::around(&marking.attribute).is_some_and(|cfg| !cfg.holds_with_all_features()) => {
            "it is deprecated in some builds only"
        }
        _ if marking.old_name().is_some() => {
            let holds_up = marking.holds_up(code.units[id.unit].scan.markings_of(id.node));
            holds_up.then_some("a bare attribute beside it depends on this one")?
        }
        _ if node.parent.is_none() => "that is the whole crate",
        Kind::FileModule if !context.is_fixing() => {
            "it is a file module; `--fix` deletes the `mod` and its files"
        }
        _ if !context.has_known_extent(id) => "it is in the input of a macro that may need it",
        _ if node.builtins.is_default => "it is its enum's default",
        _ if tree.is_member_of(id.node, Kind::TraitImpl) => "its trait may require it",
        Kind::Field if has_fixed_layout(code, id) => "it is part of a layout that `repr` fixes",
        Kind::Variant if has_fixed_layout(code, id) && !node.children.is_empty() => {
            "it is part of a layout that `repr` fixes"
        }
        _ if context.is_fixing() && is_seen_by_derive(code, id) => {
            "a derive may read or write it by name or by position, as serde's does; if none does, delete it without `--fix`"
        }
        _ => return None,
    };
    Some(clause.into())
}

/// The type that has this field or variant.
fn owner_of<'c>(code: &'c Code<'_>, member: Id) -> Option<&'c Node> {
    let mut outer = code.ancestry(member).map(|id| &code[id]);
    let owner = outer.find(|node| !matches!(node.kind, Kind::Field | Kind::Variant));
    owner.filter(|_| matches!(code[member].kind, Kind::Field | Kind::Variant))
}

fn has_fixed_layout(code: &Code<'_>, member: Id) -> bool {
    owner_of(code, member).is_some_and(|owner| owner.builtins.has_repr)
}

/// Whether it is a field or a variant that another crate's derive uses with no warning.
pub(super) fn is_seen_by_derive(code: &Code<'_>, id: Id) -> bool {
    owner_of(code, id).is_some_and(|owner| owner.builtins.has_foreign_derive)
}

/// The removals among `deleted` that would take along, or change, something that stays.
pub(super) fn of_neighbours(deleted: &Deleted<'_>, removals: &[Removal<'_>]) -> Kept {
    let code = deleted.context.code;
    let mut kept = renamed_exports(deleted, removals);
    kept.extend(numbering::renumbering(deleted).into_iter().filter_map(|(id, next)| {
        let clause = match code[id].kind {
            Kind::Field => "the fields after it would get other numbers".to_owned(),
            _ if has_fixed_layout(code, id) => {
                format!(
                    "`{}` would get another number in a `repr` enum; give it its own",
                    code[next].name
                )
            }
            _ if deleted.context.is_fixing() && numbering::pin(code, next).is_none() => {
                format!("`{}` would get another number; give it its own", code[next].name)
            }
            _ => return None,
        };
        Some((deleted.cause(id)?, clause.into()))
    }));
    kept.append(&mut variants_from_numbers(deleted));
    for (&id, &cause) in
        deleted.nodes.iter().filter(|(id, cause)| removals[**cause].nodes.contains(id))
    {
        let markings = code.units[id.unit].scan.markings_of(id.node);
        let mut old_names = markings.iter().filter_map(|marking| marking.old_name());
        if let Some(name) = old_names.find(|name| !deleted.old_names.contains_key(&(id, name))) {
            kept.insert(cause, format!("its old name `{name}` is to stay").into());
        }
    }
    let macros = macro_definitions(code);
    for (&id, &cause) in &deleted.nodes {
        let mut inside = [id].into_iter().chain(code.descendants(id));
        if let Some(reason) = inside.find_map(|inner| live_part(deleted, &macros, id, inner)) {
            kept.insert(cause, reason);
        }
    }
    kept
}

/// Code that makes an enum from a number names no variant, and a number that has none is undefined
/// behaviour.
fn variants_from_numbers(deleted: &Deleted<'_>) -> Kept {
    let code = deleted.context.code;
    let mut makers: HashMap<String, Location> = HashMap::new();
    for id in code.ids().filter(|id| code[*id].kind == Kind::Function && !deleted.holds(*id)) {
        let (Some(extent), Some(owner)) = (code[id].extent(), code.parent(id)) else { continue };
        let is_foreign = code[owner].kind == Kind::ExternBlock;
        if is_foreign || extent.text().contains("transmute") {
            // What a foreign function only takes, it does not make.
            let text = if is_foreign {
                extent.text().rsplit_once("->").unwrap_or_default().1
            } else {
                extent.text()
            };
            let own_type = if code[owner].is_impl() { &code[owner].name } else { "" };
            for (_, name) in words(text).chain(words(own_type)) {
                makers
                    .entry(name.to_owned())
                    .or_insert_with(|| code[id].location().unwrap_or(extent.clone()));
            }
        }
    }
    let variants = deleted.nodes.iter().filter(|(id, _)| code[**id].kind == Kind::Variant);
    let made = variants.filter_map(|(id, cause)| {
        let owner = code.parent(*id).filter(|owner| !deleted.holds(*owner))?;
        let maker = makers.get(&code[owner].name).filter(|_| code[*id].children.is_empty())?;
        let clause = "a `transmute` or a foreign function may make it from its number".to_owned();
        Some((*cause, Reason { clause, places: vec![maker.clone()] }))
    });
    made.collect()
}

/// A re-export of a due module's item under another name is a path of its own, which nobody has
/// deprecated. The same holds for one that has a later deadline.
fn renamed_exports(deleted: &Deleted<'_>, removals: &[Removal<'_>]) -> Kept {
    let Context { code, router, .. } = deleted.context;
    let mut kept = Kept::new();
    for id in code.ids().filter(|id| code[*id].is_public() && code.units[id.unit].holds_api) {
        for import in code[id].imports.iter().filter(|_| !deleted.holds(id)) {
            if !import.is_renaming() && !code[id].marks.is_deprecated {
                continue;
            }
            let ends = router.import(id, import).into_iter().filter_map(|route| route.end);
            for end in
                ends.filter(|end| !deleted.nodes.contains_key(end) || code[id].marks.is_deprecated)
            {
                let Some(cause) = deleted.cause(end) else { continue };
                let name = import.name.as_deref().unwrap_or("*");
                let what = if removals[cause].nodes.contains(&end) {
                    "it".to_owned()
                } else {
                    format!("its `{}`", code[end].name)
                };
                let clause = format!("{what} is re-exported as `{name}`, which is not due");
                kept.insert(cause, Reason { clause, places: Vec::from_iter(code[id].location()) });
            }
        }
    }
    kept
}

fn macro_definitions<'a>(code: &'a Code<'_>) -> HashMap<&'a str, Vec<Id>> {
    let mut macros: HashMap<&str, Vec<Id>> = HashMap::new();
    for id in code.ids().filter(|id| code[*id].kind == Kind::MacroRules) {
        macros.entry(code[id].plain_name()).or_default().push(id);
    }
    macros
}

/// Whether `inner`, which goes with `outer`, has an effect that needs no path to `outer`.
fn live_part(
    deleted: &Deleted<'_>,
    macros: &HashMap<&str, Vec<Id>>,
    outer: Id,
    inner: Id,
) -> Option<Reason> {
    let (code, node) = (deleted.context.code, &deleted.context.code[inner]);
    let is_due_itself = |id: Id| deleted.nodes.contains_key(&id);
    if node.is_absent || code.tree(inner).is_in_macro_definition(inner.node) {
        return None;
    }
    let clause = match node.kind {
        _ if node.is_impl() && deleted.deleted_subject(inner).is_some() => return None,
        // Nobody is warned of a deprecated trait impl.
        Kind::TraitImpl if inner == outer => "it is an impl for a type that stays".to_owned(),
        Kind::InherentImpl if is_due_itself(inner) || code.children(inner).all(is_due_itself) => {
            return None;
        }
        _ if node.is_impl() => {
            format!("it holds `impl {}`, for a type that stays", impl_name(&node.name))
        }
        // What the linker finds is used with no warning, and missed by no `cargo check`.
        Kind::Function | Kind::Static if has_attribute(code, inner, &LINKING_ATTRIBUTES) => {
            match inner == outer {
                true => "it is an exported symbol, which needs no path".to_owned(),
                false => format!("it holds the exported symbol `{}`", node.name),
            }
        }
        Kind::ExternBlock if has_attribute(code, inner, &LINKING_ATTRIBUTES) => {
            "it links a library".to_owned()
        }
        Kind::ExternCrate if has_attribute(code, inner, &["macro_use"]) => {
            "it brings macros into scope".to_owned()
        }
        _ if is_due_itself(inner) => return None,
        Kind::MacroRules if node.builtins.is_exported => {
            format!("it holds the exported macro `{}!`", node.name)
        }
        Kind::Static if node.builtins.has_attribute_macro => {
            format!("it holds the static `{}`, which its attribute may register", node.name)
        }
        Kind::MacroCall if node.name.ends_with("global_asm!") => {
            "it holds assembly code".to_owned()
        }
        Kind::MacroCall if !node.is_transparent && !code.tree(inner).is_in_code(inner.node) => {
            let name = surviving_type_in_call(deleted, macros, inner)?;
            format!("its call of `{}` may make an impl for `{name}`, which stays", node.name)
        }
        _ => return None,
    };
    Some(Reason { clause, places: Vec::from_iter(node.location()) })
}

/// From `<Guard as Drop>` to `Drop for Guard`.
fn impl_name(name: &str) -> String {
    let inner = name.strip_prefix('<').and_then(|name| name.strip_suffix('>'));
    match inner.and_then(|inner| inner.rsplit_once(" as ")) {
        Some((owner, implemented)) => format!("{implemented} for {owner}"),
        None => name.to_owned(),
    }
}

fn has_attribute(code: &Code<'_>, id: Id, names: &[&str]) -> bool {
    let (Some(extent), Some(name)) = (code[id].extent(), code[id].location()) else { return false };
    let Some(file) = code.file(&extent) else { return false };
    let tokens = file.tokens();
    file.tokens_in(&(extent.range.start..name.range.start)).any(|index| {
        // `allow(clippy::used)` links nothing.
        let list = tokens.parent(index).map_or("", |open| tokens.before(open, 1));
        names.contains(&tokens.text(index)) && matches!(list, "#" | "unsafe" | "cfg_attr")
    })
}

/// The type that a call would implement something for, if it is one that stays. What a macro makes
/// is unknown, so this takes the first of the workspace's types that the call or the macro names.
fn surviving_type_in_call(
    deleted: &Deleted<'_>,
    macros: &HashMap<&str, Vec<Id>>,
    call: Id,
) -> Option<String> {
    let Context { code, router, .. } = deleted.context;
    let definitions =
        macros.get(code[call].name.trim_end_matches('!')).map_or(&[][..], Vec::as_slice);
    let makes_impl = |id: &Id| code.descendants(*id).into_iter().any(|inner| code[inner].is_impl());
    if !definitions.is_empty() && !definitions.iter().any(makes_impl) {
        return None;
    }
    for extent in [call].iter().chain(definitions).filter_map(|id| code[*id].extent()) {
        let file = code.file(&extent)?;
        let tokens = file.tokens();
        for index in
            file.tokens_in(&extent.range).filter(|index| tokens.kind(*index) == TokenKind::Word)
        {
            let Some(path) = path_ending_at(tokens, index) else { continue };
            let mut ends = router.path(call, &path).into_iter().filter_map(|route| route.end);
            if let Some(owner) =
                ends.find(|end| matches!(code[*end].kind, Kind::Struct | Kind::Enum | Kind::Union))
            {
                return (!deleted.holds(owner)).then(|| code[owner].name.clone());
            }
        }
    }
    None
}
