//! Plans the edits that make gated items stable: all those of one switch, or chosen ones.

mod build_script;
mod conditions;
mod dead_code;
mod guards;
mod implied;
pub(crate) mod items;
mod leftovers;
mod manifest;
mod marks;
mod patch;
pub(crate) mod plan;
pub(crate) mod switch;
pub(crate) mod switch_name;
mod verify;
