//! The site model to files in memory, in layers. Each uses only those before it:
//! `template`, `sources`, `addresses`, `prose`, `versions`, `pages`.

mod addresses;
mod from_outside;
mod pages;
mod prose;
pub mod redirects;
mod sources;
mod template;
pub mod versions;

use addresses::{Assets, Links};
pub use from_outside::{Outside, beside_the_pages, with_outside_links};
use pages::{Nav, Page, SiteContext};
use prose::Guide;
use sources::guide_files::{self, GuideFile};
use sources::static_files::{self, StaticFile};
pub use sources::templates::BUILT_IN_TEMPLATES;
pub use sources::{Appearance, BUILT_IN_THEMES};
use versions::Neighbours;

use crate::api::Api;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Stopped, stop_on_error};
use crate::hooks::Hooks;
use crate::load::Disk;
use crate::util::site_files::Files;

/// Every file of a site, and how many of them are pages.
pub struct Rendered {
    pub files: Files,
    pub pages: usize,
}

/// What a site has besides its API.
pub struct Additions {
    pub appearance: Appearance,
    /// Files that are made elsewhere: the downloads, and the console's data.
    pub downloads: Files,
    pub neighbours: Neighbours,
}

pub fn site(
    api: &Api,
    additions: Additions,
    disk: &Disk,
    hooks: &Hooks,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Rendered, Stopped> {
    let (site, config) = (&api.site, api.config());
    let Additions {
        appearance,
        downloads,
        mut neighbours,
    } = additions;
    let Appearance {
        labels,
        theme,
        templates,
    } = appearance;
    let statics = static_files::read(disk, config, diagnostics);
    diagnostics.extend(static_files::with_private_parts(
        &statics, site, disk, config,
    ));
    let guide_files = guide_files::read(disk, config, &statics, diagnostics);
    let links = Links::new(site, config, disk, &guide_files, &statics);
    let changelog = neighbours
        .changelog
        .take()
        .map(|changelog| changelog.into_guide(&labels));
    let guides: Vec<_> = guide_files
        .iter()
        .map(|file| Guide::new(file, &links, &labels))
        .chain(changelog)
        .collect();
    let pages = pages::list(site, &guides, &labels);
    if hooks.engine.is_none() {
        diagnostics.extend(sources::template_use::check(
            &templates,
            pages.iter().map(|page| &*page.file),
            config,
        ));
    }
    let nav = Nav::new(site, &guides, &labels);

    diagnostics.extend(
        statics
            .iter()
            .filter_map(|file| clash_with_download(file, &downloads, config)),
    );
    let mut files = downloads;
    let assets = Assets::publish(&theme, config, nav.script(), &mut files);
    let logo = config.logo.as_ref().and_then(|logo| links.logo(logo));
    let shared = SiteContext {
        site,
        config,
        labels: &labels,
        nav: &nav,
        assets: &assets,
        logo,
        links: &links,
        neighbours: &neighbours,
    };
    let (rendered, indexes) = rayon::join(
        || pages::render(&pages, &shared, &templates, hooks),
        || pages::indexes(&pages, &guides, &shared),
    );
    diagnostics.extend(templates.values().flat_map(template::Template::warnings));
    files.extend(indexes);
    files.extend(
        rendered
            .into_iter()
            .filter_map(|page| page.map_err(|error| diagnostics.push(error)).ok()),
    );

    diagnostics.extend(
        statics
            .iter()
            .filter_map(|file| clash_with_page(file, &pages, config)),
    );
    let pages = pages.len();
    // The check of the links needs only the names of the static files.
    files.extend(statics.iter().map(|file| (file.name.clone(), Vec::new())));
    links.finish(&mut files, diagnostics);
    add_aliases(&guide_files, &mut files);
    files.extend(statics.into_iter().map(|file| (file.name, file.bytes)));
    stop_on_error(diagnostics).map(|()| Rendered { files, pages })
}

/// An alias is a whole copy, since a redirect would need a script to keep the anchor.
fn add_aliases(guides: &[GuideFile], files: &mut Files) {
    for guide in guides {
        if let (Some(alias), Some(page)) = (&guide.name.alias, files.get(&guide.name.page)) {
            let copy = page.clone();
            files.entry(alias.clone()).or_insert(copy);
        }
    }
}

fn clash_with_page(file: &StaticFile, pages: &[Page], config: &Config) -> Option<Diagnostic> {
    pages
        .iter()
        .any(|page| page.file.eq_ignore_ascii_case(&file.name))
        .then(|| {
            let message = format!(
                "the static file {} has the name of a page",
                config.name_of(&file.path)
            );
            Diagnostic::error(Code::Config, message).help("rename one of the two")
        })
}

fn clash_with_download(
    file: &StaticFile,
    downloads: &Files,
    config: &Config,
) -> Option<Diagnostic> {
    downloads.contains_key(&file.name).then(|| {
        let message = format!(
            "the static file {} has the name of a file that the build writes",
            config.name_of(&file.path)
        );
        Diagnostic::error(Code::Config, message)
            .help("rename it, or change `downloads` or `try_it`")
    })
}
