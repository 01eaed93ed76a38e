//! Finds the files that members which were not chosen compile too. No trial checks those builds.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use cargo_metadata::{Package, Target};

use crate::project::files::{canonical, rust_files_of};
use crate::project::workspace::Workspace;
use crate::report::location::Source;
use crate::scan::Scan;
use crate::source::tokens::Tokens;

/// The name of such a member for each of its files. Members that stay in their folder are left out.
pub(super) fn files_of_other_members(workspace: &Workspace<'_>) -> HashMap<PathBuf, String> {
    let mut files: HashMap<PathBuf, String> = HashMap::new();
    for member in &workspace.metadata.packages {
        let is_chosen = workspace.selected.iter().any(|chosen| chosen.id == member.id);
        if is_chosen || !may_leave_its_folder(workspace, member) {
            continue;
        }
        let targets: Vec<&Target> = member.targets.iter().collect();
        for source in Scan::of_targets(Some(member), &targets, &workspace.root, &[]).sources {
            files.insert(source.path.clone(), member.name.to_string());
            if source.text.contains("include!") {
                let tokens = Tokens::new(source);
                let included = (0..tokens.len()).filter_map(|index| included_file(&tokens, index)?);
                files.extend(included.map(|path| (path, member.name.to_string())));
            }
        }
    }
    files
}

/// A look at the text, which costs far less than a scan.
fn may_leave_its_folder(workspace: &Workspace<'_>, member: &Package) -> bool {
    let manifest = canonical(member.manifest_path.as_ref());
    let is_outside = |path: &Path| manifest.parent().is_none_or(|folder| !path.starts_with(folder));
    let names_a_file = |path: &Path| {
        fs::read_to_string(path).is_ok_and(|text| {
            ["include!", "path =", "path="].iter().any(|sign| text.contains(sign))
        })
    };
    member.targets.iter().any(|target| is_outside(&canonical(target.src_path.as_ref())))
        || rust_files_of(&manifest, workspace.metadata.target_directory.as_ref())
            .any(|path| is_outside(&path) || names_a_file(&path))
}

/// `None` unless the token at `index` starts an `include!`. Inside, it is `None` if only a build
/// knows the file.
pub(crate) fn included_file(tokens: &Tokens, index: usize) -> Option<Option<PathBuf>> {
    if tokens.text(index) != "include" || tokens.text(index + 1) != "!" {
        return None;
    }
    let Source { path, .. } = &*tokens.source;
    let literal = syn::parse_str::<syn::LitStr>(tokens.text(index + 3)).ok();
    Some(literal.and_then(|literal| Some(canonical(&path.parent()?.join(literal.value())))))
}
