//! Reads a definition into a [`Template`], which is the same for every use.

mod alias;
mod calls;
mod expressions;
mod header;
mod helpers;
mod library;
mod methods;
mod paths;
mod standard;

use std::cell::RefCell;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;
use syn::{Expr, Stmt};

use super::term::{self, Precedence, Role, Term};
use crate::scan::NodeId;
pub(super) use alias::Alias;
pub(super) use header::{Scope, Signature};
pub(crate) use library::{Home, Library};

const UNREADABLE: &str = "its definition cannot be read";
const NOT_ONE_EXPRESSION: &str = "its body is more than one expression";

/// A function's body, or the path that defines a constant.
pub(super) struct Template {
    pub(super) signature: Rc<Signature>,
    pub(super) body: Term,
    pub(super) is_function: bool,
    /// What messages call the body.
    pub(super) description: String,
}

impl Template {
    pub(super) fn of(library: &Library<'_>, id: NodeId) -> Result<Self, String> {
        Self::within(library, id, 0)
    }

    /// `depth` counts the definitions that this one is being inlined into.
    fn within(library: &Library<'_>, id: NodeId, depth: usize) -> Result<Self, String> {
        let node = &library.tree[id];
        if !matches!(node.kind, Kind::Function | Kind::Const) {
            return Err("it is not a function, a constant or a type alias".into());
        }
        require_as_written(library, id)?;
        if !node.is_defined {
            return Err("each impl defines it for itself".into());
        }

        let signature = library.signature(id).ok_or(UNREADABLE)?;
        let reader = Reader::new(library, id, Some(Rc::clone(&signature)), depth);
        let body = match header::item(library, id).ok_or(UNREADABLE)? {
            syn::Item::Fn(function) => reader.function(&function)?,
            syn::Item::Const(constant) => match &*constant.expr {
                Expr::Path(_) => reader.term(&constant.expr, Some(&signature.output))?,
                // A private constant has no name that the result could use.
                Expr::Lit(_) if depth > 0 => reader.term(&constant.expr, None)?,
                _ => return Err("its value is not the name of another constant".into()),
            },
            _ => return Err(UNREADABLE.into()),
        };
        let mut body = body.with_suffix(&signature.output);
        body.is_type_certain &= body.ty == signature.output;
        // A number is converted to nothing, so a constant such as `u8::MAX` has the declared type.
        let is_standard = matches!(body.parts.first(), Some(term::Part::Standard(_)));
        if node.kind == Kind::Const && is_standard && signature.output.is_number() {
            body = body.of_type(signature.output.clone(), true);
        }
        body.parts = body.placed(Precedence::Any, Role::Moved);
        if library.tree.is_member_of(id, Kind::Trait) {
            body.parts.push(term::Part::Provided(id));
        }
        let names: Vec<String> =
            signature.parameters.iter().filter_map(|own| own.name.clone()).collect();
        let description = term::describe(&body.parts, library.tree, &names);
        Ok(Self { signature, body, is_function: node.kind == Kind::Function, description })
    }
}

fn require_as_written(library: &Library<'_>, id: NodeId) -> Result<(), String> {
    let tree = library.tree;
    let mut owners = tree.ancestry(id).take_while(|outer| !tree[*outer].is_module());
    if tree.is_in_macro_definition(id) || tree[id].certainty != crate::scan::Certainty::AsWritten {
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

/// Turns the syntax of one definition into terms.
struct Reader<'a> {
    library: &'a Library<'a>,
    id: NodeId,
    scope: Scope<'a>,
    /// An alias has none.
    signature: Option<Rc<Signature>>,
    /// The parameters of the closures around the expression that is being read.
    variables: RefCell<Vec<String>>,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn new(
        library: &'a Library<'a>,
        id: NodeId,
        signature: Option<Rc<Signature>>,
        depth: usize,
    ) -> Self {
        let scope = Scope::of(library, id);
        Self { library, id, scope, signature, variables: RefCell::default(), depth }
    }

    fn parameters(&self) -> &[header::Parameter] {
        self.signature.as_ref().map_or(&[], |signature| &signature.parameters)
    }

    fn function(&self, function: &syn::ItemFn) -> Result<Term, String> {
        if function.sig.asyncness.is_some() {
            return Err("it is `async`".into());
        }
        if matches!(function.sig.safety, syn::Safety::Unsafe(_)) {
            return Err("it is `unsafe`".into());
        }
        let output = self.signature.as_ref().map(|signature| &signature.output);
        let (expression, is_discarded) = only_expression(&function.block)?;
        if expressions::has_attribute(&function.block) {
            return Err("its body has an attribute, such as `cfg`".into());
        }
        if self.parameters().iter().any(|parameter| parameter.name.is_none()) {
            return Err("it changes a parameter, or takes one apart".into());
        }
        let body = self.term(expression, output)?;
        if is_discarded && Some(&body.ty) != output && body.ty.is_known() {
            return Err("its body discards a value".into());
        }
        Ok(body)
    }
}

/// The one expression of a block, and whether a semicolon follows it.
fn only_expression(block: &syn::Block) -> Result<(&Expr, bool), String> {
    match block.stmts.as_slice() {
        [Stmt::Expr(expression, semicolon)] => Ok((expression, semicolon.is_some())),
        [Stmt::Macro(call)] => Err(expressions::macro_refusal(&call.mac)),
        [] => Err("its body is empty".into()),
        _ => Err(NOT_ONE_EXPRESSION.into()),
    }
}
