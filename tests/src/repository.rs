use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use crate::{Outcome, cache, checkout, copy_tree};

/// Runs git with a fixed identity and date, so that equal trees give equal commits.
pub fn git(directory: &Path, arguments: &[&str]) -> Outcome {
    let mut command = Command::new("git");
    command
        .current_dir(directory)
        .args(["-c", "commit.gpgsign=false", "-c", "core.autocrlf=false"])
        .args(arguments);
    for role in ["AUTHOR", "COMMITTER"] {
        command
            .env(format!("GIT_{role}_NAME"), "test")
            .env(format!("GIT_{role}_EMAIL"), "test@example.org")
            .env(format!("GIT_{role}_DATE"), "2020-01-01T00:00:00Z");
    }
    Outcome::of(&mut command).exits(0)
}

/// Makes `directory` a repository of one commit, and returns its URL.
pub fn commit_all(directory: &Path) -> String {
    git(directory, &["init", "--quiet"]);
    git(directory, &["add", "--all"]);
    git(directory, &["commit", "--quiet", "--message", "Snapshot"]);
    file_url(directory)
}

/// `file:///home/a` on Unix, and `file:///C:/a` on Windows.
pub fn file_url(path: &Path) -> String {
    let path = path.display().to_string().replace('\\', "/");
    format!("file:///{}", path.trim_start_matches('/'))
}

/// A repository that holds this checkout as it is now.
pub fn snapshot() -> &'static Path {
    static DIRECTORY: OnceLock<PathBuf> = OnceLock::new();
    DIRECTORY.get_or_init(|| {
        let directory = cache().join("snapshot");
        let _ = fs::remove_dir_all(&directory);
        copy_tree(&checkout(), &directory);
        commit_all(&directory);
        directory
    })
}

pub fn snapshot_url() -> String {
    file_url(snapshot())
}
