//! Renders the model of a site to files in memory.
//!
//! The folders are layers, each of which uses only those before it. [`site`] drives them. Read them in
//! this order:
//!
//! - `template/`: parses and evaluates Handlebars templates.
//! - `sources/`: reads the theme, templates, guides and static files.
//! - `addresses/`: decides where each page, asset and linked file is, and checks the links.
//! - `prose/`: turns descriptions and guides into HTML.
//! - `versions/`: links the versions of a site, and writes the changelog.
//! - `pages/`: renders the pages, the navigation and the search index.
//! - `redirects/`: writes the pages that lead from old addresses to new ones.
//! - `export_links`: resolves the links in descriptions for the exports.

mod addresses;
mod export_links;
mod pages;
mod prose;
pub mod redirects;
mod sources;
mod template;
pub mod versions;

use std::collections::BTreeSet;

pub use addresses::fingerprinted;
use addresses::{Assets, LinkResolver};
pub use export_links::{ExportLinks, with_absolute_links, with_export_links};
pub use pages::ConsoleFiles;
use pages::{Navigation, SiteContext, SitePage};
use prose::Guide;
use sources::guide_files::{self, GuideFile};
use sources::static_files::{self, StaticFile};
use sources::template_lints;
pub use sources::templates::BUILT_IN_TEMPLATES;
pub use sources::{Appearance, default_theme_files};
use template::Templates;
use versions::VersionLinks;

use crate::api::Api;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Stopped, stop_on_error};
use crate::hooks::Hooks;
use crate::load::Disk;
use crate::util::site_files::SiteFiles;

/// Every file of a site, and how many of them are pages.
pub struct RenderedSite {
    pub files: SiteFiles,
    pub pages: usize,
    /// The files of the console's data that the pages of one version load. They are still empty.
    pub console_files: ConsoleFiles,
}

/// What goes into a site besides its API.
pub struct SiteInputs {
    pub appearance: Appearance,
    /// Files that are made elsewhere: the downloads, and the console's data.
    pub downloads: SiteFiles,
    pub version_links: VersionLinks,
}

/// Renders one version of a site.
pub fn site(
    api: &Api,
    inputs: SiteInputs,
    disk: &Disk,
    hooks: &Hooks,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<RenderedSite, Stopped> {
    let site = &api.site;
    let config = api.config();
    let Appearance {
        labels,
        theme,
        templates,
    } = inputs.appearance;
    let mut version_links = inputs.version_links;
    let mut files = inputs.downloads;

    let static_files = static_files::read(disk, config, diagnostics);
    static_files::report_private_parts(&static_files, site, disk, config, diagnostics);
    let guide_files = guide_files::read(disk, config, &static_files, diagnostics);
    let resolver = LinkResolver::new(site, config, disk, &guide_files, &static_files);

    let mut guides: Vec<_> = guide_files
        .iter()
        .map(|file| Guide::new(file, &resolver, &labels))
        .collect();
    if let Some(changelog) = version_links.changelog.take() {
        guides.push(changelog.into_guide(&labels));
    }

    let pages = pages::list(site, &guides, &labels);
    if hooks.engine.is_none() {
        let page_files = pages.iter().map(|page| page.file.as_str());
        diagnostics.extend(template_lints::check(&templates, page_files, config));
    }
    let console_files = ConsoleFiles::new(site, &guides, &theme);
    console_files.reserve(&mut files);
    report_download_clashes(&static_files, &files, config, diagnostics);

    let navigation = Navigation::new(site, &guides, &labels);
    let assets = Assets::publish(&theme, config, navigation.script(), &mut files);
    let site_context = SiteContext {
        site,
        config,
        labels: &labels,
        navigation: &navigation,
        assets: &assets,
        console_files: &console_files,
        logo: config
            .logo
            .as_ref()
            .and_then(|logo| resolver.resolve_logo(logo)),
        resolver: &resolver,
        version_links: &version_links,
        definitions: site.definitions_by_url(),
    };
    files.extend(render_pages(
        &pages,
        &guides,
        &site_context,
        &templates,
        hooks,
        diagnostics,
    ));
    report_page_clashes(&static_files, &pages, config, diagnostics);
    let page_count = pages.len();

    // The check of the links needs only the names of the static files, so their content is added last.
    files.extend(
        static_files
            .iter()
            .map(|file| (file.name.clone(), Vec::new())),
    );
    resolver.finish(&mut files, diagnostics);
    add_guide_aliases(&guide_files, &mut files);
    files.extend(static_files.into_iter().map(|file| (file.name, file.bytes)));

    stop_on_error(diagnostics)?;
    Ok(RenderedSite {
        files,
        pages: page_count,
        console_files,
    })
}

/// Returns the pages and the files that list them, which are made in parallel.
fn render_pages(
    pages: &[SitePage],
    guides: &[Guide],
    site_context: &SiteContext,
    templates: &Templates,
    hooks: &Hooks,
    diagnostics: &mut Vec<Diagnostic>,
) -> SiteFiles {
    let (results, mut files) = rayon::join(
        || pages::render(pages, site_context, templates, hooks),
        || pages::index_files(pages, guides, site_context),
    );

    for template in templates.values() {
        diagnostics.extend(template.warnings());
    }
    for result in results {
        match result {
            Ok(page) => {
                files.insert(page.file, page.html.into_bytes());
            }
            Err(error) => diagnostics.push(error),
        }
    }
    files
}

/// Publishes each guide under its alias too, unless another file has that name.
/// An alias is a whole copy, because a redirect would need a script to keep the anchor.
fn add_guide_aliases(guides: &[GuideFile], files: &mut SiteFiles) {
    for guide in guides {
        if let Some(alias) = &guide.name.alias
            && !files.contains_key(alias)
            && let Some(page) = files.get(&guide.name.page)
        {
            files.insert(alias.clone(), page.clone());
        }
    }
}

/// Reports each static file that has the name of one of the `downloads`.
fn report_download_clashes(
    static_files: &[StaticFile],
    downloads: &SiteFiles,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for file in static_files {
        if downloads.contains_key(&file.name) {
            let name = config.name_of(&file.path);
            let message =
                format!("the static file {name} has the name of a file that the build writes");
            let hint = "rename it, or change `downloads` or `try_it`";
            diagnostics.push(Diagnostic::error(Code::Config, message).help(hint));
        }
    }
}

/// Reports each static file that has the name of a page, in any letter case.
fn report_page_clashes(
    static_files: &[StaticFile],
    pages: &[SitePage],
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let page_names: BTreeSet<_> = pages
        .iter()
        .map(|page| page.file.to_ascii_lowercase())
        .collect();
    for file in static_files {
        if page_names.contains(&file.name.to_ascii_lowercase()) {
            let name = config.name_of(&file.path);
            let message = format!("the static file {name} has the name of a page");
            diagnostics
                .push(Diagnostic::error(Code::Config, message).help("rename one of the two"));
        }
    }
}
