//! One mark as `list` gives it, and its JSON.

use serde::ser::{Serialize, SerializeMap, Serializer};
use stability_core::engine::mark::Removal;

use crate::commands::inventory::Entry;
use crate::scan::Marking;
use crate::source::cfg::{Cfg, Switch};

pub(super) struct Row<'a> {
    pub(super) package: &'a str,
    pub(super) entry: Entry<'a>,
}

impl Row<'_> {
    fn feature(&self) -> Option<&str> {
        if let Some(marking) = self.entry.marking {
            return marking.feature.as_deref();
        }
        self.entry.switches.iter().find_map(|switch| match switch {
            Switch::Feature(name) => Some(name.as_str()),
            Switch::Flag(_) => None,
        })
    }

    pub(super) fn since(&self) -> Option<String> {
        self.entry.marking?.since_text()
    }

    pub(super) fn scheduled_removal(&self) -> Option<String> {
        match (&self.entry.removal, &self.entry.marking?.deprecation()?.removal) {
            (Some(version), _) => Some(version.to_string()),
            (None, Some(Removal::Sometime)) => Some("TBD".to_owned()),
            _ => None,
        }
    }

    pub(super) fn expires(&self) -> Option<String> {
        Some(self.entry.marking?.gate()?.expires.as_ref()?.version.to_string())
    }
}

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entry = &self.entry;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("package", self.package)?;
        map.serialize_entry("path", &entry.path)?;
        map.serialize_entry("public_path", &entry.public_path)?;
        map.serialize_entry("kind", entry.kind)?;
        map.serialize_entry("level", entry.level.name())?;
        map.serialize_entry("feature", &self.feature())?;
        map.serialize_entry("since", &self.since())?;
        map.serialize_entry("scheduled_removal", &self.scheduled_removal())?;
        map.serialize_entry("expires", &self.expires())?;
        map.serialize_entry("issue", &entry.marking.and_then(Marking::issue))?;
        map.serialize_entry("file", &entry.at.source.name)?;
        map.serialize_entry("line", &entry.at.line())?;
        let is_rustc_deprecation = entry.is_hand_written && entry.marking.is_some();
        let cfg = if is_rustc_deprecation { &entry.condition } else { &entry.cfg };
        if entry.is_hand_written || cfg.is_some() {
            let cfg = cfg.as_ref().filter(|cfg| !matches!(cfg, Cfg::Attribute(_)));
            map.serialize_entry("cfg", &cfg.map(Cfg::to_string))?;
        }
        if let Some(condition) = &entry.condition {
            map.serialize_entry("condition", &condition.to_string())?;
        }
        if entry.is_doc_only {
            map.serialize_entry("doc_only", &true)?;
        }
        if let Some(new_name) = entry.new_name {
            map.serialize_entry("renamed_to", new_name)?;
        }
        map.end()
    }
}
