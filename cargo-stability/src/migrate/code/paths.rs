//! The paths by which the user's code can name an item.

use stability_core::engine::syntax::Kind;

use super::file::{Role, Site};
use super::sources::Sources;
use crate::migrate::definition::Symbol;

impl Sources<'_> {
    /// A path from a crate's root that names `symbol` at `site`. For another crate's item, it is
    /// public and needs nothing unstable.
    pub(crate) fn whole_path(
        &self,
        package: usize,
        site: &Site,
        symbol: &Symbol,
    ) -> Option<Vec<String>> {
        let user = self.packages.chosen(package);
        let around = self.enclosing(package, site);
        let is_own = around.iter().any(|from| from.crate_root() == symbol.crate_root());
        let api = &symbol.package.api;
        let shown = match api.path(symbol.id) {
            Some(path) if is_own || !api.is_unstable(symbol.id) => path,
            _ if is_own => symbol.tree().path(symbol.id),
            _ => return None,
        };
        let below_root: Vec<String> = shown
            .split("::")
            .skip(1)
            .map(|name| name.trim_start_matches("r#").to_owned())
            .collect();
        let leads_there = |start: &Vec<String>| -> Option<Vec<String>> {
            let path = [start.as_slice(), &below_root].concat();
            let Some(found) = self.meaning(package, site, &path) else {
                // No scope can hide a path that starts with `::`, and the build checks the rest.
                let is_absolute = start[0].is_empty() || start[0] == "crate";
                return is_absolute.then_some(path);
            };
            found.contains(symbol).then_some(path)
        };
        if is_own {
            return leads_there(&vec!["crate".to_owned()]);
        }
        // An `extern crate` may rename the crate, and a facade may re-export its items.
        let declared = user.scan.tree.iter().filter(|(_, node)| node.kind == Kind::ExternCrate);
        let mut names: Vec<String> =
            declared.map(|(_, node)| node.plain_name().to_owned()).collect();
        let direct = self.packages.name_in(&user, &symbol.package.id);
        let is_renamed = |name: &String| {
            let roots = around
                .iter()
                .flat_map(|from| self.packages.members_among_read(&from.crate_root(), name));
            roots.into_iter().any(|root| root == symbol.crate_root())
        };
        names.retain(is_renamed);
        names.extend(symbol.package.manifest.is_none().then(|| "std".to_owned()));
        names.extend(direct);
        names.extend(self.packages.externs(&user).into_iter().map(|(name, _)| name));
        // In edition 2015, only an import starts from the root by itself.
        let needs_colons =
            user.scan.tree.imports_from_root && site.file.role(site.index) != Role::Imported;
        let is_plain_enough = |name: &String| {
            around.is_empty() && self.packages.known_as(&user, name) == [symbol.package.id.clone()]
        };
        for name in names {
            if is_plain_enough(&name) {
                return Some([vec![name], below_root].concat());
            }
            let starts = [vec![name.clone()], vec![String::new(), name]];
            if let Some(path) = starts[usize::from(needs_colons)..].iter().find_map(leads_there) {
                return Some(path);
            }
        }
        None
    }
}
