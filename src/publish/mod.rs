//! What is written to the disk, and what must never be written over.

mod folder;
mod inputs;
mod manifest;
mod ownership;
mod write;

use std::fs;
use std::path::Path;

use folder::plain_file;
pub use folder::replace_file;
pub use inputs::{check_destination, check_export_file};
pub use ownership::{Claim, Clearance};
pub use write::write;

use crate::util::site_files::Files;

/// The site that the last build left in `folder`.
pub fn last_site(folder: &Path) -> Files {
    let names = manifest::read(folder).unwrap_or_default().into_iter();
    names
        .filter_map(|name| Some((fs::read(plain_file(folder, &name)?).ok()?, name)))
        .map(|(bytes, name)| (name, bytes))
        .collect()
}
