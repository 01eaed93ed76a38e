//! A definition as it is for every use.

use std::rc::Rc;

use stability_core::engine::syntax::Kind;
use syn::Expr;

use super::header;
use super::library::Library;
use super::reader::{Reader, UNREADABLE, require_as_written};
use super::signature::Signature;
use crate::migrate::inline::syntax::Precedence;
use crate::migrate::inline::term::{self, Role, Term};
use crate::scan::NodeId;

/// A function's body, or the path that defines a constant.
pub(in crate::migrate::inline) struct Template {
    pub(in crate::migrate::inline) signature: Rc<Signature>,
    pub(in crate::migrate::inline) body: Term,
    pub(in crate::migrate::inline) is_function: bool,
    /// Whether a semicolon ends the body, after a value that may be more than `()`.
    pub(in crate::migrate::inline) discards_value: bool,
    /// What messages call the body.
    pub(in crate::migrate::inline) description: String,
}

impl Template {
    pub(in crate::migrate::inline) fn of(
        library: &Library<'_>,
        id: NodeId,
    ) -> Result<Self, String> {
        Self::within(library, id, 0)
    }

    /// `depth` counts the definitions that this one is being inlined into.
    pub(super) fn within(library: &Library<'_>, id: NodeId, depth: usize) -> Result<Self, String> {
        let node = &library.tree[id];
        require_as_written(library, id)?;
        if !node.is_defined {
            return Err("each impl defines it for itself".into());
        }

        let signature = library.signature(id).ok_or(UNREADABLE)?;
        let reader = Reader::new(library, id, Some(Rc::clone(&signature)), depth);
        let (body, discards_value) = match header::item(library, id).ok_or(UNREADABLE)? {
            syn::Item::Fn(function) => reader.function(&function)?,
            syn::Item::Const(constant) => match &*constant.expr {
                Expr::Path(_) => (reader.term(&constant.expr, Some(&signature.output))?, false),
                // A private constant has no name that the result could use.
                Expr::Lit(_) if depth > 0 => (reader.term(&constant.expr, None)?, false),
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
            // A default such as that of `Error::description` is there to be overridden, also by
            // impls that are out of our sight.
            let reads_self = term::holes(&body.parts).iter().any(|hole| hole.parameter == 0);
            if signature.has_receiver && !reads_self {
                return Err("its body is only a default, which ignores `self`".into());
            }
            body.parts.push(term::Part::Provided(id));
        }
        let names: Vec<String> =
            signature.parameters.iter().filter_map(|own| own.name.clone()).collect();
        let description = term::describe(&body.parts, library.tree, &names);
        Ok(Self {
            signature,
            body,
            is_function: node.kind == Kind::Function,
            discards_value,
            description,
        })
    }
}
