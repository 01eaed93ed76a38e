//! Reads a type alias.

use stability_core::engine::syntax::Kind;
use syn::GenericParam;

use super::{Library, Reader, Scope, header, require_as_written};
use crate::migrate::inline::term::{Part, list};
use crate::migrate::inline::types::Type;
use crate::scan::NodeId;
use crate::source::identifiers::unraw;

pub(in crate::migrate::inline) struct Alias {
    /// Each lifetime, type and const parameter, with its default.
    pub(in crate::migrate::inline) parameters: Vec<(String, Option<Vec<Part>>)>,
    /// The type that it stands for.
    pub(in crate::migrate::inline) parts: Vec<Part>,
    /// An item that takes the very same arguments, so that only the name changes.
    pub(in crate::migrate::inline) twin: Option<NodeId>,
}

impl Alias {
    /// `note` may name one of several aliases that are all the same.
    pub(in crate::migrate::inline) fn of(
        library: &Library<'_>,
        id: NodeId,
        note: &str,
    ) -> Result<Self, String> {
        require_as_written(library, id)?;
        let written = header::alias(library, id).ok_or("its definition cannot be read")?;
        if library.tree.parent(id).is_some_and(|owner| !owner.is_module()) {
            return Err("each impl defines it for itself".into());
        }
        if let Some(twin) = named_twin(library, id, note) {
            return Ok(Self { parameters: Vec::new(), parts: Vec::new(), twin: Some(twin) });
        }
        let reader = Reader::new(library, id, None, 0);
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
        && crate::scan::header::generic_names(&library.tree[*item].header).len() == types
        && rest.len() == expected.len()
        && rest.iter().zip(&expected).all(is_same);
    is_twin.then_some(*item)
}

/// An alias that the note names, and that has the same parameters, defaults and type.
fn named_twin(library: &Library<'_>, id: NodeId, note: &str) -> Option<NodeId> {
    let words: Vec<&str> =
        note.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect();
    let own = meaning(library, id)?;
    let aliases = library.tree.iter().filter(|(_, node)| node.kind == Kind::TypeAlias);
    let mut named =
        aliases.filter(|(_, node)| words.contains(&node.plain_name())).map(|(id, _)| id);
    named.find(|other| {
        library.require_usable(*other).is_ok() && meaning(library, *other).as_ref() == Some(&own)
    })
}

/// The tokens of the alias after its name, and the types that they name.
fn meaning(library: &Library<'_>, id: NodeId) -> Option<(Vec<String>, Vec<Type>)> {
    let (written, scope) = (header::alias(library, id)?, Scope::of(library, id));
    let defaults = written.generics.type_params().filter_map(|own| Some(&own.default.as_ref()?.1));
    let types: Vec<Type> = defaults.chain([&*written.ty]).map(|ty| scope.ty(ty)).collect();
    let tokens = library.tree[id].header.iter().skip(2).map(ToString::to_string).collect();
    types.iter().all(Type::is_known).then_some((tokens, types))
}

fn name_of(parameter: &GenericParam) -> String {
    match parameter {
        GenericParam::Lifetime(own) => own.lifetime.to_string(),
        GenericParam::Type(own) => unraw(&own.ident),
        GenericParam::Const(own) => unraw(&own.ident),
    }
}
