//! From text to the value that a schema means by it. A URL, a form and XML have only text.

use serde_json::{Map, Value};

use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds, Types, Validator};

/// The schemas that may describe one value: its own, and then those of each of its choices.
pub struct Expected<'a> {
    graph: SchemaGraph<'a>,
    pub alternatives: Vec<Merged<'a>>,
}

/// What stands for the content of an uploaded file.
pub const FILE: &str = "file";
const MOST_ALTERNATIVES: usize = 64;

impl<'a> Expected<'a> {
    pub fn new(graph: SchemaGraph<'a>, schemas: &[SchemaId]) -> Self {
        Self::of_any(graph, [schemas.into()])
    }

    fn of_any(graph: SchemaGraph<'a>, lists: impl IntoIterator<Item = SchemaIds>) -> Self {
        let lists = lists.into_iter().filter(|list| !list.is_empty());
        let mut alternatives: Vec<_> = lists
            .take(MOST_ALTERNATIVES)
            .map(|list| graph.merge(&list))
            .collect();
        let mut next = 0;
        while let Some(holder) = alternatives.get(next) {
            let branches = holder.logics().flat_map(|logic| logic.branches());
            let room = MOST_ALTERNATIVES - alternatives.len();
            alternatives.extend(
                branches
                    .take(room)
                    .map(|id| graph.merge(&[id]))
                    .collect::<Vec<_>>(),
            );
            next += 1;
        }
        Self {
            graph,
            alternatives,
        }
    }

    pub fn property(&self, name: &str) -> Self {
        Self::of_any(
            self.graph,
            self.alternatives
                .iter()
                .map(|one| one.property_schemas(name)),
        )
    }

    pub fn item(&self, position: usize) -> Self {
        Self::of_any(
            self.graph,
            self.alternatives
                .iter()
                .map(|one| one.item_schemas(position)),
        )
    }

    pub fn declared_names(&self) -> indexmap::IndexSet<&'a str> {
        self.alternatives
            .iter()
            .flat_map(|one| one.properties().into_keys())
            .collect()
    }

    /// The types that some schema names.
    pub fn types(&self) -> Types {
        let named = self
            .alternatives
            .iter()
            .map(Merged::likely_types)
            .filter(|types| *types != Types::ANY);
        named.fold(Types::NONE, |all, one| all | one)
    }

    /// `raw`, which has text for every plain value, with the types that the schemas expect.
    pub fn read(&self, raw: Value) -> Value {
        match raw {
            Value::String(text) => self.read_text(text),
            Value::Array(items) => items
                .into_iter()
                .enumerate()
                .map(|(at, item)| self.item(at).read(item))
                .collect(),
            Value::Object(members)
                if self.types().has(Types::ARRAY) && members.keys().all(|key| is_position(key)) =>
            {
                self.read(in_order(members))
            }
            Value::Object(members) => {
                let member = |(name, raw): (String, Value)| {
                    let value = self.property(&name).read(raw);
                    (name, value)
                };
                members.into_iter().map(member).collect()
            }
            other => other,
        }
    }

    /// The first reading that is valid, else the first of a fitting type, whose faults are the ones to tell.
    fn read_text(&self, text: String) -> Value {
        let types = self.types();
        let parsed = if text.is_empty() {
            Some(Value::Null)
        } else {
            serde_json::from_str(&text).ok()
        };
        let parsed = parsed.filter(|value: &Value| !value.is_string() && text.trim() == text);
        let as_a_list = types
            .has(Types::ARRAY)
            .then(|| Value::from([self.item(0).read_plain(&text)]));
        let mut readings: Vec<_> = [Value::String(text)]
            .into_iter()
            .chain(parsed)
            .chain(as_a_list)
            .collect();
        let fits = |value: &Value| types & Types::of(value) != Types::NONE;
        let valid = readings
            .iter()
            .position(|value| fits(value) && self.accepts(value));
        readings.swap_remove(valid.or(readings.iter().position(fits)).unwrap_or(0))
    }

    /// A list of lists has no end, so the one item of a list is read as no list.
    fn read_plain(&self, text: &str) -> Value {
        if self.types().has(Types::ARRAY) {
            text.into()
        } else {
            self.read_text(text.to_owned())
        }
    }

    fn accepts(&self, value: &Value) -> bool {
        let ids = |merged: &Merged| {
            merged
                .parts
                .iter()
                .map(|part| part.id)
                .collect::<SchemaIds>()
        };
        self.alternatives
            .iter()
            .any(|one| Validator::new(self.graph).accepts(&ids(one), value))
    }
}

fn is_position(key: &str) -> bool {
    key.parse::<usize>().is_ok()
}

/// `a[1]=y&a[0]=x` as a list.
fn in_order(members: Map<String, Value>) -> Value {
    let mut items = Vec::from_iter(members);
    items.sort_by_key(|(key, _)| key.parse::<usize>().ok());
    items.into_iter().map(|(_, item)| item).collect()
}
