//! Where the links and images in Markdown lead, and the files that they bring into the site.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::assets::fingerprinted;
use crate::config::{Config, Setting};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::load::{Disk, paths};
use crate::markdown::{is_remote, runs_code};
use crate::model::{Site, href};
use crate::render::sources::guide_files::{self, GuideFile};
use crate::render::sources::static_files::StaticFile;
use crate::schema::formats::scheme;
use crate::site_files::Files;
use crate::text::{did_you_mean, slug};

const IMAGES: &[&str] = &["png", "jpg", "jpeg", "gif", "svg", "webp", "avif", "ico"];

pub enum Destination {
    /// A path from the root of the site.
    Inside(String),
    AsWritten,
    /// A scheme that runs code.
    Harmful,
    Broken(Box<Diagnostic>),
}

pub struct Links<'l> {
    site: &'l Site,
    pub config: &'l Config,
    disk: &'l Disk,
    /// The place in the site of each guide and static file.
    published: FxHashMap<&'l Path, &'l str>,
    /// The `href` of each section and endpoint, with the scheme that names it.
    ids: OnceLock<FxHashMap<String, (&'static str, String)>>,
    found: Mutex<Found>,
}

#[derive(Default)]
struct Found {
    images: BTreeMap<PathBuf, (String, Vec<u8>)>,
    diagnostics: Vec<Diagnostic>,
}

fn broken(message: String, hint: &str) -> Diagnostic {
    Diagnostic::warning(Code::BrokenLink, message).help(hint)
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

    fn ids(&self) -> &FxHashMap<String, (&'static str, String)> {
        self.ids.get_or_init(|| {
            let sections = self
                .site
                .sections
                .iter()
                .map(|section| (section.id.clone(), ("section", href(&section.page, &section.id))));
            let endpoints = self
                .site
                .endpoints()
                .map(|(section, endpoint)| (endpoint.id.clone(), ("endpoint", href(&section.page, &endpoint.id))));
            sections.chain(endpoints).collect()
        })
    }

    /// Descriptions reach the pages without their place, so a link in one is found by its text.
    pub fn first_mention(&self, url: &str) -> Option<Location> {
        let mut sources =
            self.site.sources.iter().chain(self.config.document.as_ref().map(|document| &document.source));
        sources.find_map(|source| {
            source.text.find(&format!("]({url}")).map(|at| Location::new(source, (at + 2..at + 2 + url.len()).into()))
        })
    }

    pub fn report(&self, problem: Diagnostic) {
        self.found().diagnostics.push(problem);
    }

    /// The `href` of the endpoint or section `id`.
    pub fn by_id(&self, kind: &str, id: &str) -> Result<&str, Diagnostic> {
        let known = self.ids().get(id).filter(|(found, _)| *found == kind);
        known.map(|(_, href)| href.as_str()).ok_or_else(|| {
            let ids: std::collections::BTreeSet<_> =
                self.ids().iter().filter(|(_, (found, _))| *found == kind).map(|(id, _)| id.as_str()).collect();
            broken(format!("no {kind} has the id `{id}`"), "`docs model` lists the ids").suggest(did_you_mean(id, ids))
        })
    }

    /// Where a link that is written in `folder` leads. `own_anchors` are those of its page, if it is a guide.
    pub fn link(&self, url: &str, folder: &Path, own_anchors: Option<&[String]>) -> Destination {
        if runs_code(url) {
            return Destination::Harmful;
        }
        let decoded = percent_encoding::percent_decode_str(url).decode_utf8_lossy();
        match scheme(url).map(str::to_ascii_lowercase).as_deref() {
            Some(kind @ ("endpoint" | "section")) => {
                let id = decoded.split_once(':').map_or("", |(_, id)| id);
                self.by_id(kind, id).map_or_else(
                    |problem| Destination::Broken(problem.into()),
                    |href| Destination::Inside(href.to_owned()),
                )
            }
            Some(_) => Destination::AsWritten,
            None => match decoded.split_once('#').unwrap_or((&decoded, "")) {
                ("", anchor)
                    if anchor.is_empty() || own_anchors.is_some_and(|own| own.iter().any(|one| one == anchor)) =>
                {
                    Destination::AsWritten
                }
                // The older tools put everything on one page, and descriptions link across it.
                ("", anchor) => match self
                    .ids()
                    .get(anchor)
                    .or_else(|| self.ids().get(anchor.trim_start_matches("resource-").replace('_', "-").as_str()))
                {
                    Some((_, href)) => Destination::Inside(href.clone()),
                    None if own_anchors.is_some() => {
                        let hint = "link to a heading of this guide, or use `endpoint:ID` or `section:ID`";
                        Destination::Broken(broken(format!("nothing has the id `{anchor}`"), hint).into())
                    }
                    None => Destination::AsWritten,
                },
                (path, anchor) => match self.published.get(paths::absolute(folder, path).as_path()) {
                    Some(name) => Destination::Inside(href(name, anchor)),
                    None if own_anchors.is_some()
                        && !is_remote(path)
                        && paths::has_extension(path.as_ref(), guide_files::EXTENSIONS) =>
                    {
                        Destination::Broken(
                            broken(
                                format!("`{path}` is not one of the guides"),
                                "check the path, or add the file to `guides`",
                            )
                            .into(),
                        )
                    }
                    None => Destination::AsWritten,
                },
            },
        }
    }

    /// The place in the site of an image in the project, which is copied there.
    pub fn image(&self, url: &str, folder: &Path) -> Result<String, Diagnostic> {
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
        let bytes = bytes.ok_or_else(|| broken(format!("the image `{url}` cannot be found"), hint))?;
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let name = fingerprinted(&format!("{}.{extension}", slug(&paths::stem(&path))), &bytes);
        self.found().images.insert(path, (name.clone(), bytes));
        Ok(name)
    }

    pub fn logo(&self, logo: &Setting) -> Option<String> {
        let copied = match is_remote(&logo.text) {
            true => Err(broken(
                "the logo is on another host, and is left out".to_owned(),
                "the site asks no other host for anything: save the image in the project",
            )),
            false => self.image(&logo.text, &self.config.root),
        };
        copied.map_err(|problem| self.report(problem.at(logo.location.clone()))).ok()
    }

    pub fn finish(&self, files: &mut Files, diagnostics: &mut Vec<Diagnostic>) {
        let found = std::mem::take(&mut *self.found());
        files.extend(found.images.into_values());
        diagnostics.extend(found.diagnostics);
    }
}
