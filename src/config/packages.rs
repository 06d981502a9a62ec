//! The `packages` setting: several sites from one file, each with its own settings laid over the
//! main ones.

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

/// Returns the name and the destination of each package. Its other settings are not read yet.
pub fn list(document: &Document, root: &Path) -> Vec<Package> {
    let main_destination = destination_in(settings_of(document)).unwrap_or(DEFAULT_DESTINATION);

    let mut packages = Vec::new();
    for entry in entries(document) {
        let destination = destination_in(&entry.value).unwrap_or(main_destination);
        packages.push(Package {
            name: Setting {
                text: entry.key.to_string(),
                location: document.at(entry.key_span),
            },
            destination: paths::absolute(root, destination),
        });
    }
    packages
}

/// Fails if one package would write over, or into, the site of another.
pub fn check_destinations(packages: &[Package], root: &Path) -> Result<(), Diagnostic> {
    let mut checked: Vec<(&Package, PathBuf)> = Vec::new();

    for package in packages {
        let folder = paths::canonical(&package.destination);
        for (earlier, earlier_folder) in &checked {
            let outer_folder = if folder.starts_with(earlier_folder) {
                earlier_folder
            } else if earlier_folder.starts_with(&folder) {
                &folder
            } else {
                continue;
            };
            let shared_folder = paths::relative(root, outer_folder);
            return Err(overlap_error(earlier, package, &shared_folder));
        }
        checked.push((package, folder));
    }
    Ok(())
}

fn overlap_error(first: &Package, second: &Package, shared_folder: &str) -> Diagnostic {
    let message = format!(
        "the packages `{}` and `{}` would both write in `{shared_folder}`",
        first.name.text, second.name.text
    );
    Diagnostic::error(Code::UnsafeOutput, message)
        .at(second.name.location.clone())
        .help("give each package a `destination` of its own, and none inside another")
}

/// Lays the settings of the package `name` over the main settings of `document`.
pub fn choose(document: Option<&mut Document>, name: &str) -> Result<(), Diagnostic> {
    let Some(document) = document else {
        return Err(unknown_package(name));
    };
    let Some(entry) = entries(document).iter().find(|entry| &*entry.key == name) else {
        let names = entries(document).iter().map(|entry| &*entry.key);
        return Err(unknown_package(name)
            .help("name a key of `packages`")
            .suggest(did_you_mean(name, names)));
    };

    let settings = entry.value.clone();
    overlay::apply(document, &settings, &[]);
    Ok(())
}

/// Returns the settings that the package `name` has of its own.
pub fn table_of<'d>(document: &'d Document, name: &str) -> Option<&'d Node> {
    settings_of(document).get("packages")?.get(name)
}

fn unknown_package(name: &str) -> Diagnostic {
    let message = format!("the configuration has no package `{name}`");
    Diagnostic::error(Code::Config, message)
}

fn entries(document: &Document) -> &[Member] {
    settings_of(document).members_of("packages")
}

fn destination_in(settings: &Node) -> Option<&str> {
    settings.text("destination").or(settings.text("dist"))
}
