//! No output may land on an input.

use std::path::{Path, PathBuf};

use crate::config::{Config, GUIDE_EXTENSIONS, OWN_THEME, TEMPLATE_EXTENSIONS};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{self, Disk, Document, Selector, Wanted, paths};
use crate::model::Site;

/// Refuses an output folder that holds the project, or anything that the build read.
pub fn check_destination(config: &Config, disk: &Disk) -> Result<(), Diagnostic> {
    let (written, real) = (&config.destination, paths::real(&config.destination));
    let selectors = [
        &config.schemas,
        &config.templates,
        &config.guides,
        &config.static_files,
    ]
    .into_iter()
    .flatten();
    let folders = selectors
        .map(|selector| selector.base.clone())
        .filter(|base| base.exists())
        .chain([config.root.clone()]);
    let is_inside = |path: &PathBuf| path.starts_with(written) || path.starts_with(&real);
    match folders
        .map(|folder| paths::real(&folder))
        .chain(disk.files())
        .find(is_inside)
    {
        None => Ok(()),
        Some(source) => {
            let held = if source == paths::real(&config.root) {
                "the project".to_owned()
            } else {
                config.name_of(&source)
            };
            let message = format!(
                "the output folder `{}` holds {held}",
                config.name_of(written)
            );
            Err(Diagnostic::error(Code::UnsafeOutput, message)
                .help("choose a folder of its own, such as `dist`"))
        }
    }
}

/// Refuses to put an export in the place of an input, by whatever path or link `file` leads there.
pub fn check_export_file(
    file: &Path,
    site: &Site,
    config: &Config,
    disk: &Disk,
) -> Result<(), Diagnostic> {
    let real = paths::real(file);
    if !real.is_file() {
        return Ok(());
    }
    let is_among = |files: Vec<PathBuf>| files.iter().any(|file| paths::real(file) == real);
    // An export may be kept among the static files or beside the schemas, and is written there again.
    let is_input = is_among(sources(site, config, disk))
        || (!is_export(&real)
            && (is_among(disk.files()) || is_among(found(&config.static_files, config, disk))))
        || Document::read(disk, &config.root, &real, &mut Vec::new())
            .is_ok_and(|file| load::is_schema(&file.root));
    if !is_input {
        return Ok(());
    }
    let message = format!(
        "the export would replace {}, which is an input",
        config.name_of(&real)
    );
    Err(Diagnostic::error(Code::UnsafeOutput, message).help("give `--out` another file"))
}

/// The files that the pages are made from.
fn sources(site: &Site, config: &Config, disk: &Disk) -> Vec<PathBuf> {
    let in_project = |name: &str| paths::absolute(&config.root, name);
    let theme = Selector::path(&in_project(
        config.theme.as_ref().map_or(OWN_THEME, |theme| &theme.text),
    ));
    let mut files = found(&[theme], config, disk);
    files.extend(config.files(
        disk,
        &config.guides,
        Wanted::Extensions(GUIDE_EXTENSIONS),
        &mut Vec::new(),
    ));
    files.extend(config.files(
        disk,
        &config.templates,
        Wanted::Extensions(TEMPLATE_EXTENSIONS),
        &mut Vec::new(),
    ));
    files.extend(site.sources.iter().map(|source| in_project(&source.name)));
    files.extend(config.document.iter().map(|document| document.path.clone()));
    files.extend(config.logo.iter().map(|logo| in_project(&logo.text)));
    files
}

fn found(selectors: &[Selector], config: &Config, disk: &Disk) -> Vec<PathBuf> {
    config.files(disk, selectors, Wanted::Everything, &mut Vec::new())
}

fn is_export(file: &Path) -> bool {
    let text = std::fs::read_to_string(file).unwrap_or_default();
    text.starts_with("{\n  \"openapi\": \"3.1")
        || (text.contains("\n\nBase URL: `") && text.contains("`\n\n## Contents\n"))
}
