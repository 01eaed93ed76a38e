use super::{Deprecation, Error, parse_item};
use crate::Level;
use crate::engine::mark::{Mark, Name};

/// One attribute of `stability`, with its arguments read and checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    name: Name,
    feature: Option<String>,
    cfg: Option<String>,
    is_doc_only: bool,
    since: Option<String>,
    issue: Option<String>,
    note: Option<String>,
    expires: Option<String>,
    old_name: Option<String>,
    deprecation: Option<Deprecation>,
}

impl Attribute {
    /// Reads one attribute as it stands in the source. Its path is `stability::NAME`,
    /// `instability::NAME` or a bare `NAME`.
    ///
    /// ```
    /// use stability_core::{Attribute, Level};
    ///
    /// let attribute = Attribute::parse(r#"#[stability::unstable(feature = "gpu", issue = 42)]"#)?;
    /// assert_eq!(attribute.level(), Some(Level::Unstable));
    /// assert_eq!(attribute.feature(), Some("unstable-gpu"));
    /// assert_eq!(attribute.issue(), Some("42"));
    ///
    /// let error = Attribute::parse(r#"#[stability::stable(sinse = "1.0.0")]"#).unwrap_err();
    /// assert!(error.to_string().ends_with("did you mean `since`?"));
    /// # Ok::<(), stability_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `source` is not exactly one attribute of `stability`, or its arguments are wrong.
    pub fn parse(source: &str) -> Result<Self, Error> {
        let item = parse_item(source)?;
        let ([written], [], []) = (&*item.attributes, &*item.visibility, &*item.tokens) else {
            return Err(Error::new(
                "expected one attribute and no more, such as `#[stability::unstable]`",
            ));
        };
        let name = Name::of(written).ok_or_else(|| {
            Error::new(format!("`{}` is not an attribute of `stability`", written.path))
        })?;
        let mark = Mark::parse_attribute(name, written).map_err(|errors| Error::of_all(&errors))?;
        Ok(Self::new(name, mark))
    }

    fn new(name: Name, mark: Mark) -> Self {
        let mut attribute = Self {
            name,
            feature: None,
            cfg: None,
            is_doc_only: false,
            since: None,
            issue: None,
            note: None,
            expires: None,
            old_name: None,
            deprecation: None,
        };
        match mark {
            Mark::Unstable(gate) | Mark::Experimental(gate) | Mark::ConstUnstable(gate) => {
                attribute.feature = gate.switch.feature().map(|feature| feature.value.clone());
                attribute.cfg = gate.switch.cfg().map(ToString::to_string);
                attribute.is_doc_only = gate.switch.is_doc_only();
                (attribute.issue, attribute.note) = (gate.issue, gate.note);
                attribute.expires = gate.expires.map(|deadline| deadline.version.to_string());
            }
            Mark::Stable(stable) | Mark::ConstStable(stable) => {
                attribute.since = stable.since_text();
                attribute.feature = stable.feature.map(|feature| feature.value);
                attribute.issue = stable.issue;
            }
            Mark::Deprecated(deprecation) | Mark::RustcDeprecated(deprecation) => {
                attribute.deprecation = Some(Deprecation::new(&deprecation));
                (attribute.since, attribute.note) = (deprecation.since_text(), deprecation.note);
            }
            Mark::Renamed(rename) => {
                let old_name = Some(rename.from.value);
                attribute =
                    Self { old_name, ..Self::new(name, Mark::Deprecated(rename.deprecation)) };
            }
            Mark::Upstream(_) | Mark::Track(_) | Mark::Members => {}
        }
        attribute
    }

    /// The last word of its path, such as `unstable` or `renamed`.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name.as_str()
    }

    /// The level that it gives its item. `renamed`, `upstream`, `members` and the tracks give none.
    #[must_use]
    pub fn level(&self) -> Option<Level> {
        self.name.level()
    }

    /// The Cargo feature that gates the item, or for `stable` the one that once did. A
    /// `cfg(..)` gives one only if its predicate is just that feature.
    #[must_use]
    pub fn feature(&self) -> Option<&str> {
        self.feature.as_deref()
    }

    /// The predicate in `cfg(..)`, spaced as rustfmt would write it.
    ///
    /// ```
    /// use stability_core::Attribute;
    ///
    /// let attribute = Attribute::parse(r#"#[stability::unstable(cfg(feature="internals"))]"#)?;
    /// assert_eq!(attribute.cfg(), Some(r#"feature = "internals""#));
    /// assert_eq!(attribute.feature(), Some("internals"));
    /// assert!(Attribute::parse("#[stability::unstable(doc_only)]")?.is_doc_only());
    /// # Ok::<(), stability_core::Error>(())
    /// ```
    #[must_use]
    pub fn cfg(&self) -> Option<&str> {
        self.cfg.as_deref()
    }

    /// Whether it has `doc_only`, and so calls its item unstable without gating it.
    #[must_use]
    pub fn is_doc_only(&self) -> bool {
        self.is_doc_only
    }

    /// `since`, completed to three numbers where it is a version.
    #[must_use]
    pub fn since(&self) -> Option<&str> {
        self.since.as_deref()
    }

    /// `issue`, as written.
    #[must_use]
    pub fn issue(&self) -> Option<&str> {
        self.issue.as_deref()
    }

    /// `note`, or `reason`.
    #[must_use]
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// The version by which an unstable item is to be stable or gone.
    #[must_use]
    pub fn expires(&self) -> Option<&str> {
        self.expires.as_deref()
    }

    /// The `from` of `renamed`.
    #[must_use]
    pub fn old_name(&self) -> Option<&str> {
        self.old_name.as_deref()
    }

    /// The schedule of a `deprecated` item, or of the old name of a `renamed` one.
    #[must_use]
    pub fn deprecation(&self) -> Option<&Deprecation> {
        self.deprecation.as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::Attribute;

    #[test]
    fn a_rename_has_an_old_name_and_a_schedule() {
        let source = r#"#[stability::renamed(from = "a", since = "1", note = "Why.", scheduled_removal = "2")]"#;
        let rename = Attribute::parse(source).unwrap();
        assert_eq!(
            (rename.name(), rename.level(), rename.old_name()),
            ("renamed", None, Some("a"))
        );
        assert_eq!((rename.since(), rename.note()), (Some("1.0.0"), Some("Why.")));
        assert_eq!(rename.deprecation().unwrap().scheduled_removal(), Some("2.0.0"));
    }

    #[test]
    fn other_text_is_an_error_that_says_why() {
        let deep = format!("#[unstable(note = {}1{})]", "(".repeat(9999), ")".repeat(9999));
        for (source, reason) in [
            ("", "expected one attribute"),
            ("#[unstable] #[stable]", "expected one attribute"),
            ("#[unstable] fn f() {}", "expected one attribute"),
            ("#[unstable(", "not Rust source"),
            ("#[inline]", "`inline` is not an attribute of `stability`"),
            ("#[unstable(expires = \"soon\")]", "not a version"),
            (&deep, "past the limit"),
        ] {
            assert!(Attribute::parse(source).unwrap_err().to_string().contains(reason), "{reason}");
        }
    }
}
