//! Makes the rules of a `macro_rules!` read like the code that they write.

use std::collections::HashMap;

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};
use stability_core::engine::syntax::{Attribute, Cursor, is_group, is_punct, is_word};

/// The kind of each variable of a rule, such as `vis`.
type Fragments = HashMap<String, String>;

/// The right-hand side of each rule, with every repetition taken once, `pub` for a visibility,
/// `pub name;` for whole items, and any other `$name` as `name`. Attributes keep their `$`.
pub(super) fn bodies(rules: TokenStream) -> Vec<TokenStream> {
    let groups: Vec<Group> = rules
        .into_iter()
        .filter_map(|token| if let TokenTree::Group(group) = token { Some(group) } else { None })
        .collect();
    let body = |rule: &[Group]| {
        let mut fragments = Fragments::new();
        find_fragments(rule[0].stream(), &mut fragments);
        transcribe_items(rule[rule.len() - 1].stream(), &fragments).into_iter().collect()
    };
    groups.chunks(2).map(body).collect()
}

fn find_fragments(matcher: TokenStream, fragments: &mut Fragments) {
    let mut cursor = Cursor::new(matcher);
    while let Some(token) = cursor.take() {
        match (token, cursor.peek(1)) {
            (TokenTree::Group(group), _) => find_fragments(group.stream(), fragments),
            (TokenTree::Ident(name), Some(kind)) if is_punct(cursor.peek(0), ':') => {
                fragments.insert(name.to_string(), kind.to_string());
            }
            _ => {}
        }
    }
}

fn is_fragment(name: &Ident, kind: &str, fragments: &Fragments) -> bool {
    fragments.get(&name.to_string()).is_some_and(|declared| declared == kind)
}

fn whole_item(name: Ident) -> [TokenTree; 3] {
    let mut semicolon = Punct::new(';', Spacing::Alone);
    semicolon.set_span(name.span());
    [Ident::new("pub", name.span()).into(), name.into(), semicolon.into()]
}

/// For a place that holds items, where `$($tokens)*` by itself stands for whole ones.
fn transcribe_items(body: TokenStream, fragments: &Fragments) -> Vec<TokenTree> {
    let tokens = transcribe(body, fragments);
    match tokens.as_slice() {
        [TokenTree::Ident(name)] if is_fragment(name, "tt", fragments) => {
            whole_item(name.clone()).into()
        }
        _ => tokens,
    }
}

fn transcribe(body: TokenStream, fragments: &Fragments) -> Vec<TokenTree> {
    let (mut cursor, mut out) = (Cursor::new(body), Vec::new());
    while let Some(token) = cursor.take() {
        match token {
            _ if is_punct(Some(&token), '#') && is_group(cursor.peek(0), Delimiter::Bracket) => {
                out.push(token);
                out.extend(cursor.take().map(without_crate_sigil));
            }
            _ if is_punct(Some(&token), '$') => {
                match cursor.take() {
                    Some(TokenTree::Group(repeated)) => {
                        out.extend(transcribe(repeated.stream(), fragments));
                        let ends = |ahead: &usize| {
                            "*+?".chars().any(|operator| is_punct(cursor.peek(*ahead), operator))
                        };
                        let length = (0..4).find(ends).map_or(0, |ahead| ahead + 1);
                        let separator = (0..length).filter_map(|_| cursor.take());
                        out.extend(separator.filter(|token| {
                            is_punct(Some(token), ',') || is_punct(Some(token), ';')
                        }));
                    }
                    Some(TokenTree::Ident(name)) if is_fragment(&name, "vis", fragments) => {
                        out.push(Ident::new("pub", name.span()).into());
                    }
                    Some(TokenTree::Ident(name)) if is_fragment(&name, "item", fragments) => {
                        out.extend(whole_item(name));
                    }
                    name => out.extend(name),
                }
            }
            TokenTree::Group(group) => {
                let is_macro_input = is_punct(out.last(), '!');
                let content = if is_macro_input { transcribe_items } else { transcribe }(
                    group.stream(),
                    fragments,
                );
                out.push(regroup(&group, content.into_iter().collect()));
            }
            token => out.push(token),
        }
    }
    out
}

/// `[crate::path]` for `[$crate::path]`.
fn without_crate_sigil(brackets: TokenTree) -> TokenTree {
    let TokenTree::Group(group) = &brackets else { return brackets };
    if !is_word(group.stream().into_iter().nth(1).as_ref(), "crate") {
        return brackets;
    }
    regroup(group, group.stream().into_iter().skip(1).collect())
}

fn regroup(group: &Group, content: TokenStream) -> TokenTree {
    let mut copy = Group::new(group.delimiter(), content);
    copy.set_span(group.span());
    copy.into()
}

/// What a macro's caller supplies of an attribute's arguments.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Supplied {
    Nothing,
    OtherArguments,
    /// The `feature` or the `cfg(..)`.
    Switch,
}

/// Takes out the arguments that hold a `$`, so that the others can be read.
pub(super) fn remove_supplied_arguments(attribute: &mut Attribute) -> Supplied {
    let Some(arguments) = attribute.arguments() else { return Supplied::Nothing };
    let arguments: Vec<TokenTree> = arguments.into_iter().collect();
    let (mut kept, mut supplied) = (Vec::new(), Supplied::Nothing);
    for argument in arguments.split_inclusive(|token| is_punct(Some(token), ',')) {
        if !argument.iter().any(holds_a_variable) {
            kept.extend_from_slice(argument);
        } else if is_word(argument.first(), "feature")
            || is_word(argument.first(), "cfg")
            || is_punct(argument.first(), '$')
        {
            supplied = Supplied::Switch;
        } else {
            supplied = supplied.max(Supplied::OtherArguments);
        }
    }
    if supplied != Supplied::Nothing
        && let Some(written) = attribute.meta.last_mut()
        && let TokenTree::Group(group) = &*written
    {
        *written = regroup(group, kept.into_iter().collect());
    }
    supplied
}

fn holds_a_variable(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) => group.stream().into_iter().any(|inner| holds_a_variable(&inner)),
        other => is_punct(Some(other), '$'),
    }
}
