//! Builds what a template receives for one page: that page's part of the model, and little else.
//!
//! The keys of the serialized structs are part of the interface: see `docs/templates.md`.

use std::cell::RefCell;
use std::sync::Arc;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::console_files::ConsoleFiles;
use super::nav::Navigation;
use super::page::{PageContent, SitePage};
use super::search;
use super::split_sections::template_sections;
use crate::config::{ApiServer, Config, Downloads};
use crate::labels::Labels;
use crate::markdown::summary;
use crate::model::{
    ApiAbout, Definition, DocumentedScheme, LifecycleStatus, OtherApi, Response, Section, Site,
    TitledLink, href,
};
use crate::render::addresses::{Assets, LinkResolver, canonical_url};
use crate::render::prose::{DescriptionRenderer, Guide, TextDirection};
use crate::render::template::{HelperEnvironment, TemplateValue};
use crate::render::versions::{SwitcherEntry, VersionLinks};
use crate::util::uri::relative_path_to_root;

/// What all pages of a site share.
pub struct SiteContext<'s> {
    pub site: &'s Site,
    pub config: &'s Config,
    pub labels: &'s Labels,
    pub navigation: &'s Navigation<'s>,
    pub assets: &'s Assets,
    pub console_files: &'s ConsoleFiles,
    pub resolver: &'s LinkResolver<'s>,
    /// The logo's path in the site.
    pub logo: Option<String>,
    pub version_links: &'s VersionLinks,
    /// The definitions that fields can link to, by their URLs.
    pub definitions: FxHashMap<String, &'s Definition>,
}

/// What `@root` holds, besides the page's `sections` and the `template_options`.
#[derive(Serialize)]
struct RootData<'r> {
    title: &'r str,
    description: &'r Option<String>,
    version: &'r Option<String>,
    api_url: &'r str,
    servers: &'r [ApiServer],
    auth: &'r Option<String>,
    security_schemes: &'r [DocumentedScheme],
    language: &'r str,
    direction: TextDirection,
    logo: &'r Option<String>,
    page: PageData<'r>,
    guide: Option<&'r Guide<'r>>,
    #[serde(flatten)]
    overview: Option<OverviewData<'r>>,
}

/// What `@root.page` holds: all that stands around a page's content.
#[derive(Serialize)]
struct PageData<'p> {
    file: &'p str,
    title: String,
    description: String,
    canonical: Option<String>,
    markdown: Option<String>,
    is_overview: bool,
    is_not_found: bool,
    section: Option<ParentSection<'p>>,
    nav: String,
    previous: Option<TitledLink>,
    next: Option<TitledLink>,
    styles: &'p [String],
    head_scripts: &'p [String],
    scripts: &'p [String],
    search_index: Option<&'static str>,
    console: String,
    versions: Vec<SwitcherEntry<'p>>,
    api_version: Option<&'p str>,
    is_older_version: bool,
    changelog: &'p Option<String>,
    root: &'p str,
}

/// The section that the page of an endpoint belongs to.
#[derive(Serialize)]
struct ParentSection<'p> {
    title: &'p str,
    href: String,
    #[serde(flatten)]
    lifecycle: &'p LifecycleStatus,
}

/// The keys of `@root` that only the overview gets.
#[derive(Serialize)]
struct OverviewData<'o> {
    about: &'o ApiAbout,
    other_apis: &'o [OtherApi],
    responses: &'o [Arc<Response>],
    downloads: Value,
    groups: Value,
}

impl SiteContext<'_> {
    fn language(&self) -> &str {
        self.config.language.as_deref().unwrap_or("en")
    }

    /// Returns the URL that leads from `page` to the root of the site.
    pub fn root_url(&self, page: &SitePage) -> String {
        match (&page.content, &self.config.site_url) {
            // Hosts serve the 404 page at any depth, where a relative URL would miss.
            (PageContent::NotFound, Some(site_url)) => absolute_root(site_url),
            _ => relative_path_to_root(&page.file),
        }
    }

    /// Returns the value of `@root` for `page`. `root` is the page's `root_url`.
    pub fn template_data<'d>(
        &self,
        page: &SitePage,
        root: &str,
        arena: &'d Bump,
    ) -> TemplateValue<'d> {
        let site = self.site;
        let sections = page.sections(site);
        let overview = if page.is_overview() {
            Some(self.overview_data())
        } else {
            None
        };
        let data = RootData {
            title: &site.title,
            description: &site.description,
            version: &site.version,
            api_url: &site.api_url,
            servers: &site.servers,
            auth: &site.auth,
            security_schemes: &site.security_schemes,
            language: self.language(),
            direction: TextDirection::of(self.language()),
            logo: &self.logo,
            page: self.page_data(page, root, &sections),
            guide: page.guide(),
            overview,
        };

        let mut options = Vec::new();
        for (key, option) in &self.config.template_options {
            let key: &str = arena.alloc_str(key);
            options.push((key, TemplateValue::of(option, arena)));
        }

        // An option can replace any key except `sections`.
        TemplateValue::of(&data, arena)
            .with_members(&options, arena)
            .with_members(&[("sections", template_sections(page, site, arena))], arena)
    }

    fn page_data<'p>(
        &'p self,
        page: &'p SitePage,
        root: &'p str,
        sections: &[&Section],
    ) -> PageData<'p> {
        let assets = self.assets;
        let is_not_found = matches!(page.content, PageContent::NotFound);

        let title = if page.is_overview() {
            self.site.title.clone()
        } else {
            self.full_title(page)
        };
        let canonical = if is_not_found {
            None
        } else {
            self.canonical(page, root)
        };
        let search_index = if assets.searches {
            Some(search::INDEX_FILE)
        } else {
            None
        };

        PageData {
            file: &page.file,
            title,
            description: self.meta_description(page, sections),
            canonical,
            markdown: self.markdown_href(page),
            is_overview: page.is_overview(),
            is_not_found,
            section: parent_section(page),
            nav: self
                .navigation
                .html(&page.file, root, sections, page.guide()),
            previous: self.navigation.previous(&page.file),
            next: self.navigation.next(&page.file),
            styles: &assets.styles,
            head_scripts: &assets.head_scripts,
            scripts: &assets.scripts,
            search_index,
            console: self.console_files.urls_for(&page.file, assets),
            versions: self.version_links.switcher(&page.file),
            api_version: self.version_links.current_name(),
            is_older_version: self.config.versions.is_older(),
            changelog: &self.version_links.changelog_href,
            root,
        }
    }

    /// Returns the URL that search engines should show for `page`. For a page of an older version,
    /// that is the same page in the newest, if there is one.
    fn canonical(&self, page: &SitePage, root: &str) -> Option<String> {
        if let Some(url) = self.version_links.url_in_newest(&page.file, root) {
            return Some(url);
        }
        let site_url = self.config.site_url.as_ref()?;
        Some(canonical_url(site_url, &page.file))
    }

    fn full_title(&self, page: &SitePage) -> String {
        format!("{} · {}", page.title, self.site.title)
    }

    /// Returns the summary of the page's guide, endpoint or only section, else that of the site, else its title.
    fn meta_description(&self, page: &SitePage, sections: &[&Section]) -> String {
        if let PageContent::Endpoint(_, endpoint) = page.content {
            return match &endpoint.description {
                Some(description) => summary(description),
                None => format!("{}: {}", endpoint.title, endpoint.address()),
            };
        }

        let own_description = match (page.guide(), sections) {
            (Some(guide), _) if !guide.is_generated => Some(guide.summary.as_str()),
            (_, [only]) if !page.is_overview() => only.description.as_deref(),
            _ => None,
        };

        match own_description.or(self.site.description.as_deref()) {
            Some(description) => summary(description),
            None => self.full_title(page),
        }
    }

    /// Returns the path in the site of the page's Markdown download, if it has one.
    fn markdown_href(&self, page: &SitePage) -> Option<String> {
        let has_markdown_form = match page.content {
            PageContent::Sections(_) | PageContent::Endpoint(..) => true,
            PageContent::Guide(guide) => !guide.is_generated,
            PageContent::NotFound => false,
        };
        if !self.config.downloads.markdown || !has_markdown_form {
            return None;
        }
        Some(href(&Downloads::markdown_file_for(&page.file), ""))
    }

    fn overview_data(&self) -> OverviewData<'_> {
        let downloads = self.config.downloads.site_wide_files();
        let downloads =
            downloads.map(|(file, label)| json!({"href": file, "title": self.labels.get(label)}));

        OverviewData {
            about: &self.site.about,
            other_apis: &self.site.other_apis,
            responses: &self.site.responses,
            downloads: downloads.collect(),
            groups: self.navigation.cards(),
        }
    }
}

fn parent_section<'p>(page: &SitePage<'p>) -> Option<ParentSection<'p>> {
    match page.content {
        PageContent::Endpoint(section, _) => Some(ParentSection {
            title: &section.title,
            href: href(&section.page, &section.id),
            lifecycle: &section.lifecycle,
        }),
        _ => None,
    }
}

/// Returns the path of `site_url` with a slash at both ends: `/docs/` for `https://example.com/docs`.
fn absolute_root(site_url: &str) -> String {
    // The path follows the two slashes of the scheme and the one after the host.
    match site_url.splitn(4, '/').nth(3) {
        Some(path) => format!("/{path}/"),
        None => "/".to_owned(),
    }
}

/// What the template helpers of one page work with.
pub struct PageEnvironment<'p, 's> {
    site_context: &'p SiteContext<'s>,
    pub descriptions: RefCell<DescriptionRenderer<'p, 's>>,
}

impl<'p, 's> PageEnvironment<'p, 's> {
    pub fn new(site_context: &'p SiteContext<'s>, page: &'p SitePage) -> Self {
        let direction = TextDirection::of(site_context.language());
        let descriptions = DescriptionRenderer::new(
            site_context.resolver,
            site_context.labels,
            &page.file,
            direction,
        );
        Self {
            site_context,
            descriptions: RefCell::new(descriptions),
        }
    }
}

impl HelperEnvironment for PageEnvironment<'_, '_> {
    fn label<'l>(&'l self, key: &'l str) -> &'l str {
        self.site_context.labels.get(key)
    }

    fn asset(&self, name: &str) -> Option<&str> {
        self.site_context
            .assets
            .by_name
            .get(name)
            .map(String::as_str)
    }

    fn navigation(&self) -> Value {
        self.site_context.navigation.to_json()
    }

    fn definition_at(&self, url: &str) -> Option<&Definition> {
        self.site_context.definitions.get(url).copied()
    }

    fn push_markdown(&self, out: &mut String, text: &str, root: &str) {
        self.descriptions.borrow_mut().push(out, text, root);
    }
}
