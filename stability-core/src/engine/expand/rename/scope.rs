//! How an old name reaches the new one. rustc does not tell a macro whether its item is free or
//! associated, so the source file is asked, and the compiler then checks the answer.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::generics;
use crate::engine::Context;
use crate::engine::expand::form::Form;
use crate::engine::syntax::{Block, Item, Kind, Place, mentions};
use crate::engine::tokens::{self, Tokens};

/// Where the item stands.
pub(super) enum Scope {
    Module,
    /// The body of a function.
    Code,
    /// An impl block, or a trait whose name is not known.
    Associated,
    /// The trait with this name and these generic arguments.
    Trait(TokenStream),
}

/// The new name, as one old name refers to it.
pub(super) struct Target {
    pub(super) path: TokenStream,
    /// For an item that seems to be free: a constant beside it, which has this bare name only if
    /// the item is free indeed. Without that check, an associated function's old name would call a
    /// free function of the same name.
    witness: Option<Ident>,
    pub(super) is_in_editor: bool,
}

impl Scope {
    pub(super) fn of(form: &Form<'_>) -> Self {
        let item = &form.node.item;
        match (form.node.place, form.container) {
            (Place::Unknown, _) => {}
            (Place::Module, _) => return Self::Module,
            (Place::Trait, Some(container)) => return Self::of_trait(container),
            _ => return Self::Associated,
        }
        // A macro's caller may supply the name, so the keyword before it says more about the place.
        let span = item.tokens.first().map_or_else(Span::call_site, TokenTree::span);
        let blocks = form.context.host.and_then(|host| host.blocks_around(span));
        let is_member = may_be_associated(item)
            && (item.noun() == "method" || mentions(item.after_name(), "Self"));
        match blocks.as_deref() {
            Some([.., Block::Trait { header }]) => match header.parse() {
                Ok(header) => Self::of_trait(&Item::parse_whole(header)),
                Err(_) => Self::Associated,
            },
            Some([.., Block::Associated]) => Self::Associated,
            _ if is_member => Self::Associated,
            Some([.., Block::Code]) => Self::Code,
            // A `Self` in the body may belong to an impl in there, so it counts only as a last
            // resort. If it misleads, rustc refuses the `Self` of the old name.
            None | Some([.., Block::MacroRules])
                if may_be_associated(item) && mentions(&item.tokens, "Self") =>
            {
                Self::Associated
            }
            _ => Self::Module,
        }
    }

    /// `Self::name` would be ambiguous if a supertrait has that name too.
    fn of_trait(container: &Item) -> Self {
        let selections = generics::selections(generics::split_off(container.after_name()).0);
        match (&container.name, selections.as_deref()) {
            (Some(name), Ok([only])) => {
                let arguments = generics::arguments(&only.parameters);
                Self::Trait(quote!(#name #arguments))
            }
            _ => Self::Associated,
        }
    }

    pub(super) fn is_associated(&self) -> bool {
        matches!(self, Self::Associated | Self::Trait(_))
    }
}

fn may_be_associated(item: &Item) -> bool {
    matches!(item.kind, Kind::Function | Kind::Const)
}

impl Target {
    pub(super) fn new(form: &Form<'_>, scope: &Scope, new: &Ident) -> Self {
        let Context { host, editor, .. } = *form.context;
        let path = match scope {
            Scope::Module | Scope::Code => quote!(#new),
            Scope::Associated => quote!(Self::#new),
            Scope::Trait(name) => quote!(<Self as #name>::#new),
        };
        let is_unproven = form.node.place == Place::Unknown
            && may_be_associated(&form.node.item)
            && !scope.is_associated();
        let witness = match host {
            Some(host) if is_unproven && !editor => {
                Some(Ident::new(&format!("__RENAMED_{}", host.unique_number()), Span::call_site()))
            }
            _ => None,
        };
        Self { path, witness, is_in_editor: editor }
    }

    /// Declares the witness, if there is one, under the `cfg` attributes in `conditions`.
    pub(super) fn push_witness(&self, conditions: &TokenStream, out: &mut Tokens) {
        if let Some(witness) = &self.witness {
            let constant = quote!(#conditions #[doc(hidden)] const #witness: bool = true;);
            tokens::append(out, constant);
        }
    }

    /// `code`, which uses the new name, made to fail with our message if the item is not free after
    /// all.
    pub(super) fn checked(&self, code: TokenStream) -> TokenStream {
        let Some(witness) = &self.witness else { return code };
        let message = format!(
            "a macro has put `{}` into an impl or a trait, where its old name cannot find it; have \
             the macro write the whole block with `#[stability::members]` on it, or use `Self` in \
             the item's signature",
            self.path
        );
        // A name in a pattern matches anything unless it is a constant in scope. `IS_FREE` is a
        // pattern too, so rustc must evaluate it, except where it has already refused `code`.
        quote!({
            struct __Item;
            impl __Item {
                const IS_FREE: () = match false {
                    #witness => ::core::panic!(#message),
                    _ => {}
                };
            }
            let __Item::IS_FREE = ();
            #code
        })
    }

    /// An editor gives no positions by which to find the scope, and runs no code.
    pub(super) fn unless_in_editor(&self, code: TokenStream) -> TokenStream {
        if self.is_in_editor { quote!(loop {}) } else { code }
    }
}
