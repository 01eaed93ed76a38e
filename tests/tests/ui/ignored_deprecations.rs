#![allow(unexpected_cfgs)]

pub struct New;

#[stability::deprecated(since = "0.0.0")]
pub use New as Old;

#[stability::deprecated(since = "0.0.0")]
impl Default for New {
    fn default() -> Self {
        Self
    }
}

#[stability::members]
impl Clone for New {
    #[stability::experimental]
    fn clone(&self) -> Self {
        Self
    }
}

fn main() {
    let _ = Old::default().clone();
}
