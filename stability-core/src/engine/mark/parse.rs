use proc_macro2::{Span, TokenStream};
use syn::spanned::Spanned;

use super::arguments::{self, Arguments, Key};
use super::{
    Deprecation, Gate, Mark, Name, Removal, Rename, Since, Stabilization, Switch, Text, Track,
    Upstream,
};
use crate::Level;
use crate::engine::Error;
use crate::engine::syntax::Attribute;
use crate::engine::version::is_placeholder;

const FEATURE: Key = ("feature", "feature = \"name\"");
const CFG: Key = ("cfg", "cfg(feature = \"name\")");
const DOC_ONLY: Key = ("doc_only", "doc_only");
const ISSUE: Key = ("issue", "issue = \"#123\"");
const NOTE: Key = ("note", "note = \"text\"");
const EXPIRES: Key = ("expires", "expires = \"2.0.0\"");
const REMOVE: Key = ("remove", "remove");
const RECURSIVE: Key = ("recursive", "recursive");
const SINCE: Key = ("since", "since = \"1.2.0\"");
const REPLACEMENT: Key = ("replacement", "replacement = \"new_name\"");
const REMOVAL: Key = ("scheduled_removal", "scheduled_removal = \"2.0.0\"");
const FROM: Key = ("from", "from = \"old_name\"");
const CRATE: Key = ("crate", "crate = \"dependency\"");

impl Mark {
    /// Reads the arguments of the attribute `name`, which stands at `span`.
    pub fn parse(name: Name, tokens: TokenStream, span: Span) -> Result<Self, Vec<Error>> {
        let keys: &[Key] = match name {
            Name::Level(Level::Unstable) => {
                &[FEATURE, CFG, DOC_ONLY, ISSUE, NOTE, EXPIRES, REMOVE, RECURSIVE]
            }
            Name::Level(Level::Experimental) => &[FEATURE, CFG, ISSUE, NOTE, EXPIRES],
            Name::Level(Level::ConstUnstable) => &[FEATURE, CFG, ISSUE],
            Name::Level(Level::Stable) => &[SINCE, ISSUE, FEATURE],
            Name::Level(Level::ConstStable) => &[SINCE],
            Name::Level(Level::Deprecated) => &[SINCE, NOTE, REPLACEMENT, REMOVAL],
            Name::Renamed => &[FROM, SINCE, NOTE, REMOVAL],
            Name::Upstream => &[CRATE, FEATURE],
            Name::Members => &[],
            Name::IfTrack | Name::UnlessTrack => {
                return track(name, tokens, span).map_err(|error| vec![error]);
            }
        };
        let mut arguments = Arguments::parse(name.as_str(), tokens, keys);
        let given = &mut arguments;
        let mark = match name {
            Name::Level(Level::Unstable) => Self::Unstable(gate(given, span)),
            Name::Level(Level::Experimental) => Self::Experimental(gate(given, span)),
            Name::Level(Level::ConstUnstable) => Self::ConstUnstable(gate(given, span)),
            Name::Level(Level::Stable) => Self::Stable(stabilization(given, span)),
            Name::Level(Level::ConstStable) => {
                let stabilization = stabilization(given, span);
                if let Some(since) = &stabilization.since
                    && !is_placeholder(&since.value)
                {
                    given.check(since.to_version());
                }
                Self::ConstStable(stabilization)
            }
            Name::Level(Level::Deprecated) => Self::Deprecated(deprecation(given)),
            Name::Renamed => Self::Renamed(rename(given, span)),
            Name::Upstream => Self::Upstream(upstream(given, span)),
            Name::Members | Name::IfTrack | Name::UnlessTrack => Self::Members,
        };
        arguments.finish(mark)
    }

    /// Reads an attribute that rustc has not taken apart for us.
    pub(crate) fn parse_attribute(name: Name, attribute: &Attribute) -> Result<Self, Vec<Error>> {
        let tokens = match (attribute.input().first(), attribute.arguments()) {
            (None, _) => TokenStream::new(),
            (_, Some(tokens)) => tokens,
            (Some(unexpected), None) => {
                let name = name.as_str();
                let message = format!("`{name}` takes its arguments in parentheses: `{name}(..)`");
                return Err(vec![Error::new(unexpected.span(), message)]);
            }
        };
        Self::parse(name, tokens, attribute.span())
    }

    /// Reads rustc's `#[deprecated]`, `#[deprecated = ".."]` or `#[deprecated(since, note)]`.
    pub(crate) fn parse_rustc_deprecated(attribute: &Attribute) -> Result<Self, Vec<Error>> {
        let tokens = attribute.arguments().unwrap_or_default();
        let mut given = Arguments::parse("deprecated", tokens, &[SINCE, NOTE]);
        let deprecation = Deprecation {
            since: given.prose("since").map(|since| match is_placeholder(&since) {
                true => Since::Placeholder(since),
                false => Since::Unchecked(since),
            }),
            note: given.prose("note").or_else(|| attribute.text()),
            ..Deprecation::default()
        };
        given.finish(Self::RustcDeprecated(deprecation))
    }
}

fn feature_or_catch_all(given: &mut Arguments, span: Span) -> Text {
    given.feature().unwrap_or_else(|| Text { value: "unstable".to_owned(), span })
}

fn switch(given: &mut Arguments, span: Span) -> Switch {
    if let Some(doc_only) = given.flag("doc_only") {
        if let Some(other) = ["feature", "cfg", "remove"].into_iter().find(|name| given.has(name)) {
            let message = format!(
                "`doc_only` leaves the item public in every build, so it cannot go with `{other}`; \
                 keep one of them"
            );
            given.refuse(doc_only, message);
        }
        return Switch::DocOnly;
    }
    match given.span("cfg") {
        Some(cfg) if given.has("feature") => {
            let message = "`cfg(..)` takes the place of `feature`; keep one of them, or ask for \
                           both with `cfg(all(feature = \"..\", ..))`";
            given.refuse(cfg, message.to_owned());
        }
        Some(_) => {
            if let Some(predicate) = given.predicate() {
                return Switch::Cfg(predicate);
            }
        }
        None => {}
    }
    Switch::Feature(feature_or_catch_all(given, span))
}

fn gate(given: &mut Arguments, span: Span) -> Gate {
    Gate {
        span,
        switch: switch(given, span),
        issue: given.issue(),
        note: given.prose("note"),
        expires: given.deadline("expires"),
        remove: given.flag("remove").is_some(),
        recursive: given.flag("recursive"),
    }
}

fn stabilization(given: &mut Arguments, span: Span) -> Stabilization {
    Stabilization {
        span,
        since: given.text("since"),
        issue: given.issue(),
        feature: given.feature(),
    }
}

fn deprecation(given: &mut Arguments) -> Deprecation {
    let since = given.text("since");
    let since_span = since.as_ref().map(|since| since.span);
    let since = since.and_then(|since| match since.value.trim() {
        "TBD" => Some(Since::ToBeDecided),
        text if is_placeholder(text) => Some(Since::Placeholder(text.to_owned())),
        _ => given.check(since.to_version()).map(Since::Version),
    });
    let removal = match given.word("scheduled_removal") {
        Some(_) => Some(Removal::Sometime),
        None => given.deadline("scheduled_removal").map(Removal::In),
    };
    if let (Some(Since::Version(since)), Some(Removal::In(removal))) = (&since, &removal)
        && removal.version <= *since
    {
        let message = format!(
            "`scheduled_removal` ({}) must be later than `since` ({since}); the next breaking \
             version is {}",
            removal.version,
            since.next_breaking()
        );
        given.refuse(removal.span, message);
    }
    Deprecation {
        since,
        since_span,
        removal,
        note: given.prose("note"),
        replacement: given.prose("replacement"),
    }
}

fn rename(given: &mut Arguments, span: Span) -> Rename {
    let from = match given.text("from") {
        Some(from) => given.check(from.into_identifier()),
        None if given.is_valid() => {
            given.refuse(span, format!("`renamed` needs the old name; write `{}`", FROM.1));
            None
        }
        None => None,
    };
    let from = from.unwrap_or(Text { value: String::new(), span });
    Rename { from, deprecation: deprecation(given) }
}

fn upstream(given: &mut Arguments, span: Span) -> Upstream {
    let mut dependency = given.text("crate").unwrap_or(Text { value: String::new(), span });
    dependency.value = dependency.value.trim().to_owned();
    let is_legal = |letter: char| unicode_ident::is_xid_continue(letter) || letter == '-';
    if given.is_valid() && (dependency.value.is_empty() || !dependency.value.chars().all(is_legal))
    {
        let message = format!("`upstream` needs the name of a dependency; write `{}`", CRATE.1);
        given.refuse(dependency.span, message);
    }
    Upstream { dependency, feature: feature_or_catch_all(given, span).value }
}

fn track(name: Name, tokens: TokenStream, span: Span) -> Result<Mark, Error> {
    let wrong_form = |span: Span| {
        let name = name.as_str();
        Error::new(span, format!("`{name}` takes pre-release tags in quotes: `{name}(\"dev\")`"))
    };
    let mut tracks = Vec::new();
    for entry in arguments::list(tokens, "\"dev\"")? {
        let text = Text::from_unnamed(&entry);
        tracks.push(text.ok_or_else(|| wrong_form(entry.span()))?.into_track()?);
    }
    if tracks.is_empty() {
        return Err(wrong_form(span));
    }
    Ok(Mark::Track(Track { tracks, keeps_when_on: name == Name::IfTrack }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gate(arguments: &str) -> Result<Gate, Vec<String>> {
        match Mark::parse(
            Name::Level(Level::Unstable),
            arguments.parse().unwrap(),
            Span::call_site(),
        ) {
            Ok(mark) => Ok(mark.gate().unwrap().clone()),
            Err(errors) => Err(errors.into_iter().map(|error| error.message).collect()),
        }
    }

    #[test]
    fn arguments_read_the_same_with_and_without_a_flag_among_them() {
        for flag in ["", "remove,", "remove = true, recursive = false,"] {
            let gate =
                gate(&format!(r#"{flag} feature = r" x ", issue = 7, reason = "a\tb","#)).unwrap();
            assert_eq!(gate.switch.feature().unwrap().value, "unstable-x");
            assert_eq!((gate.issue.as_deref(), gate.note.as_deref()), (Some("7"), Some("a\tb")));
            assert_eq!((gate.remove, gate.recursive.is_some()), (!flag.is_empty(), false));
        }
        assert_eq!(gate("").unwrap().switch.feature().unwrap().value, "unstable");
    }

    #[test]
    fn a_gate_has_one_switch() {
        for (arguments, reason) in [
            (r#"feature = "x", cfg(k)"#, "takes the place of `feature`"),
            (r#"cfg(k), doc_only"#, "cannot go with `cfg`"),
            (r#"doc_only, feature = "x""#, "cannot go with `feature`"),
            (r#"doc_only, remove"#, "cannot go with `remove`"),
            (r#"cfg = "k""#, "write `cfg(feature"),
        ] {
            let errors = gate(arguments).unwrap_err();
            assert!(errors.len() == 1 && errors[0].contains(reason), "{errors:?}");
        }
    }

    #[test]
    fn each_mistake_is_one_error() {
        let errors = gate(r#"isue = "1", expires = "soon""#).unwrap_err();
        assert_eq!(errors.len(), 2);
        assert!(
            errors[0].ends_with("did you mean `issue`?") && errors[1].contains("not a version")
        );
    }
}
