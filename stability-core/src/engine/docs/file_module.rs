//! Docs for `mod name;` whose own docs are all inside its file.
//!
//! Ours can only go before those, which has two effects: they become the summary, and rustdoc
//! resolves the author's links from the parent module. So we repeat the author's summary, and
//! define each link's target. Where that cannot be done, we add nothing.

use std::path::PathBuf;

use proc_macro2::TokenTree;
use syn::ext::IdentExt;

use super::author::opens_with_paragraph;
use super::section::Section;
use crate::engine::syntax::{Attribute, Block, Item, Kind, Members, Place};
use crate::engine::{Context, tokens};

/// Sets the section apart from the author's docs that follow it.
pub(super) fn rule(margin: usize) -> String {
    format!("\n\n{:margin$}---", "")
}

pub(super) fn has_inner_docs(module: &Item, context: &Context) -> bool {
    read(module, context)
        .is_some_and(|file| file.inner_attributes.iter().any(Attribute::is_doc_text))
}

/// All the lines to put on `module`, or `None` where any would do harm.
pub(super) fn opening(
    module: &Item,
    section: &mut Section,
    context: &Context,
) -> Option<Vec<String>> {
    let file = read(module, context)?;
    let mut docs = Vec::new();
    for attribute in &file.inner_attributes {
        if attribute.is_doc_text() {
            docs.push(attribute.text()?);
        }
    }
    let docs = docs.join("\n");
    let docs = docs.trim_start_matches('\n');
    let mut lines = section.badge.as_slice().to_vec();
    if !docs.trim().is_empty() && opens_with_paragraph(docs, 1) {
        for line in docs.lines() {
            if line.trim().is_empty() || !opens_with_paragraph(line, 1) {
                break;
            }
            lines.push(line.trim().to_owned());
        }
    } else {
        lines.push(section.take_summary());
    }
    let mut closing = section.markdown(true, 0);
    if !docs.trim().is_empty() {
        let scope = Scope::of(module.name.as_ref()?.to_string(), &file);
        closing.push_str(&scope.link_definitions(docs)?);
        closing.push_str(&rule(0));
    }
    lines.push(closing);
    Some(lines)
}

fn read(module: &Item, context: &Context) -> Option<Members> {
    let (host, name) = (context.docs_host()?, module.name.as_ref()?);
    let blocks = host.blocks_around(name.span())?;
    let own_path = match module.attributes.iter().find(|attribute| attribute.path == "path") {
        Some(path) => Some(path.text().filter(|_| path.conditions.is_empty())?),
        None => None,
    };
    // A file that was itself loaded by `#[path]` has its submodules beside it, as `mod.rs` does.
    let mut directories = host.submodule_directory(name.span()).as_slice().to_vec();
    directories.push(".".to_owned());
    for directory in &directories {
        for path in &paths(&name.unraw().to_string(), own_path.as_deref(), &blocks, directory) {
            if let Some(source) = host.read_beside(name.span(), path) {
                return Some(Members::parse(source.parse().ok()?, Place::Module));
            }
        }
    }
    None
}

/// Where rustc looks for a module's file, from the directory of the file that declares it.
fn paths(name: &str, own_path: Option<&str>, blocks: &[Block], submodules: &str) -> Vec<String> {
    let mut directory = PathBuf::new();
    // Only the outermost name is inside `submodules`, and only if it has no `#[path]`.
    let mut submodules = Some(submodules);
    let mut enter = |name: &str, path: Option<&str>| {
        if let (Some(submodules), None) = (submodules.take(), path) {
            directory.push(submodules);
        }
        directory.push(path.unwrap_or(name));
    };
    for block in blocks {
        if let Block::Module { name, path } = block {
            enter(name, path.as_deref());
        }
    }
    enter(name, own_path);
    let path = directory.display();
    match own_path {
        Some(_) => vec![path.to_string()],
        None => vec![format!("{path}.rs"), format!("{path}/mod.rs")],
    }
}

/// The names that a link inside the module can start with.
struct Scope {
    module: String,
    names: Vec<String>,
    /// A glob import or a macro call may bring in more.
    is_open: bool,
}

impl Scope {
    fn of(module: String, file: &Members) -> Self {
        let mut scope = Self { module, names: Vec::new(), is_open: false };
        for item in &file.items {
            match item.kind {
                Kind::Use => scope.import(&item.tokens),
                Kind::MacroCall | Kind::MacroRules | Kind::ExternBlock => scope.is_open = true,
                _ => {
                    if let Some(name) = &item.name {
                        scope.names.push(name.to_string());
                    }
                }
            }
        }
        scope
    }

    fn import(&mut self, mut tree: &[TokenTree]) {
        while let [token, rest @ ..] = tree {
            tree = rest;
            let is_last = match rest.first() {
                Some(TokenTree::Punct(next)) => next.as_char() != ':',
                next => next.is_none(),
            };
            match token {
                TokenTree::Ident(name) if name == "self" && is_last => self.is_open = true,
                TokenTree::Ident(name) if is_last => self.names.push(name.to_string()),
                TokenTree::Punct(star) if star.as_char() == '*' => self.is_open = true,
                TokenTree::Group(list) => self.import(&tokens::list(list.stream())),
                _ => {}
            }
        }
    }

    /// Markdown definitions, which win over the author's later ones, for the links in `docs`.
    fn link_definitions(&self, docs: &str) -> Option<String> {
        let mut definitions = String::new();
        let mut in_code = false;
        for line in docs.lines() {
            in_code ^= line.trim_start().starts_with("```");
            if in_code {
                continue;
            }
            let mut unread = line;
            while let Some((_, rest)) = unread.split_once('[') {
                unread = rest;
                let link = rest.split('[').next().unwrap_or(rest);
                let Some((label, after)) = link.split_once(']') else { continue };
                let target = match after.split_at_checked(1) {
                    Some(("(", rest)) => rest.split(')').next().unwrap_or(rest),
                    Some((":", rest)) if line.trim_start().starts_with(&format!("[{label}]:")) => {
                        rest
                    }
                    _ if docs.contains(&format!("[{label}]: ")) => continue,
                    _ => label,
                };
                let target = target.trim().trim_matches('`');
                let seen_from_parent = self.seen_from_parent(target)?;
                if seen_from_parent != target {
                    if after.starts_with('(') {
                        return None;
                    }
                    definitions.push_str(&format!("\n\n[{label}]: {seen_from_parent}"));
                }
            }
        }
        Some(definitions)
    }

    /// `None` if there is no telling what `target` names.
    fn seen_from_parent(&self, target: &str) -> Option<String> {
        let (kind, path) = target.split_at(target.find('@').map_or(0, |at| at + 1));
        let rest =
            path.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        let first = &path[..path.len() - rest.len()];
        let module = &self.module;
        Some(match first {
            _ if target.contains([' ', '/', '.']) => target.to_owned(),
            "" | "crate" | "std" | "core" | "alloc" => target.to_owned(),
            "self" => format!("{kind}{module}{rest}"),
            "super" if rest.starts_with("::super") => format!("{kind}{}", &rest[2..]),
            "super" => format!("{kind}self{rest}"),
            _ if self.names.iter().any(|name| name == first) => format!("{kind}{module}::{path}"),
            _ if self.is_open => return None,
            _ => target.to_owned(),
        })
    }
}
