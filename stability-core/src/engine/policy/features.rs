use proc_macro2::Span;

use super::Declared;
use crate::FeatureName;
use crate::engine::mark::Text;
use crate::engine::mark::arguments::{Arguments, Key};
use crate::engine::nearest;

pub(super) const FEATURES: Key = ("features", "features = [\"name\"]");

/// The features that a policy speaks of.
#[derive(Default)]
pub(super) struct Features {
    /// Sorted by name.
    pub(super) unstable: Vec<Text>,
    /// The unstable features that a `requires-` feature can ask for.
    pub(super) requestable: Vec<String>,
}

impl Features {
    /// From `features = [..]` if given, or else from the manifest.
    pub(super) fn read(given: &mut Arguments, declared: &Declared) -> Self {
        let names: &[String] = declared.as_deref().unwrap_or_default();
        let mut features = Self::default();
        if given.has("features") {
            for listed in given.texts("features").unwrap_or_default() {
                if let Some(feature) = given.check(listed.into_feature()) {
                    require_declared(given, &feature, declared);
                    features.add_unstable(feature);
                }
            }
        } else if let Err(why) = declared
            && given.is_valid()
        {
            let message = format!("{why}, or list the unstable features here: `features = [..]`");
            given.refuse(Span::call_site(), message);
        } else {
            for name in names {
                if FeatureName::of_cargo_feature(name).is_some() {
                    features.add_unstable(Text { value: name.clone(), span: Span::call_site() });
                }
            }
        }
        for name in names {
            if let Some(requested) = name.strip_prefix("requires-")
                && FeatureName::of_cargo_feature(requested).is_some()
            {
                features.requestable.push(requested.to_owned());
            }
        }
        // Without the manifest, any of them may have a `requires-` feature.
        if declared.is_err() {
            features.requestable.push("unstable".to_owned());
            for feature in &features.unstable {
                if feature.value != "unstable" {
                    features.requestable.push(feature.value.clone());
                }
            }
        }
        features
    }

    fn add_unstable(&mut self, feature: Text) {
        if let Err(place) = self.unstable.binary_search_by(|known| known.value.cmp(&feature.value))
        {
            self.unstable.insert(place, feature);
        }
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
