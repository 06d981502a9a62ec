//! Refuses an output folder or an export file that would overwrite one of the project's inputs.

use std::path::{Path, PathBuf};

use crate::config::{Config, DEFAULT_THEME_FOLDER, GUIDE_EXTENSIONS, TEMPLATE_EXTENSIONS};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{self, Disk, Document, FileFilter, Selector, paths};
use crate::model::Site;

/// Refuses an output folder that holds the project, or anything that the build has read.
pub fn check_destination(config: &Config, disk: &Disk) -> Result<(), Diagnostic> {
    let destination = &config.destination;
    let real_destination = paths::canonical(destination);

    let mut inputs = input_folders(config).into_iter().chain(disk.files());
    let Some(input) =
        inputs.find(|path| path.starts_with(destination) || path.starts_with(&real_destination))
    else {
        return Ok(());
    };

    let input_name = if input == paths::canonical(&config.root) {
        "the project".to_owned()
    } else {
        config.name_of(&input)
    };
    let message = format!(
        "the output folder `{}` holds {input_name}",
        config.name_of(destination)
    );
    Err(Diagnostic::error(Code::UnsafeOutput, message)
        .help("choose a folder of its own, such as `dist`"))
}

/// Returns the real paths in which the configuration looks for inputs, and then that of the project.
fn input_folders(config: &Config) -> Vec<PathBuf> {
    let selectors = [
        &config.schemas,
        &config.templates,
        &config.guides,
        &config.static_files,
    ];

    let mut folders = Vec::new();
    for selector in selectors.into_iter().flatten() {
        if selector.base.exists() {
            folders.push(paths::canonical(&selector.base));
        }
    }
    folders.push(paths::canonical(&config.root));
    folders
}

/// Refuses to put an export in the place of an input, by whatever path or link `file` leads there.
pub fn check_export_file(
    file: &Path,
    site: &Site,
    config: &Config,
    disk: &Disk,
) -> Result<(), Diagnostic> {
    let real_file = paths::canonical(file);
    if !real_file.is_file() || !is_input(&real_file, site, config, disk) {
        return Ok(());
    }

    let message = format!(
        "the export would replace {}, which is an input",
        config.name_of(&real_file)
    );
    Err(Diagnostic::error(Code::UnsafeOutput, message).help("give `--out` another file"))
}

/// Returns whether the file at the real path `file` is an input of the project, or any schema.
fn is_input(file: &Path, site: &Site, config: &Config, disk: &Disk) -> bool {
    let is_among =
        |inputs: Vec<PathBuf>| inputs.iter().any(|input| paths::canonical(input) == file);

    if is_among(page_sources(site, config, disk)) {
        return true;
    }

    // An earlier export may be kept among the static files or beside the schemas, and is written there again.
    if !is_earlier_export(file) {
        let was_read = is_among(disk.files());
        if was_read
            || is_among(find_files(
                &config.static_files,
                FileFilter::Everything,
                config,
                disk,
            ))
        {
            return true;
        }
    }

    let document = Document::read(disk, &config.root, file, &mut Vec::new());
    document.is_ok_and(|document| load::is_schema(&document.root))
}

/// Returns the files that the pages are made from: theme, guides, templates, schemas, configuration and logo.
fn page_sources(site: &Site, config: &Config, disk: &Disk) -> Vec<PathBuf> {
    let theme_name = match &config.theme {
        Some(theme) => &theme.text,
        None => DEFAULT_THEME_FOLDER,
    };
    let theme = Selector::path(&paths::absolute(&config.root, theme_name));

    let mut files = find_files(&[theme], FileFilter::Everything, config, disk);
    files.extend(find_files(
        &config.guides,
        FileFilter::Extensions(GUIDE_EXTENSIONS),
        config,
        disk,
    ));
    files.extend(find_files(
        &config.templates,
        FileFilter::Extensions(TEMPLATE_EXTENSIONS),
        config,
        disk,
    ));

    for source in &site.sources {
        files.push(paths::absolute(&config.root, &source.name));
    }
    if let Some(document) = &config.document {
        files.push(document.path.clone());
    }
    if let Some(logo) = &config.logo {
        files.push(paths::absolute(&config.root, &logo.text));
    }
    files
}

/// Returns the files that `selectors` match, and ignores those selectors that match nothing.
fn find_files(
    selectors: &[Selector],
    wanted: FileFilter,
    config: &Config,
    disk: &Disk,
) -> Vec<PathBuf> {
    config.files(disk, selectors, wanted, &mut Vec::new())
}

/// Returns whether `file` looks like one of our OpenAPI or Markdown exports.
fn is_earlier_export(file: &Path) -> bool {
    let text = std::fs::read_to_string(file).unwrap_or_default();
    let is_openapi = text.starts_with("{\n  \"openapi\": \"3.1");
    let is_markdown = text.contains("\n\nBase URL: `") && text.contains("`\n\n## Contents\n");
    is_openapi || is_markdown
}
