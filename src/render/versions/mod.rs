//! What joins the versions of a site: the way from each page and endpoint to its counterparts, and the changelog.

mod changelog;

use std::collections::BTreeSet;

pub use changelog::Changelog;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::sources::{guide_files, static_files};
use crate::api::Api;
use crate::diff::Counterparts;
use crate::load::Disk;
use crate::model::{OVERVIEW_PAGE, Section, Target, href};

/// What one version knows of the others. It is empty on a site without versions.
#[derive(Default)]
pub struct Neighbours {
    versions: Vec<Version>,
    /// The address of the changelog from this version's root.
    pub changelog_href: Option<String>,
    /// Only the newest version has the page.
    pub changelog: Option<Changelog>,
}

struct Version {
    name: String,
    /// The way to its root.
    root: String,
    is_this_one: bool,
    /// For each page here that it has too, what it is called there.
    pages: FxHashMap<String, String>,
}

/// One entry of a page's switcher.
#[derive(Serialize)]
pub struct Switch<'s> {
    name: &'s str,
    href: String,
    is_shown: bool,
}

/// Gives each endpoint its `other_versions`, and each of `apis`, which are the newest first, its neighbours.
pub fn connect(apis: &mut [Api], disk: &Disk) -> Vec<Neighbours> {
    if apis.len() < 2 {
        return apis.iter().map(|_| Neighbours::default()).collect();
    }
    let pages: Vec<_> = apis.iter().map(|api| page_names(api, disk)).collect();
    let changelog = Changelog::new(apis, &pages[0]);
    let mut all = Vec::new();
    for own in 0..apis.len() {
        let versions = (0..apis.len())
            .map(|other| link(apis, &pages, own, other))
            .collect();
        let changelog_href = Some(format!(
            "{}{}",
            apis[own].config().versions.way_up(),
            changelog.page
        ));
        all.push(Neighbours {
            versions,
            changelog_href,
            changelog: None,
        });
    }
    all[0].changelog = Some(changelog);
    all
}

fn page_names(api: &Api, disk: &Disk) -> BTreeSet<String> {
    let statics = static_files::read(disk, api.config(), &mut Vec::new());
    let guides = guide_files::read(disk, api.config(), &statics, &mut Vec::new())
        .into_iter()
        .map(|guide| guide.name.page);
    guides
        .chain(api.site.pages.iter().map(|page| page.name.clone()))
        .collect()
}

/// Links the endpoints of the version at `own` to those of `other`.
fn link(apis: &mut [Api], pages: &[BTreeSet<String>], own: usize, other: usize) -> Version {
    let versions = &apis[own].config().versions;
    let (name, root) = (
        versions.names[other].text.clone(),
        format!("{}{}", versions.way_up(), versions.folder_of(other)),
    );
    let mut shared: FxHashMap<_, _> = pages[own]
        .intersection(&pages[other])
        .map(|page| (page.clone(), page.clone()))
        .collect();
    if own == other {
        return Version {
            name,
            root: String::new(),
            is_this_one: true,
            pages: shared,
        };
    }
    let counterparts = Counterparts::among(&apis[other].site);
    let mut target = |(section, endpoint): (&Section, _)| {
        let (there, counterpart) = counterparts.of(endpoint).into_iter().next()?;
        // A page that was retitled is found by its endpoints.
        shared
            .entry(section.page.clone())
            .or_insert_with(|| there.page.clone());
        Some(Target {
            title: name.clone(),
            href: format!("{root}{}", href(&there.page, &counterpart.id)),
        })
    };
    let targets: Vec<_> = apis[own].site.endpoints().map(&mut target).collect();
    let endpoints = apis[own]
        .site
        .sections
        .iter_mut()
        .flat_map(|section| &mut section.endpoints);
    endpoints
        .zip(targets)
        .for_each(|(endpoint, target)| endpoint.other_versions.extend(target));
    Version {
        name,
        root,
        is_this_one: false,
        pages: shared,
    }
}

impl Neighbours {
    /// Where `page` is in each version, the newest first. The overview stands in where it is not.
    pub fn switches(&self, page: &str) -> Vec<Switch<'_>> {
        let counterpart = |version: &Version| {
            href(
                version
                    .pages
                    .get(page)
                    .map_or(OVERVIEW_PAGE, String::as_str),
                "",
            )
        };
        let switch = |version| {
            let &Version {
                ref name,
                ref root,
                is_this_one,
                ..
            } = version;
            Switch {
                name,
                href: format!("{root}{}", counterpart(version)),
                is_shown: is_this_one,
            }
        };
        self.versions.iter().map(switch).collect()
    }

    /// The name of this version.
    pub fn name(&self) -> Option<&str> {
        self.versions
            .iter()
            .find(|version| version.is_this_one)
            .map(|version| version.name.as_str())
    }
}
