use super::{Error, parse_item, parse_version};
use crate::engine::analysis::Analysis;
use crate::engine::mark::Name;
use crate::engine::syntax::Place;
use crate::engine::{Context, docs};

/// What the docs take from an item's `Cargo.toml`. By default, nothing is known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Package {
    version: Option<String>,
    repository: Option<String>,
}

impl Package {
    /// Sets the version, which tells a planned deprecation from one that warns.
    #[must_use]
    pub fn version(self, version: impl Into<String>) -> Self {
        Self { version: Some(version.into()), ..self }
    }

    /// Sets the repository, into which issue numbers link.
    #[must_use]
    pub fn repository(self, repository: impl Into<String>) -> Self {
        Self { repository: Some(repository.into()), ..self }
    }
}

/// The Markdown of the `# Stability` section for the item in `source`, or `None` if its attributes
/// have nothing to say. Those under `cfg_attr` are left out.
///
/// ```
/// use stability_core::{Package, doc_section};
///
/// let package = Package::default().version("1.2.0").repository("https://example.org/me/canvas");
/// let source = r#"#[stability::stable(since = "1.1", issue = 42)] pub fn draw() {}"#;
/// assert_eq!(
///     doc_section(source, &package)?.unwrap(),
///     "# Stability\n\n\
///      **Stable** since version 1.1.0.\n\n\
///      Tracking issue: [#42](<https://example.org/me/canvas/issues/42>)",
/// );
/// assert_eq!(doc_section("pub fn plain() {}", &package)?, None);
///
/// let error = doc_section("#[stability::stable] #[stability::unstable] pub fn f() {}", &package);
/// assert!(error.unwrap_err().to_string().contains("cannot be both"));
/// # Ok::<(), stability_core::Error>(())
/// ```
///
/// # Errors
///
/// If the macros would refuse the attributes, or the package's version is none. A deadline that
/// has passed is no error here.
pub fn doc_section(source: &str, package: &Package) -> Result<Option<String>, Error> {
    if let Some(version) = &package.version {
        parse_version(version)?;
    }
    let Package { version, repository } = package.clone();
    let context = Context { version, repository, ..Context::default() };
    let item = parse_item(source)?;
    let analysis = Analysis::of(&item, Place::Unknown, None, &Name::of, &context);
    // No condition holds in the first case.
    let Some(case) = analysis.cases.first() else { return Ok(None) };
    if !analysis.errors.is_empty() || !case.errors.is_empty() {
        return Err(Error::of_all(analysis.errors.iter().chain(&case.errors)));
    }
    Ok(docs::section(&item, &case.model, &context))
}
