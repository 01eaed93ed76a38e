//! The examples that `cargo test --doc` compiles, and the deleted items that they use.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use super::page::Page;
use crate::lifecycle::prune::code::Code;
use crate::lifecycle::prune::routes::OUTSIDE;
use crate::lifecycle::prune::uses::{Finder, Use};
use crate::lifecycle::prune::words::{self, Role};
use crate::report::location::Source;
use crate::source::imports::{self, Import};
use crate::source::lexer;
use crate::source::tokens::{Kind, Tokens};

/// With any other word after its fence, a block is not Rust, or need not build.
const BUILDING_FENCE_WORDS: [&str; 5] =
    ["rust", "no_run", "should_panic", "standalone_crate", "test_harness"];

pub(super) struct Example {
    /// Where its text starts in the page's Markdown. Offsets count on from there.
    start: usize,
    tokens: Tokens,
    /// Each with the offset of its last name.
    imports: Vec<(Import, usize)>,
}

pub(super) fn all_in(code: &Code<'_>, page: &Page) -> Vec<Example> {
    let mut examples = Vec::new();
    let mut open: Option<(usize, String)> = None;
    if !code.units[page.item.unit].holds_api {
        return examples;
    }
    for (event, range) in Parser::new(&page.markdown).into_offset_iter() {
        match (event, &mut open) {
            (Event::Start(Tag::CodeBlock(kind)), _) if must_build(&kind) => {
                open = Some((range.start, String::new()))
            }
            (Event::Text(_), Some((start, text))) => {
                // Spaces take the place of fences and margins, so that offsets stay.
                text.push_str(&" ".repeat((range.start - *start).saturating_sub(text.len())));
                text.extend(page.markdown[range].split_inclusive('\n').map(revealed));
            }
            (Event::End(TagEnd::CodeBlock), _) => {
                examples.extend(open.take().map(|(start, text)| Example::new(page, start, text)));
            }
            _ => {}
        }
    }
    examples
}

fn must_build(kind: &CodeBlockKind<'_>) -> bool {
    let CodeBlockKind::Fenced(fence) = kind else { return true };
    let is_building = |word: &str| {
        word.is_empty()
            || BUILDING_FENCE_WORDS.contains(&word)
            || word.starts_with("edition")
            || word.starts_with("ignore-")
    };
    fence.split([',', ' ', '\t']).all(is_building)
}

/// A line that starts with `# ` is compiled, though readers do not see it.
fn revealed(line: &str) -> String {
    let is_hidden = line.trim_start().starts_with("# ") || line.trim() == "#";
    if is_hidden { line.replacen('#', " ", 1) } else { line.to_owned() }
}

impl Example {
    fn new(page: &Page, start: usize, text: String) -> Self {
        let found = imports::anywhere_in(lexer::tokenize(&text).unwrap_or_default());
        let imports = found.into_iter().map(|(keyword, import)| {
            let offset = import.spans.last().unwrap_or(&keyword).byte_range().start;
            (import, offset)
        });
        let source = Source::new(page.source.path.clone(), page.source.name.clone(), text);
        Self { start, tokens: Tokens::new(source), imports: imports.collect() }
    }

    pub(super) fn uses(&self, page: &Page, finder: &Finder<'_, '_>) -> Vec<Use> {
        let tokens = &self.tokens;
        let mut uses = Vec::new();
        for index in (0..tokens.len()).filter(|index| tokens.kind(*index) != Kind::Other) {
            let (name, range) = (tokens.text(index), tokens.range(index));
            if !finder.has_name(name) {
                continue;
            }
            let roles: Vec<Role> =
                match self.imports.iter().find(|(_, offset)| *offset == range.start) {
                    Some((import, _)) => [Role::Path, Role::Prefix, Role::MacroCall]
                        .map(|role| role(import.path.clone()))
                        .into(),
                    None => words::roles(tokens, index),
                };
            let at = page.at(self.start + range.start..self.start + range.end);
            let mut roles = roles.iter().flat_map(|role| self.spelled_out(role));
            uses.extend(roles.find_map(|role| finder.in_example(page.item, name, &role, &at)));
        }
        uses
    }

    /// An example is a crate of its own. These are the paths from outside that `role` may stand for.
    fn spelled_out(&self, role: &Role) -> Vec<Role> {
        let Some(path) = role.path() else { return vec![role.clone()] };
        let imports = || self.imports.iter().map(|(import, _)| import);
        let named = imports().filter(|import| import.plain_name() == Some(&path[0]));
        let mut paths: Vec<Vec<String>> =
            named.map(|import| [import.segments(), &path[1..]].concat()).collect();
        if paths.is_empty() {
            let globs = imports().filter(|import| import.name.is_none());
            paths.extend(globs.map(|import| [import.segments(), path].concat()));
        }
        paths.push(path.iter().skip_while(|name| name.is_empty()).cloned().collect());
        paths
            .into_iter()
            .map(|path| role.with_path([vec![OUTSIDE.to_owned()], path].concat()))
            .collect()
    }
}
