//! Decides what is secret about one JSON value: which of its property names must not be shown,
//! and which values it must not be seen to take.
//!
//! A `required`, an `enum` or an example can give away something that is marked private in quite
//! another schema. So the answer comes from *all the schemas that apply to the value*, and not only
//! from the one that holds the keyword.
//!
//! # The algorithm
//!
//! 1. Collect the applicable schemas: follow `$ref`, `allOf` and every branch (`oneOf`, `anyOf`,
//!    `then`, `else`, dependencies). Record for each whether it applies always or only possibly,
//!    and whether it was reached through a private schema.
//! 2. A property name is private if a schema that certainly applies marks it so. It is also private
//!    if only private parts declare it.
//! 3. A value is private if a private part lists it in `const` or `enum`, and no public branch
//!    does.
//! 4. To go into a property or an item, take its subschema from each applicable schema, and start
//!    again at step 1.
//!
//! These are the main rules. `names` and `values` give them in full.
//!
//! # An example
//!
//! ```text
//! {                                                                         root
//!   "properties": { "plan": { "enum": ["free", "staff"] } },
//!   "allOf": [
//!     { "properties": { "cost": { "type": "number", "private": true } } },  A
//!     { "required": ["plan", "cost"] }                                      B
//!   ],
//!   "oneOf": [
//!     { "properties": { "plan": { "const": "free" } } },                    C
//!     { "properties": { "plan": { "const": "staff" }, "badge": {} },        D
//!       "private": true }
//!   ],
//!   "example": { "plan": "free", "cost": 3, "badge": "gold" }
//! }
//! ```
//!
//! Step 1 finds these schemas for the object:
//!
//! ```text
//! root, A, B   Always     Public
//! C            Possibly   Public
//! D            Possibly   Private
//! ```
//!
//! By step 2, `cost` is private because A marks it, and `badge` because only D declares it. `plan`
//! is public: D declares it, but so do the root and C. Step 4 then finds the schemas of `plan`:
//!
//! ```text
//! enum: [free, staff]   Always     Public            from the root
//! const: free           Possibly   Public            from C
//! const: staff          Possibly   InPrivateParent   from D
//! ```
//!
//! By step 3, `"staff"` is private. The `enum` lists it too, but only as the sum of the choices.
//!
//! So D and `cost` are removed, B requires only `plan`, the `enum` becomes `["free"]`, and the
//! example becomes `{ "plan": "free" }`, although none of the last three has a mark.
//!
//! # The files, in reading order
//!
//! - `applicable`: step 1.
//! - this file: `Secrets`, and step 4.
//! - `names`: step 2.
//! - `values`: step 3.

mod applicable;
mod names;
mod values;

use std::cell::OnceCell;

pub use applicable::{Applicability, ApplicableSchemas};
use applicable::{ApplicableSchema, EffectiveVisibility};
use rustc_hash::FxHashSet;
use values::PrivateValues;

use super::privacy::{NameScope, Privacy, PrivateChoices};
use crate::schema::{ObjectRules, Schema, SchemaId};

/// Answers what is secret about one JSON value.
#[derive(Clone)]
pub struct Secrets<'p, 'a> {
    pub privacy: &'p Privacy<'p, 'a>,
    applicable: ApplicableSchemas<'a>,
    /// Whose private names count where no applicable schema says what a name means.
    scope: NameScope,
    private_values: OnceCell<PrivateValues>,
    index: OnceCell<SchemaIndex<'p, 'a>>,
}

/// The applicable schemas that most questions are about. A value with thousands of `const` choices
/// has only a few of these.
#[derive(Clone, Default)]
struct SchemaIndex<'p, 'a> {
    certain: Vec<&'p Schema<'a>>,
    objects: Vec<(ApplicableSchema, &'p ObjectRules<'a>)>,
    private_choices: Vec<(ApplicableSchema, &'p PrivateChoices)>,
}

// Making the secrets of a value.
impl<'p, 'a> Secrets<'p, 'a> {
    /// Returns the secrets of a value in `scope` that no schema describes.
    pub fn without_schemas(privacy: &'p Privacy<'p, 'a>, scope: NameScope) -> Self {
        Self::new(privacy, ApplicableSchemas::default(), scope)
    }

    /// Returns the secrets of a value of the schema `id`, to which `context` applies too.
    pub fn in_context(
        privacy: &'p Privacy<'p, 'a>,
        context: ApplicableSchemas<'a>,
        id: SchemaId,
    ) -> Self {
        Self::new(privacy, context, NameScope::Schema(id)).with([id], Applicability::Always)
    }

    fn new(
        privacy: &'p Privacy<'p, 'a>,
        applicable: ApplicableSchemas<'a>,
        scope: NameScope,
    ) -> Self {
        Self {
            privacy,
            applicable,
            scope,
            private_values: OnceCell::new(),
            index: OnceCell::new(),
        }
    }

    /// Returns the secrets of the same value, once the schemas `ids` apply to it too.
    pub fn with(
        &self,
        ids: impl IntoIterator<Item = SchemaId>,
        applicability: Applicability,
    ) -> Self {
        let added = ids.into_iter().map(|id| ApplicableSchema {
            id,
            applicability,
            visibility: EffectiveVisibility::Public,
        });
        let mut applicable = self.applicable.clone();
        applicable.add(added.collect(), self.privacy);
        Self::new(self.privacy, applicable, self.scope)
    }

    /// Returns the same secrets, and also the headers `names`, in any letter case.
    pub fn with_private_headers(&self, names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut applicable = self.applicable.clone();
        applicable.private_headers.extend(names);
        applicable.private_headers.sort_unstable();
        applicable.private_headers.dedup();
        Self::new(self.privacy, applicable, self.scope)
    }

    /// Returns the secrets of a URL or of XML that is written in this value. Such text may name
    /// the fields of any object around the value.
    pub fn of_embedded_text(&self) -> Self {
        let enclosing = match self.scope {
            NameScope::Schema(id) => self.privacy.reach.enclosing_schemas(id),
            NameScope::Nothing | NameScope::Link(_) | NameScope::Project => Vec::new(),
        };
        Self::without_schemas(self.privacy, self.scope).with(enclosing, Applicability::Possibly)
    }

    /// Returns the secrets of the same value, to which one choice is about to be added.
    ///
    /// The public branches no longer apply, but the names that are private stay private.
    pub fn without_public_branches(&self) -> Self {
        let mut applicable = self.applicable.clone();
        applicable
            .schemas
            .retain(|entry| entry.is_certain() || !entry.is_public());
        applicable.extra_private_names = self.private_names();
        Self::new(self.privacy, applicable, self.scope)
    }
}

// Going from a value to the values inside it.
impl Secrets<'_, '_> {
    /// Returns the secrets of the value of the property `name`.
    pub fn property(&self, name: &str) -> Self {
        let mut property = self.descend(|schema| property_schemas(schema, name));
        property.applicable.extra_private_strings = self.private_discriminator_values(name);
        property
    }

    /// Returns the secrets of the value of any property that the schemas do not name.
    pub fn unnamed_property(&self) -> Self {
        self.descend(|schema| match &schema.object {
            Some(rules) => unnamed_property_schemas(rules)
                .filter(|id| !self.privacy.is_private(*id))
                .collect(),
            None => Vec::new(),
        })
    }

    /// Returns the secrets of the item at `position`.
    pub fn item(&self, position: usize) -> Self {
        self.descend(|schema| match &schema.array {
            Some(rules) => Vec::from_iter(rules.item_schema(position).or(rules.unevaluated)),
            None => Vec::new(),
        })
    }

    /// Returns the secrets of the items after any tuple, which in a plain list are all the items.
    pub fn list_item(&self) -> Self {
        self.item(usize::MAX)
    }

    /// Returns the secrets of a property name as `propertyNames` sees it: a string that must not
    /// be seen to equal a private name.
    pub fn property_name(&self) -> Self {
        let applicable = ApplicableSchemas {
            extra_private_strings: self.private_names(),
            ..ApplicableSchemas::default()
        };
        Self::new(self.privacy, applicable, self.scope)
    }

    /// Returns the secrets of a value inside this one. `subschemas` says which schemas each
    /// applicable schema has for that value.
    fn descend(&self, subschemas: impl Fn(&Schema) -> Vec<SchemaId>) -> Self {
        let mut inherited = Vec::new();
        for (outer, schema) in self.schemas() {
            let visibility = if outer.is_public() {
                EffectiveVisibility::Public
            } else {
                EffectiveVisibility::InPrivateParent
            };
            for id in subschemas(schema) {
                inherited.push(ApplicableSchema {
                    id,
                    applicability: outer.applicability,
                    visibility,
                });
            }
        }

        let mut applicable = ApplicableSchemas::default();
        applicable.add(inherited, self.privacy);
        Self::new(self.privacy, applicable, self.scope)
    }
}

// Looking at the applicable schemas.
impl<'p, 'a> Secrets<'p, 'a> {
    pub fn applicable(&self) -> &ApplicableSchemas<'a> {
        &self.applicable
    }

    /// Returns what applies to the value apart from the schema `id` and all that `id` brings in.
    ///
    /// The result is empty where it could not change what is secret. The redactor then needs no
    /// copy of `id` for this use.
    pub fn context_of(&self, id: SchemaId) -> ApplicableSchemas<'a> {
        let privacy = self.privacy;
        let own = Self::without_schemas(privacy, self.scope).with([id], Applicability::Always);
        let own_ids: FxHashSet<_> = own.schemas().map(|(entry, _)| entry.id).collect();

        let mut context = self.applicable.clone();
        context.schemas.retain(|entry| {
            !own_ids.contains(&entry.id) && can_affect_secrets(&privacy.schemas[entry.id])
        });
        context
            .extra_private_names
            .retain(|name| !own.has_public_declaration(name));

        let involves_a_mark = context
            .schemas
            .iter()
            .any(|entry| !entry.is_public() || privacy.reaches_a_mark(entry.id));
        if !involves_a_mark {
            context.schemas.clear();
        }
        context
    }

    /// Returns the public schemas that are known to apply.
    pub fn certain_schemas(&self) -> impl Iterator<Item = &'p Schema<'a>> {
        self.index().certain.iter().copied()
    }

    /// Returns the object keywords of the public schemas that are known to apply.
    pub fn certain_object_rules(&self) -> impl Iterator<Item = &'p ObjectRules<'a>> {
        self.certain_schemas()
            .filter_map(|schema| schema.object.as_deref())
    }

    /// Whether any applicable schema, public or private, passes `test`.
    pub fn any_schema(&self, test: impl Fn(&Schema) -> bool) -> bool {
        self.schemas().any(|(_, schema)| test(schema))
    }

    /// Whether any applicable schema has keywords for objects.
    pub fn may_be_an_object(&self) -> bool {
        !self.index().objects.is_empty()
    }

    /// Whether any applicable schema has keywords for arrays.
    pub fn may_be_an_array(&self) -> bool {
        self.any_schema(|schema| schema.array.is_some())
    }

    /// Returns the length of the longest tuple that an applicable schema describes.
    pub fn tuple_length(&self) -> usize {
        self.schemas()
            .filter_map(|(_, schema)| schema.array.as_deref())
            .map(|rules| rules.tuple.len())
            .max()
            .unwrap_or(0)
    }

    /// Whether the value as a whole is private, as one position of a tuple can be.
    pub fn is_wholly_private(&self) -> bool {
        let schemas = &self.applicable.schemas;
        let has_private_schema = schemas.iter().any(|entry| {
            entry.visibility == EffectiveVisibility::Private
                && entry.applicability != Applicability::Possibly
        });
        has_private_schema && !schemas.iter().any(|entry| entry.is_certain())
    }

    fn index(&self) -> &SchemaIndex<'p, 'a> {
        self.index.get_or_init(|| {
            let mut index = SchemaIndex::default();
            for (entry, schema) in self.schemas() {
                if entry.is_certain() {
                    index.certain.push(schema);
                }
                if let Some(rules) = schema.object.as_deref() {
                    index.objects.push((entry, rules));
                }
                if let Some(choices) = self.privacy.private_choices(entry.id) {
                    index.private_choices.push((entry, choices));
                }
            }
            index
        })
    }

    /// Returns each applicable schema, with the entry that says how it applies.
    fn schemas(&self) -> impl Iterator<Item = (ApplicableSchema, &'p Schema<'a>)> {
        let all = self.privacy.schemas;
        let entries = self.applicable.schemas.iter();
        entries.map(move |entry| (*entry, &all[entry.id]))
    }
}

/// Returns the schemas of `patternProperties`, `additionalProperties` and `unevaluatedProperties`.
pub fn unnamed_property_schemas(rules: &ObjectRules) -> impl Iterator<Item = SchemaId> {
    let of_patterns = rules.patterns.iter().map(|(_, id)| *id);
    of_patterns.chain(rules.additional).chain(rules.unevaluated)
}

/// Returns the schemas that `schema` itself has for the property `name`.
fn property_schemas(schema: &Schema, name: &str) -> Vec<SchemaId> {
    let Some(rules) = &schema.object else {
        return Vec::new();
    };
    let matching: Vec<_> = names::schemas_matching(rules, name).collect();
    if matching.is_empty() {
        Vec::from_iter(rules.additional.or(rules.unevaluated))
    } else {
        matching
    }
}

/// Whether `schema` has any of the keywords from which secrets are worked out.
fn can_affect_secrets(schema: &Schema) -> bool {
    schema.object.is_some()
        || schema.array.is_some()
        || schema.scalar.is_some()
        || schema.logic.is_some()
        || schema.discriminator.is_some()
}
