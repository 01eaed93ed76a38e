//! Drops the branches of `cfg_if!` and `cfg_select!` that can no longer be taken.

use proc_macro2::{Delimiter, Group, TokenTree};
use stability_core::engine::syntax::{is_group, is_punct, is_word, split_at_commas};

use super::rewriter::Rewriter;

/// The tokens of `if #[cfg(..)] {..}`, `else {..}` or `predicate => ..,`.
pub(super) struct Branch<'a> {
    /// With the `else` before it and the comma after it.
    whole: &'a [TokenTree],
    /// `if #[cfg(..)]`, or the predicate of an arm. Empty in a final `else`.
    test: &'a [TokenTree],
    /// `None` in the branch that is taken when no other is.
    predicate: Option<Vec<TokenTree>>,
    pub(super) body: &'a [TokenTree],
}

impl Branch<'_> {
    pub(super) fn ends_in_expression(&self) -> bool {
        let [TokenTree::Group(block)] = self.body else { return true };
        block.stream().into_iter().last().is_some_and(|last| {
            !is_punct(Some(&last), ';') && !is_group(Some(&last), Delimiter::Brace)
        })
    }
}

/// `None` for any other macro, and for input that does not have the macro's form.
pub(super) fn of<'a>(macro_name: &str, input: &'a [TokenTree]) -> Option<Vec<Branch<'a>>> {
    let read = |tokens: &'a [TokenTree]| match macro_name {
        "cfg_if" => read_if(tokens),
        "cfg_select" => read_arm(tokens),
        _ => None,
    };
    let (mut branches, mut rest) = (Vec::new(), input);
    while !rest.is_empty() {
        let branch = read(rest)?;
        rest = &rest[branch.whole.len()..];
        branches.push(branch);
    }
    (!branches.is_empty()).then_some(branches)
}

fn read_if(tokens: &[TokenTree]) -> Option<Branch<'_>> {
    let body = tokens.iter().position(|token| is_group(Some(token), Delimiter::Brace))?;
    let test = &tokens[usize::from(is_word(tokens.first(), "else"))..body];
    let predicate = match test {
        [] => None,
        [_, _, TokenTree::Group(attribute)] => {
            let TokenTree::Group(list) = attribute.stream().into_iter().nth(1)? else {
                return None;
            };
            let [predicate] =
                <[Vec<TokenTree>; 1]>::try_from(split_at_commas(list.stream())).ok()?;
            Some(predicate)
        }
        _ => return None,
    };
    Some(Branch { whole: &tokens[..=body], test, predicate, body: &tokens[body..=body] })
}

fn read_arm(tokens: &[TokenTree]) -> Option<Branch<'_>> {
    let start = tokens.iter().position(|token| is_punct(Some(token), '>'))? + 1;
    let test = &tokens[..start.checked_sub(2)?];
    let length = if is_group(tokens.get(start), Delimiter::Brace) {
        1
    } else {
        tokens[start..].iter().take_while(|token| !is_punct(Some(token), ',')).count()
    };
    let end = start + length + usize::from(is_punct(tokens.get(start + length), ','));
    let predicate = (!is_word(test.first(), "_")).then(|| test.to_vec());
    Some(Branch { whole: &tokens[..end], test, predicate, body: &tokens[start..start + length] })
}

/// What is left of a call.
pub(super) enum Remainder<'a> {
    Nothing,
    /// The one branch that is now always taken.
    Block(&'a Group),
    Branches,
}

impl Rewriter<'_> {
    /// Only a call that `can_go` may end as anything but `Branches`. Its caller then removes it.
    pub(super) fn branches<'a>(&mut self, branches: &[Branch<'a>], can_go: bool) -> Remainder<'a> {
        let is_affected = |branch: &Branch<'_>| {
            branch.predicate.as_ref().is_some_and(|predicate| self.is_affected(predicate))
        };
        if !branches.iter().any(is_affected) {
            return Remainder::Branches;
        }
        let mut values: Vec<Option<bool>> = Vec::new();
        for branch in branches {
            values.push(match &branch.predicate {
                _ if values.contains(&Some(true)) => Some(false),
                Some(predicate) => self.decide(predicate),
                None => Some(true),
            });
        }
        let first = values.iter().position(|value| *value != Some(false));
        let remainder = match first.map(|first| (values[first], branches[first].body)) {
            Some((None, _)) => Remainder::Branches,
            None if can_go => Remainder::Nothing,
            Some((_, [TokenTree::Group(block)]))
                if can_go && block.delimiter() == Delimiter::Brace =>
            {
                Remainder::Block(block)
            }
            _ => {
                self.write_constants(branches, &values);
                return Remainder::Branches;
            }
        };
        for (branch, _) in branches.iter().zip(&values).filter(|(_, value)| **value == Some(false))
        {
            self.tally.deleted.push(self.range(branch.whole));
        }
        if let (Remainder::Branches, Some(first)) = (&remainder, first) {
            self.drop_branches(branches, &values, first);
        }
        remainder
    }

    fn write_constants(&mut self, branches: &[Branch<'_>], values: &[Option<bool>]) {
        for (branch, value) in branches.iter().zip(values) {
            if let (Some(predicate), Some(value)) = (&branch.predicate, value) {
                self.write_constant(predicate, *value);
            }
        }
    }

    /// `first` is the first branch that stays, and it still has a test.
    fn drop_branches(&mut self, branches: &[Branch<'_>], values: &[Option<bool>], first: usize) {
        let leading = self.range(branches[0].whole).start..self.range(branches[first].test).start;
        if first > 0 {
            self.patch.replace(&self.source.at(leading), "");
        }
        for index in first + 1..branches.len() {
            let Branch { whole, test, predicate, body } = &branches[index];
            let (range, text) = match values[index] {
                Some(false) => {
                    (self.range(branches[index - 1].whole).end..self.range(whole).end, "")
                }
                Some(true) if predicate.is_none() => continue,
                Some(true) if is_word(test.first(), "if") => {
                    (self.range(test).start..self.range(body).start, "")
                }
                Some(true) => (self.range(test), "_"),
                None => continue,
            };
            self.patch.replace(&self.source.at(range), text);
        }
    }
}
