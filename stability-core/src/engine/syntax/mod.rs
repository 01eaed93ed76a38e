//! Reads an item's header and finds its end. Bodies stay opaque, which is cheap, and works on
//! half-typed code and on syntax newer than this crate.

mod attribute;
mod block_comment;
mod cursor;
mod emit;
mod extent;
mod item;
mod kind;
mod members;
mod outline;
mod string;
mod visibility;

pub use attribute::{Attribute, split_at_commas};
pub(crate) use cursor::mentions;
pub use cursor::{Cursor, is_group, is_punct, is_word};
pub use extent::angle_depth;
pub use item::Item;
pub use kind::Kind;
pub use members::{Members, Place};
pub use outline::{Block, Outline};
