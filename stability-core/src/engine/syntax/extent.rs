//! Finds where an item, field or variant ends. `<` and `>` are no groups to the lexer, so a comma
//! or a brace inside generics has to be told from one that ends the item.

use proc_macro2::{Delimiter, Group, Spacing, TokenTree};

use super::cursor::{Cursor, is_group, is_punct, is_word};
use super::{Item, Kind};

/// The depth of `<..>` after `token`, which follows `before`.
pub fn angle_depth(depth: usize, before: &[TokenTree], token: &TokenTree) -> usize {
    let TokenTree::Punct(punct) = token else { return depth };
    match punct.as_char() {
        '<' => depth + 1,
        '>' if !is_punct(before.last(), '-') => depth.saturating_sub(1),
        _ => depth,
    }
}

pub(super) fn item(cursor: &mut Cursor, item: &mut Item) {
    let ends_at_brace = !matches!(
        item.kind,
        Kind::Const | Kind::Static | Kind::TypeAlias | Kind::Use | Kind::ExternCrate
    );
    let mut depth = 0;
    let mut in_where_clause = false;
    while let Some(mut token) = cursor.take() {
        match &token {
            TokenTree::Punct(punct) if punct.as_char() == ';' => item.is_complete = true,
            _ if item.is_defined => token = keep_precedence(token),
            TokenTree::Punct(punct) if punct.as_char() == '=' && depth == 0 => {
                item.is_defined = !ends_at_brace;
            }
            TokenTree::Punct(_) => depth = angle_depth(depth, &item.tokens, &token),
            _ if depth > 0 => {}
            TokenTree::Group(group) if ends_at_brace && is_body(group, item) => {
                item.body = Some(item.tokens.len());
                item.is_defined = true;
                item.is_complete = true;
            }
            TokenTree::Group(group) => {
                let is_tuple = item.kind == Kind::Struct
                    && !in_where_clause
                    && group.delimiter() == Delimiter::Parenthesis;
                if is_tuple || matches!(item.kind, Kind::MacroCall | Kind::MacroRules) {
                    item.body = Some(item.tokens.len());
                }
            }
            TokenTree::Ident(word) if matches!(item.kind, Kind::InherentImpl | Kind::Struct) => {
                in_where_clause |= word == "where";
                if item.kind == Kind::InherentImpl
                    && !in_where_clause
                    && word == "for"
                    && !starts_binder(cursor)
                {
                    item.kind = Kind::TraitImpl;
                }
            }
            _ => {}
        }
        item.tokens.push(token);
        if item.is_complete {
            break;
        }
    }
    if item.kind == Kind::Module && item.body.is_none() {
        item.kind = Kind::FileModule;
    }
}

fn is_body(group: &Group, item: &Item) -> bool {
    match group.delimiter() {
        Delimiter::Brace => {
            matches!(item.kind, Kind::MacroCall | Kind::Unknown)
                || !ends_in_macro_name(&item.tokens)
        }
        // A `$block`.
        Delimiter::None if item.kind == Kind::Function => {
            let mut content = Cursor::new(group.stream());
            content.open_fragments();
            is_group(content.peek(0), Delimiter::Brace)
        }
        _ => false,
    }
}

/// Tells `-> name! {}`, a type, from `-> ! {}`, a body.
fn ends_in_macro_name(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., name @ TokenTree::Ident(_), bang] if is_punct(Some(bang), '!')
        && !is_punct(tokens.iter().nth_back(2), '\'')
        && !["for", "mut", "const", "impl"].iter().any(|word| is_word(Some(name), word)))
}

/// Tells `for<'a>` from `for <T as Trait>::Type`.
fn starts_binder(cursor: &Cursor) -> bool {
    is_punct(cursor.peek(0), '<')
        && (is_punct(cursor.peek(1), '\'') || is_punct(cursor.peek(1), '>'))
}

pub(super) fn field(cursor: &mut Cursor, item: &mut Item) {
    let mut depth = 0;
    while let Some(token) = cursor.take() {
        if depth == 0 && is_punct(Some(&token), ',') {
            break;
        }
        depth = angle_depth(depth, &item.tokens, &token);
        item.tokens.push(token);
    }
    item.is_complete = true;
}

pub(super) fn variant(cursor: &mut Cursor, item: &mut Item) {
    if let Some(TokenTree::Group(_)) = cursor.peek(0) {
        item.body = Some(item.tokens.len());
        cursor.move_next_to(&mut item.tokens);
    }
    let mut depth = 0;
    let mut in_cast = false;
    while let Some(token) = cursor.take() {
        if depth == 0 && is_punct(Some(&token), ',') {
            break;
        }
        if depth > 0 || in_cast || expects_operand(&item.tokens) {
            depth = angle_depth(depth, &item.tokens, &token);
        }
        in_cast = is_word(Some(&token), "as")
            || in_cast && (matches!(token, TokenTree::Ident(_)) || is_punct(Some(&token), ':'));
        item.tokens.push(keep_precedence(token));
    }
    item.is_complete = true;
}

/// In a discriminant, `<` opens generics where it cannot be a comparison or half of a shift.
fn expects_operand(before: &[TokenTree]) -> bool {
    matches!(before.last(), Some(TokenTree::Punct(punct))
        if punct.as_char() != '<' || punct.spacing() == Spacing::Alone)
}

/// rustc ignores an invisible group that comes back from a macro, which would turn `$sum * 2`
/// into `1 + 1 * 2`. Parentheses keep the meaning.
fn keep_precedence(token: TokenTree) -> TokenTree {
    let TokenTree::Group(fragment) = &token else { return token };
    if fragment.delimiter() != Delimiter::None {
        return token;
    }
    let mut expression = syn::parse2::<syn::Expr>(fragment.stream()).ok();
    while let Some(syn::Expr::Group(nested)) = expression {
        expression = Some(*nested.expr);
    }
    use syn::Expr::{Binary, Cast, Closure, Range, Reference, Unary};
    match expression {
        Some(Binary(_) | Cast(_) | Closure(_) | Range(_) | Reference(_) | Unary(_)) => {
            TokenTree::Group(Group::new(Delimiter::Parenthesis, fragment.stream()))
        }
        _ => token,
    }
}
