//! The flags that every subcommand shares with Cargo, compared with what Cargo makes of them.

use std::collections::BTreeSet;

use stability_tests::{Outcome, Package, Scratch};

use crate::{command, rows, run};

fn workspace() -> Scratch {
    let scratch = Scratch::new("w é");
    for (name, version) in [("app", "1.2.3"), ("api", "0.1.0-dev.1"), ("b-c", "2.0.0+meta")] {
        let source = "#[stability::stable(since = \"0.0.1\")] pub fn f() {}";
        scratch.add(&Package::new(name).version(version).file("src/lib.rs", source));
    }
    scratch
}

#[test]
fn packages_are_chosen_as_cargo_chooses_them() {
    let scratch = workspace();
    let url = stability_tests::file_url(&scratch.path("app"));
    let cases = "-p ap*|-p a?p|-p [ab]* -p app|-p zz*|-p [|-p ap*@1|-p app@1|-p app@1.2|-p app:1.2.3|\
        -p app@2|-p app@^1|-p app@01|-p app@|-p api@0.1|-p api@0.1.0|-p api@0.1.0-dev.1|-p b-c@2.0.0|\
        -p b-c@2.0.0+meta|-p b-c@2.0.0+x|-p b_c|-p ./app|-p URL|-p URL/|-p URL#1.2|-p URL#app|\
        -p URL#api|-p path+URL#app@1|-p git+URL|-p ENCODED#1.2.3|--exclude app|-p app --exclude api|\
        --workspace --exclude a*|--workspace --exclude app@1|--workspace --exclude zz|\
        --workspace -p zz|--workspace -p app|--workspace -p app --exclude app";
    let mut accepted = 0;
    for case in cases.split('|') {
        let encoded = url.replace(' ', "%20").replace('é', "%C3%A9");
        let words =
            case.split(' ').map(|word| word.replace("URL", &url).replace("ENCODED", &encoded));
        let mut tree = scratch.cargo("tree --offline --depth=0 --prefix=none").command;
        let cargo = Outcome::of(tree.args(words.clone()));
        let ours = Outcome::of(command(scratch.root(), "list --format json").args(words));
        if cargo.code == Some(0) {
            let names = cargo.stdout.lines().filter_map(|line| Some(line.split_once(' ')?.0));
            let listed = BTreeSet::from_iter(rows(&ours.exits(0), "items", &["package"]));
            assert_eq!(listed, names.map(str::to_owned).collect(), "{case}");
            accepted += 1;
        } else {
            assert_eq!(ours.code, Some(2), "{case}\n{cargo}\n{ours}");
        }
    }
    assert_eq!(accepted, 19);
}

#[test]
fn a_wrong_choice_names_its_fix() {
    let scratch = workspace();
    for (flags, code, words) in [
        ("--exclude app", 2, "together with `--workspace`"),
        ("--workspace --exclude *", 2, "leaves no package"),
        ("--workspace --exclude apq*", 0, "warning: `--exclude` has no effect"),
        ("-p app@2", 2, "did you mean `app@1.2.3`?"),
        ("-p app@^1", 2, "is no version"),
        ("-p ./app", 2, "looks like a path"),
        ("-p [", 2, "no glob pattern"),
        ("-q -v", 2, "cannot be used with"),
    ] {
        run(&scratch, &format!("list {flags}")).exits(code).says(&[words]);
    }
}

#[test]
fn verbosity_and_configuration_reach_cargo() {
    let scratch = workspace();
    scratch.write("../extra.toml", "net.offline = true");
    for subcommand in ["list", "check", "audit", "book", "stabilize x --dry-run"] {
        let plain = run(&scratch, subcommand);
        let flags = "-q --config net.offline=true --config extra.toml";
        let quiet = run(&scratch, &format!("{subcommand} {flags}"));
        assert_eq!((quiet.code, &quiet.stdout), (plain.code, &plain.stdout), "{quiet}");
        let verbose = run(&scratch, &format!("{subcommand} -vv"));
        assert_eq!(verbose.says(&["Running `cargo metadata"]).stdout, plain.stdout);
    }
    run(&scratch, "list --config nonsense").exits(2).says(&["--config", "`nonsense`"]);
}
