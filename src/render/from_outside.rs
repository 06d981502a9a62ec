//! Where the links in descriptions lead for a reader who is not on the site.

use super::addresses::{Destination, Links, Origin, Place, decoded};
use super::sources::guide_files::{self, GuideFile};
use super::sources::static_files::{self, StaticFile};
use crate::config::Config;
use crate::load::Disk;
use crate::markdown::{Address, Relink, Relinker, is_remote};
use crate::model::{OVERVIEW_PAGE, Site};
use crate::util::uri::{literal, split_origin};

/// Runs `work` with what turns the site's own addresses into URLs under `site_url`, or into words without it.
/// Broken links are for a build to report.
pub fn with_outside_links<T>(
    site: &Site,
    disk: &Disk,
    config: &Config,
    work: impl FnOnce(Relinker) -> T,
) -> T {
    let (mut statics, mut guides) = (Vec::new(), Vec::new());
    if config.site_url.is_some() {
        statics = static_files::read(disk, config, &mut Vec::new());
        guides = guide_files::read(disk, config, &statics, &mut Vec::new());
    }
    let outside = Outside::new(site, disk, config, &guides, &statics);
    work(&|address| outside.relink(address))
}

/// Runs `work` with the site's guides and addresses, for files that stand beside its pages.
pub fn beside_the_pages<T>(
    site: &Site,
    disk: &Disk,
    config: &Config,
    work: impl FnOnce(&Outside) -> T,
) -> T {
    let statics = static_files::read(disk, config, &mut Vec::new());
    let guides = guide_files::read(disk, config, &statics, &mut Vec::new());
    work(&Outside::new(site, disk, config, &guides, &statics))
}

pub struct Outside<'l> {
    links: Links<'l>,
    site_url: Option<&'l str>,
    pub guides: &'l [GuideFile],
}

impl<'l> Outside<'l> {
    fn new(
        site: &'l Site,
        disk: &'l Disk,
        config: &'l Config,
        guides: &'l [GuideFile],
        statics: &'l [StaticFile],
    ) -> Self {
        Self {
            links: Links::new(site, config, disk, guides, statics),
            site_url: config.site_url.as_deref(),
            guides,
        }
    }

    /// The path from the site's root of an address that is written on `page`. Else what becomes of it.
    pub fn path(&self, address: Address, page: &str) -> Result<String, Relink> {
        let guide = self.guides.iter().find(|guide| guide.name.page == page);
        match self.destination(address, Origin { page, guide }) {
            Destination::Inside(path) => Ok(path),
            Destination::AsWritten => Err(Relink::Keep),
            Destination::Harmful | Destination::Broken(_) => Err(Relink::Words),
        }
    }

    fn relink(&self, address: Address) -> Relink {
        let (Address::Link(url) | Address::Image(url)) = address;
        match (
            self.destination(
                address,
                Origin {
                    page: OVERVIEW_PAGE,
                    guide: None,
                },
            ),
            self.site_url,
        ) {
            (Destination::AsWritten, _) if is_remote(url) || url.starts_with('#') => Relink::Keep,
            (Destination::AsWritten, Some(site_url)) if url.starts_with('/') => {
                Relink::To(format!("{}{}", split_origin(site_url).0, literal(url)))
            }
            (Destination::Inside(path), Some(site_url)) => {
                Relink::To(format!("{site_url}/{}", literal(&path)))
            }
            _ => Relink::Words,
        }
    }

    fn destination(&self, address: Address, origin: Origin) -> Destination {
        let place = |url: &str| Place::in_description(url, 0..url.len(), url);
        match address {
            Address::Image(url) if is_remote(url) => Destination::AsWritten,
            Address::Image(url) => self
                .links
                .image(url, origin.guide)
                .map_or_else(Destination::Broken, Destination::Inside),
            Address::Link(url) => match url.strip_prefix('#') {
                Some(anchor) => {
                    let path = self.links.anchor(&decoded(anchor), origin, || place(url));
                    path.map_or(Destination::AsWritten, |path| {
                        Destination::Inside(path.to_owned())
                    })
                }
                None => self.links.link(url, origin, || place(url)),
            },
        }
    }
}
