//! The code that the compiler did not see, or may not have seen, so that its silence proves nothing.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use stability_core::engine::syntax::Kind;

use crate::lifecycle::prune::code::{Code, File};
use crate::report::location::Location;
use crate::source::cfg::Cfg;
use crate::source::identifiers::words;
use crate::source::lexer;
use crate::source::tokens::{Kind as TokenKind, Tokens};
use crate::trial::coverage::Build;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// No checked build reads the file, or meets the `cfg`.
    LeftOut,
    /// It is the input of a macro that may put a `cfg` on it.
    ConditionalMacro,
    /// Only the rules that some checked code calls are compiled.
    MacroDefinition,
}

type Regions = Rc<[(Range<usize>, Cause)]>;

pub(super) struct Unchecked<'a> {
    code: &'a Code<'a>,
    /// For each file, the `cfg`s that are set in each build that reads it.
    builds: HashMap<PathBuf, Vec<Rc<[Cfg]>>>,
    /// The workspace's macros that write a `cfg`.
    conditional_macros: HashSet<&'a str>,
    regions: RefCell<HashMap<PathBuf, Regions>>,
}

impl<'a> Unchecked<'a> {
    pub(super) fn new(code: &'a Code<'a>, all_builds: &[Build]) -> Self {
        let mut builds: HashMap<PathBuf, Vec<Rc<[Cfg]>>> = HashMap::new();
        for build in all_builds {
            let cfgs: Rc<[Cfg]> = build.cfgs.lines().map(condition).collect();
            for file in &build.files {
                builds.entry(file.clone()).or_default().push(Rc::clone(&cfgs));
            }
        }
        let macros = code.ids().map(|id| &code[id]).filter(|node| node.kind == Kind::MacroRules);
        let writes_cfg = |at: Location| words(at.text()).any(|(_, word)| word.starts_with("cfg"));
        let conditional = macros.filter(|node| node.extent().is_some_and(writes_cfg));
        let conditional_macros = conditional.map(|node| node.plain_name()).collect();
        Self { code, builds, conditional_macros, regions: RefCell::default() }
    }

    /// The `cfg`s of each run of the compiler that saw the item at `at`.
    pub(super) fn builds_of(&self, at: &Location) -> Vec<&[Cfg]> {
        let code = self.code;
        let Some(&id) = code.nodes_at(at).first() else { return Vec::new() };
        let conditions = code.ancestry(id).flat_map(|outer| code[outer].own_conditions());
        let condition = Cfg::all(conditions.cloned());
        let builds = self.builds.get(&at.source.path).into_iter().flatten();
        builds
            .filter(|set| condition.evaluate(&|atom| is_set(atom, set)) != Some(false))
            .map(|set| &**set)
            .collect()
    }

    pub(super) fn always_holds(&self, condition: &Cfg, at: &Location) -> bool {
        self.builds_of(at)
            .iter()
            .all(|set| condition.evaluate(&|atom| is_set(atom, set)) == Some(true))
    }

    pub(super) fn causes(&self, at: &Location) -> Vec<Cause> {
        let regions = self.code.file(at).map(|file| self.regions(file)).unwrap_or_default();
        let around = regions.iter().filter(|(range, _)| range.contains(&at.range.start));
        around.map(|(_, cause)| *cause).collect()
    }

    /// The ranges of bytes, which may overlap.
    pub(super) fn regions(&self, file: &File) -> Regions {
        let mut known = self.regions.borrow_mut();
        Rc::clone(
            known.entry(file.source.path.clone()).or_insert_with(|| self.find_regions(file).into()),
        )
    }

    fn find_regions(&self, file: &File) -> Vec<(Range<usize>, Cause)> {
        let whole_file = 0..file.source.text.len();
        let Some(builds) = self.builds.get(&file.source.path) else {
            return vec![(whole_file, Cause::LeftOut)];
        };
        let is_met = |condition: &Cfg| {
            builds.iter().any(|set| condition.evaluate(&|atom| is_set(atom, set)) == Some(true))
        };
        let tokens = file.tokens();
        let group = |open: usize| tokens.at(open, tokens.partner(open)).range;
        let mut regions = Vec::new();
        for open in (0..tokens.len()).filter(|open| tokens.partner(*open) > *open) {
            let name = tokens.before(open, 2);
            if tokens.before(open, 3) == "macro_rules" {
                regions.push((group(open), Cause::MacroDefinition));
            } else if tokens.before(open, 1) == "!"
                && (name.contains("cfg") || self.conditional_macros.contains(name))
            {
                regions.push((group(open), Cause::ConditionalMacro));
            } else if tokens.text(open) == "[" && (tokens.before(open, 1) == "#" || name == "#") {
                let arguments = || condition_at(tokens, open + 2);
                let range = match tokens.text(open + 1) {
                    "cfg_attr" if !is_met(&arguments()) => group(open),
                    // With its condition met, a `cfg_attr` may bring a `cfg` of its own.
                    "cfg_attr"
                        if tokens.inside(Some(open)).any(|index| tokens.text(index) == "cfg") =>
                    {
                        annotated(tokens, open)
                    }
                    "cfg" if is_met(&arguments()) => continue,
                    "cfg" if tokens.before(open, 1) == "!" => {
                        tokens.parent(open).map_or(whole_file.clone(), group)
                    }
                    "cfg" => annotated(tokens, open),
                    "test" | "bench" if !is_met(&Cfg::Flag("test".to_owned())) => {
                        annotated(tokens, open)
                    }
                    _ => continue,
                };
                regions.push((range, Cause::LeftOut));
            }
        }
        regions
    }
}

fn is_set(atom: &Cfg, set: &[Cfg]) -> Option<bool> {
    matches!(atom, Cfg::Flag(_) | Cfg::Pair(..)).then(|| set.contains(atom))
}

/// The first condition of a list.
fn condition(text: &str) -> Cfg {
    let first = lexer::tokenize(text).ok().and_then(|tokens| Cfg::list(tokens).into_iter().next());
    first.unwrap_or_else(|| Cfg::Unknown(text.to_owned()))
}

/// The first condition in the parentheses that `open` starts.
pub(super) fn condition_at(tokens: &Tokens, open: usize) -> Cfg {
    if tokens.text(open) != "(" {
        return condition("");
    }
    condition(&tokens.source.text[tokens.range(open).end..tokens.range(tokens.partner(open)).start])
}

/// The bytes of the item, statement, field or arm whose attribute `open` starts. In doubt, it
/// reaches too far.
fn annotated(tokens: &Tokens, open: usize) -> Range<usize> {
    let mut last = open;
    // These hold commas that end nothing: generic arguments, a closure's parameters, and bounds.
    let (mut angles, mut has_inner_commas) = (0_usize, false);
    for index in tokens.following(open) {
        last = index;
        let next = tokens.partner(index) + 1;
        let starts_anew = tokens.text(next) == "#"
            || tokens.kind(next) == TokenKind::Word
                && !matches!(tokens.text(next), "else" | "as" | "if" | "in");
        match tokens.text(index) {
            ";" => break,
            "{" if starts_anew => break,
            "," if angles == 0 && !has_inner_commas => break,
            "<" => angles += 1,
            ">" => angles = angles.saturating_sub(1),
            "|" | "where" => has_inner_commas = true,
            _ => {}
        }
    }
    tokens.at(open, tokens.partner(last)).range
}
