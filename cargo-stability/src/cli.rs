//! The command line.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, CommandFactory, FromArgMatches, Parser, ValueEnum};
use stability_core::Level;
use stability_core::engine::mark::feature_name;
use stability_core::engine::version::Version;

use crate::lint::LintLevel;

pub(crate) const LEVELS: [Level; 6] = [
    Level::Unstable,
    Level::Experimental,
    Level::ConstUnstable,
    Level::Deprecated,
    Level::Stable,
    Level::ConstStable,
];

/// List, check, audit and stabilize the unstable API of Rust crates
#[derive(Parser)]
#[command(name = "cargo-stability", bin_name = "cargo stability", version)]
#[command(styles = clap_cargo::style::CLAP_STYLING, arg_required_else_help = true)]
#[command(after_help = "Exit status: 0 clean, 1 findings, 2 could not run or read everything")]
pub(crate) enum Command {
    /// Show every marked item, by level and feature
    List(List),
    /// Find mistakes in attributes and features
    Check(Check),
    /// Show which unstable features are on in this build, and who turned them on
    Audit(Audit),
    /// Write a Markdown page of unstable features and the removal schedule
    Book(Book),
    /// Rewrite one feature's attributes to `stable`
    Stabilize(Stabilize),
}

#[derive(Args)]
pub(crate) struct List {
    /// Only items at this level
    #[arg(long, value_delimiter = ',', value_parser = level())]
    pub(crate) level: Vec<Level>,
    /// Only items of this feature, with or without `unstable-`
    #[arg(long, value_parser = feature_name)]
    pub(crate) feature: Vec<String>,
    /// Only items whose `scheduled_removal` or `expires` is due at this version
    #[arg(long, value_name = "VERSION", value_parser = version)]
    pub(crate) due: Option<Version>,
    /// How to print
    #[arg(long, default_value = "human")]
    pub(crate) format: Format,
    #[command(flatten)]
    cargo: CargoFlags,
}

#[derive(Args)]
pub(crate) struct Check {
    /// Check as if the package had this version
    #[arg(long, value_name = "VERSION", value_parser = version)]
    pub(crate) release: Option<Version>,
    /// Turn a lint off
    #[arg(short = 'A', long, value_name = "LINT")]
    allow: Vec<String>,
    /// Make a lint a warning
    #[arg(short = 'W', long, value_name = "LINT")]
    warn: Vec<String>,
    /// Make a lint, or all `warnings`, an error
    #[arg(short = 'D', long, value_name = "LINT")]
    deny: Vec<String>,
    /// The three above, in the order given.
    #[arg(skip)]
    pub(crate) levels: Vec<(String, LintLevel)>,
    /// How to print
    #[arg(long, default_value = "human")]
    pub(crate) format: CheckFormat,
    #[command(flatten)]
    cargo: CargoFlags,
}

#[derive(Args)]
pub(crate) struct Audit {
    /// The target to build for, or `all` [default: Cargo's]
    #[arg(long, value_name = "TRIPLE")]
    pub(crate) target: Vec<String>,
    /// Leave out dev-dependencies
    #[arg(long)]
    pub(crate) no_dev: bool,
    /// How to print
    #[arg(long, default_value = "human")]
    pub(crate) format: Format,
    #[command(flatten)]
    cargo: CargoFlags,
}

#[derive(Args)]
pub(crate) struct Book {
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Write nothing, and fail if the file is out of date
    #[arg(long, requires = "output")]
    pub(crate) check: bool,
    #[command(flatten)]
    cargo: CargoFlags,
}

#[derive(Args)]
pub(crate) struct Stabilize {
    /// The feature, with or without `unstable-`
    #[arg(value_parser = feature_name)]
    pub(crate) feature: String,
    /// The first version in which it is stable [default: the package's]
    #[arg(long, value_name = "VERSION", value_parser = version)]
    pub(crate) since: Option<Version>,
    /// Change nothing, and print a diff
    #[arg(long)]
    pub(crate) dry_run: bool,
    /// Go on although git has uncommitted changes
    #[arg(long)]
    pub(crate) allow_dirty: bool,
    #[command(flatten)]
    cargo: CargoFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Cargo's options")]
pub(crate) struct CargoFlags {
    #[command(flatten)]
    pub(crate) manifest: clap_cargo::Manifest,
    #[command(flatten)]
    pub(crate) packages: clap_cargo::Workspace,
    #[command(flatten)]
    pub(crate) features: clap_cargo::Features,
    /// Do not use the network
    #[arg(long)]
    pub(crate) offline: bool,
    /// Fail if Cargo.lock would change
    #[arg(long)]
    pub(crate) locked: bool,
    /// Both of the above
    #[arg(long)]
    pub(crate) frozen: bool,
    /// When to use colour
    #[arg(long, value_name = "WHEN", env = "CARGO_TERM_COLOR", hide_env = true)]
    #[arg(default_value = "auto")]
    pub(crate) color: ColorChoice,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Human,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum CheckFormat {
    Human,
    Json,
    Github,
}

impl Command {
    pub(crate) fn cargo_flags(&self) -> &CargoFlags {
        match self {
            Self::List(List { cargo, .. })
            | Self::Check(Check { cargo, .. })
            | Self::Audit(Audit { cargo, .. })
            | Self::Book(Book { cargo, .. })
            | Self::Stabilize(Stabilize { cargo, .. }) => cargo,
        }
    }
}

/// Exits on `--help` and on a mistake.
pub(crate) fn parse() -> Command {
    let mut arguments: Vec<OsString> = env::args_os().collect();
    // Cargo passes a subcommand its own name.
    if arguments.get(1).is_some_and(|first| first == "stability") {
        arguments.remove(1);
    }
    let matches = Command::command().get_matches_from(arguments);
    let mut command = Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let (Command::Check(check), Some((_, matches))) = (&mut command, matches.subcommand()) {
        let mut levels = Vec::new();
        for (names, level) in [
            (&check.allow, LintLevel::Allow),
            (&check.warn, LintLevel::Warn),
            (&check.deny, LintLevel::Deny),
        ] {
            let positions = matches.indices_of(level.name()).into_iter().flatten();
            levels.extend(positions.zip(names).map(|(at, name)| (at, (name.clone(), level))));
        }
        levels.sort_by_key(|(at, _)| *at);
        check.levels = levels.into_iter().map(|(_, level)| level).collect();
    }
    command
}

fn version(text: &str) -> Result<Version, &'static str> {
    Version::parse(text).ok_or("write a version like 1.2.3, 1.2 or 2.0.0-rc.1")
}

fn level() -> impl TypedValueParser<Value = Level> {
    PossibleValuesParser::new(LEVELS.map(Level::name))
        .try_map(|name| LEVELS.into_iter().find(|level| level.name() == name).ok_or("no level"))
}
