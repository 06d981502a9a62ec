//! Finds the names and the ends of HTML tags and comments, without a parser.
//!
//! Each function takes the text that follows a `<`, to the end of the document.

/// What [`scan_tag`] has found.
pub struct ScannedTag<'h> {
    /// An upper bound on the number of attributes in the tag.
    pub attribute_count: usize,
    /// The text after the tag's `>`.
    pub rest: &'h str,
}

/// Returns the name that `tag` starts with, in lower case.
pub fn tag_name(tag: &str) -> String {
    let mut words = tag.split(|c: char| c.is_ascii_whitespace() || c == '/' || c == '>');
    words.next().unwrap_or(tag).to_ascii_lowercase()
}

/// Returns the text after the `-->` or `--!>` that ends `comment`. A comment without an end takes all the text.
pub fn after_comment(comment: &str) -> &str {
    for (offset, _) in comment.match_indices('>') {
        let before = &comment[..offset];
        if before.ends_with("--") || before.ends_with("--!") {
            return &comment[offset + 1..];
        }
    }
    ""
}

/// Skips to the end of `tag`, and counts its attributes. A `>` in a quoted value does not end the tag.
pub fn scan_tag(mut tag: &str) -> ScannedTag<'_> {
    let mut attribute_count = 0;
    loop {
        let names_end = tag.find(['=', '>']).unwrap_or(tag.len());
        let (names, rest) = tag.split_at(names_end);
        attribute_count += names
            .split(|c: char| c.is_ascii_whitespace() || c == '/')
            .filter(|name| !name.is_empty())
            .count();

        let Some(value) = rest.strip_prefix('=') else {
            let rest = rest.strip_prefix('>').unwrap_or(rest);
            return ScannedTag {
                attribute_count,
                rest,
            };
        };
        tag = after_attribute_value(value.trim_ascii_start());
    }
}

fn after_attribute_value(value: &str) -> &str {
    match value.chars().next() {
        Some(quote @ ('"' | '\'')) => match value[1..].split_once(quote) {
            Some((_, rest)) => rest,
            None => "",
        },
        _ => value.trim_start_matches(|c: char| !c.is_ascii_whitespace() && c != '>'),
    }
}
