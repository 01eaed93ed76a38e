//! What a function takes and gives.

use crate::migrate::inline::types::Type;

pub(in crate::migrate::inline) struct Parameter {
    /// `None` for a pattern other than a plain name.
    pub(in crate::migrate::inline) name: Option<String>,
    pub(in crate::migrate::inline) ty: Type,
}

/// Of a function, or of a constant, which counts as a function without parameters.
pub(in crate::migrate::inline) struct Signature {
    pub(in crate::migrate::inline) has_receiver: bool,
    pub(in crate::migrate::inline) parameters: Vec<Parameter>,
    pub(in crate::migrate::inline) output: Type,
    /// Its own type and const parameters, in order.
    pub(in crate::migrate::inline) generics: Vec<String>,
    pub(in crate::migrate::inline) self_type: Option<Type>,
    /// Each subject and bound, its own and those of its impl or trait.
    pub(super) bounds: Vec<(Type, Type)>,
}
