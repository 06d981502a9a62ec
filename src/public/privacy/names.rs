//! The private names and values of a whole project.
//!
//! They serve where no schema says what a word means, as in a code sample or a custom keyword.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::Privacy;
use super::choices::choices_of;
use crate::schema::{Pattern, SchemaId, is_private_name};

/// The words that something private goes by.
#[derive(Default)]
pub struct PrivateNames<'p> {
    /// The names of private fields, definitions and resources, and the strings that private
    /// schemas allow.
    words: FxHashSet<&'p str>,
    /// The patterns of private `patternProperties`.
    patterns: Vec<&'p Pattern>,
    only_private_fields: WordSources<'p>,
    only_private_xml_names: WordSources<'p>,
    only_private_definitions: WordSources<'p>,
    only_private_values: WordSources<'p>,
}

/// Private words, each with the schemas in which it is private.
type WordSources<'p> = FxHashMap<&'p str, Vec<SchemaId>>;

/// Words of one kind, by whether they were found on something private or public.
#[derive(Default)]
struct WordUses<'p> {
    private: WordSources<'p>,
    public: FxHashSet<&'p str>,
}

impl<'p> WordUses<'p> {
    fn add_private(&mut self, word: &'p str, source: SchemaId) {
        self.private.entry(word).or_default().push(source);
    }

    fn only_private(mut self) -> WordSources<'p> {
        self.private.retain(|word, _| !self.public.contains(word));
        self.private
    }
}

impl<'p> PrivateNames<'p> {
    /// Collects the words from all schemas. `privacy` must already know which schemas are private.
    pub(super) fn collect(privacy: &Privacy<'p, '_>) -> Self {
        let mut names = Self::default();
        let mut fields = WordUses::default();
        let mut definitions = WordUses::default();

        for id in privacy.schemas.ids() {
            let name = privacy.schemas[id].place.name;
            if privacy.is_private(id) {
                definitions.add_private(name, id);
            }
            if privacy.is_in_private_schema(id) {
                names.add_private_schema(privacy, id);
            } else {
                definitions.public.insert(name);
                names.add_public_schema(privacy, id, &mut fields);
            }
        }

        let mut xml = xml_names_of_fields(privacy);
        xml.public.extend(&fields.public);
        names.only_private_xml_names = xml.only_private();

        names.words.extend(fields.private.keys());
        names.only_private_fields = fields.only_private();
        names.only_private_definitions = definitions.only_private();
        names.only_private_values = strings_of_choices(privacy).only_private();
        names.words.extend(names.only_private_definitions.keys());
        names
    }

    /// Adds every allowed string, property name and pattern of a private schema.
    fn add_private_schema(&mut self, privacy: &Privacy<'p, '_>, id: SchemaId) {
        let schema = &privacy.schemas[id];
        if let Some(rules) = &schema.scalar {
            let values = rules
                .constant
                .iter()
                .chain(rules.enum_values.iter().flatten());
            self.words.extend(values.filter_map(Value::as_str));
        }
        if let Some(rules) = &schema.object {
            self.words.extend(rules.properties.keys().copied());
            for (pattern, _) in &rules.patterns {
                self.patterns.push(pattern);
            }
        }
    }

    /// Adds the private patterns of a public schema, and records its properties in `fields`.
    fn add_public_schema(
        &mut self,
        privacy: &Privacy<'p, '_>,
        id: SchemaId,
        fields: &mut WordUses<'p>,
    ) {
        let Some(rules) = &privacy.schemas[id].object else {
            return;
        };
        for (pattern, property) in &rules.patterns {
            if privacy.is_private(*property) {
                self.patterns.push(pattern);
            }
        }
        for (&name, &property) in &rules.properties {
            if privacy.is_private(property) {
                fields.add_private(name, id);
            } else if privacy.is_public_declaration(property) {
                fields.public.insert(name);
            }
        }
    }

    /// Whether something private goes by `word`, even if something public does too.
    pub fn is_private_somewhere(&self, word: &str) -> bool {
        let matches_word = |pattern: &&Pattern| pattern.matches(word) == Some(true);
        self.words.contains(word) || is_private_name(word) || self.patterns.iter().any(matches_word)
    }

    /// Returns the objects with a private field of this name, if no public field has the name.
    pub fn sources_of_field(&self, name: &str) -> Option<&[SchemaId]> {
        self.only_private_fields.get(name).map(Vec::as_slice)
    }

    /// Returns the objects with a private field that XML calls `name`, if no public field is
    /// called so.
    pub fn sources_of_xml_name(&self, name: &str) -> Option<&[SchemaId]> {
        self.only_private_xml_names.get(name).map(Vec::as_slice)
    }

    /// Whether a private schema has this name, and no public schema in the project does.
    pub fn is_only_a_private_definition(&self, name: &str) -> bool {
        self.only_private_definitions.contains_key(name)
    }

    /// Returns the schemas with a private choice that lists this string, if no public choice does.
    pub fn sources_of_value(&self, text: &str) -> Option<&[SchemaId]> {
        self.only_private_values.get(text).map(Vec::as_slice)
    }
}

/// Returns the names that the `xml` keyword gives to a `property` and to its items.
pub fn xml_names<'p>(privacy: &Privacy<'p, '_>, property: SchemaId) -> Vec<&'p str> {
    let merged = privacy.graph().merge(&[property]);
    let items = privacy.graph().merge(&merged.items());
    let schemas = merged.schemas().chain(items.schemas());
    schemas.filter_map(|schema| schema.xml()?.name).collect()
}

/// Returns the names that the `xml` keyword gives to the fields of all public schemas.
fn xml_names_of_fields<'p>(privacy: &Privacy<'p, '_>) -> WordUses<'p> {
    let schemas = privacy.schemas;
    let mut uses = WordUses::default();
    if schemas.ids().all(|id| schemas[id].xml().is_none()) {
        return uses;
    }

    for id in schemas
        .ids()
        .filter(|id| !privacy.is_in_private_schema(*id))
    {
        let Some(rules) = &schemas[id].object else {
            continue;
        };
        for (name, &property) in &rules.properties {
            let has_private_name = privacy.is_private_by_spelling(name, property);
            for xml_name in xml_names(privacy, property) {
                if has_private_name || privacy.is_private(property) {
                    uses.add_private(xml_name, id);
                } else {
                    uses.public.insert(xml_name);
                }
            }
        }
    }
    uses
}

/// Returns the strings that the choices of every `oneOf` and `anyOf` list in `const` or `enum`.
fn strings_of_choices<'p>(privacy: &Privacy<'p, '_>) -> WordUses<'p> {
    let mut uses = WordUses::default();
    for id in privacy.schemas.ids() {
        let Some(logic) = &privacy.schemas[id].logic else {
            continue;
        };
        for choice in choices_of(logic) {
            let Some(values) = privacy.graph().merge(&[choice]).allowed_values() else {
                continue;
            };
            let strings = values.into_iter().filter_map(Value::as_str);
            if privacy.is_private(choice) {
                for text in strings {
                    uses.add_private(text, id);
                }
            } else {
                uses.public.extend(strings);
            }
        }
    }
    uses
}
