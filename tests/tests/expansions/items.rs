/// Draws the scene.
#[unstable(feature = "gpu", issue = "#42")]
pub fn draw() {}

/// A program for the GPU.
#[unstable(feature = "gpu")]
#[derive(Debug)]
pub struct Shader {
    pub source: String,
}

#[unstable(feature = "gpu")]
impl Canvas {
    /// Sends it to the GPU.
    pub fn upload(&self) {}
}

#[unstable(feature = "gpu")]
pub use driver::Device;

#[unstable(feature = "gpu")]
use std::fmt::Write;

/// Compiles a shader.
#[unstable(feature = "gpu")]
#[macro_export]
macro_rules! shader {
    () => {};
}

/// Buffers.
#[unstable(feature = "gpu", recursive)]
pub mod buffers {
    /// Frees them all.
    pub fn clear() {}
}
