//! Which pages a site has.

use crate::model::{OVERVIEW_PAGE, Site};
use crate::render::prose::Guide;
use crate::render::sources::Labels;

pub struct Page<'p> {
    pub file: String,
    pub title: String,
    pub content: Content<'p>,
}

pub enum Content<'p> {
    /// Positions in the site's sections.
    Sections(&'p [usize]),
    Guide(&'p Guide<'p>),
    NotFound,
}

/// Every page but the 404 page.
pub fn list<'p>(site: &'p Site, guides: &'p [Guide], labels: &Labels) -> Vec<Page<'p>> {
    let mut pages = Vec::new();
    if site.pages.iter().all(|page| page.name != OVERVIEW_PAGE) {
        pages.push(Page {
            file: OVERVIEW_PAGE.to_owned(),
            title: labels.get("overview").to_owned(),
            content: Content::Sections(&[]),
        });
    }
    pages.extend(guides.iter().map(|guide| Page {
        file: guide.page.clone(),
        title: guide.title.clone(),
        content: Content::Guide(guide),
    }));
    pages.extend(site.pages.iter().map(|page| {
        let title = match page.sections[..] {
            [only] => site.sections[only].title.clone(),
            _ => crate::util::text::humanize(&crate::load::paths::stem(page.name.as_ref())),
        };
        Page {
            file: page.name.clone(),
            title,
            content: Content::Sections(&page.sections),
        }
    }));
    pages
}
