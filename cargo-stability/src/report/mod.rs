//! What the command says: diagnostics, lint levels, and each format of output.

pub(crate) mod diagnostic;
pub(crate) mod format;
pub(crate) mod github;
pub(crate) mod ignore;
pub(crate) mod json;
pub(crate) mod levels;
pub(crate) mod lint;
pub(crate) mod location;
pub(crate) mod patch;
pub(crate) mod progress;
pub(crate) mod snippet;
pub(crate) mod status;
pub(crate) mod terminal;
pub(crate) mod verdict;
pub(crate) mod wording;
