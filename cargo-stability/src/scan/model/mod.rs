//! What a scan holds: items, their conditions and their marks.

pub(super) mod builtin;
pub(super) mod contents;
pub(super) mod gate;
pub(crate) mod header;
pub(super) mod marking;
pub(super) mod naming;
pub(super) mod node;
pub(super) mod spelling;
pub(super) mod tree;
pub(super) mod wrapping;
