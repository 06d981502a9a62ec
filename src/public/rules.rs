//! Removes the secrets from the keywords for scalars, objects and arrays, and from `discriminator`.

use super::data;
use super::mentions::{mentions_a_secret, pattern_mentions_a_secret};
use super::redactor::Redactor;
use super::secrets::Secrets;
use crate::schema::{ArrayRules, ObjectRules, ScalarRules, Schema, SchemaId, Types};

/// How deep a redacted rule is searched for anything that it still says.
const MAX_EMPTINESS_DEPTH: usize = 8;

impl<'p, 'a> Redactor<'p, 'a> {
    /// Redacts all the keywords of `schema` that constrain a value.
    pub fn redact_rules(&mut self, schema: &mut Schema<'a>, secrets: &Secrets<'p, 'a>) {
        edit_rules(&mut schema.scalar, |rules| {
            redact_scalar_rules(rules, secrets)
        });
        edit_rules(&mut schema.object, |rules| {
            self.redact_object_rules(rules, secrets)
        });
        edit_rules(&mut schema.array, |rules| {
            self.redact_array_rules(rules, secrets)
        });
        self.redact_logic(schema, secrets);
        self.redact_discriminator(schema, secrets);
    }

    fn redact_object_rules(&mut self, rules: &mut ObjectRules<'a>, secrets: &Secrets<'p, 'a>) {
        self.redact_properties(rules, secrets);
        redact_requirements(rules, secrets);
        self.redact_unnamed_properties(rules, secrets);
    }

    fn redact_properties(&mut self, rules: &mut ObjectRules<'a>, secrets: &Secrets<'p, 'a>) {
        let privacy = self.privacy;
        let is_public = |name: &str, id: SchemaId| {
            !privacy.is_private(id) && !secrets.is_private_property(name)
        };

        // `listed_as_additional` counts properties at the end of the list, so it shrinks with them.
        let additional = rules
            .properties
            .iter()
            .rev()
            .take(rules.listed_as_additional);
        rules.listed_as_additional = additional
            .filter(|(name, id)| is_public(name, **id))
            .count();

        rules.properties.retain(|name, id| is_public(name, *id));
        for (name, id) in &mut rules.properties {
            *id = self.version_for(*id, &secrets.property(name));
        }
    }

    /// Redacts `patternProperties`, `propertyNames`, `additionalProperties` and
    /// `unevaluatedProperties`.
    fn redact_unnamed_properties(
        &mut self,
        rules: &mut ObjectRules<'a>,
        secrets: &Secrets<'p, 'a>,
    ) {
        if !rules.patterns.is_empty() || rules.property_names.is_some() {
            let name_secrets = secrets.property_name();
            rules.patterns.retain(|(pattern, id)| {
                !self.privacy.is_private(*id) && !pattern_mentions_a_secret(pattern, &name_secrets)
            });
            if let Some(id) = rules.property_names {
                rules.property_names = self.version_unless_emptied(id, &name_secrets);
            }
        }

        let of_patterns = rules.patterns.iter_mut().map(|(_, id)| id);
        for id in of_patterns
            .chain(&mut rules.additional)
            .chain(&mut rules.unevaluated)
        {
            *id = self.version_for(*id, &secrets.unnamed_property());
        }
    }

    fn redact_array_rules(&mut self, rules: &mut ArrayRules, secrets: &Secrets<'p, 'a>) {
        for (position, id) in rules.tuple.iter_mut().enumerate() {
            *id = self.version_for(*id, &secrets.item(position));
        }

        let item_secrets = secrets.list_item();
        if let Some(contains) = rules.contains
            && mentions_a_secret(contains, &item_secrets)
        {
            rules.contains = None;
            rules.min_contains = None;
            rules.max_contains = None;
        }

        let item_schemas = [
            &mut rules.items,
            &mut rules.unevaluated,
            &mut rules.contains,
        ];
        for id in item_schemas.into_iter().flatten() {
            *id = self.version_for(*id, &item_secrets);
        }
    }

    fn redact_discriminator(&self, schema: &mut Schema<'a>, secrets: &Secrets<'p, 'a>) {
        let Some(discriminator) = &mut schema.discriminator else {
            return;
        };

        let tag_secrets = secrets.property(discriminator.property);
        discriminator.mapping.retain(|(tag, id)| {
            let is_private_tag = tag_secrets
                .private_values()
                .iter()
                .any(|value| value == tag);
            !self.privacy.is_private(*id) && !is_private_tag
        });

        if secrets.is_private_property(discriminator.property) {
            schema.discriminator = None;
        }
    }

    /// Returns the public version of the rule `id`, or `None` if the rule is private or its
    /// secrets were all that it had to say.
    pub fn version_unless_emptied(
        &mut self,
        id: SchemaId,
        secrets: &Secrets<'p, 'a>,
    ) -> Option<SchemaId> {
        if self.privacy.is_private(id) {
            return None;
        }
        let version = self.version_for(id, secrets);
        if self.says_nothing(version, 0) && mentions_a_secret(id, secrets) {
            return None;
        }
        Some(version)
    }

    /// Whether neither `version` nor any of its subschemas tells readers anything.
    fn says_nothing(&mut self, version: SchemaId, depth: usize) -> bool {
        let Some(schema) = self.version_content(version) else {
            return false;
        };
        if depth >= MAX_EMPTINESS_DEPTH || !only_holds_subschemas(schema) {
            return false;
        }

        let subschemas: Vec<_> = schema
            .in_place_subschemas()
            .chain(schema.child_subschemas())
            .collect();
        subschemas
            .into_iter()
            .all(|id| self.says_nothing(id, depth + 1))
    }
}

/// Applies `edit` to a group of keywords, and removes the group if the edit has emptied it.
pub fn edit_rules<T: Default + PartialEq>(group: &mut Option<Box<T>>, edit: impl FnOnce(&mut T)) {
    let Some(rules) = group.as_deref_mut() else {
        return;
    };
    let was_empty = *rules == T::default();
    edit(rules);
    if !was_empty && *rules == T::default() {
        *group = None;
    }
}

/// Redacts `const`, `enum` and `pattern`.
fn redact_scalar_rules(rules: &mut ScalarRules, secrets: &Secrets) {
    if let Some(constant) = rules.constant.take() {
        rules.constant = data::redact_value(constant, secrets);
    }

    // An `enum` that loses all its values is dropped, but one that was written empty stays.
    if let Some(values) = rules.enum_values.take_if(|values| !values.is_empty()) {
        let public: Vec<_> = values
            .into_iter()
            .filter_map(|value| data::redact_value(value, secrets))
            .collect();
        if !public.is_empty() {
            rules.enum_values = Some(public.into());
        }
    }

    if let Some(pattern) = &rules.pattern
        && pattern_mentions_a_secret(pattern, secrets)
    {
        rules.pattern = None;
    }
}

/// Redacts `required`, `dependentRequired` and `minProperties`.
fn redact_requirements(rules: &mut ObjectRules, secrets: &Secrets) {
    rules
        .required
        .retain(|name, _| !secrets.is_private_property(name));

    rules.dependent_required.retain_mut(|(name, needed)| {
        let was_empty = needed.is_empty();
        needed.retain(|other| !secrets.is_private_property(other));
        let is_emptied = needed.is_empty() && !was_empty;
        !is_emptied && !secrets.is_private_property(name)
    });

    if rules.size.min > 0 {
        let private_count = secrets.private_names().len();
        rules.size.min = rules.size.min.saturating_sub(private_count);
    }
}

/// Whether `schema` says nothing itself, apart from `$ref`, `allOf`, `properties` and `items`.
fn only_holds_subschemas(schema: &Schema) -> bool {
    matches!(schema.types, Types::ANY | Types::OBJECT)
        && schema.title.is_none()
        && schema.description.is_none()
        && schema.scalar.is_none()
        && !schema.has_branches()
        && schema.object.as_deref().is_none_or(has_only_properties)
        && schema.array.as_deref().is_none_or(has_only_items)
}

fn has_only_properties(rules: &ObjectRules) -> bool {
    let mut rest = rules.clone();
    rest.properties.clear();
    rest == ObjectRules::default()
}

fn has_only_items(rules: &ArrayRules) -> bool {
    let mut rest = rules.clone();
    rest.items = None;
    rest == ArrayRules::default()
}
