//! The search index. It is a script and not JSON, because a page from `file://` cannot fetch.

use std::borrow::Cow;

use rayon::prelude::*;
use serde::Serialize;

use crate::markdown::plain_text;
use crate::model::{Definition, Field, OVERVIEW_PAGE, Place, Section, Site, href};
use crate::render::prose::Guide;
use crate::render::sources::Labels;

pub const FILE: &str = "search-index.js";

/// In the order in which equal matches rank. `themes/default/search.js` knows these numbers.
#[derive(Clone, Copy)]
enum Kind {
    Section,
    Endpoint,
    Guide,
    Attribute,
    Parameter,
}

/// Kind, anchor, title, where it is, and its description.
#[derive(Serialize)]
struct Entry<'e>(u8, &'e str, String, String, String);

/// Page, its title, and its entries.
#[derive(Serialize)]
struct Chapter<'e>(String, &'e str, Vec<Entry<'e>>);

fn entry<'e>(
    kind: Kind,
    anchor: &'e str,
    title: &str,
    place: &str,
    description: Option<&str>,
) -> Entry<'e> {
    Entry(
        kind as u8,
        anchor,
        title.to_owned(),
        place.to_owned(),
        description.map(plain_text).unwrap_or_default(),
    )
}

pub fn index(site: &Site, guides: &[Guide], labels: &Labels) -> Vec<u8> {
    let mut overview = vec![entry(
        Kind::Guide,
        "_content",
        labels.get("overview"),
        "",
        site.description.as_deref(),
    )];
    overview.extend(site.auth.as_deref().map(|auth| {
        entry(
            Kind::Guide,
            "_authentication",
            labels.get("authentication"),
            "",
            Some(auth),
        )
    }));
    overview.extend(site.security_schemes.iter().map(|one| {
        entry(
            Kind::Guide,
            &one.id,
            &one.scheme.name,
            labels.get("authentication"),
            one.scheme.description.as_deref(),
        )
    }));
    overview.extend(site.responses.iter().map(|response| {
        entry(
            Kind::Guide,
            &response.id,
            &format!("{} {}", response.status, response.reason),
            labels.get("common_responses"),
            response.description.as_deref(),
        )
    }));
    let guides = guides.iter().map(|guide| {
        let headings = guide.headings.iter().map(|heading| {
            Entry(
                Kind::Guide as u8,
                &heading.id,
                heading.title.clone(),
                String::new(),
                heading.text.clone(),
            )
        });
        Chapter(href(&guide.page, ""), &guide.title, headings.collect())
    });
    let mut chapters: Vec<_> = [Chapter(OVERVIEW_PAGE.to_owned(), &site.title, overview)]
        .into_iter()
        .chain(guides)
        .map(|chapter| json(&chapter))
        .collect();
    chapters.par_extend(
        site.sections
            .par_iter()
            .map(|section| json(&chapter(section))),
    );
    [
        b"window.hyperdocsIndex=[",
        &chapters.join(&b",\n"[..])[..],
        b"];\n",
    ]
    .concat()
}

fn json(chapter: &Chapter) -> Vec<u8> {
    serde_json::to_vec(chapter).unwrap_or_default()
}

fn chapter(section: &Section) -> Chapter<'_> {
    let mut entries = vec![entry(
        Kind::Section,
        &section.id,
        &section.title,
        "",
        section.description.as_deref(),
    )];
    add_definition(&mut entries, &section.definition, Kind::Attribute, "");
    for definition in &section.types {
        let title = definition.title.as_deref().unwrap_or_default();
        entries.push(entry(
            Kind::Section,
            &definition.id,
            title,
            "",
            definition.description.as_deref(),
        ));
        add_definition(&mut entries, definition, Kind::Attribute, title);
    }
    for endpoint in &section.endpoints {
        let address = endpoint.address();
        entries.push(entry(
            Kind::Endpoint,
            &endpoint.id,
            &endpoint.title,
            &address,
            endpoint.description.as_deref(),
        ));
        // A path's variables are found with the path.
        for field in endpoint
            .parameters
            .all()
            .filter(|field| field.place != Place::Path)
        {
            add_field(&mut entries, field, "", Kind::Parameter, &endpoint.title);
        }
        let own = endpoint.responses.iter().filter(|response| {
            response.resource.is_none() && response.same_as.is_none() && response.shared.is_none()
        });
        for definition in own.filter_map(|response| response.definition.as_deref()) {
            add_definition(&mut entries, definition, Kind::Parameter, &endpoint.title);
        }
    }
    Chapter(href(&section.page, ""), &section.title, entries)
}

fn add_definition<'e>(
    entries: &mut Vec<Entry<'e>>,
    definition: &'e Definition,
    kind: Kind,
    place: &str,
) {
    definition
        .properties
        .iter()
        .filter(|field| !field.shared)
        .for_each(|field| add_field(entries, field, "", kind, place));
    definition
        .objects
        .iter()
        .for_each(|object| add_definition(entries, object, kind, place));
}

fn add_field<'e>(
    entries: &mut Vec<Entry<'e>>,
    field: &'e Field,
    parents: &str,
    kind: Kind,
    place: &str,
) {
    let mut path = Cow::from(parents);
    if field.kind.is_none() {
        path = [parents, &field.name, "."].concat().into();
        entries.push(entry(
            kind,
            &field.id,
            &path[..path.len() - 1],
            place,
            words_of(field).as_deref(),
        ));
    }
    field
        .children()
        .for_each(|child| add_field(entries, child, &path, kind, place));
}

/// A field is also found by what its values and items mean.
fn words_of(field: &Field) -> Option<Cow<'_, str>> {
    let notes = field
        .notes
        .iter()
        .map(|note| format!("{} {}", note.subject, note.description).into());
    field
        .description
        .as_deref()
        .map(Into::into)
        .into_iter()
        .chain(notes)
        .reduce(|all, more| format!("{all}\n\n{more}").into())
}
