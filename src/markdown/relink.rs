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
use super::embed::escape_markdown;
use super::parse::{SpannedEvent, link_definitions, parse_events};
use super::raw_html::{HtmlPiece, StartTag, split_html};
use crate::util::html::escape;

/// The URL of a link or an image, as the author wrote it.
#[derive(Clone, Copy)]
pub enum WrittenUrl<'t> {
    Link(&'t str),
    Image(&'t str),
}

/// What to do with a link or an image.
#[derive(PartialEq)]
pub enum RelinkAction {
    /// Leave it as written.
    Keep,
    /// Point it at this URL.
    To(String),
    /// Keep only the text of the link, or the alternative text of the image.
    Unlink,
}

/// Decides what to do with each URL.
pub type Relinker<'r> = &'r dyn Fn(WrittenUrl) -> RelinkAction;

/// Returns `text` with each link and image changed as `relink` decides, whether it is Markdown or HTML.
pub fn relinked(text: &str, relink: Relinker) -> String {
    if !text.contains(['[', '<']) {
        return text.to_owned();
    }

    let text = without_comments(text);
    let events = parse_events(&text);

    let mut edits = Vec::new();
    for (position, event) in events.iter().enumerate() {
        let following = &events[position + 1..];
        edits.extend(relink_event(&text, event, following, relink));
    }

    // A changed link has its URL inline, so the definition that it referred to is no longer needed.
    for definition in link_definitions(&text) {
        if relink(WrittenUrl::Link(&definition.url)) != RelinkAction::Keep {
            edits.push(TextEdit::delete(definition.range));
        }
    }

    apply_edits(&text, edits)
}

/// Returns the edits for one event. There are none unless the event starts a link, an image or some HTML.
fn relink_event(
    text: &str,
    (event, range): &SpannedEvent,
    following: &[SpannedEvent],
    relink: Relinker,
) -> Vec<TextEdit> {
    let (url, link_type, title) = match event {
        Event::Start(Tag::Link {
            link_type,
            dest_url,
            title,
            ..
        }) => (WrittenUrl::Link(dest_url), *link_type, title),
        Event::Start(Tag::Image {
            link_type,
            dest_url,
            title,
            ..
        }) => (WrittenUrl::Image(dest_url), *link_type, title),
        Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
            return relink_html(text, range, relink);
        }
        _ => return Vec::new(),
    };

    match (link_type, url) {
        (LinkType::Email, _) => Vec::new(),
        (LinkType::Autolink, WrittenUrl::Link(url)) => relink_autolink(url, range, relink),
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
        following: &[SpannedEvent],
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

    fn edits(self, action: RelinkAction, title: &str) -> Vec<TextEdit> {
        match action {
            RelinkAction::Keep => Vec::new(),
            RelinkAction::To(url) => {
                let closing = format!("]{}", inline_destination(&url, title));
                vec![TextEdit::replace(self.closing, closing)]
            }
            RelinkAction::Unlink => vec![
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

    let title = escape_markdown(title).replace('"', "\\\"");
    format!("({url} \"{title}\")")
}

/// Changes an autolink such as `<endpoint:list-books>`. Its text becomes the URL without the scheme.
fn relink_autolink(url: &str, range: &Range<usize>, relink: Relinker) -> Vec<TextEdit> {
    let label = match url.split_once(':') {
        Some((_scheme, rest)) => escape_markdown(rest),
        None => escape_markdown(url),
    };

    let replacement = match relink(WrittenUrl::Link(url)) {
        RelinkAction::Keep => return Vec::new(),
        RelinkAction::To(url) => format!("[{label}]{}", inline_destination(&url, "")),
        RelinkAction::Unlink => label,
    };
    vec![TextEdit::replace(range.clone(), replacement)]
}

/// Rewrites the HTML at `range`, unless every URL in it is kept.
fn relink_html(text: &str, range: &Range<usize>, relink: Relinker) -> Vec<TextEdit> {
    let mut html = String::new();
    let mut has_changed = false;
    for piece in split_html(&text[range.clone()]) {
        match piece {
            HtmlPiece::Start(tag) => html += &relink_start_tag(tag, relink, &mut has_changed),
            HtmlPiece::End(name) => html += &format!("</{name}>"),
            HtmlPiece::Other(other) => html += &other,
        }
    }

    if !has_changed {
        return Vec::new();
    }
    vec![TextEdit::replace(range.clone(), html)]
}

/// Returns the HTML that replaces `tag`, and sets `has_changed` if the tag has a URL that is not kept.
fn relink_start_tag(mut tag: StartTag, relink: Relinker, has_changed: &mut bool) -> String {
    let is_image = tag.name == "img";
    let attribute = if is_image { "src" } else { "href" };
    let Some(url) = tag.take_attribute(attribute) else {
        return tag.to_html();
    };

    let action = if is_image {
        relink(WrittenUrl::Image(&url))
    } else {
        relink(WrittenUrl::Link(&url))
    };
    if action != RelinkAction::Keep {
        *has_changed = true;
    }

    match action {
        RelinkAction::Keep => tag.with_attribute(attribute, url).to_html(),
        RelinkAction::To(new_url) => tag.with_attribute(attribute, new_url).to_html(),
        RelinkAction::Unlink if is_image => escape(&tag.take_attribute("alt").unwrap_or_default()),
        RelinkAction::Unlink => tag.to_html(),
    }
}
