//! Code that this build does not compile, and code that reads a name without writing it as a word.

use std::rc::Rc;

use super::change::Site;
use crate::migrate::code::file::Role;
use crate::migrate::code::sources::Sources;
use crate::migrate::code::{macros, sharing};
use crate::source::identifiers::has_word;
use crate::source::tokens::{Kind, Tokens};

/// Attributes whose strings are for people.
const PROSE_ATTRIBUTES: [&str; 7] =
    ["doc", "deprecated", "must_use", "ignore", "should_panic", "cfg", "path"];

/// Whether the compiler might be silent about a deprecated item at `site`.
pub(super) fn may_be_unreported(sources: &Sources<'_>, package: usize, site: &Site) -> bool {
    sources.objection(package, &site.file.tokens.source.path).is_some()
        || macros::may_be_dropped(&site.file.tokens, site.index)
        || allows_deprecated(site)
        || site.file.attributes_around(site.index).iter().any(|text| text.starts_with("cfg"))
        // The attributes of a module may be in another file.
        || sources.enclosing(package, site).iter().any(|around| {
            let mut modules = around.tree().ancestry(around.id).map(|id| &around.tree()[id]);
            modules.any(|node| !node.builtins.conditions.is_empty())
        })
}

/// Whether a `cfg` other than `test` may leave `site` out of this build.
pub(crate) fn is_conditional(site: &Site) -> bool {
    let is_condition = |text: &String| {
        text.starts_with("cfg(") && !matches!(&**text, "cfg(test)" | "cfg(not(test))")
    };
    site.file.attributes_around(site.index).iter().any(is_condition)
}

/// For a `site` in a file that no module leads to: whether it may get a name from the package's
/// modules. A macro may declare that file, and it may start with `use super::*`.
pub(crate) fn may_reach_modules(site: &Site) -> bool {
    let imported = site.file.imports.iter().map(|import| import.prefix.clone());
    let mut prefixes = imported.chain(site.file.prefix_of(site.index));
    prefixes.any(|path| path.first().is_some_and(|first| first == "super" || first == "crate"))
}

pub(super) fn allows_deprecated(site: &Site) -> bool {
    site.file.attributes_around(site.index).iter().any(|text| {
        (text.contains("allow(") || text.contains("expect("))
            && (text.contains("deprecated") || text.contains("warnings"))
    })
}

/// Every place in the package that may use the old name unseen, with what stands there.
pub(crate) fn hidden_readers(
    sources: &Sources<'_>,
    package: usize,
    old: &str,
    new: &str,
) -> Vec<(Site, String)> {
    let mut readers: Vec<(Site, String)> = Vec::new();
    for file in sources.files(package) {
        for index in 0..file.tokens.len() {
            let site = || Site { file: Rc::clone(&file), index, reported: None };
            if macros::is_call(&file.tokens, index) && !macros::is_plain(file.tokens.text(index)) {
                if call_may_read(sources, package, &site(), old, new) {
                    readers.push((site(), format!("`{}!`", file.tokens.text(index))));
                }
            } else if string_may_read(&file.tokens, index, old) {
                readers.push((site(), "the string".to_owned()));
            }
        }
    }
    readers
}

/// The package's own macros are left out, since the words in their bodies can be edited.
fn call_may_read(sources: &Sources<'_>, package: usize, call: &Site, old: &str, new: &str) -> bool {
    let is_unseen =
        || is_conditional(call) || !sources.is_compiled(package, &call.file.tokens.source.path);
    match sharing::included_file(&call.file.tokens, call.index) {
        Some(path) => match path.and_then(|path| sources.file(&path)) {
            Some(file) => [old, new, "include"].iter().any(|word| {
                file.occurrences(word)
                    .iter()
                    .any(|index| !matches!(file.role(*index), Role::Member | Role::Label))
            }),
            None => is_unseen(),
        },
        None if call.word() == old || sources.defines_macro(package, call.word()) => false,
        // Where the call is compiled, the build shows whether it needs the name.
        None => is_unseen() && sources.words_of_call(package, call).contains(old),
    }
}

/// As `#[serde(default = "old")]` and `"{:old$}"` do.
fn string_may_read(tokens: &Tokens, index: usize, name: &str) -> bool {
    let text = tokens.text(index);
    if tokens.kind(index) != Kind::Other || !text.contains('"') || !has_word(text, name) {
        return false;
    }
    let is_prose = |open: usize| {
        PROSE_ATTRIBUTES.contains(&tokens.text(open + 1)) && macros::is_attribute(tokens, open)
    };
    let looks_like_code = !text.contains(' ') || text.contains(&format!("{name}("));
    text.contains(&format!("{name}$"))
        || looks_like_code
            && macros::is_macro_input(tokens, index)
            && !tokens.ancestors(index).any(is_prose)
}
