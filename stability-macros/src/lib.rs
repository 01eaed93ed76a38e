//! The entry points of the `stability` macros. Depend on `stability`, which documents them.

mod compiler;
mod disk;
mod environment;
mod package;

use proc_macro::TokenStream;
use stability_core::Level;
use stability_core::engine::mark::Name;
use stability_core::engine::{expand, policy};

macro_rules! attributes {
    ($($function:ident => $name:expr,)*) => {$(
        #[proc_macro_attribute]
        pub fn $function(arguments: TokenStream, item: TokenStream) -> TokenStream {
            expand::attribute($name, arguments.into(), item.into(), &environment::context()).into()
        }
    )*};
}

attributes! {
    unstable => Name::Level(Level::Unstable),
    experimental => Name::Level(Level::Experimental),
    stable => Name::Level(Level::Stable),
    deprecated => Name::Level(Level::Deprecated),
    renamed => Name::Renamed,
    const_unstable => Name::Level(Level::ConstUnstable),
    const_stable => Name::Level(Level::ConstStable),
    upstream => Name::Upstream,
    if_track => Name::IfTrack,
    unless_track => Name::UnlessTrack,
    members => Name::Members,
}

#[proc_macro]
pub fn items(input: TokenStream) -> TokenStream {
    expand::items(input.into(), &environment::context()).into()
}

#[proc_macro]
pub fn policy(input: TokenStream) -> TokenStream {
    policy::policy(input.into(), &environment::declared_features(), &environment::context()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn feature(input: TokenStream) -> TokenStream {
    policy::feature(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn unstable_features(input: TokenStream) -> TokenStream {
    policy::unstable_features(input.into(), &environment::declared_features()).into()
}
