//! Renders descriptions and guides as safe HTML, with their links and images resolved.
//!
//! Read the files in this order:
//!
//! - `description`: the descriptions of one page.
//! - `guide`: a guide as a page, with its embedded endpoints.
//! - `headings`: a guide's headings and their ids.
//! - `writer`: the Markdown events of one text as HTML. Descriptions and guides both use it.
//! - `linker`: the links and images of one text.
//! - `anchors`: the ids of one text.
//! - `footnotes`: the markup of footnotes.
//! - `markup`: the markup of code blocks, alerts, tasks and tables.
//! - `direction`: which way a language is written.

mod anchors;
mod description;
mod direction;
mod footnotes;
mod guide;
mod headings;
mod linker;
mod markup;
mod writer;

pub use description::DescriptionRenderer;
pub use direction::TextDirection;
pub use guide::Guide;
pub use headings::GuideHeading;
