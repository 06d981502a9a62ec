//! Writes the `style`, `explode` and `allowReserved` of a parameter or of a member of a form.

use serde_json::{Map, Value, json};

use crate::model::ParameterStyle;
use crate::schema::{Merged, SchemaGraph, SchemaId, Types};

/// How much structure a value has, which decides whether its style matters. The variants are
/// ordered from the simplest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ValueShape {
    Scalar,
    /// An array of scalars.
    Array,
    /// An object of scalars.
    Object,
    /// An array or an object that holds others, for which OpenAPI defines no style.
    Nested,
}

impl ValueShape {
    /// Returns the most complex shape that `schemas`, or any of their choices, describe.
    pub fn of(graph: SchemaGraph, schemas: &[SchemaId]) -> Self {
        with_choices(graph, schemas)
            .iter()
            .map(Self::of_one_choice)
            .max()
            .unwrap_or(Self::Scalar)
    }

    fn of_one_choice(merged: &Merged) -> Self {
        let is_object = has_type(merged, Types::OBJECT);
        let is_array = has_type(merged, Types::ARRAY);

        if is_object && has_structured_property(merged) {
            return Self::Nested;
        }
        if is_array && is_structured(merged.graph, &merged.items()) {
            return Self::Nested;
        }

        if is_object {
            Self::Object
        } else if is_array {
            Self::Array
        } else {
            Self::Scalar
        }
    }

    /// Returns whether OpenAPI says how `style` writes a value of this shape.
    pub fn is_defined_for(self, style: ParameterStyle) -> bool {
        match self {
            Self::Nested => false,
            Self::Array => style != ParameterStyle::DeepObject,
            Self::Scalar | Self::Object => true,
        }
    }
}

/// Returns each choice of the `oneOf` and `anyOf` in `schemas`, and then `schemas` themselves.
fn with_choices<'a>(graph: SchemaGraph<'a>, schemas: &[SchemaId]) -> Vec<Merged<'a>> {
    let merged = graph.merge(schemas);
    let mut all: Vec<_> = merged
        .logics()
        .flat_map(|logic| logic.one_of.iter().chain(&logic.any_of))
        .map(|id| graph.merge(&[*id]))
        .collect();
    all.push(merged);
    all
}

/// Returns whether `wanted` is among the schema's types. A schema that allows any type has none.
fn has_type(merged: &Merged, wanted: Types) -> bool {
    let types = merged.likely_types();
    types != Types::ANY && types.has(wanted)
}

/// Returns whether `schemas`, or any of their choices, describe an array or an object.
fn is_structured(graph: SchemaGraph, schemas: &[SchemaId]) -> bool {
    with_choices(graph, schemas)
        .iter()
        .any(|choice| has_type(choice, Types::ARRAY) || has_type(choice, Types::OBJECT))
}

fn has_structured_property(object: &Merged) -> bool {
    object
        .properties()
        .values()
        .any(|property| is_structured(object.graph, &property.schemas))
}

/// Returns `style`, `explode` and `allowReserved`, where they make a difference. `default_style` is
/// OpenAPI's default for the place, which stands in for a style that OpenAPI lacks.
pub fn style_keywords(
    style: ParameterStyle,
    explode: bool,
    shape: ValueShape,
    default_style: ParameterStyle,
) -> Map<String, Value> {
    let mut keywords = Map::new();

    let has_prefix = matches!(style, ParameterStyle::Label | ParameterStyle::Matrix);
    if shape != ValueShape::Scalar || has_prefix {
        let name = style.name().or(default_style.name());
        let explode = explode || style == ParameterStyle::DeepObject;
        keywords.insert("style".to_owned(), json!(name));
        keywords.insert("explode".to_owned(), json!(explode));
    }

    if style == ParameterStyle::Reserved && default_style == ParameterStyle::Form {
        keywords.insert("allowReserved".to_owned(), json!(true));
    }
    keywords
}
