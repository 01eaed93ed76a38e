//! One item of a package.

use std::rc::Rc;

use proc_macro2::{Span, TokenTree};
use stability_core::engine::syntax::Kind;

use super::builtin::Builtins;
use super::gate::Gate;
pub(crate) use super::wrapping::Certainty;
use super::wrapping::Wrapping;
use crate::report::location::{Location, Source};
use crate::source::cfg::Cfg;
use crate::source::imports::Import;

/// A node's place in its tree. A container and a wrapper come before what they hold.
pub(crate) type NodeId = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Visibility {
    Private,
    /// Such as `pub(crate)`.
    Restricted,
    /// As visible as its parent.
    Public,
}

/// What marks, ours and rustc's, stand on an item itself.
#[derive(Default)]
pub(crate) struct Marks {
    /// What our `unstable` or `experimental` asks for.
    pub(crate) unstable: Option<Cfg>,
    /// That attribute has `remove`.
    pub(crate) removes: bool,
    /// That attribute also applies to the items of a module.
    pub(crate) is_recursive: bool,
    /// That attribute has `doc_only`.
    pub(crate) is_doc_only: bool,
    pub(crate) is_stable: bool,
    pub(crate) is_deprecated: bool,
}

pub(crate) struct Node {
    pub(crate) parent: Option<NodeId>,
    pub(crate) children: Vec<NodeId>,
    /// The macro call, or the branch of one, that it is written in.
    pub(crate) wrapper: Option<NodeId>,
    pub(crate) name: String,
    pub(crate) kind: Kind,
    pub(crate) noun: &'static str,
    pub(crate) visibility: Visibility,
    /// In a macro's definition, its `pub` stands for the visibility that the caller wrote.
    pub(crate) has_supplied_visibility: bool,
    /// It has a body or a value, which in a trait makes it provided.
    pub(crate) is_defined: bool,
    /// It is in the input of another macro, at any depth.
    pub(crate) is_given_to_macro: bool,
    /// It was read as a well-formed item, and not picked out of other tokens.
    pub(crate) has_exact_extent: bool,
    /// A macro call that we know to emit what it holds, and nothing else.
    pub(crate) is_transparent: bool,
    pub(crate) builtins: Builtins,
    pub(crate) marks: Marks,
    pub(crate) imports: Vec<Import>,
    /// Its tokens after the visibility, less its body or value. A macro keeps its body.
    pub(crate) header: Vec<TokenTree>,
    pub(super) position: Option<Position>,

    // The rest is known only once the whole package is read.
    pub(crate) certainty: Certainty,
    /// What the macro calls that it is written in do to it.
    pub(crate) wrapping: Option<Rc<Wrapping>>,
    /// A macro is given it, and may well make it public, whatever visibility it is written with.
    pub(crate) may_be_made_public: bool,
    /// No user's build has it, as under `cfg(test)`.
    pub(crate) is_absent: bool,
    /// Its own gate, or else the one that it inherits.
    pub(crate) gate: Option<Rc<Gate>>,
    /// `gate` is not inherited.
    pub(crate) owns_gate: bool,
    /// A macro definition that some call passes items to.
    pub(crate) is_given_items: bool,
}

pub(super) struct Position {
    pub(super) source: Rc<Source>,
    pub(super) first: Span,
    pub(super) name: Span,
    pub(super) last: Span,
}

impl Node {
    pub(super) fn new(name: String, kind: Kind, visibility: Visibility) -> Self {
        Self {
            parent: None,
            children: Vec::new(),
            wrapper: None,
            name,
            kind,
            noun: kind.noun(),
            visibility,
            has_supplied_visibility: false,
            is_defined: false,
            is_given_to_macro: false,
            has_exact_extent: false,
            is_transparent: false,
            builtins: Builtins::default(),
            marks: Marks::default(),
            imports: Vec::new(),
            header: Vec::new(),
            position: None,
            certainty: Certainty::AsWritten,
            wrapping: None,
            may_be_made_public: false,
            is_absent: false,
            gate: None,
            owns_gate: false,
            is_given_items: false,
        }
    }

    /// Its name, or else its first token. The root of a crate has none.
    pub(crate) fn location(&self) -> Option<Location> {
        self.position.as_ref().map(|at| at.source.spanning(at.name, at.name))
    }

    /// All of it, with its docs and attributes, but without the comma after a field or variant.
    pub(crate) fn extent(&self) -> Option<Location> {
        self.position.as_ref().map(|at| at.source.spanning(at.first, at.last))
    }

    /// Its name as rustc compares it.
    pub(crate) fn plain_name(&self) -> &str {
        self.name.strip_prefix("r#").unwrap_or(&self.name)
    }

    pub(crate) fn is_public(&self) -> bool {
        self.visibility == Visibility::Public
    }

    pub(crate) fn is_private(&self) -> bool {
        self.visibility == Visibility::Private
    }

    pub(crate) fn is_module(&self) -> bool {
        matches!(self.kind, Kind::Module | Kind::FileModule)
    }

    pub(crate) fn is_impl(&self) -> bool {
        matches!(self.kind, Kind::InherentImpl | Kind::TraitImpl)
    }

    pub(crate) fn is_type_or_trait(&self) -> bool {
        matches!(self.kind, Kind::Struct | Kind::Enum | Kind::Union | Kind::TypeAlias | Kind::Trait)
    }

    /// Whether the items inside it are local to its code.
    pub(crate) fn holds_code(&self) -> bool {
        matches!(self.kind, Kind::Function | Kind::Const | Kind::Static)
    }

    /// The `cfg`s that are written on it, and those that macros put on it.
    pub(crate) fn own_conditions(&self) -> impl Iterator<Item = &Cfg> + Clone {
        let from_macros = self.wrapping.iter().flat_map(|wrapping| &wrapping.exists);
        from_macros.chain(self.builtins.conditions.iter().map(|(cfg, _)| cfg))
    }

    /// Whether any mark or gate says how stable it is.
    pub(crate) fn has_level(&self) -> bool {
        self.gate.is_some() || self.marks.is_stable || self.marks.is_deprecated
    }
}
