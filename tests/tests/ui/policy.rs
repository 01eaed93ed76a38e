#![allow(unexpected_cfgs)]

#[stability::upstream(crate = "dep", feature = "y")]
pub fn alone() {}

#[stability::unstable]
#[stability::upstream(feature = "y")]
pub fn no_crate() {}

#[stability::if_track(dev)]
pub fn unquoted() {}

#[stability::unless_track("-dev")]
pub fn no_tag() {}

stability::policy! { require_optin, features = [] }
stability::policy! { require_opt_in = "my-cfg", features = [] }
stability::policy! { waiver = "i-accept", features = [] }
stability::policy! { track = [], features = [] }

fn main() {
    let _ = (alone, no_crate, unquoted, no_tag);
}
