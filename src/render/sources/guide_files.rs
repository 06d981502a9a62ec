//! Reads the guides' Markdown files. A private or draft guide is dropped here, so no later stage sees it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::guide_names::{self, GuideName};
use super::static_files::StaticFile;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, Severity, SourceFile};
use crate::load::{Disk, FrontMatter, Node, paths};
use crate::schema::guide_marks::{hides_the_guide, is_known_setting, misplaced_hiding_setting};

/// A guide that is to be published.
pub struct GuideFile {
    pub path: PathBuf,
    pub name: GuideName,
    pub source: Arc<SourceFile>,
    /// The title that the front matter states.
    pub title: Option<String>,
    /// The offset at which the Markdown starts, after any front matter.
    pub markdown_start: usize,
}

/// Reads the guides that are not hidden, and gives each its page.
pub fn read(
    disk: &Disk,
    config: &Config,
    static_files: &[StaticFile],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<GuideFile> {
    let mut guides = Vec::new();
    for path in config.guide_files(disk, diagnostics) {
        match disk.read_text(&path, &config.name_of(&path)) {
            Ok(source) => {
                if let Some(guide) = parse_unless_hidden(path, source, static_files, diagnostics) {
                    guides.push(guide);
                }
            }
            Err(error) => diagnostics.push(error),
        }
    }

    // A guide's name depends on the names of all the others.
    let paths: Vec<_> = guides.iter().map(|guide| guide.path.as_path()).collect();
    let names = guide_names::assign(&paths, config);
    for (guide, name) in guides.iter_mut().zip(names) {
        guide.name = name;
    }
    guides
}

/// Reads a guide's front matter, and returns the guide without its name, or `None` if it is hidden.
fn parse_unless_hidden(
    path: PathBuf,
    source: Arc<SourceFile>,
    static_files: &[StaticFile],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<GuideFile> {
    let front_matter = FrontMatter::read(&source, is_known_setting, diagnostics);

    let hiding_flag = find_hiding_flag(&front_matter, &source, diagnostics)
        .or_else(|| find_misplaced_flag(&source, diagnostics));
    if let Some(location) = hiding_flag {
        if let Some(copy) = find_static_copy(&path, static_files) {
            diagnostics.push(hidden_but_published(copy).at(location));
        }
        return None;
    }

    let title = front_matter
        .values("title")
        .find_map(Node::scalar_text)
        .map(str::trim)
        .filter(|title| !title.is_empty());
    Some(GuideFile {
        path,
        name: GuideName::default(),
        source,
        title: title.map(str::to_owned),
        markdown_start: front_matter.end,
    })
}

/// Returns the location of the value that hides a guide, if there is one. A value that is neither
/// true nor false gets a warning.
fn find_hiding_flag(
    front_matter: &FrontMatter,
    source: &Arc<SourceFile>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Location> {
    let mut settings = front_matter.settings.iter();
    let flag = &settings.find(|setting| hides_the_guide(setting))?.value;
    let location = Location::new(source, flag.span);

    if flag.as_lenient_bool().is_none() {
        let message = "this is neither true nor false, so the guide is hidden";
        let warning = Diagnostic::warning(Code::FrontMatter, message)
            .at(location.clone())
            .help("write `true` to hide the guide, or `false` to show it");
        diagnostics.push(warning);
    }
    Some(location)
}

/// Returns the location of a value that hides a guide from a block after blank lines, and warns of
/// it.
fn find_misplaced_flag(
    source: &Arc<SourceFile>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Location> {
    let flag = misplaced_hiding_setting(source)?;
    let location = Location::new(source, flag.value.span);

    let message = "this looks like front matter, so the guide is hidden, \
        but front matter must start on the first line";
    let warning = Diagnostic::warning(Code::FrontMatter, message)
        .at(location.clone())
        .help("remove the blank lines and spaces at the top of the file");
    diagnostics.push(warning);
    Some(location)
}

/// Finds the static file that is the same file as `guide`, following symbolic links.
fn find_static_copy<'s>(guide: &Path, static_files: &'s [StaticFile]) -> Option<&'s StaticFile> {
    let real_path = paths::canonical(guide);
    static_files
        .iter()
        .find(|file| paths::canonical(&file.path) == real_path)
}

fn hidden_but_published(copy: &StaticFile) -> Diagnostic {
    let message = format!(
        "this guide is hidden, but `static` publishes its file as {}",
        copy.name
    );
    Diagnostic::new(Severity::Note, Code::PublishedPrivate, message)
        .help("move it out of what `static` names")
}
