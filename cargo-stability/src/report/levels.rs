//! Decides how severe each lint is, from defaults, settings and flags.

use std::collections::BTreeMap;

use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches};

use super::diagnostic::{Diagnostic, Severity};
use super::lint::{Finding, Lint, LintLevel};
use super::status::Status;
use super::terminal;

const FLAGS: [(LintLevel, char, &str); 3] = [
    (LintLevel::Allow, 'A', "Turn a lint, or all `warnings`, off"),
    (LintLevel::Warn, 'W', "Make a lint a warning"),
    (LintLevel::Deny, 'D', "Make a lint, or all `warnings`, an error"),
];

/// `-A`, `-W` and `-D`. The last one wins, and clap's derive would lose their order.
pub(crate) struct LintFlags {
    in_order: Vec<(String, LintLevel)>,
}

impl Args for LintFlags {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(FLAGS.map(|(level, short, help)| {
            let flag = Arg::new(level.name()).short(short).long(level.name());
            flag.value_name("LINT").action(ArgAction::Append).help(help)
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LintFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut by_position: BTreeMap<usize, (String, LintLevel)> = BTreeMap::new();
        for level in LintLevel::ALL {
            let positions = matches.indices_of(level.name()).into_iter().flatten();
            let names = matches.get_many::<String>(level.name()).into_iter().flatten();
            by_position.extend(positions.zip(names.map(|name| (name.clone(), level))));
        }
        Ok(Self { in_order: by_position.into_values().collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl LintFlags {
    /// Tells the user of each flag that names no lint, which makes the run incomplete.
    pub(crate) fn report_unknown(&self) -> Status {
        let names = self.in_order.iter().map(|(name, _)| name).filter(|name| *name != "warnings");
        let mut status = Status::Clean;
        for message in names.filter_map(|name| Lint::named(name).err()) {
            terminal::error(&message);
            status = Status::Incomplete;
        }
        status
    }
}

/// The level of every lint for one package.
pub(crate) struct Levels {
    by_lint: BTreeMap<Lint, LintLevel>,
    /// What a lint at `warn` becomes.
    warnings: LintLevel,
}

impl Levels {
    /// A later one of `settings` overrides an earlier one, and `flags` override them all.
    pub(crate) fn new(settings: &[(Lint, LintLevel)], flags: &LintFlags) -> Self {
        let defaults = Lint::ALL.iter().map(|lint| (*lint, lint.default_level()));
        let by_lint = defaults.chain(settings.iter().copied()).collect();
        let mut levels = Self { by_lint, warnings: LintLevel::Warn };
        for (name, level) in &flags.in_order {
            if name == "warnings" {
                levels.warnings = *level;
            }
            levels.by_lint.extend(Lint::named(name).map(|lint| (lint, *level)));
        }
        levels
    }

    pub(crate) fn is_allowed(&self, lint: Lint) -> bool {
        self.severity(lint).is_none()
    }

    /// `None` if the finding's lint is allowed.
    pub(crate) fn diagnostic(&self, Finding { lint, at, message }: Finding) -> Option<Diagnostic> {
        Some(Diagnostic { lint: Some(lint.name()), severity: self.severity(lint)?, message, at })
    }

    fn severity(&self, lint: Lint) -> Option<Severity> {
        let level = self.by_lint[&lint];
        match if level == LintLevel::Warn { self.warnings } else { level } {
            LintLevel::Allow => None,
            LintLevel::Warn => Some(Severity::Warning),
            LintLevel::Deny => Some(Severity::Error),
        }
    }
}
