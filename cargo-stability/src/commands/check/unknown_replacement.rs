//! `unknown-replacement`: a `replacement` that looks like a path in this crate and names nothing.

use std::collections::HashSet;

use stability_core::engine::syntax::Kind;

use super::subject::Subject;
use crate::project::features;
use crate::report::lint::{Finding, Lint};
use crate::scan::{ImplHeader, Marking, Mention, Namespace, NodeId, PublicApi, header};

/// Names that every crate has without declaring them: the prelude, the primitive types, and the
/// methods of derived traits and blanket impls.
const ALWAYS_KNOWN: &str = "std core alloc self Self bool char str f32 f64 i8 i16 i32 i64 i128 isize \
    u8 u16 u32 u64 u128 usize AsMut AsRef AsyncFn AsyncFnMut AsyncFnOnce Box Clone Copy Debug Default \
    Display DoubleEndedIterator Drop Eq Err ExactSizeIterator Extend Fn FnMut FnOnce From \
    FromIterator FromStr Future Hash Into IntoFuture IntoIterator Iterator None Ok Option Ord \
    PartialEq PartialOrd Result Send Sized Some String Sync ToOwned ToString TryFrom TryInto Unpin Vec \
    align_of align_of_val borrow borrow_mut clamp clone clone_from clone_into cmp default drop eq fmt \
    from ge gt hash into le lt max min ne parse partial_cmp size_of size_of_val to_owned to_string \
    try_from try_into type_id";
/// Other crates' traits whose impls bring no methods but those above and those written in them.
const PLAIN_TRAITS: &str = "AsMut AsRef Clone Copy Debug Default Display Drop Eq From FromStr Hash Ord \
    PartialEq PartialOrd Send Sync TryFrom Unpin";

struct Lookup<'a, 'b> {
    api: &'b PublicApi<'a>,
    /// What some item, import or dependency is called, anywhere in the crate.
    declared: HashSet<String>,
    /// Old names, and the words that macros are given.
    excused: HashSet<&'a str>,
    /// A blanket impl may give these to any type.
    trait_members: HashSet<&'a str>,
}

pub(super) fn find<'a>(subject: &Subject<'a>) -> Vec<Finding> {
    let scan = subject.scan;
    let replacement =
        |marking: &'a Marking| Some((marking, marking.deprecation()?.replacement.as_deref()?));
    let replacements: Vec<(&Marking, &str)> =
        scan.markings.iter().filter_map(replacement).collect();
    // A file that was not read may be the one that has it.
    if replacements.is_empty() || !scan.problems.is_empty() {
        return Vec::new();
    }
    let items = scan.tree.iter().map(|(_, node)| node.plain_name());
    let imports = scan
        .tree
        .iter()
        .flat_map(|(_, node)| &node.imports)
        .filter_map(|import| import.plain_name());
    let dependencies = subject.package.dependencies.iter().map(features::key);
    let declared =
        items.chain(imports).chain(dependencies).map(|name| name.replace('-', "_")).collect();
    let old_names = scan.markings.iter().filter_map(Marking::old_name);
    let excused = old_names.chain(scan.macro_words.iter().map(String::as_str)).collect();
    let in_traits = scan.tree.iter().filter(|(id, _)| scan.tree.is_member_of(*id, Kind::Trait));
    let trait_members = in_traits.map(|(_, member)| member.plain_name()).collect();
    let lookup = Lookup { api: subject.api(), declared, excused, trait_members };
    let finding = |(marking, replacement): (&Marking, &str)| {
        lookup.names_nothing(marking.node, &segments(replacement)?).then(|| {
            let message = format!(
                "the replacement `{replacement}` names nothing in this crate; correct it, or start \
                 it with its crate's name if it is elsewhere"
            );
            Lint::UnknownReplacement.at(marking.argument_or_whole("replacement"), message)
        })
    };
    replacements.into_iter().filter_map(finding).collect()
}

/// `None` for anything but a plain path, which may end in `()`.
fn segments(replacement: &str) -> Option<Vec<String>> {
    let path = replacement.trim_matches('`').trim_end_matches("()");
    let segment = |word: &str| {
        let word = word.trim_start_matches("r#");
        let is_word = word.starts_with(|first: char| !first.is_numeric())
            && word.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        is_word.then(|| word.to_owned())
    };
    path.split("::").map(segment).collect()
}

impl Lookup<'_, '_> {
    /// False where it cannot be known.
    fn names_nothing(&self, from: NodeId, path: &[String]) -> bool {
        let tree = self.api.names.tree;
        let is_excused = |name: &String| self.excused.contains(name.as_str());
        let Some((first, rest)) = path.split_first() else { return false };
        if tree.is_in_macro_definition(from) || rest.iter().any(is_excused) {
            return false;
        }
        let (module, root) = (tree.module_around(from), tree.root_of(from));
        let owners = self.owners(from);
        let starts: Vec<NodeId> = match first.as_str() {
            // A bare name may be meant from anywhere, so any item of that name will do.
            _ if rest.is_empty() => {
                return !self.declared.contains(first)
                    && !is_excused(first)
                    && !ALWAYS_KNOWN.split(' ').any(|known| known == first)
                    && owners.iter().chain(&module).all(|scope| !self.may_have(*scope, first))
                    && (!owners.is_empty()
                        || tree.parent(from).is_some_and(|parent| !parent.is_impl()));
            }
            "Self" => owners,
            name if name == tree[root].name => vec![root],
            name => {
                let near = self.api.names.path(from, &path[..1], Namespace::Type);
                let found = if near.is_empty() {
                    self.api.names.member(root, name, Namespace::Type)
                } else {
                    near
                };
                if found.is_foreign { Vec::new() } else { found.items.clone() }
            }
        };
        !starts.is_empty() && starts.iter().all(|start| self.ends_nowhere(*start, rest))
    }

    /// The type or trait that `id` is a member of.
    fn owners(&self, id: NodeId) -> Vec<NodeId> {
        let tree = self.api.names.tree;
        let Some(parent) =
            tree.ancestry(id).skip(1).find(|outer| tree[*outer].kind != Kind::Variant)
        else {
            return Vec::new();
        };
        if !tree[parent].is_impl() {
            return Vec::from_iter(tree[parent].is_type_or_trait().then_some(parent));
        }
        let self_type =
            header::mentions(ImplHeader::of(&tree[parent].header, tree[parent].kind).self_type);
        let found =
            self_type.first().map(|mention| self.api.names.type_named(parent, &mention.path));
        found.map(|found| found.items.clone()).unwrap_or_default()
    }

    fn ends_nowhere(&self, scope: NodeId, path: &[String]) -> bool {
        let Some((name, rest)) = path.split_first() else { return false };
        if !self.api.names.tree[scope].is_module() {
            return !self.may_have(scope, name);
        }
        let found = self.api.names.member(scope, name, Namespace::Type);
        if found.items.is_empty() || rest.is_empty() {
            return name != "super" && !self.may_have(scope, name);
        }
        !found.is_foreign && found.items.iter().all(|next| self.ends_nowhere(*next, rest))
    }

    /// Whether the module, type or trait `scope` has a member `name`, or may have one.
    fn may_have(&self, scope: NodeId, name: &str) -> bool {
        let (names, tree) = (&self.api.names, self.api.names.tree);
        let node = &tree[scope];
        if node.is_module() {
            return names.is_open(scope)
                || Namespace::ALL
                    .iter()
                    .any(|namespace| !names.member(scope, name, *namespace).is_empty());
        }
        let holds = |container: NodeId| {
            tree.children(container)
                .any(|(_, member)| member.plain_name() == name || member.kind == Kind::MacroCall)
        };
        let brings_unknown_methods = |block: NodeId| {
            let traits =
                header::mentions(ImplHeader::of(&tree[block].header, tree[block].kind).trait_path);
            tree[block].builtins.has_attribute_macro
                || traits.first().is_some_and(|Mention { path, .. }| {
                    names.type_named(block, path.as_slice()).items.is_empty()
                        && !PLAIN_TRAITS
                            .split(' ')
                            .any(|plain| path.last().is_some_and(|last| last == plain))
                })
        };
        let has_supertraits =
            node.kind == Kind::Trait && !header::mentions(&node.header).is_empty();
        holds(scope)
            || node.kind == Kind::TypeAlias
            || has_supertraits
            || node.is_given_to_macro
            || node.builtins.has_foreign_derive
            || node.builtins.has_attribute_macro
            || self.excused.contains(node.plain_name())
            || ALWAYS_KNOWN.split(' ').any(|known| known == name)
            || self
                .api
                .impls_of(scope)
                .iter()
                .any(|block| holds(*block) || brings_unknown_methods(*block))
            || self.trait_members.contains(name)
    }
}
