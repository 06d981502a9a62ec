//! The id in an example URL, and the id in its response.

use std::sync::Arc;

use serde_json::Value;

use crate::example::has_authored_value;
use crate::resolve::context::Context;
use crate::resolve::value_type::ValueType;
use crate::schema::SchemaId;
use crate::text::words;

/// A path variable and the body of the success, which must tell the same story.
pub struct Agreement<'g> {
    pub name: &'g str,
    pub schemas: &'g [SchemaId],
    /// It is the last segment of the path, so it names the thing that comes back.
    pub is_last: bool,
}

/// Makes `value` and the matching property of `body` equal, changing whichever the author did not write.
pub fn agree(
    context: &Context,
    variable: &Agreement,
    value: &mut Value,
    body_schemas: &[SchemaId],
    body: &mut Arc<Value>,
) {
    let graph = context.graph;
    let merged = ValueType::new(graph, body_schemas).merged;
    let own = variable.schemas.first().map(|id| ValueType::new(graph, &[*id]));
    let first_choice = own.as_ref().and_then(|value_type| value_type.groups().first()?.choices.first().copied());
    let origin = first_choice.or(variable.schemas.first().copied()).map(|id| graph.origin(id));
    let is_same = |schemas: &[SchemaId]| schemas.iter().any(|id| Some(graph.origin(*id)) == origin);
    let is_an_id = origin.is_none_or(|id| {
        [variable.name, graph.get(id).place.name].iter().any(|name| {
            words(name).last().is_some_and(|word| matches!(word.as_str(), "id" | "identifier" | "identity"))
        })
    });
    let key_in = |merged: &crate::schema::Merged, object: &Value| {
        let keys = || {
            object
                .as_object()
                .into_iter()
                .flatten()
                .filter(|(_, value)| value.is_string() || value.is_number())
                .map(|(key, _)| key)
        };
        let is_id = |key: &&String| variable.is_last && is_an_id && matches!(key.as_str(), "id" | "ID" | "_id");
        let is_named = |key: &&String| *key == variable.name;
        let has_schema = |key: &&String| variable.is_last && is_same(&merged.property_schemas(key));
        keys()
            .find(is_named)
            .or_else(|| keys().find(is_id).filter(has_schema))
            .or_else(|| keys().find(has_schema))
            .or_else(|| keys().find(is_id))
            .cloned()
    };
    let in_envelope = || {
        let (wrapper, inner) =
            body.as_object().filter(|members| members.len() <= 4)?.iter().find(|(_, value)| value.is_object())?;
        let wrapped = ValueType::new(graph, &merged.property_schemas(wrapper)).merged;
        key_in(&wrapped, inner).map(|key| (wrapped.property_schemas(&key), vec![wrapper.clone(), key]))
    };
    let Some((schemas, path)) =
        key_in(&merged, body).map(|key| (merged.property_schemas(&key), vec![key])).or_else(in_envelope)
    else {
        return;
    };
    let example = path.iter().fold(&**body, |value, step| &value[step]);
    if example == value {
        return;
    }
    let may_change = is_same(&schemas) || !has_authored_value(graph, variable.schemas);
    if may_change && context.examples.search.accepts(variable.schemas, example) {
        *value = example.clone();
    } else if !has_authored_value(graph, &schemas) && !has_authored_value(graph, body_schemas) {
        let mut changed = (**body).clone();
        *path.iter().fold(&mut changed, |value, step| &mut value[step]) = value.clone();
        if context.examples.search.accepts(&schemas, value)
            && (!merged.any(|schema| schema.has_branches()) || context.examples.search.accepts(body_schemas, &changed))
        {
            *body = Arc::new(changed);
        }
    }
}
