//! Decides which schemas of a project are private.
//!
//! A schema is private if it has a *mark* such as `"private": true`, if it is a private resource,
//! or if it has nothing public left to say once those are gone:
//!
//! ```text
//! audit:  { "type": "object", "private": true }           private: marked
//! latest: { "$ref": "#/definitions/audit" }               private: refers to a private schema
//! log:    { "items": { "$ref": "#/definitions/audit" } }  private: holds only private items
//! app:    { "properties": {                               public: loses only the property `log`
//!             "name": { "type": "string" },
//!             "log": { "$ref": "#/definitions/log" } } }
//! ```
//!
//! Read the files in this order:
//!
//! - `role`: whether a schema declares something or only tests it.
//! - this file: `Privacy`, and the questions that it answers.
//! - `propagation`: how privacy spreads from the marks.
//! - `choices`: a summary of the private choices of each schema.
//! - `reach`: which resources a private name affects.
//! - `usage`: which named schemas only private parts use.
//! - `names`: the private names and values of the whole project.

mod choices;
mod names;
mod propagation;
mod reach;
mod role;
mod usage;

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

pub use choices::{PrivateChoices, ValueSet};
use indexmap::IndexSet;
use names::PrivateNames;
pub use names::xml_names;
use reach::NameReach;
pub use reach::NameScope;
pub use role::SchemaPurpose;
use rustc_hash::FxHashMap;
use serde_json::Value;
pub use usage::{SchemaSet, UsageSearch, schemas_of_resources};

use crate::limits;
use crate::schema::{
    CommonSpecs, Resource, SchemaGraph, SchemaId, Schemas, SourcePlace, Types, Validator,
    Visibility, is_private_name,
};

/// A decision about a word that rests on its spelling alone, of which the author is told.
#[derive(PartialEq, Eq, Hash)]
pub enum NameMatch {
    /// The word was taken for a private name, and removed.
    Removed(String),
    /// The word is a private name only in unrelated resources, and was kept.
    Kept(String),
}

/// What is private in a project, and the budget for the work of removing it.
pub struct Privacy<'p, 'a> {
    /// The schemas as they were written.
    pub schemas: &'p Schemas<'a>,
    pub names: PrivateNames<'p>,
    pub reach: NameReach<'p, 'a>,
    /// The schemas that the public links use. It is filled in only if schemas have names.
    pub in_public_use: SchemaSet,
    /// The summary of each schema that has a private choice.
    choices: FxHashMap<SchemaId, PrivateChoices>,
    /// The decisions since the last call of `take_name_matches`.
    name_matches: RefCell<IndexSet<NameMatch>>,
    /// For each schema, whether it is private.
    private: Vec<bool>,
    /// For each schema, whether a private or explicitly public schema can be reached from it.
    reaches_a_mark: Vec<bool>,
    /// For each schema, its role.
    roles: Vec<SchemaPurpose>,
    /// What is left of the budget. Once it is exhausted, no answer can be trusted and the build
    /// stops.
    steps_left: Cell<usize>,
}

impl<'p, 'a> Privacy<'p, 'a> {
    /// Finds all that is private in `schemas`. `private_targets` are the places that the unread
    /// private parts refer to.
    pub fn find(
        schemas: &'p Schemas<'a>,
        resources: &[Resource<'a>],
        common: &CommonSpecs,
        private_targets: &[SourcePlace],
    ) -> Self {
        let mut privacy = Self {
            schemas,
            names: PrivateNames::default(),
            reach: NameReach::new(schemas, resources, common),
            in_public_use: SchemaSet::default(),
            choices: FxHashMap::default(),
            name_matches: RefCell::default(),
            private: vec![false; schemas.count()],
            reaches_a_mark: vec![false; schemas.count()],
            roles: role::find_roles(schemas),
            steps_left: Cell::new(limits::PRIVACY_STEPS),
        };
        privacy.propagate_marks(resources, common, private_targets);
        privacy.choices = PrivateChoices::find_all(&privacy);
        privacy.names = PrivateNames::collect(&privacy);
        privacy
    }

    /// Returns the graph of the schemas as they were written, seen from no resource.
    pub fn graph(&self) -> SchemaGraph<'p> {
        SchemaGraph::new(self.schemas, None)
    }

    /// Takes `steps` from the budget.
    pub fn spend(&self, steps: usize) {
        let left = self.steps_left.get().saturating_sub(steps);
        self.steps_left.set(left);
    }

    /// Whether the budget is used up.
    pub fn is_exhausted(&self) -> bool {
        self.steps_left.get() == 0
    }

    /// Records a decision that rests on a name alone.
    pub fn record(&self, name_match: NameMatch) {
        self.name_matches.borrow_mut().insert(name_match);
    }

    /// Returns the decisions that were recorded since the last call.
    pub fn take_name_matches(&self) -> IndexSet<NameMatch> {
        self.name_matches.take()
    }

    /// Returns the summary of the private choices of the schema `id`, if it has any.
    pub fn private_choices(&self, id: SchemaId) -> Option<&PrivateChoices> {
        self.choices.get(&id)
    }

    /// Whether `value` satisfies the schema `id` as it was written. The budget pays for the check.
    pub fn accepts(&self, id: SchemaId, value: &Value) -> bool {
        let mut validator = Validator::new(self.graph());
        let allowed_steps = validator.steps_left.min(self.steps_left.get());
        validator.steps_left = allowed_steps;

        let is_valid = validator.accepts(&[id], value);
        self.spend(allowed_steps - validator.steps_left);
        is_valid
    }

    /// Whether the schema `id` itself is private, wherever it is written.
    pub fn is_private(&self, id: SchemaId) -> bool {
        self.private[id.index()]
    }

    /// Returns the private schemas among `id` and the schemas that it is written in.
    ///
    /// A file that only holds definitions does not count. Authors mark such a file so that it gets
    /// no page, and not to hide the definitions.
    pub fn private_ancestors(&self, id: SchemaId) -> impl Iterator<Item = SchemaId> {
        self.schemas.ancestry(id).filter(move |&ancestor| {
            self.is_private(ancestor) && (ancestor == id || self.has_structure_or_links(ancestor))
        })
    }

    fn has_structure_or_links(&self, id: SchemaId) -> bool {
        let schema = &self.schemas[id];
        schema.has_structure() || schema.place.node.get("links").is_some()
    }

    /// Whether `id` is private, or is written inside a private schema.
    pub fn is_in_private_schema(&self, id: SchemaId) -> bool {
        self.private_ancestors(id).next().is_some()
    }

    pub fn is_private_resource(&self, resource: &Resource) -> bool {
        self.is_in_private_schema(resource.schema) || self.is_private(resource.root)
    }

    /// Whether a private or explicitly public schema can be reached from `id`.
    pub fn reaches_a_mark(&self, id: SchemaId) -> bool {
        self.reaches_a_mark[id.index()]
    }

    pub fn role(&self, id: SchemaId) -> SchemaPurpose {
        self.roles[id.index()]
    }

    /// Whether the schema of a `property` shows a field to readers, and does not only test or
    /// forbid it.
    pub fn is_public_declaration(&self, property: SchemaId) -> bool {
        let is_declaration = match self.role(property) {
            SchemaPurpose::Declaration => true,
            SchemaPurpose::Consequence => self.has_type_or_description(property),
            SchemaPurpose::Test => false,
        };
        is_declaration && !self.is_private(property) && !self.graph().merge(&[property]).is_never()
    }

    /// Whether the schema of a `property` says what the field is, by a type, description or title.
    pub fn has_type_or_description(&self, property: SchemaId) -> bool {
        self.graph().merge(&[property]).any(|schema| {
            schema.types != Types::ANY || schema.description.is_some() || schema.title.is_some()
        })
    }

    /// Whether `property` has a mark such as `"private": false`, which shows even a `__name`.
    pub fn is_explicitly_public(&self, property: SchemaId) -> bool {
        self.graph()
            .merge(&[property])
            .any(|schema| schema.marks.visibility == Visibility::Public)
    }

    /// Returns each file that holds a private schema, once.
    pub fn files_with_private_parts(&self) -> impl Iterator<Item = PathBuf> {
        let schemas = self.schemas;
        let marked = schemas
            .ids()
            .filter(|id| self.has_private_mark_or_name(*id));
        let private = schemas.ids().filter(|id| self.is_private(*id));

        let files: IndexSet<_> = marked
            .chain(private)
            .map(|id| schemas[id].place.path())
            .collect();
        files.into_iter().map(PathBuf::from)
    }

    fn has_private_mark_or_name(&self, id: SchemaId) -> bool {
        let schema = &self.schemas[id];
        schema.marks.visibility == Visibility::Private
            || self.is_private_by_spelling(schema.place.name, id)
    }

    /// Whether the field `name`, whose schema is `id`, is private by a name such as `__debug`.
    pub fn is_private_by_spelling(&self, name: &str, id: SchemaId) -> bool {
        is_private_name(name)
            && self.schemas[id].place.hides_underscored_names()
            && !self.is_explicitly_public(id)
    }
}
