//! The old names that `renamed` keeps. Each is a small item of its own.

mod function;
mod generics;
mod scope;
mod types;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;

use super::demotion;
use super::form::{Form, State};
use super::tree::Node;
use crate::engine::mark::Rename;
use crate::engine::syntax::{Attribute, Item, Kind, Place};
use crate::engine::tokens::{self, Tokens};
use crate::engine::{Error, Stability};
use generics::Selection;
use scope::{Scope, Target};

/// An item that has an old name, and what it says of its stability.
pub(super) struct OldName {
    pub(super) node: Node,
    pub(super) model: Stability,
}

/// The old names of one copy of an item. What they need beside them goes to `out`.
pub(super) fn old_names(form: &Form<'_>, out: &mut Tokens) -> Vec<OldName> {
    let (item, mut old_names) = (&form.node.item, Vec::new());
    let (Some(new), true) = (&item.name, item.is_complete) else { return old_names };
    let (scope, conditions, selections) =
        (Scope::of(form), conditions(form), selections(item, out));
    let target = Target::new(form, &scope, new);
    target.push_witness(&conditions, out);
    let place = if item.kind == Kind::Variant { Place::InherentImpl } else { form.node.place };
    for rename in &form.model.renames {
        // A closed old name stands on its gate, so that a privacy error shows the feature.
        let position =
            if let State::Closed(gate) = form.state { gate.span } else { rename.from.span };
        // It counts as written by a macro, so that no lint complains about the outgoing name.
        let old = tokens::name(&rename.from.value, Span::call_site().located_at(position));
        for selection in &selections {
            let Some(definition) = definition(item, &old, new, selection, &target) else {
                continue;
            };
            let (attributes, cfg) = (attributes(item, new, &scope), &selection.cfg);
            let node = Node::plain(Item::parse_whole(quote!(#attributes #cfg #definition)), place);
            old_names.push(OldName { node, model: old_model(form.model, rename, new) });
        }
        // A module inside a function could not name the struct.
        if !matches!(scope, Scope::Code) && types::has_constructor(item) {
            let visibility = if form.is_closed() { quote!(pub(crate)) } else { visibility(item) };
            tokens::append(out, types::old_constructor(&old, new, &visibility, &conditions));
        }
    }
    old_names
}

/// The impl block that follows an enum, with a constant for each old name of a variant.
pub(super) fn push_variant_impl(form: &Form<'_>, constants: Tokens, out: &mut Tokens) {
    let (item, conditions, constants) =
        (&form.node.item, conditions(form), tokens::stream(constants));
    for Selection { cfg, parameters } in &selections(item, out) {
        let header = types::impl_header(item, parameters);
        let block = quote!(#conditions #cfg #[allow(deprecated)] #header { #constants });
        tokens::append(out, block);
    }
}

/// The sets of generic parameters that the item can have. An error goes to `out`.
fn selections(item: &Item, out: &mut Tokens) -> Vec<Selection> {
    let list =
        if item.kind == Kind::Variant { &[] } else { generics::split_off(item.after_name()).0 };
    generics::selections(list).unwrap_or_else(|message| {
        tokens::append(out, Error::new(list[0].span(), message).to_tokens());
        Vec::new()
    })
}

fn old_model(model: &Stability, rename: &Rename, new: &Ident) -> Stability {
    Stability {
        deprecation: Some(rename.deprecation.clone()),
        renamed_to: Some(new.to_string()),
        renames: Vec::new(),
        stable: Vec::new(),
        const_stable: None,
        ..model.clone()
    }
}

/// The item that has the old name. `None` for one that rustc will refuse anyway.
fn definition(
    item: &Item,
    old: &Ident,
    new: &Ident,
    selection: &Selection,
    target: &Target,
) -> Option<TokenStream> {
    let (visibility, parameters) = (visibility(item), &selection.parameters);
    Some(match item.kind {
        Kind::Function => {
            let forwarder = function::forwarder(item, old, parameters, target)?;
            // rustc warns about `inline` on an exported symbol.
            let inline = (!item.has_attribute("no_mangle")).then(|| quote!(#[inline]));
            quote!(#inline #visibility #forwarder)
        }
        Kind::Struct | Kind::Enum | Kind::Union | Kind::TypeAlias => {
            let alias = types::alias(item, old, new, parameters);
            let allow = (!parameters.is_empty()).then(|| quote!(#[allow(type_alias_bounds)]));
            quote!(#allow #visibility #alias)
        }
        Kind::Const => {
            let type_ = tokens::stream(item.after_name().to_vec());
            let value = target.unless_in_editor(target.checked(target.path.clone()));
            quote_spanned!(old.span()=> #visibility const #old #type_ = #value;)
        }
        Kind::Variant => quote_spanned!(old.span()=> pub const #old: Self = Self::#new;),
        // The rules are repeated, since a crate cannot name by path a macro that a macro wrote.
        Kind::MacroRules => {
            let rules = tokens::stream(item.tokens.get(3..)?.to_vec());
            quote!(macro_rules! #old #rules)
        }
        _ => return None,
    })
}

/// An old name's docs, and the attributes that it shares with the item.
fn attributes(item: &Item, new: &Ident, scope: &Scope) -> TokenStream {
    let link = match item.kind {
        _ if scope.is_associated() => format!("Self::{}", new.unraw()),
        Kind::Function | Kind::Const => format!("value@{}", new.unraw()),
        Kind::MacroRules => format!("macro@{}", new.unraw()),
        _ => format!("type@{}", new.unraw()),
    };
    let summary = format!("Renamed to [`{new}`]({link}).");
    let mut shared = Tokens::new();
    for attribute in &item.attributes {
        match attribute.path.as_str() {
            _ if !is_shared(attribute, item.kind) => {}
            // The old name may or may not meet the expectation.
            "expect" => attribute.emit_as("allow", &mut shared),
            _ => attribute.emit(&mut shared),
        }
    }
    let mut lints = vec![tokens::word("deprecated")];
    if !item.is_exposed() && item.kind != Kind::Variant {
        lints.append(&mut demotion::lints_of_unused(item.kind));
    }
    tokens::push_attribute(&mut shared, tokens::call("allow", lints));
    let shared = tokens::stream(shared);
    quote!(#[doc = #summary] #shared)
}

/// The item's visibility. It counts as written by a macro, and with it the old name, which so does
/// not get each lint of the new one again.
fn visibility(item: &Item) -> TokenStream {
    let mut visibility = item.visibility.clone();
    if let Some(keyword) = visibility.first_mut() {
        keyword.set_span(Span::call_site().located_at(keyword.span()));
    }
    tokens::stream(visibility)
}

/// Whether the attribute is part of what users get, and so belongs on the old name too.
fn is_shared(attribute: &Attribute, kind: Kind) -> bool {
    match attribute.path.as_str() {
        "cfg" | "allow" | "expect" | "macro_export" => true,
        "doc" => attribute.has_argument(&["hidden", "cfg"]),
        "must_use" | "track_caller" | "target_feature" | "no_mangle" => kind == Kind::Function,
        _ => false,
    }
}

/// The attributes that say in which builds this copy of the item exists.
fn conditions(form: &Form<'_>) -> TokenStream {
    let mut conditions = form.cfgs.to_vec();
    for attribute in &form.node.item.attributes {
        if attribute.path == "cfg" {
            attribute.emit(&mut conditions);
        }
    }
    tokens::stream(conditions)
}
