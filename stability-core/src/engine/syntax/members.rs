use proc_macro2::TokenStream;

use super::{Attribute, Cursor, Item, Kind};

/// What an item is a member of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// An attribute macro is not told where its item stands.
    Unknown,
    Module,
    InherentImpl,
    TraitImpl,
    Trait,
    ExternBlock,
    Fields,
    Variants {
        is_public: bool,
        is_exhaustive: bool,
    },
    VariantFields,
}

impl Place {
    /// The place of `item`'s members, if it has any.
    pub fn inside(item: &Item) -> Option<Self> {
        item.body?;
        Some(match item.kind {
            Kind::Module => Self::Module,
            Kind::InherentImpl => Self::InherentImpl,
            Kind::TraitImpl => Self::TraitImpl,
            Kind::Trait => Self::Trait,
            Kind::ExternBlock => Self::ExternBlock,
            Kind::Struct | Kind::Union => Self::Fields,
            Kind::Variant => Self::VariantFields,
            Kind::Enum => Self::Variants {
                is_public: item.is_public(),
                is_exhaustive: !item.has_attribute("non_exhaustive"),
            },
            _ => return None,
        })
    }

    /// Whether members here are fields or variants, on which rustc runs no macro.
    pub fn is_comma_separated(self) -> bool {
        matches!(self, Self::Fields | Self::Variants { .. } | Self::VariantFields)
    }
}

/// The content of a container's body, or of a file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Members {
    pub inner_attributes: Vec<Attribute>,
    pub items: Vec<Item>,
}

impl Members {
    pub fn parse(body: TokenStream, place: Place) -> Self {
        let mut cursor = Cursor::new(body);
        let inner_attributes = Attribute::parse_all(&mut cursor, true);
        let mut items = Vec::new();
        while !cursor.is_empty() {
            items.push(Item::parse(&mut cursor, place));
        }
        Self { inner_attributes, items }
    }
}
