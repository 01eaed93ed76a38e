use proc_macro2::Span;

use super::Host;
use super::version::Version;

/// What the caller knows about the crate and the build. Core never reads the environment.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Context {
    pub package: Option<String>,
    pub version: Option<String>,
    pub repository: Option<String>,
    /// Keep unstable items private under `cfg(doc)` too.
    pub hide_unstable_docs: bool,
    /// An overdue deadline may fail this build, unless the host finds that it is not the author's.
    pub enforce_deadlines: bool,
    /// Clippy is running, so the lints that demotion would wake must be allowed.
    pub clippy: bool,
    /// rustdoc is running, so `cfg(doc)` is set.
    pub rustdoc: bool,
    /// rust-analyzer is running, so nothing is compiled from the expansion.
    pub editor: bool,
    /// The build is one of docs.rs, which compiles a crate only to document it.
    pub docs_rs: bool,
    /// Nobody will read docs from this run, as with Clippy or the collection of doctests. Ours are
    /// left out, so that the tool sees the author's exactly as they are.
    pub omit_docs: bool,
    /// Cargo runs the compiler, and rebuilds when a variable that `env!` has read changes.
    pub tracks_variables: bool,
    /// The Cargo features that are on, where rustc or Clippy is known to be compiling. The
    /// expansion then leaves out what that build would only discard.
    pub compiled_features: Option<&'static [String]>,
    /// The features that Cargo has told the compiler of, so that a `cfg` on one gets no warning.
    pub declared_features: &'static [String],
    /// Present in the macros.
    pub host: Option<&'static dyn Host>,
}

impl Context {
    /// The crate's version, if known. Parsed on demand, since most attributes never ask.
    pub fn version(&self) -> Option<Version> {
        Version::parse(self.version.as_deref()?)
    }

    /// Whether the token comes from another package's macro. The versions and issue numbers in
    /// such a token are that package's, and mean nothing beside this one's.
    pub(crate) fn is_foreign(&self, span: Span) -> bool {
        self.host.is_some_and(|host| host.is_foreign(span))
    }

    /// The repository that an issue number at `span` belongs to.
    pub(crate) fn repository_at(&self, span: Span) -> Option<&str> {
        self.repository.as_deref().filter(|_| !self.is_foreign(span))
    }

    /// Whether `cfg(doc)` may be set.
    pub(crate) fn may_be_documenting(&self) -> bool {
        self.compiled_features.is_none()
    }

    /// The host, while rustdoc runs. Other builds do not pay for reading the files of docs.
    pub(crate) fn docs_host(&self) -> Option<&dyn Host> {
        self.host.filter(|_| self.rustdoc)
    }

    /// The crate as messages name it.
    pub(crate) fn crate_label(&self) -> String {
        self.package.as_ref().map_or_else(|| "this crate".to_owned(), |name| format!("`{name}`"))
    }
}
