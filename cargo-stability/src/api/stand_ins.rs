//! Whether an item of a trait serves the users of an inherent item that has gone.

use super::read::docs::Node;
use super::read::format::{Impl, Inner, Type};

/// The traits whose items users can name without an import, by their defining paths.
const PRELUDE: [&str; 19] = [
    "alloc::borrow::ToOwned",
    "alloc::string::ToString",
    "core::clone::Clone",
    "core::cmp::Ord",
    "core::cmp::PartialEq",
    "core::cmp::PartialOrd",
    "core::convert::AsMut",
    "core::convert::AsRef",
    "core::convert::From",
    "core::convert::Into",
    "core::convert::TryFrom",
    "core::convert::TryInto",
    "core::default::Default",
    "core::iter::traits::collect::Extend",
    "core::iter::traits::collect::FromIterator",
    "core::iter::traits::collect::IntoIterator",
    "core::iter::traits::double_ended::DoubleEndedIterator",
    "core::iter::traits::exact_size::ExactSizeIterator",
    "core::iter::traits::iterator::Iterator",
];

/// rustdoc leaves out the methods that a trait provides. These are the ones that a type may well
/// have had of its own, each with its trait and the outlines of its inputs and its output.
const PROVIDED: [(&str, &str, &[&str]); 13] = [
    ("ExactSizeIterator", "len", &["&Self", "usize"]),
    ("Iterator", "count", &["Self", "usize"]),
    ("Iterator", "last", &["Self", "Option"]),
    ("Iterator", "nth", &["&mut Self", "usize", "Option"]),
    ("Iterator", "size_hint", &["&Self", "tuple"]),
    ("Ord", "clamp", &["Self", "Self", "Self", "Self"]),
    ("Ord", "max", &["Self", "Self", "Self"]),
    ("Ord", "min", &["Self", "Self", "Self"]),
    ("PartialEq", "ne", &["&Self", "&Self", "bool"]),
    ("PartialOrd", "ge", &["&Self", "&Self", "bool"]),
    ("PartialOrd", "gt", &["&Self", "&Self", "bool"]),
    ("PartialOrd", "le", &["&Self", "&Self", "bool"]),
    ("PartialOrd", "lt", &["&Self", "&Self", "bool"]),
];

pub(super) fn is_known_provided(path: &[String], method: &str) -> bool {
    PROVIDED
        .iter()
        .any(|(owner, name, _)| *name == method && path.last().is_some_and(|it| it == owner))
}

/// Whether the methods of this impl of the trait at `path` can stand in for inherent ones.
pub(super) fn is_in_prelude(path: &[String], block: &Impl) -> bool {
    // Every type has the blanket conversions, which say nothing of what this one converts.
    let is_universal =
        block.blanket_impl.is_some() && path.get(1).is_some_and(|name| name == "convert");
    !is_universal && PRELUDE.contains(&path.join("::").as_str())
}

/// Whether calls of `old` fit `new`, as far as the outlines of their types tell. Without `new`,
/// it is the method of that name in `PROVIDED`.
pub(super) fn takes_the_same_calls(old: Node<'_>, new: Option<Node<'_>>, owner: &str) -> bool {
    let provided = || {
        let (.., types) = PROVIDED.iter().find(|(_, name, _)| old.public_name() == Some(name))?;
        Some(types.iter().map(ToString::to_string).collect())
    };
    let after = new.map_or_else(provided, |new| signature(new, owner));
    let Some((before, after)) = signature(old, owner).zip(after) else { return false };
    let fits = |(before, after): (&String, &String)| match after.strip_suffix('_') {
        Some(references) => before.starts_with(references),
        None => before == after,
    };
    old.takes_self() == new.is_none_or(Node::takes_self)
        && before.len() == after.len()
        && before.iter().zip(&after).all(fits)
}

/// The outlines of a function's inputs, and then of its output.
fn signature(node: Node<'_>, owner: &str) -> Option<Vec<String>> {
    let Inner::Function { sig } = &node.item.inner else { return None };
    let inputs = sig.inputs.iter().map(|(_, input)| outline(node, input, owner));
    let output = sig.output.as_ref().map_or("()".to_owned(), |it| outline(node, it, owner));
    Some(inputs.chain([output]).collect())
}

/// Such as `&str` or `Self`. `_` is a type that may be any.
fn outline<A>(node: Node<'_>, written: &Type<A>, owner: &str) -> String {
    match written {
        Type::BorrowedRef { is_mutable, r#type } => {
            format!("&{}{}", if *is_mutable { "mut " } else { "" }, outline(node, r#type, owner))
        }
        Type::Primitive(name) => name.clone(),
        Type::Array(_) => "array".to_owned(),
        Type::Slice(_) => "slice".to_owned(),
        Type::Tuple(_) => "tuple".to_owned(),
        Type::Generic(name) if name == "Self" => name.clone(),
        Type::ResolvedPath(path) => {
            let summary = node.docs.summary(path.id).filter(|summary| summary.kind != "type_alias");
            match summary.and_then(|summary| summary.path.last()) {
                Some(name) if name == owner => "Self".to_owned(),
                Some(name) => name.clone(),
                None => "_".to_owned(),
            }
        }
        _ => "_".to_owned(),
    }
}
