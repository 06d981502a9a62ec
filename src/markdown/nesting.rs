//! An HTML parser looks through all open elements at each tag, and through all of a tag's attributes at each
//! attribute. This counts both in one pass before it starts, and errs towards too many.

use crate::limits;

const VOID: [&str; 5] = ["br", "hr", "img", "input", "wbr"];
/// Elements that need no end tag: each ends at its parent's end, or where one of these others starts.
const ENDED_BY: [(&str, &[&str]); 7] = [
    (
        "p",
        &[
            "p", "li", "dd", "dt", "td", "th", "tr", "div", "ul", "ol", "dl", "pre",
        ],
    ),
    ("li", &["li"]),
    ("dd", &["dd", "dt"]),
    ("dt", &["dd", "dt"]),
    ("td", &["td", "th", "tr"]),
    ("th", &["td", "th", "tr"]),
    ("tr", &["tr"]),
];

pub fn is_within_limit(mut html: &str) -> bool {
    let mut open = Vec::new();
    while let Some((_, tag)) = html.split_once('<') {
        if tag.starts_with("!--") {
            html = after_comment(tag);
            continue;
        }
        let (attributes, rest) = skip_tag(tag);
        match tag.strip_prefix('/') {
            Some(tag) => end(&mut open, &name_of(tag)),
            None => start(&mut open, name_of(tag)),
        }
        if open.len().max(attributes) > limits::HTML_NESTING {
            return false;
        }
        html = rest;
    }
    true
}

pub fn name_of(tag: &str) -> String {
    tag.split(|c: char| c.is_ascii_whitespace() || c == '/' || c == '>')
        .next()
        .unwrap_or(tag)
        .to_ascii_lowercase()
}

fn ended_by(element: &str) -> Option<&'static [&'static str]> {
    ENDED_BY
        .iter()
        .find(|(name, _)| *name == element)
        .map(|(_, enders)| *enders)
}

fn start(open: &mut Vec<String>, name: String) {
    while open
        .pop_if(|last| ended_by(last).is_some_and(|enders| enders.contains(&name.as_str())))
        .is_some()
    {}
    if !VOID.contains(&name.as_str()) {
        open.push(name);
    }
}

/// An end tag that is out of order closes nothing: the parser may ignore it, or open elements again after it.
fn end(open: &mut Vec<String>, name: &str) {
    let nearest = open
        .iter()
        .rposition(|element| element == name || ended_by(element).is_none());
    if let Some(at) = nearest.filter(|at| open[*at] == name) {
        open.truncate(at);
    }
}

pub fn after_comment(comment: &str) -> &str {
    let is_end = |at: &usize| comment[..*at].ends_with("--") || comment[..*at].ends_with("--!");
    comment
        .match_indices('>')
        .map(|(at, _)| at)
        .find(is_end)
        .map_or("", |at| &comment[at + 1..])
}

/// At least the number of attributes in a tag, and what follows the tag.
pub fn skip_tag(mut tag: &str) -> (usize, &str) {
    let mut attributes = 0;
    loop {
        let (names, rest) = tag.split_at(tag.find(['=', '>']).unwrap_or(tag.len()));
        attributes += names
            .split(|c: char| c.is_ascii_whitespace() || c == '/')
            .filter(|name| !name.is_empty())
            .count();
        let Some(value) = rest.strip_prefix('=').map(str::trim_ascii_start) else {
            return (attributes, rest.get(1..).unwrap_or_default());
        };
        tag = match value.chars().next() {
            Some(quote @ ('"' | '\'')) => value[1..].split_once(quote).map_or("", |(_, rest)| rest),
            _ => value.trim_start_matches(|c: char| !c.is_ascii_whitespace() && c != '>'),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flat_html_of_any_length_passes() {
        for part in [
            "<p>a",
            "<li><p>a<br>",
            "<tr><td>a<td><b>b</b>",
            "<ul><li>a</UL>",
            "<a title='<b>'></a><!-- <b> -->",
        ] {
            assert!(is_within_limit(&part.repeat(1_000)), "{part}");
        }
    }

    #[test]
    fn end_tags_that_end_nothing_do_not_count() {
        for part in [
            "<div>",
            "<dd><li>",
            "<div></b>",
            "<span><div></span>",
            "<div a='></div>'>",
            "<!--><b><!-- </b> -->",
        ] {
            assert!(!is_within_limit(&part.repeat(1_000)), "{part}");
        }
    }
}
