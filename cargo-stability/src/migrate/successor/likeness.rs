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
