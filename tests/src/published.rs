use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Outcome, Package, Scratch};

/// Copies a directory, less build output and history.
pub fn copy_tree(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let name = entry.file_name();
        // In a git worktree `.git` is a file, and a copy of it would lead back to the repository.
        if name == ".git" || name == "target" {
            continue;
        }
        if entry.path().is_dir() {
            copy_tree(&entry.path(), &to.join(name));
        } else {
            fs::write(to.join(name), fs::read(entry.path()).unwrap()).unwrap();
        }
    }
}

/// Unpacks a `.crate` file into `directory`, and returns the package's root.
pub fn unpack(archive: &Path, directory: &Path) -> PathBuf {
    Outcome::of(Command::new("tar").arg("-xzmf").arg(archive).arg("-C").arg(directory)).exits(0);
    directory.join(archive.file_stem().unwrap())
}

/// Has Cargo download `name@version` from the registry, and copies its source to `to`.
pub fn published_copy(spec: &str, to: &Path) {
    let (name, version) = spec.split_once('@').expect("write a crate as NAME@VERSION");
    let scratch = Scratch::new("download");
    let line = format!(
        "wanted = {{ package = '{name}', version = '={version}', default-features = false }}"
    );
    scratch.add(&Package::new("downloader").dependency(&line).file("src/lib.rs", ""));
    fs::remove_file(scratch.root().join("Cargo.lock")).unwrap();
    let metadata = scratch.cargo("metadata --format-version 1").run().exits(0).json();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let package = packages.find(|package| package["name"] == name).unwrap();
    copy_tree(Path::new(package["manifest_path"].as_str().unwrap()).parent().unwrap(), to);
}
