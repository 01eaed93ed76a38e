#![allow(unexpected_cfgs)]

#[stability::unstable]
pub fn body() {
    let value = ;
}

fn main() {
    body();
}
