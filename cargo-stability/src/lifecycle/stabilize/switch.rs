//! Makes all that one feature or `--cfg` flag gates stable.

use std::rc::Rc;

use anyhow::{Result, bail};
use cargo_metadata::Package;
use stability_core::Level;

use super::conditions::Pass;
use super::dead_code::{self, Tallies};
use super::guards::{self, Demand, Guard};
use super::implied::Implied;
use super::marks::{self, Lifting};
use super::plan::{Plan, Subject};
use super::verify::{self, Verdict};
use super::{build_script, leftovers, manifest};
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
    guards: Vec<Guard>,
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
    let has_attribute = members.iter().any(|member| member.has_attribute);
    // Running a command twice must not do more than running it once.
    let is_repeated = !takes_cfgs && members.iter().any(|member| member.was_stabilized(switch));
    let takes_cfgs = takes_cfgs || !has_attribute && !is_repeated;
    let keeping = |needed: &[String]| rewrite(workspace, &members, switch, takes_cfgs, needed);
    let plain: Plan<'a> = keeping(&[])?;
    if is_repeated && plain.attribute_count() == 0 {
        let chores: String = plain.chores().iter().map(|chore| format!("\n{chore}")).collect();
        bail!(
            "the attributes of `{switch}` are already stable, as far as they can be; `--cfgs` \
             rewrites the hand-written conditions that remain{chores}"
        );
    }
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
        || matches!(
            verify::check(&plan, subjects, Vec::new())?,
            Verdict::Passes | Verdict::Unknown(_)
        )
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
        Some(Self { subject, others, implied, guards: guards::find(scan, switch), has_attribute })
    }

    /// Whether a `stable` attribute names the switch as the feature that it once had.
    fn was_stabilized(&self, switch: &Switch) -> bool {
        let mut markings = self.subject.scan.markings.iter();
        markings.any(|marking| {
            marking.level() == Some(Level::Stable)
                && marking.feature.as_deref() == Some(switch.name())
        })
    }

    fn guards(&self, demand: Demand) -> impl Iterator<Item = &Guard> {
        self.guards.iter().filter(move |guard| guard.demand == demand)
    }

    /// Whether only a guard makes the switch unstable, so that it goes on as an ordinary one.
    fn is_only_guarded(&self, switch: &Switch) -> bool {
        self.guards(Demand::UnstableSwitch).next().is_some()
            && !self.has_attribute
            && !sounds_unstable(switch.name())
    }

    /// What the code asks for in the place of the switch, if anything: the implied features that are
    /// `needed`, and the prerequisites that guards demanded.
    fn stand_in(&self, needed: &[String]) -> Option<String> {
        let features = self.implied.features.iter().filter(|feature| needed.contains(feature));
        let mut terms: Vec<Cfg> =
            features.map(|name| Switch::Feature(name.clone()).atom()).collect();
        terms.extend(self.guards(Demand::Prerequisite).map(|guard| guard.requirement.clone()));
        (!terms.is_empty()).then(|| Cfg::all(terms).to_string())
    }

    fn scans(&self) -> [&Scan; 2] {
        [self.subject.scan, &self.others]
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
    for member in members {
        let stand_in: Option<String> = member.stand_in(needed).filter(|_| takes_cfgs);
        let stand_in = stand_in.as_deref();
        if member.has_attribute {
            let lifting = Lifting {
                assumed: &assumed,
                stand_in,
                takes_doc_only: false,
                is_retired: &|_| true,
            };
            lift_attributes(&mut plan, member.subject, &member.others, switch, lifting);
        }
        if takes_cfgs {
            let pass = Pass { stand_in, scans: &member.scans(), ..Pass::everywhere(&assumed) };
            lift_hand_written(&mut plan, member, switch, pass, &mut tallies)?;
        } else if member.has_attribute {
            for scan in member.scans() {
                leftovers::in_code(&mut plan, scan, switch, "; `--cfgs` rewrites conditions");
            }
            if let Switch::Feature(feature) = switch {
                leftovers::in_manifest(&mut plan, member.subject.package, feature);
            }
        }
    }
    for member in members {
        marks::delete_imports(&mut plan, member.subject.scan);
    }
    let scans: Vec<&Scan> = members.iter().flat_map(Member::scans).collect();
    if !plan.keeps_conditions {
        let packages: Vec<&Package> = members.iter().map(|member| member.subject.package).collect();
        leftovers::in_dependents(&mut plan, &packages, switch);
    }
    dead_code::delete_files(&mut plan, &scans, &tallies);
    Ok(plan)
}

fn lift_hand_written(
    plan: &mut Plan<'_>,
    member: &Member<'_>,
    switch: &Switch,
    pass: Pass<'_>,
    tallies: &mut Tallies,
) -> Result<()> {
    if member.is_only_guarded(switch) {
        plan.keeps_conditions = true;
        return member
            .guards(Demand::UnstableSwitch)
            .try_for_each(|guard| guard.lift(plan, switch));
    }
    let mut lifted: Vec<Location> = Vec::new();
    for guard in &member.guards {
        if guard.demand == Demand::NoConflict {
            plan.patch.leave(
                &guard.at,
                format!("this `compile_error!` now applies without `{switch}` too"),
            );
        } else {
            guard.lift(plan, switch)?;
            lifted.push(guard.at.clone());
        }
    }
    for scan in member.scans() {
        rewrite_conditions(plan, scan, switch, pass, &lifted, tallies)?;
        leftovers::in_code(plan, scan, switch, " is not rewritten here");
        leftovers::in_comments(plan, scan, switch);
    }
    let package = member.subject.package;
    build_script::rewrite(plan, &member.others, switch, pass.stand_in);
    manifest::rewrite(plan, package, switch, &member.implied)?;
    if let Some(stand_in) = pass.stand_in {
        let mut remark =
            format!("the code now asks for `{stand_in}`, which always came with `{switch}`");
        let conventions = &member.subject.scan.conventions;
        if Cfg::all(Cfg::list(stand_in.parse().unwrap_or_default())).needs_unstable(conventions) {
            remark.push_str("; it stays unstable until you stabilize that too");
        }
        plan.remark_on_manifest(package, &remark);
    }
    Ok(())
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
        dead_code::find_unchosen_files(scan, pass.assumed, tallies);
    }
    dead_code::delete_imports(plan, scan, "cfg_if", &["!"]);
    leftovers::gate_macro_calls(plan, scan, tallies);
    Ok(())
}
