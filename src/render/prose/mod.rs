//! Descriptions and guides as HTML, with their links and images in place.

mod guide;
mod writer;

pub use guide::Guide;
pub use writer::push_description;
