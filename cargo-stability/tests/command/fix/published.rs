//! Dependencies from the registry: `cargo test -p cargo-stability -- --ignored`.

use super::Program;

pub(super) fn depending_on(name: &str, line: &str, source: &str) -> Program {
    let program = Program::new(name, &[("src/main.rs", source)]);
    program.scratch.edit("app/Cargo.toml", "lib = { path = '../lib' }", line);
    program
}

#[test]
#[ignore = "downloads crates"]
fn rands_renames_are_followed() {
    let source = "// Würfel 🎲\r\nuse rand::{«thread_rng→rng», Rng};\r\n\r\nfn main() {\r\n\
        let mut rng = «thread_rng→rng»(); // größe\r\n\
        let rolled: u8 = rng.«gen_range→random_range»(1..2);\r\n\
        let _: u8 = rng.«r#gen→random»();\r\n\
        println!(\"é {rolled} {}\", «thread_rng→rand::rng»().«gen_bool→random_bool»(1.0));\r\n}\r\n";
    depending_on("fix-rand", "rand = '=0.9.0'", source).assert_fixed("").1.is_clean();
}

#[test]
#[ignore = "downloads crates"]
fn chronos_suggestion_of_another_type_is_left() {
    let source = "use chrono::NaiveDate;
        fn main() {
            let _: NaiveDate = NaiveDate::from_ymd(2020, 1, 1);
            println!(\"{:?}\", NaiveDate::from_yo(2020, 1));
        }";
    let (outcome, _) =
        depending_on("fix-chrono", "chrono = '=0.4.46'", source).assert_fixed("--suggested");
    outcome.says(&[
        "`from_ymd_opt` does not build: mismatched types",
        "`from_yo_opt` returns `Option`",
    ]);
}
