use stability_tests::{Package, Scratch};

/// The reason of a use that compiles whether or not the feature is on.
pub(crate) const WORKS: &str = "";

/// Each use is a `main` body, and why it fails while `unstable-x` is off. With the feature all
/// compile, and the library never warns.
#[track_caller]
pub(crate) fn assert_gates(name: &str, library: Package, uses: &[(&str, &str)]) -> Scratch {
    let names: Vec<String> = (0..uses.len()).map(|index| format!("use{index}")).collect();
    let scratch = Scratch::new(name);
    scratch.add(&library);
    scratch
        .add(&Package::consumer(names.iter().map(String::as_str).zip(uses.iter().map(|it| it.0))));
    // Under rustc the macros emit one copy of an item, and under any other tool both.
    for (tool, flags) in [("check", ""), ("clippy", "-- -Aclippy::all")] {
        let off = scratch.cargo(&format!("{tool} -p app --keep-going {flags}")).run();
        assert!(off.of_target("lib").is_empty(), "{off}");
        for (name, (body, reason)) in names.iter().zip(uses) {
            let said = off.of_target(name);
            if *reason == WORKS {
                assert!(said.is_empty(), "{body}\n{off}");
            } else {
                // rustc and Clippy shorten paths differently.
                let short = |text: &str| text.replace("`lib::", "`");
                let fails = said
                    .iter()
                    .any(|it| it.is_error && short(&it.rendered).contains(&short(reason)));
                assert!(fails, "{body}\ndoes not fail with {reason:?}: {said:#?}\n{}", off.stderr);
            }
        }
        scratch.cargo(&format!("{tool} -p app --features lib/unstable-x {flags}")).run().is_clean();
    }
    scratch
}

/// `source`, with `#[gate]` and `#[gate(more)]` written out.
pub(crate) fn library(source: &str) -> Package {
    Package::library(&gated(source))
}

pub(crate) fn gated(source: &str) -> String {
    source
        .replace("#[gate]", "#[stability::unstable(feature = \"x\")]")
        .replace("#[gate(", "#[stability::unstable(feature = \"x\", ")
}
