/// Draws with light.
#[experimental(feature = "rays")]
pub fn trace() {}

/// Draws the scene.
#[stable(since = "1.0.0")]
pub fn draw() {}

/// Draws with a brush.
#[deprecated(since = "1.1.0", replacement = "draw", scheduled_removal = "2.0.0")]
pub fn paint() {}

/// The size of a rectangle.
#[const_unstable(feature = "const-area")]
pub const fn area(width: u32, height: u32) -> u32 {
    width * height
}
