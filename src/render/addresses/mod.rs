//! Where each page, asset and linked file is in the site.

mod accent;
mod assets;
mod checks;
mod copies;
mod links;
mod place;
mod problem;
mod relative;

pub use assets::{Assets, fingerprinted};
pub use checks::ids_in;
pub use links::{Destination, Links, Origin};
pub use place::Place;
pub use problem::Problem;
pub use relative::decoded;

use crate::model::{OVERVIEW_PAGE, href};

/// The address of a page under `site_url`.
pub fn canonical(site_url: &str, file: &str) -> String {
    let file = if file == OVERVIEW_PAGE { "" } else { file };
    format!("{site_url}/{}", crate::util::uri::literal(&href(file, "")))
}
