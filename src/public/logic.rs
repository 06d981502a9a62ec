//! Removes the secrets from `allOf`, `not`, `oneOf`, `anyOf`, `if` and `dependentSchemas`.
//!
//! What is left must not claim more than the author did. If `mode` is private:
//!
//! ```text
//! "if":   { "properties": { "mode": { "const": "fast" } } },
//! "then": { "properties": { "limit": { "type": "integer" } }, "required": ["limit"] }
//! ```
//!
//! The condition cannot be shown, so `if` and `then` are dropped, and `limit` stays as an optional
//! property of the schema itself.

use std::cell::OnceCell;

use indexmap::IndexSet;

use super::mentions::mentions_a_secret;
use super::privacy::NameScope;
use super::redactor::Redactor;
use super::rules::edit_rules;
use super::secrets::{Applicability, Secrets};
use crate::schema::{Logic, Schema, SchemaId, SourcePlace};

/// The keywords of a choice that only lists values, and says what they mean.
const PLAIN_LIST_KEYWORDS: [&str; 6] = [
    "const",
    "enum",
    "type",
    "title",
    "description",
    "deprecated",
];

/// What is left of a `oneOf` or an `anyOf`.
struct PublicChoices {
    versions: Vec<SchemaId>,
    /// Whether a value may satisfy several of them, because a private field told them apart.
    may_overlap: bool,
}

impl<'p, 'a> Redactor<'p, 'a> {
    pub fn redact_logic(&mut self, schema: &mut Schema<'a>, secrets: &Secrets<'p, 'a>) {
        let place = schema.place;
        // The consequences whose condition is a secret.
        let mut orphans = Vec::new();

        edit_rules(&mut schema.logic, |logic| {
            self.redact_all_of_and_not(logic, secrets);
            self.redact_one_of_and_any_of(logic, secrets, place);
            self.redact_if(logic, secrets, &mut orphans);
            self.redact_dependent_schemas(logic, secrets, &mut orphans);
        });
        self.adopt_properties(orphans, schema, secrets);
    }

    fn redact_all_of_and_not(&mut self, logic: &mut Logic<'a>, secrets: &Secrets<'p, 'a>) {
        logic.all_of.retain(|id| !self.privacy.is_private(*id));
        logic.not.retain(|id| !mentions_a_secret(*id, secrets));
        for id in logic.all_of.iter_mut().chain(&mut logic.not) {
            *id = self.version_for(*id, secrets);
        }
    }

    /// `place` is that of the schema that holds `logic`.
    fn redact_one_of_and_any_of(
        &mut self,
        logic: &mut Logic<'a>,
        secrets: &Secrets<'p, 'a>,
        place: SourcePlace<'a>,
    ) {
        logic.any_of = self.redact_choices(&logic.any_of, secrets).versions;
        let one_of = self.redact_choices(&logic.one_of, secrets);
        if !one_of.may_overlap {
            logic.one_of = one_of.versions;
            return;
        }

        // A `oneOf` refuses a value that satisfies two choices, so this one becomes an `anyOf`.
        logic.one_of = Vec::new();
        if logic.any_of.is_empty() {
            logic.any_of = one_of.versions;
            return;
        }

        // A schema has room for only one `anyOf`, so the second goes into a member of `allOf`.
        let mut member = Schema::blank(place.emptied());
        member.logic = Some(Box::new(Logic {
            any_of: one_of.versions,
            ..Logic::default()
        }));
        logic.all_of.push(self.add_version(member));
    }

    fn redact_choices(&mut self, choices: &[SchemaId], secrets: &Secrets<'p, 'a>) -> PublicChoices {
        let graph = self.privacy.graph();
        let shared_secrets = OnceCell::new();
        let mut kept = Vec::new();
        let mut may_overlap = false;
        let mut has_emptied_choice = false;

        for &choice in choices {
            if self.privacy.is_private(choice) {
                continue;
            }
            if is_plain_public_list(&self.privacy.schemas[choice], secrets) {
                let no_secrets = Secrets::without_schemas(self.privacy, NameScope::Nothing);
                kept.push((choice, self.version_for(choice, &no_secrets)));
                continue;
            }

            let choice_secrets = shared_secrets
                .get_or_init(|| secrets.without_public_branches())
                .with([choice], Applicability::Chosen);
            let written = graph.merge(&[choice]);
            let requires_a_secret = written
                .objects()
                .flat_map(|rules| rules.required.keys())
                .any(|name| choice_secrets.is_private_property(name));

            let version = self.version_unless_emptied(choice, &choice_secrets);
            if requires_a_secret && (version.is_none() || written.only_requires()) {
                // Readers cannot satisfy this choice, so it is not offered to them.
                continue;
            }
            match version {
                Some(version) => {
                    kept.push((choice, version));
                    may_overlap |= requires_a_secret;
                }
                None => has_emptied_choice = true,
            }
        }

        if has_emptied_choice {
            // The emptied choice asks nothing of readers. Without it, a choice that only has
            // `required` would seem binding.
            kept.retain(|(choice, _)| !graph.merge(&[*choice]).only_requires());
        }
        PublicChoices {
            versions: kept.into_iter().map(|(_, version)| version).collect(),
            may_overlap,
        }
    }

    /// Redacts `if`, `then` and `else`. If the condition is a secret, the other two move to
    /// `orphans`.
    fn redact_if(
        &mut self,
        logic: &mut Logic<'a>,
        secrets: &Secrets<'p, 'a>,
        orphans: &mut Vec<SchemaId>,
    ) {
        let had_consequence = logic.then.is_some() || logic.otherwise.is_some();
        logic.then = logic
            .then
            .and_then(|id| self.redact_consequence(id, secrets));
        logic.otherwise = logic
            .otherwise
            .and_then(|id| self.redact_consequence(id, secrets));
        let lost_all_consequences =
            had_consequence && logic.then.is_none() && logic.otherwise.is_none();

        let Some(condition) = logic.condition else {
            return;
        };
        if lost_all_consequences || mentions_a_secret(condition, secrets) {
            logic.condition = None;
            orphans.extend(
                [logic.then.take(), logic.otherwise.take()]
                    .into_iter()
                    .flatten(),
            );
        } else {
            logic.condition = Some(self.version_for(condition, secrets));
        }
    }

    /// Redacts `dependentSchemas`. A schema that depends on a private property moves to `orphans`.
    fn redact_dependent_schemas(
        &mut self,
        logic: &mut Logic<'a>,
        secrets: &Secrets<'p, 'a>,
        orphans: &mut Vec<SchemaId>,
    ) {
        for (name, id) in std::mem::take(&mut logic.dependent_schemas) {
            let Some(version) = self.redact_consequence(id, secrets) else {
                continue;
            };
            if secrets.is_private_property(name) {
                orphans.push(version);
            } else {
                logic.dependent_schemas.push((name, version));
            }
        }
    }

    fn redact_consequence(&mut self, id: SchemaId, secrets: &Secrets<'p, 'a>) -> Option<SchemaId> {
        self.version_unless_emptied(id, &secrets.with([id], Applicability::Chosen))
    }

    /// Adds the public properties of `orphans` to `schema`. They become optional, because readers
    /// cannot be told when they apply.
    fn adopt_properties(
        &mut self,
        orphans: Vec<SchemaId>,
        schema: &mut Schema<'a>,
        secrets: &Secrets,
    ) {
        let mut queue: IndexSet<_> = orphans.into_iter().collect();
        let mut position = 0;
        while let Some(&version) = queue.get_index(position) {
            position += 1;
            let Some(part) = self.version_content(version) else {
                continue;
            };

            for (name, id) in part.object.iter().flat_map(|rules| &rules.properties) {
                let is_declared = secrets
                    .certain_object_rules()
                    .any(|rules| rules.properties.contains_key(name));
                if !is_declared {
                    let rules = schema.object.get_or_insert_default();
                    rules.properties.entry(name).or_insert(*id);
                }
            }

            if let Some(target) = part.target() {
                queue.insert(target);
            }
            if let Some(logic) = &part.logic {
                queue.extend(logic.all_of.iter().copied());
                queue.extend(logic.branches());
            }
        }
    }
}

/// Whether `choice` only lists public scalars. The other choices then change nothing about it,
/// however many of them are private.
fn is_plain_public_list(choice: &Schema, secrets: &Secrets) -> bool {
    let Some(rules) = &choice.scalar else {
        return false;
    };
    let mut keywords = choice.place.node.members().iter();
    let mut values = rules
        .constant
        .iter()
        .chain(rules.enum_values.iter().flatten());

    !secrets.may_be_an_object()
        && keywords.all(|keyword| PLAIN_LIST_KEYWORDS.contains(&&*keyword.key))
        && values.all(|value| {
            !value.is_object() && !value.is_array() && !secrets.is_private_value(value)
        })
}
