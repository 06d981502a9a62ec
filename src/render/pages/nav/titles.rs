//! The titles that the navigation shows. Equal titles get a qualifier, such as "User (admin-user)".

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Endpoint, Section};
use crate::util::html::push_escaped;

/// Something that can tell sections of one title apart.
#[derive(Clone, Copy)]
enum TitleQualifier {
    Key,
    SourceFile,
    SchemaId,
    SectionId,
}

impl TitleQualifier {
    /// All qualifiers, the preferred one first.
    const ALL: [Self; 4] = [Self::Key, Self::SourceFile, Self::SchemaId, Self::SectionId];

    fn of(self, section: &Section) -> Option<&str> {
        match self {
            Self::Key => Some(&section.key),
            Self::SourceFile => section
                .endpoints
                .first()
                .map(|endpoint| &*endpoint.source.file),
            Self::SchemaId => section.schema_id.as_deref(),
            Self::SectionId => Some(&section.id),
        }
    }

    /// Whether each of `sections` has a value for this qualifier, and no two have the same.
    fn distinguishes(self, sections: &[&Section]) -> bool {
        let values: FxHashSet<&str> = sections
            .iter()
            .filter_map(|section| self.of(section))
            .collect();
        values.len() == sections.len()
    }
}

/// Returns each section's title, with a qualifier where other sections have the same title.
pub fn section_titles(sections: &[Section]) -> Vec<String> {
    let qualifiers = qualifiers_by_title(sections);

    let mut titles = Vec::with_capacity(sections.len());
    for section in sections {
        let qualifier = qualifiers.get(section.title.as_str());
        match qualifier.and_then(|qualifier| qualifier.of(section)) {
            Some(value) => titles.push(format!("{} ({value})", section.title)),
            None => titles.push(section.title.clone()),
        }
    }
    titles
}

/// Returns, for each title that several sections have, the first qualifier that tells them apart.
fn qualifiers_by_title(sections: &[Section]) -> FxHashMap<&str, TitleQualifier> {
    let mut sections_by_title: FxHashMap<&str, Vec<&Section>> = FxHashMap::default();
    for section in sections {
        sections_by_title
            .entry(&section.title)
            .or_default()
            .push(section);
    }

    let mut qualifiers = FxHashMap::default();
    for (title, sections) in sections_by_title {
        if sections.len() < 2 {
            continue;
        }

        let mut candidates = TitleQualifier::ALL.into_iter();
        if let Some(qualifier) = candidates.find(|qualifier| qualifier.distinguishes(&sections)) {
            qualifiers.insert(title, qualifier);
        }
    }
    qualifiers
}

/// Returns each endpoint's title, with its path where another endpoint has the same title and method.
pub fn endpoint_titles(endpoints: &[Endpoint]) -> Vec<String> {
    let mut counts: FxHashMap<_, usize> = FxHashMap::default();
    for endpoint in endpoints {
        *counts
            .entry((&endpoint.method, &endpoint.title))
            .or_default() += 1;
    }

    let mut titles = Vec::with_capacity(endpoints.len());
    for endpoint in endpoints {
        if counts[&(&endpoint.method, &endpoint.title)] == 1 {
            titles.push(endpoint.title.clone());
        } else {
            titles.push(format!("{} ({})", endpoint.title, endpoint.uri));
        }
    }
    titles
}

/// Returns `title` as HTML in which the line can break between the words of a `snake_case` or
/// `camelCase` name, and within a path.
pub fn with_word_breaks(title: &str) -> String {
    let mut html = String::new();
    let mut word_start = 0;
    let mut previous = ' ';

    for (offset, character) in title.char_indices() {
        let can_break = previous == '_'
            || (previous.is_lowercase() && (character.is_uppercase() || character == '/'));
        if can_break {
            push_escaped(&mut html, &title[word_start..offset]);
            html += "<wbr>";
            word_start = offset;
        }
        previous = character;
    }

    push_escaped(&mut html, &title[word_start..]);
    html
}
