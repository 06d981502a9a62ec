//! Markdown with other addresses in its links and images, without its comments, and all else as written.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Tag};

use super::embed::{Edit, edited, literal};
use super::parse::{Placed, events, link_definitions};
use super::raw_html::{Element, Piece, pieces};

/// An address as the author wrote it.
#[derive(Clone, Copy)]
pub enum Address<'t> {
    Link(&'t str),
    Image(&'t str),
}

/// What becomes of a link or an image.
#[derive(PartialEq)]
pub enum Relink {
    Keep,
    To(String),
    /// Only its words stay.
    Words,
}

pub type Relinker<'r> = &'r dyn Fn(Address) -> Relink;

pub fn relinked(text: &str, relink: Relinker) -> String {
    if !text.contains(['[', '<']) {
        return text.to_owned();
    }
    let text = &super::without_comments(text);
    let events = events(text);
    let mut edits: Vec<_> = (0..events.len())
        .flat_map(|at| edits_of_first(text, &events[at..], relink))
        .collect();
    // The links that used these now hold their own addresses.
    let unused = link_definitions(text)
        .into_iter()
        .filter(|(url, _)| relink(Address::Link(url)) != Relink::Keep);
    edits.extend(unused.map(|(_, range)| (range, String::new())));
    edited(text, edits)
}

fn edits_of_first(text: &str, events: &[Placed], relink: Relinker) -> Vec<Edit> {
    let (event, range) = &events[0];
    let edits = match event {
        Event::Start(Tag::Link {
            link_type: LinkType::Email,
            ..
        }) => None,
        Event::Start(Tag::Link {
            link_type: LinkType::Autolink,
            dest_url,
            ..
        }) => autolink(dest_url, relink).map(|new| vec![(range.clone(), new)]),
        Event::Start(Tag::Link {
            link_type,
            dest_url,
            title,
            ..
        }) => Brackets::of_first(text, events, *link_type)
            .map(|at| at.edits(relink(Address::Link(dest_url)), title)),
        Event::Start(Tag::Image {
            link_type,
            dest_url,
            title,
            ..
        }) => Brackets::of_first(text, events, *link_type)
            .map(|at| at.edits(relink(Address::Image(dest_url)), title)),
        Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
            html(&text[range.clone()], relink).map(|new| vec![(range.clone(), new)])
        }
        _ => None,
    };
    edits.unwrap_or_default()
}

/// What stands before and after the words of a link or an image.
struct Brackets {
    opening: Range<usize>,
    closing: Range<usize>,
}

impl Brackets {
    fn of_first(text: &str, events: &[Placed], link_type: LinkType) -> Option<Self> {
        let whole = &events[0].1;
        let words_start = whole.start + text[whole.clone()].find('[')? + 1;
        let inner = events[1..].iter().take_while(|(_, range)| range != whole);
        let words_end = inner
            .map(|(_, range)| range.end)
            .max()
            .unwrap_or(words_start);
        let closing = words_end + text.get(words_end..whole.end)?.find(']')?;
        // The parser's range of `[name][]` ends before the second pair.
        let is_cut_short = link_type == LinkType::Collapsed && text[whole.end..].starts_with("[]");
        Some(Self {
            opening: whole.start..words_start,
            closing: closing..whole.end + 2 * usize::from(is_cut_short),
        })
    }

    fn edits(self, relink: Relink, title: &str) -> Vec<Edit> {
        match relink {
            Relink::Keep => Vec::new(),
            Relink::To(url) => vec![(self.closing, format!("]{}", destination(&url, title)))],
            Relink::Words => vec![(self.opening, String::new()), (self.closing, String::new())],
        }
    }
}

fn destination(url: &str, title: &str) -> String {
    let url = url.replace('(', "%28").replace(')', "%29");
    if title.is_empty() {
        format!("({url})")
    } else {
        format!("({url} \"{}\")", literal(title).replace('"', "\\\""))
    }
}

fn autolink(url: &str, relink: Relinker) -> Option<String> {
    let words = literal(url.split_once(':').map_or(url, |(_, rest)| rest));
    match relink(Address::Link(url)) {
        Relink::Keep => None,
        Relink::To(url) => Some(format!("[{words}]{}", destination(&url, ""))),
        Relink::Words => Some(words),
    }
}

/// `None` if no address in `source` changes.
fn html(source: &str, relink: Relinker) -> Option<String> {
    let (mut out, mut has_changed) = (String::new(), false);
    for piece in pieces(source) {
        out += &match piece {
            Piece::Start(element) => start_tag(element, relink, &mut has_changed),
            Piece::End(name) => format!("</{name}>"),
            Piece::Other(text) => text,
        };
    }
    has_changed.then_some(out)
}

fn start_tag(mut element: Element, relink: Relinker, has_changed: &mut bool) -> String {
    let is_an_image = element.name == "img";
    let attribute = if is_an_image { "src" } else { "href" };
    let Some(url) = element.take(attribute) else {
        return element.html();
    };
    let verdict = relink(if is_an_image {
        Address::Image(&url)
    } else {
        Address::Link(&url)
    });
    *has_changed |= verdict != Relink::Keep;
    match verdict {
        Relink::Keep => element.with(attribute, url).html(),
        Relink::To(url) => element.with(attribute, url).html(),
        Relink::Words if is_an_image => {
            crate::util::html::escape(&element.take("alt").unwrap_or_default()).to_string()
        }
        Relink::Words => element.html(),
    }
}
