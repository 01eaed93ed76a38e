//! Keeps the relative paths of a manifest right when Cargo reads them from another place.

use std::fs;
use std::path::{Component, Path};

use anyhow::Result;
use toml::{Table, Value};
use walkdir::WalkDir;

/// `None` if there is no such file, or if it is no TOML, which Cargo will say if it matters.
pub(crate) fn read_table(manifest: &Path) -> Option<Table> {
    fs::read_to_string(manifest).ok()?.trim_start_matches('\u{feff}').parse().ok()
}

/// The `[patch]` and `[replace]` of the workspace at `root`, with absolute paths.
pub(crate) fn of_workspace(root: &Path) -> Table {
    let mut manifest = read_table(&root.join("Cargo.toml")).unwrap_or_default();
    manifest.retain(|key, _| key == "patch" || key == "replace");
    for_each_path(&mut manifest, &mut |path| {
        *path = root.join(&path).to_string_lossy().into_owned();
    });
    manifest
}

/// In `copy`, which is a copy of `original`, points each path that leaves it to where it led.
pub(super) fn anchor_outside_paths(copy: &Path, original: &Path) -> Result<()> {
    let files = WalkDir::new(copy).into_iter().flatten();
    for file in files.filter(|file| file.file_name() == "Cargo.toml" && file.file_type().is_file())
    {
        let Some(mut manifest) = read_table(file.path()) else { continue };
        let folder = file.path().strip_prefix(copy)?.with_file_name("");
        let mut is_changed = false;
        for_each_path(&mut manifest, &mut |path| {
            if climbs_out(&folder.join(&path)) {
                *path = original.join(&folder).join(&path).to_string_lossy().into_owned();
                is_changed = true;
            }
        });
        if is_changed {
            fs::write(file.path(), manifest.to_string())?;
        }
    }
    Ok(())
}

fn for_each_path(table: &mut Table, visit: &mut dyn FnMut(&mut String)) {
    for (key, value) in table {
        match value {
            Value::String(path) if key == "path" => visit(path),
            Value::Table(inner) => for_each_path(inner, visit),
            _ => {}
        }
    }
}

fn climbs_out(relative: &Path) -> bool {
    let depth = relative.components().try_fold(0_usize, |depth, component| match component {
        Component::ParentDir => depth.checked_sub(1),
        Component::Normal(_) => Some(depth + 1),
        _ => Some(depth),
    });
    depth.is_none()
}
