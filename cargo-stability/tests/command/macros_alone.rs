//! A library that takes `stability-macros` in place of the facade, as a published one must.

use stability_tests::{Package, Scratch, checkout, commit_all, toml_path};

use crate::{rows, run};

#[test]
fn the_command_knows_the_macros_under_any_name() {
    for name in ["stability", "marks"] {
        let source = format!(
            "#[{name}::unstable(feature = \"x\")] pub fn gated() {{}}
             #[{name}::renamed(from = \"old\", since = \"0.1\", scheduled_removal = \"0.2\")] pub fn new() {{}}"
        );
        let path = toml_path(&checkout().join("stability-macros"));
        let line = format!("{name} = {{ package = 'stability-macros', path = {path} }}");
        let scratch = Scratch::new(&format!("macros-as-{name}"));
        scratch.add(&Package::library(&source).without_dependencies().dependency(&line));
        commit_all(scratch.root());
        let listed =
            rows(&run(&scratch, "list --format json").exits(0), "items", &["path", "level"]);
        assert_eq!(listed, ["lib::gated unstable", "lib::old deprecated"]);
        run(&scratch, "check --release 0.2.0").exits(1).says(&["error[overdue]"]);
        run(&scratch, "stabilize x --since 0.2.0").exits(0);
        run(&scratch, "prune --due 0.2.0 --allow-dirty").exits(0);
        scratch.cargo("check").run().is_clean();
        if name == "marks" {
            let outcome =
                run(&scratch, "diff --baseline-rev HEAD --release 0.2.0 --format json").exits(0);
            assert_eq!(
                rows(&outcome, "changes", &["path", "change"]),
                ["lib::gated stabilized", "lib::old removed"]
            );
        }
    }
}
