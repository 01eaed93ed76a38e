use proc_macro2::Span;

use super::version::Version;

/// Reads a file for the docs: the first of the paths that exists, beside the file that holds the
/// span. `{stem}` in a path stands for the directory that this file's submodules live in.
pub type SourceReader = fn(Span, &[String]) -> Option<String>;

/// What the caller knows about the crate and the build. Core never reads the environment.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Context {
    pub package: Option<String>,
    pub version: Option<String>,
    pub repository: Option<String>,
    /// Keep unstable items private under `cfg(doc)` too.
    pub hide_unstable_docs: bool,
    /// This is the author's own build, which an overdue deadline may fail.
    pub enforce_deadlines: bool,
    /// Clippy is running, so the lints that demotion would wake must be allowed.
    pub clippy: bool,
    /// The Cargo features that are on, where plain rustc is known to be compiling. The expansion
    /// then leaves out what that build would only discard.
    pub compiled_features: Option<&'static [String]>,
    /// Present while rustdoc runs; other builds do not pay for reading files.
    pub source_reader: Option<SourceReader>,
}

impl Context {
    /// The crate's version, if known. Parsed on demand, since most attributes never ask.
    pub fn version(&self) -> Option<Version> {
        Version::parse(self.version.as_deref()?)
    }

    /// Whether `cfg(doc)` may be set.
    pub(crate) fn may_be_documenting(&self) -> bool {
        self.compiled_features.is_none()
    }

    /// The crate as messages name it.
    pub(crate) fn crate_label(&self) -> String {
        self.package.as_ref().map_or_else(|| "this crate".to_owned(), |name| format!("`{name}`"))
    }
}
