use std::fmt::Debug;

use proc_macro2::Span;

use super::syntax::Block;

/// What only the disk and the compiler's process can tell. The answers cost more than an
/// expansion does, so core asks only where one changes the result.
pub trait Host: Debug + Sync {
    /// Whether Cargo downloaded the package, so that whoever builds it is not its author.
    fn is_download(&self) -> bool;

    /// Whether another package wrote the token, in a macro that this one calls.
    fn is_foreign(&self, span: Span) -> bool;

    /// Whether the `missing_docs` lint may be on for the item at `span`.
    fn may_lint_missing_docs(&self, span: Span) -> bool;

    /// The blocks around the token in its file, outermost first.
    fn blocks_around(&self, span: Span) -> Option<Vec<Block>>;

    /// The directory, beside the token's file, that is named after the file and holds its
    /// submodules. A crate root and a `mod.rs` have none.
    fn submodule_directory(&self, span: Span) -> Option<String>;

    /// Reads a file by its path from the directory of the token's file.
    fn read_beside(&self, span: Span, path: &str) -> Option<String>;

    /// The empty spans at the start of `first` and at the end of `last`.
    fn edges(&self, first: Span, last: Span) -> (Span, Span);

    /// A number that no other call in this run of the compiler gets.
    fn unique_number(&self) -> usize;

    /// True once in each run of the compiler.
    fn is_first_repository_link(&self) -> bool;
}
