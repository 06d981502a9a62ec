//! Groups the operations that have no tag, by the first segment of their path that tells them apart.
//!
//! ```text
//! /api/v2/pets/{id}    pets
//! /api/v2/stores       stores
//! ```

/// Returns the name of the group of each of `paths`. It is empty for a path with no fixed segment.
pub fn group_names<'a>(paths: &[&'a str]) -> Vec<&'a str> {
    let all_segments: Vec<_> = paths.iter().map(|path| segments(path)).collect();
    let prefix_length = common_prefix_length(&all_segments);

    let mut names = Vec::new();
    for segments in &all_segments {
        let after_prefix = segments.get(prefix_length..).unwrap_or_default();
        names.push(group_name(after_prefix));
    }
    names
}

/// Splits a path, without any query or fragment that the author has written in it.
fn segments(path: &str) -> Vec<&str> {
    let path = path.split(['?', '#']).next().unwrap_or_default();
    path.split('/')
        .filter(|segment| !segment.is_empty())
        .collect()
}

/// Counts the leading segments that all paths share. In every path, a fixed segment must follow
/// them. In `/pets` and `/pets/{id}`, `pets` is thus the group and not a prefix.
fn common_prefix_length(paths: &[Vec<&str>]) -> usize {
    // The root path has no say, because an API often serves an index there.
    let paths: Vec<_> = paths.iter().filter(|path| !path.is_empty()).collect();
    let Some(first) = paths.first() else {
        return 0;
    };

    let mut length = 0;
    for (position, segment) in first.iter().enumerate() {
        if paths.iter().any(|path| path.get(position) != Some(segment)) {
            break;
        }
        let is_followed_by_name = |path: &&Vec<&str>| {
            path.get(position + 1)
                .is_some_and(|next| !is_variable(next))
        };
        if paths.iter().all(is_followed_by_name) {
            length = position + 1;
        }
    }
    length
}

/// Returns the first segment that is a name, without a file extension or a custom verb.
fn group_name<'a>(segments: &[&'a str]) -> &'a str {
    let mut names = segments
        .iter()
        .filter(|segment| !is_variable(segment) && !is_version(segment));
    let name = match (names.next(), names.next()) {
        (Some(&"api"), Some(second)) => second,
        (Some(first), _) => first,
        (None, _) => return "",
    };

    let mut words = name.split(['.', ':', '{', '(']);
    words.find(|word| !word.is_empty()).unwrap_or(name)
}

fn is_variable(segment: &str) -> bool {
    segment.starts_with('{')
}

/// Recognizes `v1`, `v2beta1`, `2.0` and `2010-04-01`.
fn is_version(segment: &str) -> bool {
    match segment.strip_prefix(['v', 'V']) {
        Some(number) => number.starts_with(|first: char| first.is_ascii_digit()),
        None => segment
            .chars()
            .all(|character| matches!(character, '0'..='9' | '.' | '-')),
    }
}
