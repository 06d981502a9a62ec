//! The settings that name sections: `no_docs`, `pages` and `groups`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Entry;
use crate::config::{self, Config, Setting};
use crate::diagnostic::{Code, Diagnostic, Severity, Stopped, stop_on_error};
use crate::load::{Node, Selector, paths};
use crate::model::Listing;
use crate::public::PublicSchemas;
use crate::schema::{Schema, SchemaGraph, Schemas};
use crate::util::text::{did_you_mean, fold};

const EVERYTHING: &str = "*";

fn bare(name: &str) -> &str {
    name.trim_end_matches('#')
        .trim_start_matches("./")
        .trim_start_matches('/')
}

/// What the configuration may call a section, strongest first.
fn names(entry: &Entry, schemas: &Schemas) -> [Option<String>; 5] {
    let [id, file, title, key] = entry.resource.names(schemas);
    [
        id,
        Some(entry.id.clone()).filter(|id| !id.is_empty()),
        file,
        title,
        key,
    ]
}

pub fn drop_undocumented(
    entries: &mut Vec<Entry>,
    schemas: &PublicSchemas,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for setting in &config.no_docs {
        let files = Selector::new(&config.root, &setting.text, None)
            .ok()
            .filter(|files| files.base != config.root || setting.text.contains('*'));
        let is_named = |schema: &Schema| {
            schema.place.id().map(bare) == Some(bare(&setting.text))
                || files
                    .as_ref()
                    .is_some_and(|files| files.covers(schema.place.path()))
        };
        let before = entries.len();
        entries.retain(|entry| {
            let schema = &schemas[entry.resource.schema];
            !is_named(schema)
                && !names(entry, schemas)
                    .iter()
                    .flatten()
                    .any(|name| name == bare(&setting.text))
        });
        let is_known = || {
            schemas.is_private_section(bare(&setting.text))
                || schemas.ids().any(|id| is_named(&schemas[id]))
        };
        if entries.len() == before && !is_known() {
            let known: Vec<_> = entries
                .iter()
                .flat_map(|entry| names(entry, schemas))
                .flatten()
                .collect();
            let warning = Diagnostic::warning(
                Code::UnmatchedPath,
                format!("`{}` is no schema's id or file", setting.text),
            );
            let warning = warning
                .at(setting.location.clone())
                .help("remove it from `no_docs`");
            diagnostics.push(warning.suggest(did_you_mean(
                bare(&setting.text),
                known.iter().map(String::as_str),
            )));
        }
    }
}

/// Gives each entry its page, drops those that are on none, and returns the pages and the groups.
pub fn arrange(
    entries: &mut Vec<Entry>,
    schemas: &PublicSchemas,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(Vec<Listing>, Vec<Listing>), Stopped> {
    let mut pages = resolve(&config.pages, entries, schemas, diagnostics);
    let mut groups = resolve(&config.groups, entries, schemas, diagnostics);
    if config.groups.is_empty() {
        groups = groups_of_the_root(entries, schemas, diagnostics);
    }
    let mut files = FxHashSet::default();
    for (page, setting) in pages.iter_mut().zip(&config.pages) {
        page.name = file_name(&setting.name, &mut files).unwrap_or_else(|error| {
            diagnostics.push(error);
            String::new()
        });
    }
    stop_on_error(diagnostics)?;
    if config.pages.is_empty() {
        let own_page = |(position, entry): (usize, &Entry)| Listing {
            name: format!("{}.html", entry.id),
            sections: vec![position],
        };
        pages = entries.iter().enumerate().map(own_page).collect();
    }
    settle_homes(entries, &pages, config);
    let homeless = entries
        .iter()
        .filter(|entry| entry.page.is_empty() && !entry.endpoints.is_empty());
    diagnostics.extend(homeless.map(|entry| on_no_page(entry, schemas)));
    drop_the_homeless(entries, pages.iter_mut().chain(&mut groups));
    // The name of a page that holds only private sections may give them away.
    let mut only_private = config.pages.iter().map(|page| {
        !page.members.is_empty()
            && page
                .members
                .iter()
                .all(|one| schemas.is_private_section(bare(&one.text)))
    });
    pages.retain(|page| !(only_private.next().unwrap_or(false) && page.sections.is_empty()));
    Ok((pages, groups))
}

/// Gives each entry its page. One that names the section is its home before one that has everything.
fn settle_homes(entries: &mut [Entry], pages: &[Listing], config: &Config) {
    let has_everything = |position: &usize| {
        config
            .pages
            .get(*position)
            .is_some_and(|page| page.members.iter().any(|one| one.text == EVERYTHING))
    };
    let (general, specific): (Vec<_>, Vec<_>) = (0..pages.len()).partition(has_everything);
    for page in specific
        .into_iter()
        .chain(general)
        .rev()
        .map(|position| &pages[position])
    {
        page.sections
            .iter()
            .for_each(|position| entries[*position].page.clone_from(&page.name));
    }
}

fn on_no_page(entry: &Entry, schemas: &PublicSchemas) -> Diagnostic {
    let message = format!(
        "`{}` is on none of the configured `pages`, and is left out",
        entry.id
    );
    Diagnostic::warning(Code::UnlistedSection, message)
        .at(schemas[entry.resource.schema].place.location())
        .help("add it to a page, or to `no_docs`")
}

/// Removes the entries that have no page, and mends the positions in `listings`.
fn drop_the_homeless<'l>(
    entries: &mut Vec<Entry>,
    listings: impl Iterator<Item = &'l mut Listing>,
) {
    let mut kept = 0..;
    let moved: Vec<_> = entries
        .iter()
        .map(|entry| {
            if entry.page.is_empty() {
                None
            } else {
                kept.next()
            }
        })
        .collect();
    entries.retain(|entry| !entry.page.is_empty());
    for listing in listings {
        listing.sections = listing
            .sections
            .iter()
            .filter_map(|position| moved[*position])
            .collect();
    }
}

/// The root schema's own `groups`, which name resources by their keys in the root.
fn groups_of_the_root(
    entries: &[Entry],
    schemas: &PublicSchemas,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Listing> {
    let Some((root, groups)) = schemas
        .api
        .and_then(|root| Some((root, schemas[root].place.get("groups")?)))
    else {
        return Vec::new();
    };
    let graph = SchemaGraph::new(schemas, None);
    let positions: FxHashMap<_, _> = entries
        .iter()
        .enumerate()
        .map(|(position, entry)| (entry.resource.schema, position))
        .collect();
    let mut section = |key: &Node| {
        let name = key.as_str()?;
        let listed = schemas[root]
            .object
            .as_ref()
            .and_then(|rules| rules.properties.get(name).copied())
            .or(schemas.definition(root, name));
        let by_name = || {
            entries.iter().position(|entry| {
                names(entry, schemas)
                    .iter()
                    .flatten()
                    .any(|known| known == bare(name))
            })
        };
        let found = listed
            .and_then(|id| graph.aliases(id).find_map(|id| positions.get(&id).copied()))
            .or_else(by_name);
        if found.is_none() && listed.is_none() && !schemas.is_private_section(name) {
            let note = Diagnostic::new(
                Severity::Note,
                Code::InvalidKeyword,
                format!("this group lists `{name}`, which is no resource"),
            );
            let nearest = did_you_mean(
                name,
                entries
                    .iter()
                    .map(|entry| schemas[entry.resource.schema].place.name),
            );
            diagnostics.push(
                note.at(groups.location())
                    .help("name a key of the root's `properties`")
                    .suggest(nearest),
            );
        }
        found
    };
    let listing = |group: &Node| {
        Some(Listing {
            name: group.text("title")?.to_owned(),
            sections: group
                .get("resources")?
                .items()
                .iter()
                .filter_map(&mut section)
                .collect(),
        })
    };
    groups.node.items().iter().filter_map(listing).collect()
}

fn file_name(setting: &Setting, taken: &mut FxHashSet<String>) -> Result<String, Diagnostic> {
    let name = setting.text.trim_start_matches("./");
    let is_file_name = paths::has_extension(
        name.as_ref(),
        &["html", "htm", "md", "txt", "json", "xml", "php"],
    );
    let name = if is_file_name {
        name.to_owned()
    } else {
        format!("{name}.html")
    };
    let error = |code, problem: &str| {
        Diagnostic::error(code, format!("the page `{}` {problem}", setting.text))
            .at(setting.location.clone())
    };
    if !paths::stays_inside(&name) || name.split('/').any(|part| part.starts_with('.')) {
        return Err(
            error(Code::UnsafeOutput, "would be written outside the site")
                .help("use a plain name, such as `shop` or `v2/shop`"),
        );
    }
    if !taken.insert(fold(&name)) {
        return Err(error(Code::Config, "is given twice").help("merge the two lists"));
    }
    Ok(name)
}

fn resolve(
    listings: &[config::Listing],
    entries: &[Entry],
    schemas: &PublicSchemas,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Listing> {
    let wanted = if listings.is_empty() { &[] } else { entries };
    let all: Vec<_> = wanted.iter().map(|entry| names(entry, schemas)).collect();
    let mut known = FxHashMap::default();
    for strength in 0..5 {
        for (position, name) in all
            .iter()
            .enumerate()
            .filter_map(|(position, names)| Some((position, names[strength].as_deref()?)))
        {
            known.entry(name).or_insert(position);
        }
    }
    let mut listing = |listing: &config::Listing| {
        let mut sections = indexmap::IndexSet::new();
        for member in &listing.members {
            match known.get(bare(&member.text)) {
                Some(position) => drop(sections.insert(*position)),
                None if member.text == EVERYTHING => sections.extend(0..entries.len()),
                None if schemas.is_private_section(bare(&member.text)) => {}
                None => {
                    let ids = entries.iter().flat_map(|entry| {
                        schemas[entry.resource.schema]
                            .place
                            .id()
                            .into_iter()
                            .chain([entry.id.as_str()])
                    });
                    let error = Diagnostic::error(
                        Code::Config,
                        format!("no section has the id `{}`", member.text),
                    );
                    let error = error
                        .at(member.location.clone())
                        .help("`docs model` lists the ids; a schema in `no_docs` has no section");
                    diagnostics.push(error.suggest(did_you_mean(&member.text, ids)));
                }
            }
        }
        Listing {
            name: listing.name.text.clone(),
            sections: sections.into_iter().collect(),
        }
    };
    listings.iter().map(&mut listing).collect()
}
