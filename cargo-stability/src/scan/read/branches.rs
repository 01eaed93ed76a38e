//! The branches of `cfg_if!` and `cfg_select!`, which emit their items as written.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use stability_core::engine::syntax::{is_punct, is_word};

use crate::source::cfg::Cfg;

/// Each branch's body, with the condition under which it is taken. `None` for any other macro.
pub(super) fn of(macro_name: &str, input: TokenStream) -> Option<Vec<(Cfg, Group)>> {
    let test_of: fn(&[TokenTree]) -> Option<Cfg> = match macro_name {
        "cfg_if" => test_of_if,
        "cfg_select" => test_of_arm,
        _ => return None,
    };
    let (mut branches, mut earlier, mut head) = (Vec::new(), Vec::<Cfg>::new(), Vec::new());
    for token in input {
        match token {
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
                let test = test_of(&std::mem::take(&mut head))?;
                let is_always = test == Cfg::All(Vec::new());
                let others_failed =
                    (!earlier.is_empty()).then(|| Cfg::any(earlier.clone()).negated());
                let own = (!is_always).then(|| test.clone());
                branches.push((Cfg::all(others_failed.into_iter().chain(own)), body));
                earlier.push(test);
            }
            comma if head.is_empty() && is_punct(Some(&comma), ',') => {}
            token => head.push(token),
        }
    }
    head.is_empty().then_some(branches)
}

/// Reads `if #[cfg(..)]`, `else if #[cfg(..)]` or `else`.
fn test_of_if(head: &[TokenTree]) -> Option<Cfg> {
    match head {
        [only] if is_word(Some(only), "else") => Some(Cfg::All(Vec::new())),
        [.., TokenTree::Group(attribute)] => match attribute.stream().into_iter().nth(1)? {
            TokenTree::Group(condition) => Some(Cfg::all(Cfg::list(condition.stream()))),
            _ => None,
        },
        _ => None,
    }
}

/// Reads `condition =>` or `_ =>`.
fn test_of_arm(head: &[TokenTree]) -> Option<Cfg> {
    match head {
        [only, _, _] if is_word(Some(only), "_") => Some(Cfg::All(Vec::new())),
        [condition @ .., _, arrow] if is_punct(Some(arrow), '>') => Some(Cfg::parse(condition)),
        _ => None,
    }
}
