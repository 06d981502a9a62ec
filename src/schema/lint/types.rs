//! Keywords on a type that they cannot apply to.

use super::keywords::misplaced;
use crate::diagnostic::Diagnostic;
use crate::load::Member;
use crate::schema::{SchemaGraph, SchemaId, Schemas, Types};

/// The type of which a member says something. One that limits nothing, such as `minLength: 0`, loses nothing.
fn subject(member: &Member) -> Option<Types> {
    let value = &member.value;
    match &*member.key {
        "properties" | "patternProperties" if !value.members().is_empty() => Some(Types::OBJECT),
        "items" | "prefixItems" | "contains"
            if !value.members().is_empty() || !value.items().is_empty() =>
        {
            Some(Types::ARRAY)
        }
        "minLength" | "minItems" | "minProperties" if value.scalar_text() == Some("0") => None,
        "minProperties" | "maxProperties" => Some(Types::OBJECT),
        "minItems" | "maxItems" => Some(Types::ARRAY),
        "minLength" | "maxLength" | "pattern" => Some(Types::STRING),
        "minimum" | "maximum" | "multipleOf" => Some(Types::NUMBER),
        _ => None,
    }
}

/// The keyword that sets the same kind of bound as `key` on `types`.
fn counterpart(key: &str, types: Types) -> Option<String> {
    let end = ["min", "max"]
        .into_iter()
        .find(|end| key.starts_with(end))?;
    let endings = [
        (Types::ARRAY, "Items"),
        (Types::STRING, "Length"),
        (Types::INTEGER, "imum"),
        (Types::OBJECT, "Properties"),
    ];
    endings
        .iter()
        .find(|(one, _)| types.has(*one))
        .map(|(_, ending)| format!("{end}{ending}"))
}

pub fn check(schemas: &Schemas, id: SchemaId, found: &mut Vec<Diagnostic>) {
    let schema = &schemas[id];
    if schema.scalar.is_none() && schema.object.is_none() && schema.array.is_none() {
        return;
    }
    let types = if schema.types == Types::ANY {
        SchemaGraph::new(schemas, None).merge(&[id]).types()
    } else {
        schema.types
    };
    for member in schema
        .place
        .node
        .members()
        .iter()
        .filter(|_| types.without(Types::NULL) != Types::NONE)
    {
        let Some(subject) = subject(member).filter(|subject| *subject & types == Types::NONE)
        else {
            continue;
        };
        let hint = match counterpart(&member.key, types) {
            Some(other) => format!("the bound for this type is `{other}`"),
            None if types.has(Types::ARRAY) => {
                "to describe each item, move it into `items`".to_owned()
            }
            None if subject == Types::ARRAY && types.has(Types::OBJECT) => {
                "a list has `type: array`, and an object's fields go under `properties`".to_owned()
            }
            None => "change the type, or remove the keyword".to_owned(),
        };
        let problem = format!(
            "applies only to the type {}, and this is {}",
            subject.name(),
            types.name()
        );
        found.push(misplaced(schema.place, member, &problem, &hint));
    }
}
