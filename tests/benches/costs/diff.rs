//! What `cargo stability diff` costs beside cargo-semver-checks, on the same releases.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use stability_tests::{Outcome, cache, command_binary, published_copy};
use tempfile::TempDir;

use crate::measure::{Cost, cost, medians, report};

const PEER: &str = "cargo-semver-checks";
const PEER_VERSION: &str = "0.51.0";

struct Pair {
    name: &'static str,
    versions: [&'static str; 2],
    /// The only feature to turn on. Otherwise all are.
    feature: Option<&'static str>,
}

const PAIRS: [Pair; 3] = [
    Pair { name: "itertools", versions: ["0.12.1", "0.13.0"], feature: None },
    Pair { name: "ratatui", versions: ["0.29.0", "0.30.0"], feature: Some("crossterm") },
    Pair { name: "tokio", versions: ["1.44.2", "1.45.0"], feature: None },
];

/// A tool, with a copy of the later release to itself.
struct Subject {
    program: PathBuf,
    arguments: Vec<&'static str>,
    folder: TempDir,
}

impl Subject {
    fn new(pair: &Pair, program: &Path, subcommand: &'static str, only: &'static str) -> Self {
        let folder = tempfile::Builder::new().prefix("stability-").tempdir().unwrap();
        published_copy(&format!("{}@{}", pair.name, pair.versions[1]), folder.path());
        // The peer takes the newest dependencies whatever this says, so both must.
        let _ = fs::remove_file(folder.path().join("Cargo.lock"));
        let mut arguments = vec![subcommand, "--baseline-version", pair.versions[0]];
        match pair.feature {
            Some(feature) => arguments.extend([only, "--features", feature]),
            None => arguments.push("--all-features"),
        }
        Self { program: program.to_owned(), arguments, folder }
    }

    fn run(&self) -> Cost {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).current_dir(self.folder.path());
        cost(command.env_remove("CARGO_TARGET_DIR").env_remove("CARGO_BUILD_BUILD_DIR"))
    }

    fn cold(&self) -> Cost {
        let _ = fs::remove_dir_all(self.folder.path().join("target"));
        self.run()
    }

    fn edited(&self) -> Cost {
        let root = fs::File::options().append(true).open(self.folder.path().join("src/lib.rs"));
        root.unwrap().write_all(b"// An edit.\n").unwrap();
        self.run()
    }
}

type Scenario = (&'static str, usize, fn(&Subject) -> Cost);

pub(crate) fn diff() {
    let (ours, peer) = (command_binary("release"), peer());
    let scenarios: [Scenario; 3] = [
        ("cold", 3, Subject::cold),
        ("edited", 5, Subject::edited),
        ("unchanged", 5, Subject::run),
    ];
    for pair in &PAIRS {
        let subjects = [
            Subject::new(pair, &ours, "diff", "--no-default-features"),
            Subject::new(pair, &peer, "semver-checks", "--only-explicit-features"),
        ];
        for (scenario, rounds, run) in scenarios {
            let costs = medians(rounds, &subjects, run);
            let (ours, peer, what) = (costs[0], costs[1], format!("{}, {scenario}", pair.name));
            for (clock, ours, peer) in [("wall", ours.wall, peer.wall), ("CPU", ours.cpu, peer.cpu)]
            {
                report(
                    &format!("{what}: {clock} time ({ours:.2} s, {peer:.2} s)"),
                    ours / peer,
                    1.0,
                );
            }
            println!("{what}: largest process {:.0} MB, {:.0} MB", ours.megabytes, peer.megabytes);
        }
    }
}

/// The one on the PATH if it is the right version, or else one that is installed for the purpose.
fn peer() -> PathBuf {
    let root = cache().join("tools");
    let installed = root.join("bin").join(PEER);
    let is_right = |program: &PathBuf| {
        let output = Command::new(program).arg("--version").output();
        output.is_ok_and(|output| String::from_utf8_lossy(&output.stdout).contains(PEER_VERSION))
    };
    [PathBuf::from(PEER), installed.clone()].into_iter().find(is_right).unwrap_or_else(|| {
        println!("installing {PEER} {PEER_VERSION}, which takes some minutes");
        let mut install = Command::new(env!("CARGO"));
        install.args(["install", "--locked", PEER, "--version", PEER_VERSION, "--root"]).arg(root);
        Outcome::of(&mut install).exits(0);
        installed
    })
}
