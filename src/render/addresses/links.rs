//! Where the links and images in Markdown lead.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::checks::{Check, Checker, Target};
use super::copies::{Copies, IMAGES, Refusal};
use super::place::Place;
use super::problem::{Problem, Unknown, sort_and_merge};
use super::relative::{decoded, in_site, split_path};
use crate::config::{Config, GUIDE_EXTENSIONS, Setting};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::load::{Disk, paths};
use crate::markdown::{is_remote, runs_code};
use crate::model::{Endpoint, OVERVIEW_PAGE, Site, href};
use crate::render::sources::guide_files::GuideFile;
use crate::render::sources::static_files::StaticFile;
use crate::util::site_files::Files;
use crate::util::text::did_you_mean;
use crate::util::uri::scheme;

/// The guides that a link to their folder leads to.
const INDEXES: [&str; 3] = ["README.md", "readme.md", "index.md"];

/// Where a link leads.
pub enum Destination {
    /// A path from the root of the site.
    Inside(String),
    AsWritten,
    /// A scheme that runs code.
    Harmful,
    Broken(Problem),
}

/// Where a text is written, and where it is shown.
#[derive(Clone, Copy)]
pub struct Origin<'o> {
    pub page: &'o str,
    /// `None` for a description.
    pub guide: Option<&'o GuideFile>,
}

/// The addresses of a site, shared by the threads that render it.
pub struct Links<'l> {
    site: &'l Site,
    config: &'l Config,
    /// The place in the site of each guide and static file.
    published: FxHashMap<&'l Path, &'l str>,
    pages: BTreeSet<&'l str>,
    /// The page that each alias of a guide is a copy of.
    aliases: FxHashMap<&'l str, &'l str>,
    ids: OnceLock<FxHashMap<&'l str, Named<'l>>>,
    copies: Copies<'l>,
    found: Mutex<Found>,
}

#[derive(Default)]
struct Found {
    checks: Vec<Check>,
    problems: Vec<(Problem, Place)>,
}

/// The section or endpoint that an id names.
struct Named<'l> {
    endpoint: Option<&'l Endpoint>,
    href: String,
}

impl Named<'_> {
    fn scheme(&self) -> &'static str {
        if self.endpoint.is_some() {
            "endpoint"
        } else {
            "section"
        }
    }
}

fn refused(path: &str, refusal: Refusal) -> Problem {
    let (fact, hint) = refusal.explanation();
    Problem::broken_link(format!("`{path}` {fact}"), hint)
}

impl<'l> Links<'l> {
    pub fn new(
        site: &'l Site,
        config: &'l Config,
        disk: &'l Disk,
        guides: &'l [GuideFile],
        statics: &'l [StaticFile],
    ) -> Self {
        let guide_pages = guides
            .iter()
            .map(|guide| (guide.path.as_path(), guide.name.page.as_str()));
        let static_files = statics
            .iter()
            .map(|file| (file.path.as_path(), file.name.as_str()));
        let other_pages = site
            .pages
            .iter()
            .map(|page| page.name.as_str())
            .chain([OVERVIEW_PAGE]);
        let alias =
            |guide: &'l GuideFile| Some((guide.name.alias.as_deref()?, guide.name.page.as_str()));
        Self {
            site,
            config,
            pages: guide_pages
                .clone()
                .map(|(_, page)| page)
                .chain(other_pages)
                .collect(),
            published: static_files.chain(guide_pages).collect(),
            aliases: guides.iter().filter_map(alias).collect(),
            ids: OnceLock::new(),
            copies: Copies::new(site, config, disk),
            found: Mutex::default(),
        }
    }

    fn found(&self) -> MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn ids(&self) -> &FxHashMap<&'l str, Named<'l>> {
        self.ids.get_or_init(|| {
            let named = |page: &str, id: &'l str, endpoint| {
                (
                    id,
                    Named {
                        endpoint,
                        href: href(page, id),
                    },
                )
            };
            let sections = self
                .site
                .sections
                .iter()
                .map(|section| named(&section.page, &section.id, None));
            let endpoints = self
                .site
                .endpoints()
                .map(|(section, one)| named(&section.page, &one.id, Some(one)));
            sections.chain(endpoints).collect()
        })
    }

    pub fn report(&self, problem: Problem, place: Place) {
        self.found().problems.push((problem, place));
    }

    fn check_later(&self, target: Target, anchor: &str, place: Place) {
        self.found().checks.push(Check {
            target,
            anchor: anchor.to_owned(),
            place,
        });
    }

    /// The endpoint `id`, and its `href`.
    pub fn endpoint(&self, id: &str) -> Result<(&'l Endpoint, &str), Problem> {
        let found = self
            .ids()
            .get(id)
            .and_then(|named| Some((named.endpoint?, named.href.as_str())));
        found.ok_or_else(|| Problem::unknown_id("endpoint", id))
    }

    /// Where a link leads that is more than an anchor.
    pub fn link(&self, url: &str, origin: Origin, place: impl FnOnce() -> Place) -> Destination {
        let id = || decoded(url.split_once(':').map_or("", |(_, id)| id));
        match scheme(url).map(str::to_ascii_lowercase).as_deref() {
            _ if runs_code(url) => Destination::Harmful,
            Some("endpoint") => self.to_id("endpoint", &id()),
            Some("section") => self.to_id("section", &id()),
            _ if is_remote(url) || url.is_empty() || url.starts_with('?') => Destination::AsWritten,
            _ => self.to_path(url, origin, place()),
        }
    }

    fn to_id(&self, scheme: &'static str, id: &str) -> Destination {
        match self.ids().get(id).filter(|named| named.scheme() == scheme) {
            Some(named) => Destination::Inside(named.href.clone()),
            None => Destination::Broken(Problem::unknown_id(scheme, id)),
        }
    }

    /// The path in the site of an anchor that its own text lacks, if it names a section or an endpoint.
    pub fn anchor(
        &self,
        anchor: &str,
        origin: Origin,
        place: impl FnOnce() -> Place,
    ) -> Option<&str> {
        let named = self.site.find_by_anchor(anchor, |id| self.ids().get(id));
        if named.is_none() {
            let target = if origin.guide.is_some() {
                Target::Page
            } else {
                Target::Around
            };
            self.check_later(target(origin.page.to_owned()), anchor, place());
        }
        named.map(|named| named.href.as_str())
    }

    /// Where `path` is in the project.
    fn in_project(&self, path: &str, guide: Option<&GuideFile>) -> PathBuf {
        let folder = guide
            .and_then(|guide| guide.path.parent())
            .filter(|_| !path.starts_with('/'));
        paths::absolute(
            folder.unwrap_or(&self.config.root),
            path.trim_start_matches('/'),
        )
    }

    /// The guide, static file or page that `path` names, by its place in the project or in the site.
    fn known(&self, path: &str, origin: Origin) -> Option<&'l str> {
        let file = self.in_project(path, origin.guide);
        let by_source = || {
            let index = || {
                INDEXES
                    .iter()
                    .find_map(|index| self.published.get(file.join(index).as_path()))
            };
            self.published
                .get(file.as_path())
                .or_else(|| index().filter(|_| path != "/"))
                .copied()
        };
        if path.starts_with('/') {
            return by_source().filter(|_| paths::has_extension(&file, GUIDE_EXTENSIONS));
        }
        // A description may be shown at any depth.
        let from_root = || in_site("", path).filter(|_| origin.guide.is_none());
        by_source()
            .or_else(|| self.page(&in_site(origin.page, path)?))
            .or_else(|| self.page(&from_root()?))
    }

    /// The page that a host would serve at `path`.
    fn page(&self, path: &str) -> Option<&'l str> {
        let index = Path::new(path)
            .join(OVERVIEW_PAGE)
            .to_string_lossy()
            .replace('\\', "/");
        let page = |name: &str| {
            self.pages
                .get(name)
                .or_else(|| self.aliases.get(name))
                .copied()
        };
        page(path)
            .or_else(|| page(&index))
            .or_else(|| page(&format!("{path}.html")))
    }

    fn to_path(&self, url: &str, origin: Origin, place: Place) -> Destination {
        let (path, rest) = split_path(url);
        if let Some(name) = self.known(&path, origin) {
            if let Some((_, anchor)) = rest.split_once('#').filter(|_| self.pages.contains(name)) {
                self.check_later(Target::Page(name.to_owned()), &decoded(anchor), place);
            }
            return Destination::Inside(href(name, "") + rest);
        }
        if path.starts_with('/') {
            return Destination::AsWritten;
        }
        let in_project = self.in_project(&path, origin.guide);
        match (self.copies.copy(&in_project), in_site(origin.page, &path)) {
            (Some(Ok(name)), _) => return Destination::Inside(name + rest),
            (Some(Err(refusal)), _) => return Destination::Broken(refused(&path, refusal)),
            (None, Some(in_site)) => {
                self.check_later(
                    Target::Other {
                        written: path.into_owned(),
                        in_site,
                        in_project,
                    },
                    "",
                    place,
                );
            }
            // Out of the site is another part of the host, which has no Markdown files.
            (None, None)
                if origin.guide.is_some()
                    && paths::has_extension(&in_project, GUIDE_EXTENSIONS) =>
            {
                return Destination::Broken(refused(&path, Refusal::Markdown));
            }
            (None, None) => {}
        }
        Destination::AsWritten
    }

    /// The place in the site of an image in the project, which is copied there.
    pub fn image(&self, url: &str, guide: Option<&GuideFile>) -> Result<String, Problem> {
        let (name, rest) = split_path(url);
        let path = self.in_project(&name, guide);
        let in_site = || {
            self.published
                .values()
                .find(|published| **published == name.trim_start_matches('/'))
        };
        if let Some(published) = self.published.get(path.as_path()).or_else(in_site) {
            return Ok(href(published, "") + rest);
        }
        let hint = "an image is a file in the project; its path is relative to the guide, else to the configuration";
        match paths::has_extension(&path, IMAGES)
            .then(|| self.copies.copy(&path))
            .flatten()
        {
            Some(copied) => copied
                .map(|copy| copy + rest)
                .map_err(|refusal| refused(&name, refusal)),
            None => Err(Problem::broken_link(
                format!("the image `{url}` cannot be found"),
                hint,
            )),
        }
    }

    pub fn logo(&self, logo: &Setting) -> Option<String> {
        let copied = match is_remote(&logo.text) {
            true => Err(Problem::broken_link(
                "the logo is on another host, and is left out".to_owned(),
                "the site asks no other host for anything: save the image in the project",
            )),
            false => self.image(&logo.text, None),
        };
        copied
            .map_err(|problem| self.report(problem, Place::Known(logo.location.clone())))
            .ok()
    }

    /// Adds the copies to the finished `files`, checks the links against them, and reports what was found.
    pub fn finish(&self, files: &mut Files, diagnostics: &mut Vec<Diagnostic>) {
        let Found {
            mut checks,
            mut problems,
        } = std::mem::take(&mut *self.found());
        files.extend(self.copies.take());
        checks.sort_by(|a, b| a.key().cmp(&b.key()));
        checks.dedup_by(|a, b| a.key() == b.key());
        let mut checker = Checker::new(files, &self.pages, self.config);
        for Check {
            target,
            anchor,
            place,
        } in checks
        {
            problems.extend(
                checker
                    .check(target, &anchor)
                    .map(|problem| (problem, place)),
            );
        }
        sort_and_merge(&mut problems);
        let config = self
            .config
            .document
            .as_ref()
            .map(|document| &document.source);
        let sources: Vec<_> = self.site.sources.iter().chain(config).collect();
        for (position, (problem, place)) in problems.into_iter().enumerate() {
            let is_explained = position < limits::EXPLAINED_LINKS;
            let hint = problem
                .unknown
                .filter(|_| is_explained)
                .and_then(|unknown| self.likelier(unknown, &mut checker));
            let location = place.find(if is_explained { &sources } else { &[] });
            diagnostics.push(problem.diagnostic.suggest(hint).at(location));
        }
    }

    fn likelier(&self, unknown: Unknown, checker: &mut Checker) -> Option<String> {
        match unknown {
            Unknown::Id { scheme, id } => {
                let ids = self
                    .ids()
                    .iter()
                    .filter(|(_, named)| named.scheme() == scheme);
                did_you_mean(&id, ids.map(|(id, _)| *id).collect::<BTreeSet<_>>())
            }
            Unknown::Anchor { page, anchor } => checker.likelier_anchor(&page, &anchor),
            Unknown::File {
                written,
                in_site,
                in_project,
            } => checker.likelier_file(&written, &in_site, &in_project),
        }
    }
}
