//! The unstable `--cfg` flags that the build gives rustc, and where each is set.

use std::fs;

use serde::Serialize;

use crate::project::config::{Config, Origin, Value};
use crate::project::conventions::Conventions;
use crate::project::platform::{self, Platforms};

#[derive(Serialize)]
pub(super) struct Flag {
    /// As rustc gets it: `name` or `name="value"`.
    pub(super) cfg: String,
    /// A file, an environment variable, or `--config`.
    pub(super) source: String,
    pub(super) line: Option<usize>,
    /// The key of Cargo's configuration.
    pub(super) key: Option<String>,
    /// The triples that get the flag, or `all`.
    pub(super) targets: Vec<String>,
}

/// Sorted. Without `platforms`, the flags that a build for any target could get.
pub(super) fn unstable(
    config: &Config,
    platforms: Option<&Platforms>,
    conventions: &[Conventions],
) -> Vec<Flag> {
    let by_target: Vec<(&str, Vec<Value>)> = match platforms {
        Some(Platforms { targets, .. }) => {
            targets.iter().map(|target| (&*target.triple, target.rustflags.clone())).collect()
        }
        None => vec![("all", platform::rustflags_of_any_target(config))],
    };
    let mut flags: Vec<Flag> = Vec::new();
    for (target, words) in by_target {
        let cfgs = cfgs_among(&words).into_iter();
        let unstable = cfgs.filter(|cfg| conventions.iter().any(|own| is_unstable(&cfg.text, own)));
        flags.extend(unstable.map(|cfg| Flag::new(cfg, target)));
    }
    flags.sort_by(|left, right| {
        (left.identity(), &left.targets).cmp(&(right.identity(), &right.targets))
    });
    flags.dedup_by(|later, first| {
        let is_same = later.identity() == first.identity();
        if is_same && first.targets.last() != later.targets.last() {
            first.targets.append(&mut later.targets);
        }
        is_same
    });
    flags
}

impl Flag {
    fn new(Value { key, text: cfg, origin }: Value, target: &str) -> Self {
        let (source, line) = match origin {
            // A path up from the workspace to Cargo's home would be hard to recognize.
            Origin::File(at) if at.source.name.starts_with("../") => {
                (at.source.path.display().to_string(), Some(at.line()))
            }
            Origin::File(at) => (at.source.name.clone(), Some(at.line())),
            Origin::Variable(name) => (name, None),
            Origin::CommandLine => ("--config".to_owned(), None),
        };
        Self { cfg, source, line, key, targets: vec![target.to_owned()] }
    }

    fn identity(&self) -> (&str, &str, Option<usize>, Option<&str>) {
        (&self.cfg, &self.source, self.line, self.key.as_deref())
    }
}

/// The values of `--cfg VALUE` and `--cfg=VALUE`, also in an `@file` of arguments.
fn cfgs_among(words: &[Value]) -> Vec<Value> {
    let with_text =
        |word: &Value, text: &str| Value { text: text.trim().to_owned(), ..word.clone() };
    let mut words = words.iter().flat_map(|word| -> Vec<Value> {
        match word.text.strip_prefix('@').and_then(|path| fs::read_to_string(path).ok()) {
            Some(file) => file.lines().map(|line| with_text(word, line)).collect(),
            None => vec![word.clone()],
        }
    });
    let mut cfgs: Vec<Value> = Vec::new();
    while let Some(word) = words.next() {
        if word.text == "--cfg" {
            cfgs.extend(words.next().map(|next| with_text(&next, &next.text)));
        } else if let Some(cfg) = word.text.strip_prefix("--cfg=") {
            cfgs.push(with_text(&word, cfg));
        }
    }
    cfgs
}

fn is_unstable(cfg: &str, conventions: &Conventions) -> bool {
    let (name, value) = cfg.split_once('=').unwrap_or((cfg, ""));
    match name.trim().trim_start_matches("r#") {
        // This turns a feature's code on in every package, without Cargo's knowledge.
        "feature" => conventions.is_unstable_feature(value.trim().trim_matches('"')),
        name => conventions.is_unstable_cfg(name),
    }
}
