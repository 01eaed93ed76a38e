//! Makes all that one feature or `--cfg` flag gates stable.

use std::rc::Rc;

use anyhow::{Result, bail};

use super::conditions::Pass;
use super::dead_code::{self, Tallies};
use super::implied::Implied;
use super::marks::{self, Lifting};
use super::plan::{Plan, Subject};
use super::verify::{self, Verdict};
use super::{build_script, guards, leftovers, manifest};
use crate::project::features::sounds_unstable;
use crate::project::workspace::Workspace;
use crate::report::location::Location;
use crate::scan::Scan;
use crate::source::cfg::{Cfg, Switch};

/// A package that has the switch.
struct Member<'a> {
    subject: Subject<'a>,
    /// Its tests, examples, benchmarks and build script.
    others: Scan,
    implied: Implied,
    has_attribute: bool,
}

/// Hand-written conditions are rewritten if `takes_cfgs`, or if no attribute of ours has the switch.
pub(crate) fn plan<'a>(
    workspace: &'a Workspace<'a>,
    subjects: &[Subject<'_>],
    switch: &Switch,
    takes_cfgs: bool,
) -> Result<Plan<'a>> {
    let members: Vec<Member<'_>> =
        subjects.iter().filter_map(|subject| Member::of(workspace, *subject, switch)).collect();
    let takes_cfgs = takes_cfgs || members.iter().all(|member| !member.has_attribute);
    let keeping = |needed: &[String]| rewrite(workspace, &members, switch, takes_cfgs, needed);
    let plain: Plan<'a> = keeping(&[])?;
    let implied: Vec<String> =
        members.iter().flat_map(|member| member.implied.features.clone()).collect();
    if !takes_cfgs || implied.is_empty() || plain.keeps_conditions {
        return Ok(plain);
    }
    // A trial build has the old manifest, so it cannot tell what is needed beside a dependency.
    if members.iter().any(|member| member.implied.changes_dependencies()) {
        return keeping(&implied);
    }
    let mut needed: Vec<String> = Vec::new();
    for feature in &implied {
        let others = verify::stable_features(subjects, |enabled| enabled != feature);
        if !matches!(verify::check(&plain, subjects, others)?, Verdict::Passes) {
            needed.push(feature.clone());
        }
    }
    let plan: Plan<'a> = keeping(&needed)?;
    if needed == implied
        || matches!(verify::check(&plan, subjects, Vec::new())?, Verdict::Passes | Verdict::Unknown)
    {
        return Ok(plan);
    }
    keeping(&implied)
}

impl<'a> Member<'a> {
    fn of(workspace: &Workspace<'_>, subject: Subject<'a>, switch: &Switch) -> Option<Self> {
        let Subject { package, scan, .. } = subject;
        if let Switch::Feature(name) = switch
            && !package.features.contains_key(name)
            && !scan.switches.contains(switch)
        {
            return None;
        }
        let mut gates = scan.markings.iter().filter_map(|marking| marking.gate_cfg());
        let has_attribute = gates.any(|cfg| cfg.atoms().contains(&&switch.atom()));
        let others = Scan::of_other_targets(package, &workspace.root);
        let implied = Implied::of(workspace, package, switch, &[scan, &others]);
        Some(Self { subject, others, implied, has_attribute })
    }
}

/// The stable code goes on asking for those of the implied features that are `needed`.
fn rewrite<'a>(
    workspace: &'a Workspace<'a>,
    members: &[Member<'_>],
    switch: &Switch,
    takes_cfgs: bool,
    needed: &[String],
) -> Result<Plan<'a>> {
    let atom = switch.atom();
    let assumed = |other: &Cfg| (*other == atom).then_some(true);
    let (mut plan, mut tallies) = (Plan::new(workspace), Tallies::new());
    let mut scans: Vec<&Scan> = Vec::new();
    for Member { subject, others, implied, has_attribute } in members {
        let own_scans: [&Scan; 2] = [subject.scan, others];
        scans.extend(own_scans);
        let stand_in: Option<String> = implied.predicate(needed);
        let stand_in = stand_in.as_deref();
        if *has_attribute {
            let lifting = Lifting {
                assumed: &assumed,
                stand_in,
                takes_doc_only: false,
                is_retired: &|_| true,
            };
            lift_attributes(&mut plan, *subject, others, switch, lifting);
        } else if !takes_cfgs {
            continue;
        }
        if !takes_cfgs {
            for scan in own_scans {
                leftovers::in_code(&mut plan, scan, switch, "; `--cfgs` rewrites conditions");
            }
            if let Switch::Feature(feature) = switch {
                leftovers::in_manifest(&mut plan, subject.package, feature);
            }
            continue;
        }
        let guards: Vec<Location> = guards::lift(&mut plan, subject.scan, switch)?;
        // The feature was unstable by its guard alone, and is now an ordinary one.
        if !guards.is_empty() && !has_attribute && !sounds_unstable(switch.name()) {
            plan.keeps_conditions = true;
            continue;
        }
        for scan in own_scans {
            let pass = Pass { stand_in, ..Pass::everywhere(&assumed) };
            rewrite_conditions(&mut plan, scan, switch, pass, &guards, &mut tallies)?;
            leftovers::in_code(&mut plan, scan, switch, " is not rewritten here");
            leftovers::in_comments(&mut plan, scan, switch);
        }
        build_script::rewrite(&mut plan, others, switch, stand_in);
        manifest::rewrite(&mut plan, subject.package, switch, implied)?;
        if let Some(stand_in) = stand_in {
            let remark = format!(
                "`{switch}` turned on features that its code may need, so that code now asks for `{stand_in}`"
            );
            plan.remark_on_manifest(subject.package, &remark);
        }
    }
    dead_code::delete_files(&mut plan, &scans, &tallies);
    Ok(plan)
}

fn lift_attributes(
    plan: &mut Plan<'_>,
    subject: Subject<'_>,
    others: &Scan,
    switch: &Switch,
    lifting: Lifting<'_>,
) {
    let scan = subject.scan;
    for siblings in scan.items() {
        marks::lift(plan, subject, siblings, lifting);
    }
    for marking in &scan.markings {
        if marking.mark.is_none() {
            plan.patch.leave(&marking.at, "an invalid attribute, which may be of this feature");
        } else if marking.has_supplied_feature() {
            plan.patch.leave(&marking.at, "a macro's caller sets this attribute's feature");
        }
    }
    for marking in others.markings.iter().filter(|marking| lifting.affects(marking)) {
        if scan.sources.iter().all(|source| source.path != marking.at.source.path) {
            plan.patch.leave(&marking.at, "not rewritten, as it is in no library or binary");
        }
    }
    let Switch::Feature(feature) = switch else { return };
    for call in scan.calls.iter().filter(|call| call.name == "policy") {
        let why = format!(
            "`policy!` still applies its rules to `{feature}`; to exempt it, list only the others \
             in `features = [..]`"
        );
        plan.patch.leave(&call.at, why);
    }
}

/// Leaves the `guards` alone, which are already rewritten.
fn rewrite_conditions(
    plan: &mut Plan<'_>,
    scan: &Scan,
    switch: &Switch,
    pass: Pass<'_>,
    guards: &[Location],
    tallies: &mut Tallies,
) -> Result<()> {
    for source in scan.sources.iter().filter(|source| source.text.contains(switch.name())) {
        if tallies.contains_key(&source.path) || plan.ownership.objection(source).is_some() {
            continue;
        }
        let reaches = |offset: usize| {
            !guards.iter().any(|at| Rc::ptr_eq(&at.source, source) && at.range.contains(&offset))
        };
        let tally = plan.rewrite_conditions(source, Pass { reaches: &reaches, ..pass });
        if let Some(at) = tally.nightly_features.first() {
            bail!(
                "no file was changed, as `{switch}` turns on `{}` at {at}, and the crate would no \
                 longer build on stable Rust; remove that attribute, or its condition, first",
                at.text()
            );
        }
        tallies.insert(source.path.clone(), tally);
    }
    if pass.stand_in.is_none() {
        dead_code::delete_by_inner_attribute(plan, scan, pass.assumed, tallies);
    }
    dead_code::delete_imports(plan, scan, "cfg_if", "!");
    leftovers::gate_macro_calls(plan, scan, tallies);
    Ok(())
}
