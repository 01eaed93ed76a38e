//! Gathers what core needs to know from Cargo, the compiler and the disk.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

use stability_core::engine::Context;
use stability_core::engine::policy::Declared;

use crate::compiler::Compiler;

static COMPILER: LazyLock<Compiler> = LazyLock::new(|| {
    let arguments = env::args_os().map(|argument| argument.to_string_lossy().into_owned());
    Compiler::from_arguments(&arguments.collect::<Vec<String>>())
});

/// Read on every call, since an editor's macro server serves many crates.
pub(crate) fn context() -> Context {
    let compiler = &*COMPILER;
    let mut context = Context::default();
    context.package = variable("CARGO_PKG_NAME");
    context.version = variable("CARGO_PKG_VERSION");
    context.repository = variable("CARGO_PKG_REPOSITORY");
    // `option_env!`, unlike a read at run time, makes Cargo rebuild when the value changes.
    context.hide_unstable_docs = cfg!(instability_disable_unstable_docs)
        || compiler.hides_docs
        || !matches!(option_env!("STABILITY_HIDE_UNSTABLE_DOCS"), None | Some("" | "0" | "false"));
    context.enforce_deadlines = !compiler.caps_lints
        && (compiler.is_compiling || env::var_os("CARGO_PRIMARY_PACKAGE").is_some());
    context.clippy = env::var_os("CLIPPY_ARGS").is_some();
    context.compiled_features = compiler.features.as_deref();
    if compiler.is_rustdoc {
        context.source_reader =
            Some(|span, paths| read_beside(&span.unwrap().local_file()?, paths));
    }
    context
}

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn read_beside(file: &Path, paths: &[String]) -> Option<String> {
    let (directory, stem) = (file.parent()?, file.file_stem()?.to_str()?);
    let submodules = if matches!(stem, "lib" | "main" | "mod") { "." } else { stem };
    let mut paths =
        paths.iter().map(|path| -> PathBuf { directory.join(path.replace("{stem}", submodules)) });
    let text = paths.find_map(|path| fs::read_to_string(path).ok())?;
    Some(text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))
}

/// Cargo rebuilds a crate whose list of features changes, so the file needs no tracking.
#[cfg(feature = "policy")]
pub(crate) fn declared_features() -> Declared {
    let directory = env::var_os("CARGO_MANIFEST_DIR")
        .ok_or("cannot find Cargo.toml, as CARGO_MANIFEST_DIR is not set; build with Cargo")?;
    let path = Path::new(&directory).join("Cargo.toml");
    fs::read_to_string(&path)
        .map_err(|error| error.to_string())
        .and_then(|manifest| stability_core::engine::policy::declared_features(&manifest))
        .map_err(|why| format!("cannot read {}: {why}; repair it", path.display()))
}

#[cfg(not(feature = "policy"))]
pub(crate) fn declared_features() -> Declared {
    Err("reading Cargo.toml needs the `policy` feature of `stability`; turn it on".to_owned())
}
