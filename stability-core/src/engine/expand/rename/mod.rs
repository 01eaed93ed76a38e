//! The old names that `renamed` keeps. Each is a small item of its own, which is then emitted like
//! a copy of the new one, and so has the same gate.

mod function;
mod types;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;

use super::demotion;
use super::form::Form;
use super::render::Renderer;
use super::tree::Node;
use crate::engine::mark::{Rename, Text};
use crate::engine::syntax::{Attribute, Block, Item, Kind, Place, angle_depth, is_punct};
use crate::engine::tokens::Tokens;
use crate::engine::{Context, Stability};

/// Where the item stands, which decides how the old name can reach the new one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    Module,
    Associated,
    Code,
}

impl Renderer<'_> {
    pub(super) fn old_names(&mut self, form: Form<'_>, out: &mut Tokens) {
        let item = &form.node.item;
        let Some(new) = item.name.as_ref().filter(|_| item.is_complete) else { return };
        let scope = Scope::of(form.node, new, self.context);
        let is_derived = std::mem::take(&mut self.is_derived);
        for rename in &form.model.renames {
            let old = identifier(&rename.from);
            let Some(stand_in) = stand_in(item, &old, new, scope) else { continue };
            let place =
                if item.kind == Kind::Variant { Place::InherentImpl } else { form.node.place };
            let node = Node::plain(Item::parse_whole(stand_in), place);
            let model = old_model(form.model, rename, new);
            let docs = self.docs(&node, &model, form.gates);
            let old_form =
                Form { node: &node, model: &model, docs: &docs, passes_on: None, ..form };
            let mut emitted = Tokens::new();
            self.form(old_form, &mut emitted);
            if item.kind == Kind::Variant { &mut self.old_variants } else { &mut *out }
                .append(&mut emitted);
            // A module inside a function could not name the struct.
            if scope != Scope::Code && types::has_constructor(item) {
                out.extend(types::old_constructor(form, &old, new));
            }
        }
        self.is_derived = is_derived;
    }

    /// The impl block that follows an enum, with a constant for each old name of a variant.
    pub(super) fn impl_of_old_variants(&mut self, form: Form<'_>, out: &mut Tokens) {
        let constants = std::mem::take(&mut self.old_variants);
        if let Some(header) = types::impl_header(&form.node.item) {
            let conditions = conditions(form);
            out.extend(quote!(#conditions #[allow(deprecated)] #header { #(#constants)* }));
        }
    }
}

impl Scope {
    fn of(node: &Node, name: &Ident, context: &Context) -> Self {
        match node.place {
            Place::Unknown => {}
            Place::Module => return Self::Module,
            _ => return Self::Associated,
        }
        let item = &node.item;
        let may_be_associated = matches!(item.kind, Kind::Function | Kind::Const);
        if may_be_associated && item.noun() == "method" {
            return Self::Associated;
        }
        // A macro's caller may supply the name, so the keyword before it says more about the place.
        let span = item.tokens.first().map_or(name.span(), TokenTree::span);
        let blocks = context.host.and_then(|host| host.blocks_around(span));
        let mentions_self = || may_be_associated && mentions(item.tokens.iter().cloned(), "Self");
        match blocks.as_deref() {
            Some([.., Block::Associated]) => Self::Associated,
            Some([.., Block::Code]) => Self::Code,
            // A `Self` in the body may belong to an impl in there, so it counts only as a last resort.
            None | Some([.., Block::MacroRules]) if mentions_self() => Self::Associated,
            _ if may_be_associated && mentions(header(item).iter().cloned(), "Self") => {
                Self::Associated
            }
            _ => Self::Module,
        }
    }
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

/// It counts as written by a macro, so that no lint complains about the name that is on its way out.
fn identifier(old: &Text) -> Ident {
    let span = Span::call_site().located_at(old.span);
    let is_keyword = old.value == "gen" || syn::parse_str::<Ident>(&old.value).is_err();
    if is_keyword { Ident::new_raw(&old.value, span) } else { Ident::new(&old.value, span) }
}

/// The item that has the old name. `None` for one that rustc will refuse anyway.
fn stand_in(item: &Item, old: &Ident, new: &Ident, scope: Scope) -> Option<TokenStream> {
    let is_associated = scope == Scope::Associated;
    let target = if is_associated { quote!(Self::#new) } else { quote!(#new) };
    let visibility = visibility(item);
    let definition = match item.kind {
        Kind::Function => function::forwarder(item, old, &target)?,
        Kind::Struct | Kind::Enum | Kind::Union | Kind::TypeAlias => types::alias(item, old, new)?,
        Kind::Const => {
            let type_ = header(item).get(2..)?;
            quote!(#visibility const #old #(#type_)* = #target;)
        }
        Kind::Variant => quote!(pub const #old: Self = #target;),
        // The rules are repeated, since a crate cannot name by path a macro that a macro wrote.
        Kind::MacroRules => {
            let rules = item.tokens.get(3..)?;
            quote!(macro_rules! #old #(#rules)*)
        }
        _ => return None,
    };
    let link = match item.kind {
        _ if is_associated => format!("Self::{}", new.unraw()),
        Kind::Function | Kind::Const => format!("value@{}", new.unraw()),
        Kind::MacroRules => format!("macro@{}", new.unraw()),
        _ => format!("type@{}", new.unraw()),
    };
    let summary = format!("Renamed to [`{new}`]({link}).");
    let mut shared = Tokens::new();
    for attribute in item.attributes.iter().filter(|attribute| is_shared(attribute, item.kind)) {
        match attribute.path.as_str() {
            // The old name may or may not meet the expectation.
            "expect" => attribute.emit_as("allow", &mut shared),
            _ => attribute.emit(&mut shared),
        }
    }
    let is_exposed = item.is_exposed() || matches!(item.kind, Kind::Variant);
    let unused = demotion::lints_of_unused(item.kind).into_iter().filter(|_| !is_exposed);
    let unused = unused.map(|lint| Ident::new(lint, Span::call_site()));
    Some(quote!(#[doc = #summary] #(#shared)* #[allow(deprecated #(, #unused)*)] #definition))
}

/// The item's visibility. It counts as written by a macro, and with it the old name, which so does
/// not get each lint of the new one again.
fn visibility(item: &Item) -> TokenStream {
    let mut visibility = item.visibility.clone();
    if let Some(keyword) = visibility.first_mut() {
        keyword.set_span(Span::call_site().located_at(keyword.span()));
    }
    visibility.into_iter().collect()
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
fn conditions(form: Form<'_>) -> TokenStream {
    let mut conditions = form.cfgs.to_vec();
    for attribute in form.node.item.attributes.iter().filter(|other| other.path == "cfg") {
        attribute.emit(&mut conditions);
    }
    conditions.into_iter().collect()
}

/// The item's tokens up to its body, or up to the `=` of a constant or an alias.
fn header(item: &Item) -> &[TokenTree] {
    let (tokens, mut depth) = (&item.tokens, 0);
    let end = item.body.or_else(|| {
        (0..tokens.len()).find(|&at| {
            depth = angle_depth(depth, &tokens[..at], &tokens[at]);
            depth == 0 && (is_punct(tokens.get(at), '=') || is_punct(tokens.get(at), ';'))
        })
    });
    &tokens[..end.unwrap_or(tokens.len())]
}

fn mentions(tokens: impl IntoIterator<Item = TokenTree>, word: &str) -> bool {
    let mut unread: Tokens = tokens.into_iter().collect();
    while let Some(token) = unread.pop() {
        match token {
            TokenTree::Ident(found) if found == word => return true,
            TokenTree::Group(group) => unread.extend(group.stream()),
            _ => {}
        }
    }
    false
}
