//! Whose the things are that stand where a build would write. Nothing here changes the disk.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use walkdir::WalkDir;

use super::folder::{holds, parents, plain_file};
use super::manifest;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::load::paths;
use crate::model::Site;
use crate::util::recognize;
use crate::util::site_files::Files;
use crate::util::text::fold;

/// What a build may replace besides its own earlier output.
pub struct Claim<'c> {
    /// The files that `pages` names: the user asked for just these, and another tool may have written them before.
    pages: BTreeSet<&'c str>,
    /// Any file at all.
    force: bool,
}

/// What a build may do in the output folder.
#[derive(Default)]
pub struct Clearance {
    /// Our files that are neither written nor listed in the manifest, because their place is taken.
    pub(super) left_out: BTreeSet<String>,
    /// What must go first: a folder without files where a file belongs, or a claimed file where a folder does.
    pub(super) displaced: BTreeSet<String>,
}

/// What stands in the way of one of our files.
enum Obstacle<'n> {
    /// A file or link that the manifest does not list.
    File(Likeness),
    /// The same, with the name of a folder that we need.
    FileForFolder(&'n str),
    /// A folder that holds no file but ours.
    HollowFolder,
    Folder,
}

/// How much a file looks like our output.
#[derive(Clone, Copy, PartialEq)]
enum Likeness {
    Certain,
    /// It has the bytes that we would write, but so has a copy that the user put there.
    SameBytes,
    SameLayout,
    None,
}

/// The output folder, and what its manifest lists.
struct Folder<'f> {
    path: &'f Path,
    listed: BTreeSet<String>,
}

impl<'c> Claim<'c> {
    pub fn new(site: &'c Site, config: &Config, force: bool) -> Self {
        let named = site.pages.iter().filter(|_| !config.pages.is_empty());
        Self {
            pages: named.map(|page| page.name.as_str()).collect(),
            force,
        }
    }

    /// Settles which of `files` may be written, with a warning for each thing of the user's that is in the way.
    pub fn clear(
        &self,
        files: &Files,
        config: &Config,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Clearance {
        let folder = &config.destination;
        let obstacles = obstacles(folder, files);
        let has_lost_manifest = !folder.join(manifest::NAME).exists()
            && obstacles
                .values()
                .any(|obstacle| matches!(obstacle, Obstacle::File(Likeness::Certain)));
        let mut clearance = Clearance::default();
        let shown = |name: &str| config.name_of(&folder.join(name));
        for (name, obstacle) in obstacles {
            match obstacle {
                Obstacle::File(Likeness::Certain) => continue,
                Obstacle::File(Likeness::SameBytes | Likeness::SameLayout) if has_lost_manifest => {
                    continue;
                }
                Obstacle::File(_) if self.force || self.pages.contains(name) => continue,
                Obstacle::HollowFolder => {
                    clearance.displaced.insert(name.to_owned());
                    continue;
                }
                Obstacle::FileForFolder(parent) if self.force => {
                    clearance.displaced.insert(parent.to_owned());
                    continue;
                }
                // The site lacks nothing, and the file stays the user's.
                Obstacle::File(Likeness::SameBytes) => {}
                Obstacle::File(_) => diagnostics.push(kept(&shown(name), "file", MOVE_OR_FORCE)),
                Obstacle::FileForFolder(parent) => {
                    diagnostics.push(kept(&shown(parent), "folder", MOVE_OR_FORCE))
                }
                Obstacle::Folder => diagnostics.push(kept(&shown(name), "file", MOVE_FOLDER)),
            }
            clearance.left_out.insert(name.to_owned());
        }
        clearance
    }
}

const MOVE_OR_FORCE: &str = "move it away, or replace it with `--force`";
const MOVE_FOLDER: &str = "move it away: even `--force` removes no folder that holds your files";

fn kept(name: &str, ours: &str, hint: &str) -> Diagnostic {
    let message = format!(
        "{name} is not from a build, so it is kept, and the site's own {ours} of that name is left out"
    );
    Diagnostic::warning(Code::ForeignFile, message).help(hint)
}

fn obstacles<'n>(path: &Path, files: &'n Files) -> BTreeMap<&'n str, Obstacle<'n>> {
    // A manifest of a later version is refused when the files are written.
    let Some(listed) = manifest::read(path).ok().filter(|_| path.is_dir()) else {
        return BTreeMap::new();
    };
    let folder = Folder { path, listed };
    let found = files
        .iter()
        .filter_map(|(name, bytes)| Some((name.as_str(), folder.obstacle(name, bytes)?)));
    let mut found: BTreeMap<_, _> = found.collect();
    if found
        .values()
        .any(|obstacle| matches!(obstacle, Obstacle::File(_)))
    {
        // Another build may be at work, and it lists its files before it places them.
        let listed = manifest::read(path).unwrap_or_default();
        found.retain(|name, obstacle| {
            !(matches!(obstacle, Obstacle::File(_)) && listed.contains(*name))
        });
    }
    found
}

impl Folder<'_> {
    fn obstacle<'n>(&self, name: &'n str, bytes: &[u8]) -> Option<Obstacle<'n>> {
        let Ok(found) = self.path.join(name).symlink_metadata() else {
            let parent = parents(name).find(|parent| plain_file(self.path, parent).is_some())?;
            return (!self.lists(parent)).then_some(Obstacle::FileForFolder(parent));
        };
        if found.is_dir() {
            return Some(if self.holds_only_ours(name) {
                Obstacle::HollowFolder
            } else {
                Obstacle::Folder
            });
        }
        (!self.lists(name)).then(|| Obstacle::File(self.likeness(name, bytes)))
    }

    /// Where letter case makes no difference, `name` also leads to a listed file that is spelled otherwise.
    fn lists(&self, name: &str) -> bool {
        let place = |name: &str| paths::real(&self.path.join(name));
        let is_alias = |listed: &String| {
            listed.len() == name.len() && fold(listed) == fold(name) && place(listed) == place(name)
        };
        self.listed.contains(name)
            || (plain_file(self.path, name).is_some() && self.listed.iter().any(is_alias))
    }

    fn holds_only_ours(&self, name: &str) -> bool {
        let is_ours = |entry: walkdir::DirEntry| {
            entry.file_type().is_dir()
                || (entry.file_type().is_file()
                    && self
                        .listed
                        .contains(&paths::relative(self.path, entry.path())))
        };
        WalkDir::new(self.path.join(name))
            .into_iter()
            .all(|entry| entry.is_ok_and(is_ours))
    }

    fn likeness(&self, name: &str, bytes: &[u8]) -> Likeness {
        let Some(path) = plain_file(self.path, name) else {
            return Likeness::None;
        };
        let is_readable = path
            .metadata()
            .is_ok_and(|found| found.len() <= limits::PAGE_BYTES as u64);
        let text = if is_readable {
            fs::read_to_string(&path).unwrap_or_default()
        } else {
            String::new()
        };
        match holds(&path, bytes) {
            _ if recognize::is_surely_ours(name, &text) => Likeness::Certain,
            true if recognize::is_fingerprinted(name) => Likeness::Certain,
            true => Likeness::SameBytes,
            false if recognize::has_our_layout(name, &text) => Likeness::SameLayout,
            false => Likeness::None,
        }
    }
}
