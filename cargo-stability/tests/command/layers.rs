//! Keeps the layout that docs/project/architecture.md describes.

use std::collections::BTreeMap;
use std::fs;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use stability_tests::checkout;
use syn::{Item, UseTree};
use walkdir::WalkDir;

type Module = Vec<String>;

const LAYERS: [&str; 12] = [
    "cli",
    "commands",
    "lifecycle",
    "migrate",
    "compare",
    "api",
    "scan",
    "trial",
    "source",
    "edit",
    "project",
    "report",
];

fn paths(tree: &UseTree, mut prefix: Module, found: &mut Vec<Module>) {
    let mut step = |name: &syn::Ident| match name.to_string().as_str() {
        "crate" => prefix.clear(),
        "super" => drop(prefix.pop()),
        "self" => {}
        name => prefix.push(name.to_owned()),
    };
    match tree {
        UseTree::Path(path) => {
            step(&path.ident);
            return paths(&path.tree, prefix, found);
        }
        UseTree::Group(list) => {
            return list.items.iter().for_each(|tree| paths(tree, prefix.clone(), found));
        }
        UseTree::Name(name) => step(&name.ident),
        UseTree::Rename(rename) => step(&rename.ident),
        UseTree::Glob(_) => {}
    }
    found.push(prefix);
}

/// Each module of the command, and the others that it imports from.
fn imports() -> BTreeMap<Module, Vec<Module>> {
    let root = checkout().join("cargo-stability/src");
    let mut imports = BTreeMap::new();
    for file in WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path()) {
        let Ok(text) = fs::read_to_string(&file) else { continue };
        let path = file.strip_prefix(&root).unwrap().with_extension("");
        let names = path.iter().map(|name| name.to_str().unwrap().to_owned());
        let module: Module = names.filter(|name| name != "mod" && name != "main").collect();
        let mut found = Vec::new();
        for item in syn::parse_file(&text).unwrap().items {
            if let Item::Use(import) = item {
                paths(&import.tree, module.clone(), &mut found);
            }
        }
        imports.insert(module, found);
    }
    let modules: Vec<Module> = imports.keys().cloned().collect();
    for (module, found) in &mut imports {
        for path in found.iter_mut() {
            while !modules.contains(path) {
                path.pop();
            }
        }
        found.retain(|path| path != module);
    }
    imports
}

#[test]
fn imports_point_down() {
    let layer = |module: &Module| {
        module.first().map(|name| LAYERS.iter().position(|layer| layer == name).expect(name))
    };
    let imports = imports();
    assert!(imports.values().flatten().count() > 100);
    for (module, found) in &imports {
        for other in found {
            assert!(layer(module) <= layer(other), "{module:?} imports {other:?}");
        }
    }
}

#[test]
fn no_modules_import_each_other() {
    let imports = imports();
    let edges = imports.iter().flat_map(|(from, all)| all.iter().map(move |to| (from, to)));
    let mut rings = tarjan_scc(&DiGraphMap::<_, ()>::from_edges(edges));
    rings.retain(|ring| ring.len() > 1);
    assert!(rings.is_empty(), "{rings:?}");
}
