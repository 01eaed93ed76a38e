pub fn draw<T: Into<u8>>((x, y): (T, T), mut size: u8) {}

#[cfg_attr(
    not(doc),
    deprecated(
        since = "1.1.0",
        note = "renamed to `draw`; this name will be removed in version 2.0.0"
    )
)]
#[cfg_attr(
    doc,
    deprecated(
        since = "1.1.0",
        note = "renamed to `draw`; this name will be removed in version 2.0.0"
    )
)]
///Renamed to [`draw`](value@draw).
#[allow(deprecated)]
#[inline]
/**

# Stability

**Deprecated** since version 1.1.0. This name will be removed in version 2.0.0.*/
pub fn plot<T: Into<u8>>(argument_1: (T, T), size: u8) {
    draw::<T>(argument_1, size)
}

pub struct Point<T = u8>(pub T, pub T);

#[cfg_attr(not(doc), deprecated(since = "1.1.0", note = "renamed to `Point`"))]
#[cfg_attr(doc, deprecated(since = "1.1.0", note = "renamed to `Point`"))]
///Renamed to [`Point`](type@Point).
#[allow(deprecated)]
#[allow(type_alias_bounds)]
/**

# Stability

**Deprecated** since version 1.1.0.*/
pub type Dot<T = u8> = Point<T>;

#[cfg(not(doc))]
#[doc(hidden)]
#[allow(deprecated, unused_imports)]
mod __renamed_Dot {
    pub use super::Point as Dot;
}

#[cfg(not(doc))]
#[doc(hidden)]
#[allow(unused_imports)]
pub use self::__renamed_Dot::*;

#[derive(PartialEq)]
pub enum Color {
    Gray,
}

#[allow(deprecated)]
impl Color {
    #[cfg_attr(not(doc), deprecated(since = "1.1.0", note = "renamed to `Gray`"))]
    #[cfg_attr(doc, deprecated(since = "1.1.0", note = "renamed to `Gray`"))]
    ///Renamed to [`Gray`](Self::Gray).
    #[allow(deprecated)]
    /**

# Stability

**Deprecated** since version 1.1.0.*/
    pub const Grey: Self = Self::Gray;
}
