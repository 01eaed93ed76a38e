//! What the command line says about the process that runs the macros.

use std::path::{Path, PathBuf};
use std::{env, fs};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Program {
    Rustc,
    Clippy,
    Rustdoc,
    /// rustdoc, collecting doctests.
    Doctests,
    /// Another tool that is built on rustc.
    OtherCompiler,
    RustAnalyzer,
    /// Most likely the macro server of another editor. It gets what any compiler would accept.
    Unknown,
}

impl Program {
    /// Whether the process may serve many crates, whose files change while it runs.
    pub(crate) fn is_server(self) -> bool {
        matches!(self, Self::RustAnalyzer | Self::Unknown)
    }
}

#[derive(Debug)]
pub(crate) struct Compiler {
    pub(crate) program: Program,
    /// Cargo names the crate. rustdoc does not when it compiles a doctest.
    pub(crate) names_crate: bool,
    pub(crate) crate_root: Option<PathBuf>,
    /// Cargo caps the lints of dependencies from a registry or git, and so do those who package
    /// other people's crates.
    pub(crate) caps_lints: bool,
    pub(crate) names_missing_docs: bool,
    pub(crate) hides_docs: bool,
    /// The Cargo features that are on. `None` unless this is rustc or Clippy, without `cfg(doc)`,
    /// and every `--cfg` is in plain sight.
    pub(crate) features: Option<Vec<String>>,
    /// All that the manifest has. Empty unless Cargo has listed them.
    pub(crate) declared_features: Vec<String>,
}

impl Compiler {
    pub(crate) fn of_this_process() -> Self {
        let mut arguments: Vec<String> = Vec::new();
        for argument in env::args_os() {
            add_argument(&mut arguments, &argument.to_string_lossy());
        }
        // `cargo clippy` hands over what follows its `--` in this variable.
        if is_program(&arguments, "clippy-driver")
            && let Ok(more) = env::var("CLIPPY_ARGS")
        {
            for argument in more.split("__CLIPPY_HACKERY__") {
                add_argument(&mut arguments, argument);
            }
        }
        Self::from_arguments(arguments)
    }

    fn from_arguments(arguments: Vec<String>) -> Self {
        let has = |flag: &str| arguments.iter().any(|argument| argument.starts_with(flag));
        let is = |name: &str| is_program(&arguments, name);
        let program = if is("rustc") {
            Program::Rustc
        } else if is("clippy-driver") {
            Program::Clippy
        } else if is("rustdoc") {
            let tests = arguments.iter().any(|argument| argument == "--test");
            if tests { Program::Doctests } else { Program::Rustdoc }
        } else if has("--crate-name") {
            Program::OtherCompiler
        } else if is("rust-analyzer-proc-macro-srv") {
            Program::RustAnalyzer
        } else {
            Program::Unknown
        };
        let cfgs = cfgs(&arguments);
        let is_compiling = matches!(program, Program::Rustc | Program::Clippy);
        let is_source =
            |argument: &&String| argument.ends_with(".rs") && !argument.starts_with('-');
        Self {
            program,
            names_crate: has("--crate-name"),
            crate_root: arguments.iter().find(is_source).map(PathBuf::from),
            // A file of arguments that could not be read may hold anything.
            caps_lints: has("--cap-lints") || has("@"),
            names_missing_docs: arguments.iter().any(|argument| {
                argument.ends_with("missing_docs") || argument.ends_with("missing-docs")
            }),
            hides_docs: cfgs.contains(&"instability_disable_unstable_docs"),
            features: features(&cfgs).filter(|_| is_compiling && has("--crate-name") && !has("@")),
            declared_features: declared_features(&arguments),
        }
    }
}

fn is_program(arguments: &[String], name: &str) -> bool {
    let program = arguments.first().and_then(|program| Path::new(program).file_stem());
    program.is_some_and(|program| program == name)
}

/// Cargo moves a command line that is too long into a file, with an argument on each line.
fn add_argument(arguments: &mut Vec<String>, argument: &str) {
    if let Some(file) = argument.strip_prefix('@')
        && let Ok(text) = fs::read_to_string(file)
    {
        for line in text.lines() {
            arguments.push(line.to_owned());
        }
    } else {
        arguments.push(argument.to_owned());
    }
}

/// The value of each `--cfg`.
fn cfgs(arguments: &[String]) -> Vec<&str> {
    let (mut cfgs, mut previous) = (Vec::new(), "");
    for argument in arguments {
        if previous == "--cfg" {
            cfgs.push(argument.as_str());
        } else if let Some(cfg) = argument.strip_prefix("--cfg=") {
            cfgs.push(cfg);
        }
        previous = argument;
    }
    cfgs
}

/// `None` for `doc`, and for any spelling but Cargo's, since that could hide a feature.
fn features(cfgs: &[&str]) -> Option<Vec<String>> {
    let mut features = Vec::new();
    for cfg in cfgs {
        let (key, value) = cfg.split_once('=').unwrap_or((cfg, ""));
        if key == "doc"
            || !key.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
        {
            return None;
        }
        if key == "feature" {
            let name = value.strip_prefix('"')?.strip_suffix('"')?;
            features.push((!name.contains(['\\', '"'])).then(|| name.to_owned())?);
        }
    }
    Some(features)
}

/// Reads `--check-cfg 'cfg(feature, values("a", "b"))'`. A feature's name has no quote in it.
fn declared_features(arguments: &[String]) -> Vec<String> {
    let mut features = Vec::new();
    for argument in arguments {
        let Some(list) = argument.strip_prefix("cfg(feature, values(") else { continue };
        let mut parts = list.split('"');
        while let (Some(_), Some(name)) = (parts.next(), parts.next()) {
            features.push(name.to_owned());
        }
    }
    features
}

#[cfg(test)]
mod tests {
    use super::Compiler;

    fn features(line: &str) -> Option<Vec<String>> {
        let arguments: Vec<String> = line.split('|').map(str::to_owned).collect();
        Compiler::from_arguments(arguments).features
    }

    #[test]
    fn features_are_read_as_cargo_passes_them() {
        let line = r#"/bin/rustc|--crate-name|a|--cfg|feature="x"|--cfg=feature="y"|--cfg|k="v""#;
        assert_eq!(features(line).unwrap(), ["x", "y"]);
    }

    #[test]
    fn declared_features_are_read_as_cargo_passes_them() {
        let line =
            r#"rustc|--check-cfg|cfg(k, values("v"))|--check-cfg|cfg(feature, values("x", "y"))"#;
        let compiler = Compiler::from_arguments(line.split('|').map(str::to_owned).collect());
        assert_eq!(compiler.declared_features, ["x", "y"]);
    }

    #[test]
    fn clippy_is_a_compiler_too() {
        let line = r#"/bin/clippy-driver|/bin/rustc|--crate-name|a|--cfg|feature="x""#;
        assert_eq!(features(line).unwrap(), ["x"]);
    }

    #[test]
    fn any_doubt_leaves_them_unknown() {
        for line in [
            "",
            "rustc",
            "rustdoc|--crate-name|a",
            "other-driver|rustc|--crate-name|a",
            "rustc|--crate-name|a|@more-arguments",
            "rustc|--crate-name|a|--cfg|doc",
            r#"rustc|--crate-name|a|--cfg|feature = "x""#,
            r#"rustc|--crate-name|a|--cfg|r#feature="x""#,
            r#"rustc|--crate-name|a|--cfg|feature=r"x""#,
            r#"rustc|--crate-name|a|--cfg|feature="\x78""#,
        ] {
            assert_eq!(features(line), None, "{line}");
        }
    }
}
