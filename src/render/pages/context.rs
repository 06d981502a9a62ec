//! What a template receives for one page: that page's part of the model, and little else.

use std::cell::RefCell;

use bumpalo::Bump;
use serde_json::{Value, json};

use super::nav::Nav;
use super::page::{Content, Page};
use crate::config::{Config, Downloads};
use crate::markdown::summary;
use crate::model::OVERVIEW_PAGE;
use crate::model::{Section, Site, href};
use crate::render::addresses::{Assets, Links, canonical};
use crate::render::prose::{Descriptions, Direction};
use crate::render::sources::Labels;
use crate::render::template::{Data, Environment};
use crate::render::versions::Neighbours;
use crate::uri::way_to_the_root;

/// What all pages share.
pub struct SiteContext<'s> {
    pub site: &'s Site,
    pub config: &'s Config,
    pub labels: &'s Labels,
    pub nav: &'s Nav<'s>,
    pub assets: &'s Assets,
    pub links: &'s Links<'s>,
    pub logo: Option<String>,
    pub neighbours: &'s Neighbours,
}

impl SiteContext<'_> {
    pub fn language(&self) -> &str {
        self.config.language.as_deref().unwrap_or("en")
    }

    /// The way from `page` to the root of the site.
    pub fn root(&self, page: &Page) -> String {
        match (&self.config.site_url, &page.content) {
            // Hosts serve this page at any depth, where a relative URL would miss.
            (Some(url), Content::NotFound) => {
                format!("/{}", url.splitn(4, '/').nth(3).map(|path| format!("{path}/")).unwrap_or_default())
            }
            _ => way_to_the_root(&page.file),
        }
    }

    pub fn context<'d>(&self, page: &Page, root: &str, arena: &'d Bump) -> Data<'d> {
        let (site, config) = (self.site, self.config);
        let is_overview = page.file == OVERVIEW_PAGE;
        let is_not_found = matches!(page.content, Content::NotFound);
        let (sections, guide): (Vec<&Section>, _) = match page.content {
            Content::Sections(positions) => {
                (positions.iter().map(|position| &site.sections[*position]).collect(), None)
            }
            Content::Guide(guide) => (Vec::new(), Some(guide)),
            Content::NotFound => Default::default(),
        };
        let own_description = match (&sections[..], guide) {
            (_, Some(guide)) if !guide.is_made => Some(guide.summary.as_str()),
            ([only], _) if !is_overview => only.description.as_deref(),
            _ => None,
        };

        let (previous, next) = self.nav.neighbours(&page.file);
        let mut context = json!({
            "title": site.title,
            "description": site.description,
            "version": site.version,
            "api_url": site.api_url,
            "servers": site.servers,
            "auth": site.auth,
            "security_schemes": site.security_schemes,
            "language": self.language(),
            "direction": Direction::of(self.language()),
            "logo": self.logo,
            "page": {
                "file": page.file,
                "title": if is_overview { site.title.clone() } else { format!("{} · {}", page.title, site.title) },
                "description": own_description.or(site.description.as_deref()).map_or_else(|| format!("{} · {}", page.title, site.title), summary),
                "canonical": config.site_url.as_deref().filter(|_| !is_not_found).map(|url| canonical(url, &page.file)),
                "markdown": (config.downloads.markdown && !is_not_found && guide.is_none_or(|guide| !guide.is_made)).then(|| href(&Downloads::markdown_of(&page.file), "")),
                "is_overview": is_overview,
                "is_not_found": is_not_found,
                "nav": self.nav.html(&page.file, root, &sections, guide),
                "previous": previous,
                "next": next,
                "styles": self.assets.styles,
                "head_scripts": self.assets.head_scripts,
                "scripts": self.assets.scripts,
                "search_index": self.assets.searches.then_some(super::search::FILE),
                "console": self.assets.console.join(" "),
                "versions": self.neighbours.switches(&page.file),
                "api_version": self.neighbours.name(),
                "is_older_version": config.versions.is_older(),
                "changelog": self.neighbours.changelog_href,
                "root": root,
            },
            "guide": guide,
        });
        if is_overview {
            context["responses"] = json!(site.responses);
            let download = |(file, label)| json!({"href": file, "title": self.labels.get(label)});
            context["downloads"] = config.downloads.of_the_site().map(download).collect();
            context["groups"] = self.nav.cards();
        }
        for (key, option) in &config.template_options {
            context[key] = option.clone();
        }
        Data::of(&context, arena).with(&[("sections", Data::of(&sections, arena))], arena)
    }
}

/// What the helpers of one page work with.
pub struct PageEnvironment<'p, 's> {
    pub shared: &'p SiteContext<'s>,
    pub descriptions: RefCell<Descriptions<'p, 's>>,
}

impl Environment for PageEnvironment<'_, '_> {
    fn label<'l>(&'l self, key: &'l str) -> &'l str {
        self.shared.labels.get(key)
    }

    fn asset(&self, name: &str) -> Option<&str> {
        self.shared.assets.by_name.get(name).map(String::as_str)
    }

    fn navigation(&self) -> Value {
        self.shared.nav.outline()
    }

    fn push_markdown(&self, out: &mut String, text: &str, root: &str) {
        self.descriptions.borrow_mut().push(out, text, root);
    }
}
