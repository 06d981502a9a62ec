//! Checks links against the finished site, since only then is it known which files and ids it has.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use memchr::memmem;
use rayon::prelude::*;

use super::html_ids::ids_in;
use super::location::LinkLocation;
use super::problem::{LinkProblem, UnresolvedFile, UnresolvedName};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::{Disk, paths};
use crate::model::{Site, href};
use crate::util::html::escape;
use crate::util::parallel::par_iter_unbatched;
use crate::util::site_files::SiteFiles;
use crate::util::text::closest_name;
use crate::util::uri::relative_path_to_root;

/// After this many anchors have been looked for as text, it is quicker to scan every page once.
const MAX_TEXT_SEARCHES: usize = 8;

/// A link that can be checked only when all pages are rendered.
pub struct DeferredLink {
    pub target: DeferredTarget,
    /// The link's decoded fragment, which is empty if it has none.
    pub anchor: String,
    pub location: LinkLocation,
}

/// The file that a deferred link names.
pub enum DeferredTarget {
    /// One of the site's pages.
    Page(String),
    /// The page that shows a description with a bare `#anchor`. The description's author may have had
    /// any page in mind.
    DescriptionPage(String),
    /// Neither a page nor a file of the project.
    File(UnresolvedFile),
}

impl DeferredLink {
    /// Returns a key that is equal for the copies of one link in a description that many fields share.
    pub fn sort_key(&self) -> impl Ord {
        let file = match &self.target {
            DeferredTarget::Page(page) | DeferredTarget::DescriptionPage(page) => page,
            DeferredTarget::File(file) => &file.in_site,
        };
        (file, &self.anchor, self.location.sort_key())
    }
}

/// Checks links against the finished files, and suggests what a broken one may have meant.
pub struct LinkChecker<'c> {
    files: &'c mut SiteFiles,
    pages: &'c BTreeSet<&'c str>,
    /// The page of the section, for the page of each endpoint that has one.
    section_pages: BTreeMap<&'c str, &'c str>,
    config: &'c Config,
    disk: &'c Disk,
    /// The ids of each page that a check has needed so far.
    ids_by_page: BTreeMap<String, BTreeSet<String>>,
    /// The results of [`Self::first_two_pages_with`].
    pages_by_anchor: BTreeMap<String, Vec<&'c str>>,
}

impl<'c> LinkChecker<'c> {
    pub fn new(
        files: &'c mut SiteFiles,
        site: &'c Site,
        pages: &'c BTreeSet<&'c str>,
        config: &'c Config,
        disk: &'c Disk,
    ) -> Self {
        let mut section_pages = BTreeMap::new();
        for (section, endpoint) in site.endpoints_with_pages() {
            section_pages.insert(endpoint.page.as_str(), section.page.as_str());
        }

        Self {
            files,
            pages,
            section_pages,
            config,
            disk,
            ids_by_page: BTreeMap::new(),
            pages_by_anchor: BTreeMap::new(),
        }
    }

    /// Checks one link. If a description's bare `#anchor` is on the page of its endpoint's section, or
    /// on exactly one other page, the link is rewritten to lead there.
    pub fn check(&mut self, target: DeferredTarget, anchor: &str) -> Result<(), LinkProblem> {
        match target {
            DeferredTarget::Page(page) => self.check_anchor(page, anchor),
            DeferredTarget::DescriptionPage(page) => self.check_description_anchor(page, anchor),
            DeferredTarget::File(file) => self.check_file(file),
        }
    }

    fn check_anchor(&mut self, page: String, anchor: &str) -> Result<(), LinkProblem> {
        if needs_no_id(anchor) || self.has_id(&page, anchor) {
            return Ok(());
        }

        let message = format!("nothing on {page} has the id `{anchor}`");
        Err(broken_anchor(message, page, anchor))
    }

    fn check_description_anchor(&mut self, page: String, anchor: &str) -> Result<(), LinkProblem> {
        if needs_no_id(anchor) || self.has_id(&page, anchor) {
            return Ok(());
        }

        if let Some(&section_page) = self.section_pages.get(page.as_str())
            && self.has_id(section_page, anchor)
        {
            self.rewrite_links(&page, anchor, section_page);
            return Ok(());
        }

        let message = match self.first_two_pages_with(anchor)[..] {
            [only_page] => {
                self.rewrite_links(&page, anchor, only_page);
                return Ok(());
            }
            [] => format!("nothing has the id `{anchor}`"),
            _ => {
                format!("the id `{anchor}` is on several pages, and not on the one with this link")
            }
        };
        Err(broken_anchor(message, page, anchor))
    }

    fn check_file(&self, file: UnresolvedFile) -> Result<(), LinkProblem> {
        let UnresolvedFile {
            written,
            in_site,
            in_project,
        } = &file;
        if self.will_be_served(in_site) {
            return Ok(());
        }

        // A host may answer at a name without an extension in any way that it likes.
        let names_a_file = Path::new(in_site).extension().is_some() && !written.ends_with('/');
        let severity = if names_a_file {
            Severity::Warning
        } else {
            Severity::Note
        };
        let message = format!(
            "`{written}` is no page of the site, and no file in the project or the output folder"
        );
        let hint = format!(
            "it would be {} in the project, or {in_site} in the site; for another part of your host, start with `/`",
            self.config.name_of(in_project)
        );

        let diagnostic = Diagnostic::new(severity, Code::BrokenLink, message).help(hint);
        Err(LinkProblem::new(diagnostic).with_unresolved(UnresolvedName::File(file)))
    }

    /// Whether the site has a file or a folder with an index at `path`, or the user has put something
    /// there in an output folder.
    fn will_be_served(&self, path: &str) -> bool {
        if self.files.contains_key(path) || self.files.contains_key(&format!("{path}/index.html")) {
            return true;
        }

        let output_folders = self.config.schema_scope().outputs;
        output_folders
            .iter()
            .any(|folder| self.disk.has_user_content_in_output(&folder.join(path)))
    }

    /// Returns the ids on `page`, scanning the page when they are first needed.
    fn ids_on(&mut self, page: &str) -> &BTreeSet<String> {
        self.ids_by_page
            .entry(page.to_owned())
            .or_insert_with(|| scan_page(self.files, page))
    }

    /// Scans those of `pages` that no check has needed yet, in parallel.
    fn scan_pages(&mut self, pages: &[&str]) {
        let mut remaining = pages.to_vec();
        remaining.retain(|page| !self.ids_by_page.contains_key(*page));

        let files = &*self.files;
        let scanned =
            par_iter_unbatched(remaining).map(|page| (page.to_owned(), scan_page(files, page)));
        self.ids_by_page.par_extend(scanned);
    }

    fn has_id(&mut self, page: &str, anchor: &str) -> bool {
        let ids = self.ids_on(page);
        ids.contains(anchor) || ids.contains(&escape(anchor))
    }

    /// Returns up to two pages that have the id `anchor`, which is enough to tell one from several.
    fn first_two_pages_with(&mut self, anchor: &str) -> Vec<&'c str> {
        if let Some(known) = self.pages_by_anchor.get(anchor) {
            return known.clone();
        }

        // To look for a text is much quicker than to scan a page, but is done anew for each anchor.
        let mut candidates: Vec<_> = self.pages.iter().copied().collect();
        if self.pages_by_anchor.len() < MAX_TEXT_SEARCHES && escape(anchor) == anchor {
            let files = &*self.files;
            let finder = memmem::Finder::new(anchor);
            let has_the_text = |html: &Vec<u8>| finder.find(html).is_some();
            candidates = candidates
                .into_par_iter()
                .filter(|page| files.get(*page).is_some_and(has_the_text))
                .collect();
        }
        self.scan_pages(&candidates);

        let with_the_id = candidates
            .into_iter()
            .filter(|page| self.has_id(page, anchor));
        let found: Vec<_> = with_the_id.take(2).collect();
        self.pages_by_anchor
            .insert(anchor.to_owned(), found.clone());
        found
    }

    /// Rewrites the links to `#anchor` on `page` so that they lead to that id on `target_page`.
    fn rewrite_links(&mut self, page: &str, anchor: &str, target_page: &str) {
        let Some(bytes) = self.files.get_mut(page) else {
            return;
        };

        let old_link = link_start(&format!("#{anchor}"));
        let new_link = link_start(&(relative_path_to_root(page) + &href(target_page, anchor)));
        let html = String::from_utf8_lossy(bytes).replace(&old_link, &new_link);
        *bytes = html.into_bytes();
    }

    /// Returns a hint that names the page which has `anchor`, or else a similar id on `page`.
    pub fn suggest_anchor(&mut self, page: &str, anchor: &str) -> Option<String> {
        if let Some(target_page) = self.first_two_pages_with(anchor).first() {
            let path = relative_link(page, target_page);
            return Some(format!("did you mean `{path}#{anchor}`?"));
        }

        // The ids that start with `_` belong to the templates.
        let candidates = self.ids_on(page).iter().filter(|id| !id.starts_with('_'));
        let similar = closest_name(anchor, candidates.map(String::as_str))?;
        Some(format!("did you mean `#{similar}`?"))
    }

    /// Returns a hint that names a page of the same name elsewhere, or else a page or file with a
    /// similar name in the same folder.
    pub fn suggest_file(&self, file: &UnresolvedFile) -> Option<String> {
        let name = file.written.rsplit('/').next().unwrap_or_default();
        let folder = file.written.strip_suffix(name).unwrap_or_default();

        if !name.is_empty()
            && let Some(page) = self
                .pages
                .iter()
                .find(|page| Path::new(page).ends_with(name))
        {
            let path = relative_link(&file.in_site, page);
            return Some(format!("did you mean `{folder}{path}`?"));
        }

        let extension = file.in_project.extension()?;
        let stems: BTreeSet<String> = self
            .siblings_of(file)
            .iter()
            .filter(|path| path.extension() == Some(extension))
            .map(|path| paths::stem(path))
            .collect();
        let stem = closest_name(
            &paths::stem(&file.in_project),
            stems.iter().map(String::as_str),
        )?;
        Some(format!(
            "did you mean `{folder}{stem}.{}`?",
            extension.display()
        ))
    }

    /// Returns the pages in the site's folder for `file`, and the files in its folder of the project.
    fn siblings_of(&self, file: &UnresolvedFile) -> Vec<PathBuf> {
        let site_folder = Path::new(&file.in_site).parent();
        let pages = self.pages.iter().map(PathBuf::from);
        let mut siblings: Vec<_> = pages.filter(|page| page.parent() == site_folder).collect();

        if let Some(project_folder) = file.in_project.parent()
            && project_folder.starts_with(&self.config.root)
        {
            siblings.extend(self.disk.entries_for_a_hint(project_folder));
        }
        siblings
    }
}

/// Returns the ids on `page`, which is one of `files`.
fn scan_page(files: &SiteFiles, page: &str) -> BTreeSet<String> {
    let Some(bytes) = files.get(page) else {
        return BTreeSet::new();
    };
    let html = str::from_utf8(bytes).unwrap_or_default();
    ids_in(html).map(str::to_owned).collect()
}

fn broken_anchor(message: String, page: String, anchor: &str) -> LinkProblem {
    let hint = "link to a heading, or use `endpoint:ID` or `section:ID`";
    let name = UnresolvedName::Anchor {
        page,
        anchor: anchor.to_owned(),
    };
    LinkProblem::broken_link(message, hint).with_unresolved(name)
}

/// Whether browsers follow `anchor` without an id on the page, as they do `#top` and text fragments.
fn needs_no_id(anchor: &str) -> bool {
    anchor.is_empty() || anchor.eq_ignore_ascii_case("top") || anchor.contains(":~:")
}

/// Returns how a link to `url` starts in a rendered page.
fn link_start(url: &str) -> String {
    format!("<a href=\"{}\"", escape(url))
}

/// Returns how the file `from` links to the file `to`. Both are paths in the site.
fn relative_link(from: &str, to: &str) -> String {
    let folder = Path::new(from).parent().unwrap_or(Path::new(""));
    paths::relative(folder, Path::new(to))
}
