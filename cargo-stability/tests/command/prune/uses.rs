//! The uses that plain `prune` lists. A line that ends in `// use` or `// maybe` must be listed as
//! such, and no other line may be.

use std::collections::BTreeSet;

use stability_tests::{Package, Scratch};

use super::library;
use crate::{alone, run};

#[track_caller]
fn assert_lists(scratch: &Scratch, flags: &str, files: &[&str]) {
    let outcome = run(scratch, &format!("prune --due 5 --allow-dirty -v {flags}")).exits(0);
    let mut expected: BTreeSet<String> = BTreeSet::new();
    for file in files {
        for (index, line) in scratch.read(file).lines().enumerate() {
            for (mark, verb) in [("// use", "still names"), ("// maybe", "may still use")] {
                if line.ends_with(mark) {
                    expected.insert(format!("w/{file}:{}: {verb}", index + 1));
                }
            }
        }
    }
    let chores = outcome.stdout.lines().filter(|line| line.contains(" still "));
    let listed = chores.filter_map(|line| Some(line.trim().split_once(" `")?.0.to_owned()));
    assert_eq!(listed.collect::<BTreeSet<String>>(), expected, "{}", outcome.stdout);
}

#[test]
fn a_use_is_found_by_what_it_means() {
    let source = r#"
#[OLD] pub const OLD: u8 = 1;
#[OLD] pub fn swap() {}
#[OLD] pub struct T;
pub struct S { #[OLD] pub field: u8 }
impl S {
    #[OLD] pub fn method(&self) {}
    fn own(&self) { self.method() } // use
}
pub struct Other { pub field: u8 }
impl Other {
    pub fn method(&self) { self.method(); Self::method(self); Other { field: self.field }; }
}
/// See [`swap`]. // use
/// A swap of [`core::mem::swap`].
fn code(s: S) {
    format!("{OLD}"); // use
    format!("{{OLD}} {OLD}", OLD = 1);
    ('"', OLD); // use
    "first line
     OLD swap()
     /// [`swap`]";
    /* swap() */
    core::mem::swap(&mut 1, &mut 2);
    let swap = swap(); // use
    swap;
    match 1 { OLD => {} } // use
    S { field: 1 }; // use
    S::method(&s); // use
    s.method(); // maybe
    s.method(1);
    s.field; // maybe
}
#[serde(default = "crate::swap")] struct Named; // use
#[serde(rename = "swap")] struct Renamed;
fn parameter<T>(swap: T) { println!("{swap}"); drop(swap) }
fn scopes() {
    for swap in 0..1 { swap; }
    assert!([1].iter().all(|swap| *swap > 0));
    if let Some(swap) = None { swap } else { 0 };
    swap(); // use
}
fn local_import() { use core::mem::swap; swap(&mut 1, &mut 2) }
mod apart { fn f(OLD: u8) -> u8 { OLD } fn swap() { swap() } }
mod globbed { use super::*; fn f() { swap() } } // use
mod aliased {
    use crate::swap as exchange;
    fn f() { exchange() } // use
}
pub struct Pair(pub u8, #[OLD] pub u8);
pub struct Wrap<A>(A);
impl<A> Wrap<A> { #[OLD] pub fn new() {} }
pub trait Source { #[OLD] type Unit; }
#[OLD] #[cfg(unix)] pub fn twin() {}
#[cfg(not(unix))] pub fn twin() {}
macro_rules! call { ($on:expr, $name:ident) => { $on.$name() } }
#[OLD] pub enum Mode { Fast }
struct Holder(T); // use
enum Holders { T(T) } // use
fn variants() {
    use Mode::*;
    Fast; // use
}
fn more(pair: Pair) {
    format!("{:OLD$}", 1); // use
    format!("{:>01$.OLD$}", 1, 2); // use
    format!("{} OLD$ {:1$}", 1, 2);
    pair.1; // maybe
    (pair.0, 0.1, 0..1);
    Wrap::<Vec<u8>>::new(); // use
    Vec::<Wrap<u8>>::new();
    twin(); // maybe
    call!(pair, method); // maybe
    let method = 1;
    call!(method, clone);
}
fn bound(_: impl Source<Unit = u8>) {} // maybe
macro_rules! m { () => { $crate::swap() } } // use
"#;
    assert_lists(&alone(&library(source)), "", &["lib/src/lib.rs"]);
}

#[test]
fn a_function_at_the_root_is_found_in_edition_2015() {
    let source = "\
#[OLD] pub fn old() {}
mod a { use ::{old, a}; }
mod b { use old; }
fn user() { ::old() } // use
";
    let scratch = alone(&library(source).edition("2015"));
    assert_lists(&scratch, "", &["lib/src/lib.rs"]);
    assert!(scratch.read("lib/src/lib.rs").starts_with("mod a { use ::{a}; }\nmod b { }\n"));
}

#[test]
fn every_member_and_target_is_searched() {
    let user = "use uno::old; // use
fn a() { old() } // use
mod globbed { use uno::*; fn b() { old() } } // use
mod apart { fn old() {} fn c() { old() } }
fn d() { ::uno::old() } // use
";
    let one = library("mod private { #[OLD] pub fn old() {} }\npub use private::old;\n")
        .named("one")
        .file("examples/e.rs", "fn main() { one::old() } // use\n");
    let two = Package::library(user)
        .named("two")
        .dependency("uno = { package = 'one', path = '../one' }");
    let stranger = Package::library("fn f() { one::old() }").named("three");
    let scratch = Scratch::new("w");
    scratch.add(&one).add(&two).add(&stranger);
    assert_lists(&scratch, "-p one", &["one/examples/e.rs", "two/src/lib.rs"]);
    assert_eq!(scratch.read("two/src/lib.rs"), user);
}
