//! `cargo stability audit`

mod advice;
mod blame;
mod causes;
mod cfg_flags;
mod human;
mod options;
mod resolver;
mod switches;
mod tree;

use anyhow::Result;
use serde_json::json;

use crate::project::config::Config;
use crate::project::conventions::Conventions;
use crate::project::manifest::Manifest;
use crate::project::platform::Platforms;
use crate::project::settings::Settings;
use crate::project::workspace::Workspace;
use crate::report::format::Format;
use crate::report::status::{Status, report_problems};
use crate::report::{json, terminal};
use blame::Finding;
pub(crate) use options::Options;
use resolver::Build;
use switches::UnstableSwitches;
use tree::Tree;

pub(crate) fn run(workspace: &Workspace<'_>, options: &Options) -> Result<Status> {
    let shared = Settings::of_workspace(workspace)?;
    let (mut allow, mut problems) = (shared.allow.clone(), shared.problems.clone());
    let mut conventions: Vec<Conventions> = Vec::new();
    for package in &workspace.selected {
        let manifest = Manifest::read(package.manifest_path.as_ref(), &workspace.root)?;
        let own = Settings::of_package(package, &manifest, &shared);
        allow.extend(own.allow);
        problems.extend(own.problems);
        conventions.push(own.conventions);
    }
    // This comes first, so that it is Cargo that reports a wrong target or configuration.
    let tree = Tree::of_build(workspace, options)?;
    let config = Config::load(workspace.flags, &workspace.root)?;
    let is_any_target = options.target.iter().any(|target| target == "all");
    let platforms =
        (!is_any_target).then(|| Platforms::of_build(&config, &options.target)).transpose()?;
    let mut findings: Vec<Finding> = Vec::new();
    if tree.may_have_unstable_switches() {
        let build = Build::new(workspace, options, platforms.as_ref(), &tree)?;
        let switches = UnstableSwitches::read(&build);
        findings = blame::findings(&build, &switches, &allow);
        problems.extend(switches.problems);
        conventions
            .push(Conventions { cfgs: Vec::from_iter(switches.flags), ..Conventions::default() });
    }
    let flags = cfg_flags::unstable(&config, platforms.as_ref(), &conventions);
    match options.format {
        Format::Json => {
            json::print(json!({ "findings": findings, "flags": flags, "problems": problems }))?;
        }
        Format::Human => terminal::print(&human::render(&findings, &flags, tree.package_count()))?,
    }
    let status = if findings.iter().any(Finding::fails) { Status::Findings } else { Status::Clean };
    Ok(status.max(report_problems(&problems)))
}
