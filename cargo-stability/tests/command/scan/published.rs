//! Hand-written marks in crates from the registry: `cargo test -p cargo-stability -- --ignored`.

use std::fs;

use crate::published::published;
use crate::{rows, run};

fn public_paths(spec: &str, level: &str) -> Vec<String> {
    let outcome = run(&published(spec), &format!("list --format json --level {level}")).exits(0);
    rows(&outcome, "hand_written", &["public_path"])
}

#[test]
#[ignore = "downloads crates"]
fn gates_and_deprecations_are_those_of_the_source() {
    assert_eq!(public_paths("chrono@0.4.46", "deprecated").len(), 68);
    for (spec, gated, stable) in [
        ("chrono@0.4.46", "chrono::DateTime::format_localized", &["::format"][..]),
        (
            "tokio@1.44.2",
            "tokio::runtime::RuntimeMetrics::worker_park_count",
            &["::num_workers", "::sleep"],
        ),
    ] {
        let paths = public_paths(spec, "unstable");
        assert!(paths.iter().any(|path| path == gated), "{paths:?}");
        assert!(!paths.iter().any(|path| stable.iter().any(|name| path.ends_with(name))));
    }
    run(&published("esp-hal@1.2.2"), "book")
        .says(&["`esp_hal::ledc` (module)", "`esp_hal::delay` (module)"]);
}

#[test]
#[ignore = "downloads crates"]
fn check_finds_only_what_is_there() {
    for (spec, findings) in [
        ("chrono@0.4.46", &[][..]),
        ("clap_builder@4.5.40", &[]),
        ("ruma-events@0.30.3", &[]),
        ("opentelemetry_sdk@0.30.0", &["exposed-unstable"]),
        ("tokio@1.44.2", &["ignored-deprecation"; 3]),
        ("winnow@0.7.10", &["invalid-since"]),
        ("zenoh@1.4.0", &["non-additive-gate"; 2]),
    ] {
        let outcome = run(&published(spec), "check --format json").exits(0);
        assert_eq!(rows(&outcome, "diagnostics", &["lint"]), findings, "{spec}");
    }
}

#[test]
#[ignore = "downloads crates"]
fn pruned_crates_build() {
    for (spec, due, deleted) in [
        ("base64@0.21.7", "0.22.0", "Deleted 8 items"),
        ("rand@0.9.0", "0.10.0", "Deleted 5 items"),
    ] {
        let scratch = published(spec);
        let rule = "[workspace.metadata.stability]\nremove-after = 1\n";
        scratch.write("../Cargo.toml", scratch.read("../Cargo.toml") + rule);
        fs::remove_file(scratch.root().join("Cargo.lock")).unwrap();
        run(&scratch, &format!("prune --due {due} --allow-dirty")).exits(0).says(&[deleted]);
        // base64 denies warnings, and today's compiler has some for it even before the pruning.
        scratch.cargo("check").env("RUSTFLAGS", "--cap-lints=warn").run().exits(0);
        run(&scratch, "list --level deprecated").exits(0).says(&["0 attributes"]);
    }
}
