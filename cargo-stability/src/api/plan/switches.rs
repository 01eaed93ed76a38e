//! The unstable features and flags of two versions, and the builds that turn them off and on.

use std::collections::BTreeSet;

use super::features;
use super::side::Side;
use crate::api::build::documenter::Plan;
use crate::project::conventions::Conventions;
use crate::project::flags::CargoFlags;

/// The switches to turn on. Each is tried when the one before does not build.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    All,
    /// Those that need a nightly compiler stay off.
    NotNightly,
    /// Only those that the user has named with `--features`.
    Named,
}

/// Both versions set the same flags, so that they can share their dependencies.
pub(crate) struct Switches<'a> {
    flags: &'a CargoFlags,
    features: BTreeSet<&'a str>,
    cfgs: BTreeSet<&'a str>,
    nightly_features: BTreeSet<&'a str>,
    sides: [&'a Side; 2],
}

impl<'a> Switches<'a> {
    pub(crate) fn of(
        sides: [&'a Side; 2],
        flags: &'a CargoFlags,
        conventions: &Conventions,
    ) -> Self {
        // `requires-unstable-x` fails the build without `unstable-x`, so the two go together.
        let is_unstable = |feature: &&str| {
            conventions.is_unstable_feature(feature.strip_prefix("requires-").unwrap_or(feature))
        };
        let sources = || sides.into_iter().map(|side| &side.source);
        let nightly = sources().flat_map(|source| &source.nightly_features);
        Self {
            flags,
            features: declared(sides).filter(is_unstable).collect(),
            cfgs: sources().flat_map(|source| &source.cfgs).map(String::as_str).collect(),
            nightly_features: nightly.map(String::as_str).collect(),
            sides,
        }
    }

    /// After the stable build has failed with `errors`, takes for unstable the features that need
    /// a nightly compiler or, as an error says, an unstable flag. Says whether there are any.
    pub(crate) fn suspect_more(&mut self, errors: &str) -> bool {
        let is_separator = |letter: char| !letter.is_alphanumeric() && !"-_".contains(letter);
        let messages = errors.lines().filter_map(|line| Some(line.split_once("error")?.1));
        let about_flags = messages.filter(|text| self.cfgs.iter().any(|cfg| text.contains(cfg)));
        let words: BTreeSet<&str> = about_flags.flat_map(|text| text.split(is_separator)).collect();
        let known = self.features.len();
        self.features.extend(
            declared(self.sides).filter(|feature| {
                words.contains(feature) || self.nightly_features.contains(feature)
            }),
        );
        self.features.len() > known
    }

    pub(crate) fn left_off(&self, reach: Reach) -> Vec<&'a str> {
        let all = self.features.union(&self.cfgs).copied();
        all.filter(|switch| !self.is_on(switch, reach)).collect()
    }

    /// The build with the switches off and, if `side` has any to turn on, the one with them on.
    pub(crate) fn plans(&self, side: &'a Side, reach: Reach) -> Vec<Plan<'a>> {
        let own_features =
            || side.package.features.keys().filter(|name| self.features.contains(name.as_str()));
        let plan = |is_on: &dyn Fn(&str) -> bool| {
            let mut features = features::chosen(self.flags, &side.package);
            features.own.retain(|feature| !self.features.contains(feature.as_str()));
            features.own.extend(own_features().filter(|feature| is_on(feature)).cloned());
            let cfgs = self.cfgs.iter().map(|cfg| (*cfg).to_owned());
            let (cfgs_on, mut cfgs_off): (BTreeSet<String>, BTreeSet<String>) =
                cfgs.partition(|cfg| is_on(cfg));
            // A stable feature such as `default` may lead to an unstable one.
            let off = own_features().filter(|feature| !is_on(feature));
            cfgs_off.extend(off.map(|feature| format!("feature=\"{feature}\"")));
            Plan {
                origin: &side.origin,
                package: &side.package,
                sources: &side.source.files,
                features,
                cfgs_on,
                cfgs_off,
                hides_unstable: false,
                names_target: !self.cfgs.is_empty(),
                release: side.release.clone(),
            }
        };
        let stable = plan(&|_| false);
        if !own_features().chain(&side.source.cfgs).any(|switch| self.is_on(switch, reach)) {
            return vec![stable];
        }
        vec![Plan { hides_unstable: true, ..stable }, plan(&|switch| self.is_on(switch, reach))]
    }

    fn is_on(&self, switch: &str, reach: Reach) -> bool {
        match reach {
            Reach::All => true,
            Reach::NotNightly => {
                !switch.to_lowercase().contains("nightly")
                    && !self.nightly_features.contains(switch)
            }
            Reach::Named => features::is_named(self.flags, switch),
        }
    }
}

fn declared(sides: [&Side; 2]) -> impl Iterator<Item = &str> {
    sides.into_iter().flat_map(|side| side.package.features.keys()).map(String::as_str)
}
