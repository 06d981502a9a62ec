//! Which resources lead to which: a link leads to the resource that its success is.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use crate::model::{Endpoint, LinkMap, LinkRow, Neighbour, Section, href};

const MOST_ROWS: usize = 8;
// These fit the picture that `link_map.hbs` draws.
const FIRST_ROW: usize = 52;
const ROW_HEIGHT: usize = 34;
const RELATION_WIDTH: usize = 22;
const NAME_WIDTH: usize = 25;

/// The relations to each other section, by its position.
type Relations<'s> = IndexMap<usize, IndexSet<&'s str>>;

pub fn add_to(sections: &mut [Section]) {
    let maps = maps(sections);
    sections
        .iter_mut()
        .zip(maps)
        .for_each(|(section, map)| section.link_map = map);
}

fn maps(sections: &[Section]) -> Vec<Option<LinkMap>> {
    let positions: FxHashMap<_, _> = sections
        .iter()
        .enumerate()
        .map(|(at, section)| (href(&section.page, &section.definition.id), at))
        .collect();
    let mut outgoing = vec![Relations::new(); sections.len()];
    let mut incoming = outgoing.clone();
    for (from, section) in sections.iter().enumerate() {
        for endpoint in &section.endpoints {
            let target = endpoint
                .responses
                .first()
                .and_then(|success| positions.get(&success.resource.as_ref()?.href));
            let Some(&to) = target.filter(|to| **to != from && !endpoint.is_webhook) else {
                continue;
            };
            outgoing[from]
                .entry(to)
                .or_default()
                .insert(relation(endpoint));
            incoming[to]
                .entry(from)
                .or_default()
                .insert(relation(endpoint));
        }
    }
    let map = |at: usize| {
        link_map(
            &sections[at],
            neighbours(sections, &outgoing[at]),
            neighbours(sections, &incoming[at]),
        )
    };
    (0..sections.len()).map(map).collect()
}

/// A `rel` such as `instances` says nothing of the other resource, so the link's title stands in.
fn relation(endpoint: &Endpoint) -> &str {
    endpoint
        .relation
        .as_ref()
        .and_then(|relation| relation.names.first())
        .unwrap_or(&endpoint.title)
}

fn neighbours(sections: &[Section], relations: &Relations) -> Vec<Neighbour> {
    let neighbour = |(at, names): (&usize, &IndexSet<&str>)| Neighbour {
        title: sections[*at].title.clone(),
        href: href(&sections[*at].page, &sections[*at].id),
        relations: names.iter().map(|name| (*name).to_owned()).collect(),
    };
    relations.iter().map(neighbour).collect()
}

fn link_map(
    section: &Section,
    leads_to: Vec<Neighbour>,
    reached_from: Vec<Neighbour>,
) -> Option<LinkMap> {
    let room_to_lead = (MOST_ROWS / 2).max(MOST_ROWS.saturating_sub(reached_from.len()));
    let outgoing = leads_to.iter().take(room_to_lead).map(|one| (one, false));
    let drawn = outgoing
        .chain(reached_from.iter().map(|one| (one, true)))
        .take(MOST_ROWS);
    let rows: Vec<_> = drawn
        .enumerate()
        .map(|(position, (one, is_incoming))| row(position, one, is_incoming))
        .collect();
    let last_y = rows.last()?.y;
    let (title, href) = (
        cut(&section.title, NAME_WIDTH),
        href(&section.page, &section.id),
    );
    Some(LinkMap {
        leads_to,
        reached_from,
        title,
        href,
        rows,
        height: last_y + ROW_HEIGHT / 2,
        last_y,
    })
}

fn row(position: usize, neighbour: &Neighbour, is_incoming: bool) -> LinkRow {
    let more = if neighbour.relations.len() > 1 {
        format!(" +{}", neighbour.relations.len() - 1)
    } else {
        String::new()
    };
    let first = neighbour.relations.first().map_or("", String::as_str);
    LinkRow {
        y: FIRST_ROW + position * ROW_HEIGHT,
        is_incoming,
        relation: cut(first, RELATION_WIDTH.saturating_sub(more.len())) + &more,
        name: cut(&neighbour.title, NAME_WIDTH),
        title: neighbour.title.clone(),
        href: neighbour.href.clone(),
    }
}

/// `text` within the room of `width` Latin letters. It loses its middle, as long names often differ only at the end.
fn cut(text: &str, width: usize) -> String {
    let room = if text.chars().any(|c| c >= '\u{2e80}') {
        width / 2
    } else {
        width
    };
    let letters: Vec<_> = text.chars().collect();
    if letters.len() <= room {
        return text.to_owned();
    }
    let half = room.saturating_sub(1) / 2;
    letters[..half]
        .iter()
        .chain(&['…'])
        .chain(&letters[letters.len() - half..])
        .collect()
}
