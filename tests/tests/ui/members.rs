#![allow(unexpected_cfgs)]

#[stability::members]
pub enum Exhaustive {
    #[unstable]
    Variant,
    #[unstable]
    Another,
}

#[stability::members]
#[non_exhaustive]
#[derive(Default)]
pub enum Open {
    #[default]
    #[unstable]
    Default,
    Data {
        #[unstable]
        field: u8,
    },
}

#[stability::members]
pub trait Trait {
    #[unstable]
    fn required(&self);
}

#[stability::members]
pub fn no_members() {}

fn main() {
    let _ = (Exhaustive::Variant, Open::default(), Open::Data { field: 1 }, no_members);
    let _: fn(&dyn Trait) = |it| it.required();
}
