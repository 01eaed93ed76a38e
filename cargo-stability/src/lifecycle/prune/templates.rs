//! The deleted items that a procedural macro of the workspace may write into its users' code.

use cargo_metadata::Package;
use stability_core::engine::syntax::Kind;

use super::code::Id;
use super::deleted::Deleted;
use super::lost_names;
use super::uses::Use;
use super::words::path_ending_at;

/// A path in `quote!` often starts with a variable, so only its last name can be compared.
pub(super) fn uses(deleted: &Deleted<'_>) -> Vec<Use> {
    let code = deleted.context.code;
    let names = lost_names::of(deleted);
    let mut uses = Vec::new();
    for file in code.files.values() {
        let mut units = file.modules.iter().map(|module| &code.units[module.unit]);
        let Some(writer) = units.find(|unit| unit.holds_api && is_macro_package(unit.package))
        else {
            continue;
        };
        let tokens = file.tokens();
        let is_template =
            |open: usize| tokens.before(open, 1) == "!" && tokens.before(open, 2).contains("quote");
        for index in 0..tokens.len() {
            let Some(namesakes) = names.get(tokens.text(index)) else { continue };
            let is_method = tokens.before(index, 1) == ".";
            let is_path = tokens.before(index, 1) == "::"
                && !path_ending_at(tokens, index).is_some_and(|path| is_in_std(&path));
            let fits = |id: Id| {
                let is_member = code.parent(id).is_some_and(|owner| !code[owner].is_module());
                let is_callable = matches!(code[id].kind, Kind::Function | Kind::Field);
                are_related(writer.package, code.units[id.unit].package)
                    && (is_path || is_method && is_member && is_callable)
            };
            let at = tokens.at(index, index);
            if tokens.ancestors(index).any(is_template)
                && !code.nodes_at(&at).iter().all(|id| deleted.holds(*id))
                && let Some(&(_, cause)) = namesakes.iter().find(|(id, _)| fits(*id))
            {
                uses.push(Use { at, cause, is_certain: false, is_in_docs: false });
            }
        }
    }
    uses
}

fn is_macro_package(package: &Package) -> bool {
    package.targets.iter().any(|target| target.is_proc_macro())
}

fn is_in_std(path: &[String]) -> bool {
    path.iter().any(|name| matches!(name.as_str(), "std" | "core" | "alloc"))
}

/// A library re-exports its macros, or else their tests use the library.
fn are_related(left: &Package, right: &Package) -> bool {
    let depends =
        |user: &Package, used: &Package| user.dependencies.iter().any(|own| own.name == *used.name);
    depends(left, right) || depends(right, left)
}
