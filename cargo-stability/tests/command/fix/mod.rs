//! `fix`, on programs that are run before and after it.
//!
//! In a program's source, `«a→b»` is text that `fix` must change from `a` to `b`.

mod compiler_flags;
mod definitions;
mod forms;
mod generated;
mod inline;
mod meaning;
mod published;
mod renamed;
mod safety;
mod unseen;

use std::process::Command;

use stability_tests::{Outcome, Package, Scratch, cache};

use crate::command;

const LIBRARY: &str = r#"
    #[deprecated(note = "Renamed to `new`")] pub fn old() -> u8 { new() }
    #[deprecated(note = "renamed to `new`")] pub fn older() -> u8 { new() }
    #[deprecated(note = "renamed to `old`")] #[allow(deprecated)] pub fn oldest() -> u8 { old() }
    pub fn new() -> u8 { 1 }
    pub fn other() -> u8 { 2 }
    #[deprecated(note = "renamed to `try`")] pub fn r#gen() -> u8 { 3 }
    pub fn r#try() -> u8 { 3 }
    #[deprecated(note = "renamed to `NEW`")] pub const OLD: u8 = NEW;
    pub const NEW: u8 = 4;
    pub struct New(pub u8);
    #[deprecated(note = "renamed to `New`")] pub type Old = New;
    #[doc(hidden)] pub mod hidden { pub use super::New as Old; }
    pub use hidden::*;
    impl New {
        #[deprecated(note = "renamed to `get`")] pub fn fetch<T: From<u8>>(&self) -> T { self.get() }
        pub fn get<T: From<u8>>(&self) -> T { self.0.into() }
        #[deprecated(note = "renamed to `this`")] pub fn me(&self) -> &Self { self }
        pub fn this(&self) -> &Self { self }
        pub fn size(&self) -> u8 { 50 }
    }
    pub trait Measure {
        #[deprecated(note = "renamed to `size`")] fn length(&self) -> u8 { self.size() }
        fn size(&self) -> u8 { 5 }
        #[deprecated(note = "renamed to `len`")] fn count(&self) -> usize { self.len() }
        fn len(&self) -> usize { 6 }
    }
    impl Measure for New {}
    impl Measure for u8 {}
    impl Measure for String {}
    #[derive(PartialEq)] pub enum Colour { Gray, Red }
    impl Colour {
        #[deprecated(note = "renamed to `Gray`")] #[allow(non_upper_case_globals)]
        pub const Grey: Self = Self::Gray;
    }
    #[deprecated(note = "renamed to `fresh!`")] #[macro_export] macro_rules! stale { () => { 7 } }
    #[macro_export] macro_rules! fresh { () => { 7 } }
    #[macro_export] macro_rules! calls_old { () => { $crate::old() } }
    #[macro_export] macro_rules! named { ($f:ident) => { (stringify!($f), $f()) } }
    #[deprecated(note = "moved to `tools::sharp`")] pub fn blunt() -> u8 { 8 }
    #[deprecated(note = "Moved to the `tools` module")] pub fn saw() -> u8 { 9 }
    pub mod tools { pub fn sharp() -> u8 { 8 } pub fn saw() -> u8 { 9 } }
    #[deprecated(note = "renamed to `tools`")] pub mod gear { pub fn sharp() -> u8 { 8 } }
    pub mod prelude { #[allow(deprecated)] pub use crate::old; pub use crate::other; }
    pub mod rival { pub fn new() -> u8 { 60 } pub const NEW: u8 = 61; pub fn extra() -> u8 { 62 } }
    #[deprecated(note = "use `new` instead")] pub fn hinted() -> u8 { 1 }
    #[deprecated(note = "use `checked` instead")] pub fn unchecked() -> u8 { 10 }
    pub fn checked() -> Option<u8> { Some(10) }
    #[deprecated(note = "use `wide` instead")] pub fn narrow() -> New { New(11) }
    pub fn wide() -> u64 { 11 }
    #[deprecated(note = "renamed to `pong`")] pub fn ping() -> u8 { 13 }
    #[deprecated(note = "renamed to `ping`")] pub fn pong() -> u8 { 13 }
    #[deprecated] pub fn silent() -> u8 { 12 }
"#;

/// One side of each `«a→b»`.
fn side(template: &str, is_after: bool) -> String {
    let mut parts = template.split('«');
    let mut text = parts.next().unwrap().to_owned();
    for part in parts {
        let (choice, rest) = part.split_once('»').unwrap();
        let (before, after) = choice.split_once('→').unwrap();
        text.extend([if is_after { after } else { before }, rest]);
    }
    text
}

/// `app`, which depends on `LIBRARY`.
struct Program {
    scratch: Scratch,
    files: Vec<(String, String)>,
}

impl Program {
    fn new(name: &str, files: &[(&str, &str)]) -> Self {
        let scratch = Scratch::new(name);
        scratch.add(&Package::new("lib").file("src/lib.rs", LIBRARY)).add(&Package::consumer([]));
        for (path, template) in files {
            scratch.write(&format!("app/{path}"), side(template, false));
        }
        let files = files.iter().map(|(path, text)| (format!("app/{path}"), text.to_string()));
        Self { scratch, files: files.collect() }
    }

    /// Each case is a module in a file of its own, with a function `run` whose result is printed.
    fn of_cases(name: &str, cases: &[&str]) -> Self {
        let numbers = 0..cases.len();
        let modules: String = numbers.clone().map(|case| format!("mod case{case};")).collect();
        let calls: String = numbers
            .clone()
            .map(|case| format!("println!(\"{{:?}}\", case{case}::run());"))
            .collect();
        let main = format!("{modules} fn main() {{ {calls} }}");
        let paths: Vec<String> = numbers.map(|case| format!("src/case{case}.rs")).collect();
        let files = paths.iter().map(String::as_str).zip(cases.iter().copied());
        Self::new(name, &Vec::from_iter(files.chain([("src/main.rs", &*main)])))
    }

    fn fix(&self, flags: &str) -> Outcome {
        Outcome::of(&mut fix_command(&self.scratch, &format!("-p app {flags}")))
    }

    #[track_caller]
    fn assert_files(&self, is_after: bool, outcome: &Outcome) {
        let differences = self.files.iter().filter_map(|(path, template)| {
            let (found, expected) = (self.scratch.read(path), side(template, is_after));
            (found != expected)
                .then(|| format!("{path} is\n{found}\nand should be\n{expected}\n\n"))
        });
        let differences: String = differences.collect();
        assert!(differences.is_empty(), "{differences}{outcome}");
    }

    /// `fix` makes exactly the marked edits, and the program prints what it did before. Gives the
    /// outcomes of `fix` and of the run after it.
    #[track_caller]
    fn assert_fixed(&self, flags: &str) -> (Outcome, Outcome) {
        let before = self.scratch.cargo("run -p app").run().exits(0);
        let outcome = self.fix(flags).exits(0);
        self.assert_files(true, &outcome);
        let after = self.scratch.cargo("run -p app").run().exits(0);
        assert_eq!(after.stdout, before.stdout);
        (outcome, after)
    }
}

fn fix_command(scratch: &Scratch, flags: &str) -> Command {
    let mut fix = command(scratch.root(), &format!("fix {flags}"));
    fix.env_remove("RUSTFLAGS").env("CARGO_TARGET_DIR", scratch.root().join("target"));
    fix.env("CARGO_BUILD_BUILD_DIR", cache().join("build")).env("CARGO_INCREMENTAL", "0");
    fix
}
