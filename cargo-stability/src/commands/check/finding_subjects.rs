//! What a finding is about, in the words with which `ignore` names it.

use super::subject::Subject;
use crate::report::location::Location;
use crate::scan::Node;

/// The written and the public paths of the item at `at` and of its containers, or else the
/// feature that stands there in the manifest.
pub(super) fn at(subject: &Subject<'_>, at: &Location) -> Vec<String> {
    let tree = &subject.scan.tree;
    let holds_it = |node: &Node| {
        node.extent().is_some_and(|extent| {
            extent.source.path == at.source.path && extent.range.contains(&at.range.start)
        })
    };
    let around = tree.iter().filter(|(_, node)| holds_it(node));
    let mut subjects: Vec<String> = around
        .flat_map(|(id, _)| [Some(tree.path(id)), subject.api().path(id)])
        .flatten()
        .collect();
    subjects.extend(tree.library.map(|root| tree.path(root)));
    if at.source.path.ends_with("Cargo.toml") {
        let feature = at.text().trim_matches(['"', '\'']);
        subjects.extend([feature.to_owned(), format!("{}/{feature}", subject.package.name)]);
    }
    subjects
}
