//! The syntax of references, ids and JSON Pointers.

use std::borrow::Cow;

use crate::load::SCHEMA_EXTENSIONS;

/// Splits a reference into the address before its `#` and the fragment after it. Either may be
/// empty.
pub fn split_reference(reference: &str) -> (&str, &str) {
    let reference = reference.trim();
    reference.split_once('#').unwrap_or((reference, ""))
}

/// Returns the unescaped tokens of a JSON Pointer. The leading slash may be missing.
pub fn tokens(pointer: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let pointer = pointer.strip_prefix('/').unwrap_or(pointer);
    pointer.split('/').map(|token| {
        if token.contains('~') {
            Cow::Owned(token.replace("~1", "/").replace("~0", "~"))
        } else {
            Cow::Borrowed(token)
        }
    })
}

/// Appends `key` to a JSON Pointer, escaped.
pub fn push_token(pointer: &mut String, key: &str) {
    pointer.push('/');
    if key.contains(['~', '/']) {
        pointer.push_str(&key.replace('~', "~0").replace('/', "~1"));
    } else {
        pointer.push_str(key);
    }
}

/// Whether the value of `keyword` maps the author's names to schemas.
pub fn is_name_map(keyword: &str) -> bool {
    matches!(
        keyword,
        "properties"
            | "definitions"
            | "$defs"
            | "patternProperties"
            | "dependencies"
            | "dependentSchemas"
    )
}

/// Returns an id without its leading `/` and trailing `#`, which authors write or omit at will.
pub fn bare_id(id: &str) -> &str {
    id.trim_end_matches('#').trim_start_matches('/')
}

/// Returns the name of the schema at a path or URI: `user` for `schemas/user.schema.json#`.
pub fn schema_name(path: &str) -> &str {
    let last_segment = path
        .trim_end_matches(['#', '/'])
        .rsplit(['/', ':'])
        .next()
        .unwrap_or(path);
    let stem = match last_segment.rsplit_once('.') {
        Some((stem, extension)) if is_schema_extension(extension) => stem,
        _ => last_segment,
    };
    stem.strip_suffix(".schema").unwrap_or(stem)
}

fn is_schema_extension(extension: &str) -> bool {
    SCHEMA_EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}
