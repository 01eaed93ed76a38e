//! Runs the commands that the manual shows, and keeps its links alive.
//!
//! In a `console` block, each `$` line is run, and must print the lines below it; `...` stands for
//! any lines, or for the rest of one. A `rust` or `toml` block is a file, and a `diff` block is an edit
//! of one: the last code span before the block is the file's path.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};
use stability_tests::{Outcome, cache, checkout, published_copy};

struct Block {
    language: String,
    path: String,
    text: String,
}

fn blocks(page: &str) -> Vec<Block> {
    let page = fs::read_to_string(checkout().join(page)).unwrap();
    let (mut blocks, mut path, mut events) = (Vec::new(), String::new(), Parser::new(&page));
    while let Some(event) = events.next() {
        match event {
            Event::Code(span) => path = span.to_string(),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                let Some(Event::Text(text)) = events.next() else { continue };
                blocks.push(Block {
                    language: language.to_string(),
                    path: path.clone(),
                    text: text.to_string(),
                });
            }
            _ => {}
        }
    }
    blocks
}

fn shell(directory: &Path, line: &str) -> Outcome {
    let binary = Path::new(env!("CARGO_BIN_EXE_cargo-stability"));
    let inherited = env::var_os("PATH").unwrap();
    let path = [binary.with_file_name("")].into_iter().chain(env::split_paths(&inherited));
    let mut shell = Command::new("sh");
    shell.current_dir(directory).arg("-c").arg(format!("exec 2>&1; {line}"));
    shell.env("PATH", env::join_paths(path).unwrap()).env("CARGO_TERM_COLOR", "never");
    shell.env_remove("CARGO_TARGET_DIR").env("CARGO_BUILD_BUILD_DIR", cache().join("manual"));
    shell.env("GIT_CONFIG_GLOBAL", "/dev/null");
    for role in ["AUTHOR", "COMMITTER"] {
        shell
            .env(format!("GIT_{role}_NAME"), "test")
            .env(format!("GIT_{role}_EMAIL"), "test@example.org");
    }
    Outcome::of(&mut shell)
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [first, rest @ ..] if first.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        [first, rest @ ..] => {
            let is_same = |line: &&str| match first.strip_suffix("...") {
                Some(start) => line.starts_with(start),
                None => line == first,
            };
            printed.first().is_some_and(is_same) && matches(rest, &printed[1..])
        }
    }
}

fn run_console(text: &str, directory: &mut PathBuf) {
    for step in format!("\n{text}").split("\n$ ").skip(1) {
        let mut lines = step.lines();
        let (line, shown) = (lines.next().unwrap(), Vec::from_iter(lines));
        if let Some(folder) = line.strip_prefix("cd ") {
            directory.push(folder);
            continue;
        }
        let outcome = shell(directory, line);
        let printed = outcome.stdout.lines().filter(|line| !line.contains("Blocking waiting"));
        let printed: Vec<&str> = printed.map(str::trim_end).collect();
        assert!(matches(&shown, &printed), "$ {line}\n{}", outcome.stdout);
        let fails = shown.iter().any(|line| line.starts_with("error"));
        outcome.exits(if fails { 101 } else { 0 });
    }
}

#[test]
fn the_guide_runs_as_written() {
    let root = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(checkout(), root.path().join("stability")).unwrap();
    let mut directory = root.path().to_owned();
    for Block { language, path, text } in blocks("docs/guide.md") {
        let file = root.path().join(path);
        let side = |dropped: char| -> String {
            let lines = text.lines().filter(|line| !line.starts_with(dropped));
            lines.map(|line| format!("{}\n", line.get(1..).unwrap_or(""))).collect()
        };
        match language.as_str() {
            "console" => run_console(&text, &mut directory),
            "diff" => {
                let old = fs::read_to_string(&file).unwrap();
                assert!(old.contains(&side('+')), "{text}\ndoes not apply to\n{old}");
                fs::write(file, old.replacen(&side('+'), &side('-'), 1)).unwrap();
            }
            _ => {
                fs::create_dir_all(file.parent().unwrap()).unwrap();
                fs::write(file, text).unwrap();
            }
        }
    }
    assert!(fs::read_to_string(root.path().join("app/src/main.rs")).unwrap().contains("draw()"));
}

/// The last code span before each run names the published crate, as `name@version`.
#[test]
fn the_readme_shows_real_runs() {
    let mut runs = blocks("README.md");
    runs.retain(|block| block.language == "console");
    assert_eq!(runs.len(), 2);
    for Block { path, text, .. } in runs {
        let root = tempfile::tempdir().unwrap();
        published_copy(&path, root.path());
        run_console(&text, &mut root.path().to_owned());
    }
}

fn anchors(page: &str) -> Vec<String> {
    let (mut anchors, mut heading) = (Vec::new(), String::new());
    for event in Parser::new(page) {
        match event {
            Event::Start(Tag::Heading { .. }) => heading.clear(),
            Event::Text(text) | Event::Code(text) => heading.push_str(&text.to_lowercase()),
            Event::End(TagEnd::Heading(_)) => {
                heading.retain(|letter| letter.is_alphanumeric() || " -_".contains(letter));
                anchors.push(heading.replace(' ', "-"));
            }
            _ => {}
        }
    }
    anchors
}

#[test]
fn every_link_leads_somewhere_and_the_readme_names_every_page() {
    let readme = fs::read_to_string(checkout().join("README.md")).unwrap();
    let folders = [".", "docs", "docs/attributes", "docs/command", "docs/project"];
    let files = folders.iter().flat_map(|folder| fs::read_dir(checkout().join(folder)).unwrap());
    for page in files
        .map(|file| file.unwrap().path())
        .filter(|file| file.extension().is_some_and(|end| end == "md"))
    {
        let name = page.strip_prefix(checkout()).unwrap().display().to_string();
        assert!(name == "README.md" || readme.contains(&format!("]({name}")), "no link to {name}");
        for event in Parser::new_ext(&fs::read_to_string(&page).unwrap(), Options::ENABLE_TABLES) {
            let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event
            else {
                continue;
            };
            let (file, anchor) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor =
                || anchors(&fs::read_to_string(&target).unwrap()).contains(&anchor.to_owned());
            let is_alive = target.exists() && (anchor.is_empty() || has_anchor());
            assert!(is_alive || file.starts_with("https://"), "{name} links to {dest_url}");
        }
    }
}
