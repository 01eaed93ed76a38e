#![allow(unexpected_cfgs)]

#[stability::deprecated(since = "next")]
pub fn since() {}

#[stability::unstable(expires = "2027-01-01")]
pub fn expires() {}

#[stability::deprecated(since = "0.4.1", scheduled_removal = "0.4")]
pub fn backwards() {}

#[stability::deprecated(scheduled_removal = "0.0.0")]
pub fn overdue() {}

#[stability::unstable(expires = "0.0.0")]
pub fn expired() {}

#[allow(deprecated)]
fn main() {
    let _ = (since, expires, backwards, overdue, expired);
}
