//! Installation as users do it: from a git URL, and from what `cargo package` makes.

use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;
use std::{env, fs};

use stability_tests::{
    Cargo, Outcome, Package, Scratch, cache, commit_all, snapshot, snapshot_url, toml_path, unpack,
};

const CRATES: [&str; 4] = ["stability-core", "stability-macros", "stability", "cargo-stability"];

/// The unpacked packages, in the order of `CRATES`, outside any workspace.
fn packages(scratch: &Scratch) -> [PathBuf; 4] {
    static ARCHIVES: OnceLock<PathBuf> = OnceLock::new();
    let archives = ARCHIVES.get_or_init(|| {
        let (source, target) = (snapshot(), cache().join("packaged"));
        let package =
            Cargo::new(source, "package --workspace --exclude stability-tests --no-verify");
        package.env("CARGO_TARGET_DIR", &target).run().exits(0);
        target.join("package")
    });
    let directory = scratch.root().join("packages");
    fs::create_dir(&directory).unwrap();
    let manifest = scratch.root().join("Cargo.toml");
    fs::write(&manifest, fs::read_to_string(&manifest).unwrap() + "exclude = ['packages']\n")
        .unwrap();
    let roots = CRATES.map(|name| {
        unpack(&archives.join(format!("{name}-{}.crate", env!("CARGO_PKG_VERSION"))), &directory)
    });
    // The packages expect each other in a registry.
    let patches = CRATES
        .iter()
        .zip(&roots)
        .take(2)
        .map(|(name, root)| format!("{name}.path = {}\n", toml_path(root)));
    fs::create_dir(scratch.root().join(".cargo")).unwrap();
    let config = format!("[patch.crates-io]\n{}", patches.collect::<String>());
    fs::write(scratch.root().join(".cargo/config.toml"), config).unwrap();
    roots
}

fn assert_library_gates(scratch: &Scratch, source: &str) {
    scratch.add(&Package::consumer([("app", "lib::f(); assert!(lib::X.is_enabled());")]));
    for name in ["stability", "instability"] {
        let library = format!(
            "{name}::policy! {{}}\npub const X: {name}::Feature = {name}::feature!(\"x\");
             #[{name}::unstable(feature = \"x\")] pub fn f() {{}}"
        );
        let line = format!("{name} = {{ package = 'stability', {source}, features = ['policy'] }}");
        scratch.add(&Package::library(&library).without_dependencies().dependency(&line));
        scratch.cargo("check -p app").run().fails_with(1, &["function `f` is private"]);
        scratch.cargo("run -p app -F lib/unstable-x").run().is_clean();
    }
}

/// Empty at each run, or `cargo install --git` would reuse core as an earlier commit had it.
fn install_directory() -> &'static PathBuf {
    static DIRECTORY: OnceLock<PathBuf> = OnceLock::new();
    DIRECTORY.get_or_init(|| {
        let directory = cache().join("installed");
        let _ = fs::remove_dir_all(&directory);
        directory
    })
}

fn assert_command_installs(scratch: &Scratch, source: &str) {
    scratch.add(&Package::library(OLD_LIBRARY).feature("unstable-x = []"));
    scratch.add(&Package::consumer([("app", "print!(\"{}\", lib::old());")]));
    let install = scratch.cargo(&format!("install --locked --debug --root installed {source}"));
    let directory = install_directory();
    install
        .env("CARGO_TARGET_DIR", directory)
        .env("CARGO_BUILD_BUILD_DIR", directory)
        .run()
        .exits(0);
    assert_every_subcommand_runs(scratch);
}

const OLD_LIBRARY: &str = r#"
#[stability::unstable(feature = "x")] pub fn f() {}
#[stability::stable(since = "NEXT")] pub fn add(a: u8, b: u8) -> u8 { a + b }
#[stability::deprecated(since = "0.1.0", scheduled_removal = "2.0.0")]
pub fn old() -> u8 { add(3, 4) }
"#;

fn assert_every_subcommand_runs(scratch: &Scratch) {
    let inherited = env::var_os("PATH").unwrap();
    let path =
        [scratch.root().join("installed/bin")].into_iter().chain(env::split_paths(&inherited));
    let path = env::join_paths(path).unwrap();
    let run = |line: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(scratch.root()).env("PATH", &path);
        Outcome::of(cargo.arg("stability").args(line.split(' ')))
    };
    fs::write(scratch.root().join(".gitignore"), "installed\npackages\ntarget\n").unwrap();
    commit_all(scratch.root());
    run("list").exits(0).says(&["lib::f"]);
    run("book -p lib").exits(0).says(&["lib::old"]);
    run("check").exits(0);
    run("audit -p app -F lib/unstable-x").exits(0).says(&["unstable-x"]);
    run("completions bash").exits(0).says(&["stamp"]);
    for line in ["fix --inline -p app", "stamp 0.1.0", "stabilize x", "prune --fix --due 2.0.0"] {
        run(&format!("{line} --allow-dirty")).exits(0);
    }
    assert!(!scratch.read("lib/src/lib.rs").contains("NEXT"));
    assert_eq!(scratch.cargo("run -p app").run().is_clean().stdout, "7");
    run("diff -p lib --baseline-rev HEAD").exits(1).says(&["Stabilized", "removed-early"]);
}

#[test]
fn the_library_from_git() {
    assert_library_gates(&Scratch::new("from-git"), &format!("git = '{}'", snapshot_url()));
}

#[test]
fn the_library_from_its_packages() {
    let scratch = Scratch::new("from-packages");
    let roots = packages(&scratch);
    for file in ["LICENSE-MIT", "LICENSE-APACHE", "README.md"] {
        assert!(roots.iter().all(|root| root.join(file).is_file()), "{file} is not packaged");
    }
    assert_library_gates(&scratch, &format!("path = {}", toml_path(&roots[2])));
}

#[test]
fn each_package_has_its_own_readme_and_metadata() {
    let scratch = Scratch::new("metadata");
    for (name, root) in CRATES.iter().zip(packages(&scratch)) {
        let readme = fs::read_to_string(root.join("README.md")).unwrap();
        assert!(readme.starts_with(&format!("# {name}\n")), "{readme}");
        assert!(!readme.contains("](docs/"), "a package has no docs folder to link to");
        let manifest: toml::Table =
            fs::read_to_string(root.join("Cargo.toml")).unwrap().parse().unwrap();
        for key in ["description", "license", "keywords", "categories", "rust-version", "readme"] {
            assert!(manifest["package"].get(key).is_some(), "{name} has no {key}");
        }
    }
}

#[test]
fn the_macros_work_from_their_package_without_the_facade() {
    let scratch = Scratch::new("macros-alone");
    let path = toml_path(&packages(&scratch)[1]);
    let source = "stability::policy! {}
        stability::items! { #[unstable(feature = \"x\")] pub fn f() {} }
        #[stability::renamed(from = \"old\", since = \"0.1.0\")] pub fn new() {}";
    let line = format!(
        "stability = {{ package = 'stability-macros', path = {path}, features = ['policy'] }}"
    );
    scratch.add(&Package::library(source).without_dependencies().dependency(&line));
    scratch.add(&Package::consumer([("app", "lib::f(); lib::old();")]));
    scratch.cargo("check -p app").run().exits(101).says(&["function `f` is private"]);
    scratch.cargo("run -p app -F lib/unstable-x").run().exits(0).says(&["renamed to `new`"]);
    scratch.write("lib/src/lib.rs", "pub const X: bool = stability::feature!(\"x\").is_enabled();");
    scratch.cargo("check -p lib").run().fails_with(1, &["needs the run-time types"]);
}

#[test]
#[ignore = "builds the command from nothing"]
fn the_command_from_git() {
    assert_command_installs(
        &Scratch::new("w"),
        &format!("--git {} cargo-stability", snapshot_url()),
    );
}

#[test]
#[ignore = "builds the command from nothing"]
fn the_command_from_its_package() {
    let scratch = Scratch::new("w");
    let root = &packages(&scratch)[3];
    assert_command_installs(
        &scratch,
        &format!("--path {}", root.strip_prefix(scratch.root()).unwrap().display()),
    );
}
