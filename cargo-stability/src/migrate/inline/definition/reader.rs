//! Turns the syntax of one definition into terms. The files beside this one each add a kind.

use std::cell::RefCell;
use std::rc::Rc;

use syn::visit::Visit;
use syn::{Expr, Stmt};

use super::header::Scope;
use super::library::{Home, Library};
use super::signature::{Parameter, Signature};
use crate::migrate::inline::term::Term;
use crate::scan::{Certainty, NodeId};
use crate::source::identifiers::unraw;

pub(super) const UNREADABLE: &str = "its definition cannot be read";
pub(super) const NOT_ONE_EXPRESSION: &str = "its body is more than one expression";

pub(super) fn require_as_written(library: &Library<'_>, id: NodeId) -> Result<(), String> {
    let tree = library.tree;
    let mut owners = tree.ancestry(id).take_while(|outer| !tree[*outer].is_module());
    if tree.is_in_macro_definition(id) || tree[id].certainty != Certainty::AsWritten {
        Err("a macro writes its definition".into())
    } else if library.home != Home::Standard
        && owners.any(|owner| tree[owner].builtins.has_attribute_macro)
    {
        Err("an attribute macro may change its definition".into())
    } else if !library.twins(id).is_empty() {
        Err("a `cfg` chooses among several definitions".into())
    } else {
        Ok(())
    }
}

pub(super) struct Reader<'a> {
    pub(super) library: &'a Library<'a>,
    pub(super) id: NodeId,
    pub(super) scope: Scope<'a>,
    /// An alias has none.
    pub(super) signature: Option<Rc<Signature>>,
    /// The parameters of the closures around the expression that is being read.
    pub(super) variables: RefCell<Vec<String>>,
    pub(super) depth: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        library: &'a Library<'a>,
        id: NodeId,
        signature: Option<Rc<Signature>>,
        depth: usize,
    ) -> Self {
        let scope = Scope::of(library, id);
        Self { library, id, scope, signature, variables: RefCell::default(), depth }
    }

    pub(super) fn parameters(&self) -> &[Parameter] {
        self.signature.as_ref().map_or(&[], |signature| &signature.parameters)
    }

    /// The body, and whether the function may throw its value away.
    pub(super) fn function(&self, function: &syn::ItemFn) -> Result<(Term, bool), String> {
        if function.sig.asyncness.is_some() {
            return Err("it is `async`".into());
        }
        if matches!(function.sig.safety, syn::Safety::Unsafe(_)) {
            return Err("it is `unsafe`".into());
        }
        let output = self.signature.as_ref().map(|signature| &signature.output);
        let (expression, is_discarded) = only_expression(&function.block)?;
        if has_attribute(&function.block) {
            return Err("its body has an attribute, such as `cfg`".into());
        }
        if self.parameters().iter().any(|parameter| parameter.name.is_none()) {
            return Err("it changes a parameter, or takes one apart".into());
        }
        let (expression, is_discarded) = match expression {
            Expr::Return(syn::ExprReturn { expr: Some(value), .. }) => (&**value, false),
            _ => (expression, is_discarded),
        };
        let body = self.term(expression, output)?;
        let discards_value = is_discarded && Some(&body.ty) != output;
        Ok((body, discards_value))
    }
}

/// The one expression of a block, and whether a semicolon follows it.
pub(super) fn only_expression(block: &syn::Block) -> Result<(&Expr, bool), String> {
    match block.stmts.as_slice() {
        [Stmt::Expr(expression, semicolon)] => Ok((expression, semicolon.is_some())),
        [Stmt::Macro(call)] => Err(macro_refusal(&call.mac)),
        [] => Err("its body is empty".into()),
        _ => Err(NOT_ONE_EXPRESSION.into()),
    }
}

pub(super) fn macro_refusal(call: &syn::Macro) -> String {
    let name = call.path.segments.last().map(|last| unraw(&last.ident)).unwrap_or_default();
    format!("its body calls the macro `{name}!`")
}

fn has_attribute(block: &syn::Block) -> bool {
    struct Search(bool);
    impl Visit<'_> for Search {
        fn visit_attribute(&mut self, attribute: &syn::Attribute) {
            self.0 |= !attribute.path().is_ident("allow");
        }
    }
    let mut search = Search(false);
    search.visit_block(block);
    search.0
}
