#![allow(dead_code)]

#[stability::renamed(since = "0.1.0")]
pub fn nameless() {}

#[stability::renamed(from = "crate::old")]
pub fn by_path() {}

#[stability::renamed(from = "same")]
pub fn same() {}

#[stability::renamed(from = "Old")]
pub trait Trait {
    #[renamed(from = "old")]
    fn required();
    #[renamed(from = "Old")]
    type Type;
}

#[stability::renamed(from = "old")]
pub mod module {}

#[stability::renamed(from = "OLD")]
pub static STATIC: u8 = 1;

#[stability::members]
pub struct Struct {
    #[renamed(from = "old")]
    pub field: u8,
}

#[stability::members]
pub enum Enum {
    #[renamed(from = "Old")]
    Data(u8),
}

fn main() {
    nameless();
    let _ = (by_path, same, STATIC, Struct { field: 1 }, Enum::Data(1));
}
