//! What a template receives for one page: that page's part of the model, and little else.

use std::cell::RefCell;
use std::sync::Arc;

use bumpalo::Bump;
use serde::Serialize;
use serde_json::{Value, json};

use super::nav::Nav;
use super::page::{Content, Page};
use crate::config::{Config, Downloads, Server};
use crate::markdown::summary;
use crate::model::{OVERVIEW_PAGE, Response, Scheme, Section, Site, Target, href};
use crate::render::addresses::{Assets, Links, canonical};
use crate::render::prose::{Descriptions, Direction, Guide};
use crate::render::sources::Labels;
use crate::render::template::{Data, Environment};
use crate::render::versions::{Neighbours, Switch};
use crate::util::uri::way_to_the_root;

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

/// What `@root` holds, beside the page's sections and the `template_options`. The keys are part of the interface.
#[derive(Serialize)]
struct Root<'r> {
    title: &'r str,
    description: &'r Option<String>,
    version: &'r Option<String>,
    api_url: &'r str,
    servers: &'r [Server],
    auth: &'r Option<String>,
    security_schemes: &'r [Scheme],
    language: &'r str,
    direction: Direction,
    logo: &'r Option<String>,
    page: Frame<'r>,
    guide: Option<&'r Guide<'r>>,
    #[serde(flatten)]
    overview: Option<Overview<'r>>,
}

/// All that stands around a page's content.
#[derive(Serialize)]
struct Frame<'f> {
    file: &'f str,
    title: String,
    description: String,
    canonical: Option<String>,
    markdown: Option<String>,
    is_overview: bool,
    is_not_found: bool,
    nav: String,
    previous: Option<Target>,
    next: Option<Target>,
    styles: &'f [String],
    head_scripts: &'f [String],
    scripts: &'f [String],
    search_index: Option<&'static str>,
    console: String,
    versions: Vec<Switch<'f>>,
    api_version: Option<&'f str>,
    is_older_version: bool,
    changelog: &'f Option<String>,
    root: &'f str,
}

/// What only the overview gets.
#[derive(Serialize)]
struct Overview<'o> {
    responses: &'o [Arc<Response>],
    downloads: Value,
    groups: Value,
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
                format!(
                    "/{}",
                    url.splitn(4, '/')
                        .nth(3)
                        .map(|path| format!("{path}/"))
                        .unwrap_or_default()
                )
            }
            _ => way_to_the_root(&page.file),
        }
    }

    pub fn context<'d>(&self, page: &Page, root: &str, arena: &'d Bump) -> Data<'d> {
        let site = self.site;
        let (sections, guide): (Vec<&Section>, _) = match page.content {
            Content::Sections(positions) => (
                positions
                    .iter()
                    .map(|position| &site.sections[*position])
                    .collect(),
                None,
            ),
            Content::Guide(guide) => (Vec::new(), Some(guide)),
            Content::NotFound => Default::default(),
        };
        let root = Root {
            title: &site.title,
            description: &site.description,
            version: &site.version,
            api_url: &site.api_url,
            servers: &site.servers,
            auth: &site.auth,
            security_schemes: &site.security_schemes,
            language: self.language(),
            direction: Direction::of(self.language()),
            logo: &self.logo,
            page: self.frame(page, root, &sections, guide),
            guide,
            overview: (page.file == OVERVIEW_PAGE).then(|| self.overview()),
        };
        let options = self.config.template_options.iter();
        let options: Vec<_> = options
            .map(|(key, option)| (&*arena.alloc_str(key), Data::of(option, arena)))
            .collect();
        Data::of(&root, arena)
            .with(&options, arena)
            .with(&[("sections", Data::of(&sections, arena))], arena)
    }

    fn frame<'f>(
        &'f self,
        page: &'f Page,
        root: &'f str,
        sections: &[&Section],
        guide: Option<&Guide>,
    ) -> Frame<'f> {
        let (site, config, assets) = (self.site, self.config, self.assets);
        let is_overview = page.file == OVERVIEW_PAGE;
        let is_not_found = matches!(page.content, Content::NotFound);
        let own_description = match (sections, guide) {
            (_, Some(guide)) if !guide.is_made => Some(guide.summary.as_str()),
            ([only], _) if !is_overview => only.description.as_deref(),
            _ => None,
        };
        let long_title = || format!("{} · {}", page.title, site.title);
        let has_markdown =
            config.downloads.markdown && !is_not_found && guide.is_none_or(|guide| !guide.is_made);
        let (previous, next) = self.nav.neighbours(&page.file);
        Frame {
            file: &page.file,
            title: if is_overview {
                site.title.clone()
            } else {
                long_title()
            },
            description: own_description
                .or(site.description.as_deref())
                .map_or_else(long_title, summary),
            canonical: config
                .site_url
                .as_deref()
                .filter(|_| !is_not_found)
                .map(|url| canonical(url, &page.file)),
            markdown: has_markdown.then(|| href(&Downloads::markdown_of(&page.file), "")),
            is_overview,
            is_not_found,
            nav: self.nav.html(&page.file, root, sections, guide),
            previous,
            next,
            styles: &assets.styles,
            head_scripts: &assets.head_scripts,
            scripts: &assets.scripts,
            search_index: assets.searches.then_some(super::search::FILE),
            console: assets.console.join(" "),
            versions: self.neighbours.switches(&page.file),
            api_version: self.neighbours.name(),
            is_older_version: config.versions.is_older(),
            changelog: &self.neighbours.changelog_href,
            root,
        }
    }

    fn overview(&self) -> Overview<'_> {
        let download = |(file, label)| json!({"href": file, "title": self.labels.get(label)});
        Overview {
            responses: &self.site.responses,
            downloads: self.config.downloads.of_the_site().map(download).collect(),
            groups: self.nav.cards(),
        }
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
