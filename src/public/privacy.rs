//! Which schemas are private: those that are marked, and those that stand for nothing else.

use std::cell::Cell;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use crate::limits;
use crate::schema::{
    Pattern, Resource, Schema, SchemaGraph, SchemaId, Schemas, Types, Validator, Visibility,
    is_private_name,
};

/// What a schema is there for, by the keywords that it is written under.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub enum Purpose {
    Declaration,
    /// Under `then`, `else` or a dependency: it may declare a field, or only ask more of one.
    Consequence,
    /// Under `if`, `not` or `contains`.
    Test,
}

pub struct Privacy<'p, 'a> {
    pub schemas: &'p Schemas<'a>,
    hidden: Vec<bool>,
    /// The schemas from which a mark can be reached.
    leads_to_a_mark: Vec<bool>,
    purposes: Vec<Purpose>,
    /// The names of private fields, definitions and resources, and the texts that private schemas allow.
    private_words: FxHashSet<&'p str>,
    private_patterns: Vec<&'p Pattern>,
    /// The names that name nothing public, and so are secret in any value.
    only_private_fields: FxHashSet<&'a str>,
    only_private_definitions: FxHashSet<&'a str>,
    /// The texts of private choices that no other choice has.
    only_private_values: FxHashSet<&'p str>,
    /// What is left of the work allowed. Once it is gone nothing can be vouched for, and the build stops.
    steps: Cell<usize>,
}

type Users = FxHashMap<SchemaId, Vec<SchemaId>>;

impl<'p, 'a> Privacy<'p, 'a> {
    pub fn find(schemas: &'p Schemas<'a>, resources: &[Resource]) -> Self {
        let mut privacy = Self {
            schemas,
            hidden: vec![false; schemas.count()],
            leads_to_a_mark: vec![false; schemas.count()],
            purposes: purposes(schemas),
            private_words: FxHashSet::default(),
            private_patterns: Vec::new(),
            only_private_fields: FxHashSet::default(),
            only_private_definitions: FxHashSet::default(),
            only_private_values: FxHashSet::default(),
            steps: Cell::new(limits::PRIVACY_STEPS),
        };
        let users = users(schemas);
        let marked = schemas
            .ids()
            .filter(|id| schemas[*id].marks.visibility == Visibility::Private);
        let unlisted = resources
            .iter()
            .filter(|resource| resource.is_private)
            .map(|resource| resource.schema);
        privacy.hide(marked.chain(unlisted).collect(), &users);
        privacy.trace_marks(&users);
        privacy.gather_names();
        privacy.gather_values();
        privacy
    }

    /// The schemas as they were written, with no resource in view.
    pub fn graph(&self) -> SchemaGraph<'p> {
        SchemaGraph::new(self.schemas, None)
    }

    pub fn spend(&self, steps: usize) {
        self.steps.set(self.steps.get().saturating_sub(steps));
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps.get() == 0
    }

    /// Whether `value` satisfies `id`, as it was written.
    pub fn fits(&self, id: SchemaId, value: &Value) -> bool {
        let mut validator = Validator::new(self.graph());
        let allowed = validator.steps.min(self.steps.get());
        validator.steps = allowed;
        let fits = validator.accepts(&[id], value);
        self.spend(allowed - validator.steps);
        fits
    }

    pub fn hides(&self, id: SchemaId) -> bool {
        self.hidden[id.index()]
    }

    /// The private schemas among `id` and those that it is written in. A file of definitions is marked only so that
    /// it gets no page, and hides none of them.
    pub fn hidden_around(&self, id: SchemaId) -> impl Iterator<Item = SchemaId> {
        let describes_something =
            |holder: &Schema| holder.has_structure() || holder.place.node.get("links").is_some();
        self.schemas.ancestry(id).filter(move |at| {
            self.hides(*at) && (*at == id || describes_something(&self.schemas[*at]))
        })
    }

    pub fn is_written_in_hiding(&self, id: SchemaId) -> bool {
        self.hidden_around(id).next().is_some()
    }

    pub fn hides_resource(&self, resource: &Resource) -> bool {
        self.is_written_in_hiding(resource.schema) || self.hides(resource.root)
    }

    pub fn leads_to_a_mark(&self, id: SchemaId) -> bool {
        self.leads_to_a_mark[id.index()]
    }

    pub fn purpose(&self, id: SchemaId) -> Purpose {
        self.purposes[id.index()]
    }

    /// Whether `property` presents a field to readers, and does not only test or forbid it.
    pub fn presents(&self, property: SchemaId) -> bool {
        let is_meant_to = match self.purpose(property) {
            Purpose::Declaration => true,
            Purpose::Consequence => self.describes(property),
            Purpose::Test => false,
        };
        is_meant_to && !self.hides(property) && !self.graph().merge(&[property]).is_never()
    }

    /// Whether `property` says what its field is.
    pub fn describes(&self, property: SchemaId) -> bool {
        self.graph().merge(&[property]).any(|schema| {
            schema.types != Types::ANY || schema.description.or(schema.title).is_some()
        })
    }

    /// Whether a mark that is off shows `property`, although its name is a private one.
    pub fn is_shown_on_purpose(&self, property: SchemaId) -> bool {
        self.graph()
            .merge(&[property])
            .any(|schema| schema.marks.visibility == Visibility::Public)
    }

    /// Whether something private has this name, whatever else has it too.
    pub fn is_private_somewhere(&self, name: &str) -> bool {
        self.private_words.contains(name)
            || is_private_name(name)
            || self
                .private_patterns
                .iter()
                .any(|pattern| pattern.matches(name) == Some(true))
    }

    pub fn is_only_a_private_field(&self, name: &str) -> bool {
        self.only_private_fields.contains(name)
    }

    pub fn is_only_a_private_definition(&self, name: &str) -> bool {
        self.only_private_definitions.contains(name)
    }

    pub fn is_only_a_private_value(&self, text: &str) -> bool {
        self.only_private_values.contains(text)
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let is_private = |id: &SchemaId| {
            let schema = &self.schemas[*id];
            let by_name = is_private_name(schema.place.name) && !self.is_shown_on_purpose(*id);
            schema.marks.visibility == Visibility::Private || by_name
        };
        let hidden = self
            .schemas
            .ids()
            .filter(is_private)
            .chain(self.schemas.ids().filter(|id| self.hides(*id)));
        let files: indexmap::IndexSet<_> = hidden.map(|id| self.schemas[id].place.path()).collect();
        files.into_iter().map(PathBuf::from)
    }

    /// Hides `open`, and then each schema that this leaves with nothing public to say.
    fn hide(&mut self, mut open: Vec<SchemaId>, users: &Users) {
        while let Some(id) = open.pop() {
            if !std::mem::replace(&mut self.hidden[id.index()], true) {
                let affected = users.get(&id).into_iter().flatten().copied();
                open.extend(
                    affected.filter(|user| !self.hides(*user) && self.stands_for_hidden(*user)),
                );
            }
        }
    }

    fn stands_for_hidden(&self, id: SchemaId) -> bool {
        let schema = &self.schemas[id];
        let is_mixin = |member: SchemaId| {
            self.graph().merge(&[member]).any(Schema::asserts) && self.has_public_fields(id)
        };
        let is_null =
            |choice: SchemaId| self.graph().merge(&[choice]).likely_types() == Types::NULL;
        let are_all_hidden = |choices: &[SchemaId]| {
            choices.iter().any(|id| self.hides(*id))
                && choices.iter().all(|id| self.hides(*id) || is_null(*id))
        };
        let has_no_public_choice = schema
            .logic
            .iter()
            .any(|logic| are_all_hidden(&logic.one_of) || are_all_hidden(&logic.any_of));
        let holds_only_hidden = schema
            .array
            .iter()
            .any(|rules| rules.tuple.is_empty() && rules.items.is_some_and(|id| self.hides(id)));

        schema.target().is_some_and(|target| self.hides(target))
            || schema
                .all_of()
                .iter()
                .any(|member| self.hides(*member) && !is_mixin(*member))
            || (has_no_public_choice && !self.has_public_fields(id))
            || holds_only_hidden
    }

    /// Whether `id` is an object that has fields, or choices of fields, apart from its private parts.
    fn has_public_fields(&self, id: SchemaId) -> bool {
        let graph = self.graph();
        let merged = graph.merge(&[id]);
        let has_fields = |schema: &Schema| {
            schema.object.iter().any(|rules| {
                !rules.properties.is_empty()
                    || !rules.patterns.is_empty()
                    || rules
                        .additional
                        .is_some_and(|id| self.schemas[id].place.node.is_object())
            })
        };
        let mut at = 0;
        while let Some(part) = merged.parts.get(at) {
            let mut branches = part.schema.logic.iter().flat_map(|logic| logic.branches());
            if self.hides(part.id) {
                at = part.end;
            } else if has_fields(part.schema)
                || branches.any(|id| !self.hides(id) && graph.merge(&[id]).any(has_fields))
            {
                return true;
            } else {
                at += 1;
            }
        }
        false
    }

    fn trace_marks(&mut self, users: &Users) {
        let has_mark = |id: &SchemaId| {
            self.hides(*id) || self.schemas[*id].marks.visibility == Visibility::Public
        };
        let mut open: Vec<_> = self.schemas.ids().filter(has_mark).collect();
        while let Some(id) = open.pop() {
            if !std::mem::replace(&mut self.leads_to_a_mark[id.index()], true) {
                open.extend(users.get(&id).into_iter().flatten());
            }
        }
    }

    fn gather_values(&mut self) {
        let schemas = self.schemas;
        let choices = schemas
            .ids()
            .filter_map(|id| schemas[id].logic.as_deref())
            .flat_map(|logic| logic.one_of.iter().chain(&logic.any_of));
        let (hidden, public): (Vec<SchemaId>, Vec<_>) = choices.partition(|id| self.hides(**id));
        let texts = |choices: Vec<SchemaId>| -> FxHashSet<_> {
            let values = choices
                .into_iter()
                .filter_map(|id| self.graph().merge(&[id]).allowed_values());
            values.flatten().filter_map(Value::as_str).collect()
        };
        self.only_private_values = &texts(hidden) - &texts(public);
    }

    fn gather_names(&mut self) {
        let schemas = self.schemas;
        let (mut fields, mut public_fields) = (FxHashSet::default(), FxHashSet::default());
        let (mut definitions, mut public_definitions) =
            (FxHashSet::default(), FxHashSet::default());
        for id in schemas.ids() {
            let is_in_hiding = self.is_written_in_hiding(id);
            if self.hides(id) {
                definitions.insert(schemas[id].place.name);
            } else if !is_in_hiding {
                public_definitions.insert(schemas[id].place.name);
            }
            if let Some(rules) = schemas[id].scalar.as_deref().filter(|_| is_in_hiding) {
                self.private_words.extend(
                    rules
                        .constant
                        .iter()
                        .chain(rules.choices.iter().flatten())
                        .filter_map(Value::as_str),
                );
            }
            for (pattern, property) in schemas[id].object.iter().flat_map(|rules| &rules.patterns) {
                self.private_patterns
                    .extend((is_in_hiding || self.hides(*property)).then_some(&**pattern));
            }
            for (name, property) in schemas[id]
                .object
                .iter()
                .flat_map(|rules| &rules.properties)
            {
                if is_in_hiding {
                    self.private_words.insert(name);
                } else if self.hides(*property) {
                    fields.insert(*name);
                } else if self.presents(*property) {
                    public_fields.insert(*name);
                }
            }
        }
        self.only_private_fields = &fields - &public_fields;
        self.only_private_definitions = &definitions - &public_definitions;
        self.private_words
            .extend(fields.iter().chain(&self.only_private_definitions));
    }
}

/// For each schema, those that hold it or refer to it.
fn users(schemas: &Schemas) -> Users {
    let mut users = Users::default();
    for id in schemas.ids() {
        schemas[id]
            .in_place()
            .chain(schemas[id].inside())
            .for_each(|inner| users.entry(inner).or_default().push(id));
    }
    users
}

fn purposes(schemas: &Schemas) -> Vec<Purpose> {
    let mut own = vec![Purpose::Declaration; schemas.count()];
    for schema in schemas.ids().map(|id| &schemas[id]) {
        if let Some(logic) = &schema.logic {
            logic
                .consequences()
                .for_each(|id| own[id.index()] = Purpose::Consequence);
            logic
                .not
                .iter()
                .chain(&logic.condition)
                .for_each(|id| own[id.index()] = Purpose::Test);
        }
        schema
            .array
            .iter()
            .filter_map(|rules| rules.contains)
            .for_each(|id| own[id.index()] = Purpose::Test);
    }
    let inherited = |id| {
        schemas
            .ancestry(id)
            .map(|id| own[id.index()])
            .max()
            .unwrap_or(Purpose::Declaration)
    };
    schemas.ids().map(inherited).collect()
}
