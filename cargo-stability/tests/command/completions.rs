#[cfg(unix)]
use std::process::Command;

use stability_tests::Outcome;

use crate::command;

/// It needs no project, so it runs in an empty folder.
fn script(shell: &str) -> Outcome {
    let empty = tempfile::tempdir().unwrap();
    Outcome::of(&mut command(empty.path(), &format!("completions {shell}")))
}

#[test]
#[cfg(unix)]
fn bash_completes_subcommands_options_and_values() {
    let script = script("bash").exits(0).stdout;
    for (typed, offered) in
        [("pr", "prune"), ("diff --baseline-ro", "--baseline-root"), ("list --format j", "json")]
    {
        let ask = format!(
            r#"COMP_WORDS=(cargo-stability {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            function=$(complete -p cargo-stability | sed 's/.*-F \([^ ]*\).*/\1/')
            $function cargo-stability "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"
            echo "${{COMPREPLY[@]}}""#
        );
        let outcome = Outcome::of(Command::new("bash").arg("-c").arg(format!("{script}\n{ask}")));
        assert_eq!(outcome.stdout.trim(), offered, "{}", outcome.stderr);
    }
}

#[test]
fn each_shell_gets_its_script() {
    // Cargo's completions for zsh call a function of this name.
    script("zsh").exits(0).says(&["_cargo-stability()", "--allow-dirty"]);
    for shell in ["fish", "elvish", "powershell"] {
        script(shell).exits(0).says(&["cargo-stability", "allow-dirty"]);
    }
    script("csh").exits(2).says(&["possible values: bash"]);
}
