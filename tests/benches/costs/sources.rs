//! The crates that are measured.

use stability_tests::Package;

/// How a crate gates its items.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gating {
    /// No gate at all: the time that the attributes add is measured from here.
    Ungated,
    /// Two copies of each item under `cfg`s, as one would write them by hand.
    ByHand,
    Ours,
    Instability,
    Stability02,
}

impl Gating {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ungated => "ungated",
            Self::ByHand => "by-hand",
            Self::Ours => "ours",
            Self::Instability => "instability-0-3",
            Self::Stability02 => "stability-0-2",
        }
    }

    /// A library of `source`, in which the attributes are spelled `stability::`.
    pub(crate) fn package(self, source: &str) -> Package {
        let package = Package::library(source).named(self.name());
        match self {
            Self::Ungated | Self::ByHand => package.without_dependencies(),
            Self::Ours => package,
            Self::Instability => {
                package.dependency("stability = { package = 'instability', version = '0.3' }")
            }
            Self::Stability02 => package.dependency("stability = '0.2'"),
        }
    }

    fn gate(self, docs: &str, item: &str) -> String {
        match self {
            Self::Ungated => format!("{docs}{item}\n"),
            Self::ByHand => format!(
                "{docs}#[cfg(feature = \"unstable-x\")]\n{item}\n\
                 {docs}#[cfg(not(feature = \"unstable-x\"))]\n#[allow(dead_code)]\n{}\n",
                item.replace("pub ", "pub(crate) ")
            ),
            _ => {
                format!("{docs}#[stability::unstable(feature = \"x\", issue = \"#12\")]\n{item}\n")
            }
        }
    }
}

/// Half functions with real bodies, a quarter structs, a quarter traits; all documented.
pub(crate) fn mixed_items(count: usize, gating: Gating) -> String {
    let item = |index: usize| match index % 4 {
        0 | 1 => format!(
            "pub fn function_{index}(values: &[u32], limit: u32) -> Option<u32> {{
    let mut total = {index}_u32;
    for (position, value) in values.iter().enumerate() {{
        if *value > limit && position % 2 == 0 {{
            total = total.checked_add(value - limit)?;
        }} else {{
            total = total.wrapping_mul(3) ^ value;
        }}
    }}
    match total {{
        0 => None,
        other => Some(other.min(limit)),
    }}
}}"
        ),
        2 => format!(
            "pub struct Struct{index} {{
    /// The name.
    pub name: String,
    /// The sizes.
    pub sizes: Vec<(u16, u16)>,
    parent: Option<Box<Struct{index}>>,
}}"
        ),
        _ => format!(
            "pub trait Trait{index} {{
    /// The size.
    fn size(&self) -> usize;
    /// Whether there is nothing.
    fn is_empty(&self) -> bool {{
        self.size() == 0
    }}
}}"
        ),
    };
    let docs = "/// Does one part of the work.\n///\n/// A second paragraph says more about it.\n";
    let items: String = (0..count).map(|index| gating.gate(docs, &item(index))).collect();
    format!("#![allow(dead_code)]\n{items}")
}

/// The same items, a hundred to a module.
pub(crate) fn modules_of_items(count: usize) -> String {
    let items = mixed_items(100, Gating::Ours);
    (0..count / 100).map(|index| format!("pub mod module_{index} {{\n{items}}}\n")).collect()
}

/// One struct and one trait of `count` unstable members each.
pub(crate) fn members(count: usize) -> String {
    let list = |member: fn(usize) -> String| -> String {
        (0..count)
            .map(|index| format!("/// Docs.\n#[unstable(feature = \"x\")]\n{}\n", member(index)))
            .collect()
    };
    format!(
        "#[stability::members] pub struct Wide {{ {} }}\n#[stability::members] pub trait Long {{ {} }}",
        list(|index| format!("pub field_{index}: u8,")),
        list(|index| format!("fn method_{index}(&self) {{}}")),
    )
}

/// Modules of 20 functions, nested `depth` deep, each marked `recursive`.
pub(crate) fn nested_modules(depth: usize) -> String {
    let functions: String =
        (0..20).map(|index| format!("/// Docs.\npub fn f{index}() {{}}\n")).collect();
    let open =
        format!("#[stability::unstable(feature = \"x\", recursive)]\npub mod m {{\n{functions}");
    open.repeat(depth) + &"}".repeat(depth)
}

/// Stable functions that call the gated ones, so that their code is there in both states.
pub(crate) fn callers(count: usize) -> String {
    let caller = |index: usize| {
        format!(
            "#[inline(never)] pub fn call_{index}(v: &[u32]) -> Option<u32> {{ function_{index}(v, 9) }}\n"
        )
    };
    (0..count).step_by(4).map(caller).collect()
}
