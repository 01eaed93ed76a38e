//! Types, in just enough detail to tell whether two of them are the same.

use std::collections::BTreeMap;

use crate::scan::NodeId;

const INTEGERS: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// The type that each generic parameter stands for.
pub(super) type Bindings = BTreeMap<String, Type>;

/// Lifetimes are left out, as they never change what a program does.
#[derive(Clone, PartialEq)]
pub(super) enum Type {
    /// `name` is the last segment of a path, or a sign such as `&`, `()`, `impl` or `::Item`.
    Named {
        name: String,
        item: Option<NodeId>,
        arguments: Vec<Type>,
    },
    Parameter(String),
    Unknown,
}

impl Type {
    pub(super) fn named(name: &str, arguments: Vec<Self>) -> Self {
        Self::Named { name: name.to_owned(), item: None, arguments }
    }

    pub(super) fn reference(is_mutable: bool, target: Self) -> Self {
        Self::named(if is_mutable { "&mut" } else { "&" }, vec![target])
    }

    pub(super) fn name(&self) -> &str {
        if let Self::Named { name, .. } = self { name } else { "" }
    }

    pub(super) fn item(&self) -> Option<NodeId> {
        if let Self::Named { item, .. } = self { *item } else { None }
    }

    pub(super) fn arguments(&self) -> &[Self] {
        if let Self::Named { arguments, .. } = self { arguments } else { &[] }
    }

    pub(super) fn is_reference(&self) -> bool {
        matches!(self.name(), "&" | "&mut")
    }

    pub(super) fn is_number(&self) -> bool {
        self.item().is_none()
            && (INTEGERS.contains(&self.name()) || matches!(self.name(), "f32" | "f64"))
    }

    /// Whether the caller chooses it, as with `T`, `T::Item` and `impl Trait`.
    pub(super) fn is_generic(&self) -> bool {
        matches!(self, Self::Parameter(_)) || self.name().starts_with("::") || self.name() == "impl"
    }

    pub(super) fn without_references(&self) -> &Self {
        if self.is_reference() { self.arguments()[0].without_references() } else { self }
    }

    pub(super) fn contains(&self, is_wanted: &dyn Fn(&Self) -> bool) -> bool {
        is_wanted(self) || self.arguments().iter().any(|argument| argument.contains(is_wanted))
    }

    pub(super) fn is_known(&self) -> bool {
        !self.contains(&|part| *part == Self::Unknown)
    }

    pub(super) fn is_concrete(&self) -> bool {
        self.is_known() && !self.contains(&Self::is_generic)
    }

    /// Such as `Pair<T, u8>`, of which the bare name `Pair` says too little.
    pub(super) fn is_partly_generic(&self) -> bool {
        !self.is_concrete() && !self.arguments().iter().all(Self::is_generic)
    }

    pub(super) fn mentions(&self, parameter: &str) -> bool {
        self.contains(&|part| matches!(part, Self::Parameter(name) if name == parameter))
    }

    /// A parameter that `bindings` lacks becomes unknown.
    pub(super) fn substitute(&self, bindings: &Bindings) -> Self {
        match self {
            Self::Named { name, item, arguments } => Self::Named {
                name: name.clone(),
                item: *item,
                arguments: arguments.iter().map(|own| own.substitute(bindings)).collect(),
            },
            Self::Parameter(name) => bindings.get(name).cloned().unwrap_or(Self::Unknown),
            Self::Unknown => Self::Unknown,
        }
    }

    /// Whether some choice of its parameters makes it `actual`. That choice joins `bindings`.
    pub(super) fn unify(&self, actual: &Self, bindings: &mut Bindings) -> bool {
        let mut extended = bindings.clone();
        let is_same = self.extend(actual, &mut extended);
        if is_same {
            *bindings = extended;
        }
        is_same
    }

    fn extend(&self, actual: &Self, bindings: &mut Bindings) -> bool {
        match (self, actual) {
            (Self::Unknown, _) | (_, Self::Unknown) => false,
            (Self::Parameter(name), _) => {
                bindings.entry(name.clone()).or_insert_with(|| actual.clone()) == actual
            }
            (Self::Named { name, item, arguments }, _) => {
                let mut pairs = arguments.iter().zip(actual.arguments());
                name == actual.name()
                    && *item == actual.item()
                    && arguments.len() == actual.arguments().len()
                    && pairs.all(|(own, other)| own.extend(other, bindings))
            }
        }
    }
}
