//! Seeded property tests: syn judges what is read, and a truth table judges the logic.
//! `PROPERTY_CASES=100000` runs more than the quick default.

use fastrand::Rng;
use stability_core::engine::syntax::Item;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::{Expr, ExprLit, Lit, Meta, Token, UseTree};

use super::cfg::Cfg;
use super::imports::{self, Import};
use super::lexer::tokenize;
use super::tokens::{Kind, Tokens};
use crate::report::location::Source;

const NAMES: [&str; 6] = ["a", "b", "größe", "r#as", "r#use", "Big"];
const GAPS: [&str; 6] = ["", " ", "\n", "\r\n\t", " /* use x; é */ ", " // {\n"];
const ATOMS: [&str; 7] = [
    "unix",
    "windows",
    "r#flag",
    "feature = \"a\"",
    "feature = r\"b\"",
    "target_os = \"linux\"",
    "target_os = \"haiku\"",
];

fn for_each_seed(property: impl Fn(&mut Rng)) {
    let cases = std::env::var("PROPERTY_CASES").map_or(300, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let run = std::panic::AssertUnwindSafe(|| property(&mut Rng::with_seed(seed)));
        assert!(std::panic::catch_unwind(run).is_ok(), "fails with seed {seed}");
    }
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

fn list(rng: &mut Rng, entry: impl Fn(&mut Rng) -> String) -> String {
    let entries: Vec<String> = (0..rng.usize(..4)).map(|_| entry(rng)).collect();
    let comma = if !entries.is_empty() && rng.bool() { "," } else { "" };
    entries.join(",") + comma
}

fn use_tree(rng: &mut Rng, depth: usize, is_in_list: bool) -> String {
    let (name, gap) = (pick(rng, &NAMES), pick(rng, &GAPS));
    let alias = pick(rng, &["", "", " as c", " as _", " as r#type"]);
    match rng.usize(..if depth == 0 { 3 } else { 7 }) {
        0 => format!("{gap}*"),
        1 if is_in_list => format!("self{alias}{gap}"),
        1 | 2 => format!("{gap}{name}{alias}"),
        3 | 4 => format!("{name}{gap}::{}", use_tree(rng, depth - 1, false)),
        _ => format!("{{{gap}{}}}", list(rng, |rng| use_tree(rng, depth - 1, true))),
    }
}

fn use_item(rng: &mut Rng) -> String {
    let start = pick(rng, &["a::", "::a::", "crate::", "self::", "super::super::"]);
    format!("{}use {start}{};", pick(rng, &["", "pub ", "pub(crate) "]), use_tree(rng, 4, false))
}

fn file(rng: &mut Rng) -> String {
    let mut text = pick(rng, &["", "\u{feff}", "#!/bin/é 'x\n", "#![allow(x)]\n"]).to_owned();
    for _ in 0..rng.usize(1..5) {
        let import = use_item(rng);
        text += &match rng.usize(..5) {
            0 => format!("/// use docs;\nmod m {{ {import} }}"),
            1 => format!("fn f<'a>(x: &'a u8) -> impl Sized + use<'a> {{ {import} ('\"', 1..2) }}"),
            2 => format!("const C: &str = {{ {import} r#\"use \"not::this\";\n\"# }};"),
            _ => import,
        };
        text += pick(rng, &GAPS);
    }
    text
}

/// What syn finds in a file.
#[derive(Default)]
struct Found {
    imports: Vec<(Vec<String>, Option<String>)>,
    names: Vec<String>,
}

impl Found {
    fn flatten(&mut self, tree: &UseTree, mut path: Vec<String>) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.unraw().to_string());
                return self.flatten(&step.tree, path);
            }
            UseTree::Group(list) => {
                return list.items.iter().for_each(|tree| self.flatten(tree, path.clone()));
            }
            UseTree::Glob(_) => return self.imports.push((path, None)),
            UseTree::Name(entry) => (&entry.ident, None),
            UseTree::Rename(entry) => (&entry.ident, Some(entry.rename.unraw().to_string())),
        };
        if name != "self" {
            path.push(name.unraw().to_string());
        }
        self.imports.push((path.clone(), alias.or(path.pop())));
    }
}

impl Visit<'_> for Found {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.flatten(&item.tree, Vec::from_iter(item.leading_colon.map(|_| String::new())));
        syn::visit::visit_item_use(self, item);
    }

    fn visit_ident(&mut self, name: &proc_macro2::Ident) {
        self.names.push(name.unraw().to_string());
    }

    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    fn visit_lifetime(&mut self, _: &syn::Lifetime) {}
}

fn by_syn(text: &str) -> Found {
    let mut found = Found::default();
    found.visit_file(&syn::parse_file(text).unwrap_or_else(|error| panic!("{error}: {text}")));
    found
}

fn meaning(import: &Import) -> (Vec<String>, Option<String>) {
    (import.path.clone(), import.plain_name().map(str::to_owned))
}

#[test]
fn a_use_imports_what_syn_says() {
    for_each_seed(|rng| {
        let text = use_item(rng);
        let ours = imports::of(&Item::parse_whole(text.parse().unwrap()));
        assert_eq!(Vec::from_iter(ours.iter().map(meaning)), by_syn(&text).imports, "{text}");
    });
}

#[test]
fn every_import_of_a_file_is_found_where_it_is_written() {
    for_each_seed(|rng| {
        let text = file(rng);
        let source = Source::new("f.rs".into(), "f.rs".into(), text.clone());
        let ours = imports::anywhere_in(tokenize(&source.text).unwrap());
        let meanings = ours.iter().map(|(_, import)| meaning(import));
        assert_eq!(Vec::from_iter(meanings), by_syn(&text).imports, "{text}");
        for (_, import) in ours {
            for (segment, span) in import.path.iter().zip(import.spans) {
                let written = source.spanning(span, span);
                assert_eq!(written.text().trim_start_matches("r#").trim_matches(':'), segment);
            }
        }
    });
}

#[test]
fn the_tokens_hold_each_name_in_order_and_pair_their_brackets() {
    for_each_seed(|rng| {
        let text = file(rng);
        let tokens = Tokens::new(Source::new("f.rs".into(), "f.rs".into(), text.clone()));
        let words = (0..tokens.len()).filter(|index| tokens.kind(*index) == Kind::Word);
        let mut words = words.map(|index| tokens.text(index));
        for name in by_syn(&text).names {
            assert!(words.any(|word| word == name), "no {name} in {text}");
        }
        for index in 0..tokens.len() {
            let pair = [tokens.text(index), tokens.text(tokens.partner(index))].concat();
            let is_opening = matches!(tokens.text(index), "(" | "[" | "{");
            assert_eq!(is_opening, matches!(&*pair, "()" | "[]" | "{}"), "{text}");
            assert!(!matches!(tokens.text(index), "docs" | "this"), "{text}");
        }
    });
}

fn condition(rng: &mut Rng, depth: usize) -> String {
    match rng.usize(..if depth == 0 { 1 } else { 5 }) {
        0 | 1 => pick(rng, &ATOMS).to_owned(),
        2 => format!("not({})", condition(rng, depth - 1)),
        _ => {
            let operator = pick(rng, &["all", "any"]);
            format!("{operator}({})", list(rng, |rng| condition(rng, depth - 1)))
        }
    }
}

fn parsed(text: &str) -> Cfg {
    Cfg::all(Cfg::list(text.parse().unwrap()))
}

/// The atoms that are set in one build, each as `name` or `name=value`.
type Build = Vec<&'static str>;

fn builds() -> Vec<Build> {
    let mut builds = vec![Vec::new()];
    let choices: [&[&str]; 5] = [
        &["", "unix", "windows"],
        &["", "flag"],
        &["", "feature=a"],
        &["", "feature=b"],
        &["", "target_os=linux", "target_os=haiku"],
    ];
    for choice in choices {
        let with_each = |build: &Build| {
            choice.iter().map(|atom| [build, &[*atom][..]].concat()).collect::<Vec<Build>>()
        };
        builds = builds.iter().flat_map(with_each).collect();
    }
    builds
}

fn holds_by_syn(condition: &Meta, build: &Build) -> bool {
    let name = condition.path().get_ident().unwrap().unraw().to_string();
    match condition {
        Meta::Path(_) => build.contains(&&*name),
        Meta::NameValue(pair) => {
            let Expr::Lit(ExprLit { lit: Lit::Str(value), .. }) = &pair.value else { panic!() };
            build.contains(&&*format!("{name}={}", value.value()))
        }
        Meta::List(list) => {
            let terms = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
            let mut values = terms.unwrap().into_iter().map(|term| holds_by_syn(&term, build));
            match &*name {
                "all" => values.all(|value| value),
                "any" => values.any(|value| value),
                _ => !values.next().unwrap(),
            }
        }
    }
}

fn is_set(atom: &Cfg, build: &Build) -> bool {
    build.contains(&&*atom.to_string().replace([' ', '"'], ""))
}

fn holds(cfg: &Cfg, build: &Build) -> bool {
    cfg.evaluate(&|atom| Some(is_set(atom, build))).unwrap()
}

#[test]
fn a_condition_means_what_syn_reads_also_when_simplified_and_printed() {
    let builds = builds();
    for_each_seed(|rng| {
        let (text, build) = (condition(rng, 4), &builds[rng.usize(..builds.len())]);
        let expected = holds_by_syn(&syn::parse_str(&text).unwrap(), build);
        assert_eq!(holds(&parsed(&text), build), expected, "{text} in {build:?}");
        let known = parsed(pick(rng, &ATOMS));
        let rest = parsed(&text).simplified(&|atom| (*atom == known).then(|| is_set(atom, build)));
        assert!(!rest.atoms().contains(&&known), "{text} became {rest}");
        let printed = syn::parse_str(&rest.to_string()).unwrap();
        assert_eq!(holds_by_syn(&printed, build), expected, "{text} became {rest}");
    });
}

#[test]
fn implication_agrees_with_a_truth_table() {
    let builds = builds();
    for_each_seed(|rng| {
        let (first, second) = (parsed(&condition(rng, 3)), parsed(&condition(rng, 3)));
        let expected = builds.iter().all(|build| !holds(&first, build) || holds(&second, build));
        assert_eq!(first.implies(&second), Some(expected), "{first} and {second}");
    });
}
