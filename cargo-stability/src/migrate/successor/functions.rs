//! Compares an old function with its successor. It reads tokens, so it also works inside a macro.

use std::ops::Range;

use stability_core::engine::syntax::Kind as NodeKind;

use super::likeness::Likeness;
use super::text::{Text, generic_names, may_be_coerced_to};
use crate::migrate::definition::Packages;
use crate::scan::Node;
use crate::source::identifiers::is_capitalized;
use crate::source::tokens::Kind;

struct Function<'a> {
    text: &'a Text<'a>,
    generics: Vec<String>,
    /// The name of each parameter, `self` included. A pattern has none.
    names: Vec<Option<&'a str>>,
    /// The tokens of each parameter's type. For `self`, they are the whole parameter.
    types: Vec<Range<usize>>,
    output: Range<usize>,
    /// Inside the braces.
    body: Option<Range<usize>>,
}

/// `None` if the definitions show nothing either way.
pub(super) fn between(old: &Text<'_>, new: &Text<'_>, packages: &Packages<'_>) -> Option<Likeness> {
    let (old, new) = (Function::read(old)?, Function::read(new)?);
    let (old_name, name) = (old.name(), new.name());
    let is_forwarded = old.forwards_to(&new, packages);
    let is_same = is_forwarded || new.forwards_to(&old, packages) || old.is_copy_of(&new, packages);
    if is_forwarded && old.lends_its_copy_to(&new) {
        return Some(Likeness::Different(format!(
            "`{name}` changes its receiver, where `{old_name}` changes a copy"
        )));
    }
    if is_forwarded && old.erases_type_for(&new, packages) {
        return Some(Likeness::Different(format!(
            "`{name}` takes a trait object, and could get one of another type"
        )));
    }
    let has_other_timing =
        old.is_async() != new.is_async() && old.gives_future() != new.gives_future();
    if has_other_timing && !is_forwarded {
        return Some(Likeness::Different(format!(
            "only one of `{old_name}` and `{name}` is `async`"
        )));
    }
    if is_same {
        let is_pinned = is_forwarded && old.has_types_of(&new);
        let is_alike = old.signature() == new.signature() && !old.has_more_bounds_than(&new);
        return Some(match is_pinned || is_alike {
            true if is_forwarded => Likeness::Forwards,
            true => Likeness::Same,
            false => Likeness::Unknown(format!("`{name}` has other types in its signature")),
        });
    }
    let [before, after] = [&old, &new].map(|own| own.text.wrapper(own.output.clone(), packages));
    match Likeness::of_wrappers((old_name, before), (name, after), "returns") {
        Some(fallible) => Some(fallible),
        _ if old.callees().any(|callee| old.is_callee(callee, &new, packages)) => {
            Some(Likeness::Different(format!(
                "its definition calls `{name}` with other arguments, or is more than that call"
            )))
        }
        _ if new.callees().any(|callee| new.is_callee(callee, &old, packages)) => Some(
            Likeness::Different(format!("`{name}` calls it with other arguments, or does more")),
        ),
        _ if old.has_reordered_parameters(&new) => {
            Some(Likeness::Different(format!("`{name}` takes its arguments in another order")))
        }
        _ => None,
    }
}

pub(super) fn has_receiver(text: &Text<'_>) -> bool {
    text.symbol.is_associated_function()
        && Function::read(text).is_some_and(|own| own.receiver().is_some())
}

/// The tokens of the path that the function passes its parameters to, if it does no more.
pub(super) fn forwarded_path(text: &Text<'_>) -> Option<Range<usize>> {
    let function = Function::read(text)?;
    let callee = function.forwarded_callee()?;
    Some(text.path_start(callee)..callee + 1)
}

impl<'a> Function<'a> {
    fn read(text: &'a Text<'a>) -> Option<Self> {
        let tokens = &text.tokens;
        let mut depth = 0;
        let list = tokens.following(text.name).find(|index| {
            let word = tokens.text(*index);
            depth += i32::from(word == "<") - i32::from(word == ">");
            word == "(" && depth == 0
        })?;
        let (mut names, mut types) = (Vec::new(), Vec::new());
        for parameter in split_at_commas(text, list) {
            let colon = parameter
                .clone()
                .find(|at| tokens.text(*at) == ":" && tokens.parent(*at) == Some(list));
            let pattern = text.words(parameter.start..colon.unwrap_or(parameter.end));
            names.push(match pattern.as_slice() {
                [.., "self"] => Some("self"),
                [name] | ["mut", name] => Some(*name),
                _ => None,
            });
            let has_mut = usize::from(pattern.first() == Some(&"mut"));
            types.push(colon.map_or(parameter.start + has_mut, |colon| colon + 1)..parameter.end);
        }
        let last = tokens.len() - 1;
        let body = (tokens.text(last) == "}").then(|| tokens.inside(Some(tokens.partner(last))));
        let end = body.as_ref().map_or(last, |body| body.start - 1);
        let end =
            tokens.following(list).find(|index| tokens.text(*index) == "where").unwrap_or(end);
        let generics = generic_names(text.symbol);
        Some(Self { text, generics, names, types, output: tokens.partner(list) + 1..end, body })
    }

    fn name(&self) -> &str {
        self.text.tokens.text(self.text.name)
    }

    fn is_generic(&self) -> bool {
        let mut words = self.types.iter().flat_map(|range| self.text.words(range.clone()));
        !self.generics.is_empty() || words.any(|word| word == "impl")
    }

    /// Whether a call of `other`, to which it forwards, has the same types however they are spelled.
    /// Generics may be inferred otherwise, and a result may be coerced or thrown away.
    fn has_types_of(&self, other: &Self) -> bool {
        let outputs = [self, other].map(|own| own.text.words(own.output.clone()));
        let has_same_output = self.type_words(self.output.clone())
            == other.type_words(other.output.clone())
            || outputs
                .iter()
                .all(|words| !words.is_empty() && words[1] != "(" && !may_be_coerced_to(words));
        has_same_output
            && !self.is_generic()
            && !other.is_generic()
            && self.receiver() == other.receiver()
            && self.is_async() == other.is_async()
    }

    /// Whether it has a bound that `other` lacks. One that few types meet decides what `1` is.
    fn has_more_bounds_than(&self, other: &Self) -> bool {
        const COMMON: [&str; 8] =
            ["Clone", "Copy", "Debug", "Default", "Self", "Send", "Sized", "Sync"];
        let others = other.bounds();
        self.bounds().iter().any(|own| !others.contains(own) && !COMMON.contains(own))
    }

    /// The names of types and traits among its generic parameters and after its `where`.
    fn bounds(&self) -> Vec<&str> {
        let tokens = &self.text.tokens;
        let list = tokens.partner(self.output.start - 1);
        let end = self.body.as_ref().map_or(tokens.len(), |body| body.start);
        let mut words = self.text.words(self.text.name + 1..list);
        words.extend(self.text.words(self.output.end..end));
        words.retain(|word| is_capitalized(word) && !self.generics.iter().any(|own| own == word));
        words
    }

    /// Whether it converts an argument to a type of its own before `other` gets it as a `dyn`.
    /// Given directly, `&1` or `&&1u8` would not become a `&u8` first.
    fn erases_type_for(&self, other: &Self, packages: &Packages<'_>) -> bool {
        let is_object = |word: &str| {
            let mut named = other.text.symbol.package.namesakes(word).into_iter();
            let has_dyn = |own: &Node| own.header.iter().any(|token| token.to_string() == "dyn");
            word == "dyn"
                || named.any(|own| own.node().kind == NodeKind::TypeAlias && has_dyn(own.node()))
        };
        let differs = |word: &str| {
            let [own, theirs] =
                [self, other].map(|at| packages.resolve(at.text.symbol, &[word.to_owned()]));
            own != theirs
        };
        self.types.iter().zip(&other.types).any(|(own, wanted)| {
            let is_alike = self.type_words(own.clone()) == other.type_words(wanted.clone());
            let mut words = other.text.words(wanted.clone()).into_iter();
            words.any(|word| is_object(word) && (!is_alike || differs(word)))
        })
    }

    fn lends_its_copy_to(&self, other: &Self) -> bool {
        self.receiver().is_some_and(|own| own == ["self"])
            && other.receiver().is_some_and(|own| own == ["&", "mut", "self"])
    }

    fn has_reordered_parameters(&self, other: &Self) -> bool {
        let has_moved = |(position, name): (usize, &Option<&str>)| {
            name.is_some() && other.names.contains(name) && other.names.get(position) != Some(name)
        };
        self.names.len() == other.names.len() && self.names.iter().enumerate().any(has_moved)
    }

    fn is_async(&self) -> bool {
        self.text.tokens.header_has(self.text.name, "async")
    }

    fn gives_future(&self) -> bool {
        self.is_async()
            || self.text.words(self.output.clone()).iter().any(|own| own.contains("Future"))
    }

    fn receiver(&self) -> Option<Vec<String>> {
        (self.names.first() == Some(&Some("self"))).then(|| self.type_words(self.types[0].clone()))
    }

    fn signature(&self) -> Vec<Vec<String>> {
        let types =
            self.types.iter().chain([&self.output]).map(|range| self.type_words(range.clone()));
        types.chain(self.is_async().then(Vec::new)).collect()
    }

    /// Without lifetimes and the modules before a name, and with `Self` for the impl's type.
    fn type_words(&self, range: Range<usize>) -> Vec<String> {
        let tokens = &self.text.tokens;
        let word = |index: usize| -> Option<String> {
            let word = tokens.text(index);
            let is_module = tokens.text(index + 1) == "::" && word.starts_with(char::is_lowercase);
            let joins_lifetime = word == "+" && tokens.text(index + 1).starts_with('\'');
            if is_module || joins_lifetime || word == "::" || word.starts_with('\'') {
                return None;
            }
            Some(match self.generics.iter().position(|generic| generic == word) {
                Some(position) => format!("generic {position}"),
                None if Some(word) == self.own_type() => "Self".to_owned(),
                None => word.to_owned(),
            })
        };
        range.filter_map(word).collect()
    }

    fn own_type(&self) -> Option<&str> {
        let block = self.text.symbol.parent().filter(|block| block.node().is_impl())?;
        Some(block.node().plain_name())
    }

    /// Whether both read the same but for their own names and those of the parameters.
    fn is_copy_of(&self, other: &Self, packages: &Packages<'_>) -> bool {
        let has_plain_names = self.names.iter().chain(&other.names).all(Option::is_some);
        let after_name = self.text.name + 1..self.text.tokens.len();
        has_plain_names
            && self.body.is_some()
            && self.numbered_words() == other.numbered_words()
            && self.text.reads_the_same_at(after_name, other.text.symbol, packages)
    }

    /// The words after its name, with a number for each parameter and `Self` for the impl's type.
    fn numbered_words(&self) -> Vec<String> {
        let tokens = &self.text.tokens;
        let word = |index: usize| -> String {
            let word = tokens.text(index);
            // The name of a field or a method counts too, also where it is short for `name: name`.
            let is_in_braces = tokens.parent(index).is_some_and(|open| {
                open + 1 != self.body.as_ref().map_or(0, |body| body.start)
                    && tokens.text(open) == "{"
            });
            let keeps_name = tokens.before(index, 1) == "." || is_in_braces;
            match self.names.iter().position(|name| *name == Some(word)) {
                Some(position) => {
                    format!("parameter {position} {}", if keeps_name { word } else { "" })
                }
                None if Some(word) == self.own_type() => "Self".to_owned(),
                None => word.to_owned(),
            }
        };
        let is_trailing_comma = |index: &usize| {
            tokens.text(*index) == ","
                && tokens.text(index + 1) == ")"
                && *index < self.output.start
        };
        (self.text.name + 1..tokens.len())
            .filter(|index| !is_trailing_comma(index))
            .map(word)
            .collect()
    }

    /// Whether its body is one call of `other` with its own parameters in their order.
    fn forwards_to(&self, other: &Self, packages: &Packages<'_>) -> bool {
        self.forwarded_callee().is_some_and(|callee| self.is_callee(callee, other, packages))
    }

    /// The name in that call.
    fn forwarded_callee(&self) -> Option<usize> {
        let tokens = &self.text.tokens;
        let call = self.only_expression().filter(|call| tokens.before(call.end, 1) == ")")?;
        let list = tokens.partner(call.end - 1);
        let turbofish =
            (call.start..list).find(|at| tokens.text(*at) == "::" && tokens.text(at + 1) == "<");
        let mut given = self.text.words(turbofish.map_or(0..0, |start| start + 2..list - 1));
        given.retain(|word| *word != ",");
        let callee = turbofish.unwrap_or(list).checked_sub(1)?;
        let is_method_call = self.text.words(call.start..callee) == ["self", "."];
        let arguments =
            split_at_commas(self.text, list).into_iter().map(|range| self.text.words(range));
        let arguments = is_method_call.then(|| vec!["self"]).into_iter().chain(arguments);
        let is_forwarder = arguments
            .eq(self.names.iter().map(|name| vec![name.unwrap_or_default()]))
            && (given.is_empty() || given == self.generics)
            && (is_method_call || self.text.path_start(callee) == call.start);
        is_forwarder.then_some(callee)
    }

    /// The body without `unsafe`, `return`, `.await`, attributes and a final semicolon.
    fn only_expression(&self) -> Option<Range<usize>> {
        let (tokens, mut range) = (&self.text.tokens, self.body.clone()?);
        loop {
            let is_wrapped = |open: usize| tokens.partner(open) + 1 == range.end;
            range = match self.text.words(range.clone()).as_slice() {
                ["#", "[", "allow", ..] => tokens.partner(range.start + 1) + 1..range.end,
                ["#", "!", "[", "allow", ..] => tokens.partner(range.start + 2) + 1..range.end,
                ["unsafe", "{", ..] if is_wrapped(range.start + 1) => {
                    range.start + 2..range.end - 1
                }
                ["return", ..] => range.start + 1..range.end,
                [.., ";"] => range.start..range.end - 1,
                [.., ".", "await"] => range.start..range.end - 2,
                [] => return None,
                _ => return Some(range),
            };
        }
    }

    /// The words in the body that may name a function.
    fn callees(&self) -> impl Iterator<Item = usize> {
        self.body
            .clone()
            .unwrap_or_default()
            .filter(|index| self.text.tokens.kind(*index) == Kind::Word)
    }

    /// Whether the word at `index` calls `other`. Of a method call, only the name is known.
    fn is_callee(&self, index: usize, other: &Self, packages: &Packages<'_>) -> bool {
        let (tokens, own, symbol) = (&self.text.tokens, self.text.symbol, other.text.symbol);
        if tokens.before(index, 1) != "." {
            let is_parameter =
                tokens.before(index, 1) != "::" && self.names.contains(&Some(tokens.text(index)));
            return !is_parameter
                && self.text.is_path_to(self.text.path_start(index)..index + 1, symbol, packages);
        }
        let has_same_owner = own.parent() == symbol.parent()
            || !own.owners().is_empty() && own.owners() == symbol.owners();
        tokens.text(index) == other.name()
            && matches!(tokens.text(index + 1), "(" | "::")
            && has_same_owner
    }
}

/// The parts of the list that the token `open` starts.
fn split_at_commas(text: &Text<'_>, open: usize) -> Vec<Range<usize>> {
    let (tokens, inside) = (&text.tokens, text.tokens.inside(Some(open)));
    let (mut parts, mut start, mut depth) = (Vec::new(), inside.start, 0);
    for index in inside.clone().filter(|index| tokens.parent(*index) == Some(open)) {
        let word = tokens.text(index);
        depth += i32::from(word == "<") - i32::from(word == ">");
        if word == "," && depth == 0 {
            parts.push(start..index);
            start = index + 1;
        }
    }
    parts.extend((start < inside.end).then_some(start..inside.end));
    parts
}
