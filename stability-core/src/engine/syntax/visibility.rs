use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{Cursor, is_word};

/// Takes `pub` and its scope from the front of `cursor`, if they are there.
pub(super) fn read(cursor: &mut Cursor) -> Vec<TokenTree> {
    let mut visibility = Vec::new();
    if !is_word(cursor.peek(0), "pub") {
        return visibility;
    }
    cursor.move_next_to(&mut visibility);
    // In a tuple struct, the parentheses of `pub (u8, u8)` are the field's type.
    if let Some(TokenTree::Group(scope)) = cursor.peek(0)
        && scope.delimiter() == Delimiter::Parenthesis
    {
        let scope = Cursor::new(scope.stream());
        let is_scope = is_word(scope.peek(0), "in")
            || scope.peek(1).is_none()
                && ["crate", "self", "super"].iter().any(|word| is_word(scope.peek(0), word));
        if is_scope {
            cursor.move_next_to(&mut visibility);
        }
    }
    visibility
}
