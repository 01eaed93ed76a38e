use stability_tests::{Package, Scratch};

use crate::gate::{assert_gates, library};

const FLAG: &str = "--cfg allow_crate_unstable";

fn with_policy(arguments: &str, rest: &str) -> Package {
    library(&format!("stability::policy! {{ {arguments} }}\n#[gate] pub fn f() {{}}\n#[gate] pub fn g() {{}}\n{rest}")).with_policy()
}

fn layers(name: &str, middle: Package) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.add(&with_policy("require_opt_in", "").named("up")).add(&middle);
    scratch.add(&Package::consumer([("app", "lib::open();")]));
    scratch
}

#[test]
fn a_dependency_cannot_hide_instability() {
    let middle = library("pub fn open() { up::f() }")
        .dependency("up = { path = '../up', features = ['unstable-x'] }");
    let scratch = layers("hidden", middle);
    let advice = [
        "`unstable-x` of `up`",
        "RUSTFLAGS=\"--cfg allow_crate_unstable\"",
        ".cargo/config.toml (it does not go in Cargo.toml)",
        "rustflags = [\"--cfg\", \"allow_crate_unstable\"]",
    ];
    scratch.cargo("check -p app").for_target().run().fails_with(1, &advice);
    std::fs::create_dir(scratch.root().join(".cargo")).unwrap();
    std::fs::write(scratch.root().join(".cargo/config.toml"), format!("[build]\n{}", advice[3]))
        .unwrap();
    scratch.cargo("check -p app").for_target().run().is_clean();
}

#[test]
fn an_honest_middle_layer_needs_the_one_flag_only_when_its_feature_is_on() {
    let rest = r#"pub fn open() {}
        #[gate] #[stability::upstream(crate = "up", feature = "x")] pub fn forwarded() { up::f() }"#;
    let middle = with_policy("require_opt_in", rest).dependency("up = { path = '../up' }");
    let scratch = layers("honest", middle.feature("unstable-x = ['up/unstable-x']"));
    scratch.cargo("check -p app").run().is_clean();
    scratch.edit("app/src/bin/app.rs", "open", "forwarded");
    let on = || scratch.cargo("check -p app -F lib/unstable-x").for_target();
    on().run().fails_with(1, &["`unstable-x` of `up`"]);
    on().env("RUSTFLAGS", FLAG).run().is_clean();
    scratch
        .cargo("doc -p lib --no-deps --all-features")
        .for_target()
        .env("RUSTFLAGS", FLAG)
        .run()
        .is_clean();
    let page = scratch
        .root()
        .join("target")
        .join(stability_tests::host())
        .join("doc/lib/fn.forwarded.html");
    assert!(
        std::fs::read_to_string(page).unwrap().contains("<code>up</code>: <code>unstable-x</code>")
    );
}

#[test]
fn each_feature_gets_one_error_in_order_and_a_waiver_or_own_flag_lifts_them() {
    let scratch = Scratch::new("opt-in");
    scratch.add(
        &with_policy(r#"require_opt_in = "my_cfg", waiver = "i-accept""#, "")
            .feature("i-accept = []"),
    );
    let check = |features: &str| scratch.cargo(&format!("check {features}")).for_target();
    check("").run().is_clean();
    let both = check("-F unstable-y,unstable-x")
        .env("RUSTFLAGS", FLAG)
        .run()
        .fails_with(2, &["--cfg my_cfg", "`i-accept`"]);
    assert!(
        both.diagnostics[0].message.contains("`unstable-x`")
            && both.diagnostics[1].message.contains("`unstable-y`")
    );
    check("-F unstable-x").env("RUSTFLAGS", "--cfg my_cfg").run().is_clean();
    check("-F unstable-x,i-accept").run().is_clean();
}

#[test]
fn doctests_need_the_flag_in_rustflags_only_and_docs_need_none() {
    let rest = "/// ```\n/// assert_eq!(lib::answer(), 42);\n/// ```\n#[gate] pub fn answer() -> u8 { 42 }";
    let scratch = Scratch::new("doctests");
    scratch.add(&with_policy("require_opt_in", rest));
    scratch.cargo("doc --all-features").run().is_clean();
    let test =
        || scratch.cargo("test --doc --all-features").for_target().env("RUSTFLAGS", FLAG).run();
    test().is_clean().says(&["1 passed"]);
    scratch.edit("lib/src/lib.rs", "{ 42 }", "{ 41 }");
    test().exits(101).says(&["1 failed", "left: 41"]);
}

#[test]
fn unstable_features_need_a_version_on_the_track() {
    let rest = r#"
        #[stability::if_track("dev")] pub const TRACK: &str = "dev";
        #[stability::unless_track("dev")] pub const TRACK: &str = "other";"#;
    let scratch = Scratch::new("tracks");
    scratch.add(&with_policy(r#"track = ["dev", "alpha"]"#, rest));
    scratch.add(&Package::consumer([("app", "println!(\"on {}\", lib::TRACK);")]));
    scratch.cargo("run").run().is_clean().says(&["on other"]);
    let on = || scratch.cargo("run -p app -F lib/unstable-x").run();
    on().fails_with(1, &["`unstable-x`", "version 0.1.0 is not on the `dev` or `alpha` track"]);
    scratch.edit("lib/Cargo.toml", "0.1.0", "0.1.0-dev.20220312");
    on().is_clean().says(&["on dev"]);
}

#[test]
fn libraries_ask_and_applications_enable() {
    let scratch = Scratch::new("requires");
    scratch.add(&with_policy("", "").feature("requires-unstable-x = []"));
    scratch
        .cargo("check -F requires-unstable-x")
        .run()
        .fails_with(1, &["`requires-unstable-x` is on, but `unstable-x` is not"]);
    scratch.cargo("check -F requires-unstable-x,unstable-x").run().is_clean();
}

#[test]
fn upstream_removes_the_item_in_either_order() {
    let source = r#"
        #[cfg(feature = "unstable-x")] fn needed() {}
        #[gate] #[stability::upstream(crate = "a")] #[stability::upstream(crate = "b")] pub fn after() { needed() }
        #[stability::upstream(crate = "a", feature = "y")] #[gate] pub fn before() { needed() }
        use stability::unstable as unstable_api;
        #[stability::upstream(crate = "a")] #[unstable_api(feature = "x")] pub fn renamed() { needed() }"#;
    let uses = ["lib::after();", "lib::before();", "lib::renamed();"]
        .map(|it| (it, "cannot find function"));
    assert_gates("upstream", library(source), &uses);
}
