//! The id in an example URL, and the id in its response.

use std::sync::Arc;

use serde_json::Value;

use super::value::{in_whole_example, pointed_at};
use crate::example::has_authored_value;
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds};
use crate::util::text::words;

/// An object with more members than this is no mere wrapper of the thing that was asked for.
const ENVELOPE_MEMBERS: usize = 4;

/// A path variable and the body of the success, which must tell the same story.
pub struct Agreement<'g> {
    pub name: &'g str,
    pub schemas: &'g [SchemaId],
    /// It is the last segment of the path, so it names the thing that comes back.
    pub is_last: bool,
}

/// The property of a body that says what a variable does.
struct Counterpart {
    path: Vec<String>,
    schemas: SchemaIds,
}

fn is_own_id(key: &str) -> bool {
    matches!(key, "id" | "ID" | "_id")
}

impl Agreement<'_> {
    fn origin(&self, graph: SchemaGraph) -> Option<SchemaId> {
        pointed_at(graph, self.schemas)
            .first()
            .map(|id| graph.origin(*id))
    }

    fn is_described_by(&self, graph: SchemaGraph, schemas: &[SchemaId]) -> bool {
        self.origin(graph)
            .is_some_and(|origin| schemas.iter().any(|id| graph.origin(*id) == origin))
    }

    fn is_an_id(&self, graph: SchemaGraph) -> bool {
        let says_so = |name: &str| {
            words(name)
                .last()
                .is_some_and(|word| matches!(&**word, "id" | "identifier" | "identity"))
        };
        let Some(origin) = self.origin(graph) else {
            return true;
        };
        says_so(graph.get(origin).place.name) || (self.name != "identity" && says_so(self.name))
    }

    fn key_in<'v>(&self, merged: &Merged, object: &'v Value) -> Option<&'v String> {
        let members = object.as_object()?;
        let keys = || {
            members
                .iter()
                .filter(|(_, value)| value.is_string() || value.is_number())
                .map(|(key, _)| key)
        };
        let has_schema =
            |key: &&String| self.is_described_by(merged.graph, &merged.property_schemas(key));
        // In `/users/{id}/avatar` the id is the user's, and not that of what comes back.
        let named = keys()
            .find(|key| *key == self.name && (self.is_last || !is_own_id(key) || has_schema(key)));
        if named.is_some() || !self.is_last {
            return named;
        }
        let id = keys()
            .find(|key| is_own_id(key))
            .filter(|_| self.is_an_id(merged.graph));
        id.filter(has_schema)
            .or_else(|| keys().find(has_schema))
            .or(id)
    }

    fn counterpart(&self, merged: &Merged, body: &Value) -> Option<Counterpart> {
        if let Some(key) = self.key_in(merged, body) {
            return Some(Counterpart {
                path: vec![key.clone()],
                schemas: merged.property_schemas(key),
            });
        }
        let members = body
            .as_object()
            .filter(|members| members.len() <= ENVELOPE_MEMBERS)?;
        let (wrapper, inner) = members.iter().find(|(_, value)| value.is_object())?;
        let wrapped = ValueType::new(merged.graph, &merged.property_schemas(wrapper)).merged;
        let key = self.key_in(&wrapped, inner)?;
        Some(Counterpart {
            path: vec![wrapper.clone(), key.clone()],
            schemas: wrapped.property_schemas(key),
        })
    }
}

/// Makes `value` and the matching property of `body` equal, changing whichever the author did not write.
pub fn agree(
    context: &Context,
    variable: &Agreement,
    value: &mut Value,
    body_schemas: &[SchemaId],
    body: &mut Arc<Value>,
) {
    let (graph, search) = (context.graph, &context.examples.search);
    let merged = ValueType::new(graph, body_schemas).merged;
    let Some(Counterpart { path, schemas }) = variable.counterpart(&merged, body) else {
        return;
    };
    let example = path.iter().fold(&**body, |value, step| &value[step]);
    if example == value {
        return;
    }
    let is_written = has_authored_value(graph, variable.schemas)
        || in_whole_example(context, &pointed_at(graph, variable.schemas), variable.name).is_some();
    if (variable.is_described_by(graph, &schemas) || !is_written)
        && search.accepts(variable.schemas, example)
    {
        *value = example.clone();
    } else if !has_authored_value(graph, &schemas) && !has_authored_value(graph, body_schemas) {
        let mut changed = (**body).clone();
        *path
            .iter()
            .fold(&mut changed, |value, step| &mut value[step]) = value.clone();
        if search.accepts(&schemas, value)
            && (!merged.any(|schema| schema.has_branches())
                || search.accepts(body_schemas, &changed))
        {
            *body = Arc::new(changed);
        }
    }
}
