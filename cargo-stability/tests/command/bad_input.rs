use stability_tests::Package;

use crate::{alone, rows, run};

const ROOT: &str = "mod bad;\n#[stability::unstable(feature = \"typo\")] pub fn rest() {}";

#[track_caller]
fn assert_refused(content: Option<&[u8]>, words: &[&str]) {
    let scratch = alone(&Package::library(ROOT));
    if let Some(content) = content {
        scratch.write("lib/src/bad.rs", content);
    }
    let check = run(&scratch, "check").exits(2).never_says("clean").never_says("unused-feature");
    check.says(words).says(&["w/lib/src/bad.rs", "undeclared-feature", "incomplete"]);
    let list = run(&scratch, "list --format json").exits(2).says(words);
    assert_eq!(rows(&list, "items", &["path"]), ["lib::rest"]);
    assert_eq!(rows(&list, "problems", &["severity"]), ["error"]);
    run(&scratch, "book --output page.md").exits(2).says(&["incomplete"]);
    assert!(!scratch.root().join("page.md").exists());
    run(&scratch, "stabilize typo").exits(2).says(&["no file was changed"]);
    assert_eq!(scratch.read("lib/src/lib.rs"), ROOT);
}

#[test]
fn a_file_that_does_not_parse() {
    for source in [
        "\nfn f( {",
        "\n\"open",
        "\nthis is not Rust;",
        "\nfn 1() {}",
        "\nstruct A\npub fn b() {}",
        "\n#[inline]",
    ] {
        assert_refused(Some(source.as_bytes()), &["does not parse", "bad.rs:2"]);
    }
}

#[test]
fn a_missing_file() {
    assert_refused(None, &["module `bad` is missing", "w/lib/src/bad/mod.rs"]);
}

#[test]
fn a_file_that_is_not_utf8() {
    assert_refused(Some(b"\n// caf\xe9\n"), &["not valid UTF-8", "bad.rs:2"]);
}

#[test]
fn a_cycle() {
    assert_refused(
        Some(b"#[path = \"../src/lib.rs\"] mod again;"),
        &["module cycle", "back to w/lib/src/lib.rs"],
    );
    assert_refused(Some(b"include!(\"bad.rs\");"), &["module cycle"]);
}

#[test]
fn input_past_a_limit() {
    let nested = |depth: usize| "mod m {".repeat(depth) + &"}".repeat(depth);
    assert_refused(Some(nested(100_000).as_bytes()), &["limit of 256 levels"]);
    assert_refused(Some(&vec![b' '; 17 << 20]), &["limit of 16 MiB"]);
    let long =
        format!("#[stability::unstable(feature = {}1)] pub fn f() {{}}", "!".repeat(100_000));
    assert_refused(Some(long.as_bytes()), &["limit of 1024 tokens"]);

    let deepest = format!(
        "#[stability::unstable(feature = {}1)] pub fn f() {{}} {}",
        "!".repeat(1_000),
        nested(256)
    );
    run(&alone(&Package::library(&deepest)), "check").exits(1).says(&["invalid-attribute"]);
}

#[test]
fn what_a_build_may_do_without_is_a_note() {
    let source = r#"#[cfg(test)] mod tests; include!(concat!(env!("OUT_DIR"), "/made.rs"));"#;
    let package =
        Package::library(source).file("src/stray.rs", "#[stability::unstable] pub fn f() {}");
    let outcome = run(&alone(&package), "check -A unused-feature").exits(0).never_says("clean");
    outcome.says(&[
        "`tests` is missing",
        "only a build knows",
        "src/stray.rs:1",
        "3 places not read",
    ]);
}

#[test]
fn shuffled_source_never_panics() {
    const PIECES: &str = r#"#[stability::unstable(feature="x")]|#[stability::members]|#[unstable]|
        #[cfg_attr(a,stability::experimental,inline)]|#[cfg_attr(,)]|#[path="f0.rs"]|#[$m]|#[]|#|!|$|$v|
        pub|pub(crate)|fn|struct|enum|trait|impl|for|mod|use|const|extern|crate|as|a|é|r#fn|f1|self|super|
        macro_rules! m|stability::items!|include!|feature|=|=>|,|;|:|::|<|>|*|'a|"x"|1|
        /** é */|#[stability::deprecated(scheduled_removal="0.1.1")]|#[stability::stable(since=$v)]"#;
    fn soup(rng: &mut fastrand::Rng, pieces: &[&str], depth: usize) -> String {
        let length = rng.usize(..9);
        let piece = |_| match rng.usize(..10) {
            kind @ 0..3 if depth > 0 => format!(
                "{}{}{}",
                ["{", "{", "("][kind],
                soup(rng, pieces, depth - 1),
                ["}", "}", ")"][kind]
            ),
            _ => format!("{} ", pieces[rng.usize(..pieces.len())]),
        };
        (0..length).map(piece).collect()
    }
    let pieces: Vec<&str> = PIECES.split('|').collect();
    let files: u64 = std::env::var("PROPERTY_CASES").map_or(2_000, |cases| cases.parse().unwrap());
    let root: String = (0..files).map(|index| format!("pub mod f{index};")).collect();
    let scratch = alone(&Package::library(&root));
    for seed in 0..files {
        scratch.write(
            &format!("lib/src/f{seed}.rs"),
            soup(&mut fastrand::Rng::with_seed(seed), &pieces, 4),
        );
    }
    for arguments in
        ["list", "book", "check -W missing-stability -W missing-issue", "check --format github"]
    {
        run(&scratch, arguments).exits(2).says(&["does not parse"]).never_says("panicked");
    }
}
