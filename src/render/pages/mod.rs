//! Renders the pages, and the files that list them.
//!
//! Read the files in this order:
//!
//! - `page`: which pages a site has.
//! - `split_sections`: the sections of a page, where endpoints have pages of their own.
//! - `console_files`: which file has the console's data for each page.
//! - `context`: the data that a template receives for one page.
//! - `nav/`: the navigation.
//! - `search`: what the search can find.
//! - `search_parts`: the parts that hold the fields of a large search index.
//! - `search_files`: the files of the search index.
//! - `crawler_files`: the sitemap and `llms.txt`.
//! - `legacy_anchors`: the anchors of json-schema-docs-generator.

mod console_files;
mod context;
mod crawler_files;
mod legacy_anchors;
mod nav;
mod page;
mod search;
mod search_files;
mod search_parts;
mod split_sections;

use bumpalo::Bump;
pub use console_files::ConsoleFiles;
use context::PageEnvironment;
pub use context::SiteContext;
pub use nav::Navigation;
pub use page::{SitePage, list};
use rayon::prelude::*;

use super::prose::Guide;
use super::sources::templates::{DEFAULT_PAGE_TEMPLATE, page_override};
use super::template::{self, Templates};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::hooks::Hooks;
use crate::util::parallel::par_iter_unbatched;
use crate::util::site_files::{NOT_FOUND_PAGE, SiteFiles};

/// The bytes that are reserved for a page's data before it is built.
const INITIAL_ARENA_CAPACITY: usize = 64 << 10;

/// A page's path in the site, and its HTML.
pub struct RenderedPage {
    pub file: String,
    pub html: String,
}

/// Renders `pages` in parallel, and a 404 page if the site needs one.
pub fn render(
    pages: &[SitePage],
    site_context: &SiteContext,
    templates: &Templates,
    hooks: &Hooks,
) -> Vec<Result<RenderedPage, Diagnostic>> {
    let not_found = if needs_not_found_page(pages, templates, site_context.config) {
        Some(SitePage::not_found(site_context.labels))
    } else {
        None
    };

    par_iter_unbatched(pages.par_iter().chain(&not_found))
        .map(|page| render_page(page, site_context, templates, hooks))
        .collect()
}

/// Returns the search index, the sitemap and `llms.txt`, as far as the site has them.
pub fn index_files(pages: &[SitePage], guides: &[Guide], site_context: &SiteContext) -> SiteFiles {
    let site = site_context.site;
    let config = site_context.config;

    let mut files = SiteFiles::new();
    if site_context.assets.searches {
        let entries = search::pages(site, guides, site_context.labels);
        files = search_files::write(entries, site_context.assets.reads_search_parts);
    }
    if let Some(site_url) = &config.site_url
        && let Some(sitemap) = crawler_files::sitemap(site_url, pages, site_context.version_links)
    {
        files.insert("sitemap.xml".to_owned(), sitemap.into_bytes());
    }

    let llms_txt = crawler_files::llms_txt(site, config, guides);
    files.insert("llms.txt".to_owned(), llms_txt.into_bytes());
    files
}

/// Whether the build adds a 404 page. It adds one only at the root of the site, and not if the user has
/// such a page or has a template of their own for every page.
fn needs_not_found_page(pages: &[SitePage], templates: &Templates, config: &Config) -> bool {
    let uses_default_template = pages
        .iter()
        .any(|page| page_override(&page.file, templates, config).is_none());
    let has_one = pages.iter().any(|page| page.file == NOT_FOUND_PAGE);

    uses_default_template && !has_one && !config.versions.is_older()
}

fn render_page(
    page: &SitePage,
    site_context: &SiteContext,
    templates: &Templates,
    hooks: &Hooks,
) -> Result<RenderedPage, Diagnostic> {
    let mut html = run_template(page, site_context, templates, hooks)?;
    if site_context.config.in_package_json {
        html = legacy_anchors::add(html, &page.sections(site_context.site));
    }

    Ok(RenderedPage {
        file: page.file.clone(),
        html,
    })
}

/// Returns what the page's template, or the template engine that a program has registered, writes.
fn run_template(
    page: &SitePage,
    site_context: &SiteContext,
    templates: &Templates,
    hooks: &Hooks,
) -> Result<String, Diagnostic> {
    let root = site_context.root_url(page);
    let arena = Bump::with_capacity(INITIAL_ARENA_CAPACITY);
    let data = site_context.template_data(page, &root, &arena);

    if let Some(engine) = &hooks.engine {
        return engine.render(&page.file, &data.to_json()).map_err(|error| {
            let message = format!("cannot render {}: {error}", page.file);
            Diagnostic::error(Code::Template, message)
        });
    }

    let own_template = page_override(&page.file, templates, site_context.config);
    let Some(template) = own_template.or(templates.get(DEFAULT_PAGE_TEMPLATE)) else {
        return Ok(String::new());
    };

    let environment = PageEnvironment::new(site_context, page);
    let html = template::render(template, templates, data, &arena, &root, &environment)?;

    // If a description has taken an id that a template also uses, the page is rendered once more.
    let restarted = environment
        .descriptions
        .borrow()
        .restart_after_id_clash(&html);
    match restarted {
        Some(descriptions) => {
            environment.descriptions.replace(descriptions);
            template::render(template, templates, data, &arena, &root, &environment)
        }
        None => Ok(html),
    }
}
