#![allow(unexpected_cfgs)]

#[stability::unstable(feature = " ")]
pub fn empty() {}

#[stability::unstable(feature = "unstable-")]
pub fn only_prefix() {}

#[stability::experimental(feature = "dep/x")]
pub fn illegal() {}

fn main() {
    let _ = (empty, only_prefix, illegal);
    let _ = stability::feature!("a b");
    let _ = stability::feature!(x);
}
