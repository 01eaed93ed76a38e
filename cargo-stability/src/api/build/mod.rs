//! Has rustdoc describe a library and its dependencies, and leaves the user's files alone.

pub(crate) mod documenter;
pub(crate) mod invocation;
pub(crate) mod probe;
pub(crate) mod standard;
pub(crate) mod store;
pub(crate) mod toolchain;

mod stamp;
