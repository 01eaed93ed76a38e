//! Where the code that an attribute stands on ends.
//!
//! In a macro nothing tells whether that is an item, a field or an arm, so syn tries each. Only the
//! outermost tokens decide the end, so syn is given empty groups, and plain names for `$variables`.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use stability_core::engine::syntax::{is_group, is_punct, is_word};
use syn::parse::{ParseStream, Parser};

const ITEM_KEYWORDS: [&str; 13] = [
    "async", "const", "enum", "extern", "fn", "impl", "mod", "static", "struct", "trait", "type",
    "unsafe", "use",
];
/// How far back the start of a list of generic or closure parameters is sought.
const MAX_LOOKBEHIND: usize = 256;

type Form = fn(ParseStream<'_>) -> syn::Result<()>;

/// These end by themselves.
const COMPLETE_FORMS: [Form; 2] =
    [|input| input.parse::<syn::Stmt>().map(drop), |input| input.parse::<syn::Arm>().map(drop)];

/// These end at a comma or with their list. Types come first, since `A<B, C>` starts like `a < b`.
const LIST_ENTRIES: [Form; 7] = [
    |input| syn::Field::parse_named(input).map(drop),
    |input| syn::Field::parse_unnamed(input).map(drop),
    |input| input.parse::<syn::FnArg>().map(drop),
    |input| input.parse::<syn::Variant>().map(drop),
    |input| input.parse::<syn::FieldValue>().map(drop),
    |input| input.parse::<syn::Expr>().map(drop),
    field_pattern,
];

/// The number of tokens at the front of `rest` that an attribute applies to, with a comma after
/// them. `before` holds what precedes the attribute in its group.
pub(super) fn length(before: &[TokenTree], rest: &[TokenTree]) -> Option<usize> {
    if let Some((form, closer)) = open_parameter_list(before) {
        return parse(&Outline::of(rest), form, Some(closer));
    }
    // The next attribute nearly always starts the next element, and syn need not see what follows.
    let next = rest.iter().position(|token| is_punct(Some(token), '#')).unwrap_or(rest.len());
    let is_variable =
        matches!(&rest[..next], [sigil, TokenTree::Ident(_)] if is_punct(Some(sigil), '$'));
    if is_variable {
        return Some(next);
    }
    let ends_element = next > 0 && is_boundary(&rest[next - 1]) && !has_open_list(&rest[..next]);
    let outline = Outline::of(if ends_element { &rest[..next] } else { rest });
    let mut complete = COMPLETE_FORMS.iter().filter_map(|form| parse(&outline, *form, None));
    let mut entries = LIST_ENTRIES.iter().filter_map(|form| parse(&outline, *form, Some(',')));
    complete.next().or_else(|| entries.next()).or_else(|| declaration_length(rest))
}

/// Whether a new element may start after `before`.
pub(super) fn starts_element(before: &[TokenTree]) -> bool {
    match before {
        [] => true,
        [.., bang, last]
            if is_punct(Some(bang), '!') && is_group(Some(last), Delimiter::Bracket) =>
        {
            true
        }
        [.., last] => is_boundary(last) || open_parameter_list(before).is_some(),
    }
}

fn is_boundary(token: &TokenTree) -> bool {
    let token = Some(token);
    is_punct(token, ';') || is_punct(token, ',') || is_group(token, Delimiter::Brace)
}

fn has_open_list(tokens: &[TokenTree]) -> bool {
    open_parameter_list(tokens).is_some()
}

/// The form of an entry and the closing token, if `before` ends inside `<..>` or `|..|`.
fn open_parameter_list(before: &[TokenTree]) -> Option<(Form, char)> {
    let mut closed_angles = 0_usize;
    for index in (0..before.len()).rev().take(MAX_LOOKBEHIND) {
        let back = |distance: usize| before.get(index.wrapping_sub(distance));
        if is_punct(back(0), ';') || is_group(back(0), Delimiter::Brace) {
            return None;
        } else if is_punct(back(0), '|') {
            let opens = index == 0
                || ['=', ',', '>'].iter().any(|punct| is_punct(back(1), *punct))
                || is_word(back(1), "move");
            return opens.then_some((closure_parameter, '|'));
        } else if is_punct(back(0), '>') && !is_punct(back(1), '-') {
            closed_angles += 1;
        } else if is_punct(back(0), '<') && closed_angles > 0 {
            closed_angles -= 1;
        } else if is_punct(back(0), '<') {
            let declares = is_word(back(1), "impl") || is_item_keyword(back(2));
            return declares.then_some((|input| input.parse::<syn::GenericParam>().map(drop), '>'));
        }
    }
    None
}

fn is_item_keyword(token: Option<&TokenTree>) -> bool {
    ITEM_KEYWORDS.iter().any(|keyword| is_word(token, keyword))
}

fn closure_parameter(input: ParseStream<'_>) -> syn::Result<()> {
    syn::Pat::parse_single(input)?;
    if input.parse::<Option<syn::Token![:]>>()?.is_some() {
        input.parse::<syn::Type>()?;
    }
    Ok(())
}

fn field_pattern(input: ParseStream<'_>) -> syn::Result<()> {
    syn::Pat::parse_single(input)?;
    if input.parse::<Option<syn::Token![:]>>()?.is_some() {
        syn::Pat::parse_multi(input)?;
    }
    Ok(())
}

/// For what is an item only to a macro, such as `static ref A: u8 = 1;`, or only in a trait.
fn declaration_length(rest: &[TokenTree]) -> Option<usize> {
    let end = rest.iter().position(|token| is_punct(Some(token), ';'))?;
    let is_plain = |token: &TokenTree| !is_group(Some(token), Delimiter::Brace);
    let starts_item = is_item_keyword(rest.first()) || is_word(rest.first(), "pub");
    (starts_item && rest[..end].iter().all(is_plain)).then_some(end + 1)
}

/// With a `closer`, the form must be followed by that token, by a comma or by nothing.
fn parse(outline: &Outline, form: Form, closer: Option<char>) -> Option<usize> {
    let count_rest = |input: ParseStream<'_>| {
        form(input)?;
        Ok(input.parse::<TokenStream>()?.into_iter().count())
    };
    let left: usize = count_rest.parse2(outline.tokens.iter().cloned().collect()).ok()?;
    let taken = outline.tokens.len().checked_sub(left)?;
    let next = outline.tokens.get(taken);
    let has_comma = is_punct(next, ',');
    if closer.is_some_and(|closer| next.is_some() && !has_comma && !is_punct(next, closer)) {
        return None;
    }
    outline.ends.get((taken + usize::from(has_comma)).checked_sub(1)?).copied()
}

/// Tokens as syn can read them.
struct Outline {
    tokens: Vec<TokenTree>,
    /// For each of `tokens`, how many of the written tokens end with it.
    ends: Vec<usize>,
}

impl Outline {
    fn of(written: &[TokenTree]) -> Self {
        let mut outline = Self { tokens: Vec::new(), ends: Vec::new() };
        let mut index = 0;
        while let Some(token) = written.get(index) {
            let (replacement, length): (Option<TokenTree>, usize) = match token {
                _ if !is_punct(Some(token), '$') => (Some(emptied(token, &outline.tokens)), 1),
                // A visibility.
                _ if is_item_keyword(written.get(index + 2)) => (None, 2),
                _ => match repetition_length(&written[index..]) {
                    // We cannot tell how many elements a repetition at the front stands for.
                    Some(_) if index == 0 => break,
                    Some(length) => (None, length),
                    None => (Some(name()), 2),
                },
            };
            index = (index + length).min(written.len());
            if let Some(replacement) = replacement {
                outline.tokens.push(replacement);
                outline.ends.push(index);
            }
            if is_punct(Some(token), ';') {
                break;
            }
        }
        outline
    }
}

/// The length of `$(..)*`, with any separator and operator, at the front of `tokens`.
pub(super) fn repetition_length(tokens: &[TokenTree]) -> Option<usize> {
    if !is_punct(tokens.first(), '$') || !is_group(tokens.get(1), Delimiter::Parenthesis) {
        return None;
    }
    let is_operator = |at: &usize| ['*', '+', '?'].iter().any(|op| is_punct(tokens.get(*at), *op));
    (2..5).find(is_operator).map(|operator| operator + 1)
}

pub(super) fn tokens_of(group: &Group) -> Vec<TokenTree> {
    group.stream().into_iter().collect()
}

/// The length of the outer attribute, or of the repetition of attributes, at the front of `tokens`.
pub(super) fn attribute_length(tokens: &[TokenTree]) -> Option<usize> {
    if is_punct(tokens.first(), '#') && is_group(tokens.get(1), Delimiter::Bracket) {
        return Some(2);
    }
    let length = repetition_length(tokens)?;
    let TokenTree::Group(repeated) = &tokens[1] else { return None };
    let repeated = tokens_of(repeated);
    (attribute_length(&repeated) == Some(repeated.len())).then_some(length)
}

fn emptied(token: &TokenTree, before: &[TokenTree]) -> TokenTree {
    let TokenTree::Group(group) = token else { return token.clone() };
    let content = match group.delimiter() {
        Delimiter::Parenthesis if is_word(before.last(), "pub") => group.stream(),
        Delimiter::Bracket => name().into(),
        _ => TokenStream::new(),
    };
    Group::new(group.delimiter(), content).into()
}

fn name() -> TokenTree {
    Ident::new("name", Span::call_site()).into()
}
