//! Reads a type alias.

use stability_core::engine::syntax::Kind;
use syn::GenericParam;

use super::header;
use super::library::Library;
use super::reader::{Reader, UNREADABLE, require_as_written};
use crate::migrate::inline::term::{Part, list};
use crate::scan::header::{generic_names, mentions};
use crate::scan::{Node, NodeId};
use crate::source::identifiers::{has_word, unraw};

pub(in crate::migrate::inline) struct Alias {
    /// Each lifetime, type and const parameter, with its default.
    pub(in crate::migrate::inline) parameters: Vec<(String, Option<Vec<Part>>)>,
    /// The type that it stands for.
    pub(in crate::migrate::inline) parts: Vec<Part>,
    /// An item that takes the very same arguments, so that only the name changes.
    pub(in crate::migrate::inline) twin: Option<NodeId>,
}

impl Alias {
    /// Another alias that is just the same takes its place if `note` names that, or if the type
    /// itself cannot be written.
    pub(in crate::migrate::inline) fn of(
        library: &Library<'_>,
        id: NodeId,
        note: &str,
    ) -> Result<Self, String> {
        require_as_written(library, id)?;
        let equals: Vec<NodeId> = equal_aliases(library, id);
        let of_twin = |twin: &NodeId| Self {
            parameters: Vec::new(),
            parts: vec![Part::Item(*twin)],
            twin: Some(*twin),
        };
        match equals.iter().find(|own| has_word(note, library.tree[**own].plain_name())) {
            Some(named) => Ok(of_twin(named)),
            None => Self::within(library, id, 0)
                .or_else(|reason| equals.first().map(of_twin).ok_or(reason)),
        }
    }

    /// `depth` counts the definitions that this one is being inlined into.
    pub(super) fn within(library: &Library<'_>, id: NodeId, depth: usize) -> Result<Self, String> {
        require_as_written(library, id)?;
        let written = header::alias(library, id).ok_or(UNREADABLE)?;
        if library.tree.parent(id).is_some_and(|owner| !owner.is_module()) {
            return Err("each impl defines it for itself".into());
        }
        let reader = Reader::new(library, id, None, depth);
        let mut parameters = Vec::new();
        for parameter in &written.generics.params {
            parameters.push(match parameter {
                GenericParam::Type(syn::TypeParam { default: Some((_, default)), .. }) => {
                    (name_of(parameter), Some(reader.written_type(default)?))
                }
                _ => (name_of(parameter), None),
            });
        }
        let parts = reader.written_type(&written.ty)?;
        Ok(Self { twin: plain_twin(library, &parameters, &parts), parameters, parts })
    }
}

/// The `New` of `type Old<A, B> = New<A, B>`.
fn plain_twin(
    library: &Library<'_>,
    parameters: &[(String, Option<Vec<Part>>)],
    parts: &[Part],
) -> Option<NodeId> {
    let (Part::Item(item), rest) = parts.split_first()? else { return None };
    let passed = parameters.iter().map(|(name, _)| vec![Part::Generic(name.clone())]).collect();
    let expected = if parameters.is_empty() { Vec::new() } else { list("<", passed, ">") };
    let is_same = |(left, right): (&Part, &Part)| match (left, right) {
        (Part::Text(left), Part::Text(right)) | (Part::Generic(left), Part::Generic(right)) => {
            left == right
        }
        _ => false,
    };
    // Where the alias has fewer parameters, an expression would infer the others.
    let types = parameters.iter().filter(|(name, _)| !name.starts_with('\'')).count();
    let is_twin = parameters.iter().all(|(_, default)| default.is_none())
        && generic_names(&library.tree[*item].header).len() == types
        && rest.len() == expected.len()
        && rest.iter().zip(&expected).all(is_same);
    is_twin.then_some(*item)
}

/// The usable aliases with the same parameters, defaults and type.
fn equal_aliases(library: &Library<'_>, id: NodeId) -> Vec<NodeId> {
    let tree = library.tree;
    let after_name = |alias: NodeId| tree[alias].header.get(2..).unwrap_or_default();
    let text = |alias: NodeId| after_name(alias).iter().map(ToString::to_string);
    let (parameters, paths) = (generic_names(&tree[id].header), mentions(after_name(id)));
    // `mentions` leaves out the length of an array.
    if !tree.parent(id).is_some_and(Node::is_module) || text(id).any(|token| token.contains('[')) {
        return Vec::new();
    }
    let is_equal = |other: &NodeId| {
        let means_the_same = |path: &[String]| {
            parameters.contains(&path[0]) || library.means_the_same(path, id, *other)
        };
        text(*other).eq(text(id))
            && library.require_usable(*other).is_ok()
            && require_as_written(library, *other).is_ok()
            && paths.iter().all(|mention| means_the_same(&mention.path))
    };
    let aliases = tree.iter().filter(|(other, node)| {
        node.kind == Kind::TypeAlias && tree.parent(*other).is_some_and(Node::is_module)
    });
    aliases.map(|(other, _)| other).filter(is_equal).collect()
}

fn name_of(parameter: &GenericParam) -> String {
    match parameter {
        GenericParam::Lifetime(own) => own.lifetime.to_string(),
        GenericParam::Type(own) => unraw(&own.ident),
        GenericParam::Const(own) => unraw(&own.ident),
    }
}
