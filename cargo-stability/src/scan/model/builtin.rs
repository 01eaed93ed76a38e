//! What an item's attributes say, other than ours.

use stability_core::engine::syntax::Attribute;

use crate::report::location::Location;
use crate::source::cfg::Cfg;

/// rustc's attributes that are common on items, beside those that `Builtins` reads.
const INERT: [&str; 20] = [
    "allow",
    "automatically_derived",
    "cold",
    "deny",
    "expect",
    "export_name",
    "forbid",
    "inline",
    "link",
    "link_name",
    "link_section",
    "macro_use",
    "must_use",
    "no_mangle",
    "path",
    "target_feature",
    "track_caller",
    "used",
    "warn",
    // In a macro's definition, `#[$meta]` has no path.
    "",
];
const TOOLS: [&str; 3] = ["clippy", "diagnostic", "rustfmt"];
const STANDARD_DERIVES: [&str; 9] =
    ["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

#[derive(Default)]
pub(crate) struct Builtins {
    /// Each `cfg`, and each attribute of another crate that means unstable.
    pub(crate) conditions: Vec<(Cfg, Location)>,
    /// For each `cfg_attr(.., doc(hidden))`, the condition under which it does not hide the item.
    pub(crate) documented_if: Vec<(Cfg, Location)>,
    /// The path, the condition and the place of each attribute in a `cfg_attr`, other than `doc`.
    pub(crate) conditional: Vec<(String, Cfg, Location)>,
    pub(crate) is_exported: bool,
    pub(crate) is_hidden: bool,
    pub(crate) is_non_exhaustive: bool,
    pub(crate) has_repr: bool,
    /// The variant that `derive(Default)` gives.
    pub(crate) is_default: bool,
    /// Another crate's derive may add methods.
    pub(crate) has_foreign_derive: bool,
    /// Another crate's attribute macro may change the item in any way.
    pub(crate) has_attribute_macro: bool,
    /// An unknown attribute after a derive is that derive's helper.
    has_derive: bool,
}

impl Builtins {
    /// When the attribute `path` applies, if it is written in a `cfg_attr`.
    pub(crate) fn condition_of(&self, path: &str) -> Option<Cfg> {
        let alike = self.conditional.iter().filter(|(own, ..)| own == path);
        let conditions: Vec<Cfg> = alike.map(|(_, cfg, _)| cfg.clone()).collect();
        (!conditions.is_empty()).then(|| Cfg::any(conditions))
    }

    /// Notes one attribute that is neither ours, nor a `cfg`, nor a deprecation.
    pub(crate) fn take(&mut self, attribute: &Attribute) {
        match attribute.path.as_str() {
            "doc" => self.is_hidden |= attribute.is_doc_hidden(),
            "macro_export" => self.is_exported = true,
            "non_exhaustive" => self.is_non_exhaustive = true,
            "default" => self.is_default = true,
            "repr" => self.has_repr = true,
            "derive" => {
                self.has_derive = true;
                let mut tokens = attribute.arguments().into_iter().flatten();
                self.has_foreign_derive |= tokens.any(|token| {
                    let text = token.to_string();
                    text != "," && !STANDARD_DERIVES.contains(&text.as_str())
                });
            }
            path => {
                self.has_attribute_macro |= match path.split_once("::") {
                    Some((prefix, _)) => !TOOLS.contains(&prefix),
                    None => !self.has_derive && !INERT.contains(&path),
                };
            }
        }
    }
}
