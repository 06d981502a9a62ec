//! Puts each section on a page: one that the configuration lists it on, else a page of its own.

use rustc_hash::FxHashSet;

use super::entry::{SectionEntry, normalize_name};
use super::listings::{WILDCARD, authored_groups, configured_listings};
use crate::config::{self, Config, Setting};
use crate::diagnostic::{Code, Diagnostic, Stopped, stop_on_error};
use crate::load::paths;
use crate::model::SectionList;
use crate::public::PublicSchemas;
use crate::util::text::fold_case;

/// A page's name gets `.html` unless it has one of these extensions.
const PAGE_EXTENSIONS: [&str; 7] = ["html", "htm", "md", "txt", "json", "xml", "php"];

/// The pages of the site, and the groups of its navigation.
pub struct PagesAndGroups {
    pub pages: Vec<SectionList>,
    pub groups: Vec<SectionList>,
}

/// Gives each entry its page, and removes the entries that are on none.
pub fn arrange(
    entries: &mut Vec<SectionEntry>,
    schemas: &PublicSchemas,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<PagesAndGroups, Stopped> {
    let mut pages = configured_listings(&config.pages, entries, schemas, diagnostics);
    let mut groups = if config.groups.is_empty() {
        authored_groups(entries, schemas, diagnostics)
    } else {
        configured_listings(&config.groups, entries, schemas, diagnostics)
    };

    let mut taken_files = FxHashSet::default();
    for (page, configured) in pages.iter_mut().zip(&config.pages) {
        match file_name(&configured.name, &mut taken_files) {
            Ok(name) => page.name = name,
            Err(error) => diagnostics.push(error),
        }
    }
    stop_on_error(diagnostics)?;

    if config.pages.is_empty() {
        pages = page_for_each_section(entries);
    }
    assign_pages(entries, &pages, config);

    for entry in entries.iter() {
        if entry.page.is_empty() && !entry.endpoints.is_empty() {
            diagnostics.push(unlisted_warning(entry, schemas));
        }
    }
    remove_unlisted(entries, pages.iter_mut().chain(&mut groups));

    let pages = without_private_pages(pages, schemas, config);
    Ok(PagesAndGroups { pages, groups })
}

/// Returns the file name for the page that `setting` names, and adds it to `taken`.
fn file_name(setting: &Setting, taken: &mut FxHashSet<String>) -> Result<String, Diagnostic> {
    let mut name = setting.text.trim_start_matches("./").to_owned();
    if !paths::has_extension(name.as_ref(), &PAGE_EXTENSIONS) {
        name.push_str(".html");
    }

    if !paths::stays_inside(&name) || name.split('/').any(|part| part.starts_with('.')) {
        let message = format!(
            "the page `{}` would be written outside the site",
            setting.text
        );
        return Err(Diagnostic::error(Code::UnsafeOutput, message)
            .at(setting.location.clone())
            .help("use a plain name, such as `shop` or `v2/shop`"));
    }
    if !taken.insert(fold_case(&name)) {
        let message = format!("the page `{}` is given twice", setting.text);
        return Err(Diagnostic::error(Code::Config, message)
            .at(setting.location.clone())
            .help("merge the two lists"));
    }
    Ok(name)
}

fn page_for_each_section(entries: &[SectionEntry]) -> Vec<SectionList> {
    entries
        .iter()
        .enumerate()
        .map(|(position, entry)| SectionList {
            name: format!("{}.html", entry.id),
            sections: vec![position],
        })
        .collect()
}

/// Gives each entry the first page that lists it. Pages with a wildcard come after all others.
fn assign_pages(entries: &mut [SectionEntry], pages: &[SectionList], config: &Config) {
    let mut page_order: Vec<_> = (0..pages.len()).collect();
    page_order.sort_by_key(|&position| config.pages.get(position).is_some_and(has_wildcard));

    for page_position in page_order {
        let page = &pages[page_position];
        for &section in &page.sections {
            let entry = &mut entries[section];
            if entry.page.is_empty() {
                entry.page = page.name.clone();
            }
        }
    }
}

fn has_wildcard(page: &config::ConfiguredListing) -> bool {
    page.members.iter().any(|member| member.text == WILDCARD)
}

fn unlisted_warning(entry: &SectionEntry, schemas: &PublicSchemas) -> Diagnostic {
    let message = format!(
        "`{}` is on none of the configured `pages`, and is left out",
        entry.id
    );
    Diagnostic::warning(Code::UnlistedSection, message)
        .at(schemas[entry.resource.schema].place.location())
        .help("add it to a page, or to `no_docs`")
}

/// Removes the entries that have no page, and updates the positions in `listings` to match.
fn remove_unlisted<'l>(
    entries: &mut Vec<SectionEntry>,
    listings: impl Iterator<Item = &'l mut SectionList>,
) {
    let mut new_positions = Vec::with_capacity(entries.len());
    let mut kept_count = 0;
    for entry in entries.iter() {
        if entry.page.is_empty() {
            new_positions.push(None);
        } else {
            new_positions.push(Some(kept_count));
            kept_count += 1;
        }
    }

    entries.retain(|entry| !entry.page.is_empty());
    for listing in listings {
        listing.sections = listing
            .sections
            .iter()
            .filter_map(|&position| new_positions[position])
            .collect();
    }
}

/// Drops each page that lists only private sections, because its name may give them away.
fn without_private_pages(
    pages: Vec<SectionList>,
    schemas: &PublicSchemas,
    config: &Config,
) -> Vec<SectionList> {
    let mut public_pages = Vec::new();
    for (position, page) in pages.into_iter().enumerate() {
        let is_private = page.sections.is_empty()
            && config
                .pages
                .get(position)
                .is_some_and(|configured| lists_only_private(configured, schemas));
        if !is_private {
            public_pages.push(page);
        }
    }
    public_pages
}

fn lists_only_private(page: &config::ConfiguredListing, schemas: &PublicSchemas) -> bool {
    !page.members.is_empty()
        && page
            .members
            .iter()
            .all(|member| schemas.is_private_section(normalize_name(&member.text)))
}
