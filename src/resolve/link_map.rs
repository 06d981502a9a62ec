//! Works out which resources lead to which, and lays out the picture of that for each section.
//!
//! A link leads to the resource that its successful response returns.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use crate::model::{Endpoint, LinkMap, LinkRow, Neighbour, Section, href};

const MAX_ROWS: usize = 8;

// These sizes fit the picture that `link_map.hbs` draws. Widths are in Latin letters.
const FIRST_ROW_Y: usize = 52;
const ROW_HEIGHT: usize = 34;
const RELATION_WIDTH: usize = 22;
const NAME_WIDTH: usize = 25;

/// The CJK scripts start here. Their characters are twice as wide as Latin letters.
const FIRST_WIDE_CHARACTER: char = '\u{2e80}';

/// The names of one section's relations with each other section, by that section's position.
type RelationsBySection<'s> = IndexMap<usize, IndexSet<&'s str>>;

/// Gives a link map to each section that leads to another or is reached from one.
pub fn add_link_maps(sections: &mut [Section]) {
    let maps = link_maps(sections);
    for (section, map) in sections.iter_mut().zip(maps) {
        section.link_map = map;
    }
}

fn link_maps(sections: &[Section]) -> Vec<Option<LinkMap>> {
    let positions_by_href: FxHashMap<_, _> = sections
        .iter()
        .enumerate()
        .map(|(position, section)| (href(&section.page, &section.definition.id), position))
        .collect();

    let mut outgoing = vec![RelationsBySection::new(); sections.len()];
    let mut incoming = vec![RelationsBySection::new(); sections.len()];
    for (from, section) in sections.iter().enumerate() {
        for endpoint in &section.endpoints {
            if !endpoint.is_webhook
                && let Some(success) = endpoint.success()
                && let Some(resource) = &success.resource
                && let Some(&to) = positions_by_href.get(&resource.href)
                && to != from
            {
                let name = relation_name(endpoint);
                outgoing[from].entry(to).or_default().insert(name);
                incoming[to].entry(from).or_default().insert(name);
            }
        }
    }

    let mut maps = Vec::with_capacity(sections.len());
    for (position, section) in sections.iter().enumerate() {
        let leads_to = neighbours(sections, &outgoing[position]);
        let reached_from = neighbours(sections, &incoming[position]);
        maps.push(lay_out(section, leads_to, reached_from));
    }
    maps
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
            relations: names.iter().map(|name| (*name).to_owned()).collect(),
        });
    }
    neighbours
}

/// Lays out the picture of a section and its neighbours. Returns `None` if it has none.
fn lay_out(
    section: &Section,
    leads_to: Vec<Neighbour>,
    reached_from: Vec<Neighbour>,
) -> Option<LinkMap> {
    // Outgoing links get half of the rows, and any that the incoming ones do not need.
    let max_outgoing = (MAX_ROWS / 2).max(MAX_ROWS.saturating_sub(reached_from.len()));
    let mut rows = Vec::new();
    for neighbour in leads_to.iter().take(max_outgoing) {
        rows.push(row(rows.len(), neighbour));
    }
    for neighbour in reached_from.iter().take(MAX_ROWS - rows.len()) {
        rows.push(LinkRow {
            is_incoming: true,
            ..row(rows.len(), neighbour)
        });
    }

    let last_y = rows.last()?.y;
    Some(LinkMap {
        leads_to,
        reached_from,
        title: abbreviate(&section.title, NAME_WIDTH),
        href: href(&section.page, &section.id),
        rows,
        height: last_y + ROW_HEIGHT / 2,
        last_y,
    })
}

/// The row at `position` for an outgoing link. It names the first relation and counts the others.
fn row(position: usize, neighbour: &Neighbour) -> LinkRow {
    let relation = match &neighbour.relations[..] {
        [] => String::new(),
        [only] => abbreviate(only, RELATION_WIDTH),
        [first, others @ ..] => {
            let count = format!(" +{}", others.len());
            abbreviate(first, RELATION_WIDTH.saturating_sub(count.len())) + &count
        }
    };
    LinkRow {
        y: FIRST_ROW_Y + position * ROW_HEIGHT,
        is_incoming: false,
        relation,
        name: abbreviate(&neighbour.title, NAME_WIDTH),
        title: neighbour.title.clone(),
        href: neighbour.href.clone(),
    }
}

/// Shortens `text` to the room of `width` Latin letters. The middle is cut out, because long names
/// often differ only at the end.
fn abbreviate(text: &str, width: usize) -> String {
    let is_wide = text.chars().any(|c| c >= FIRST_WIDE_CHARACTER);
    let max_characters = if is_wide { width / 2 } else { width };
    let characters: Vec<_> = text.chars().collect();
    if characters.len() <= max_characters {
        return text.to_owned();
    }

    let half = max_characters.saturating_sub(1) / 2;
    let start = String::from_iter(&characters[..half]);
    let end = String::from_iter(&characters[characters.len() - half..]);
    format!("{start}…{end}")
}
