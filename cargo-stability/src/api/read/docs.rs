//! The items of one documented crate, and what its references lead to.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::cfg_trace;
use super::format::{
    self, Argument, Arguments, ExternalCrate, Fields, Id, Inner, Item, MacroKind, Span, Summary,
    Type, VariantFields, Visibility,
};
use crate::project::files::canonical;
use crate::source::cfg::Cfg;

pub(crate) struct Docs {
    json: format::Crate,
    /// The crate's own items, by the last segment of the path at which each is defined.
    by_name: HashMap<String, Vec<Id>>,
    /// The `cfg`s that stood on an item after macro expansion.
    traced: HashMap<Id, Cfg>,
    /// The canonical path of each file that a span names.
    files: HashMap<PathBuf, PathBuf>,
}

/// An item, with the crate in which its ids have a meaning.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    pub(crate) docs: &'a Docs,
    pub(crate) item: &'a Item,
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub(crate) enum Target<'a> {
    Local(Node<'a>),
    /// In another crate. Without a summary it is that crate's root.
    Foreign(&'a ExternalCrate, Option<&'a Summary>),
    /// A primitive type, or something that rustdoc left out.
    Unknown,
}

/// A name in a module or a type.
pub(crate) type Key<'a> = (&'a str, Namespace);

/// Two items may share a name if they differ in this.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Namespace {
    Type,
    Value,
    Macro,
    Field,
    /// All names of a module of the standard library, which has no docs to list them.
    Glob,
}

impl Docs {
    pub(crate) fn load(file: &Path) -> Result<Self> {
        let text = fs::read_to_string(file)
            .with_context(|| format!("cannot read rustdoc's output, {}", file.display()))?;
        let json = format::Crate::parse(&text)?;
        let mut by_name: HashMap<String, Vec<Id>> = HashMap::new();
        for (id, summary) in json.paths.iter().filter(|(_, summary)| summary.crate_id == 0) {
            let name = summary.path.last().cloned().unwrap_or_default();
            by_name.entry(name).or_default().push(*id);
        }
        let (mut traced, mut files) = (HashMap::<Id, Cfg>::new(), HashMap::new());
        for item in json.index.values().filter(|item| item.crate_id == 0) {
            for attribute in other_attributes(item) {
                if let Some(cfg) = cfg_trace::parse(attribute)? {
                    let all = traced.entry(item.id).or_insert(Cfg::TRUE);
                    *all = all.and(&cfg);
                }
            }
            if let Some(span) =
                item.span.as_ref().filter(|span| !files.contains_key(&span.filename))
            {
                files.insert(span.filename.clone(), canonical(&span.filename));
            }
        }
        Ok(Self { json, by_name, traced, files })
    }

    pub(crate) fn canonical_file(&self, span: &Span) -> Option<&Path> {
        self.files.get(&span.filename).map(PathBuf::as_path)
    }

    pub(crate) fn has_traced_conditions(&self) -> bool {
        !self.traced.is_empty()
    }

    pub(crate) fn own_items(&self) -> impl Iterator<Item = Node<'_>> {
        self.json
            .index
            .values()
            .filter(|item| item.crate_id == 0)
            .map(|item| Node { docs: self, item })
    }

    pub(crate) fn version(&self) -> Option<&str> {
        self.json.crate_version.as_deref()
    }

    pub(crate) fn root(&self) -> Option<Node<'_>> {
        self.node(self.json.root)
    }

    pub(crate) fn node(&self, id: Id) -> Option<Node<'_>> {
        Some(Node { docs: self, item: self.json.index.get(&id)? })
    }

    pub(crate) fn nodes<'a>(
        &'a self,
        ids: impl IntoIterator<Item = &'a Id>,
    ) -> impl Iterator<Item = Node<'a>> {
        ids.into_iter().filter_map(|id| self.node(*id))
    }

    pub(crate) fn summary(&self, id: Id) -> Option<&Summary> {
        self.json.paths.get(&id)
    }

    pub(crate) fn target(&self, id: Id) -> Target<'_> {
        if let Some(node) = self.node(id).filter(|node| node.item.crate_id == 0) {
            return Target::Local(node);
        }
        let foreign = self.summary(id).and_then(|summary| {
            Some(Target::Foreign(self.json.external_crates.get(&summary.crate_id)?, Some(summary)))
        });
        foreign.unwrap_or(Target::Unknown)
    }

    /// The root of the crate that `extern crate name` brings in.
    pub(crate) fn crate_named(&self, name: &str) -> Target<'_> {
        if name == "self" {
            return self.target(self.json.root);
        }
        let named = self.json.external_crates.iter().filter(|(_, other)| other.name == name);
        // The standard library loads crates of its own, such as `libc`, before the user's.
        let last = named.max_by_key(|(number, _)| **number);
        last.map_or(Target::Unknown, |(_, other)| Target::Foreign(other, None))
    }

    /// The item that another crate knows as `wanted`.
    pub(crate) fn find(&self, wanted: &Summary) -> Option<Node<'_>> {
        let alike = self.by_name.get(wanted.path.last()?)?.iter().filter_map(|id| {
            Some((self.node(*id)?, self.summary(*id).filter(|own| own.kind == wanted.kind)?))
        });
        let alike: Vec<(Node<'_>, &Summary)> = alike.collect();
        let exact = alike.iter().find(|(_, own)| own.path == wanted.path);
        // Under `cfg(doc)` the crate may define it in another module.
        exact.or(alike.first().filter(|_| alike.len() == 1)).map(|(node, _)| *node)
    }

    /// The name of each type argument of `written` that can be no other type.
    pub(crate) fn fixed_arguments<'a>(&'a self, written: &'a Type) -> Vec<Option<&'a str>> {
        let Type::ResolvedPath(format::Path {
            args: Some(Arguments::AngleBracketed { args }), ..
        }) = written
        else {
            return Vec::new();
        };
        let types = args.iter().filter(|argument| !matches!(argument, Argument::Lifetime(_)));
        let name = |argument: &'a Argument| match argument {
            Argument::Type(Type::Primitive(name)) => Some(name.as_str()),
            Argument::Type(Type::ResolvedPath(path)) => {
                let summary = self.summary(path.id).filter(|own| own.kind != "type_alias")?;
                summary.path.last().map(String::as_str)
            }
            _ => None,
        };
        types.map(name).collect()
    }
}

fn other_attributes(item: &Item) -> impl Iterator<Item = &str> {
    item.attrs.iter().filter_map(|attribute| attribute["other"].as_str())
}

impl<'a> Node<'a> {
    /// The name that it declares in its module or type.
    pub(crate) fn public_name(self) -> Option<&'a str> {
        match &self.item.inner {
            Inner::Use { name, .. } => Some(name),
            _ => self.item.name.as_deref(),
        }
    }

    pub(crate) fn is_public(self) -> bool {
        matches!(self.item.visibility, Visibility::Public | Visibility::Default)
    }

    /// Whether it has `#[doc(word)]`.
    pub(crate) fn has_doc_flag(self, word: &str) -> bool {
        let mut lists = other_attributes(self.item).filter_map(|text| text.strip_prefix("#[doc("));
        lists.any(|list| list.split([',', ' ', ')']).next() == Some(word))
    }

    pub(crate) fn traced_condition(self) -> Option<&'a Cfg> {
        self.docs.traced.get(&self.item.id)
    }

    /// Whether it is a unit struct, a tuple struct with public fields, or a variant like them.
    pub(crate) fn has_constructor(self) -> bool {
        let is_public =
            |id: &Option<Id>| id.and_then(|id| self.docs.node(id)).is_some_and(Node::is_public);
        match &self.item.inner {
            Inner::Struct { kind: Fields::Tuple(fields), .. } => fields.iter().all(is_public),
            Inner::Struct { kind: Fields::Unit, .. }
            | Inner::Variant { kind: VariantFields::Plain | VariantFields::Tuple(_) } => true,
            _ => false,
        }
    }

    /// The item of its own crate that it is an alias of.
    pub(crate) fn aliased(self) -> Option<Self> {
        let Inner::TypeAlias { r#type: Type::ResolvedPath(path) } = &self.item.inner else {
            return None;
        };
        self.docs.node(path.id)
    }

    pub(crate) fn is_non_exhaustive(self) -> bool {
        self.item.attrs.iter().any(|attribute| attribute == "non_exhaustive")
    }

    pub(crate) fn has_variants(self) -> bool {
        matches!(&self.item.inner, Inner::Enum { variants, .. } if !variants.is_empty())
    }

    /// Of a macro: how it is called, and the helper attributes of a derive.
    pub(crate) fn as_macro(self) -> Option<(MacroKind, &'a [String])> {
        match &self.item.inner {
            Inner::Macro(_) => Some((MacroKind::Bang, &[])),
            Inner::ProcMacro { kind, helpers } => Some((*kind, helpers)),
            _ => None,
        }
    }

    /// The names of a trait's items.
    pub(crate) fn trait_items(self) -> Option<BTreeSet<&'a str>> {
        let Inner::Trait { items } = &self.item.inner else { return None };
        Some(self.docs.nodes(items).filter_map(Node::public_name).collect())
    }

    /// Equal for the same item, whichever path led to it.
    pub(crate) fn identity(self) -> (usize, Id) {
        (std::ptr::from_ref(self.docs).addr(), self.item.id)
    }

    pub(crate) fn takes_self(self) -> bool {
        matches!(&self.item.inner, Inner::Function { sig }
            if sig.inputs.first().is_some_and(|(name, _)| name == "self"))
    }

    /// The file, as rustdoc was told of it, and the line.
    pub(crate) fn place(self) -> Option<(PathBuf, usize)> {
        self.item.span.as_ref().map(|span| (span.filename.clone(), span.begin.0))
    }
}

impl<'a> Target<'a> {
    /// The path at which it is defined.
    pub(crate) fn definition(self) -> Option<&'a [String]> {
        match self {
            Self::Local(node) => Some(&node.docs.summary(node.item.id)?.path),
            Self::Foreign(_, summary) => Some(&summary?.path),
            Self::Unknown => None,
        }
    }

    /// What reports call it, and where its name lives.
    pub(crate) fn kind(self) -> (&'static str, Namespace) {
        let kind = match self {
            Self::Local(node) if node.takes_self() => "method",
            Self::Local(node) => kind_of(&node.item.inner),
            Self::Foreign(_, Some(summary)) => &summary.kind,
            Self::Foreign(_, None) => "module",
            Self::Unknown => "",
        };
        match kind {
            "module" => ("module", Namespace::Type),
            "struct" => ("struct", Namespace::Type),
            "enum" => ("enum", Namespace::Type),
            "union" => ("union", Namespace::Type),
            "trait" | "trait_alias" => ("trait", Namespace::Type),
            "type_alias" => ("type alias", Namespace::Type),
            "function" => ("function", Namespace::Value),
            "method" => ("method", Namespace::Value),
            "constant" => ("constant", Namespace::Value),
            "static" => ("static", Namespace::Value),
            // A constant of the same name can stand in for a variant.
            "variant" => ("variant", Namespace::Value),
            "macro" | "proc_attribute" | "proc_derive" => ("macro", Namespace::Macro),
            "struct_field" => ("field", Namespace::Field),
            _ => ("re-export", Namespace::Type),
        }
    }
}

/// In the words of `Summary::kind`.
fn kind_of(inner: &Inner) -> &'static str {
    match inner {
        Inner::Module { .. } => "module",
        Inner::Struct { .. } => "struct",
        Inner::Enum { .. } => "enum",
        Inner::Union { .. } => "union",
        Inner::Trait { .. } | Inner::TraitAlias(_) => "trait",
        Inner::TypeAlias { .. } | Inner::AssocType { .. } | Inner::ExternType => "type_alias",
        Inner::Function { .. } => "function",
        Inner::Constant(_) | Inner::AssocConst(_) => "constant",
        Inner::Static(_) => "static",
        Inner::Variant { .. } => "variant",
        Inner::Macro(_) | Inner::ProcMacro { .. } => "macro",
        Inner::StructField(_) => "struct_field",
        Inner::ExternCrate { .. } | Inner::Use { .. } | Inner::Impl(_) | Inner::Primitive(_) => "",
    }
}
