//! Lists the pages of a site.

use crate::labels::Labels;
use crate::load::paths;
use crate::model::{Endpoint, OVERVIEW_PAGE, Section, Site};
use crate::render::prose::Guide;
use crate::util::site_files::NOT_FOUND_PAGE;
use crate::util::text::humanize;

/// A page that is to be rendered.
pub struct SitePage<'p> {
    /// The page's path in the site.
    pub file: String,
    pub title: String,
    pub content: PageContent<'p>,
}

/// What a page shows.
pub enum PageContent<'p> {
    /// The sections at these indexes of the site's sections.
    Sections(&'p [usize]),
    /// One endpoint of a split section.
    Endpoint(&'p Section, &'p Endpoint),
    Guide(&'p Guide<'p>),
    NotFound,
}

impl<'p> SitePage<'p> {
    /// Returns the 404 page.
    pub fn not_found(labels: &Labels) -> Self {
        Self {
            file: NOT_FOUND_PAGE.to_owned(),
            title: labels.get("not_found").to_owned(),
            content: PageContent::NotFound,
        }
    }

    pub fn is_overview(&self) -> bool {
        self.file == OVERVIEW_PAGE
    }

    /// Returns the sections of `site` that the page shows. The page of an endpoint has none.
    pub fn sections<'s>(&self, site: &'s Site) -> Vec<&'s Section> {
        match self.content {
            PageContent::Sections(indexes) => {
                indexes.iter().map(|index| &site.sections[*index]).collect()
            }
            PageContent::Endpoint(..) | PageContent::Guide(_) | PageContent::NotFound => Vec::new(),
        }
    }

    /// Returns the guide that the page shows.
    pub fn guide(&self) -> Option<&'p Guide<'p>> {
        match self.content {
            PageContent::Guide(guide) => Some(guide),
            PageContent::Sections(_) | PageContent::Endpoint(..) | PageContent::NotFound => None,
        }
    }
}

/// Returns every page but the 404 page: the overview, the guides, the sections and the endpoints.
pub fn list<'p>(site: &'p Site, guides: &'p [Guide], labels: &Labels) -> Vec<SitePage<'p>> {
    let mut pages = Vec::new();

    // An overview that has sections is among the model's pages.
    let overview_has_sections = site.pages.iter().any(|page| page.name == OVERVIEW_PAGE);
    if !overview_has_sections {
        pages.push(SitePage {
            file: OVERVIEW_PAGE.to_owned(),
            title: labels.get("overview").to_owned(),
            content: PageContent::Sections(&[]),
        });
    }

    for guide in guides {
        pages.push(SitePage {
            file: guide.page.clone(),
            title: guide.title.clone(),
            content: PageContent::Guide(guide),
        });
    }

    for page in &site.pages {
        let title = match page.sections[..] {
            [only] => site.sections[only].title.clone(),
            _ => humanize(&paths::stem(page.name.as_ref())),
        };
        pages.push(SitePage {
            file: page.name.clone(),
            title,
            content: PageContent::Sections(&page.sections),
        });
    }

    for (section, endpoint) in site.endpoints_with_pages() {
        pages.push(SitePage {
            file: endpoint.page.clone(),
            title: format!("{} · {}", endpoint.title, section.title),
            content: PageContent::Endpoint(section, endpoint),
        });
    }
    pages
}
