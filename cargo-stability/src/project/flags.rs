//! The options that every subcommand shares with Cargo.

use clap::{ArgAction, Args, ColorChoice};

#[derive(Args, Clone)]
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
    /// Override a value of Cargo's configuration
    #[arg(long, value_name = "KEY=VALUE|PATH")]
    pub(crate) config: Vec<String>,
    /// Show no progress
    #[arg(short, long, conflicts_with = "verbose")]
    pub(crate) quiet: bool,
    /// Show each run of Cargo and what it says
    #[arg(short, long, action = ArgAction::Count)]
    pub(crate) verbose: u8,
    /// When to use colour
    #[arg(long, value_name = "WHEN", env = "CARGO_TERM_COLOR", hide_env = true)]
    #[arg(default_value = "auto")]
    pub(crate) color: ColorChoice,
}

impl CargoFlags {
    /// The user's choice of features, as Cargo takes it.
    pub(crate) fn feature_arguments(&self) -> Vec<String> {
        let features = &self.features;
        let all = features.all_features.then(|| "--all-features".to_owned());
        let none = features.no_default_features.then(|| "--no-default-features".to_owned());
        let named = features.features.iter().map(|feature| format!("--features={feature}"));
        all.into_iter().chain(none).chain(named).collect()
    }
}
