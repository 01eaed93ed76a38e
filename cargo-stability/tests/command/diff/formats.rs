//! The human, Markdown and GitHub reports.

use pulldown_cmark::{Event, Parser};

use super::pair::{Pair, marked, plain};

fn release() -> Pair {
    let old = r#"
        #[stability::deprecated(since = "1.0", scheduled_removal = "2", replacement = "new")] pub fn due() {}
        pub struct Sudden;
        pub mod prelude { pub use crate::Sudden; }
        pub fn old() {}
        #[stability::unstable(feature = "x")] pub fn settled() {}"#;
    let new = r#"
        pub mod prelude {}
        #[stability::deprecated(since = "2.0", scheduled_removal = "3", note = "It's *slow*", replacement = "new")]
        pub fn old() {}
        #[stability::stable(since = "2.0")] pub fn settled() {}
        pub fn new() {}"#;
    Pair::of(&[marked("1.0.0", old)], &[marked("2.0.0", new)])
}

#[test]
fn one_release_in_each_format() {
    let pair = release();
    let human = pair.diff("").exits(0);
    let expected = "\
lib 1.0.0 -> 2.0.0

Removed (2)
  struct    lib::Sudden  also lib::prelude::Sudden
  function  lib::due     deprecated since 1.0.0, due in 2.0.0

Deprecated (1)
  function  lib::old  since 2.0.0, to be removed in 3.0.0
              It's *slow*. Use `new` instead.

Stabilized (1)
  function  lib::settled  since 2.0.0

Added (1)
  function  lib::new

warning[removed-without-deprecation]: struct `lib::Sudden` (also `lib::prelude::Sudden`) is removed";
    assert!(human.stdout.starts_with(expected), "{human}");
    let extent =
        format!("5 changes of 1 package, for {} with all features", stability_tests::host());
    assert_eq!(human.stderr, format!("passed: 0 errors and 1 warning in {extent}\n"));

    let markdown = pair.diff("--format markdown").exits(0);
    let expected = r"## lib 2.0.0

### Removed

- `lib::Sudden` (struct, also `lib::prelude::Sudden`)
- `lib::due` (function, deprecated since 1.0.0, due in 2.0.0): Use `new` instead.

### Deprecated

- `lib::old` (function, since 2.0.0, to be removed in 3.0.0): It\'s \*slow\*. Use `new` instead.

### Stabilized

- `lib::settled` (function, since 2.0.0)

### Added

- `lib::new` (function)
";
    assert_eq!(markdown.stdout, expected);
    assert!(markdown.stderr.contains("removed-without-deprecation"));

    let github = pair.diff("--format github -D warnings").exits(1).stdout;
    let start =
        "::error file=crates/lib/Cargo.toml,line=3,col=1,title=removed-without-deprecation::";
    assert!(github.starts_with(start) && github.lines().count() == 1, "{github}");
}

#[test]
fn hundreds_of_findings_are_a_list() {
    let old: String = (0..300).map(|n| format!("pub fn f{n}() {{}}")).collect();
    let outcome = Pair::of(&[plain("1.0.0", &old)], &[plain("1.1.0", "")]).diff("").exits(1);
    assert!(outcome.stdout.lines().count() < 3 * 300 + 20);
    assert_eq!(outcome.stdout.matches("help:").count(), 2);
    outcome.says(&[
        "error[breaking-removal]: each of these 300 items is removed in 1.1.0",
        "  function `lib::f299`\n",
    ]);
}

#[test]
fn a_note_stays_text() {
    let note = r##"#[deprecated(since = "<i>\x1b[2J", note = "a\n\n# b <script> [c](d) \x1b[2J\n::error::")]"##;
    let new = format!("{note} pub fn größe() {{}}");
    let pair = Pair::of(&[plain("1.0.0", "pub fn größe() {}")], &[plain("1.1.0", &new)]);
    pair.diff("")
        .exits(0)
        .says(&["lib::größe", "a # b <script>"])
        .never_says("\x1b")
        .never_says("\n::");
    let markdown = pair.diff("--format markdown").exits(0).never_says("\x1b").stdout;
    let mut events = Parser::new(&markdown).skip_while(|event| !matches!(event, Event::Code(_)));
    assert!(
        !events.any(|event| matches!(event, Event::Start(_) | Event::InlineHtml(_))),
        "{markdown}"
    );
}

#[test]
fn markdown_folds_what_repeats_over_many_types() {
    let source = |methods: &str| {
        format!(
            "macro_rules! numbers {{ ($($name:ident)*) => {{ $(pub struct $name; impl $name {{ {methods} }})* }} }}
            numbers!(A B C);"
        )
    };
    let new = source("pub fn max() {} pub fn min() {}") + "impl A { pub fn own() {} }";
    let pair = Pair::of(&[plain("1.0.0", &source(""))], &[plain("1.1.0", &new)]);
    let expected = "- `lib::A::own` (function)\n\
                    - In each of `lib::A`, `lib::B`, `lib::C`: `max`, `min` (function)\n";
    let markdown = pair.diff("--format markdown").exits(0).stdout;
    assert_eq!(markdown, format!("## lib 1.1.0\n\n### Added\n\n{expected}"));
}
