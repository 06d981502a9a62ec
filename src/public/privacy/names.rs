//! The private names and values of a whole project.
//!
//! They serve where no schema says what a word means, as in a code sample or a custom keyword.

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::Privacy;
use crate::schema::{Pattern, SchemaId, is_private_name};

/// The words that something private goes by.
#[derive(Default)]
pub struct PrivateNames<'p> {
    /// The names of private fields, definitions and resources, and the strings that private
    /// schemas allow.
    words: FxHashSet<&'p str>,
    /// The patterns of private `patternProperties`.
    patterns: Vec<&'p Pattern>,
    only_private_fields: FxHashSet<&'p str>,
    only_private_definitions: FxHashSet<&'p str>,
    only_private_values: FxHashSet<&'p str>,
}

/// Words of one kind, by whether they were found on something private or public.
#[derive(Default)]
struct WordUses<'p> {
    private: FxHashSet<&'p str>,
    public: FxHashSet<&'p str>,
}

impl<'p> WordUses<'p> {
    fn only_private(&self) -> FxHashSet<&'p str> {
        &self.private - &self.public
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
                definitions.private.insert(name);
            }
            if privacy.is_in_private_schema(id) {
                names.add_private_schema(privacy, id);
            } else {
                definitions.public.insert(name);
                names.add_public_schema(privacy, id, &mut fields);
            }
        }

        names.only_private_fields = fields.only_private();
        names.only_private_definitions = definitions.only_private();
        names.only_private_values = strings_of_choices(privacy).only_private();
        names.words.extend(&fields.private);
        names.words.extend(&names.only_private_definitions);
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
                fields.private.insert(name);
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

    /// Whether a private field has this name, and no public field in the project does.
    pub fn is_only_a_private_field(&self, name: &str) -> bool {
        self.only_private_fields.contains(name)
    }

    /// Whether a private schema has this name, and no public schema in the project does.
    pub fn is_only_a_private_definition(&self, name: &str) -> bool {
        self.only_private_definitions.contains(name)
    }

    /// Whether a private choice lists this string, and no public choice in the project does.
    pub fn is_only_a_private_value(&self, text: &str) -> bool {
        self.only_private_values.contains(text)
    }
}

/// Returns the strings that the choices of every `oneOf` and `anyOf` list in `const` or `enum`.
fn strings_of_choices<'p>(privacy: &Privacy<'p, '_>) -> WordUses<'p> {
    let mut uses = WordUses::default();
    for id in privacy.schemas.ids() {
        let Some(logic) = &privacy.schemas[id].logic else {
            continue;
        };
        for &choice in logic.one_of.iter().chain(&logic.any_of) {
            let Some(values) = privacy.graph().merge(&[choice]).allowed_values() else {
                continue;
            };
            let strings = values.into_iter().filter_map(Value::as_str);
            if privacy.is_private(choice) {
                uses.private.extend(strings);
            } else {
                uses.public.extend(strings);
            }
        }
    }
    uses
}
