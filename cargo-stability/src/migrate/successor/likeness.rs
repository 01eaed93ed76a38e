//! How alike an old item and its successor are.

/// Sorted from the most alike to the least. Each reason is a clause.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// The old item is defined as the new one, and adds nothing.
    Forwards,
    Same,
    /// The definitions show neither that they do the same, nor that they do not.
    Unknown(String),
    /// One returns an `Option` or a `Result`, and the other does not.
    Fallible(String),
    Different(String),
}

impl Likeness {
    /// Each side is an item's name, and the `Option` or `Result` around its value if it has one.
    pub(super) fn of_wrappers(
        old: (&str, Option<&str>),
        new: (&str, Option<&str>),
        verb: &str,
    ) -> Option<Self> {
        let (wrapped, other) = if new.1.is_some() { (new, old) } else { (old, new) };
        let wrapper = wrapped.1.filter(|_| old.1 != new.1)?;
        let (name, other) = (wrapped.0, other.0);
        Some(Self::Fallible(format!("`{name}` {verb} `{wrapper}`, which `{other}` does not")))
    }
}
