//! Copies the files of a git revision out of the repository, whose index and tree stay as they are.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};

use super::git::{Repositories, Repository, output};
use super::overrides;

/// The mode that git gives a submodule in a tree.
const SUBMODULE: &str = "160000 commit ";

pub(crate) struct Revision {
    /// The top of the repository.
    pub(crate) repository: PathBuf,
    /// What stands for that in the copy.
    pub(crate) copy: PathBuf,
}

impl Revision {
    /// Copies `revision` of the repository around `directory` into `store`, unless it is there.
    pub(crate) fn export(directory: &Path, revision: &str, store: &Path) -> Result<Self> {
        let repository = Repositories::seen_from(directory)?.around(directory).context(
            "`--baseline-rev` needs a git repository; use `--baseline-version` or `--baseline-root`",
        )?;
        let mut find = repository.git();
        find.args(["rev-parse", "--verify", "--quiet", "--end-of-options"]);
        let commit = output(find.arg(format!("{revision}^{{commit}}"))).map_err(|_| {
            anyhow!(
                "git knows no revision `{revision}`; check the name, or fetch it if this is a \
                 shallow clone (`fetch-depth: 0` in GitHub Actions)"
            )
        })?;
        let copy = store.join(commit.trim());
        if !copy.exists() {
            // An interrupted run must not leave half a copy under the final name.
            let staging = tempfile::tempdir_in(store)?;
            let tree = staging.path().join("tree");
            check_out(&repository, commit.trim(), &tree, &staging.path().join("index"))
                .with_context(|| format!("cannot copy the files of `{revision}`"))?;
            overrides::anchor_outside_paths(&tree, &repository.top)?;
            fs::rename(tree, &copy)?;
        }
        Ok(Self { repository: repository.top, copy })
    }
}

fn check_out(repository: &Repository, commit: &str, to: &Path, index: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    let with_own_index = || {
        let mut git = repository.git();
        git.env("GIT_INDEX_FILE", index).arg("--work-tree").arg(to);
        git.args(["-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false"]);
        git.args(["-c", "core.fsmonitor=false"]);
        git
    };
    output(with_own_index().args(["read-tree", commit]))?;
    output(with_own_index().args(["checkout-index", "--all", "--force"]))?;
    let entries = output(repository.git().args(["ls-tree", "-r", "-z", commit]))?;
    let submodules = entries.split('\0').filter_map(|entry| entry.strip_prefix(SUBMODULE));
    for (commit, path) in submodules.filter_map(|entry| entry.split_once('\t')) {
        // One that the user has not cloned is likely not needed for the build.
        let submodule = Repository::at(&repository.top.join(path));
        if submodule.top.join(".git").exists() {
            check_out(&submodule, commit, &to.join(path), index).with_context(|| {
                format!("the submodule {path} lacks commit {commit}; run `git fetch` in it")
            })?;
        }
    }
    Ok(())
}
