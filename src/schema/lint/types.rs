//! Warns of keywords on a type that they cannot apply to, such as `maxLength` on an array.

use super::misplaced::KeywordMistake;
use crate::diagnostic::Diagnostic;
use crate::load::Member;
use crate::schema::{SchemaGraph, SchemaId, Schemas, Types};

/// The keywords for the lower and the upper bound of each type.
const BOUND_KEYWORDS: [(Types, &str, &str); 4] = [
    (Types::ARRAY, "minItems", "maxItems"),
    (Types::STRING, "minLength", "maxLength"),
    (Types::INTEGER, "minimum", "maximum"),
    (Types::OBJECT, "minProperties", "maxProperties"),
];

pub fn check(schemas: &Schemas, id: SchemaId, warnings: &mut Vec<Diagnostic>) {
    let schema = &schemas[id];
    if schema.scalar.is_none() && schema.object.is_none() && schema.array.is_none() {
        return;
    }

    let types = if schema.types == Types::ANY {
        SchemaGraph::new(schemas, None).merge(&[id]).types()
    } else {
        schema.types
    };
    if types.without(Types::NULL) == Types::NONE {
        return;
    }

    for member in schema.place.node.members() {
        let Some(constrained) = constrained_type(member) else {
            continue;
        };
        if constrained & types != Types::NONE {
            continue;
        }

        let mistake = KeywordMistake {
            problem: &format!(
                "applies only to the type {}, and this is {}",
                constrained.name(),
                types.name()
            ),
            hint: &hint(&member.key, constrained, types),
        };
        warnings.push(mistake.warning(schema.place, member));
    }
}

/// Returns the type that a keyword constrains. One that limits nothing, such as `minLength: 0`,
/// gives `None`, because nothing is lost when it does not apply.
fn constrained_type(member: &Member) -> Option<Types> {
    let value = &member.value;
    let has_members = !value.members().is_empty();
    let has_items = !value.items().is_empty();

    match &*member.key {
        "properties" | "patternProperties" if has_members => Some(Types::OBJECT),
        "items" | "prefixItems" | "contains" if has_members || has_items => Some(Types::ARRAY),
        "minLength" | "minItems" | "minProperties" if value.scalar_text() == Some("0") => None,
        "minProperties" | "maxProperties" => Some(Types::OBJECT),
        "minItems" | "maxItems" => Some(Types::ARRAY),
        "minLength" | "maxLength" | "pattern" => Some(Types::STRING),
        "minimum" | "maximum" | "multipleOf" => Some(Types::NUMBER),
        _ => None,
    }
}

/// Returns the hint for a keyword `key` for the `constrained` type, on a schema of other `types`.
fn hint(key: &str, constrained: Types, types: Types) -> String {
    if let Some(other) = equivalent_bound(key, types) {
        format!("the bound for this type is `{other}`")
    } else if types.has(Types::ARRAY) {
        "to describe each item, move it into `items`".to_owned()
    } else if constrained == Types::ARRAY && types.has(Types::OBJECT) {
        "a list has `type: array`, and an object's fields go under `properties`".to_owned()
    } else {
        "change the type, or remove the keyword".to_owned()
    }
}

/// Returns the keyword that sets the same kind of bound as `key` on `types`.
fn equivalent_bound(key: &str, types: Types) -> Option<&'static str> {
    let (_, lower, upper) = BOUND_KEYWORDS
        .into_iter()
        .find(|(bounded, ..)| types.has(*bounded))?;

    if key.starts_with("min") {
        Some(lower)
    } else if key.starts_with("max") {
        Some(upper)
    } else {
        None
    }
}
