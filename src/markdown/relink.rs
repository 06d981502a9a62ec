//! Changes the URLs of the links and images in Markdown. Comments are removed, and all else stays as written.
//!
//! The caller chooses a `RelinkAction` for each URL. For `[the guide](guide.md)`:
//!
//! ```text
//! Keep                         [the guide](guide.md)
//! To("https://a.example/g")    [the guide](https://a.example/g)
//! Unlink                       the guide
//! ```

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Tag};

use super::comments::without_comments;
use super::edit::{TextEdit, apply_edits};
use super::embed::literal;
use super::parse::{Placed, events, link_definitions};
use super::raw_html::{Element, Piece, pieces};
use crate::util::html::escape;

/// The URL of a link or an image, as the author wrote it.
#[derive(Clone, Copy)]
// RENAME: WrittenUrl
pub enum Address<'t> {
    Link(&'t str),
    Image(&'t str),
}

/// What to do with a link or an image.
#[derive(PartialEq)]
// RENAME: RelinkAction
pub enum Relink {
    /// Leave it as written.
    Keep,
    /// Point it at this URL.
    To(String),
    /// Keep only the text of the link, or the alternative text of the image.
    // RENAME: Unlink
    Words,
}

/// Decides what to do with each URL.
pub type Relinker<'r> = &'r dyn Fn(Address) -> Relink;

/// Returns `text` with each link and image changed as `relink` decides, whether it is Markdown or HTML.
pub fn relinked(text: &str, relink: Relinker) -> String {
    if !text.contains(['[', '<']) {
        return text.to_owned();
    }

    let text = without_comments(text);
    let events = events(&text);

    let mut edits = Vec::new();
    for (position, event) in events.iter().enumerate() {
        let following = &events[position + 1..];
        edits.extend(relink_event(&text, event, following, relink));
    }

    // A changed link has its URL inline, so the definition that it referred to is no longer needed.
    for definition in link_definitions(&text) {
        if relink(Address::Link(&definition.url)) != Relink::Keep {
            edits.push(TextEdit::delete(definition.range));
        }
    }

    apply_edits(&text, edits)
}

/// Returns the edits for one event. There are none unless the event starts a link, an image or some HTML.
fn relink_event(
    text: &str,
    (event, range): &Placed,
    following: &[Placed],
    relink: Relinker,
) -> Vec<TextEdit> {
    let (url, link_type, title) = match event {
        Event::Start(Tag::Link {
            link_type,
            dest_url,
            title,
            ..
        }) => (Address::Link(dest_url), *link_type, title),
        Event::Start(Tag::Image {
            link_type,
            dest_url,
            title,
            ..
        }) => (Address::Image(dest_url), *link_type, title),
        Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
            return relink_html(text, range, relink);
        }
        _ => return Vec::new(),
    };

    match (link_type, url) {
        (LinkType::Email, _) => Vec::new(),
        (LinkType::Autolink, Address::Link(url)) => relink_autolink(url, range, relink),
        _ => match LinkDelimiters::find(text, range, following, link_type) {
            Some(delimiters) => delimiters.edits(relink(url), title),
            None => Vec::new(),
        },
    }
}

/// What stands before and after the text of a link or an image: the `![` and the `](url)` of `![text](url)`.
struct LinkDelimiters {
    opening: Range<usize>,
    closing: Range<usize>,
}

impl LinkDelimiters {
    /// Finds the delimiters of the link at `link`. `following` are the events after the link's start event.
    fn find(
        text: &str,
        link: &Range<usize>,
        following: &[Placed],
        link_type: LinkType,
    ) -> Option<Self> {
        let label_start = link.start + text[link.clone()].find('[')? + 1;

        // The link's end event has the same range as its start event.
        let label_events = following.iter().take_while(|(_, range)| range != link);
        let label_end = label_events
            .map(|(_, range)| range.end)
            .max()
            .unwrap_or(label_start);
        let after_label = text.get(label_end..link.end)?;
        let closing_start = label_end + after_label.find(']')?;

        // The parser's range of `[name][]` ends before the second pair of brackets.
        let mut closing_end = link.end;
        if link_type == LinkType::Collapsed && text[link.end..].starts_with("[]") {
            closing_end += "[]".len();
        }

        Some(Self {
            opening: link.start..label_start,
            closing: closing_start..closing_end,
        })
    }

    fn edits(self, action: Relink, title: &str) -> Vec<TextEdit> {
        match action {
            Relink::Keep => Vec::new(),
            Relink::To(url) => {
                let closing = format!("]{}", inline_destination(&url, title));
                vec![TextEdit::replace(self.closing, closing)]
            }
            Relink::Words => vec![
                TextEdit::delete(self.opening),
                TextEdit::delete(self.closing),
            ],
        }
    }
}

/// Returns the `(url "title")` of an inline link.
fn inline_destination(url: &str, title: &str) -> String {
    let url = url.replace('(', "%28").replace(')', "%29");
    if title.is_empty() {
        return format!("({url})");
    }

    let title = literal(title).replace('"', "\\\"");
    format!("({url} \"{title}\")")
}

/// Changes an autolink such as `<endpoint:list-books>`. Its text becomes the URL without the scheme.
fn relink_autolink(url: &str, range: &Range<usize>, relink: Relinker) -> Vec<TextEdit> {
    let label = match url.split_once(':') {
        Some((_scheme, rest)) => literal(rest),
        None => literal(url),
    };

    let replacement = match relink(Address::Link(url)) {
        Relink::Keep => return Vec::new(),
        Relink::To(url) => format!("[{label}]{}", inline_destination(&url, "")),
        Relink::Words => label,
    };
    vec![TextEdit::replace(range.clone(), replacement)]
}

/// Rewrites the HTML at `range`, unless every URL in it is kept.
fn relink_html(text: &str, range: &Range<usize>, relink: Relinker) -> Vec<TextEdit> {
    let mut html = String::new();
    let mut has_changed = false;
    for piece in pieces(&text[range.clone()]) {
        match piece {
            Piece::Start(tag) => html += &relink_start_tag(tag, relink, &mut has_changed),
            Piece::End(name) => html += &format!("</{name}>"),
            Piece::Other(other) => html += &other,
        }
    }

    if !has_changed {
        return Vec::new();
    }
    vec![TextEdit::replace(range.clone(), html)]
}

/// Returns the HTML that replaces `tag`, and sets `has_changed` if the tag has a URL that is not kept.
fn relink_start_tag(mut tag: Element, relink: Relinker, has_changed: &mut bool) -> String {
    let is_image = tag.name == "img";
    let attribute = if is_image { "src" } else { "href" };
    let Some(url) = tag.take(attribute) else {
        return tag.html();
    };

    let action = if is_image {
        relink(Address::Image(&url))
    } else {
        relink(Address::Link(&url))
    };
    if action != Relink::Keep {
        *has_changed = true;
    }

    match action {
        Relink::Keep => tag.with(attribute, url).html(),
        Relink::To(new_url) => tag.with(attribute, new_url).html(),
        Relink::Words if is_image => escape(&tag.take("alt").unwrap_or_default()),
        Relink::Words => tag.html(),
    }
}
