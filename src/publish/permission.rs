//! Decides what a build may do about each obstacle. Nothing here changes the disk.
//!
//! ```text
//! obstacle                             by default         with --force
//! a file that is certainly ours        replace            replace
//! a file that `pages` names            replace            replace
//! a file with the same bytes           keep silently (*)  replace
//! a file with the same layout          keep and warn (*)  replace
//! any other file, or a link            keep and warn      replace
//! a file in place of a folder          keep and warn      remove
//! a folder without the user's files    remove             remove
//! a folder with the user's files       keep and warn      keep and warn
//! ```
//!
//! (*) These are replaced if the folder has lost its manifest: it has none, and yet one of the obstacles is
//! certainly ours. The folder is then taken for a copy of an earlier build.

use std::collections::BTreeSet;

use super::obstacles::{self, Obstacle, Resemblance};
use super::{leftovers, manifest};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Site;
use crate::util::site_files::SiteFiles;

/// What the user lets a build replace, besides its own earlier output.
pub struct OverwritePolicy<'s> {
    /// The files that the `pages` setting names. The user asked for exactly these, and another tool may have
    /// written them before.
    named_pages: BTreeSet<&'s str>,
    /// Whether any file may be replaced.
    force: bool,
}

/// What a build may do in the output folder: write all of the site's files, with these exceptions and additions.
#[derive(Default)]
pub struct WritePermission {
    /// The site's files that are neither written nor listed in the manifest, because their place is taken.
    pub(super) skipped: BTreeSet<String>,
    /// The unlisted obstacles that are removed before the site's files are placed.
    pub(super) obstacles_to_remove: BTreeSet<String>,
    /// The stale files that are removed although the manifest does not list them.
    pub(super) leftovers_to_remove: BTreeSet<String>,
}

/// What happens to one obstacle.
enum ObstacleAction<'n> {
    /// The site's file is written over the obstacle.
    Replace,
    /// The file or folder of this name is removed, and then the site's file is written.
    Remove(&'n str),
    /// The obstacle stays, and the site's file is skipped.
    Keep,
}

impl<'s> OverwritePolicy<'s> {
    pub fn new(site: &'s Site, config: &Config, force: bool) -> Self {
        let named_pages = if config.pages.is_empty() {
            BTreeSet::new()
        } else {
            site.pages.iter().map(|page| page.name.as_str()).collect()
        };
        Self { named_pages, force }
    }

    /// Decides which of `files` may be written, and warns of each of the user's files that is in the way.
    pub fn permission(
        &self,
        files: &SiteFiles,
        config: &Config,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> WritePermission {
        let folder = &config.destination;
        let obstacles = obstacles::find(folder, files);

        let has_manifest = folder.join(manifest::NAME).exists();
        let has_our_files = obstacles
            .values()
            .any(|obstacle| *obstacle == Obstacle::File(Resemblance::CertainlyOurs));
        let has_lost_manifest = has_our_files && !has_manifest;

        let leftovers = leftovers::find(folder, files);
        for name in &leftovers.to_report {
            diagnostics.push(stale_page_warning(name, config));
        }

        let mut permission = WritePermission {
            leftovers_to_remove: leftovers.to_remove,
            ..WritePermission::default()
        };
        for (name, obstacle) in obstacles {
            match self.decide(name, obstacle, has_lost_manifest) {
                ObstacleAction::Replace => {}
                ObstacleAction::Remove(obstacle_name) => {
                    permission
                        .obstacles_to_remove
                        .insert(obstacle_name.to_owned());
                }
                ObstacleAction::Keep => {
                    permission.skipped.insert(name.to_owned());
                    if let Some(warning) = kept_warning(name, obstacle, config) {
                        diagnostics.push(warning);
                    }
                }
            }
        }
        permission
    }

    /// Applies the table at the top of this file to the obstacle of the site's file `name`.
    fn decide<'n>(
        &self,
        name: &'n str,
        obstacle: Obstacle<'n>,
        has_lost_manifest: bool,
    ) -> ObstacleAction<'n> {
        use ObstacleAction::{Keep, Remove, Replace};

        match obstacle {
            Obstacle::File(Resemblance::CertainlyOurs) => Replace,
            Obstacle::File(Resemblance::SameBytes | Resemblance::SameLayout)
                if has_lost_manifest =>
            {
                Replace
            }
            Obstacle::File(_) if self.force || self.named_pages.contains(name) => Replace,
            Obstacle::File(_) => Keep,
            Obstacle::FileInPlaceOfFolder(file) if self.force => Remove(file),
            Obstacle::FileInPlaceOfFolder(_) => Keep,
            Obstacle::FolderWithoutUserFiles => Remove(name),
            Obstacle::FolderWithUserFiles => Keep,
        }
    }
}

fn stale_page_warning(name: &str, config: &Config) -> Diagnostic {
    let page = config.name_of(&config.destination.join(name));
    let message = format!("{page} seems to be from an earlier build, and is no longer in the site");
    Diagnostic::warning(Code::StalePage, message)
        .help("remove it, unless it is a copy that you want to publish")
}

/// Returns the warning that `obstacle` is kept instead of the site's file `name`, if that deserves one.
fn kept_warning(name: &str, obstacle: Obstacle, config: &Config) -> Option<Diagnostic> {
    const MOVE_OR_FORCE: &str = "move it away, or replace it with `--force`";
    const MOVE_FOLDER: &str =
        "move it away: even `--force` removes no folder that holds your files";

    let (kept_name, left_out, help) = match obstacle {
        // The site lacks nothing, and the file stays the user's.
        Obstacle::File(Resemblance::SameBytes) => return None,
        Obstacle::File(_) => (name, "file", MOVE_OR_FORCE),
        Obstacle::FileInPlaceOfFolder(file) => (file, "folder", MOVE_OR_FORCE),
        Obstacle::FolderWithUserFiles | Obstacle::FolderWithoutUserFiles => {
            (name, "file", MOVE_FOLDER)
        }
    };

    let kept = config.name_of(&config.destination.join(kept_name));
    let message = format!(
        "{kept} is not from a build, so it is kept, and the site's own {left_out} of that name is left out"
    );
    Some(Diagnostic::warning(Code::ForeignFile, message).help(help))
}
