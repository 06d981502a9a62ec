//! `packages`: several sites from one file, each with its own settings laid over the main ones.

use std::path::{Path, PathBuf};

use super::{DEFAULT_DESTINATION, Setting, overlay, settings_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Member, Node, paths};
use crate::util::text::did_you_mean;

/// One entry of `packages`.
#[derive(Debug)]
pub struct Package {
    pub name: Setting,
    pub destination: PathBuf,
}

fn entries(document: &Document) -> &[Member] {
    settings_of(document)
        .get("packages")
        .map_or(&[], Node::members)
}

pub fn list(document: &Document, root: &Path) -> Vec<Package> {
    let destination = |settings: &Node| {
        settings
            .text("destination")
            .or(settings.text("dist"))
            .map(str::to_owned)
    };
    let main = destination(settings_of(document)).unwrap_or(DEFAULT_DESTINATION.to_owned());
    let package = |entry: &Member| Package {
        name: Setting {
            text: entry.key.to_string(),
            location: document.at(entry.key_span),
        },
        destination: paths::absolute(root, destination(&entry.value).as_ref().unwrap_or(&main)),
    };
    entries(document).iter().map(package).collect()
}

/// Refuses two packages of which one would write over, or into, the site of the other.
pub fn check_destinations(packages: &[Package], root: &Path) -> Result<(), Diagnostic> {
    let folders: Vec<_> = packages
        .iter()
        .map(|package| paths::real(&package.destination))
        .collect();
    for (position, (package, folder)) in packages.iter().zip(&folders).enumerate() {
        let overlaps = |other: &PathBuf| folder.starts_with(other) || other.starts_with(folder);
        let Some(earlier) = folders[..position].iter().position(overlaps) else {
            continue;
        };
        let shared = paths::relative(root, folder.min(&folders[earlier]));
        let (first, second) = (&packages[earlier].name.text, &package.name.text);
        let message =
            format!("the packages `{first}` and `{second}` would both write in `{shared}`");
        let error =
            Diagnostic::error(Code::UnsafeOutput, message).at(package.name.location.clone());
        return Err(
            error.help("give each package a `destination` of its own, and none inside another")
        );
    }
    Ok(())
}

/// Makes `document` say what it would if the package `name` were its only configuration.
pub fn choose(document: Option<&mut Document>, name: &str) -> Result<(), Diagnostic> {
    let unknown = Diagnostic::error(
        Code::Config,
        format!("the configuration has no package `{name}`"),
    );
    let Some(document) = document else {
        return Err(unknown);
    };
    let Some(entry) = entries(document).iter().find(|entry| &*entry.key == name) else {
        let names = entries(document).iter().map(|entry| &*entry.key);
        return Err(unknown
            .help("name a key of `packages`")
            .suggest(did_you_mean(name, names)));
    };
    let own = entry.value.clone();
    overlay::apply(document, &own, &[]);
    Ok(())
}
