//! Resolves the links in descriptions for the exports, whose readers are not on the site's pages.
//!
//! Broken links and unreadable files are not reported here, since a build of the pages reports them.

use super::addresses::{LinkDestination, LinkLocation, LinkOrigin, LinkResolver, percent_decode};
use super::sources::guide_files::{self, GuideFile};
use super::sources::static_files::{self, StaticFile};
use crate::config::Config;
use crate::load::Disk;
use crate::markdown::{RelinkAction, Relinker, WrittenUrl, is_remote};
use crate::model::{OVERVIEW_PAGE, Site};
use crate::util::uri::{encode_uri, split_origin};

/// Runs `work` with a function that turns links within the site into absolute URLs under `site_url`.
/// Without a `site_url`, only the text of such a link is kept.
pub fn with_absolute_links<T>(
    site: &Site,
    disk: &Disk,
    config: &Config,
    work: impl FnOnce(Relinker) -> T,
) -> T {
    // Without a `site_url` no link can lead to a guide or a static file, so these are not read.
    let mut static_files = Vec::new();
    let mut guides = Vec::new();
    if config.site_url.is_some() {
        static_files = static_files::read(disk, config, &mut Vec::new());
        guides = guide_files::read(disk, config, &static_files, &mut Vec::new());
    }

    let links = ExportLinks::new(site, disk, config, &guides, &static_files);
    work(&|address| links.make_absolute(address))
}

/// Runs `work` with the site's guides and links, for an export that is published beside the pages.
pub fn with_export_links<T>(
    site: &Site,
    disk: &Disk,
    config: &Config,
    work: impl FnOnce(&ExportLinks) -> T,
) -> T {
    let static_files = static_files::read(disk, config, &mut Vec::new());
    let guides = guide_files::read(disk, config, &static_files, &mut Vec::new());

    work(&ExportLinks::new(
        site,
        disk,
        config,
        &guides,
        &static_files,
    ))
}

/// The guides of a site and the destinations of its links, for an export.
pub struct ExportLinks<'l> {
    resolver: LinkResolver<'l>,
    site_url: Option<&'l str>,
    pub guides: &'l [GuideFile],
}

impl<'l> ExportLinks<'l> {
    fn new(
        site: &'l Site,
        disk: &'l Disk,
        config: &'l Config,
        guides: &'l [GuideFile],
        static_files: &'l [StaticFile],
    ) -> Self {
        Self {
            resolver: LinkResolver::new(site, config, disk, guides, static_files),
            site_url: config.site_url.as_deref(),
            guides,
        }
    }

    /// Returns the path from the site's root for an `address` that is written on `page`.
    /// If the address does not lead into the site, the error says what to do with it instead.
    pub fn path_in_site(&self, address: WrittenUrl, page: &str) -> Result<String, RelinkAction> {
        let guide = self.guides.iter().find(|guide| guide.name.page == page);

        match self.resolve(address, LinkOrigin { page, guide }) {
            LinkDestination::InSite(path) => Ok(path),
            LinkDestination::AsWritten => Err(RelinkAction::Keep),
            LinkDestination::Unsafe | LinkDestination::Broken(_) => Err(RelinkAction::Unlink),
        }
    }

    /// Says how to write a description's `address` in a document that can be read anywhere.
    fn make_absolute(&self, address: WrittenUrl) -> RelinkAction {
        let (WrittenUrl::Link(url) | WrittenUrl::Image(url)) = address;
        let origin = LinkOrigin {
            page: OVERVIEW_PAGE,
            guide: None,
        };
        let destination = self.resolve(address, origin);

        match (destination, self.site_url) {
            (LinkDestination::AsWritten, _) if is_remote(url) || url.starts_with('#') => {
                RelinkAction::Keep
            }
            (LinkDestination::AsWritten, Some(site_url)) if url.starts_with('/') => {
                let (scheme_and_host, _) = split_origin(site_url);
                RelinkAction::To(format!("{scheme_and_host}{}", encode_uri(url)))
            }
            (LinkDestination::InSite(path), Some(site_url)) => {
                RelinkAction::To(format!("{site_url}/{}", encode_uri(&path)))
            }
            _ => RelinkAction::Unlink,
        }
    }

    fn resolve(&self, address: WrittenUrl, origin: LinkOrigin) -> LinkDestination {
        match address {
            WrittenUrl::Link(url) => self.resolve_link(url, origin),
            WrittenUrl::Image(url) if is_remote(url) => LinkDestination::AsWritten,
            WrittenUrl::Image(url) => match self.resolver.resolve_image(url, origin.guide) {
                Ok(path) => LinkDestination::InSite(path),
                Err(problem) => LinkDestination::Broken(problem),
            },
        }
    }

    fn resolve_link(&self, url: &str, origin: LinkOrigin) -> LinkDestination {
        // The location is never reported, so the URL itself stands in for the description.
        let location = || LinkLocation::in_description(url, 0..url.len(), url);

        let Some(anchor) = url.strip_prefix('#') else {
            return self.resolver.resolve_link(url, origin, location);
        };
        match self
            .resolver
            .resolve_anchor(&percent_decode(anchor), origin, location)
        {
            Some(path) => LinkDestination::InSite(path.to_owned()),
            None => LinkDestination::AsWritten,
        }
    }
}
