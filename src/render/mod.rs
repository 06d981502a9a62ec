//! The site model to files in memory.

mod accent;
mod context;
mod guides;
mod highlight;
mod hosting;
mod html;
mod labels;
mod links;
mod markdown;
mod nav;
mod search;
mod template;
mod templates;
mod theme;

use std::collections::BTreeMap;

use context::{Content, Page, Surroundings};
pub use html::escape;
use labels::Labels;
use links::Links;
pub use markdown::markdown_without_html;
use nav::Nav;
use rayon::prelude::*;
use template::Templates;
pub use templates::BUILT_IN_TEMPLATES;
pub use theme::BUILT_IN_THEMES;
use theme::Theme;

use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Stopped, stop_on_error};
use crate::hooks::Hooks;
use crate::load::Disk;
use crate::model::Site;
use crate::resolve::{Linked, OVERVIEW_PAGE};

/// The content of each file, by its path in the output folder.
pub type Files = BTreeMap<String, Vec<u8>>;

pub const NOT_FOUND_PAGE: &str = "404.html";

/// How the site looks. It needs no schema, so it is prepared while they load.
pub struct Look {
    labels: Labels,
    theme: Theme,
    templates: Templates,
}

pub struct Rendered {
    pub files: Files,
    pub pages: usize,
}

impl Look {
    pub fn load(
        disk: &Disk,
        config: &Config,
        hooks: &Hooks,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let labels = Labels::new(config, diagnostics);
        let theme = Theme::load(disk, config, diagnostics)?;
        let templates = templates::load(disk, config, &theme, hooks, diagnostics);
        stop_on_error(diagnostics).map(|()| Self { labels, theme, templates })
    }

    /// What the templates need of a response that is a resource.
    pub fn linked(&self, hooks: &Hooks) -> Linked {
        if self.templates.values().any(|template| template.is_users) || hooks.engine.is_some() {
            Linked::Repeated
        } else {
            Linked::Omitted
        }
    }
}

pub fn site(
    site: &Site,
    look: Look,
    disk: &Disk,
    config: &Config,
    hooks: &Hooks,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Rendered, Stopped> {
    let Look { labels, theme, templates } = look;
    let statics = hosting::static_files(disk, config, diagnostics);
    let guide_files = guides::find(disk, config, diagnostics);
    let links = Links::new(site, config, disk, &guide_files, &statics);
    let guides = guides::read(disk, config, site, &guide_files, &links, diagnostics);
    let pages = pages(site, &guides, &labels);
    let nav = Nav::new(site, &guides, &labels);
    let mut files = Files::new();
    let assets = theme.publish(config, nav.script(), &mut files);
    let logo = config.logo.as_ref().and_then(|logo| links.logo(logo));

    let surroundings = Surroundings { site, config, labels: &labels, nav: &nav, assets: &assets, logo, links: &links };
    let wants_not_found = pages.iter().any(|page| templates::named_after(&page.file, &templates, config).is_none())
        && pages.iter().all(|page| page.file != NOT_FOUND_PAGE);
    let not_found =
        Page { file: NOT_FOUND_PAGE.to_owned(), title: labels.get("not_found").to_owned(), content: Content::NotFound };
    let all: Vec<_> = pages.iter().chain(Some(&not_found).filter(|_| wants_not_found)).collect();
    let (rendered, extras) = rayon::join(
        || {
            all.par_iter()
                .map(|page| {
                    render_page(page, &surroundings, &templates, hooks)
                        .map(|text| (page.file.clone(), text.into_bytes()))
                })
                .collect::<Vec<_>>()
        },
        || {
            let index = assets.searches.then(|| (search::FILE.to_owned(), search::index(site, &guides, &labels)));
            index.into_iter().chain(hosting::files(site, config, &pages, &guides)).collect::<Vec<_>>()
        },
    );
    files.extend(extras);
    for outcome in rendered {
        match outcome {
            Ok((name, text)) => drop(files.insert(name, text)),
            Err(error) => diagnostics.push(error),
        }
    }
    links.finish(&mut files, diagnostics);
    for file in statics {
        if pages.iter().any(|page| page.file.eq_ignore_ascii_case(&file.name)) {
            let error = Diagnostic::error(
                Code::Config,
                format!("the static file {} has the name of a page", config.name_of(&file.path)),
            );
            diagnostics.push(error.help("rename one of the two"));
        }
        files.insert(file.name, file.bytes);
    }
    stop_on_error(diagnostics).map(|()| Rendered { files, pages: pages.len() })
}

fn render_page(page: &Page, around: &Surroundings, templates: &Templates, hooks: &Hooks) -> Result<String, Diagnostic> {
    let root = around.root(page);
    let arena = bumpalo::Bump::with_capacity(64 << 10);
    let context = around.context(page, &root, &arena);
    if let Some(engine) = &hooks.engine {
        let failed = |error| Diagnostic::error(Code::Template, format!("cannot render {}: {error}", page.file));
        return engine.render(&page.file, &context.to_value()).map_err(failed);
    }
    let template = templates::named_after(&page.file, templates, around.config).or(templates.get(templates::PAGE));
    template.map_or(Ok(String::new()), |template| template::render(template, templates, context, &arena, &root, around))
}

fn pages<'p>(site: &'p Site, guides: &'p [guides::Guide], labels: &Labels) -> Vec<Page<'p>> {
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
            _ => crate::text::humanize(&crate::load::paths::stem(page.name.as_ref())),
        };
        Page { file: page.name.clone(), title, content: Content::Sections(&page.sections) }
    }));
    pages
}
