//! Resolves the links and images in Markdown to paths in the site.
//!
//! A link can name a section or an endpoint by its id, a guide by its source file, a page by its
//! address, or any other file of the project, which is then copied into the site. For a link in
//! `guides/intro.md`:
//!
//! ```text
//! written               path from the site's root
//! endpoint:app-create   app.html#app-create
//! setup.md#install      guides/setup.html#install    the anchor is checked later
//! ../app.html           app.html
//! terms.pdf             assets/terms-HASH.pdf        the file is copied
//! missing.pdf           (stays as written)           the file is checked later
//! ```
//!
//! Whatever depends on the rendered pages is collected here, and checked in `report`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::checks::{DeferredLink, DeferredTarget};
use super::linked_files::{CopyOutcome, CopyRefusal, IMAGE_EXTENSIONS, LinkedFiles};
use super::location::LinkLocation;
use super::problem::{IdScheme, LinkProblem, UnresolvedFile};
use super::relative::{percent_decode, resolve_in_site, split_path};
use super::report::LocatedProblem;
use super::viewer_anchors::ViewerAnchors;
use crate::config::{Config, GUIDE_EXTENSIONS, Setting};
use crate::load::{Disk, paths};
use crate::markdown::{has_unsafe_scheme, is_remote};
use crate::model::{Endpoint, OVERVIEW_PAGE, Site, href};
use crate::render::sources::guide_files::GuideFile;
use crate::render::sources::static_files::StaticFile;
use crate::util::uri;

/// The guides that a link to their folder leads to.
const FOLDER_INDEXES: [&str; 3] = ["README.md", "readme.md", "index.md"];

/// Where a link leads.
pub enum LinkDestination {
    /// The link leads to this path from the root of the site.
    InSite(String),
    /// The URL stays as its author wrote it.
    AsWritten,
    /// The URL has a scheme that runs code, and must be dropped.
    Unsafe,
    Broken(LinkProblem),
}

/// Where a text is written, and where it is shown.
#[derive(Clone, Copy)]
pub struct LinkOrigin<'o> {
    /// The page that shows the text.
    pub page: &'o str,
    /// The guide that the text is, or `None` for a description.
    pub guide: Option<&'o GuideFile>,
}

/// Resolves the links of one site. The threads that render the site share it.
pub struct LinkResolver<'l> {
    pub(super) site: &'l Site,
    pub(super) config: &'l Config,
    pub(super) disk: &'l Disk,
    /// The path in the site of each guide and static file, by its path in the project.
    published: FxHashMap<&'l Path, &'l str>,
    pub(super) pages: BTreeSet<&'l str>,
    /// For each alias of a guide, the page that it is a copy of.
    aliases: FxHashMap<&'l str, &'l str>,
    /// The sections and endpoints by id. The map is built when it is first needed.
    id_targets: OnceLock<FxHashMap<&'l str, IdTarget<'l>>>,
    viewer_anchors: OnceLock<ViewerAnchors<'l>>,
    /// The named schemas by their anchors.
    named_schemas: OnceLock<FxHashMap<&'l str, IdTarget<'l>>>,
    pub(super) linked_files: LinkedFiles<'l>,
    findings: Mutex<LinkFindings>,
}

/// What the resolver has collected for the end of the build.
#[derive(Default)]
pub(super) struct LinkFindings {
    pub deferred: Vec<DeferredLink>,
    pub problems: Vec<LocatedProblem>,
}

/// The section, endpoint or named schema that an id names.
struct IdTarget<'l> {
    /// `None` for a section or a named schema.
    endpoint: Option<&'l Endpoint>,
    /// The page of the section that the target is, or is in.
    section_page: &'l str,
    href: String,
}

impl IdTarget<'_> {
    fn scheme(&self) -> IdScheme {
        match self.endpoint {
            Some(_) => IdScheme::Endpoint,
            None => IdScheme::Section,
        }
    }
}

impl<'l> LinkResolver<'l> {
    pub fn new(
        site: &'l Site,
        config: &'l Config,
        disk: &'l Disk,
        guides: &'l [GuideFile],
        static_files: &'l [StaticFile],
    ) -> Self {
        let mut pages: BTreeSet<_> = site.page_names().collect();
        pages.insert(OVERVIEW_PAGE);

        let mut published = FxHashMap::default();
        for file in static_files {
            published.insert(file.path.as_path(), file.name.as_str());
        }

        let mut aliases = FxHashMap::default();
        for guide in guides {
            let page = guide.name.page.as_str();
            pages.insert(page);
            published.insert(guide.path.as_path(), page);
            if let Some(alias) = &guide.name.alias {
                aliases.insert(alias.as_str(), page);
            }
        }

        Self {
            site,
            config,
            disk,
            published,
            pages,
            aliases,
            id_targets: OnceLock::new(),
            viewer_anchors: OnceLock::new(),
            named_schemas: OnceLock::new(),
            linked_files: LinkedFiles::new(site, config, disk),
            findings: Mutex::default(),
        }
    }

    /// Resolves a link that is more than a bare `#anchor`.
    pub fn resolve_link(
        &self,
        url: &str,
        origin: LinkOrigin,
        location: impl FnOnce() -> LinkLocation,
    ) -> LinkDestination {
        if has_unsafe_scheme(url) {
            return LinkDestination::Unsafe;
        }
        if let Some((scheme, id)) = split_id_link(url) {
            return self.resolve_id(scheme, &percent_decode(id));
        }
        if is_remote(url) || url.is_empty() || url.starts_with('?') {
            return LinkDestination::AsWritten;
        }
        self.resolve_path(url, origin, location())
    }

    /// Resolves a bare `#anchor` that its own text does not define.
    ///
    /// Returns the path in the site if the anchor names a section or an endpoint. Any other anchor is
    /// checked later.
    pub fn resolve_anchor(
        &self,
        anchor: &str,
        origin: LinkOrigin,
        location: impl FnOnce() -> LinkLocation,
    ) -> Option<&str> {
        if anchor.contains('/') {
            let anchors = self
                .viewer_anchors
                .get_or_init(|| ViewerAnchors::new(self.site));
            if let Some(path) = anchors.find(anchor) {
                return Some(path);
            }
        }
        // The notes of a discriminator link to named schemas from any page.
        let named_schemas = self
            .named_schemas
            .get_or_init(|| index_named_schemas(self.site));
        if let Some(target) = named_schemas.get(anchor)
            && target.section_page != origin.page
        {
            return Some(&target.href);
        }
        if let Some(target) = self
            .site
            .find_by_anchor(anchor, |id| self.id_targets().get(id))
        {
            return Some(&target.href);
        }

        let page = origin.page.to_owned();
        let target = match origin.guide {
            Some(_) => DeferredTarget::Page(page),
            None => DeferredTarget::DescriptionPage(page),
        };
        self.check_later(target, anchor, location());
        None
    }

    /// Returns the path in the site of an image of the project, which is copied there if necessary.
    pub fn resolve_image(
        &self,
        url: &str,
        guide: Option<&GuideFile>,
    ) -> Result<String, LinkProblem> {
        let (path, suffix) = split_path(url);
        let file = self.path_in_project(&path, guide);

        // An image that is already published can be named by its path in the project or in the site.
        let published = self.published.get(file.as_path()).or_else(|| {
            let in_site = path.trim_start_matches('/');
            self.published.values().find(|name| **name == in_site)
        });
        if let Some(name) = published {
            return Ok(href(name, "") + suffix);
        }

        if paths::has_extension(&file, IMAGE_EXTENSIONS) {
            match self.linked_files.copy(&file) {
                CopyOutcome::Copied(name) => return Ok(name + suffix),
                CopyOutcome::Refused(refusal) => return Err(refusal.problem(&path)),
                CopyOutcome::Missing => {}
            }
        }
        Err(LinkProblem::broken_link(
            format!("the image `{url}` cannot be found"),
            "an image is a file in the project; its path is relative to the guide, else to the configuration",
        ))
    }

    /// Returns the path in the site of the configured logo, or reports why there is none.
    pub fn resolve_logo(&self, logo: &Setting) -> Option<String> {
        let problem = if is_remote(&logo.text) {
            LinkProblem::broken_link(
                "the logo is on another host, and is left out",
                "the site asks no other host for anything: save the image in the project",
            )
        } else {
            match self.resolve_image(&logo.text, None) {
                Ok(path) => return Some(path),
                Err(problem) => problem,
            }
        };

        self.report(problem, LinkLocation::Known(logo.location.clone()));
        None
    }

    /// Returns the endpoint that has `id`, with its path in the site.
    pub fn find_endpoint(&self, id: &str) -> Result<(&'l Endpoint, &str), LinkProblem> {
        if let Some(target) = self.id_targets().get(id)
            && let Some(endpoint) = target.endpoint
        {
            return Ok((endpoint, &target.href));
        }
        Err(LinkProblem::unknown_id(IdScheme::Endpoint, id))
    }

    /// Keeps a problem, to be reported when all pages are rendered.
    pub fn report(&self, problem: LinkProblem, location: LinkLocation) {
        self.findings()
            .problems
            .push(LocatedProblem { problem, location });
    }

    fn check_later(&self, target: DeferredTarget, anchor: &str, location: LinkLocation) {
        self.findings().deferred.push(DeferredLink {
            target,
            anchor: anchor.to_owned(),
            location,
        });
    }

    pub(super) fn findings(&self) -> MutexGuard<'_, LinkFindings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn id_targets(&self) -> &FxHashMap<&'l str, IdTarget<'l>> {
        self.id_targets.get_or_init(|| index_by_id(self.site))
    }

    /// Returns the ids of all endpoints, or of all sections, in no particular order.
    pub(super) fn ids_with_scheme(&self, scheme: IdScheme) -> impl Iterator<Item = &str> {
        self.id_targets()
            .iter()
            .filter(move |(_, target)| target.scheme() == scheme)
            .map(|(id, _)| *id)
    }

    fn resolve_id(&self, scheme: IdScheme, id: &str) -> LinkDestination {
        match self.id_targets().get(id) {
            Some(target) if target.scheme() == scheme => {
                LinkDestination::InSite(target.href.clone())
            }
            _ => LinkDestination::Broken(LinkProblem::unknown_id(scheme, id)),
        }
    }

    /// Resolves a link whose URL is a path, perhaps with a query and a fragment.
    fn resolve_path(
        &self,
        url: &str,
        origin: LinkOrigin,
        location: LinkLocation,
    ) -> LinkDestination {
        let (path, suffix) = split_path(url);

        if let Some(mut name) = self.find_published(&path, origin) {
            if let Some((_, anchor)) = suffix.split_once('#')
                && self.pages.contains(name)
            {
                let anchor = percent_decode(anchor);
                name = self.page_that_shows(name, &anchor);
                self.check_later(DeferredTarget::Page(name.to_owned()), &anchor, location);
            }
            return LinkDestination::InSite(href(name, "") + suffix);
        }
        if path.starts_with('/') {
            return LinkDestination::AsWritten;
        }

        let in_project = self.path_in_project(&path, origin.guide);
        match self.linked_files.copy(&in_project) {
            CopyOutcome::Copied(name) => return LinkDestination::InSite(name + suffix),
            CopyOutcome::Refused(refusal) => {
                return LinkDestination::Broken(refusal.problem(&path));
            }
            CopyOutcome::Missing => {}
        }

        if let Some(in_site) = resolve_in_site(origin.page, &path) {
            let file = UnresolvedFile {
                written: path.into_owned(),
                in_site,
                in_project,
            };
            self.check_later(DeferredTarget::File(file), "", location);
            return LinkDestination::AsWritten;
        }

        // The link leaves the site for another part of the host, which has no Markdown files.
        if origin.guide.is_some() && paths::has_extension(&in_project, GUIDE_EXTENSIONS) {
            return LinkDestination::Broken(CopyRefusal::Markdown.problem(&path));
        }
        LinkDestination::AsWritten
    }

    /// Returns the page of an endpoint if `anchor` names that endpoint or a part of it, and `page`
    /// is the page of its section. Otherwise returns `page`.
    fn page_that_shows(&self, page: &'l str, anchor: &str) -> &'l str {
        // The anchor of a part is that of its endpoint, followed by `--` or a full stop.
        let id = anchor.split("--").next().unwrap_or_default();
        let id = id.split('.').next().unwrap_or_default();

        if let Some(target) = self.id_targets().get(id)
            && let Some(endpoint) = target.endpoint
            && target.section_page == page
        {
            return &endpoint.page;
        }
        page
    }

    /// Returns the file of the project that a link's `path` names. In a guide, a relative path starts
    /// at the guide's folder. Any other path starts at the project's root.
    fn path_in_project(&self, path: &str, guide: Option<&GuideFile>) -> PathBuf {
        let base = match guide.and_then(|guide| guide.path.parent()) {
            Some(guide_folder) if !path.starts_with('/') => guide_folder,
            _ => &self.config.root,
        };
        paths::absolute(base, path.trim_start_matches('/'))
    }

    /// Returns the path in the site of the guide, static file or page that a link's `path` names.
    /// The link can name it by its path in the project or in the site.
    fn find_published(&self, path: &str, origin: LinkOrigin) -> Option<&'l str> {
        let file = self.path_in_project(path, origin.guide);

        // A path that starts with `/` is taken to lead outside the site, on the same host, unless
        // it names a guide's source file.
        if path.starts_with('/') {
            if path == "/" || !paths::has_extension(&file, GUIDE_EXTENSIONS) {
                return None;
            }
            return self.find_by_source(&file);
        }

        if let Some(name) = self.find_by_source(&file) {
            return Some(name);
        }
        if let Some(page) = self.find_page(origin.page, path) {
            return Some(page);
        }
        match origin.guide {
            Some(_) => None,
            // A description can be shown at any depth, so its link may be written from the site's root.
            None => self.find_page(OVERVIEW_PAGE, path),
        }
    }

    /// Returns the path in the site of the project's `file`, or of its index if it is a folder.
    fn find_by_source(&self, file: &Path) -> Option<&'l str> {
        if let Some(name) = self.published.get(file) {
            return Some(name);
        }

        FOLDER_INDEXES
            .iter()
            .find_map(|index| self.published.get(file.join(index).as_path()))
            .copied()
    }

    /// Returns the page that a host would serve for the relative `path` on the page `from`.
    fn find_page(&self, from: &str, path: &str) -> Option<&'l str> {
        let address = resolve_in_site(from, path)?;
        let folder_index = Path::new(&address).join(OVERVIEW_PAGE);
        let folder_index = folder_index.to_string_lossy().replace('\\', "/");

        self.page_or_alias(&address)
            .or_else(|| self.page_or_alias(&folder_index))
            .or_else(|| self.page_or_alias(&format!("{address}.html")))
    }

    fn page_or_alias(&self, name: &str) -> Option<&'l str> {
        self.pages
            .get(name)
            .or_else(|| self.aliases.get(name))
            .copied()
    }
}

/// Returns the sections and endpoints of `site` by their ids.
fn index_by_id(site: &Site) -> FxHashMap<&str, IdTarget<'_>> {
    let mut targets = FxHashMap::default();
    for section in &site.sections {
        let target = IdTarget {
            endpoint: None,
            section_page: &section.page,
            href: href(&section.page, &section.id),
        };
        targets.insert(section.id.as_str(), target);
    }

    for (section, endpoint) in site.endpoints() {
        let target = IdTarget {
            endpoint: Some(endpoint),
            section_page: &section.page,
            href: endpoint.path_in_site(),
        };
        targets.insert(endpoint.id.as_str(), target);
    }
    targets
}

/// Returns the named schemas of `site` by their anchors.
fn index_named_schemas(site: &Site) -> FxHashMap<&str, IdTarget<'_>> {
    let mut targets = FxHashMap::default();
    for section in &site.sections {
        for definition in &section.types {
            if definition.is_named {
                let target = IdTarget {
                    endpoint: None,
                    section_page: &section.page,
                    href: href(&section.page, &definition.id),
                };
                targets.insert(definition.id.as_str(), target);
            }
        }
    }
    targets
}

/// Splits `endpoint:ID` or `section:ID` into its scheme and its id. Returns `None` for any other URL.
fn split_id_link(url: &str) -> Option<(IdScheme, &str)> {
    let scheme = match uri::scheme(url)?.to_ascii_lowercase().as_str() {
        "endpoint" => IdScheme::Endpoint,
        "section" => IdScheme::Section,
        _ => return None,
    };
    let (_, id) = url.split_once(':')?;
    Some((scheme, id))
}
