//! Where the links and images in Markdown lead, and the files that they bring into the site.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::assets::fingerprinted;
use super::problem::Problem;
use crate::config::{Config, GUIDE_EXTENSIONS, Setting};
use crate::diagnostic::{Diagnostic, Location};
use crate::limits;
use crate::load::{Disk, paths};
use crate::markdown::{is_remote, runs_code};
use crate::model::{Endpoint, Site, href};
use crate::render::sources::guide_files::GuideFile;
use crate::render::sources::static_files::StaticFile;
use crate::site_files::Files;
use crate::text::{did_you_mean, slug};
use crate::uri::scheme;

const IMAGES: &[&str] = &["png", "jpg", "jpeg", "gif", "svg", "webp", "avif", "ico"];

/// Where a link leads.
pub enum Destination {
    /// A path from the root of the site.
    Inside(String),
    AsWritten,
    /// A scheme that runs code.
    Harmful,
    Broken(Problem),
}

/// The addresses of a site, shared by the threads that render it.
pub struct Links<'l> {
    site: &'l Site,
    pub config: &'l Config,
    disk: &'l Disk,
    /// The place in the site of each guide and static file.
    published: FxHashMap<&'l Path, &'l str>,
    ids: OnceLock<FxHashMap<&'l str, Named<'l>>>,
    found: Mutex<Found>,
}

#[derive(Default)]
struct Found {
    images: BTreeMap<PathBuf, (String, Vec<u8>)>,
    problems: Vec<Problem>,
}

/// The ids of a guide's headings.
pub type Anchors<'a> = FxHashSet<&'a str>;

/// The section or endpoint that an id names.
struct Named<'l> {
    endpoint: Option<&'l Endpoint>,
    href: String,
}

impl Named<'_> {
    fn scheme(&self) -> &'static str {
        if self.endpoint.is_some() { "endpoint" } else { "section" }
    }
}

impl<'l> Links<'l> {
    pub fn new(
        site: &'l Site,
        config: &'l Config,
        disk: &'l Disk,
        guides: &'l [GuideFile],
        statics: &'l [StaticFile],
    ) -> Self {
        let guides = guides.iter().map(|guide| (guide.path.as_path(), guide.page.as_str()));
        let published = guides.chain(statics.iter().map(|file| (file.path.as_path(), file.name.as_str()))).collect();
        Self { site, config, disk, published, ids: OnceLock::new(), found: Mutex::default() }
    }

    fn found(&self) -> MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn ids(&self) -> &FxHashMap<&'l str, Named<'l>> {
        self.ids.get_or_init(|| {
            let named = |page: &str, id: &'l str, endpoint| (id, Named { endpoint, href: href(page, id) });
            let sections = self.site.sections.iter().map(|section| named(&section.page, &section.id, None));
            let endpoints = self.site.endpoints().map(|(section, one)| named(&section.page, &one.id, Some(one)));
            sections.chain(endpoints).collect()
        })
    }

    pub fn report(&self, problem: Problem) {
        self.found().problems.push(problem);
    }

    /// The endpoint `id`, and its `href`.
    pub fn endpoint(&self, id: &str) -> Result<(&'l Endpoint, &str), Problem> {
        let found = self.ids().get(id).and_then(|named| Some((named.endpoint?, named.href.as_str())));
        found.ok_or_else(|| Problem::unknown_id("endpoint", id))
    }

    /// Where a link that is written in `folder` leads. `own_anchors` are those of its page, if it is a guide.
    pub fn link(&self, url: &str, folder: &Path, own_anchors: Option<&Anchors>) -> Destination {
        if runs_code(url) {
            return Destination::Harmful;
        }
        let decoded = percent_encoding::percent_decode_str(url).decode_utf8_lossy();
        let id = decoded.split_once(':').map_or("", |(_, id)| id);
        match scheme(url).map(str::to_ascii_lowercase).as_deref() {
            Some("endpoint") => self.to_id("endpoint", id),
            Some("section") => self.to_id("section", id),
            Some(_) => Destination::AsWritten,
            None => match decoded.split_once('#').unwrap_or((&decoded, "")) {
                ("", anchor) => self.to_anchor(anchor, own_anchors),
                (path, anchor) => match self.published.get(paths::absolute(folder, path).as_path()) {
                    Some(name) => Destination::Inside(href(name, anchor)),
                    None if own_anchors.is_some() => to_unpublished(path),
                    None => Destination::AsWritten,
                },
            },
        }
    }

    fn to_id(&self, scheme: &'static str, id: &str) -> Destination {
        match self.ids().get(id).filter(|named| named.scheme() == scheme) {
            Some(named) => Destination::Inside(named.href.clone()),
            None => Destination::Broken(Problem::unknown_id(scheme, id)),
        }
    }

    fn to_anchor(&self, anchor: &str, own_anchors: Option<&Anchors>) -> Destination {
        if anchor.is_empty() || own_anchors.is_some_and(|own| own.contains(anchor)) {
            return Destination::AsWritten;
        }
        // The older tools put everything on one page, and descriptions link across it.
        let older = anchor.trim_start_matches("resource-").replace('_', "-");
        match self.ids().get(anchor).or_else(|| self.ids().get(older.as_str())) {
            Some(named) => Destination::Inside(named.href.clone()),
            None if own_anchors.is_some() => {
                let hint = "link to a heading of this guide, or use `endpoint:ID` or `section:ID`";
                Destination::Broken(Problem::broken_link(format!("nothing has the id `{anchor}`"), hint))
            }
            None => Destination::AsWritten,
        }
    }

    /// The place in the site of an image in the project, which is copied there.
    pub fn image(&self, url: &str, folder: &Path) -> Result<String, Problem> {
        let name = percent_encoding::percent_decode_str(url).decode_utf8_lossy();
        let path = paths::absolute(
            if name.starts_with('/') { &self.config.root } else { folder },
            name.trim_start_matches('/'),
        );
        let in_site = || self.published.values().find(|published| **published == name.trim_start_matches('/'));
        if let Some(published) = self.published.get(path.as_path()).or_else(in_site) {
            return Ok(href(published, ""));
        }
        if let Some((known, _)) = self.found().images.get(&path) {
            return Ok(known.clone());
        }
        let hint = "an image is a file in the project; its path is relative to the guide, else to the configuration";
        let is_allowed =
            paths::has_extension(&path, IMAGES) && paths::real(&path).starts_with(paths::real(&self.config.root));
        let bytes = is_allowed.then(|| self.disk.file(&path, url).ok()).flatten();
        let bytes = bytes.ok_or_else(|| Problem::broken_link(format!("the image `{url}` cannot be found"), hint))?;
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let name = fingerprinted(&format!("{}.{extension}", slug(&paths::stem(&path))), &bytes);
        self.found().images.insert(path, (name.clone(), bytes));
        Ok(name)
    }

    pub fn logo(&self, logo: &Setting) -> Option<String> {
        let copied = match is_remote(&logo.text) {
            true => Err(Problem::broken_link(
                "the logo is on another host, and is left out".to_owned(),
                "the site asks no other host for anything: save the image in the project",
            )),
            false => self.image(&logo.text, &self.config.root),
        };
        copied.map_err(|problem| self.report(problem.at(logo.location.clone()))).ok()
    }

    /// Hands over the images that were copied, and the problems that were found.
    pub fn finish(&self, files: &mut Files, diagnostics: &mut Vec<Diagnostic>) {
        let Found { images, mut problems } = std::mem::take(&mut *self.found());
        files.extend(images.into_values());
        problems.sort_by(|a, b| a.order().cmp(&b.order()));
        problems.dedup_by(|a, b| a.mention.is_some() && a.order() == b.order());
        let mut problems = problems.into_iter();
        diagnostics.extend(problems.by_ref().take(limits::EXPLAINED_LINKS).map(|problem| self.explained(problem)));
        diagnostics.extend(problems.map(|problem| *problem.diagnostic));
    }

    fn explained(&self, problem: Problem) -> Diagnostic {
        let likelier = problem.unknown_id.and_then(|(scheme, id)| {
            let ids = self.ids().iter().filter(|(_, named)| named.scheme() == scheme);
            did_you_mean(&id, ids.map(|(id, _)| *id).collect::<BTreeSet<_>>())
        });
        let diagnostic = problem.diagnostic.suggest(likelier);
        match problem.mention {
            Some(text) => diagnostic.at(self.first_mention(&text)),
            None => diagnostic,
        }
    }

    fn first_mention(&self, text: &str) -> Option<Location> {
        let mut sources =
            self.site.sources.iter().chain(self.config.document.as_ref().map(|document| &document.source));
        // A link is found by the brackets before it, but shown without them.
        let brackets = text.len() - text.trim_start_matches("](").len();
        sources.find_map(|source| {
            source.text.find(text).map(|at| Location::new(source, (at + brackets..at + text.len()).into()))
        })
    }
}

/// A guide's link to a file that the site does not have.
fn to_unpublished(path: &str) -> Destination {
    if is_remote(path) || !paths::has_extension(path.as_ref(), GUIDE_EXTENSIONS) {
        return Destination::AsWritten;
    }
    let hint = "check the path, that `guides` names the file, and that it is not a draft or private";
    Destination::Broken(Problem::broken_link(format!("`{path}` is not one of the guides"), hint))
}
