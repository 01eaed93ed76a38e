//! Reads a value of `--package` or `--exclude`: a glob, or a specification as in `cargo help pkgid`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use cargo_metadata::Package;
use cargo_metadata::semver::Version;
use glob::Pattern;
use percent_encoding::percent_decode_str;

use super::files::canonical;

pub(super) enum Spec<'a> {
    Glob(Pattern),
    Id { url: Option<&'a str>, name: &'a str, version: Option<PartialVersion> },
}

pub(super) enum PartialVersion {
    Major(u64),
    Minor(u64, u64),
    Whole(Version),
}

impl<'a> Spec<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        let is_url = text.contains("://");
        if !is_url && text.contains(['*', '?', '[', ']']) {
            let pattern = Pattern::new(text)
                .map_err(|error| anyhow!("`{text}` is no glob pattern: {}", error.msg))?;
            return Ok(Self::Glob(pattern));
        }
        if !is_url && text.contains(['/', '\\']) {
            bail!("`{text}` looks like a path; name the package, or use `--manifest-path`");
        }
        let (url, name, version) = if is_url {
            let (url, fragment) = text.split_once('#').unwrap_or((text, ""));
            let directory = url.rsplit('/').next().unwrap_or_default();
            match split_version(fragment) {
                ("", None) => (Some(url), directory, None),
                (version, None) if version.starts_with(|first: char| first.is_ascii_digit()) => {
                    (Some(url), directory, Some(version))
                }
                (name, version) => (Some(url), name, version),
            }
        } else {
            let (name, version) = split_version(text);
            (None, name, version)
        };
        if name.is_empty() {
            bail!("`{text}` names no package; write `NAME`, `NAME@VERSION` or `URL#NAME`");
        }
        let version = version.map(|version| {
            PartialVersion::parse(version).ok_or_else(|| {
                anyhow!("`{version}` in `{text}` is no version; write one like 1, 1.2 or 1.2.3")
            })
        });
        Ok(Self::Id { url, name, version: version.transpose()? })
    }

    pub(super) fn matches(&self, member: &Package) -> bool {
        match self {
            Self::Glob(pattern) => pattern.matches(&member.name),
            Self::Id { url, name, version } => {
                *member.name == percent_decode_str(name).decode_utf8_lossy()
                    && version.as_ref().is_none_or(|version| version.matches(&member.version))
                    && url.is_none_or(|url| is_directory_of(url, member))
            }
        }
    }
}

impl PartialVersion {
    fn parse(text: &str) -> Option<Self> {
        let padded = |zeros: &str| Version::parse(&format!("{text}{zeros}")).ok();
        padded("")
            .map(Self::Whole)
            .or_else(|| padded(".0").map(|version| Self::Minor(version.major, version.minor)))
            .or_else(|| padded(".0.0").map(|version| Self::Major(version.major)))
    }

    /// A pre-release must be spelled out, while build metadata may be left off.
    fn matches(&self, version: &Version) -> bool {
        match self {
            Self::Major(major) => version.pre.is_empty() && version.major == *major,
            Self::Minor(major, minor) => {
                version.pre.is_empty() && (version.major, version.minor) == (*major, *minor)
            }
            Self::Whole(whole) if whole.build.is_empty() => whole.cmp_precedence(version).is_eq(),
            Self::Whole(whole) => whole == version,
        }
    }
}

fn split_version(text: &str) -> (&str, Option<&str>) {
    text.split_once(['@', ':']).map_or((text, None), |(name, version)| (name, Some(version)))
}

/// A member's source is always its directory, so only a `file:` URL can name one.
fn is_directory_of(url: &str, member: &Package) -> bool {
    let directory = |url: &str| -> Option<PathBuf> {
        let path = url.strip_prefix("path+").unwrap_or(url).strip_prefix("file://")?;
        let path = percent_decode_str(path.strip_prefix("localhost").unwrap_or(path));
        Some(canonical(path.decode_utf8_lossy().as_ref().as_ref()))
    };
    let own = member.id.repr.split('#').next().and_then(directory);
    own.is_some() && own == directory(url)
}
