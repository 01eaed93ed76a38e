use stability_tests::Scratch;

use crate::gate::library;

fn documented(name: &str, source: &str) -> Scratch {
    let scratch = Scratch::new(name);
    scratch.add(&library(source).file("src/included.md", "# Title\n\nIncluded text.\n"));
    scratch.cargo("doc --no-deps").run().is_clean();
    scratch
}

/// The HTML of an item's own docs.
fn docs(scratch: &Scratch, page: &str) -> String {
    let page = scratch.page(&format!("lib/{page}.html")).unwrap();
    let docs = page.split_once("<div class=\"docblock\">").unwrap().1;
    docs.split_once("</div></details>").unwrap().0.to_owned()
}

#[track_caller]
fn assert_in_order(html: &str, fragments: &[&str]) {
    fragments.iter().fold(html, |rest, fragment| {
        rest.split_once(fragment)
            .unwrap_or_else(|| panic!("no {fragment:?} in its place:\n{html}"))
            .1
    });
}

#[test]
fn the_badge_opens_the_summary_and_one_section_closes_the_docs() {
    let source = r##"
        /// Summary.
        ///
        /// More.
        #[gate(issue = "#7", note = "Mind `Vec<T>`.")]
        #[stability::unstable(feature = "y")]
        pub fn documented() {}
        #[gate] pub fn undocumented() {}
        use stability::unstable as gate_y;
        /// Renamed.
        #[gate] #[gate_y(feature = "y")] pub fn twice() {}"##;
    let scratch = documented("docs-section", source);
    let html = docs(&scratch, "fn.documented");
    let link = "href=\"https://example.org/owner/lib/issues/7\"";
    assert_in_order(
        &html,
        &[
            "stab unstable",
            "Summary.",
            "More.",
            "Stability</h2>",
            "unstable-x",
            "unstable-y",
            "<code>Vec&lt;T&gt;</code>",
            link,
        ],
    );
    for html in [html, docs(&scratch, "fn.twice")] {
        assert_eq!(
            (html.matches("Stability</h").count(), html.matches("stab unstable").count()),
            (1, 1),
            "{html}"
        );
    }
    let index = scratch.page("lib/index.html").unwrap();
    assert_in_order(
        &index,
        &["Unstable</span>\nSummary.", "fn.undocumented", "Unstable</span>\nAvailable only"],
    );
}

#[test]
fn the_authors_docs_are_not_damaged() {
    let source = r#"
        /**
         * Block.
         *
         *     let indented = 1;
         *
         * * bullet
         */
        #[gate] pub fn block() {}
        #[doc = include_str!("included.md")] #[gate] pub fn included() {}
        /// # Heading
        /// Text.
        #[gate] pub fn heading() {}
        /// ```
        /// let fenced = 1;
        /// ```
        #[gate] pub fn fenced() {}
        #[gate] pub mod inner {
            //! Inside, see [`child`].
            pub fn child() {}
        }
        mod private { #[doc = " Its own."] pub struct Thing; }
        #[gate] pub use private::Thing;"#;
    let scratch = documented("docs-shapes", source);
    let expect = |page: &str, fragments: &[&str]| assert_in_order(&docs(&scratch, page), fragments);
    expect(
        "fn.block",
        &["</span>\nBlock.</p>", "<pre", "indented", "<li>bullet</li>", "Stability</h2>"],
    );
    expect(
        "fn.included",
        &["Unstable</span>", "Title</h2>", "<p>Included text.</p>", "Stability</h2>"],
    );
    expect("fn.heading", &["Unstable</span>", "Heading</h2>", "<p>Text.</p>", "Stability</h2>"]);
    expect("fn.fenced", &["Unstable</span>", "<pre", "fenced", "</pre>", "Stability</h2>"]);
    expect("inner/index", &["</span>\nInside", "href=\"fn.child.html\"", "Stability</h2>"]);
    assert_eq!(docs(&scratch, "struct.Thing").trim(), "<p>Its own.</p>");
}

#[test]
fn users_text_stays_text() {
    let text = r#""<script>x</script> [link] https://a.b\n\n# Heading\n```\npanic!()\n```\n\n    panic!()""#;
    let source = format!(
        "#[gate(note = {text}, issue = {text})] pub fn a() {{}}
         #[stability::deprecated(note = {text}, replacement = {text})] pub fn b() {{}}
         #[stability::stable(since = {text})] pub fn c() {{}}"
    );
    let scratch = documented("docs-text", &source);
    for page in ["fn.a", "fn.b", "fn.c"] {
        let html = docs(&scratch, page);
        assert!(
            html.contains("&lt;script&gt;x&lt;/script&gt; [link] https://a.b # Heading"),
            "{html}"
        );
        assert!(!scratch.page(&format!("lib/{page}.html")).unwrap().contains("<script>x"));
    }
    scratch.cargo("test --doc").run().is_clean().says(&["running 0 tests"]);
}

#[test]
fn docs_build_for_docs_rs_and_can_hide_unstable_items() {
    let scratch = documented("docs-hidden", "#[gate] pub fn gated() {}\npub fn open() {}");
    let shows_gated = |name: &str, value: &str, arguments: &str| {
        // The variable rebuilds the macros. A profile of their own keeps that from the other tests.
        let profile = "--config=profile.dev.package.stability-macros.codegen-units=4";
        let doc = scratch.cargo(&format!("doc --no-deps {profile} {arguments}")).for_target();
        let output = scratch.root().join("target").join(stability_tests::host()).join("doc/lib");
        let _ = std::fs::remove_dir_all(&output);
        doc.env(name, value).run().is_clean();
        assert!(output.join("fn.open.html").exists());
        output.join("fn.gated.html").exists()
    };
    assert!(shows_gated("RUSTDOCFLAGS", "--cfg docsrs", ""));
    assert!(!shows_gated("RUSTDOCFLAGS", "--cfg instability_disable_unstable_docs", ""));
    assert!(!shows_gated("STABILITY_HIDE_UNSTABLE_DOCS", "1", ""));
    assert!(shows_gated("STABILITY_HIDE_UNSTABLE_DOCS", "1", "--features unstable-x"));
}

#[test]
fn derives_see_the_section_and_no_html() {
    let derive = r#"
        #[proc_macro_derive(Echo)]
        pub fn echo(item: proc_macro::TokenStream) -> proc_macro::TokenStream {
            format!("pub const SEEN: &str = {:?};", item.to_string()).parse().unwrap()
        }"#;
    let source = r##"
        /// Docs.
        #[gate] #[derive(echo::Echo)] pub struct Struct;
        #[test] fn seen() { assert!(SEEN.contains("# Stability") && !SEEN.contains("<span"), "{SEEN}"); }"##;
    let scratch = Scratch::new("docs-derive");
    scratch.add(
        &stability_tests::Package::new("echo")
            .tables("[lib]\nproc-macro = true")
            .file("src/lib.rs", derive),
    );
    scratch.add(&library(source).dependency("echo = { path = '../echo' }"));
    for features in ["", "-F unstable-x"] {
        scratch
            .cargo(&format!("test -p lib --lib {features}"))
            .run()
            .is_clean()
            .says(&["1 passed"]);
    }
}
