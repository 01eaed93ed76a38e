#![allow(unexpected_cfgs)]

#[stability::unstable("x")]
pub fn unnamed() {}

#[stability::unstable(feature = x)]
pub fn unquoted() {}

#[stability::unstable(feature)]
pub fn bare() {}

#[stability::unstable(feature = "x" issue = "1")]
pub fn no_comma() {}

#[stability::unstable(remove = "yes")]
pub fn flag() {}

#[stability::unstable(note = 1)]
pub fn number() {}

stability::items! {
    #[unstable = "x"]
    pub fn assigned() {}
}

fn main() {
    let _ = (unnamed, unquoted, bare, no_comma, flag, number, assigned);
}
