use fastrand::Rng;

/// What each `%name%` stands for. The first choice of each ends the recursion.
#[rustfmt::skip]
const GRAMMAR: &[(&str, &[&str])] = &[
    ("item", &[
        "%head% struct S;",
        "%head% %qualifiers% fn f%generics%(a: %type%) %output% %where% { %expr% }",
        "%head% struct S%generics% %where% { %fields% }",
        "%head% struct S%generics%(%head% %type%, %head% %type%) %where%;",
        "%head% union U { a: u8, %fields% }",
        "%head% enum E%generics% %where% { %attributes% A, %attributes% B(%type%) = %expr%, C { %fields% }, D = %expr% }",
        "%head% %unsafe% trait T%generics%: Fn(u8) -> u8 %where% { %attributes% fn a() %output%; %attributes% type B: Into<%type%>; %attributes% const C: u8 = %expr%; }",
        "%head% type A%generics% = %type%;",
        "%head% const C: %type% = %expr%;",
        "%head% static mut S: %type% = %expr%;",
        "%head% mod m { #![allow(x)] %item% %item% }",
        "%head% mod r#type;",
        "%head% use a::{b, c::*};",
        "%head% extern crate a as b;",
        "%attributes% %unsafe% extern \"C\" { %head% fn f(a: u8, ...); %head% static S: u8; }",
        "%attributes% impl%generics% W<%type%> %where% { %head% %qualifiers% fn m(&self) {} }",
        "%attributes% %unsafe% impl%generics% T<%type%> for %type% %where% { type A = %type%; }",
        "%attributes% macro_rules! m { () => {} }",
        "%attributes% a::m! { x }",
        "%attributes% m!(x);",
    ]),
    ("head", &["", "%attributes% pub", "%attributes% pub", "%attributes% pub(crate)", "pub(in crate::a)"]),
    ("attributes", &["", "", "#[doc = \"Docs.\"]", "#[non_exhaustive] %attributes%", "#[cfg_attr(a, inline, %mark%)]", "#[%mark%] %attributes%"]),
    ("mark", &["unstable", "stability::unstable(feature = \"x\", recursive)", "unstable(feature = \"y\", remove)", "stable(since = \"1\")", "deprecated(scheduled_removal = \"2\")", "experimental", "const_unstable", "upstream(crate = \"a\")", "if_track(\"dev\")", "members"]),
    ("qualifiers", &["", "const", "async unsafe", "const unsafe extern \"C\"", "extern"]),
    ("unsafe", &["", "unsafe"]),
    ("generics", &["", "<T>", "<'a, T: Fn() -> u8, const N: usize = { 1 }>", "<T: Into<Vec<%type%>> = u8>"]),
    ("where", &["", "where T: Copy", "where for<'a> &'a T: Fn(u8) -> %type%,", "where [(); { 1 }]: A<B = %type%>"]),
    ("output", &["", "-> %type%", "-> impl Iterator<Item = %type%>"]),
    ("type", &["u8", "!", "(u8, %type%)", "Map<%type%, %type%>", "fn(u8) -> %type%", "A<{ 1 + 1 }, 2>", "&'a mut %type%", "<%type% as T>::A", "m! { x }", "[%type%; 1 << 2]", "for<'a> fn(&'a u8)", "*const %type%"]),
    ("expr", &["1", "1 << %expr%", "(a < b)", "f::<u8, %type%>()", "S { a: 1 }", "if a { 1 } else { 2 }", "a as W<u8, u8>", "<A<u8, u8>>::B", "{ %expr% }"]),
    ("fields", &["", "%head% a: %type%", "%head% a: %type%, %fields%"]),
];

pub(crate) fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Rust source from `template`, such as `%item%`.
pub(crate) fn source(rng: &mut Rng, template: &str, depth: usize) -> String {
    let part = |(index, part): (usize, &str)| match GRAMMAR
        .iter()
        .find(|rule| index % 2 == 1 && rule.0 == part)
    {
        Some((_, choices)) => {
            let choice = if depth == 0 { choices[0] } else { pick(rng, choices) };
            source(rng, choice, depth.saturating_sub(1))
        }
        None => part.to_owned(),
    };
    template.split('%').enumerate().map(part).collect()
}

/// Balanced tokens that mean nothing.
pub(crate) fn soup(rng: &mut Rng, depth: usize) -> String {
    const WORDS: &str = r##"pub fn struct enum mod impl for const unsafe extern use macro_rules where
        # ! = , ; : :: < > -> - 'a $ r#fn é 1 -1 1.5 b"x" c"x" 'c' r#"x"# "" "x" "1.2" "\n" "x"y true
        feature issue note since expires remove recursive scheduled_removal crate doc cfg_attr
        unstable deprecated require_opt_in waiver track features"##;
    let words: Vec<&str> = WORDS.split_whitespace().collect();
    let length = rng.usize(..8);
    let token = |_| match rng.usize(..12) {
        kind @ 0..3 if depth > 0 => {
            format!("{}{}{} ", ["(", "#[", "{"][kind], soup(rng, depth - 1), [")", "]", "}"][kind])
        }
        3 => format!("{} = {}, ", pick(rng, &words), pick(rng, &words)),
        _ => format!("{} ", pick(rng, &words)),
    };
    (0..length).map(token).collect()
}

pub(crate) fn text(rng: &mut Rng, pieces: &[&str]) -> String {
    (0..rng.usize(..10)).map(|_| pick(rng, pieces)).collect()
}
