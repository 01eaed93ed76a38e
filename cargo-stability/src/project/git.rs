//! Finds the git repository that answers for a file, as the user's own git would.

use std::env;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};

use super::files::canonical;

/// These point git at one repository, whichever folder it runs in. Git sets them for its hooks.
const REPOSITORY_VARIABLES: [&str; 4] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Repository {
    /// The top of its working tree.
    pub(crate) top: PathBuf,
    /// Its git directory, if that is not reached through a `.git` in `top`.
    git_directory: Option<PathBuf>,
}

impl Repository {
    /// The one whose `.git` is in `top`.
    pub(crate) fn at(top: &Path) -> Self {
        Self { top: top.to_owned(), git_directory: None }
    }

    /// Git, set to run at the top of this repository.
    pub(crate) fn git(&self) -> Command {
        let mut git = Command::new("git");
        git.current_dir(&self.top);
        for variable in REPOSITORY_VARIABLES {
            let value = env::var_os(variable).and_then(|value| path::absolute(value).ok());
            match value {
                Some(value) if self.git_directory.is_some() => git.env(variable, value),
                _ => git.env_remove(variable),
            };
        }
        if let Some(directory) = &self.git_directory {
            git.env("GIT_DIR", directory).env("GIT_WORK_TREE", &self.top);
        }
        git
    }

    fn nearest_to(path: &Path) -> Option<Self> {
        path.ancestors().find(|folder| folder.join(".git").exists()).map(Self::at)
    }

    /// The one that `git` uses in the user's shell, which variables and settings may choose.
    fn of_shell() -> Result<Self> {
        let top = rev_parse(Command::new("git"), "--show-toplevel")?;
        let directory = rev_parse(Command::new("git"), "--absolute-git-dir")?;
        // In a hook `GIT_DIR` stands alone, and git takes any current folder for the top.
        if env::var_os("GIT_WORK_TREE").is_none()
            && let Some(plain) = Self::nearest_to(&top)
            && rev_parse(plain.git(), "--absolute-git-dir").is_ok_and(|own| own == directory)
            && rev_parse(plain.git(), "--show-toplevel").is_ok_and(|own| own == plain.top)
        {
            return Ok(plain);
        }
        Ok(Self { top, git_directory: Some(directory) })
    }
}

/// Tells which repository each file belongs to.
pub(crate) struct Repositories {
    of_shell: Option<Repository>,
}

impl Repositories {
    /// Fails if `GIT_DIR` names a repository that git cannot open, and `root` has no other.
    pub(crate) fn seen_from(root: &Path) -> Result<Self> {
        let of_shell = Repository::of_shell();
        if env::var_os("GIT_DIR").is_some() && Repository::nearest_to(root).is_none() {
            let of_shell = of_shell.context("git cannot open the repository in `GIT_DIR`")?;
            return Ok(Self { of_shell: Some(of_shell) });
        }
        Ok(Self { of_shell: of_shell.ok() })
    }

    /// The innermost one, since a submodule or a nested repository answers for its own files.
    pub(crate) fn around(&self, path: &Path) -> Option<Repository> {
        let of_shell = self.of_shell.clone().filter(|shell| path.starts_with(&shell.top));
        // Of two with the same top, the last wins.
        let candidates = Repository::nearest_to(path).into_iter().chain(of_shell);
        candidates.max_by_key(|repository| repository.top.components().count())
    }
}

/// What a successful run printed.
pub(crate) fn output(git: &mut Command) -> Result<String> {
    let output =
        git.stdin(Stdio::null()).output().context("cannot run `git`; put it on the PATH")?;
    if !output.status.success() {
        bail!("{}", String::from_utf8_lossy(&output.stderr).trim_end());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn rev_parse(mut git: Command, question: &str) -> Result<PathBuf> {
    let answer = output(git.args(["rev-parse", question]))?;
    Ok(canonical(Path::new(answer.trim_end_matches('\n'))))
}
