//! Where the links in descriptions lead for a reader who is not on the site.

use super::addresses::{Destination, Links, Origin, Place, decoded};
use super::sources::{guide_files, static_files};
use crate::config::Config;
use crate::load::Disk;
use crate::markdown::{Address, Relink, Relinker, is_remote};
use crate::model::{OVERVIEW_PAGE, Site};
use crate::uri::{literal, split_origin};

/// Runs `work` with what turns the site's own addresses into URLs under `site_url`, or into words without it.
/// Broken links are for a build to report.
pub fn with_outside_links<T>(site: &Site, disk: &Disk, config: &Config, work: impl FnOnce(Relinker) -> T) -> T {
    let (mut statics, mut guides) = (Vec::new(), Vec::new());
    if config.site_url.is_some() {
        statics = static_files::read(disk, config, &mut Vec::new());
        guides = guide_files::read(disk, config, &statics, &mut Vec::new());
    }
    let outside =
        Outside { links: Links::new(site, config, disk, &guides, &statics), site_url: config.site_url.as_deref() };
    work(&|address| outside.relink(address))
}

struct Outside<'l> {
    links: Links<'l>,
    site_url: Option<&'l str>,
}

impl Outside<'_> {
    fn relink(&self, address: Address) -> Relink {
        let (Address::Link(url) | Address::Image(url)) = address;
        match (self.destination(address), self.site_url) {
            (Destination::AsWritten, _) if is_remote(url) || url.starts_with('#') => Relink::Keep,
            (Destination::AsWritten, Some(site_url)) if url.starts_with('/') => {
                Relink::To(format!("{}{}", split_origin(site_url).0, literal(url)))
            }
            (Destination::Inside(path), Some(site_url)) => Relink::To(format!("{site_url}/{}", literal(&path))),
            _ => Relink::Words,
        }
    }

    fn destination(&self, address: Address) -> Destination {
        let origin = Origin { page: OVERVIEW_PAGE, guide: None };
        let place = |url: &str| Place::in_description(url, 0..url.len(), url);
        match address {
            Address::Image(url) if is_remote(url) => Destination::AsWritten,
            Address::Image(url) => self.links.image(url, None).map_or_else(Destination::Broken, Destination::Inside),
            Address::Link(url) => match url.strip_prefix('#') {
                Some(anchor) => {
                    let path = self.links.anchor(&decoded(anchor), origin, || place(url));
                    path.map_or(Destination::AsWritten, |path| Destination::Inside(path.to_owned()))
                }
                None => self.links.link(url, origin, || place(url)),
            },
        }
    }
}
