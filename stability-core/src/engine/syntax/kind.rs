#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    Function,
    Struct,
    Enum,
    Union,
    Trait,
    TypeAlias,
    Const,
    Static,
    /// `mod name { .. }`
    Module,
    /// `mod name;`
    FileModule,
    Use,
    ExternCrate,
    ExternBlock,
    InherentImpl,
    TraitImpl,
    MacroRules,
    MacroCall,
    Field,
    Variant,
    /// Half-typed, or newer than this crate.
    Unknown,
}

impl Kind {
    /// What messages and docs call an item of this kind.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Function => "function",
            Self::Struct => "struct",
            Self::Enum => "enum",
            Self::Union => "union",
            Self::Trait => "trait",
            Self::TypeAlias => "type alias",
            Self::Const => "constant",
            Self::Static => "static",
            Self::Module | Self::FileModule => "module",
            Self::Use | Self::ExternCrate => "re-export",
            Self::ExternBlock => "extern block",
            Self::InherentImpl => "impl block",
            Self::TraitImpl => "trait impl",
            Self::MacroRules => "macro",
            Self::MacroCall => "macro call",
            Self::Field => "field",
            Self::Variant => "variant",
            Self::Unknown => "item",
        }
    }

    pub(crate) fn is_impl(self) -> bool {
        matches!(self, Self::InherentImpl | Self::TraitImpl)
    }

    pub(crate) fn is_reexport(self) -> bool {
        matches!(self, Self::Use | Self::ExternCrate)
    }

    /// Whether its members are items with a visibility of their own, which `recursive` reaches.
    pub(crate) fn holds_items(self) -> bool {
        matches!(self, Self::Module | Self::InherentImpl | Self::ExternBlock)
    }
}
