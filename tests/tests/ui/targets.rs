#![allow(unexpected_cfgs)]

#[stability::unstable(recursive)]
pub fn not_a_container() {}

#[stability::unstable]
thread_local!(pub static LOCAL: u8 = 1);

#[stability::const_stable(since = "1.0.0")]
pub fn not_const() {}

#[stability::const_unstable]
pub struct NotAFunction;

fn main() {
    let _ = (not_a_container, &LOCAL, not_const, NotAFunction);
}
