//! Libraries from the registry: `cargo test -p cargo-stability -- --ignored stabilize`.

use stability_tests::{Package, Scratch, published_copy};

use super::stabilize;
use crate::published::published;

/// Stabilizes in a copy of `spec`, which must then build with each of the feature flags in
/// `builds`. A user with `features` and no unstable switch must be able to write `user`.
fn stabilized(
    spec: &str,
    arguments: &str,
    builds: [&str; 2],
    features: &str,
    user: &str,
) -> Scratch {
    let name = spec.split_once('@').unwrap().0;
    let scratch = Scratch::new(&format!("stabilize-{name}-{}", arguments.len()));
    published_copy(spec, &scratch.path("it"));
    let line =
        format!("{name} = {{ path = '../it', default-features = false, features = [{features}] }}");
    scratch.add(&Package::new("app").dependency(&line).file("src/lib.rs", user));
    let manifest = scratch.path("it/Cargo.toml");
    let before = scratch.cargo("check -p app").run().exits(101);
    assert!(!before.of_target("app").is_empty(), "{}", before.stderr);
    let mut command = format!("{arguments} --manifest-path {}", manifest.display());
    command.push_str(" --since NEXT");
    let outcome = stabilize(&scratch, &command).exits(0);
    println!("{spec}: {}", outcome.stdout);
    scratch.cargo("check -p app").run().exits(0);
    for flags in builds {
        scratch.cargo(&format!("check {flags} --manifest-path")).arg(&manifest).run().exits(0);
    }
    scratch
}

const NONE_AND_ALL: [&str; 2] = ["--no-default-features", "--all-features"];

#[test]
#[ignore = "slow"]
fn uuid_v7_ends_as_its_authors_left_it() {
    let user = "pub fn id() -> uuid::Uuid { uuid::Uuid::now_v7() }";
    let scratch = stabilized("uuid@1.5.0", "uuid_unstable", NONE_AND_ALL, "'std', 'v7'", user);
    let theirs = published("uuid@1.6.0");
    let gate_of = |scratch: &Scratch, module: &str| {
        let source = scratch.read("it/src/lib.rs");
        source.split_once(&format!("\nmod {module};")).unwrap().0.lines().last().unwrap().to_owned()
    };
    for module in ["v6", "v7", "v8"] {
        assert_eq!(gate_of(&scratch, module), gate_of(&theirs, module));
    }
}

#[test]
#[ignore = "slow"]
fn log_gets_the_dependency_of_its_feature() {
    stabilized("log@0.4.20", "kv_unstable", NONE_AND_ALL, "", "pub use log::kv::Value;");
}

#[test]
#[ignore = "slow"]
fn proc_macro2_has_a_flag_that_its_build_script_reads() {
    let user = "pub fn span() -> proc_macro2::Span { proc_macro2::Span::def_site() }";
    stabilized("proc-macro2@1.0.95", "procmacro2_semver_exempt", NONE_AND_ALL, "", user);
}

#[test]
#[ignore = "slow"]
fn tracing_core_has_a_dependency_for_its_flag() {
    let user =
        "use tracing_core::field::{Value, valuable}; pub fn f() -> impl Value { valuable(&1) }";
    stabilized("tracing-core@0.1.33", "tracing_unstable", NONE_AND_ALL, "'valuable'", user);
}

#[test]
#[ignore = "slow"]
fn clap_builder_has_a_feature_that_turns_on_another() {
    // Before and after, it refuses to build without `std`.
    let builds = ["--no-default-features -F std", "--all-features"];
    let user = "pub fn f() -> clap_builder::Command { clap_builder::Command::new(\"a\") } \
                pub use clap_builder::builder::ArgExt;";
    let scratch = stabilized("clap_builder@4.5.40", "ext", builds, "'std'", user);
    stabilize(&scratch, "v5 -p clap_builder").exits(0);
    for flags in builds {
        scratch
            .cargo(&format!("check {flags} --manifest-path"))
            .arg(scratch.path("it/Cargo.toml"))
            .run()
            .exits(0);
    }
}

#[test]
#[ignore = "slow"]
fn winnow_gates_members_of_its_traits() {
    stabilized(
        "winnow@0.7.11",
        "recover",
        NONE_AND_ALL,
        "'std'",
        "pub use winnow::stream::Recoverable;",
    );
}

#[test]
#[ignore = "slow"]
fn tokio_gates_through_macros() {
    let user = "pub use tokio::runtime::UnhandledPanic;";
    stabilized("tokio@1.45.1", "tokio_unstable", NONE_AND_ALL, "'rt'", user);
}

#[test]
#[ignore = "slow"]
fn an_item_in_one_of_tokios_gate_macros_is_refused() {
    let scratch = published("tokio@1.45.1");
    stabilize(&scratch, "--item tokio::runtime::Id").exits(2).says(&["from `cfg_unstable!`"]);
}

#[test]
#[ignore = "slow"]
fn ratatui_mixes_instability_with_conditions() {
    let user = "pub use ratatui::widgets::WidgetRef;";
    stabilized("ratatui@0.29.0", "widget-ref --cfgs", NONE_AND_ALL, "", user);
    let user = "pub fn f(text: ratatui::widgets::Paragraph) -> usize { text.line_count(1) }";
    stabilized(
        "ratatui@0.29.0",
        "--item ratatui::widgets::Paragraph::line_count",
        NONE_AND_ALL,
        "",
        user,
    );
}
