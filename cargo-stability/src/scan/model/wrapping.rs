//! What the macro calls around an item do to it.

use crate::source::cfg::Cfg;

/// How well we know what becomes of an item that is written in a macro call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// It is in no call, or the macro emits it whole.
    AsWritten,
    /// The macro emits an item of that name.
    SameName,
    Unknown,
}

/// The conditions that macros put on an item.
#[derive(Clone)]
pub(crate) struct Wrapping {
    /// All must hold for the item to exist.
    pub(crate) exists: Vec<Cfg>,
    /// These must hold too for it to be as public as it was written.
    pub(crate) is_public: Vec<Cfg>,
    /// These must hold for it to be in the docs.
    pub(crate) is_documented: Vec<Cfg>,
    /// When the macro makes the item `pub`, whatever its caller wrote. `None` if it never does.
    pub(crate) adds_pub: Option<Cfg>,
    /// The macro writes `pub` before some name that its caller supplies.
    pub(crate) may_add_pub: bool,
    pub(crate) certainty: Certainty,
}

impl Wrapping {
    pub(crate) fn plain(certainty: Certainty) -> Self {
        Self {
            exists: Vec::new(),
            is_public: Vec::new(),
            is_documented: Vec::new(),
            adds_pub: None,
            may_add_pub: false,
            certainty,
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.exists.extend_from_slice(&other.exists);
        self.is_public.extend_from_slice(&other.is_public);
        self.is_documented.extend_from_slice(&other.is_documented);
        self.adds_pub = self.adds_pub.take().or_else(|| other.adds_pub.clone());
        self.may_add_pub |= other.may_add_pub;
        self.certainty = self.certainty.max(other.certainty);
    }

    pub(crate) fn conditions_mut(&mut self) -> impl Iterator<Item = &mut Cfg> {
        let lists = [&mut self.exists, &mut self.is_public, &mut self.is_documented];
        lists.into_iter().flatten().chain(&mut self.adds_pub)
    }
}
