#![allow(unexpected_cfgs)]

#[stability::stable(since = "1.0.0")]
#[stability::unstable]
pub fn stable_and_unstable() {}

#[stability::unstable]
#[stability::experimental]
pub fn unstable_and_experimental() {}

#[stability::unstable]
#[stability::const_stable(since = "1.0.0")]
pub const fn unstable_and_const_stable() {}

#[stability::deprecated(scheduled_removal)]
#[deprecated]
pub fn ours_and_rustcs() {}

#[deprecated]
#[stability::deprecated(scheduled_removal)]
pub fn rustcs_and_ours() {}

fn main() {
    let _ = (stable_and_unstable, unstable_and_experimental, unstable_and_const_stable);
    let _ = (ours_and_rustcs, rustcs_and_ours);
}
