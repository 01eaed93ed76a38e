use toml::de::DeTable;

/// The keys of a manifest's `[features]`, or what is wrong with its text.
pub fn declared_features(manifest: &str) -> Result<Vec<String>, String> {
    let document = DeTable::parse(manifest).map_err(|error| {
        let before = error.span().and_then(|span| manifest.get(..span.start)).unwrap_or_default();
        format!("line {}: {}", before.matches('\n').count() + 1, error.message())
    })?;
    let Some(features) = document.get_ref().get("features") else { return Ok(Vec::new()) };
    let features = features.get_ref().as_table().ok_or("`features` is not a table")?;
    Ok(features.keys().map(|key| key.get_ref().to_string()).collect())
}

#[cfg(test)]
mod tests {
    use super::declared_features;

    #[test]
    fn every_way_to_write_a_feature_reads_the_same() {
        for manifest in [
            "[features]\nunstable-a = []\n",
            "\u{feff}[features]\r\nunstable-a = []\r\n",
            "[ \"features\" ]\n'unstable-a' = [] # unstable-b = []\n",
            "features.\"unstable-a\" = []\n",
            "features = {\n  \"unstable-\\x61\" = [],\n}\n",
            "note = '''\n[features]\nunstable-b = []\n'''\n[features]\nunstable-a = []\n",
        ] {
            assert_eq!(declared_features(manifest).unwrap(), ["unstable-a"], "{manifest}");
        }
    }

    #[test]
    fn a_broken_manifest_is_named_by_line() {
        assert!(declared_features("[features]\na = [\n= 1").unwrap_err().starts_with("line 3"));
        assert_eq!(declared_features("features = 1").unwrap_err(), "`features` is not a table");
    }
}
