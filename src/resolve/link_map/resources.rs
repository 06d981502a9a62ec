//! Finds the definition of the resource that a section is about.
//!
//! A tag has no schema of its own, so its resource is the object that is named after it: `Track` or
//! `TrackObject` for the tag "Tracks". A tag without such an object has no resource.

use crate::example::singular_words;
use crate::model::{Definition, Section};

/// The words that may end the name of a schema without changing what it names.
const IGNORED_SUFFIXES: [&str; 4] = ["dto", "model", "object", "resource"];

/// Returns the definition of the resource of `section`. It is empty if there is no resource.
pub fn resource_of(section: &Section) -> &Definition {
    if !section.is_tag {
        return &section.definition;
    }

    let tag_words = singular_words(&section.title);
    let mut with_suffix = None;
    for definition in &section.types {
        let Some(words) = object_name(definition) else {
            continue;
        };
        match words.strip_prefix(tag_words.as_slice()) {
            Some([]) => return definition,
            Some([suffix]) if IGNORED_SUFFIXES.contains(&suffix.as_str()) => {
                with_suffix.get_or_insert(definition);
            }
            _ => {}
        }
    }
    with_suffix.unwrap_or(&section.definition)
}

/// Returns the words of the name of `definition`, if that is a named schema with fields.
fn object_name(definition: &Definition) -> Option<Vec<String>> {
    if !definition.is_named || definition.properties.is_empty() {
        return None;
    }
    definition.title.as_deref().map(singular_words)
}
