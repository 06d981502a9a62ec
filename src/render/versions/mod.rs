//! Connects the versions of a site: each page and endpoint links to its counterparts in the other
//! versions, and a changelog lists what changed between them.
//!
//! This file finds the counterparts. Read `changelog` after it.

mod changelog;

use std::collections::BTreeSet;

pub use changelog::Changelog;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::addresses::canonical_url;
use super::sources::{guide_files, static_files};
use crate::api::Api;
use crate::diff::CounterpartIndex;
use crate::load::Disk;
use crate::model::{OVERVIEW_PAGE, Site, TitledLink, href};

/// What one version knows of all versions. It is empty on a site without versions.
#[derive(Default)]
pub struct VersionLinks {
    /// All versions including this one, the newest first.
    versions: Vec<LinkedVersion>,
    /// The URL of the changelog, relative to this version's root.
    pub changelog_href: Option<String>,
    /// The changelog itself, which only the newest version has.
    pub changelog: Option<Changelog>,
}

/// A version as seen from the current one, which is the version whose pages link to it.
struct LinkedVersion {
    name: String,
    /// The relative URL from the current version's root to this version's root.
    root: String,
    is_current: bool,
    /// For each page of the current version that has a counterpart in this one, that counterpart's URL.
    counterpart_pages: FxHashMap<String, String>,
    /// The file names of those counterparts that have the page's own subject. The section that stands
    /// in for a missing endpoint does not.
    equivalent_pages: FxHashMap<String, String>,
    site_url: Option<String>,
}

/// One entry of a page's version switcher, as templates see it.
#[derive(Serialize)]
pub struct SwitcherEntry<'s> {
    name: &'s str,
    href: String,
    is_shown: bool,
}

/// Fills in the `other_versions` of every endpoint, and returns the links for each of `apis`.
/// The newest version comes first.
pub fn connect(apis: &mut [Api], disk: &Disk) -> Vec<VersionLinks> {
    if apis.len() < 2 {
        return apis.iter().map(|_| VersionLinks::default()).collect();
    }

    let pages: Vec<_> = apis.iter().map(|api| page_names(api, disk)).collect();
    let changelog = Changelog::new(apis, &pages[0]);

    let mut all_links = Vec::new();
    for current in 0..apis.len() {
        let mut versions = Vec::new();
        for other in 0..apis.len() {
            versions.push(link_versions(apis, &pages, current, other));
        }

        let newest_root = apis[current].config().versions.path_to_site_root();
        all_links.push(VersionLinks {
            versions,
            changelog_href: Some(format!("{newest_root}{}", changelog.page)),
            changelog: None,
        });
    }

    all_links[0].changelog = Some(changelog);
    all_links
}

/// Returns the paths of the pages of one version's guides, sections and endpoints.
fn page_names(api: &Api, disk: &Disk) -> BTreeSet<String> {
    // Problems with these files are reported when the version is rendered.
    let static_files = static_files::read(disk, api.config(), &mut Vec::new());
    let guides = guide_files::read(disk, api.config(), &static_files, &mut Vec::new());

    let guide_pages = guides.into_iter().map(|guide| guide.name.page);
    let reference_pages = api.site.page_names().map(str::to_owned);
    guide_pages.chain(reference_pages).collect()
}

/// Links the endpoints of the version at the index `current` to their counterparts in the version at
/// `other`, and returns that version as seen from the current one.
fn link_versions(
    apis: &mut [Api],
    pages: &[BTreeSet<String>],
    current: usize,
    other: usize,
) -> LinkedVersion {
    let versions = &apis[current].config().versions;
    let is_current = current == other;
    let root = if is_current {
        String::new()
    } else {
        format!(
            "{}{}",
            versions.path_to_site_root(),
            versions.folder_of(other)
        )
    };

    let shared_pages = pages[current].intersection(&pages[other]);
    let mut version = LinkedVersion {
        name: versions.names[other].text.clone(),
        root,
        is_current,
        site_url: apis[other].config().site_url.clone(),
        equivalent_pages: shared_pages
            .clone()
            .map(|page| (page.clone(), page.clone()))
            .collect(),
        counterpart_pages: shared_pages
            .map(|page| (page.clone(), href(page, "")))
            .collect(),
    };
    if is_current {
        return version;
    }

    let links = version.match_endpoints(&apis[current].site, &apis[other].site);
    let sections = apis[current].site.sections.iter_mut();
    let endpoints = sections.flat_map(|section| &mut section.endpoints);
    for (endpoint, link) in endpoints.zip(links) {
        if let Some(link) = link {
            endpoint.other_versions.push(link);
        }
    }
    version
}

impl LinkedVersion {
    /// Returns, for each endpoint of `current_site` in order, the link to its counterpart in `own_site`.
    ///
    /// A page without a counterpart of the same name, such as one that was retitled, gets the page that
    /// the section of its first matched endpoint is on. The page of an endpoint gets the endpoint's
    /// counterpart, or else that of its section.
    fn match_endpoints(&mut self, current_site: &Site, own_site: &Site) -> Vec<Option<TitledLink>> {
        let counterparts = CounterpartIndex::among(own_site);

        let mut links = Vec::new();
        for (section, endpoint) in current_site.endpoints() {
            let Some((own_section, counterpart)) = counterparts.closest(endpoint) else {
                links.push(None);
                continue;
            };

            self.counterpart_pages
                .entry(section.page.clone())
                .or_insert_with(|| href(&own_section.page, ""));
            self.equivalent_pages
                .entry(section.page.clone())
                .or_insert_with(|| own_section.page.clone());
            if section.has_endpoint_pages {
                self.equivalent_pages
                    .insert(endpoint.page.clone(), counterpart.page.clone());
                self.counterpart_pages
                    .insert(endpoint.page.clone(), counterpart.path_in_site());
            }
            links.push(Some(TitledLink {
                title: self.name.clone(),
                href: format!("{}{}", self.root, counterpart.path_in_site()),
            }));
        }

        for (section, endpoint) in current_site.endpoints_with_pages() {
            if let Some(of_section) = self.counterpart_pages.get(&section.page).cloned() {
                self.counterpart_pages
                    .entry(endpoint.page.clone())
                    .or_insert(of_section);
            }
        }
        links
    }

    /// Returns the entry that leads to this version's counterpart of `page`, or else to its overview.
    fn switcher_entry(&self, page: &str) -> SwitcherEntry<'_> {
        let counterpart = match self.counterpart_pages.get(page) {
            Some(counterpart) => counterpart,
            None => OVERVIEW_PAGE,
        };
        SwitcherEntry {
            name: &self.name,
            href: format!("{}{}", self.root, counterpart),
            is_shown: self.is_current,
        }
    }
}

impl VersionLinks {
    /// Returns the entries of the version switcher on `page`, the newest version first.
    pub fn switcher(&self, page: &str) -> Vec<SwitcherEntry<'_>> {
        self.versions
            .iter()
            .map(|version| version.switcher_entry(page))
            .collect()
    }

    /// Returns the file name that `page` of an older version has in the newest, if it is there.
    pub fn file_in_newest(&self, page: &str) -> Option<&str> {
        let newest = self.versions.first()?;
        if newest.is_current {
            return None;
        }

        match newest.equivalent_pages.get(page) {
            Some(file) => Some(file),
            None if page == OVERVIEW_PAGE => Some(OVERVIEW_PAGE),
            None => None,
        }
    }

    /// Returns the URL that `page` of an older version has in the newest, if it is there. Without a
    /// `site_url` the URL is relative, and starts with `root`, which leads to this version's root.
    pub fn url_in_newest(&self, page: &str, root: &str) -> Option<String> {
        let newest = self.versions.first()?;
        let file = self.file_in_newest(page)?;
        match &newest.site_url {
            Some(site_url) => Some(canonical_url(site_url, file)),
            None => Some(format!("{root}{}{}", newest.root, href(file, ""))),
        }
    }

    /// Returns the name of the current version.
    pub fn current_name(&self) -> Option<&str> {
        self.versions
            .iter()
            .find(|version| version.is_current)
            .map(|version| version.name.as_str())
    }
}
