//! Descriptions and guides as HTML, with their links and images in place.

mod anchors;
mod description;
mod direction;
mod guide;
mod linker;
mod markup;
mod notes;
mod writer;

pub use description::Descriptions;
pub use direction::Direction;
pub use guide::{Guide, Heading};
