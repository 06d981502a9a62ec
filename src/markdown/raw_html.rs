//! The HTML that authors write inside Markdown.

use std::cell::RefCell;
use std::sync::LazyLock;

use html5ever::tokenizer::{BufferQueue, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer};

use super::nesting::{after_comment, is_within_limit, name_of, skip_tag};
use crate::limits;
use crate::util::html::escape;

/// Any other tag is shown as text, so that the `<Foo>` of `List<Foo>` survives.
const HARMLESS_TAGS: &str = "a abbr b bdi blockquote br caption code dd del details div dl dt em figcaption figure \
    h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q rp rt ruby s samp small span strike strong sub summary sup \
    table tbody td tfoot th thead tr tt u ul var wbr";
/// Attributes that the cleaner lets through for our own markup, and that an author's tag loses.
const OUR_ATTRIBUTES: [&str; 4] = ["class", "role", "aria-label", "tabindex"];

static CLEANER: LazyLock<ammonia::Builder> = LazyLock::new(|| {
    let mut cleaner = ammonia::Builder::default();
    cleaner
        .link_rel(None)
        .add_generic_attributes(OUR_ATTRIBUTES)
        .add_generic_attributes(["id", "align", "dir"]);
    cleaner
        .add_tags(["input", "tfoot"])
        .add_tag_attributes("input", ["type", "checked", "disabled"]);
    cleaner.add_tag_attributes("details", ["open"]);
    cleaner
});

/// A start tag.
pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
}

impl Element {
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            attributes: Vec::new(),
        }
    }

    /// Removes an attribute, and gives its value.
    pub fn take(&mut self, attribute: &str) -> Option<String> {
        let position = self
            .attributes
            .iter()
            .position(|(name, _)| name == attribute)?;
        Some(self.attributes.remove(position).1)
    }

    pub fn with(mut self, attribute: &str, value: impl Into<String>) -> Self {
        self.attributes
            .insert(0, (attribute.to_owned(), value.into()));
        self
    }

    pub fn html(&self) -> String {
        let attributes = self
            .attributes
            .iter()
            .map(|(name, value)| format!(" {name}=\"{}\"", escape(value)));
        format!("<{}{}>", self.name, attributes.collect::<String>())
    }
}

/// A part of some raw HTML.
pub enum Piece {
    Start(Element),
    /// An end tag, by its name.
    End(String),
    /// HTML that needs no more than the cleaner.
    Other(String),
}

/// `html` without its comments, and with the `<` of every tag that is not harmless escaped.
pub fn pieces(mut html: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some((text, tag)) = html.split_once('<') {
        pieces.push(Piece::Other(text.to_owned()));
        if tag.starts_with("!--") {
            html = after_comment(tag);
        } else if is_harmless(tag) {
            let (attributes, rest) = skip_tag(tag);
            pieces.push(read_tag(
                &html[text.len()..html.len() - rest.len()],
                attributes,
            ));
            html = rest;
        } else {
            pieces.push(Piece::Other("&lt;".to_owned()));
            html = tag;
        }
    }
    pieces.push(Piece::Other(html.to_owned()));
    pieces
}

fn is_harmless(tag: &str) -> bool {
    // No harmless name is as long as this, and the rest may be huge.
    let start = &tag[..tag.floor_char_boundary(16)];
    let name = name_of(start.strip_prefix('/').unwrap_or(start));
    HARMLESS_TAGS.split(' ').any(|known| known == name)
}

fn read_tag(tag: &str, attributes: usize) -> Piece {
    if attributes > limits::HTML_NESTING {
        // `clean` refuses it.
        return Piece::Other(tag.to_owned());
    }
    let (input, tokenizer) = (
        BufferQueue::default(),
        Tokenizer::new(TagReader::default(), Default::default()),
    );
    input.push_back(tag.into());
    let _ = tokenizer.feed(&input);
    tokenizer
        .sink
        .0
        .take()
        .unwrap_or_else(|| Piece::Other(tag.replace('<', "&lt;")))
}

/// Keeps the tag that the tokenizer finds.
#[derive(Default)]
struct TagReader(RefCell<Option<Piece>>);

impl TokenSink for TagReader {
    type Handle = ();

    fn process_token(&self, token: Token, _line: u64) -> TokenSinkResult<()> {
        if let Token::TagToken(tag) = token {
            let name = tag.name.to_string();
            let attributes = tag
                .attrs
                .iter()
                .map(|one| (one.name.local.to_string(), one.value.to_string()));
            let is_kept = |name: &str| {
                name.bytes().all(|byte| byte.is_ascii_lowercase())
                    && !OUR_ATTRIBUTES.contains(&name)
            };
            let attributes = attributes.filter(|(name, _)| is_kept(name)).collect();
            self.0.replace(Some(match tag.kind {
                TagKind::StartTag => Piece::Start(Element { name, attributes }),
                TagKind::EndTag => Piece::End(name),
            }));
        }
        TokenSinkResult::Continue
    }
}

/// Raw HTML with the `<` of every tag that is not harmless escaped, and of every image.
pub fn harmless_tags_only(html: &str) -> String {
    let mut parts = html.split('<');
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |out, part| {
        out + if is_harmless(part) && name_of(part) != "img" {
            "<"
        } else {
            "&lt;"
        } + part
    })
}

/// `html` with every tag closed, and without the attributes that could do harm.
/// `None` if it is past the limit.
pub fn clean(html: &str) -> Option<String> {
    is_within_limit(html).then(|| CLEANER.clean(html).to_string())
}
