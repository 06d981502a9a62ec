//! Where each page, asset and linked file is in the site.

mod accent;
mod assets;
mod links;
mod problem;

pub use assets::Assets;
pub use links::{Anchors, Destination, Links};
pub use problem::Problem;

use crate::model::OVERVIEW_PAGE;
use crate::model::href;

/// The address of a page under `site_url`.
pub fn canonical(site_url: &str, file: &str) -> String {
    let file = if file == OVERVIEW_PAGE { "" } else { file };
    format!("{site_url}/{}", crate::uri::literal(&href(file, "")))
}
