use std::fs;
use std::path::Path;

use crate::facade;

/// A package to be written to disk.
#[derive(Clone)]
pub struct Package {
    name: String,
    version: String,
    edition: String,
    dependencies: Vec<String>,
    features: Vec<String>,
    tables: String,
    files: Vec<(String, String)>,
}

impl Package {
    /// A package with no dependencies and no source.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            version: "0.1.0".to_owned(),
            edition: "2021".to_owned(),
            dependencies: Vec::new(),
            features: Vec::new(),
            tables: String::new(),
            files: Vec::new(),
        }
    }

    /// `lib`, which depends on this checkout and has the features `unstable-x` and `unstable-y`.
    pub fn library(source: &str) -> Self {
        Self::new("lib")
            .dependency(&format!("stability = {{ {} }}", facade()))
            .feature("unstable-x = []")
            .feature("unstable-y = []")
            .file("src/lib.rs", source)
    }

    /// `app`, which depends on `lib` and has a binary for each named `main` body.
    pub fn consumer<'a>(programs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let app = Self::new("app").dependency("lib = { path = '../lib' }");
        programs.into_iter().fold(app, |app, (name, body)| {
            app.file(&format!("src/bin/{name}.rs"), &format!("fn main() {{\n    {body}\n}}\n"))
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    pub fn version(self, version: &str) -> Self {
        Self { version: version.to_owned(), ..self }
    }

    pub fn edition(self, edition: &str) -> Self {
        Self { edition: edition.to_owned(), ..self }
    }

    /// Adds a line to `[dependencies]`, in place of one with the same key.
    pub fn dependency(mut self, line: &str) -> Self {
        self.dependencies.retain(|old| old.split(' ').next() != line.split(' ').next());
        self.dependencies.push(line.to_owned());
        self
    }

    pub fn without_dependencies(self) -> Self {
        Self { dependencies: Vec::new(), ..self }
    }

    pub fn without_features(self) -> Self {
        Self { features: Vec::new(), ..self }
    }

    /// Turns on the facade's `policy` feature.
    pub fn with_policy(self) -> Self {
        self.dependency(&format!("stability = {{ {}, features = ['policy'] }}", facade()))
    }

    /// Adds a line to `[features]`, in place of one with the same key.
    pub fn feature(mut self, line: &str) -> Self {
        self.features.retain(|old| old.split(' ').next() != line.split(' ').next());
        self.features.push(line.to_owned());
        self
    }

    /// Adds whole tables to the manifest.
    pub fn tables(mut self, tables: &str) -> Self {
        self.tables.push_str(tables);
        self
    }

    pub fn file(mut self, path: &str, content: &str) -> Self {
        self.files.push((path.to_owned(), content.to_owned()));
        self
    }

    pub fn write_to(&self, directory: &Path) {
        let Self { name, version, edition, tables, .. } = self;
        let manifest = format!(
            "[package]\nname = '{name}'\nversion = '{version}'\nedition = '{edition}'\n\
             repository = 'https://example.org/owner/{name}'\n\n\
             [dependencies]\n{}\n\n[features]\n{}\n\n{tables}\n",
            self.dependencies.join("\n"),
            self.features.join("\n"),
        );
        for (path, content) in [("Cargo.toml".to_owned(), manifest)].iter().chain(&self.files) {
            let path = directory.join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
    }
}
