//! The `--cfg` flags that `audit` reports are those that rustc gets.

use std::collections::BTreeSet;
use std::process::Command;

use stability_tests::{Outcome, Package, Scratch, host};

use crate::{command, rows};

fn app(name: &str) -> Scratch {
    let scratch = Scratch::new(name);
    let settings = "[package.metadata.stability]\nunstable-cfgs = ['preview']";
    scratch.add(&Package::new("app").file("src/lib.rs", "").tables(settings));
    scratch
}

fn run_with(mut command: Command, scratch: &Scratch, settings: &[&str]) -> Outcome {
    command.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS");
    command.current_dir(scratch.path("app")).env("CARGO_HOME", scratch.path("app/home"));
    for setting in settings {
        match setting.strip_prefix('$').and_then(|variable| variable.split_once('=')) {
            Some((name, value)) => command.env(name, value),
            None => command.arg(setting),
        };
    }
    Outcome::of(&mut command)
}

fn audit(scratch: &Scratch, settings: &[&str]) -> Outcome {
    run_with(command(scratch.root(), "audit --format json"), scratch, settings).exits(0)
}

#[test]
fn the_sources_rank_as_in_cargo() {
    let scratch = app("flag-sources");
    let flags = |name: &str| format!("rustflags = ['--cfg', 'unstable_{name}']");
    let in_target = format!("$CARGO_TARGET_{}_RUSTFLAGS=", host().to_uppercase().replace('-', "_"));
    let in_target = in_target + "--cfg unstable_target_variable";
    let in_build = "$CARGO_BUILD_RUSTFLAGS=--cfg=unstable_variable";
    let on_command_line = format!("--config=build.{}", flags("argument"));
    scratch.write("app/home/config.toml", format!("build.{}", flags("home")));
    scratch.write("../.cargo/config", format!("build.{}", flags("outer")));
    scratch.write("../.cargo/config.toml", format!("build.{}", flags("ignored")));
    scratch.write("app/.cargo/more.toml", format!("build.{}", flags("included")));
    let build = format!("include = ['more.toml']\nbuild.{}\n", flags("inner"));
    let elsewhere = format!("{build}target.'cfg(target_os = \"none\")'.{}", flags("elsewhere"));
    let targets = format!(
        "{elsewhere}\ntarget.{}.rustflags = '--cfg unstable_triple'\n\
         target.'cfg(unstable_triple)'.{}\ntarget.'cfg(all())'.{}",
        host(),
        flags("second"),
        flags("always")
    );
    let replaces = format!("--config=target.{}.rustflags='--cfg unstable_other'", host());
    let cases: [(&str, &[&str], usize); 10] = [
        (&elsewhere, &[], 4),
        (&build, &[in_build, &on_command_line], 6),
        (&build, &[&in_target], 1),
        (&targets, &[in_build], 3),
        (&targets, &[&in_target], 4),
        (&targets, &[&replaces], 2),
        (&targets, &[&replaces, &in_target], 3),
        (&targets, &["$RUSTFLAGS="], 0),
        (&targets, &["$RUSTFLAGS= --cfg  unstable_plain"], 1),
        (
            &targets,
            &["$RUSTFLAGS=--cfg=nightly", "$CARGO_ENCODED_RUSTFLAGS=--cfg\x1funstable_a"],
            1,
        ),
    ];
    for (index, (config, settings, count)) in cases.into_iter().enumerate() {
        scratch.write("app/.cargo/config.toml", config);
        scratch.write("app/src/lib.rs", format!("// {index}"));
        let built = run_with(scratch.cargo("check -v").command, &scratch, settings).exits(0);
        let words = built.stderr.split([' ', '=', '`']);
        let given: BTreeSet<String> =
            words.filter(|word| word.starts_with("unstable_")).map(str::to_owned).collect();
        let reported = BTreeSet::from_iter(rows(&audit(&scratch, settings), "flags", &["cfg"]));
        assert_eq!(reported, given, "{config}\n{settings:?}");
        assert_eq!(given.len(), count, "{given:?}\n{config}\n{settings:?}");
    }
}

#[test]
fn each_flag_comes_with_its_place() {
    let scratch = app("w");
    scratch.write("app/arguments", "--cfg\nnightly_in_file\n");
    let config = "[build]\nrustflags = [\n'--cfg=preview',\n'--cfg', 'feature=\"unstable-x\"',\n\
        '--cfg=stable', '--check-cfg=cfg(unstable_other)', '--cfg=r#experimental=\"1\"']\n\
        [target.thumbv7m-none-eabi]\nrustflags = '--cfg unstable_board'";
    scratch.write("../.cargo/config.toml", config);
    let in_file = format!("$CARGO_BUILD_RUSTFLAGS=@{}", scratch.path("app/arguments").display());
    let settings = [&in_file, "--config=build.rustflags=['--cfg=unstable']"];
    assert_eq!(
        rows(&audit(&scratch, &settings), "flags", &["cfg", "source", "line", "key"]),
        [
            "feature=\"unstable-x\" .cargo/config.toml 4 build.rustflags",
            "nightly_in_file CARGO_BUILD_RUSTFLAGS null build.rustflags",
            "preview .cargo/config.toml 3 build.rustflags",
            "r#experimental=\"1\" .cargo/config.toml 5 build.rustflags",
            "unstable --config null build.rustflags",
        ]
    );
    let targets =
        |settings: &[&str]| rows(&audit(&scratch, settings), "flags", &["cfg", "targets"]);
    let board = ["unstable_board [\"thumbv7m-none-eabi\"]"];
    assert_eq!(targets(&["--target=thumbv7m-none-eabi"]), board);
    assert_eq!(targets(&["$CARGO_BUILD_TARGET=thumbv7m-none-eabi"]), board);
    assert_eq!(targets(&["--target=all"]).len(), 4);
    run_with(command(scratch.root(), "audit"), &scratch, &[]).exits(0).says(&[
        "--cfg preview\n  set in .cargo/config.toml:3 (build.rustflags)",
        "0 hidden; 3 unstable `--cfg` flags",
    ]);
}

#[test]
#[ignore = "downloads crates"]
fn an_app_on_tokios_unstable_api_is_told_of_its_flag() {
    let scratch = Scratch::new("tokio-flag");
    let source = "pub use tokio::runtime::UnhandledPanic;";
    let app = Package::new("app").dependency("tokio = { version = '=1.44.2', features = ['rt'] }");
    scratch.add(&app.file("src/lib.rs", source));
    scratch.cargo("check").run().exits(101).says(&["UnhandledPanic"]);
    scratch.write("../.cargo/config.toml", "[build]\nrustflags = ['--cfg', 'tokio_unstable']");
    scratch.cargo("check").run().exits(0);
    let outcome = crate::run(&scratch, "audit --format json").exits(0);
    let found = rows(&outcome, "flags", &["cfg", "source", "line"]);
    assert_eq!(found, ["tokio_unstable .cargo/config.toml 2"]);
}
