//! Makes sure that git could undo a rewrite, and that its diff would show nothing else.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail};

use super::write::Change;

const SHOWN_FILES: usize = 10;

/// Untracked files count only if they are to change. Outside a repository nothing is dirty.
pub(super) fn require_clean(root: &Path, changes: &[Change]) -> Result<()> {
    if !root.ancestors().any(|directory| directory.join(".git").exists()) {
        return Ok(());
    }
    let paths =
        changes.iter().map(|change| change.path.as_path()).filter(|it| it.starts_with(root));
    let mut dirty = status(root, "no", vec![root])?;
    if dirty.is_empty() {
        dirty = status(root, "all", paths.collect())?;
    }
    if !dirty.is_empty() {
        let files: Vec<&str> = dirty.lines().take(SHOWN_FILES).collect();
        bail!(
            "the working tree is dirty; commit or stash the uncommitted changes, or pass \
             `--allow-dirty`\n{}",
            files.join("\n")
        );
    }
    Ok(())
}

fn status(root: &Path, untracked: &str, paths: Vec<&Path>) -> Result<String> {
    if paths.is_empty() {
        return Ok(String::new());
    }
    let mut git = Command::new("git");
    git.current_dir(root).args(["--literal-pathspecs", "status", "--porcelain"]);
    let why = match git.arg(format!("--untracked-files={untracked}")).arg("--").args(paths).output()
    {
        Ok(output) if output.status.success() => {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        Ok(output) => String::from_utf8_lossy(&output.stderr).into_owned(),
        Err(error) => error.to_string(),
    };
    bail!(
        "cannot tell whether the tree is dirty, as `git status` failed; pass `--allow-dirty`\n{why}"
    )
}
