//! Gathers what core needs to know from Cargo and the compiler.

use std::borrow::Cow;
use std::env;
use std::sync::LazyLock;

use stability_core::engine::Context;
use stability_core::engine::policy::Declared;

use crate::compiler::{Compiler, Program};
use crate::disk::Disk;

static COMPILER: LazyLock<Compiler> = LazyLock::new(Compiler::of_this_process);
static DISK: LazyLock<Disk> = LazyLock::new(|| Disk::new(&COMPILER));

/// A compiler builds one crate, so its context is read once. An editor's is read on every call.
pub(crate) fn context() -> Cow<'static, Context> {
    static ONLY_CRATE: LazyLock<Option<Context>> =
        LazyLock::new(|| (!COMPILER.program.is_server()).then(read_context));
    match &*ONLY_CRATE {
        Some(context) => Cow::Borrowed(context),
        None => Cow::Owned(read_context()),
    }
}

fn read_context() -> Context {
    let compiler = &*COMPILER;
    let program = compiler.program;
    let is_set = |name: &str| env::var_os(name).is_some();
    let mut context = Context::default();
    context.package = variable("CARGO_PKG_NAME");
    context.version = variable("CARGO_PKG_VERSION");
    context.repository = variable("CARGO_PKG_REPOSITORY");
    // `option_env!`, unlike a read at run time, makes Cargo rebuild when the value changes.
    context.hide_unstable_docs = cfg!(instability_disable_unstable_docs)
        || compiler.hides_docs
        || !matches!(option_env!("STABILITY_HIDE_UNSTABLE_DOCS"), None | Some("" | "0" | "false"));
    context.docs_rs = variable("DOCS_RS").is_some();
    context.enforce_deadlines = !compiler.caps_lints
        && !context.docs_rs
        && (compiler.names_crate || is_set("CARGO_PRIMARY_PACKAGE"));
    context.clippy = program == Program::Clippy;
    context.editor = program == Program::RustAnalyzer;
    context.rustdoc = matches!(program, Program::Rustdoc | Program::Doctests);
    context.omit_docs = matches!(program, Program::Clippy | Program::Doctests);
    context.tracks_variables = program == Program::Rustc
        && is_set("CARGO_PKG_REPOSITORY")
        && is_set("CARGO_PKG_VERSION_MAJOR");
    context.compiled_features = compiler.features.as_deref();
    context.declared_features = &compiler.declared_features;
    context.host = Some(&*DISK);
    context
}

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// Cargo rebuilds a crate whose list of features changes, so the file needs no tracking.
#[cfg(feature = "policy")]
pub(crate) fn declared_features() -> Declared {
    let directory = env::var_os("CARGO_MANIFEST_DIR")
        .ok_or("cannot find Cargo.toml, as CARGO_MANIFEST_DIR is not set; build with Cargo")?;
    let path = std::path::Path::new(&directory).join("Cargo.toml");
    std::fs::read_to_string(&path)
        .map_err(|error| error.to_string())
        .and_then(|manifest| stability_core::engine::policy::declared_features(&manifest))
        .map_err(|why| format!("cannot read {}: {why}; repair it", path.display()))
}

#[cfg(not(feature = "policy"))]
pub(crate) fn declared_features() -> Declared {
    Err("reading Cargo.toml needs the `policy` feature of `stability`; turn it on".to_owned())
}
