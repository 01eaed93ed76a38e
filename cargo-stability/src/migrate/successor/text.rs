//! The tokens of one item's definition, and what the names among them mean.

use std::collections::BTreeSet;
use std::ops::Range;

use stability_core::engine::syntax::Kind;

use crate::migrate::definition::{Packages, Symbol};
use crate::scan::{Namespace, header};
use crate::source::identifiers::{is_identifier, is_keyword};
use crate::source::tokens::{self, Tokens};

/// An item's tokens.
pub(super) struct Text<'a> {
    pub(super) symbol: &'a Symbol,
    pub(super) tokens: Tokens,
    /// The index of its name.
    pub(super) name: usize,
}

impl<'a> Text<'a> {
    pub(super) fn of(symbol: &'a Symbol) -> Option<Self> {
        let (extent, name) = (symbol.node().extent()?, symbol.node().location()?);
        let tokens = Tokens::of_part(&extent);
        let name = tokens.index_at(name.range.start.checked_sub(extent.range.start)?)?;
        Some(Self { symbol, tokens, name })
    }

    pub(super) fn words(&self, range: Range<usize>) -> Vec<&str> {
        range.map(|index| self.tokens.text(index)).collect()
    }

    /// What follows the `=` of a constant or an alias, without the semicolon.
    pub(super) fn value(&self) -> Option<Range<usize>> {
        let mut depth = 0;
        let equals = self.tokens.following(self.name).find(|index| {
            let word = self.tokens.text(*index);
            depth += i32::from(word == "<") - i32::from(word == ">");
            word == "=" && depth == 0
        })?;
        Some(equals + 1..self.tokens.len() - 1)
    }

    /// The type of a constant.
    pub(super) fn declared_type(&self) -> Vec<&str> {
        let mut words = self.words(self.name + 1..self.value().map_or(0, |value| value.start));
        words.retain(|word| *word != "'static");
        words
    }

    /// `Option` or `Result`, if the type in `range` is one, also through an alias.
    pub(super) fn wrapper(
        &self,
        range: Range<usize>,
        packages: &Packages<'_>,
    ) -> Option<&'static str> {
        let (mut range, mut alias) = (range, self.symbol.clone());
        // Aliases under several `cfg`s may form a cycle.
        for _ in 0..8 {
            let text = Text::of(&alias)?;
            if alias != *self.symbol {
                range = text.value()?;
            }
            range.start += usize::from(text.tokens.text(range.start) == "->");
            let outermost = text.before_arguments(range.clone());
            let name = *text.words(outermost.clone()).last()?;
            if let Some(wrapper) = ["Option", "Result"].into_iter().find(|own| name.ends_with(own))
            {
                return Some(wrapper);
            }
            let mut named = packages.resolve_among_read(&alias, &text.path(outermost)?).into_iter();
            alias = named.find(|own| own.node().kind == Kind::TypeAlias)?;
        }
        None
    }

    /// Whether some path after its name leads to `other`.
    pub(super) fn mentions(&self, other: &Symbol, packages: &Packages<'_>) -> bool {
        let name = other.node().plain_name();
        (self.name + 1..self.tokens.len()).any(|index| {
            self.tokens.text(index) == name
                && self.is_path_to(self.path_start(index)..index + 1, other, packages)
        })
    }

    /// The first token of the path that ends at `index`.
    pub(super) fn path_start(&self, mut index: usize) -> usize {
        let tokens = &self.tokens;
        while tokens.before(index, 1) == "::" {
            index -= 1 + usize::from(tokens.kind(index - 2) == tokens::Kind::Word);
        }
        index - usize::from(tokens.before(index, 1) == "$")
    }

    pub(super) fn tracks_caller(&self) -> bool {
        self.words(0..self.name).contains(&"track_caller")
    }

    pub(super) fn may_coerce(&self) -> bool {
        may_be_coerced_to(&self.declared_type())
    }

    /// `range` as far as its first `<`.
    pub(super) fn before_arguments(&self, range: Range<usize>) -> Range<usize> {
        range.start..range.clone().find(|at| self.tokens.text(*at) == "<").unwrap_or(range.end)
    }

    /// The segments of `range`, if it is nothing but a path.
    pub(super) fn path(&self, range: Range<usize>) -> Option<Vec<String>> {
        let written = self.words(range).concat();
        let path: Vec<String> =
            written.trim_start_matches('$').split("::").map(str::to_owned).collect();
        path.iter().all(|segment| segment.is_empty() || is_identifier(segment)).then_some(path)
    }

    /// Whether `range` is nothing but a path to `other`.
    pub(super) fn is_path_to(
        &self,
        range: Range<usize>,
        other: &Symbol,
        packages: &Packages<'_>,
    ) -> bool {
        let Some(path) = self.path(range) else { return false };
        // No lookup finds what a macro writes beside the item.
        let start: &[&str] = if other.is_associated() { &["Self"] } else { &[] };
        let is_sibling = path == [start, &[other.node().plain_name()]].concat()
            && self.symbol.parent() == other.parent();
        is_sibling
            || packages.resolve_among_read(self.symbol, &path).contains(other)
                && !self.may_name_rival(&path, other)
    }

    /// Whether another `cfg` may lead `path` to an item that users cannot name as they do `other`.
    fn may_name_rival(&self, path: &[String], other: &Symbol) -> bool {
        let Some(space) = Namespace::of(other.node()) else { return false };
        let found = self.symbol.names().path(self.symbol.id, path, space);
        let mut found = found.items.iter().map(|id| self.symbol.at(*id));
        found.any(|own| !own.node().is_absent && own != *other && !other.twins().contains(&own))
    }

    /// Whether each name in `range` means here what it means at `other`.
    pub(super) fn reads_the_same_at(
        &self,
        range: Range<usize>,
        other: &Symbol,
        packages: &Packages<'_>,
    ) -> bool {
        let module =
            |symbol: &Symbol| symbol.tree().module_around(symbol.id).map(|id| symbol.at(id));
        let has_same_module = module(self.symbol) == module(other);
        let has_same_self = self.symbol.parent() == other.parent()
            || !self.symbol.is_associated() && !other.is_associated()
            || !other.owners().is_empty() && self.symbol.owners() == other.owners();
        let reads_the_same = |index: usize| -> bool {
            let path = [self.tokens.text(index).to_owned()];
            match path[0].as_str() {
                // These tell where they are written, or are a value of their own in each place.
                "static" | "thread_local" | "caller" => false,
                "line" | "column" | "file" | "module_path"
                    if self.tokens.text(index + 1) == "!" =>
                {
                    false
                }
                _ if has_same_module || matches!(self.tokens.before(index, 1), "::" | ".") => true,
                "self" | "Self" if self.tokens.text(index + 1) != "::" => true,
                word if !is_identifier(word) || is_keyword(word) => true,
                _ => packages.resolve(self.symbol, &path) == packages.resolve(other, &path),
            }
        };
        let is_member = |index: usize| matches!(self.tokens.before(index, 1), "::" | ".");
        let has_same_traits =
            || traits_in_scope(self.symbol, packages) == traits_in_scope(other, packages);
        has_same_self
            && range.clone().all(reads_the_same)
            && (has_same_module || !range.into_iter().any(is_member) || has_same_traits())
    }

    /// Whether both read the same after their names.
    pub(super) fn is_copy_of(&self, other: &Self, packages: &Packages<'_>) -> bool {
        let (own, others) = (self.name + 1..self.tokens.len(), other.name + 1..other.tokens.len());
        self.words(own.clone()) == other.words(others)
            && self.reads_the_same_at(own, other.symbol, packages)
    }
}

/// What may bring a trait into the module around `symbol`, and so decide which method a call finds.
fn traits_in_scope(symbol: &Symbol, packages: &Packages<'_>) -> BTreeSet<String> {
    let (tree, mut traits) = (symbol.tree(), BTreeSet::<String>::new());
    for (id, node) in
        tree.module_around(symbol.id).into_iter().flat_map(|module| tree.children(module))
    {
        traits.extend((node.kind == Kind::Trait).then(|| tree.path(id)));
        for import in &node.imports {
            let found = packages.resolve_among_read(&symbol.at(id), &import.path);
            traits.extend(found.is_empty().then(|| import.path.join("::")));
            let may_give_trait =
                |own: &&Symbol| own.node().kind == Kind::Trait || import.name.is_none();
            traits.extend(found.iter().filter(may_give_trait).map(|own| own.tree().path(own.id)));
        }
    }
    traits
}

/// Whether a value of another type may silently become one of the type with these words.
pub(super) fn may_be_coerced_to(words: &[&str]) -> bool {
    words.iter().any(|word| matches!(*word, "&" | "*" | "!" | "dyn" | "fn" | "impl"))
}

pub(super) fn generic_names(symbol: &Symbol) -> Vec<String> {
    let mut names = header::generic_names(&symbol.node().header);
    names.retain(|name| name != "const");
    names
}
