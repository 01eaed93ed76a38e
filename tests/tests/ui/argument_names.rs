#![allow(unexpected_cfgs)]

#[stability::unstable(featuer = "x")]
pub fn misspelt() {}

#[stability::stable(colour = "red")]
pub fn unknown() {}

#[stability::unstable(feature = "x", feature = "y")]
pub fn twice() {}

#[stability::unstable(note = "a", reason = "b")]
pub fn alias() {}

#[stability::members(all)]
pub struct NoArguments;

fn main() {
    let _ = (misspelt, unknown, twice, alias, NoArguments);
}
