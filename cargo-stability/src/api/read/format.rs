//! The parts of rustdoc's JSON that name items.
//!
//! Each release of `rustdoc-types` reads one format. These parts are the same in several, so one
//! build of the command serves several toolchains, and most of a signature is skipped unread.

use std::collections::HashMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// 57 is the first that says which file each dependency was loaded from.
const FORMATS: RangeInclusive<u32> = 57..=61;

pub(crate) type Id = u32;

/// An error that is none of the library's doing. Its text has the cause and the fix.
#[derive(Clone, Debug)]
pub(crate) struct ToolchainFault(pub(crate) String);

impl fmt::Display for ToolchainFault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

#[derive(Deserialize)]
pub(crate) struct Crate {
    pub(crate) root: Id,
    pub(crate) crate_version: Option<String>,
    pub(crate) index: HashMap<Id, Item>,
    pub(crate) paths: HashMap<Id, Summary>,
    pub(crate) external_crates: HashMap<u32, ExternalCrate>,
    format_version: u32,
}

impl Crate {
    pub(crate) fn parse(json: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format_version: u32,
        }
        let parsed = serde_json::from_str::<Self>(json);
        let format = match &parsed {
            Ok(parsed) => Some(parsed.format_version),
            Err(_) => serde_json::from_str::<Header>(json).ok().map(|header| header.format_version),
        };
        if let Some(format) = format.filter(|format| !FORMATS.contains(format)) {
            let fix = match format < *FORMATS.start() {
                true => "use a newer toolchain",
                false => "update cargo-stability, or use an older toolchain",
            };
            bail!(ToolchainFault(format!(
                "this toolchain's rustdoc writes JSON format {format}, and cargo-stability reads \
                 {} to {}; {fix}, as in `cargo +1.95 stability diff`",
                FORMATS.start(),
                FORMATS.end()
            )));
        }
        parsed.map_err(|error| {
            let fix = "use another toolchain, as in `cargo +1.95 stability diff`";
            anyhow!(ToolchainFault(format!("cannot read rustdoc's JSON: {error}; {fix}")))
        })
    }
}

#[derive(Deserialize)]
pub(crate) struct ExternalCrate {
    pub(crate) name: String,
    /// The compiled library.
    pub(crate) path: PathBuf,
}

/// Where an item of any crate is defined.
#[derive(Deserialize)]
pub(crate) struct Summary {
    /// 0 for the documented crate.
    pub(crate) crate_id: u32,
    pub(crate) path: Vec<String>,
    pub(crate) kind: String,
}

#[derive(Deserialize)]
pub(crate) struct Item {
    pub(crate) id: Id,
    pub(crate) crate_id: u32,
    pub(crate) name: Option<String>,
    pub(crate) span: Option<Span>,
    pub(crate) visibility: Visibility,
    pub(crate) attrs: Vec<Value>,
    pub(crate) deprecation: Option<Deprecation>,
    pub(crate) inner: Inner,
}

#[derive(Deserialize)]
pub(crate) struct Span {
    pub(crate) filename: PathBuf,
    /// The line and the column, both from 1.
    pub(crate) begin: (usize, usize),
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Visibility {
    Public,
    /// As public as the trait or the enum that holds it.
    Default,
    Crate,
    Restricted(IgnoredAny),
}

/// Core's `Deprecation` holds spans, which can neither be stored nor leave their thread.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Deprecation {
    pub(crate) since: Option<Stated>,
    /// A version, or "TBD". It comes from the scan, as rustdoc has none.
    pub(crate) scheduled_removal: Option<Stated>,
    pub(crate) note: Option<String>,
}

/// A version as a mark states it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub(crate) struct Stated {
    pub(crate) text: String,
    /// The version of the crate that holds the mark, which may count its releases differently.
    pub(crate) by: Option<String>,
}

impl From<String> for Stated {
    fn from(text: String) -> Self {
        Self { text, by: None }
    }
}

impl From<Stated> for String {
    fn from(stated: Stated) -> Self {
        stated.text
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Inner {
    Module { items: Vec<Id> },
    ExternCrate { name: String, rename: Option<String> },
    Use { name: String, id: Option<Id>, is_glob: bool },
    Union { fields: Vec<Id>, impls: Vec<Id> },
    Struct { kind: Fields, impls: Vec<Id> },
    StructField(IgnoredAny),
    Enum { variants: Vec<Id>, impls: Vec<Id> },
    Variant { kind: VariantFields },
    Function { sig: Signature },
    Trait { items: Vec<Id> },
    TraitAlias(IgnoredAny),
    Impl(Box<Impl>),
    TypeAlias { r#type: Type },
    Constant(IgnoredAny),
    Static(IgnoredAny),
    ExternType,
    Macro(IgnoredAny),
    ProcMacro { kind: MacroKind, helpers: Vec<String> },
    Primitive(IgnoredAny),
    AssocConst(IgnoredAny),
    AssocType { r#type: Option<Type> },
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Fields {
    Unit,
    Tuple(Vec<Option<Id>>),
    Plain { fields: Vec<Id> },
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum VariantFields {
    Plain,
    Tuple(Vec<Option<Id>>),
    Struct { fields: Vec<Id> },
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum MacroKind {
    Bang,
    Attr,
    Derive,
}

#[derive(Deserialize)]
pub(crate) struct Signature {
    pub(crate) inputs: Vec<(String, Type<IgnoredAny>)>,
    pub(crate) output: Option<Type<IgnoredAny>>,
}

#[derive(Deserialize)]
pub(crate) struct Impl {
    pub(crate) r#trait: Option<Path<IgnoredAny>>,
    pub(crate) r#for: Type,
    pub(crate) items: Vec<Id>,
    pub(crate) provided_trait_methods: Vec<String>,
    pub(crate) blanket_impl: Option<IgnoredAny>,
}

/// A type. Those of its arguments are `Type<IgnoredAny>`, so that no depth is too great to read.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Type<A = Arguments> {
    ResolvedPath(Path<A>),
    Primitive(String),
    Generic(String),
    BorrowedRef {
        is_mutable: bool,
        r#type: Box<Type<IgnoredAny>>,
    },
    Infer,
    Array(IgnoredAny),
    Slice(IgnoredAny),
    Tuple(IgnoredAny),
    #[serde(alias = "function_pointer", alias = "impl_trait", alias = "pat")]
    #[serde(alias = "qualified_path", alias = "raw_pointer", alias = "dyn_trait")]
    Other(IgnoredAny),
}

#[derive(Deserialize)]
pub(crate) struct Path<A> {
    pub(crate) id: Id,
    pub(crate) args: Option<A>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Arguments {
    AngleBracketed { args: Vec<Argument> },
    Parenthesized(IgnoredAny),
    ReturnTypeNotation,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Argument {
    Lifetime(IgnoredAny),
    Type(Type<IgnoredAny>),
    Const(IgnoredAny),
    Infer,
}
