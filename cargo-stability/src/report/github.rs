//! A diagnostic as a workflow command of GitHub Actions.

use std::env;

use super::diagnostic::{Diagnostic, Severity};
use super::location::relative;
use super::terminal::printable;

pub(crate) fn annotation(diagnostic: &Diagnostic) -> String {
    let data = |text: &str| printable(&text.replace('%', "%25").replace('\n', "%0A"));
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    // GitHub wants the path from the repository's root, which the workspace may be below.
    let repository =
        env::var_os("GITHUB_WORKSPACE").and_then(|root| dunce::canonicalize(root).ok());
    let source = &diagnostic.at.source;
    let file = repository
        .filter(|root| source.path.starts_with(root))
        .map_or(source.name.clone(), |root| relative(&source.path, &root));
    let command = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "notice",
    };
    format!(
        "::{command} file={},line={},col={},title={}::{}\n",
        property(&file),
        diagnostic.at.line(),
        diagnostic.at.column(),
        diagnostic.lint.unwrap_or("cargo stability"),
        data(&diagnostic.message)
    )
}
