//! The HTML that authors write inside Markdown.

use std::sync::LazyLock;

use super::nesting::is_within_limit;

/// Any other tag is shown as text, so that the `<Foo>` of `List<Foo>` survives.
const HARMLESS_TAGS: &str = "a abbr b blockquote br caption code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i \
    kbd li ol p pre small span strong sub summary sup table tbody td th thead tr u ul";

static CLEANER: LazyLock<ammonia::Builder> = LazyLock::new(|| {
    let mut cleaner = ammonia::Builder::default();
    cleaner
        .link_rel(None)
        .add_allowed_classes("span", ["k", "s", "n", "w", "broken"])
        .add_allowed_classes("p", ["subhead"]);
    cleaner.add_tag_attributes("pre", ["tabindex"]).add_tag_attributes("table", ["tabindex"]);
    for heading in ["h1", "h2", "h3", "h4", "h5", "h6"] {
        cleaner.add_tag_attributes(heading, ["id"]);
    }
    cleaner
});

/// Raw HTML with the `<` of every other tag escaped, apart from the images that `image` rewrites.
/// The cleaner then sees to the attributes.
pub fn harmless_tags_only(html: &str, image: impl Fn(&str) -> Option<String>) -> String {
    let mut parts = html.split('<');
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |out, part| {
        if let Some((shown, rest)) =
            part.split_once('>').filter(|_| part.starts_with("img ")).and_then(|(tag, rest)| Some((image(tag)?, rest)))
        {
            return out + &shown + rest;
        }
        let name = part.trim_start_matches('/').split(|c: char| c.is_whitespace() || c == '>' || c == '/').next();
        let is_harmless = part.starts_with("!--")
            || HARMLESS_TAGS.split(' ').any(|tag| name.is_some_and(|name| name.eq_ignore_ascii_case(tag)));
        out + if is_harmless { "<" } else { "&lt;" } + part
    })
}

/// `html` with every tag closed, and without the attributes that could do harm.
/// `None` if it is past the limit.
pub fn clean(html: &str) -> Option<String> {
    is_within_limit(html).then(|| CLEANER.clean(html).to_string())
}
