//! Hand-written marks in crates from the registry: `cargo test -p cargo-stability -- --ignored`.

use std::fs;

use stability_tests::{Outcome, facade};

use crate::published::published;
use crate::{command, rows, run};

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

#[test]
#[ignore = "downloads crates"]
fn a_crate_that_moves_from_cfg_to_our_attribute_keeps_its_api() {
    const BY_HAND: &str = "#[cfg(feature = \"kv_unstable\")]";
    const OURS: &str = "#[stability::unstable(cfg(feature = \"kv_unstable\"))]";
    let (scratch, original) = (published("log@0.4.22"), published("log@0.4.22"));
    let manifest = scratch.read("it/Cargo.toml");
    let dependency = facade().replace(", path", "\npath");
    scratch.write("it/Cargo.toml", format!("{manifest}\n[dependencies.stability]\n{dependency}\n"));
    for module in ["source", "value"] {
        // One attribute takes the place of a private `mod` and its public twin.
        let private = format!("#[cfg(not(feature = \"kv_unstable\"))]\nmod {module};");
        scratch.edit("it/src/kv/mod.rs", &private, "");
        let public = format!("{BY_HAND}\npub mod {module};");
        let gated = format!("stability::items! {{ {OURS} pub mod {module}; }}");
        scratch.edit("it/src/kv/mod.rs", &public, &gated);
    }
    for file in ["it/src/kv/mod.rs", "it/src/kv/source.rs", "it/src/kv/value.rs"] {
        let removing = OURS.replace("))]", "), remove)]");
        scratch.write(file, scratch.read(file).replace(BY_HAND, &removing));
    }
    for features in ["kv", "kv_unstable"] {
        let mut diff = command(scratch.root(), &format!("diff --format json -F {features}"));
        let outcome = Outcome::of(diff.arg("--baseline-root").arg(original.root())).exits(0);
        assert_eq!(rows(&outcome, "changes", &["path", "change"]), [""; 0], "{features}");
    }
}
