//! Works out which resources lead to which, and gives each section the picture of that.
//!
//! A resource leads to those that its links return, to those whose paths are nested under its own,
//! and to those that its fields refer to.
//!
//! Each file uses only those before it:
//!
//! 1. `resources`: the resource that a section is about.
//! 2. `relations`: the relations that have been found.
//! 3. `nested_paths`: the relations that paths show.
//! 4. `referring_fields`: the relations that fields show.
//! 5. `picture`: the rows of the picture, and their text.

mod nested_paths;
mod picture;
mod referring_fields;
mod relations;
mod resources;

use rayon::prelude::*;
use relations::{RelationsBySection, SectionRelations};

use crate::model::{Endpoint, LinkMap, Neighbour, Section, href};
use crate::schema::{SchemaGraph, Schemas};

/// Gives a link map to each section that leads to another or is reached from one.
pub fn add_link_maps<'a>(schemas: &'a Schemas<'a>, sections: &mut [Section]) {
    let maps = link_maps(SchemaGraph::new(schemas, None), sections);
    for (section, map) in sections.iter_mut().zip(maps) {
        section.link_map = map;
    }
}

fn link_maps(graph: SchemaGraph, sections: &[Section]) -> Vec<Option<LinkMap>> {
    // The picture has room only for the first relations, so those that the author stated come first.
    let mut relations = SectionRelations::new(sections);
    add_links(sections, &mut relations);
    nested_paths::add_nested_paths(sections, &mut relations);
    referring_fields::add_referring_fields(graph, sections, &mut relations);

    let map_of = |(position, section): (usize, &Section)| {
        let leads_to = neighbours(sections, &relations.outgoing[position]);
        let reached_from = neighbours(sections, &relations.incoming[position]);
        picture::lay_out(section, leads_to, reached_from)
    };
    sections.par_iter().enumerate().map(map_of).collect()
}

/// Adds a relation from each section to those that its links return.
fn add_links<'s>(sections: &'s [Section], relations: &mut SectionRelations<'s>) {
    for (from, section) in sections.iter().enumerate() {
        for endpoint in &section.endpoints {
            if !endpoint.is_webhook
                && let Some(to) = relations.returned_by(endpoint)
            {
                relations.add(from, to, relation_name(endpoint).into());
            }
        }
    }
}

/// The endpoint's relation. A `rel` such as `instances` says nothing of the other resource, so the
/// endpoint's title stands in for it.
fn relation_name(endpoint: &Endpoint) -> &str {
    endpoint
        .relation
        .as_ref()
        .and_then(|relation| relation.names.first())
        .unwrap_or(&endpoint.title)
}

fn neighbours(sections: &[Section], relations: &RelationsBySection) -> Vec<Neighbour> {
    let mut neighbours = Vec::new();
    for (&position, names) in relations {
        let section = &sections[position];
        neighbours.push(Neighbour {
            title: section.title.clone(),
            href: href(&section.page, &section.id),
            relations: names.iter().map(|name| name.to_string()).collect(),
        });
    }
    neighbours
}
