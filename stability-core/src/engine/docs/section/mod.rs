//! The words of the badge and the section.

use std::fmt::Write;

use proc_macro2::Span;

use super::{issue, markdown};
use crate::engine::mark::{Deprecation, Gate, Since, Stabilization, Upstream};
use crate::engine::syntax::Item;
use crate::engine::{Context, Stability};

const HEADING: &str = "# Stability";
const FEATURE: &str = "crate feature";
const MAY_CHANGE: &str = "It may change or go away in any release.";
/// A paragraph that shows nothing. Without one, the heading would become the item's summary.
const NO_SUMMARY: &str = "<span></span>";

#[derive(Debug, Default)]
pub(super) struct Section {
    pub(super) badge: Option<String>,
    /// Whether the text depends on the package's `repository`.
    pub(super) has_issue_number: bool,
    /// The sentence of the first paragraph that names the gates.
    availability: Option<String>,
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
            let needs = format!("`const` only with {}", gate.switch.requirement(FEATURE));
            section
                .paragraph(format!("**Unstable as a `const fn`.** Always callable, but {needs}."));
            section.issue(gate.issue.as_deref(), gate.span, context);
        }
        if let Some(stable) = &model.const_stable {
            section.state_since("Stable as a `const fn`", stable.since_text());
        }
        if let Some(deprecation) = &model.deprecation {
            section.deprecated(deprecation, model.subject_of_removal(item), context);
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

    /// A summary line for an item that has none. What it says leaves the section.
    pub(super) fn take_summary(&mut self) -> String {
        let Some(availability) = self.availability.take() else { return NO_SUMMARY.to_owned() };
        self.paragraphs[0] = format!("**Unstable.** {MAY_CHANGE}");
        availability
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

    fn state_since(&mut self, level: &str, since: Option<String>) {
        let since = since.map(|since| markdown::text(&since)).filter(|since| !since.is_empty());
        let since = since.map_or(String::new(), |since| format!(" since version {since}"));
        self.paragraph(format!("**{level}**{since}."));
    }

    fn set_badge(&mut self, class: &str, label: &str, title: &str) {
        if self.badge.is_none() {
            self.badge =
                Some(format!("<span class=\"stab {class}\" title=\"{title}\">{label}</span>"));
        }
    }

    fn unstable(&mut self, gates: &[Gate], model: &Stability, context: &Context) {
        let (availability, title) = availability(gates);
        if context.may_be_documenting() {
            self.set_badge("unstable", "Unstable", &title);
        }
        self.paragraph(format!("**Unstable.** {availability} {MAY_CHANGE}"));
        self.availability = Some(availability);
        for gate in gates {
            self.note(gate.note.as_deref());
        }
        if !model.upstreams.is_empty() {
            let mut names = Vec::new();
            for Upstream { dependency, feature } in &model.upstreams {
                names.push(format!("`{}`: `{feature}`", dependency.value));
            }
            self.paragraph(format!("Rests on unstable API upstream, in {}.", names.join(" and ")));
        }
        for gate in gates {
            self.expiry_and_issue(gate, context);
        }
    }

    fn experimental(&mut self, gate: &Gate, context: &Context) {
        let switch = gate.switch.requirement(FEATURE);
        let (title, when) = match gate.switch.feature() {
            Some(feature) => {
                (format!("the feature {}", feature.value), format!("until {switch} is on"))
            }
            None => (tooltip(&switch), format!("in a build without {switch}")),
        };
        self.set_badge("unstable", "Experimental", &format!("Warns without {title}"));
        self.paragraph(format!("**Experimental.** {MAY_CHANGE} Each use warns {when}."));
        self.note(gate.note.as_deref());
        self.expiry_and_issue(gate, context);
    }

    fn stable(&mut self, stable: &Stabilization, context: &Context) {
        self.state_since("Stable", stable.since_text());
        if let Some(feature) = &stable.feature {
            self.sentence(format!("It no longer needs the `{}` feature.", feature.value));
        }
        self.issue(stable.issue.as_deref(), stable.span, context);
    }

    fn deprecated(&mut self, deprecation: &Deprecation, subject: &str, context: &Context) {
        if deprecation.is_planned(context) {
            let when = match &deprecation.since {
                Some(Since::Version(version)) => format!("version {version}"),
                _ => "a future version".to_owned(),
            };
            self.set_badge("deprecated", "Deprecation planned", &format!("Planned for {when}"));
            self.paragraph(format!("**Deprecation planned.** It will be deprecated in {when}."));
        } else {
            self.state_since("Deprecated", deprecation.since_text());
        }
        if let Some(removal) = &deprecation.removal {
            self.sentence(format!("This {subject} {}.", removal.phrase()));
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
        self.issue(gate.issue.as_deref(), gate.span, context);
    }

    fn issue(&mut self, issue: Option<&str>, span: Span, context: &Context) {
        if let Some(issue) = issue {
            self.has_issue_number |= issue::number(issue).is_some();
            let link = issue::issue_markdown(issue, context.repository_at(span));
            self.paragraph(format!("Tracking issue: {link}"));
        }
    }
}

/// The sentence that says what the gates need, and the same for the badge's tooltip.
fn availability(gates: &[Gate]) -> (String, String) {
    let (mut features, mut needs) = (Vec::<String>::new(), Vec::<String>::new());
    for gate in gates {
        let (list, entry) = match gate.switch.feature() {
            Some(feature) => (&mut features, feature.value.clone()),
            None if gate.switch.is_doc_only() => continue,
            None => (&mut needs, gate.switch.requirement(FEATURE)),
        };
        if !list.contains(&entry) {
            list.push(entry);
        }
    }
    let noun = if features.len() == 1 { "feature" } else { "features" };
    let has_only_features = needs.is_empty();
    if !features.is_empty() {
        needs.insert(0, format!("the `{}` crate {noun}", features.join("` and `")));
    }
    if needs.is_empty() {
        let sentence = "Always available, but outside the crate's semver promise.";
        return (sentence.to_owned(), "May change in any release".to_owned());
    }
    let needs = needs.join(" and ");
    let title = match has_only_features {
        true => format!("Needs the {noun} {}", features.join(" and ")),
        false => format!("Needs {}", tooltip(&needs)),
    };
    (format!("Available only with {needs}."), title)
}

/// A line of Markdown as the value of an HTML attribute.
fn tooltip(markdown: &str) -> String {
    let mut html = String::new();
    for letter in markdown.chars() {
        match letter {
            '`' => {}
            '&' | '"' | '<' | '>' => html.push_str(&format!("&#{};", u32::from(letter))),
            _ => html.push(letter),
        }
    }
    html
}

#[cfg(test)]
mod tests;
