use stability_tests::{Package, Scratch};

use crate::gate::{WORKS, assert_gates, gated};

/// A library at 1.0.0, with `#[was(old)]` and `#[gate]` written out.
fn library(source: &str) -> Package {
    let mut parts = source.split("#[was(");
    let start = parts.next().unwrap().to_owned();
    let source = parts.fold(start, |source, part| {
        let (old, rest) = part.split_once(")]").unwrap();
        let arguments = format!("from = {old:?}, since = \"1.0.0\", scheduled_removal = \"2.0.0\"");
        format!("{source}#[stability::renamed({arguments})]{rest}")
    });
    Package::library(&gated(&source)).version("1.0.0")
}

fn fixture() -> Package {
    library(&include_str!("../../fixtures/renames.rs").replace("`#[was(x)]`", "`was`"))
}

/// A use of an old name, and the new name that its warning must give.
const USES: &[(&str, &str)] = &[
    ("assert_eq!(lib::old_sum::<u8>((1, 0), 2), 3);", "sum"),
    ("assert_eq!(lib::Older_Sum((true, 0), 2), 3);", "sum"),
    ("{ const SIZE: usize = lib::old_size::<u16, 3>(&1, &0); assert_eq!(SIZE, 7); }", "size"),
    ("assert_eq!(lib::old_evens(1..5).sum::<u8>(), 6);", "evens"),
    ("assert_eq!(ready(unsafe { lib::old_read(&4) }), 4);", "read"),
    ("assert!(std::ptr::eq(lib::r#gen(), lib::counter()));", "counter"),
    ("let _: extern \"C\" fn() = lib::old_symbol;", "renames_symbol"),
    ("assert_eq!(lib::old_line(), line!());", "line"),
    ("assert_eq!(lib::OLD_LIMIT.unwrap()(), &1);", "LIMIT"),
    ("{ let pair: lib::OldPair = lib::OldPair(1, 2); assert_eq!(pair, lib::Pair(1, 2)); }", "Pair"),
    ("{ use lib::OldPair; let OldPair(a, _) = OldPair('a', 2); assert_eq!(a, 'a'); }", "Pair"),
    ("{ use lib::OldUnit; assert!(matches!(lib::Unit, OldUnit)); }", "Unit"),
    ("let _: lib::Sealed = lib::OldSealed::default();", "Sealed"),
    (
        "fn view<'a>(new: lib::View<'a, dyn Send>) -> lib::OldView<'a, dyn Send> { new } let _ = view;",
        "View",
    ),
    ("let _ = lib::OldBits { byte: 1 };", "Bits"),
    ("let _: lib::OldOutcome = Ok(());", "Outcome"),
    ("assert_eq!(lib::OldShade::Other(1), lib::Shade::Other(1));", "Shade"),
    (
        "match lib::Shade::<u8>::Gray { lib::Shade::Grey => {} lib::Shade::Other(_) => panic!() }",
        "Gray",
    ),
    ("{ const FIVE: u8 = lib::Unit.old_add(4); assert_eq!(FIVE, 5); }", "add"),
    ("assert_eq!(lib::Unit::old_add(&lib::Unit, 4), 5);", "add"),
    ("assert_eq!(lib::Unit::old_sum(), 7);", "sum"),
    ("lib::Unit.old_replace(&mut lib::Unit);", "replaced"),
    ("assert_eq!(ready(std::pin::pin!(lib::Unit).old_poll()), 3);", "poll"),
    ("assert_eq!(lib::Unit::OLD_ZERO, 0);", "ZERO"),
    ("assert_eq!(<lib::Unit as lib::Shape>::OLD_SIDES, 4);", "SIDES"),
    ("assert_eq!(lib::Shape::old_area(&lib::Unit), 2);", "area"),
    ("assert_eq!(<lib::Unit as lib::Shape>::old_name(), 1);", "name"),
    ("assert_eq!(lib::old_twice!(1 + 2), 6);", "twice"),
    ("lib::old_listed();", "listed"),
    ("assert_eq!(lib::Sealed::old_same(2), 2);", "same"),
];
/// The last line uses an old name whose deprecation is only planned.
const END: &str = "
    fn ready<T>(future: impl std::future::Future<Output = T>) -> T {
        let mut context = std::task::Context::from_waker(std::task::Waker::noop());
        let std::task::Poll::Ready(value) = std::pin::pin!(future).poll(&mut context) else { panic!() };
        value
    }
    lib::old_planned();";

#[test]
fn every_old_name_works_and_warns() {
    let body = USES.iter().map(|(body, _)| format!("{body}\n")).collect::<String>() + END;
    let scratch = Scratch::new("renames");
    scratch.add(&fixture()).add(&Package::consumer([("app", body.as_str())]));
    let outcome = scratch.cargo("run").run().exits(0);
    let mut matched = 0;
    for (index, (body, new)) in USES.iter().enumerate() {
        let place = format!("app.rs:{}:", index + 2);
        let note = format!(": renamed to `{new}`; this name will be removed in version 2.0.0");
        let said = outcome.diagnostics.iter().filter(|said| said.rendered.contains(&place));
        let count = said.filter(|said| said.message.ends_with(&note)).count();
        assert!(count > 0, "{body}\n{outcome}");
        matched += count;
    }
    assert_eq!(matched, outcome.diagnostics.len(), "{outcome}");
}

#[test]
fn the_library_gets_no_warning_in_any_edition() {
    let scratch = Scratch::new("renames-strict");
    for edition in ["2018", "2021", "2024"] {
        scratch.add(&fixture().named(&format!("lib{edition}")).edition(edition));
    }
    let old = "#[was(Old)] pub struct New(pub u8); #[was(async)] pub fn new(_: &dyn Send) {}
        #[allow(deprecated)] pub fn user() -> Old { async(&1); Old(1) }";
    scratch.add(&library(old).named("lib2015").edition("2015"));
    for tool in ["check", "clippy", "doc --no-deps"] {
        scratch.cargo(&format!("{tool} --workspace")).run().is_clean();
    }
    for (page, words) in [
        ("fn.old_sum", "href=\"fn.sum.html\""),
        ("type.OldPair", "Deprecated since 1.0.0"),
        (
            "type.OldPair",
            "renamed to <code>Pair</code>; this name will be removed in version 2.0.0",
        ),
        ("macro.old_twice", "href=\"macro.twice.html\""),
        ("enum.Shade", "href=\"enum.Shade.html#variant.Gray\""),
        ("fn.old_planned", "It will be deprecated in version 1.1.0"),
    ] {
        let html = scratch.page(&format!("lib2024/{page}.html")).unwrap();
        assert!(html.contains(words), "no {words} in {html}");
    }
    assert!(scratch.page("lib2024/struct.OldPair.html").is_none());
}

#[test]
fn an_old_name_has_the_items_gate() {
    let source = r#"
        #[gate] #[was(old)] pub fn new() {}
        #[was(OldTuple)] #[gate] pub struct Tuple(pub u8);
        #[was(old_removed)] #[gate(remove)] pub fn removed() {}
        #[was(old_constant)] #[stability::const_unstable(feature = "x")] pub const fn constant() {}
        #[gate] #[was(old_macro)] #[macro_export] macro_rules! new_macro { () => {} }
        #[stability::members] #[non_exhaustive] pub enum Enum { #[gate] #[was(Old)] New }
        #[stability::members] pub trait Trait { #[gate] #[was(old_provided)] fn provided() {} }
        impl Trait for () {}
        #[gate(recursive)] impl Enum { #[was(old_method)] pub fn method() {} }
        use stability::unstable as unstable_api;
        #[was(old_aliased)] #[unstable_api(feature = "x")] pub fn aliased() {}"#;
    let uses = [
        ("lib::old();", "function `old` is private"),
        ("let _ = lib::OldTuple(1);", "`OldTuple` is private"),
        ("let _: lib::OldTuple;", "`OldTuple` is private"),
        ("lib::old_removed();", "cannot find function `old_removed`"),
        ("const _: () = lib::old_constant();", "cannot call non-const function"),
        ("lib::old_macro!();", "could not find `old_macro`"),
        ("let _ = lib::Enum::Old;", "`Old` is private"),
        ("<() as lib::Trait>::old_provided();", "`old_provided`"),
        ("lib::Enum::old_method();", "`old_method` is private"),
        ("lib::old_aliased();", "`old_aliased` is private"),
        ("lib::old_constant();", WORKS),
    ];
    let bodies = uses.map(|(body, _)| format!("#![allow(deprecated)] {body}"));
    let uses: Vec<_> = bodies.iter().zip(uses).map(|(body, row)| (body.as_str(), row.1)).collect();
    let scratch = assert_gates("gated-renames", library(source), &uses);
    scratch.cargo("doc -p lib --no-deps").run().is_clean();
    assert!(scratch.page("lib/fn.old.html").unwrap().contains("<strong>Unstable.</strong>"));
}

#[test]
fn an_old_name_that_is_due_stops_the_author() {
    let scratch = Scratch::new("renames-due");
    scratch.add(&library("#[was(old)] pub fn new() {} pub fn user() { new() }").version("2.0.0"));
    scratch.cargo("check").run().fails_with(1, &["overdue: `old`, the old name of function `new`"]);
}

#[test]
fn an_old_name_never_reaches_a_free_namesake() {
    let source = "
        pub struct A;
        macro_rules! items { () => {
            #[was(old)] pub fn open() -> u8 { 1 }
            #[was(OLD)] pub const OPEN: u8 = 1;
        } }
        items!();
        #[stability::members] impl A { items!(); }";
    let scratch = Scratch::new("renames-namesake");
    let outcome = scratch.add(&library(source)).cargo("check").run();
    outcome.fails_with(2, &["a macro has put `open` into an impl", "has put `OPEN`", "members"]);
    scratch.edit("lib/src/lib.rs", "fn open()", "async fn open<T>()");
    scratch.cargo("check").run().fails_with(2, &["a macro has put `open` into an impl"]);
    scratch.edit("lib/src/lib.rs", "async fn open<T>()", "fn open()");
    scratch.edit("lib/src/lib.rs", "u8 { 1 }", "u8 where Self: Sized { 1 }");
    scratch.edit("lib/src/lib.rs", "u8 = 1", "Option<&Self> = None");
    scratch.edit("lib/src/lib.rs", "\n        items!();", "pub fn open() -> u8 { 99 }");
    scratch.add(&Package::consumer([("app", "assert_eq!(lib::A::old(), 1);")]));
    scratch.cargo("run").run().exits(0);
}

#[test]
fn any_signature_that_its_edition_allows_keeps_its_old_name() {
    let all = r#"
        #![allow(bare_trait_objects, anonymous_parameters, ellipsis_inclusive_range_patterns)]
        pub struct P<A, B>(pub A, pub B);
        #[was(old_patterns)]
        pub fn patterns(self::P::<u8, u8>(a, _): self::P<u8, u8>, ref argument_1:&u8, b @ 0..=255: u8) -> (self::P<u8, u8>, u8) {
            (P(a, **argument_1), b)
        }
        #[was(old_identity)] pub const fn identity<T>(value: T) -> T { value }
        #[was(old_never)] pub fn never() -> ! { panic!() }
        #[was(OLD_NONE)] pub const NONE: Option<Vec<u8>> = None;
        #[was(old_size)] pub fn size<#[cfg(any())] A, #[cfg(all())] B, C: Fn(u8) -> u8>(_: C) -> usize {
            ::std::mem::size_of::<B>()
        }
        #[was(OldSome)] pub struct Some<'a, #[cfg(any())] A, #[cfg_attr(all(), cfg(all()))] B = u8>(pub &'a B);
        #[stability::members] pub enum Either<#[cfg(any())] A, B = u8> { #[was(OldNeither)] Neither, Right(B) }
        pub trait Ext<'a, T = u8>: Iterator { #[was(old_count)] fn count(&self) -> usize { 7 } }
        impl<'a, I: Iterator> Ext<'a> for I {}
        #[stability::members] pub trait Made: Default { #[was(old_default)] fn default() -> u8 { 8 } }
        impl Made for () {}
        extern crate stability as facade;
        #[no_implicit_prelude] #[forbid(unreachable_code)] pub mod bare { use super::facade as stability; #[was(old)] pub fn new() {} }"#;
    let uses =
        "let _ = old_patterns(P(1, 2), &3, 4); const _: u8 = old_identity(1); let _ = old_never;
        let _: &'static Option<Vec<u8>> = &OLD_NONE; assert_eq!(old_size::<u16, _>(|a| a), 2);
        bare::old(); let _: OldSome = OldSome(&1); let _: Either = Either::OldNeither;
        assert_eq!((0..1).old_count() + usize::from(<()>::old_default()), 15);";
    let editions = [
        (
            "2015",
            "#[was(old)] pub fn dyn(async: u8, try: &Fn(u8)) { try(async) }
             pub trait Bare { #[was(old)] fn new(&self, u8, impl Iterator<Item: Copy>) {} } impl Bare for () {}",
            "old(1, &drop); Bare::old(&(), 1, 0..1);",
        ),
        ("2018", "#[was(old)] pub fn new(_: &Fn(u8)) {}", "old(&drop);"),
        ("2021", "#[was(old)] pub fn gen(gen: u8, r#type: u8) -> u8 { gen + r#type }", "old(1, 2);"),
        (
            "2024",
            r#"#[was(old)] pub fn captures<'a, T: Copy>(_: &'a u8, t: T) -> impl Sized + use<T> { t }
             #[was(gen)] pub async unsafe fn waits(future: impl AsyncFn(&u8)) { future(&1).await }
             #[was(old_symbol)] #[unsafe(no_mangle)] pub extern "C" fn renamed_symbol() {}
             pub trait Later { #[was(old)] fn new<const N: usize>() -> impl Sized where Self: Sized { N } }
             impl Later for () {}"#,
            "let _kept = { let brief = 1; old(&brief, 1) }; old_symbol(); <() as Later>::old::<1>();
             let _future = unsafe { r#gen(async |_: &u8| {}) };",
        ),
    ];
    let scratch = Scratch::new("renames-signatures");
    let (mut app, mut main) = (Package::new("app"), String::new());
    for (edition, source, own_uses) in editions {
        let name = format!("lib{edition}");
        scratch.add(&library(&format!("{all}\n{source}")).named(&name).edition(edition));
        app = app.dependency(&format!("{name} = {{ path = '../{name}' }}"));
        main += &format!("{{ use {name}::*; {uses} {own_uses} }}");
    }
    scratch.add(&app.file("src/main.rs", &format!("#![allow(deprecated)] fn main() {{ {main} }}")));
    scratch.cargo("run").run().is_clean();
}
