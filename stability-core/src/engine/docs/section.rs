//! The words of the badge and the section.

use std::fmt::Write;

use super::{issue_markdown, markdown};
use crate::Level;
use crate::engine::mark::{Deprecation, Gate, Since, Stabilization, Upstream};
use crate::engine::syntax::{Attribute, Item};
use crate::engine::{Context, Stability};

const HEADING: &str = "# Stability";

#[derive(Debug, Default)]
pub(super) struct Section {
    pub(super) badge: Option<String>,
    /// The summary line of an item that has no other.
    pub(super) summary: String,
    /// One line each.
    paragraphs: Vec<String>,
}

impl Section {
    /// `None` if there is nothing to say.
    pub(super) fn new(
        item: &Item,
        model: &Stability,
        gates: &[Gate],
        context: &Context,
    ) -> Option<Self> {
        let mut section = Self::default();
        if !gates.is_empty() {
            section.unstable(gates, model, context);
        }
        if let Some(gate) = &model.experimental {
            section.experimental(gate, context);
        }
        for stable in &model.stable {
            section.stable(stable, context);
        }
        if let Some(gate) = &model.const_gate {
            let needs = format!("`const` only with the `{}` crate feature", gate.feature.value);
            section.state("Unstable as a `const fn`.", &format!("Always callable, but {needs}."));
            section.issue(gate.issue.as_deref(), context);
        }
        if let Some(stable) = &model.const_stable {
            section.state_since("Stable as a `const fn`", stable.since_text());
        }
        if let Some(deprecation) = &model.deprecation {
            section.deprecated(deprecation, item, context);
        }
        (!section.paragraphs.is_empty()).then_some(section)
    }

    /// rustdoc strips only the indentation that all lines share, so `margin` must be the author's.
    pub(super) fn markdown(&self, with_heading: bool, margin: usize) -> String {
        let mut markdown =
            if with_heading { format!("\n\n{:margin$}{HEADING}", "") } else { String::new() };
        for paragraph in &self.paragraphs {
            let _ = write!(markdown, "\n\n{:margin$}{paragraph}", "");
        }
        markdown
    }

    /// The lines that put `badge` at the start of the summary.
    pub(super) fn opening(&self, badge: String, before_paragraph: bool) -> Vec<String> {
        if before_paragraph {
            vec![badge]
        } else {
            vec![format!("{badge} {}", self.summary), String::new()]
        }
    }

    fn paragraph(&mut self, text: String) {
        self.paragraphs.push(text);
    }

    fn sentence(&mut self, text: String) {
        if let Some(paragraph) = self.paragraphs.last_mut() {
            paragraph.push(' ');
            paragraph.push_str(&text);
        }
    }

    /// The first statement also gives the summary.
    fn state(&mut self, level: &str, detail: &str) {
        if self.summary.is_empty() {
            self.summary = detail.to_owned();
        }
        self.paragraph(format!("**{level}** {detail}"));
    }

    fn state_since(&mut self, level: &str, since: Option<String>) {
        let since = since.map(|since| markdown::text(&since)).filter(|since| !since.is_empty());
        let since = since.map_or(String::new(), |since| format!(" since version {since}"));
        if self.summary.is_empty() {
            self.summary = format!("{level}{since}.");
        }
        self.paragraph(format!("**{level}**{since}."));
    }

    fn set_badge(&mut self, class: &str, label: &str, title: &str) {
        if self.badge.is_none() {
            self.badge =
                Some(format!("<span class=\"stab {class}\" title=\"{title}\">{label}</span>"));
        }
    }

    fn unstable(&mut self, gates: &[Gate], model: &Stability, context: &Context) {
        let mut names: Vec<&str> = Vec::new();
        for gate in gates {
            if !names.contains(&gate.feature.value.as_str()) {
                names.push(&gate.feature.value);
            }
        }
        let noun = if names.len() == 1 { "feature" } else { "features" };
        if context.may_be_documenting() {
            let title = format!("Needs the {noun} {}", names.join(" and "));
            self.set_badge("unstable", "Unstable", &title);
        }
        self.summary = format!("Available only with the `{}` crate {noun}.", names.join("` and `"));
        self.paragraph(format!(
            "**Unstable.** {} It may change or go away in any release.",
            self.summary
        ));
        for gate in gates {
            self.note(gate.note.as_deref());
        }
        if !model.upstreams.is_empty() {
            let name = |it: &Upstream| format!("`{}`: `{}`", it.dependency.value, it.feature);
            let names: Vec<String> = model.upstreams.iter().map(name).collect();
            self.paragraph(format!("Rests on unstable API upstream, in {}.", names.join(" and ")));
        }
        for gate in gates {
            self.expiry_and_issue(gate, context);
        }
    }

    fn experimental(&mut self, gate: &Gate, context: &Context) {
        let feature = &gate.feature.value;
        self.set_badge("unstable", "Experimental", &format!("Warns without the feature {feature}"));
        let detail = format!(
            "It may change or go away in any release. Each use warns until the `{feature}` crate \
             feature is on."
        );
        self.state("Experimental.", &detail);
        self.note(gate.note.as_deref());
        self.expiry_and_issue(gate, context);
    }

    fn stable(&mut self, stable: &Stabilization, context: &Context) {
        self.state_since("Stable", stable.since_text());
        if let Some(feature) = &stable.feature {
            self.sentence(format!("It no longer needs the `{}` feature.", feature.value));
        }
        self.issue(stable.issue.as_deref(), context);
    }

    fn deprecated(&mut self, deprecation: &Deprecation, item: &Item, context: &Context) {
        let noun = item.noun();
        if deprecation.is_planned(context) {
            let when = match &deprecation.since {
                Some(Since::Version(version)) => format!("version {version}"),
                _ => "a future version".to_owned(),
            };
            self.set_badge("deprecated", "Deprecation planned", &format!("Planned for {when}"));
            self.state("Deprecation planned.", &format!("It will be deprecated in {when}."));
        } else {
            self.state_since("Deprecated", deprecation.since_text());
        }
        if let Some(removal) = &deprecation.removal {
            self.sentence(format!("This {noun} {}.", removal.phrase()));
        }
        if let Some(replacement) = &deprecation.replacement {
            self.sentence(format!("Use {} instead.", markdown::replacement(replacement)));
        }
        self.note(deprecation.note.as_deref());
    }

    fn note(&mut self, note: Option<&str>) {
        if let Some(note) = note {
            self.paragraph(markdown::text(note));
        }
    }

    fn expiry_and_issue(&mut self, gate: &Gate, context: &Context) {
        if let Some(expires) = &gate.expires {
            self.paragraph(format!("To be stabilized or removed by version {}.", expires.version));
        }
        self.issue(gate.issue.as_deref(), context);
    }

    fn issue(&mut self, issue: Option<&str>, context: &Context) {
        if let Some(issue) = issue {
            let link = issue_markdown(issue, context.repository.as_deref());
            self.paragraph(format!("Tracking issue: {link}"));
        }
    }
}

/// The level stated by a section that an earlier expansion left among `attributes`.
pub(crate) fn level_in_section(attributes: &[Attribute]) -> Option<Level> {
    let body = attributes.iter().rev().find_map(|it| {
        let text = it.doc_lines()?;
        Some(text.strip_prefix("\n\n")?.trim_start().strip_prefix(HEADING)?.trim_start().to_owned())
    })?;
    [
        ("**Unstable as", Level::ConstUnstable),
        ("**Stable as", Level::ConstStable),
        ("**Unstable.**", Level::Unstable),
        ("**Experimental.**", Level::Experimental),
        ("**Stable**", Level::Stable),
        ("**Deprecat", Level::Deprecated),
    ]
    .into_iter()
    .find_map(|(words, level)| body.starts_with(words).then_some(level))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::analysis::Analysis;
    use crate::engine::mark::Name;
    use crate::engine::syntax::Place;

    fn paragraphs(attributes: &str) -> Vec<String> {
        let context = Context {
            version: Some("1.2.0".into()),
            repository: Some("https://a.b/o/r".into()),
            ..Context::default()
        };
        let item =
            Item::parse_whole(format!("{attributes} pub const fn f() {{}}").parse().unwrap());
        let analysis = Analysis::of(&item, Place::Unknown, None, &Name::of, &context);
        let model = &analysis.cases[0].model;
        Section::new(&item, model, &model.gates, &context).unwrap().paragraphs
    }

    #[test]
    fn unstable_and_deprecated() {
        let attributes = r#"#[unstable(feature = "x", issue = 7, note = "*Why*", expires = "2")]
            #[upstream(crate = "dep", feature = "y")] #[deprecated(since = "1.1", scheduled_removal)]"#;
        assert_eq!(
            paragraphs(attributes),
            [
                "**Unstable.** Available only with the `unstable-x` crate feature. It may change or go away in any release.",
                r"\*Why\*",
                "Rests on unstable API upstream, in `dep`: `unstable-y`.",
                "To be stabilized or removed by version 2.0.0.",
                "Tracking issue: [#7](<https://a.b/o/r/issues/7>)",
                "**Deprecated** since version 1.1.0. This function will be removed in a future version.",
            ]
        );
    }

    #[test]
    fn stable_and_deprecated_or_planned_to_be() {
        let attributes = r#"#[stable(since = "1", feature = "x")] #[deprecated(since = "1.2", replacement = "g")]"#;
        assert_eq!(
            paragraphs(attributes),
            [
                "**Stable** since version 1.0.0. It no longer needs the `unstable-x` feature.",
                "**Deprecated** since version 1.2.0. Use `g` instead.",
            ]
        );
        assert_eq!(
            paragraphs(&attributes.replace("1.2", "1.3"))[1],
            "**Deprecation planned.** It will be deprecated in version 1.3.0. Use `g` instead."
        );
    }

    #[test]
    fn stable_with_either_const_level() {
        assert_eq!(
            paragraphs(r#"#[const_unstable(feature = "x")] #[stable]"#),
            [
                "**Stable**.",
                "**Unstable as a `const fn`.** Always callable, but `const` only with the `unstable-x` crate feature."
            ]
        );
        assert_eq!(
            paragraphs(r#"#[stable(since = "long ago")] #[const_stable(since = "1.1")]"#),
            [
                "**Stable** since version long ago.",
                "**Stable as a `const fn`** since version 1.1.0."
            ]
        );
    }

    #[test]
    fn experimental_and_deprecated() {
        let paragraphs = paragraphs(r#"#[experimental] #[deprecated = "Gone."]"#);
        assert!(
            paragraphs[0].starts_with("**Experimental.**") && paragraphs[0].contains("`unstable`")
        );
        assert_eq!(paragraphs[1..], ["**Deprecated**.", "Gone."]);
    }
}
