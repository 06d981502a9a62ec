//! Decides which property names of a value are private.
//!
//! The first of these rules that fits a name decides:
//!
//! 1. A schema that certainly applies gives the name a private schema, or the name is that of a
//!    private header in any letter case: private.
//! 2. The name starts with `__`, which hides it where it is written, and no declaration says
//!    `"private": false`: private.
//! 3. Something suggests that the name is private, and no public schema of the value declares it:
//!    private. `may_be_private` lists what suggests it. The weakest reason is that all the
//!    project's fields of this name are private, and that one of them reaches this value.
//! 4. No schema describes the name, and `additionalProperties` is private: private.
//! 5. Otherwise the name is public.

use super::Secrets;
use super::applicable::{ApplicableSchema, EffectiveVisibility};
use crate::public::privacy::{NameMatch, NameScope, xml_names};
use crate::schema::{ObjectRules, SchemaId, is_private_name};

impl<'p, 'a> Secrets<'p, 'a> {
    /// Whether the value's property `name` is private, by all the rules.
    pub fn is_private_property(&self, name: &str) -> bool {
        self.names_a_private_field(name) || self.is_private_additional_property(name)
    }

    /// Whether `word` is the name of a private field, by rules 1 to 3.
    ///
    /// This is the test for a word that need not be a property name at all, such as one in a code
    /// sample. Rule 4 would make every such word private.
    pub fn names_a_private_field(&self, word: &str) -> bool {
        let is_certainly_marked = self
            .certain_object_rules()
            .any(|rules| self.marks_private(rules, word));
        if is_certainly_marked || self.is_private_header(word) {
            return true;
        }

        if is_private_name(word) && self.hides_underscored(word) && !self.is_explicitly_public(word)
        {
            if !self.object_rules().any(|(_, rules)| describes(rules, word)) {
                self.privacy.record(NameMatch::Removed(word.to_owned()));
            }
            return true;
        }

        if self.may_be_private(word) {
            return !self.is_made_public_by_declaration(word);
        }

        let is_private_by_name = self.is_reached_from(self.privacy.names.sources_of_field(word))
            && !self.is_made_public_by_declaration(word);
        if is_private_by_name {
            self.privacy.record(NameMatch::Removed(word.to_owned()));
        }
        is_private_by_name
    }

    /// Whether `word` is one of the names from `with_private_headers`, in any letter case.
    pub fn is_private_header(&self, word: &str) -> bool {
        let mut headers = self.applicable.private_headers.iter();
        headers.any(|header| header.eq_ignore_ascii_case(word))
    }

    /// Whether a word that is private in the schemas `sources`, if any, is a secret here.
    pub fn is_reached_from(&self, sources: Option<&[SchemaId]>) -> bool {
        sources.is_some_and(|sources| self.privacy.reach.reaches(sources, self.scope))
    }

    /// Returns the names that the `xml` keyword gives to private fields of the value, and to no
    /// public one.
    pub fn private_xml_names(&self) -> Vec<&'p str> {
        let mut private = Vec::new();
        let mut public = Vec::new();
        for (_, rules) in self.object_rules() {
            for (name, &property) in &rules.properties {
                let names = xml_names(self.privacy, property);
                if names.is_empty() {
                    continue;
                }
                if self.is_private_property(name) {
                    private.extend(names);
                } else {
                    public.extend(names);
                }
            }
        }
        private.retain(|name| !public.contains(name) && !self.has_public_declaration(name));
        private
    }

    /// Returns the names of the fields that public schemas of the value show to readers.
    pub fn public_names(&self) -> Vec<&'a str> {
        let mut names = Vec::new();
        for (_, rules) in self.object_rules() {
            names.extend(rules.properties.keys().copied());
        }
        names.retain(|name| self.has_public_declaration(name));
        names
    }

    /// Returns the private names that the applicable schemas declare or require, sorted.
    pub fn private_names(&self) -> Vec<&'a str> {
        let mut names = Vec::new();
        for (_, rules) in self.object_rules() {
            names.extend(rules.properties.keys().copied());
            names.extend(rules.required.keys().copied());
        }
        names.extend(&self.applicable.extra_private_names);

        names.retain(|name| self.is_private_property(name));
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Whether a public schema of the value shows the field `name` to readers.
    pub fn has_public_declaration(&self, name: &str) -> bool {
        self.public_declarations(name).next().is_some()
    }

    /// Whether `rules` give the property `name` a private schema.
    fn marks_private(&self, rules: &ObjectRules, name: &str) -> bool {
        schemas_matching(rules, name).any(|id| self.privacy.is_private(id))
    }

    /// Whether the leading underscores of `name` hide it: where it is declared, or else where the
    /// value is.
    fn hides_underscored(&self, name: &str) -> bool {
        let hides = |id: SchemaId| self.privacy.schemas[id].place.hides_underscored_names();
        let declaring: Vec<_> = self
            .object_rules()
            .filter(|(_, rules)| describes(rules, name))
            .map(|(entry, _)| entry.id)
            .collect();
        if !declaring.is_empty() {
            return declaring.into_iter().any(hides);
        }

        match self.scope {
            NameScope::Schema(id) => hides(id),
            NameScope::Link(_) => false,
            NameScope::Nothing | NameScope::Project => true,
        }
    }

    /// Whether a declaration of `name` has a mark such as `"private": false`.
    fn is_explicitly_public(&self, name: &str) -> bool {
        self.object_rules()
            .filter_map(|(_, rules)| declaration(rules, name))
            .any(|id| self.privacy.is_explicitly_public(id))
    }

    /// Whether something suggests that `name` is private, which a public declaration can overrule.
    fn may_be_private(&self, name: &str) -> bool {
        // The name was private before the value was narrowed to one choice.
        if self.applicable.extra_private_names.contains(&name) {
            return true;
        }
        // A branch marks the name, or a private part describes it.
        self.object_rules().any(|(entry, rules)| {
            self.marks_private(rules, name) || (!entry.is_public() && describes(rules, name))
        })
    }

    /// Whether a public declaration of `name` overrules `may_be_private`.
    fn is_made_public_by_declaration(&self, name: &str) -> bool {
        let is_in_private_mixin = self.object_rules().any(|(entry, rules)| {
            entry.visibility == EffectiveVisibility::PrivateMixin && describes(rules, name)
        });
        if !is_in_private_mixin {
            return self.has_public_declaration(name);
        }

        // A bare constraint on a mixin's field, such as `{"minimum": 1}`, is a rule about that
        // field, and not a second declaration.
        self.public_declarations(name)
            .any(|id| self.privacy.has_type_or_description(id))
    }

    /// Whether `name` falls under a private `additionalProperties` or `unevaluatedProperties`.
    fn is_private_additional_property(&self, name: &str) -> bool {
        let are_additional_private = self
            .certain_object_rules()
            .filter_map(|rules| rules.additional.or(rules.unevaluated))
            .any(|id| self.privacy.is_private(id));
        are_additional_private && !self.object_rules().any(|(_, rules)| describes(rules, name))
    }

    /// Returns the schemas by which the public schemas of the value show `name` to readers.
    fn public_declarations(&self, name: &str) -> impl Iterator<Item = SchemaId> {
        self.object_rules()
            .filter(|(entry, _)| entry.is_public())
            .filter_map(move |(_, rules)| declaration(rules, name))
            .filter(|id| self.privacy.is_public_declaration(*id))
    }

    /// Returns the object keywords of each applicable schema that has any.
    fn object_rules(&self) -> impl Iterator<Item = (ApplicableSchema, &'p ObjectRules<'a>)> {
        self.index().objects.iter().copied()
    }
}

/// Returns the schemas that `properties` and `patternProperties` have for `name`.
pub(super) fn schemas_matching(rules: &ObjectRules, name: &str) -> impl Iterator<Item = SchemaId> {
    let of_patterns = rules
        .patterns
        .iter()
        .filter(move |(pattern, _)| pattern.matches(name) == Some(true))
        .map(|(_, id)| *id);
    declaration(rules, name).into_iter().chain(of_patterns)
}

/// Whether `properties` or `patternProperties` has a schema for `name`.
fn describes(rules: &ObjectRules, name: &str) -> bool {
    schemas_matching(rules, name).next().is_some()
}

/// Returns the schema that `properties` has for `name`.
fn declaration(rules: &ObjectRules, name: &str) -> Option<SchemaId> {
    match rules.properties.get(name) {
        // A property may have been read as `id` although the author's data calls it `ID`.
        None if name == "ID" => rules.properties.get("id").copied(),
        found => found.copied(),
    }
}
