//! The pages, and the files that list them.

mod context;
mod hosting;
mod listing;
mod nav;
mod older_anchors;
mod page;
mod search;

use context::PageEnvironment;
pub use context::SiteContext;
pub use nav::Nav;
use page::Content;
pub use page::{Page, list};
use rayon::prelude::*;

use super::prose::{Descriptions, Direction, Guide};
use super::sources::templates;
use super::template::{self, Templates};
use crate::diagnostic::{Code, Diagnostic};
use crate::hooks::Hooks;
use crate::util::parallel::one_by_one;
use crate::util::site_files::NOT_FOUND_PAGE;

/// A file's name in the site, and its content.
type File = (String, Vec<u8>);

/// Renders `pages`, and a 404 page at the site's root, unless the user has one or has a template for every page.
pub fn render(
    pages: &[Page],
    shared: &SiteContext,
    templates: &Templates,
    hooks: &Hooks,
) -> Vec<Result<File, Diagnostic>> {
    let wants_not_found = pages
        .iter()
        .any(|page| templates::named_after(&page.file, templates, shared.config).is_none())
        && pages.iter().all(|page| page.file != NOT_FOUND_PAGE)
        && !shared.config.versions.is_older();
    let not_found = wants_not_found.then(|| Page {
        file: NOT_FOUND_PAGE.to_owned(),
        title: shared.labels.get("not_found").to_owned(),
        content: Content::NotFound,
    });
    let file = |page: &Page| {
        let mut html = render_page(page, shared, templates, hooks)?;
        if let (Content::Sections(positions), true) = (&page.content, shared.config.in_package_json)
        {
            html = older_anchors::added(
                html,
                positions
                    .iter()
                    .map(|position| &shared.site.sections[*position]),
            );
        }
        Ok((page.file.clone(), html.into_bytes()))
    };
    one_by_one(pages.par_iter().chain(&not_found))
        .map(file)
        .collect()
}

/// The search index, the sitemap and `llms.txt`.
pub fn indexes(pages: &[Page], guides: &[Guide], shared: &SiteContext) -> Vec<File> {
    let SiteContext {
        site,
        config,
        labels,
        assets,
        ..
    } = shared;
    let search = assets
        .searches
        .then(|| (search::FILE.to_owned(), search::index(site, guides, labels)));
    search
        .into_iter()
        .chain(hosting::files(site, config, pages, guides))
        .collect()
}

fn render_page(
    page: &Page,
    shared: &SiteContext,
    templates: &Templates,
    hooks: &Hooks,
) -> Result<String, Diagnostic> {
    let root = shared.root(page);
    let arena = bumpalo::Bump::with_capacity(64 << 10);
    let context = shared.context(page, &root, &arena);
    if let Some(engine) = &hooks.engine {
        let failed = |error| {
            Diagnostic::error(
                Code::Template,
                format!("cannot render {}: {error}", page.file),
            )
        };
        return engine
            .render(&page.file, &context.to_value())
            .map_err(failed);
    }
    let template = templates::named_after(&page.file, templates, shared.config)
        .or(templates.get(templates::PAGE));
    let Some(template) = template else {
        return Ok(String::new());
    };
    let environment = PageEnvironment {
        shared,
        descriptions: Descriptions::new(
            shared.links,
            shared.labels,
            &page.file,
            Direction::of(shared.language()),
        )
        .into(),
    };
    let render = || template::render(template, templates, context, &arena, &root, &environment);
    let html = render()?;
    let Some(fresh) = environment.descriptions.borrow().after_clash(&html) else {
        return Ok(html);
    };
    environment.descriptions.replace(fresh);
    render()
}
