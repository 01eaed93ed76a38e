use proc_macro2::Span;

use super::Declared;
use crate::FeatureName;
use crate::engine::mark::Text;
use crate::engine::mark::arguments::{Arguments, Key};
use crate::engine::nearest;

pub(super) const FEATURES: Key = ("features", "features = [\"name\"]");

/// The features that a policy speaks of, sorted.
#[derive(Default)]
pub(super) struct Features {
    pub(super) unstable: Vec<Text>,
    /// The unstable features that a `requires-` feature can ask for.
    pub(super) requestable: Vec<String>,
}

impl Features {
    /// From `features = [..]` if given, or else from the manifest.
    pub(super) fn read(given: &mut Arguments, declared: &Declared) -> Self {
        let is_unstable = |name: &&str| FeatureName::of_cargo_feature(name).is_some();
        let names = || declared.iter().flatten().map(String::as_str);
        let mut unstable = Vec::new();
        if given.has("features") {
            for listed in given.texts("features").unwrap_or_default() {
                if let Some(feature) = given.check(listed.into_feature()) {
                    require_declared(given, &feature, declared);
                    unstable.push(feature);
                }
            }
        } else if let Err(why) = declared
            && given.is_valid()
        {
            let message = format!("{why}, or list the unstable features here: `features = [..]`");
            given.refuse(Span::call_site(), message);
        } else {
            let text = |name: &str| Text { value: name.to_owned(), span: Span::call_site() };
            unstable.extend(names().filter(is_unstable).map(text));
        }
        unstable.sort_by(|left, right| left.value.cmp(&right.value));
        unstable.dedup_by(|left, right| left.value == right.value);

        let mut requestable: Vec<String> = match declared {
            Ok(_) => {
                let requested = names().filter_map(|name| name.strip_prefix("requires-"));
                requested.filter(is_unstable).map(str::to_owned).collect()
            }
            Err(_) => unstable
                .iter()
                .map(|feature| feature.value.clone())
                .chain(["unstable".into()])
                .collect(),
        };
        requestable.sort();
        requestable.dedup();
        Self { unstable, requestable }
    }
}

/// A rule about a feature that does not exist would never fire, so a typo is an error.
pub(super) fn require_declared(given: &mut Arguments, feature: &Text, declared: &Declared) {
    let Ok(declared) = declared else { return };
    let name = &feature.value;
    if !declared.contains(name) {
        let guess = nearest(name, declared.iter().map(String::as_str));
        let guess = guess.map_or(String::new(), |guess| format!(", or did you mean `{guess}`?"));
        let message = format!(
            "Cargo.toml has no feature `{name}`; add `{name} = []` under `[features]`{guess}"
        );
        given.refuse(feature.span, message);
    }
}
