//! The files of the guides. One that is hidden goes no further than here.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::guide_names::{self, GuideName};
use super::static_files::StaticFile;
use crate::config::{Config, GUIDE_EXTENSIONS};
use crate::diagnostic::{Code, Diagnostic, Location, OrStop, Severity, Source};
use crate::load::{Disk, FrontMatter, Node, Wanted, paths};

const KEYS: [&str; 3] = ["title", "private", "draft"];

/// A guide that is to be published.
pub struct GuideFile {
    pub path: PathBuf,
    pub name: GuideName,
    pub source: Arc<Source>,
    /// The title that the front matter states.
    pub title: Option<String>,
    /// Where the Markdown starts, after any front matter.
    pub start: usize,
}

pub fn read(
    disk: &Disk,
    config: &Config,
    statics: &[StaticFile],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<GuideFile> {
    let mut guides = Vec::new();
    for path in config.files(
        disk,
        &config.guides,
        Wanted::Extensions(GUIDE_EXTENSIONS),
        diagnostics,
    ) {
        let Ok(source) = disk
            .text(&path, &config.name_of(&path))
            .or_stop(diagnostics)
        else {
            continue;
        };
        let front_matter = FrontMatter::read(&source, &KEYS, diagnostics);
        if let Some(mark) = hiding_mark(&front_matter, &source, diagnostics) {
            diagnostics.extend(published_anyway(&path, statics).map(|note| note.at(mark)));
            continue;
        }

        let title = front_matter
            .values("title")
            .find_map(Node::scalar_text)
            .map(str::trim);
        let title = title.filter(|title| !title.is_empty()).map(str::to_owned);
        guides.push(GuideFile {
            path,
            name: GuideName::default(),
            source,
            title,
            start: front_matter.end,
        });
    }
    let paths: Vec<_> = guides.iter().map(|guide| guide.path.as_path()).collect();
    let names = guide_names::of(&paths, config);
    guides
        .into_iter()
        .zip(names)
        .map(|(guide, name)| GuideFile { name, ..guide })
        .collect()
}

/// The place of the mark that hides a guide, if one does.
fn hiding_mark(
    front_matter: &FrontMatter,
    source: &Arc<Source>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Location> {
    let mut marks = front_matter
        .values("private")
        .chain(front_matter.values("draft"));
    let mark = marks.find(|mark| mark.as_switch() != Some(false))?;
    let location = Location::new(source, mark.span);
    if mark.as_switch().is_none() {
        let warning = Diagnostic::warning(
            Code::FrontMatter,
            "this is neither true nor false, so the guide is hidden",
        );
        diagnostics.push(
            warning
                .at(location.clone())
                .help("write `true` to hide the guide, or `false` to show it"),
        );
    }
    Some(location)
}

fn published_anyway(hidden: &Path, statics: &[StaticFile]) -> Option<Diagnostic> {
    let real = paths::real(hidden);
    let copy = statics
        .iter()
        .find(|file| paths::real(&file.path) == real)?;
    let message = format!(
        "this guide is hidden, but `static` publishes its file as {}",
        copy.name
    );
    Some(
        Diagnostic::new(Severity::Note, Code::PublishedPrivate, message)
            .help("move it out of what `static` names"),
    )
}
