pub struct Options {
    /// How many layers to draw.
    #[unstable(feature = "gpu")]
    pub layers: u8,
}

#[non_exhaustive]
pub enum Backend {
    Cpu,
    /// The graphics card.
    #[unstable(feature = "gpu")]
    Gpu,
}

pub trait Widget {
    /// Sends it to the GPU.
    #[unstable(feature = "gpu")]
    fn upload(&self) {}
}
