//! Why an item is unstable.

use crate::report::location::Location;
use crate::source::cfg::Cfg;

pub(crate) struct Gate {
    /// Only those of the item's conditions that need an unstable switch.
    pub(crate) cfg: Cfg,
    /// It is not one of our attributes, written on the item or on a container of it.
    pub(crate) is_hand_written: bool,
    /// The item does not exist while the gate is closed. Otherwise it is only private, or warns.
    pub(crate) removes: bool,
    /// Users can use the item while the gate is closed, and only its docs call it unstable or hide it.
    pub(crate) is_doc_only: bool,
    /// The attribute, where it stands on an item and not in a macro.
    pub(crate) at: Option<Location>,
}
