//! What the command line says about the process that runs the macros.

use std::path::Path;

pub(crate) struct Compiler {
    /// False in an editor's macro server.
    pub(crate) is_compiling: bool,
    /// Cargo caps lints in whatever it took from a registry or git, under `cargo install` too.
    pub(crate) caps_lints: bool,
    pub(crate) is_rustdoc: bool,
    pub(crate) hides_docs: bool,
    /// The Cargo features that are on. `None` unless this is rustc itself, without `cfg(doc)`,
    /// and every `--cfg` is in plain sight.
    pub(crate) features: Option<Vec<String>>,
}

impl Compiler {
    pub(crate) fn from_arguments(arguments: &[String]) -> Self {
        let has = |flag: &str| arguments.iter().any(|argument| argument.starts_with(flag));
        let program = arguments.first().and_then(|program| Path::new(program).file_stem());
        let is = |name: &str| program.is_some_and(|program| program == name);
        let cfgs: Vec<&str> = arguments
            .windows(2)
            .filter_map(|pair| match pair[0].as_str() {
                "--cfg" => Some(pair[1].as_str()),
                _ => pair[1].strip_prefix("--cfg="),
            })
            .collect();
        Self {
            is_compiling: has("--crate-name"),
            caps_lints: has("--cap-lints"),
            is_rustdoc: is("rustdoc"),
            hides_docs: cfgs.contains(&"instability_disable_unstable_docs"),
            features: features(&cfgs).filter(|_| is("rustc") && has("--crate-name") && !has("@")),
        }
    }
}

/// `None` for `doc`, and for any spelling but Cargo's, since that could hide a feature.
fn features(cfgs: &[&str]) -> Option<Vec<String>> {
    let mut features = Vec::new();
    for cfg in cfgs {
        let (key, value) = cfg.split_once('=').unwrap_or((cfg, ""));
        if key == "doc" || !key.chars().all(|it| it.is_ascii_alphanumeric() || it == '_') {
            return None;
        }
        if key == "feature" {
            let name = value.strip_prefix('"')?.strip_suffix('"')?;
            features.push((!name.contains(['\\', '"'])).then(|| name.to_owned())?);
        }
    }
    Some(features)
}

#[cfg(test)]
mod tests {
    use super::Compiler;

    fn features(line: &str) -> Option<Vec<String>> {
        let arguments: Vec<String> = line.split('|').map(str::to_owned).collect();
        Compiler::from_arguments(&arguments).features
    }

    #[test]
    fn features_are_read_as_cargo_passes_them() {
        let line = r#"/bin/rustc|--crate-name|a|--cfg|feature="x"|--cfg=feature="y"|--cfg|k="v""#;
        assert_eq!(features(line).unwrap(), ["x", "y"]);
    }

    #[test]
    fn any_doubt_leaves_them_unknown() {
        for line in [
            "",
            "rustc",
            "rustdoc|--crate-name|a",
            "clippy-driver|rustc|--crate-name|a",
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
