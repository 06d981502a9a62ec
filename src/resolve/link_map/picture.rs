//! Lays out the picture of a section and its neighbours.

use crate::model::{LinkMap, LinkMapLine, LinkRow, Neighbour, Section, href};

const MAX_ROWS: usize = 8;

// These sizes fit the picture that `link_map.hbs` draws. Widths are in Latin letters.
const FIRST_ROW_Y: usize = 52;
const ROW_HEIGHT: usize = 34;
const RELATION_WIDTH: usize = 24;
const NAME_WIDTH: usize = 25;

// The baselines of the text in a box, from the middle of that box.
const ONLY_LINE_Y: isize = 4;
const FIRST_LINE_Y: isize = -2;
const SECOND_LINE_Y: isize = 10;

/// The CJK scripts start here. Their characters are twice as wide as Latin letters.
const FIRST_WIDE_CHARACTER: char = '\u{2e80}';

/// Returns the link map of `section`, or `None` if it has no neighbours.
pub fn lay_out(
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

    // Among the incoming links, those of a resource that has no row yet come first.
    let mut incoming: Vec<_> = reached_from.iter().collect();
    incoming.sort_by_key(|neighbour| rows.iter().any(|row| row.href == neighbour.href));
    for neighbour in incoming.into_iter().take(MAX_ROWS - rows.len()) {
        rows.push(LinkRow {
            is_incoming: true,
            ..row(rows.len(), neighbour)
        });
    }

    let last_y = rows.last()?.y;
    Some(LinkMap {
        rows_left_out: leads_to.len() + reached_from.len() - rows.len(),
        leads_to,
        reached_from,
        title: abbreviate(&section.title, NAME_WIDTH),
        lines: lines(&section.title),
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
        lines: lines(&neighbour.title),
        title: neighbour.title.clone(),
        href: neighbour.href.clone(),
    }
}

/// Wraps `title` to the one or two lines of a box.
fn lines(title: &str) -> Vec<LinkMapLine> {
    let (first, rest) = split_line(title, NAME_WIDTH);
    let text = first.to_owned();
    if rest.is_empty() {
        let y = ONLY_LINE_Y;
        return vec![LinkMapLine { text, y }];
    }

    vec![
        LinkMapLine {
            text,
            y: FIRST_LINE_Y,
        },
        LinkMapLine {
            text: abbreviate(rest, NAME_WIDTH),
            y: SECOND_LINE_Y,
        },
    ]
}

/// Shortens `text` to the room of `width` Latin letters, by leaving out its last words.
fn abbreviate(text: &str, width: usize) -> String {
    let (_, rest) = split_line(text, width);
    if rest.is_empty() {
        return text.to_owned();
    }

    let (start, _) = split_line(text, width.saturating_sub(1));
    format!("{start}…")
}

/// Returns the words of `text` that fit the room of `width` Latin letters, and the rest. A word is
/// split only if it does not fit by itself.
fn split_line(text: &str, width: usize) -> (&str, &str) {
    let mut used = 0;
    let mut last_break = None;
    let mut previous = None;
    for (offset, character) in text.char_indices() {
        if previous.is_some_and(|previous| can_break_between(previous, character)) {
            last_break = Some(offset);
        }
        previous = Some(character);

        used += if character < FIRST_WIDE_CHARACTER {
            1
        } else {
            2
        };
        if used > width {
            let (line, rest) = text.split_at(last_break.unwrap_or(offset));
            return (line.trim_end(), rest.trim_start());
        }
    }
    (text, "")
}

fn can_break_between(before: char, after: char) -> bool {
    let is_camel_case_step = before.is_lowercase() && after.is_uppercase();
    after.is_whitespace()
        || matches!(before, '-' | '_' | '.')
        || is_camel_case_step
        || after >= FIRST_WIDE_CHARACTER
}
