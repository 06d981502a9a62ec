//! Writes a rendered site to the output folder, without harming the user's own files.
//!
//! The output folder may hold files that no build wrote, such as `CNAME` or `.git`. So each build records the
//! names that it writes in a *manifest*, and keeps to these rules:
//!
//! 1. A file that the manifest lists is ours. A build replaces it, or removes it once the site no longer has it.
//!    If the manifest is lost, `leftovers.rs` tells which files it would have listed.
//! 2. Anything else is left alone, unless it stands where the site needs a file or a folder. Then it is an
//!    *obstacle*, and `permission.rs` decides. By default the user's file stays, and the site's is left out.
//! 3. Nothing is written or removed through a symbolic link inside the folder.
//! 4. An output folder that holds the project or one of its inputs is refused.
//!
//! # Example
//!
//! The manifest lists `index.html` and `old.html`. The new site has `index.html`, `book.html`, `guide.html` and
//! `llms.txt`.
//!
//! ```text
//! name         in the folder now          listed   in the site   the build
//! index.html   last build's page          yes      yes           replaces it, if it has changed
//! old.html     last build's page          yes      no            removes it
//! CNAME        the user's file            no       no            leaves it alone
//! book.html    nothing                    no       yes           writes it
//! guide.html   a page with our signature  no       yes           replaces it, and lists it
//! llms.txt     the user's file            no       yes           keeps it, and warns
//! ```
//!
//! Afterwards the manifest lists `book.html`, `guide.html` and `index.html`. It does not list `llms.txt`, so the
//! next build keeps that too. With `--force`, `llms.txt` would be replaced and listed.
//!
//! # Files
//!
//! - `manifest.rs`: reading and writing the list of our files.
//! - `obstacles.rs`: finding what stands in the site's way. This only reads the disk.
//! - `last_build.rs`: what the last build has documented, by its own lists.
//! - `leftovers.rs`: finding our stale files that the manifest does not list.
//! - `permission.rs`: deciding about each obstacle, which gives a `WritePermission`.
//! - `write.rs`: changing the folder, in an order that leaves every file whole after a crash.
//! - `filesystem.rs`: the single operations on the disk, which enforce rule 3 for removals.
//! - `lock.rs`: making two builds take turns.
//! - `inputs.rs`: rule 4, and the same for the file of an export.

mod filesystem;
mod inputs;
mod last_build;
mod leftovers;
mod lock;
mod manifest;
mod obstacles;
mod permission;
mod write;

use std::fs;
use std::path::Path;

use filesystem::regular_file;
pub use filesystem::replace_file;
pub use inputs::{check_destination, check_export_file};
pub use last_build::LastBuild;
pub use permission::{OverwritePolicy, WritePermission};
pub use write::write;

use crate::util::site_files::SiteFiles;

/// Reads the site that the last build left in `folder`. Files that cannot be read are left out.
pub fn last_site(folder: &Path) -> SiteFiles {
    let mut files = SiteFiles::new();
    for name in manifest::read(folder).unwrap_or_default() {
        if let Some(path) = regular_file(folder, &name)
            && let Ok(bytes) = fs::read(path)
        {
            files.insert(name, bytes);
        }
    }
    files
}
