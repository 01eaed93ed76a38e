//! Compiles users' programs against both versions, and holds `diff` to what rustc says.
//!
//! All cases of a list share one pair of libraries, in which each has a module of its name:
//!
//! ```text
//! VERDICT NAME     `keeps`, `breaking-removal` or `breaking-import`
//! - SOURCE         of the baseline; `+` is of the new version, and `=` of both
//! dep- SOURCE      the same for the dependency `dep`
//! > STATEMENTS     of a user, to whom the module is `m`
//! ```
//!
//! `CASE` stands for the name, and `@a` for `feature = "a"`.

use std::collections::BTreeSet;

use stability_tests::{Cargo, Outcome, Package};

use super::pair::{Pair, findings, plain};
use crate::rows;

#[derive(Default)]
pub(super) struct Case {
    pub(super) name: String,
    verdict: String,
    /// The baseline's and the new version's.
    lib: [String; 2],
    dep: [String; 2],
    user: String,
}

pub(super) struct Trial {
    pub(super) pair: Pair,
    pub(super) cases: Vec<Case>,
}

impl Case {
    fn parse(block: &str) -> Self {
        let mut lines = block.lines().map(str::trim).filter(|line| !line.is_empty());
        let (verdict, name) = lines.next().unwrap().split_once(' ').unwrap();
        let mut case = Self { name: name.into(), verdict: verdict.into(), ..Self::default() };
        for line in lines {
            let (sign, text) = line.split_once(' ').unwrap();
            let text = with_features(&text.replace("CASE", name)) + " ";
            let sides = if sign.starts_with("dep") { &mut case.dep } else { &mut case.lib };
            match sign.trim_start_matches("dep") {
                "-" => sides[0] += &text,
                "+" => sides[1] += &text,
                "=" => sides.iter_mut().for_each(|side| *side += &text),
                ">" => case.user += &text,
                _ => panic!("unknown sign in {line}"),
            }
        }
        case
    }
}

fn with_features(text: &str) -> String {
    let mut parts = text.split('@');
    let start = parts.next().unwrap().to_owned();
    parts.fold(start, |done, part| {
        let end = part.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap();
        format!("{done}feature = {:?}{}", &part[..end], &part[end..])
    })
}

impl Trial {
    /// `features` are the lines of `[features]` in 1.0.0 and in 1.0.1. `dep` has `x` and `y`.
    pub(super) fn new(list: &str, features: [&str; 2]) -> Self {
        let cases: Vec<Case> = list.trim().split("\n\n").map(Case::parse).collect();
        let side = |at: usize, version: &str| {
            let source = |part: fn(&Case) -> &[String; 2]| {
                let module =
                    |case: &Case| format!("pub mod {} {{ {} }}\n", case.name, part(case)[at]);
                "#![allow(warnings)]\n".to_owned() + &cases.iter().map(module).collect::<String>()
            };
            let lib = plain(version, &source(|case| &case.lib))
                .dependency("dep = { path = '../dep' }")
                .feature(features[at]);
            let dep = Package::new("dep").feature("x = []\ny = []");
            [lib, dep.file("src/lib.rs", &source(|case| &case.dep))]
        };
        Self { pair: Pair::of(&side(0, "1.0.0"), &side(1, "1.0.1")), cases }
    }

    /// rustc and `diff` both give each case its verdict. Each of `users` is a list of features.
    #[track_caller]
    pub(super) fn holds_for(&self, users: &[&str]) -> Outcome {
        let (broken, outcome) = (self.broken_for(users), self.diff());
        let (found, mut wrong) = (findings(&outcome), Vec::new());
        for Case { name, verdict, .. } in &self.cases {
            if broken.contains(name) == (verdict == "keeps") {
                wrong.push(format!("{name}: rustc denies `{verdict}`"));
            }
            let given = verdict_of(&found, name);
            if given != verdict {
                wrong.push(format!("{name}: `{given}` for `{verdict}`"));
            }
        }
        assert!(wrong.is_empty(), "{wrong:#?}");
        outcome
    }

    /// A run that has read everything.
    #[track_caller]
    pub(super) fn diff(&self) -> Outcome {
        let outcome = self.pair.json("-p lib");
        assert_ne!(outcome.code, Some(2), "{outcome}");
        assert_eq!(rows(&outcome, "problems", &["message"]), [""; 0]);
        outcome
    }

    /// The cases that some of `users` could compile against the baseline, and now cannot.
    pub(super) fn broken_for(&self, users: &[&str]) -> BTreeSet<String> {
        let mut broken = BTreeSet::new();
        for features in users {
            let mut before = self.compiling("old", features, self.cases.iter().collect());
            before.retain(|case| !broken.contains(&case.name));
            let after = self.compiling("new", features, before.clone());
            before.retain(|case| after.iter().all(|kept| kept.name != case.name));
            broken.extend(before.iter().map(|case| case.name.clone()));
        }
        broken
    }

    /// One error can hide another, so the cases that fail are dropped until the rest compiles.
    fn compiling<'a>(&self, side: &str, features: &str, mut cases: Vec<&'a Case>) -> Vec<&'a Case> {
        loop {
            let line = |Case { name, user, .. }: &&Case| {
                format!("fn {name}() {{ use lib::{name} as m; {user} }}\n")
            };
            let program: String = cases.iter().map(line).collect();
            let outcome = self.pair.compile_user(side, features, &program);
            if outcome.code == Some(0) {
                return cases;
            }
            let errors = outcome.of_target("user").into_iter().filter(|said| said.is_error);
            let failed: BTreeSet<usize> = errors
                .filter_map(|error| {
                    error.rendered.split("lib.rs:").nth(1)?.split(':').next()?.parse().ok()
                })
                .collect();
            assert!(!failed.is_empty(), "{outcome}");
            cases = (1..)
                .zip(cases)
                .filter(|(line, _)| !failed.contains(line))
                .map(|it| it.1)
                .collect();
        }
    }
}

/// The gravest finding about a path in the case `name`.
pub(super) fn verdict_of(findings: &[String], name: &str) -> &'static str {
    let has = |lint: &&str| {
        findings.iter().any(|it| it.starts_with(lint) && it.split("::").nth(1) == Some(name))
    };
    ["breaking-removal", "breaking-import"].into_iter().find(has).unwrap_or("keeps")
}

impl Pair {
    /// Checks a crate that depends on `lib` of `side` with just `features`.
    pub(super) fn compile_user(&self, side: &str, features: &str, program: &str) -> Outcome {
        let (defaults, named): (Vec<&str>, Vec<&str>) =
            features.split_whitespace().partition(|name| *name == "default");
        let line = format!(
            "lib = {{ path = '../{side}/crates/lib', default-features = {}, features = {named:?} }}",
            !defaults.is_empty()
        );
        let folder = self.path(format!("user-of-{side}"));
        let user = Package::new("user").dependency(&line).tables("[workspace]");
        user.file("src/lib.rs", &format!("#![allow(warnings)] {program}")).write_to(&folder);
        Cargo::new(&folder, "check").env("CARGO_BUILD_BUILD_DIR", folder.join("target")).run()
    }
}
