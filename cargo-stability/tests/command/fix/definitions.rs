//! A note only says where to look. The definitions decide whether a use may change.

use stability_tests::{Outcome, Package};

use super::Program;

/// Case `n` has a module `lib::mn` of its own, which it calls `dep`. In a definition, `R(x)` and
/// `S(x)` are notes that rename the item to `x` and that suggest `x`.
fn fix(name: &str, flags: &str, cases: &[(&str, &str)]) -> Outcome {
    let mut library = "#![allow(warnings)]\n".to_owned();
    let mut users: Vec<String> = Vec::new();
    for (number, (definition, user)) in cases.iter().enumerate() {
        library += &format!("pub mod m{number} {{ {definition} }}\n");
        users.push(user.replace("dep::", &format!("lib::m{number}::")));
    }
    for (sign, words) in [("R(", "renamed to"), ("S(", "use")] {
        while let Some((before, rest)) = library.split_once(&format!(" {sign}")) {
            let (name, after) = rest.split_once(')').unwrap();
            library = format!("{before} #[deprecated(note = \"{words} `{name}`\")]{after}");
        }
    }
    let program = Program::of_cases(name, &Vec::from_iter(users.iter().map(String::as_str)));
    program.scratch.add(&Package::new("lib").file("src/lib.rs", &library));
    program.assert_fixed(flags).0
}

/// Each definition, a use of it, and why that stays.
const DIFFERENT: [(&str, &str, &str); 37] = [
    (
        "pub trait T { fn fresh(&self) -> u8 { 0 } R(fresh) fn passed(&self) -> u8 { self.fresh() } }",
        "use dep::T; struct A; macro_rules! seven { ($f:ident) => { impl T for A { fn $f(&self) -> u8 { 7 } } } }
         seven!(passed); pub fn run() -> u8 { A.passed() }",
        "this package implements `passed` itself",
    ),
    (
        "pub trait T { fn fresh(&self) -> u8 { 0 } R(fresh) fn given(&self) -> u8 { self.fresh() } }",
        "use dep::T; struct A; macro_rules! wrap { ($t:ty { $($i:tt)* }) => { impl T for $t { $($i)* } } }
         wrap!(A { fn given(&self) -> u8 { 7 } }); pub fn run() -> u8 { A.given() }",
        "this package implements `given` itself",
    ),
    (
        "pub trait T { fn fresh(&self) -> u8 { 0 } R(fresh) fn inside(&self) -> u8 { self.fresh() } }",
        "use dep::T; struct A; macro_rules! keep { ($i:item) => { $i } }
         impl T for A { keep! { fn inside(&self) -> u8 { 7 } } } pub fn run() -> u8 { A.inside() }",
        "this package implements `inside` itself",
    ),
    (
        "pub type Maybe = Option<u8>; pub fn maybe() -> Maybe { Some(1) } S(maybe) pub fn sure() -> u8 { 1 }",
        "pub fn run() -> impl std::fmt::Debug { dep::sure() }",
        "`maybe` returns `Option`",
    ),
    (
        "pub const MAYBE: Option<u8> = Some(1); S(MAYBE) pub const SURE: u8 = 1;",
        "pub fn run() -> impl std::fmt::Debug { dep::SURE }",
        "`MAYBE` holds `Option`",
    ),
    (
        "pub const SECONDS: u32 = 5; R(SECONDS) pub const MILLIS: u32 = SECONDS * 1000;",
        "pub fn run() -> u32 { dep::MILLIS }",
        "is computed from the other",
    ),
    (
        "#[macro_export] macro_rules! once { ($e:expr) => { $e } }
         R(once) #[macro_export] macro_rules! twice { ($e:expr) => { $crate::once!($e * 2) } }",
        "pub fn run() -> u8 { lib::twice!(1) }",
        "calls `once!` with other input",
    ),
    (
        "pub async fn later() { println!() } S(later) pub fn now() { println!() }",
        "pub fn run() { let _ = dep::now(); }",
        "only one of `now` and `later` is `async`",
    ),
    (
        "pub struct A { pub n: u8, R(n) pub o: u8 } impl A { pub fn n(&self) -> u8 { 3 } R(n) pub fn o(&self) -> u8 { self.n() } }",
        "pub fn run() -> u8 { let a = dep::A { n: 1, o: 2 }; a.o + a.«o→n»() }",
        "is another field\n      fix-different/app/src/case8.rs:1:49\n      fix-different/app/src/case8.rs:1:57",
    ),
    (
        "pub mod more { pub fn f() {} pub fn drop(_: u8) { println!() } } R(more) pub mod less { pub use super::more::f; }",
        "use dep::less::*; pub fn run() { f(); drop(1) }",
        "a glob of `more` may bring in other names",
    ),
    (
        "#[derive(Clone, Copy)] pub struct A(pub u8); impl A { pub fn n(&mut self) { self.0 += 1 } R(n) pub fn m(mut self) { self.n() } }",
        "#[allow(unused_mut)] pub fn run() -> u8 { let mut a = dep::A(1); a.m(); a.0 }",
        "where `m` changes a copy",
    ),
    (
        "#[derive(Default)] pub struct Wide<T = u64>(T); R(Wide) pub type Old<T = u8> = Wide<T>;",
        "pub fn run() -> usize { size_of::<dep::Old>() }",
        "it is `Wide` with other arguments",
    ),
    (
        "pub struct Held<'a>(pub &'a u8); R(Held) pub type Old = Held<'static>;",
        "pub fn f(_: &u8) -> dep::Old { dep::Held(&1) } pub fn run() -> u8 { *f(&2).0 }",
        "it is `Held` with other arguments",
    ),
    (
        "R(new) pub fn old() -> u8 { new() } pub fn new() -> u8 { 1 }",
        "#[cfg(all())] use dep::*; #[cfg(any())] fn old() -> u8 { 7 } pub fn run() -> u8 { old() }",
        "or under another `cfg`",
    ),
    (
        "R(NEW) pub const OLD: u8 = NEW; pub const NEW: u8 = 1;",
        "macro_rules! show { ($e:expr) => { (stringify!($e), $e) } }
         pub fn run() -> (&'static str, u8) { show!({ use dep::OLD; OLD }) }",
        "`show!` may print the import",
    ),
    (
        "pub struct A; impl A { R(n) pub fn m(&self) -> u8 { self.n() } pub fn n(&self) -> u8 { 1 } }",
        "macro_rules! call { ($r:ident.$m:ident()) => { $r.$m() } }
         pub fn run() -> u8 { let a = dep::A; call!(a.m()) + a.«m→n»() }",
        "rustc did not tell what `n` would mean here",
    ),
    (
        "pub trait T { fn l(&self) -> u8; } pub struct A; impl T for A { fn l(&self) -> u8 { 1 } }
         impl<X> T for Box<X> { fn l(&self) -> u8 { 2 } } impl A { R(l) pub fn k(&self) -> u8 { self.l() } }",
        "use dep::T; pub fn run() -> u8 { Box::new(dep::A).k() + dep::A.l() }",
        "might then name the `l` at",
    ),
    (
        "pub struct New(pub u8); R(New) pub type Old = New; pub fn Old(a: u8) -> New { New(a + 1) }",
        "use dep::Old; pub fn run() -> u8 { Old(1).0 }",
        "the import also gives the function of that name",
    ),
    (
        "R(digest) pub mod hash { pub fn digest(a: u8) -> u8 { a } pub fn check(a: u8) -> u8 { a + 1 } }
         pub mod digest { pub fn digest(a: u8) -> u8 { a + 2 } pub fn check(a: u8) -> u8 { a + 3 } }",
        "pub fn run() -> u8 { dep::hash::check(1) }",
        "the note is that of the module `hash` around it",
    ),
    (
        "pub struct A; R(get) impl A { pub fn one(&self) -> u8 { 1 } } impl A { pub fn get(&self) -> u8 { 2 } }",
        "pub fn run() -> u8 { dep::A.one() }",
        "`A` around it",
    ),
    (
        "pub trait T { fn new(&self) -> u8 { 0 } R(new) fn old(&self) -> u8 { self.new() } }",
        "use dep::T as Base; struct A; impl Base for A { fn old(&self) -> u8 { 7 } } pub fn run() -> u8 { A.old() }",
        "this package implements `old` itself",
    ),
    (
        "pub trait T { fn b(&self) -> u8 { 0 } R(b) fn a(&self) -> u8 { self.b() } } impl T for u8 { fn a(&self) -> u8 { 7 } }",
        "pub fn run() -> u8 { (&1_u8 as &dyn dep::T).a() }",
        "`lib` implements `a` itself",
    ),
    (
        "pub trait T { fn d(&self) -> u8 { self.c() } R(d) fn c(&self) -> u8 { 0 } }",
        "use dep::T; impl T for A { fn d(&self) -> u8 { 7 } } struct A; pub fn run() -> u8 { A.c() }",
        "this package implements `d` itself",
    ),
    (
        "pub trait T { fn f(&self) -> u8 { 0 } R(f) fn e(&self) -> u8 { self.f() } }",
        "use dep::T; macro_rules! body { () => { fn e(&self) -> u8 { 7 } } }
         struct A; impl T for A { body!(); } pub fn run() -> u8 { A.e() }",
        "this package implements `e` itself",
    ),
    (
        "mod v1 { R(parse) pub fn read() -> u8 { parse() } pub fn parse() -> u8 { 1 } }
         mod v2 { pub fn parse() -> u8 { 2 } } pub use {v1::read, v2::parse};",
        "pub fn run() -> u8 { dep::read() }",
        "no stable path leads to `parse`",
    ),
    (
        "pub struct A; impl A { R(h) pub fn g(&self) -> u8 { self.h() } pub fn h(&self) -> u8 { 1 } }",
        "struct L; impl L { fn g(&self) -> u8 { 7 } } macro_rules! call { ($e:expr) => { $e.g() } }
         impl std::ops::Deref for L { type Target = dep::A; fn deref(&self) -> &dep::A { &dep::A } }
         pub fn run() -> u8 { call!(L) + call!(dep::A) }",
        "where it may mean another function",
    ),
    (
        "pub struct A; impl A { R(NEW) pub const OLD: u8 = Self::NEW; pub const NEW: u8 = 1; }",
        "struct L; impl L { const OLD: u8 = 7; pub const NEW: u8 = 8; } macro_rules! get { ($t:ty) => { <$t>::OLD } }
         pub fn run() -> u8 { get!(L) + get!(dep::A) + L::NEW }",
        "may mean something else in another expansion",
    ),
    (
        "pub trait T { R(B) const A: u8 = Self::B; const B: u8 = 1; } pub struct X; impl T for X {} impl X { pub const B: u8 = 2; }",
        "use dep::T; pub fn run() -> u8 { dep::X::A }",
        "might then name the `B` at",
    ),
    (
        "pub enum C { Gray, R(Gray) Grey } pub fn get() -> C { C::Grey }",
        "pub fn run() -> bool { matches!(dep::get(), dep::C::Grey) }",
        "`Gray` is another variant",
    ),
    (
        "R(NEW) pub static OLD: u8 = 1; pub static NEW: u8 = 1;",
        "pub fn run() -> u8 { dep::OLD }",
        "`NEW` is another static",
    ),
    (
        "R(sub) pub fn minus(b: i8, a: i8) -> i8 { sub(a, b) } pub fn sub(a: i8, b: i8) -> i8 { a - b }",
        "use dep::minus; pub fn run() -> i8 { minus(1, 5) }",
        "calls `sub` with other arguments",
    ),
    (
        "pub struct B; impl B { pub fn make() -> Option<u8> { Some(1) } } S(B::make) pub fn make() -> u8 { 1 }",
        "pub fn run() -> impl std::fmt::Debug { dep::make() }",
        "`make` returns `Option`",
    ),
    (
        "R(New) pub type Old = New<u16>; #[derive(Default)] pub struct New<T = u8>(T);",
        "pub fn run() -> usize { size_of::<dep::Old>() }",
        "it is `New` with other arguments",
    ),
    (
        "R(new) pub fn old() -> u8 { new() } pub fn new() -> u8 { 1 }",
        "use dep::old; pub fn run() -> u8 { assert_eq!(old(), dep::new()); «old→dep::new»() }",
        "an assertion compares it with `new`",
    ),
    (
        "pub trait T { fn j(&self) -> u8 { 0 } R(j) fn i(&self) -> u8 { self.j() } }",
        "use dep::T; struct A; impl T for A {} #[cfg(any())] impl A { fn j(&self) -> u8 { 7 } } pub fn run() -> u8 { A.i() }",
        "might then name the `j` at",
    ),
    (
        "pub struct S; impl S { pub fn k(&self) -> u8 { 0 } R(k) pub fn i(&self) -> u8 { self.k() } }",
        "struct W(dep::S); impl std::ops::Deref for W { type Target = dep::S; fn deref(&self) -> &dep::S { &self.0 } }
         #[cfg(any())] impl W { fn k(&self) -> u8 { 7 } } pub fn run() -> u8 { W(dep::S).i() }",
        "might then name the `k` at",
    ),
    (
        "pub trait Far { fn fresh(&self) -> u8 { 0 } R(fresh) fn relayed(&self) -> u8 { self.fresh() } }
         #[macro_export] macro_rules! far { ($t:ty, $f:ident) => { impl Far for $t { fn $f(&self) -> u8 { 7 } } } }",
        "use dep::Far; struct A; macro_rules! relay { ($f:ident) => { lib::far!(A, $f); } }
         relay!(relayed); pub fn run() -> u8 { A.relayed() }",
        "this package implements `relayed` itself",
    ),
];

#[test]
fn a_use_stays_where_the_two_may_differ() {
    let cases = DIFFERENT.map(|(definition, user, _)| (definition, user));
    fix("fix-different", "--suggested", &cases).says(&DIFFERENT.map(|(.., reason)| reason));
}

#[test]
fn a_rename_that_no_definition_shows_needs_the_flag() {
    let cases = [
        (
            "R(sub) pub fn minus(a: i8, b: i8) -> i8 { b - a } pub fn sub(a: i8, b: i8) -> i8 { a - b }",
            "pub fn run() -> i8 { dep::minus(1, 5) }",
        ),
        (
            "R(new) pub fn old() { new(); } pub fn new() -> u8 { 1 }",
            "pub fn run() -> impl std::fmt::Debug { dep::old() }",
        ),
        (
            "#[cfg(not(feature = \"x\"))] R(new) pub fn old() -> u8 { new() } pub fn new() -> u8 { 1 }
             #[cfg(feature = \"x\")] R(new) pub fn old() -> u8 { 2 }",
            "pub fn run() -> u8 { dep::old() }",
        ),
        (
            "#[cfg(not(feature = \"x\"))] pub fn new() -> u8 { 1 } R(new) pub fn old() -> u8 { 1 }
             #[cfg(feature = \"x\")] pub fn new() -> u8 { 2 }",
            "pub fn run() -> u8 { dep::old() }",
        ),
        (
            "#[cfg(feature = \"x\")] use new as chosen; #[cfg(not(feature = \"x\"))] use other as chosen;
             R(new) pub fn old() -> u8 { chosen() } pub fn new() -> u8 { 1 } pub fn other() -> u8 { 2 }",
            "pub fn run() -> u8 { dep::old() }",
        ),
        (
            "pub struct G<T>(pub Option<T>); impl<T> G<T> { pub fn of(a: T) -> Self { G(Some(a)) } pub const NEW: Self = G(None); }
             impl G<u8> { R(of) pub fn byte(a: u8) -> Self { Self::of(a) } R(NEW) pub const OLD: Self = Self::NEW; }",
            "pub fn run() -> [usize; 2] { [size_of_val(&dep::G::byte(1)), size_of_val(&dep::G::OLD.0.unwrap_or(1))] }",
        ),
        (
            "pub trait Small {} impl Small for u8 {} pub fn new<T>(_: T) -> usize { size_of::<T>() }
             R(new) pub fn old<T: Small>(a: T) -> usize { new(a) }",
            "pub fn run() -> usize { dep::old(1) }",
        ),
        ("R(NEW) pub const OLD: u8 = 1; pub const NEW: u8 = 2;", "pub fn run() -> u8 { dep::OLD }"),
        (
            "R(NEW) pub const OLD: &[u8] = NEW; pub const NEW: &[u8; 1] = &[2];",
            "pub fn run() -> usize { size_of_val(&dep::OLD) }",
        ),
        (
            "R(new) pub fn old() -> u8 { 1 } #[cfg(not(miri))] pub fn new() -> u8 { 1 }",
            "pub fn run() -> u8 { dep::old() }",
        ),
        (
            "R(fresh) #[macro_export] macro_rules! stale { ($e:expr) => { $crate::fresh!($e) } }
             #[macro_export] macro_rules! fresh { ($($t:tt)*) => { $($t)* * 2 } }",
            "pub fn run() -> u8 { lib::stale!(1 + 2) }",
        ),
        (
            "R(new) pub fn old() -> u32 { new() } #[track_caller] pub fn new() -> u32 { std::panic::Location::caller().line() }",
            "pub fn run() -> u32 { dep::old() }",
        ),
        (
            "pub mod a { trait A { fn f(&self) -> u8 { 1 } } impl A for u8 {} R(super::b::new) pub fn old() -> u8 { 1.f() } }
             pub mod b { trait B { fn f(&self) -> u8 { 2 } } impl B for u8 {} pub fn new() -> u8 { 1.f() } }",
            "pub fn run() -> u8 { dep::a::old() }",
        ),
    ];
    fix("fix-unproven", "", &cases).says(&[
        "Left 14 uses",
        "`--suggested` tries it",
        "under another `cfg`",
        "may infer other generic arguments",
    ]);
}

#[test]
fn the_successor_is_found_beside_the_definition() {
    let cases = [
        (
            "pub mod v1 { R(parse) pub fn read() -> u8 { parse() } pub fn parse() -> u8 { 1 } }
             mod v2 { pub fn parse() -> u8 { 2 } } pub use {v1::read, v2::parse};",
            "pub fn run() -> u8 { dep::«read→v1::parse»() }",
        ),
        (
            "macro_rules! make { ($($t:ident)*) => { $(pub struct $t; impl $t {
                 R(new) pub fn old(&self) -> u8 { self.new() } pub fn new(&self) -> u8 { 1 } })* } } make!(A B);",
            "pub fn run() -> u8 { dep::A.«old→new»() + dep::B::«old→new»(&dep::B) }",
        ),
        (
            "macro_rules! make { () => { R(b) pub fn a() -> u8 { b() } pub fn b() -> u8 { 1 } } } make!();",
            "use dep::«a→b»; pub fn run() -> u8 { «a→b»() + dep::«a→b»() }",
        ),
        (
            "pub struct G<T>(pub T);
             impl G<u8> { R(d) pub fn c(&self) -> u8 { self.d() } pub fn d(&self) -> u8 { 1 } }
             impl G<i8> { R(d) pub fn c(&self) -> u8 { self.d() } pub fn d(&self) -> u8 { 2 } }",
            "pub fn run() -> u8 { dep::G(1_u8).«c→d»() + dep::G(1_i8).«c→d»() }",
        ),
        (
            "R(new) pub fn old() -> u8 { new() }
             #[cfg(unix)] pub fn new() -> u8 { 1 } #[cfg(not(unix))] pub fn new() -> u8 { 2 }",
            "use dep::«old→new»; pub fn run() -> u8 { «old→new»() }",
        ),
        (
            "pub struct A; impl A { pub fn make() -> u8 { 1 } } R(A::make) pub fn old() -> u8 { A::make() }",
            "«use dep::old; →»pub fn run() -> u8 { «old→dep::A::make»() }",
        ),
        (
            "R(new) pub async unsafe fn old<T: Copy>(a: T) -> T { unsafe { new::<T>(a).await } }
             pub async unsafe fn new<T: Copy>(a: T) -> T { a }",
            "pub fn run() { drop(unsafe { dep::«old→new»::<u8>(1) }) }",
        ),
        (
            "mod inner { pub fn real() -> u8 { 1 } } pub use inner::real as new; R(new) pub fn old() -> u8 { new() }",
            "use dep::«old→new»; pub fn run() -> u8 { «old→new»() }",
        ),
        (
            "#[deprecated(note = \"renamed to `new`, which is experimental and may change\")]
             pub fn old() -> u8 { new() } pub fn new() -> u8 { 1 }",
            "pub fn run() -> u8 { dep::«old→new»() }",
        ),
        (
            "pub struct A; impl A { R(f) pub fn e(&self) -> u8 { self.f() } pub fn f(&self) -> u8 { 1 } }",
            "macro_rules! pass { ($($t:tt)*) => { $($t)* } } pub fn run() -> u8 { pass!(dep::A.«e→f»()) }",
        ),
        (
            "R(New) pub type Old<'a, const N: usize> = New<'a, N>; pub struct New<'a, const N: usize>(&'a u8);",
            "pub fn run() -> usize { size_of::<dep::«Old→New»<1>>() }",
        ),
        (
            "pub mod new { pub fn f() -> u8 { 1 } } R(new) pub mod old { pub use super::new::*; }",
            "use dep::«old→new»::*; pub fn run() -> u8 { f() }",
        ),
        (
            "#[macro_export] macro_rules! sum { ($($e:expr),* $(,)?) => { 0 $(+ $e)* } }
             R(sum) #[macro_export] macro_rules! total { ($($e:expr),* $(,)?) => { $crate::sum!($($e),*) } }",
            "pub fn run() -> u8 { lib::«total→sum»!(1, 2,) }",
        ),
        (
            "pub trait T { const N: u8 = 1; R(N) const O: u8 = Self::N; } impl T for A {} pub struct A; impl A { pub const N: u8 = 2; }",
            "pub fn run() -> u8 { <dep::A as dep::T>::«O→N» }",
        ),
        (
            "R(new) pub fn old() -> String { new() } pub fn new() -> String { String::new() }",
            "pub fn run() { assert_eq!(dep::«old→new»(), String::new()) }",
        ),
        (
            "#[derive(Debug, PartialEq)] pub struct C(u8); impl C { pub fn new(a: u8) -> C { C(a) }
                 pub fn cos() -> C { C::new(1) } R(cos) pub fn cosine() -> C { C::new(1) }
                 pub fn unit() -> C { C::new(2 - 1) } R(unit) pub fn one() -> C { C::new(2 - 1) } }",
            "use dep::C; pub fn run() { assert_eq!(C::«cosine→cos»(), C::«one→unit»()); assert_eq!(C::«one→unit»(), C::new(1)) }",
        ),
        (
            "pub fn new(a: &u8) -> impl Copy { *a } R(new) pub fn old(a: &u8) -> impl Copy + '_ { new(a) }",
            "pub fn run() { dep::«old→new»(&1); }",
        ),
        ("", "pub fn run() -> String { [\"a\", \"b\"].«connect→join»(\" \") }"),
    ];
    fix("fix-beside", "", &cases).never_says("Left");
}
