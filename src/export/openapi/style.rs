//! How a value is written in a URL or a form, in OpenAPI's words.

use serde_json::{Map, Value, json};

use crate::model::Style;
use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds, Types};

/// What a style has to cope with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    Scalar,
    /// A list of scalars.
    List,
    /// An object of scalars.
    Object,
    /// A list or an object that holds others, for which OpenAPI defines no style.
    Nested,
}

/// The schema, and each of its choices.
fn with_choices<'a>(graph: SchemaGraph<'a>, schemas: &[SchemaId]) -> Vec<Merged<'a>> {
    let merged = graph.merge(schemas);
    let choices = merged
        .logics()
        .flat_map(|logic| logic.one_of.iter().chain(&logic.any_of));
    let mut all: Vec<_> = choices.map(|id| graph.merge(&[*id])).collect();
    all.push(merged);
    all
}

fn is(merged: &Merged, wanted: Types) -> bool {
    let types = merged.likely_types();
    types != Types::ANY && types.has(wanted)
}

impl Depth {
    pub fn of(graph: SchemaGraph, schemas: &[SchemaId]) -> Self {
        let is_compound = |schemas: &SchemaIds| {
            with_choices(graph, schemas)
                .iter()
                .any(|one| is(one, Types::ARRAY) || is(one, Types::OBJECT))
        };
        let depth = |merged: &Merged| match (is(merged, Types::OBJECT), is(merged, Types::ARRAY)) {
            (true, _)
                if merged
                    .properties()
                    .values()
                    .any(|one| is_compound(&one.schemas)) =>
            {
                Self::Nested
            }
            (_, true) if is_compound(&merged.items()) => Self::Nested,
            (true, _) => Self::Object,
            (_, true) => Self::List,
            _ => Self::Scalar,
        };
        with_choices(graph, schemas)
            .iter()
            .map(depth)
            .max()
            .unwrap_or(Self::Scalar)
    }

    /// Whether OpenAPI says how `style` writes such a value.
    pub fn is_defined_for(self, style: Style) -> bool {
        self != Self::Nested && (self, style) != (Self::List, Style::DeepObject)
    }
}

/// `style`, `explode` and `allowReserved`, where they make a difference. `usual` is the style of the place.
pub fn keywords(style: Style, explode: bool, depth: Depth, usual: Style) -> Map<String, Value> {
    let mut keywords = Map::new();
    let has_a_prefix = matches!(style, Style::Label | Style::Matrix);
    if depth != Depth::Scalar || has_a_prefix {
        keywords.insert("style".to_owned(), json!(style.name().or(usual.name())));
        keywords.insert(
            "explode".to_owned(),
            json!(explode || style == Style::DeepObject),
        );
    }
    if (style, usual) == (Style::Reserved, Style::Form) {
        keywords.insert("allowReserved".to_owned(), true.into());
    }
    keywords
}
