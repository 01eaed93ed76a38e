#[renamed(from = "plot", since = "1.1.0", scheduled_removal = "2.0.0")]
pub fn draw<T: Into<u8>>((x, y): (T, T), mut size: u8) {}

#[renamed(from = "Dot", since = "1.1.0")]
pub struct Point<T = u8>(pub T, pub T);

#[derive(PartialEq)]
pub enum Color {
    #[renamed(from = "Grey", since = "1.1.0")]
    Gray,
}
