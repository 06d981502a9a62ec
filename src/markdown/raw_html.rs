//! Reads and cleans the HTML that authors write inside Markdown.
//!
//! A page's HTML is made safe in two steps. First `split_html` splits the author's HTML, so that the caller can
//! change its links and ids, and escapes every tag that is not allowed. Then `clean` passes the whole rendered
//! text through the `ammonia` sanitizer.

use std::cell::RefCell;
use std::sync::LazyLock;

use html5ever::tokenizer::{
    BufferQueue, Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer,
};

use super::html_scan::{after_comment, scan_tag, tag_name};
use super::nesting::is_within_limit;
use crate::limits;
use crate::util::html::escape;

/// The tags that an author may use. Any other is shown as text, so that the `<Foo>` of `List<Foo>` survives.
const ALLOWED_TAGS: &str = "a abbr b bdi blockquote br caption code dd del details div dl dt em figcaption figure \
    h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q rp rt ruby s samp small span strike strong sub summary sup \
    table tbody td tfoot th thead tr tt u ul var wbr";
/// More bytes than any allowed tag has in its name.
const TAG_NAME_BYTES: usize = 16;
/// Attributes that the sanitizer lets through for our own markup, and that an author's tag loses.
const RESERVED_ATTRIBUTES: [&str; 4] = ["class", "role", "aria-label", "tabindex"];

static SANITIZER: LazyLock<ammonia::Builder> = LazyLock::new(|| {
    let mut sanitizer = ammonia::Builder::default();
    sanitizer
        .link_rel(None)
        .add_generic_attributes(RESERVED_ATTRIBUTES)
        .add_generic_attributes(["id", "align", "dir"])
        .add_tags(["input", "tfoot"])
        .add_tag_attributes("input", ["type", "checked", "disabled"])
        .add_tag_attributes("details", ["open"]);
    sanitizer
});

/// An HTML start tag.
pub struct StartTag {
    pub name: String,
    /// The name and the unescaped value of each attribute.
    attributes: Vec<(String, String)>,
}

impl StartTag {
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            attributes: Vec::new(),
        }
    }

    /// Removes an attribute, and returns its value.
    pub fn take_attribute(&mut self, attribute: &str) -> Option<String> {
        let position = self
            .attributes
            .iter()
            .position(|(name, _)| name == attribute)?;
        let (_, value) = self.attributes.remove(position);
        Some(value)
    }

    /// Adds an attribute in front of the others.
    pub fn with_attribute(mut self, attribute: &str, value: impl Into<String>) -> Self {
        self.attributes
            .insert(0, (attribute.to_owned(), value.into()));
        self
    }

    /// Returns the tag as HTML.
    pub fn to_html(&self) -> String {
        let mut html = format!("<{}", self.name);
        for (name, value) in &self.attributes {
            html += &format!(" {name}=\"{}\"", escape(value));
        }
        html.push('>');
        html
    }
}

/// A part of some raw HTML.
pub enum HtmlPiece {
    Start(StartTag),
    /// An end tag, by its name.
    End(String),
    /// Text, or HTML that is left to [`clean`].
    Other(String),
}

/// Splits `html` at its tags. Comments are dropped, and the `<` of every tag that is not allowed is escaped.
pub fn split_html(mut html: &str) -> Vec<HtmlPiece> {
    let mut pieces = Vec::new();
    while let Some((text, tag)) = html.split_once('<') {
        pieces.push(HtmlPiece::Other(text.to_owned()));

        if tag.starts_with("!--") {
            html = after_comment(tag);
        } else if is_allowed_tag(tag) {
            let scanned = scan_tag(tag);
            let source = &html[text.len()..html.len() - scanned.rest.len()];
            pieces.push(parse_tag(source, scanned.attribute_count));
            html = scanned.rest;
        } else {
            pieces.push(HtmlPiece::Other("&lt;".to_owned()));
            html = tag;
        }
    }
    pieces.push(HtmlPiece::Other(html.to_owned()));
    pieces
}

/// Returns whether `tag`, the text after a `<`, is the start tag or the end tag of an allowed element.
fn is_allowed_tag(tag: &str) -> bool {
    // Only the start is looked at, because the rest may be huge.
    let start = &tag[..tag.floor_char_boundary(TAG_NAME_BYTES)];
    let name = tag_name(start.strip_prefix('/').unwrap_or(start));
    ALLOWED_TAGS.split(' ').any(|allowed| allowed == name)
}

/// Parses the `source` of one tag as a browser would. A tag that is incomplete becomes text.
fn parse_tag(source: &str, attribute_count: usize) -> HtmlPiece {
    if attribute_count > limits::HTML_NESTING {
        // Parsing this tag would be slow, and `clean` will refuse it.
        return HtmlPiece::Other(source.to_owned());
    }

    let input = BufferQueue::default();
    input.push_back(source.into());
    let tokenizer = Tokenizer::new(TagSink::default(), Default::default());
    let _ = tokenizer.feed(&input);

    match tokenizer.sink.tag.take() {
        Some(tag) => to_piece(&tag),
        None => HtmlPiece::Other(source.replace('<', "&lt;")),
    }
}

/// Keeps the tag that the tokenizer finds.
#[derive(Default)]
struct TagSink {
    tag: RefCell<Option<Tag>>,
}

impl TokenSink for TagSink {
    type Handle = ();

    fn process_token(&self, token: Token, _line: u64) -> TokenSinkResult<()> {
        if let Token::TagToken(tag) = token {
            self.tag.replace(Some(tag));
        }
        TokenSinkResult::Continue
    }
}

/// Converts the tokenizer's tag, and drops the attributes that an author may not set.
fn to_piece(tag: &Tag) -> HtmlPiece {
    let name = tag.name.to_string();
    if tag.kind == TagKind::EndTag {
        return HtmlPiece::End(name);
    }

    let attributes = tag
        .attrs
        .iter()
        .filter(|attribute| is_allowed_attribute(&attribute.name.local))
        .map(|attribute| {
            (
                attribute.name.local.to_string(),
                attribute.value.to_string(),
            )
        })
        .collect();
    HtmlPiece::Start(StartTag { name, attributes })
}

fn is_allowed_attribute(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_lowercase()) && !RESERVED_ATTRIBUTES.contains(&name)
}

/// Escapes the `<` of every image, and of every tag that is not allowed.
pub fn escape_unsafe_tags(html: &str) -> String {
    let mut parts = html.split('<');
    let mut out = parts.next().unwrap_or_default().to_owned();
    for tag in parts {
        let is_safe = is_allowed_tag(tag) && tag_name(tag) != "img";
        out += if is_safe { "<" } else { "&lt;" };
        out += tag;
    }
    out
}

/// Closes every tag of `html`, and removes the attributes that could do harm.
/// Returns `None` if `html` is past [`limits::HTML_NESTING`].
pub fn clean(html: &str) -> Option<String> {
    if !is_within_limit(html) {
        return None;
    }
    Some(SANITIZER.clean(html).to_string())
}
