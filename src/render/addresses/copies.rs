//! The files of the project that Markdown brings into the site, and those that it may not.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::assets::fingerprinted;
use crate::config::{Config, FILE_NAME, GUIDE_EXTENSIONS};
use crate::load::{Disk, Wanted, paths};
use crate::model::Site;
use crate::render::sources::static_files::has_private_parts;
use crate::util::text::slug;

pub const IMAGES: &[&str] = &["png", "jpg", "jpeg", "gif", "svg", "webp", "avif", "ico"];

/// Why a file is not copied.
#[derive(Clone, Copy)]
pub enum Refusal {
    Outside,
    DotFile,
    Configuration,
    Markdown,
    PrivateParts,
    Unreadable,
}

impl Refusal {
    /// What is so about the file, and what to do.
    pub fn explanation(self) -> (&'static str, &'static str) {
        match self {
            Self::Outside => (
                "is outside the project, and is not copied",
                "move it into the project, or link to its URL",
            ),
            Self::DotFile => (
                "has a name or a folder that starts with a dot, and is not copied",
                "if it is meant for readers, give it another name",
            ),
            Self::Configuration => (
                "is the configuration, and is not copied",
                "show the part that readers need in a code block",
            ),
            Self::Markdown => (
                "is not one of the guides",
                "check the path, that `guides` names the file, and that it is not a draft or private",
            ),
            Self::PrivateParts => (
                "is a schema with private parts, and is not copied",
                "link to a file from `docs export openapi` instead, which has none",
            ),
            Self::Unreadable => (
                "cannot be read, or is past the limit on a file's size",
                "check its permissions, or link to its URL",
            ),
        }
    }
}

/// A file's name in the site, and its content.
type Copy = Result<(String, Vec<u8>), Refusal>;

/// By the path that was asked for. `None` where there is no such file.
type Made = BTreeMap<PathBuf, Option<Copy>>;

/// The files that were asked for so far.
pub struct Copies<'c> {
    site: &'c Site,
    config: &'c Config,
    disk: &'c Disk,
    /// The real paths of all guides, the hidden ones too.
    guides: OnceLock<Vec<PathBuf>>,
    made: Mutex<Made>,
}

impl<'c> Copies<'c> {
    pub fn new(site: &'c Site, config: &'c Config, disk: &'c Disk) -> Self {
        Self {
            site,
            config,
            disk,
            guides: OnceLock::new(),
            made: Mutex::default(),
        }
    }

    fn made(&self) -> MutexGuard<'_, Made> {
        self.made.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The name in the site of the file at `path`, if there is such a file. What is in the output folder is no input.
    pub fn copy(&self, path: &Path) -> Option<Result<String, Refusal>> {
        let name = |copy: &Copy| {
            copy.as_ref()
                .map(|(name, _)| name.clone())
                .map_err(|refusal| *refusal)
        };
        if let Some(known) = self.made().get(path) {
            return known.as_ref().map(name);
        }
        let is_output = self
            .config
            .schema_scope()
            .outputs
            .iter()
            .any(|output| path.starts_with(output));
        let is_there = !is_output && self.disk.is_file(path);
        let copy = is_there.then(|| self.refusal(path).map_or_else(|| self.read(path), Err));
        self.made()
            .entry(path.to_owned())
            .or_insert(copy)
            .as_ref()
            .map(name)
    }

    fn read(&self, path: &Path) -> Copy {
        let bytes = self.disk.file(path, "").map_err(|_| Refusal::Unreadable)?;
        Ok((
            self.config.versions.assets_folder().to_owned() + &name_among_assets(path, &bytes),
            bytes,
        ))
    }

    /// A symbolic link is judged by its own name and by that of its target.
    fn refusal(&self, path: &Path) -> Option<Refusal> {
        let (real, root) = (paths::real(path), paths::real(&self.config.root));
        let Ok(inside) = real.strip_prefix(&root) else {
            return Some(Refusal::Outside);
        };
        let names = [
            inside,
            path.strip_prefix(&self.config.root).unwrap_or(inside),
        ];
        if names.into_iter().any(is_dot_file) {
            Some(Refusal::DotFile)
        } else if self.is_configuration(&real) {
            Some(Refusal::Configuration)
        } else if names
            .iter()
            .any(|name| paths::has_extension(name, GUIDE_EXTENSIONS))
            || self.is_guide(&real)
        {
            Some(Refusal::Markdown)
        } else {
            has_private_parts(&real, self.site, self.disk, self.config)
                .then_some(Refusal::PrivateParts)
        }
    }

    fn is_configuration(&self, real: &Path) -> bool {
        real.ends_with(FILE_NAME)
            || self
                .config
                .document
                .as_ref()
                .is_some_and(|own| paths::real(&own.path) == real)
    }

    fn is_guide(&self, real: &Path) -> bool {
        let all = || {
            let (config, wanted) = (self.config, Wanted::Extensions(GUIDE_EXTENSIONS));
            config
                .files(self.disk, &config.guides, wanted, &mut Vec::new())
                .iter()
                .map(|path| paths::real(path))
                .collect()
        };
        self.guides
            .get_or_init(all)
            .iter()
            .any(|guide| guide == real)
    }

    /// Hands over each copy, with its name in the site.
    pub fn take(&self) -> impl Iterator<Item = (String, Vec<u8>)> + use<> {
        std::mem::take(&mut *self.made())
            .into_values()
            .flatten()
            .flatten()
    }
}

/// Images are often kept in a folder such as `.github`, so only their own name counts.
fn is_dot_file(path: &Path) -> bool {
    let parts = if paths::has_extension(path, IMAGES) {
        1
    } else {
        usize::MAX
    };
    path.iter()
        .rev()
        .take(parts)
        .any(|part| part.as_encoded_bytes().starts_with(b"."))
}

fn name_among_assets(path: &Path, bytes: &[u8]) -> String {
    let stem = paths::stem(path);
    let extension = match slug(&path.extension().unwrap_or_default().to_string_lossy()) {
        extension if !extension.is_empty() => extension,
        _ => if str::from_utf8(bytes).is_ok() {
            "txt"
        } else {
            "bin"
        }
        .to_owned(),
    };
    match stem.strip_suffix(".tar") {
        Some(archive) => format!(
            "{}.{extension}",
            fingerprinted(&format!("{}.tar", slug(archive)), bytes)
        ),
        None => fingerprinted(&format!("{}.{extension}", slug(&stem)), bytes),
    }
}
