//! Seeded programs, each of which must print after `fix` what it printed before.
//!
//! `FIX_SEEDS=0..20 cargo test -p cargo-stability fix::generated -- --ignored` tries other seeds.

use std::env;

use fastrand::Rng;
use stability_tests::Package;

use super::Program;

const CASES: usize = 40;

const NOTES: [&str; 5] =
    ["renamed to `NAME`", "renamed to `NAME`", "renamed to `NAME`", "use `NAME` instead", "gone"];

/// The body of `old(a, b)`. `NEW` is the successor, whose body comes first.
const BODIES: [&str; 16] = [
    "a * 10 + b",
    "NEW(a, b)",
    "NEW(a, b)",
    "NEW(a, b)",
    "NEW(a, b)",
    "return NEW(a, b);",
    "NEW(b, a)",
    "NEW(a, a)",
    "NEW(b, 1)",
    "NEW(a, b) + 1",
    "NEW(a + 1, b)",
    "let (a, b) = (b, a); NEW(a, b)",
    "println!(\"old\"); NEW(a, b)",
    "if a > 1 { NEW(a, b) } else { 0 }",
    // Nothing shows that these differ from the successor, so `--suggested` may follow their notes.
    "b * 10 + a",
    "private::new(b, a)",
];
const UNRELATED_BODIES: usize = 2;

const ARGUMENTS: [&str; 8] =
    ["1", "x", "x + 2", "crate::say(3)", "crate::say(4)", "{ x += 1; x }", "x as u8 as u32", "5"];

/// Statements that use the value `CALL`.
const CONTEXTS: [&str; 12] = [
    "println!(\"{:?}\", CALL);",
    "println!(\"{:?}\", CALL * 3);",
    "println!(\"{:?}\", 999 - CALL);",
    "println!(\"{:?}\", CALL.pow(2));",
    "let value = CALL; println!(\"{value:?}\");",
    "let later = || CALL; println!(\"first\"); let mut later = later; println!(\"{:?}\", later());",
    "println!(\"{:?}\", twice!(CALL));",
    "println!(\"{:?}\", quoted!(CALL));",
    "{ let new = |a: u32, b: u32| a + b + 70; println!(\"{:?}\", (CALL, new(1, 2))); }",
    "{ fn new(_: u32, _: u32) -> u32 { 71 } println!(\"{:?}\", (CALL, new(1, 2))); }",
    "{ use lib::rival::*; println!(\"{:?}\", (CALL, extra())); }",
    "#[cfg(feature = \"t\")] println!(\"{:?}\", CALL);",
];

/// A definition, and ways to use it: the items that a use needs, and what it calls.
#[derive(Clone, Copy)]
struct Family {
    definition: &'static str,
    /// How the old body calls the successor.
    successor: &'static str,
    uses: &'static [(&'static str, &'static str)],
}

const FAMILIES: [Family; 4] = [
    Family {
        definition: "MARK pub fn old(a: u32, b: u32) -> u32 { BODY }
            pub fn new(a: u32, b: u32) -> u32 { a * 10 + b }",
        successor: "new",
        uses: &[
            ("", "HOME::old"),
            ("use HOME::old;", "old"),
            ("use HOME::old as alias;", "alias"),
            ("use HOME::*;", "old"),
            ("use HOME as home;", "home::old"),
            ("use HOME::old; use lib::rival::*;", "new(1, 2) + old"),
            ("use HOME::*; fn new(_: u32, _: u32) -> u32 { 72 }", "new(1, 2) + old"),
            ("mod relay { pub(crate) use HOME::old; }", "relay::old"),
            ("mod relay { pub(crate) use HOME::old; } use relay::*;", "old"),
            ("use HOME::old; const F: fn(u32, u32) -> u32 = old;", "F"),
            (
                "use HOME::old; macro_rules! call { ($a:expr, $b:expr) => { old($a, $b) } }
                 fn other() -> u32 { fn old(_: u32, _: u32) -> u32 { 73 } call!(1, 2) }",
                "other() + call!",
            ),
        ],
    },
    Family {
        definition: "pub struct S; impl S { MARK pub fn old(a: u32, b: u32) -> u32 { BODY }
            pub fn new(a: u32, b: u32) -> u32 { a * 10 + b } }",
        successor: "Self::new",
        uses: &[
            ("", "HOME::S::old"),
            ("use HOME::S;", "<S>::old"),
            ("type Own = HOME::S;", "Own::old"),
        ],
    },
    Family {
        definition: "pub struct S; impl S { MARK pub fn old(&self, a: u32, b: u32) -> u32 { BODY }
            pub fn new(&self, a: u32, b: u32) -> u32 { a * 10 + b } }",
        successor: "self.new",
        uses: &[
            ("", "HOME::S.old"),
            ("fn make() -> HOME::S { crate::say(6); HOME::S }", "make().old"),
            ("", "Box::new(HOME::S).old"),
            ("WRAPPER impl W { fn new(&self, _: u32, _: u32) -> u32 { 74 } }", "W.old"),
            (
                "WRAPPER impl W { fn old(&self, _: u32, _: u32) -> u32 { 75 } }
                 macro_rules! call { ($e:expr) => { $e.old(1, 2) } }",
                "call!(W) + call!(HOME::S) + HOME::S.old",
            ),
        ],
    },
    Family {
        definition: "pub trait T { MARK fn old(&self, a: u32, b: u32) -> u32 { BODY }
            fn new(&self, a: u32, b: u32) -> u32 { a * 10 + b } }
            pub struct S; impl T for S { OVERRIDE }",
        successor: "self.new",
        uses: &[
            ("use HOME::T;", "HOME::S.old"),
            ("use HOME::T as _;", "(&HOME::S as &dyn HOME::T).old"),
            ("use HOME::T as Base; struct O; impl Base for O { OVERRIDE }", "O.old"),
            ("use HOME::T; WRAPPER impl T for W { OVERRIDE }", "W.old"),
            (
                "use HOME::T; struct O; impl T for O {} impl O { fn new(&self, _: u32, _: u32) -> u32 { 76 } }",
                "O.old",
            ),
            (
                "fn generic(t: impl HOME::T) -> impl Fn(u32, u32) -> u32 { move |a, b| t.old(a, b) }",
                "generic(HOME::S)",
            ),
        ],
    },
];

const OVERRIDES: [&str; 4] = [
    "",
    "",
    "fn old(&self, _: u32, _: u32) -> u32 { 77 }",
    "fn new(&self, _: u32, _: u32) -> u32 { 78 }",
];

const WRAPPER: &str = "struct W;
    impl std::ops::Deref for W { type Target = HOME::S; fn deref(&self) -> &HOME::S { &HOME::S } }";

/// Items that are no functions: a definition, the name in its note, and an expression.
const VALUES: [(&str, &str, &str); 8] = [
    ("MARK pub const OLD: u32 = NEW; pub const NEW: u32 = 7;", "NEW", "{ use HOME::OLD; OLD }"),
    (
        "MARK pub const OLD: u32 = NEW; pub const NEW: u32 = 7;",
        "NEW",
        "{ use HOME::*; const NEW: u32 = 8; OLD + NEW }",
    ),
    ("MARK pub static OLD: u32 = 1; pub static NEW: u32 = 2;", "NEW", "HOME::OLD"),
    ("pub enum E { New, MARK Old }", "New", "(HOME::E::Old as u32)"),
    (
        "MARK pub type Old = New<u16>; pub struct New<T = u8>(T);",
        "New",
        "(size_of::<HOME::Old>() as u32)",
    ),
    (
        "MARK pub type Old = New; pub struct New(u16);",
        "New",
        "{ use HOME::Old; fn f<New>() -> u32 { size_of::<(Old, New)>() as u32 } f::<u8>() }",
    ),
    (
        "pub trait T { MARK const OLD: u32 = Self::NEW; const NEW: u32 = 1; }
         pub struct S; impl T for S {} impl S { pub const NEW: u32 = 2; }",
        "NEW",
        "{ use HOME::T; HOME::S::OLD }",
    ),
    (
        "MARK pub mod old { pub fn new() -> u32 { 1 } pub fn f() -> u32 { 2 } }
         pub mod new { pub fn new() -> u32 { 3 } pub fn f() -> u32 { 4 } }",
        "new",
        "HOME::old::f()",
    ),
];

struct Case {
    definition: String,
    user: String,
    may_follow_suggestion: bool,
}

fn pick<T: Copy>(rng: &mut Rng, all: &[T]) -> T {
    all[rng.usize(..all.len())]
}

fn generate(rng: &mut Rng, number: usize) -> Case {
    let (family, body) = (pick(rng, &FAMILIES), rng.usize(..BODIES.len()));
    let (items, callee) = pick(rng, family.uses);
    let value = (rng.u8(..5) == 0).then(|| pick(rng, &VALUES));
    let (definition, name) = match value {
        Some((definition, name, _)) => (definition.to_owned(), name),
        None => (
            family.definition.replace("BODY", &BODIES[body].replace("NEW", family.successor)),
            "new",
        ),
    };
    let mut statements = String::new();
    for _ in 0..rng.usize(1..4) {
        let call = match value {
            Some((.., expression)) => format!("({expression})"),
            None => format!("{callee}({}, {})", pick(rng, &ARGUMENTS), pick(rng, &ARGUMENTS)),
        };
        statements += &format!("    {}\n", pick(rng, &CONTEXTS).replace("CALL", &call));
    }
    let items = if value.is_some() { String::new() } else { items.replace("WRAPPER", WRAPPER) };
    let mark = format!("#[deprecated(note = {:?})]", pick(rng, &NOTES).replace("NAME", name));
    let user = format!("{items}\npub fn run() {{\n    let mut x: u32 = 2;\n{statements}}}\n");
    Case {
        definition: definition.replace("MARK", &mark).replace("OVERRIDE", pick(rng, &OVERRIDES)),
        user: user
            .replace("OVERRIDE", pick(rng, &OVERRIDES))
            .replace("HOME", &format!("lib::m{number}")),
        may_follow_suggestion: value.is_none() && body >= BODIES.len() - UNRELATED_BODIES,
    }
}

fn write(cases: &[Case]) -> Program {
    let mut library = "#![allow(warnings)]
        pub mod rival { pub fn new(_: u32, _: u32) -> u32 { 60 } pub fn extra() -> u32 { 61 } }\n"
        .to_owned();
    let mut main = "#![allow(unused_mut, unused_variables, unused_macros, unused_parens, unused_braces, dead_code)]
        macro_rules! twice { ($e:expr) => { ($e, $e) } }
        macro_rules! quoted { ($e:expr) => { (stringify!($e), $e) } }
        fn say(a: u32) -> u32 { println!(\"say {a}\"); a }\n"
        .to_owned();
    let (program, mut calls) = (Program::new("fix-generated", &[]), String::new());
    for (number, Case { definition, user, .. }) in cases.iter().enumerate() {
        let private = "mod private { pub fn new(a: u32, b: u32) -> u32 { a * 20 + b } }";
        library += &format!("pub mod m{number} {{ {definition} {private} }}\n");
        main += &format!("mod case{number};\n");
        calls += &format!("case{number}::run(); println!(\"---\");\n");
        program.scratch.write(&format!("app/src/case{number}.rs"), user);
    }
    let app = Package::consumer([]).feature("t = []");
    program.scratch.add(&app.file("src/main.rs", &format!("{main}fn main() {{\n{calls}}}\n")));
    program.scratch.add(&Package::new("lib").file("src/lib.rs", &library));
    program
}

/// What each case prints, in the build that `fix` checks and then in one that it does not.
fn outputs(program: &Program) -> Vec<String> {
    let builds = ["run -p app", "run -p app --features t"];
    let printed = builds.map(|build| program.scratch.cargo(build).run().exits(0).stdout);
    printed.iter().flat_map(|all| all.split_terminator("---\n")).map(str::to_owned).collect()
}

#[test]
#[ignore = "slow"]
fn generated_programs_print_what_they_did() {
    let seeds = env::var("FIX_SEEDS").unwrap_or("0..3".to_owned());
    let (first, end) = seeds.split_once("..").unwrap();
    let mut faults = String::new();
    for seed in first.parse().unwrap()..end.parse::<u64>().unwrap() {
        let mut rng = Rng::with_seed(seed);
        let cases: Vec<Case> = (0..CASES).map(|number| generate(&mut rng, number)).collect();
        let before = outputs(&write(&cases));
        for flags in ["", "--suggested", "--inline"] {
            let program = write(&cases);
            let outcome = program.fix(flags).exits(0).says(&["Fixed"]);
            eprintln!("seed {seed}, `{flags}`: {}", outcome.stdout.lines().next().unwrap());
            for (position, after) in outputs(&program).iter().enumerate() {
                let (number, expected) = (position % CASES, &before[position]);
                let Case { definition, user, may_follow_suggestion } = &cases[number];
                let is_allowed = flags == "--suggested" && *may_follow_suggestion;
                if after != expected && !is_allowed && !faults.contains(user) {
                    let fixed = program.scratch.read(&format!("app/src/case{number}.rs"));
                    faults += &format!(
                        "seed {seed}, `{flags}`:\n{definition}\n{user}prints\n{expected}but\n{fixed}prints\n{after}\n"
                    );
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}
