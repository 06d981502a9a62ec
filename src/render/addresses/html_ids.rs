//! Finds the ids in a rendered page by scanning its tags, without parsing the HTML.

/// Returns each `id` in `html`, and the `name` of each `<a>`, still escaped as they are written there.
pub fn ids_in(html: &str) -> impl Iterator<Item = &str> {
    let tags = html.split('<').skip(1);
    tags.filter(|tag| !tag.starts_with('/'))
        .flat_map(ids_in_tag)
}

/// Returns the ids of the tag at the start of `text`, which follows the tag's `<`.
fn ids_in_tag(text: &str) -> impl Iterator<Item = &str> {
    let tag = match text.split_once('>') {
        Some((tag, _)) => tag,
        None => text,
    };

    let id = attribute_value(tag, "id");
    let anchor_name = if tag.starts_with("a ") {
        attribute_value(tag, "name")
    } else {
        None
    };
    id.into_iter().chain(anchor_name)
}

/// Returns the value of the first attribute called `name` in `tag`.
fn attribute_value<'t>(tag: &'t str, name: &str) -> Option<&'t str> {
    for (equals_sign, _) in tag.match_indices('=') {
        if let Some(before_name) = tag[..equals_sign].strip_suffix(name)
            && before_name.ends_with(char::is_whitespace)
        {
            return leading_value(&tag[equals_sign + 1..]);
        }
    }
    None
}

/// Returns the quoted or unquoted value at the start of `text`.
fn leading_value(text: &str) -> Option<&str> {
    match text.chars().next() {
        Some(quote @ ('"' | '\'')) => text[1..].split(quote).next(),
        _ => text.split_whitespace().next(),
    }
}
