//! A schema as a reader thinks of it: a type that may be nullable, an array, or a set of choices.
//!
//! ```json
//! {"oneOf": [{"type": "null"}, {"type": "array", "items": {"type": "string"}}]}
//! ```
//!
//! To a reader this is no choice, but an array of strings that may be null. [`ValueType::new`]
//! therefore *folds* the `oneOf`: it merges the one real choice into the schema. The result has
//! one *layer* of items, the strings. An array of arrays would have two.

use std::cell::OnceCell;

use crate::labels::{Labels, Phrase};
use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds, Types};

/// How many choices are folded into one type.
const MAX_FOLDS: usize = 4;
/// How many layers of nested arrays a type names.
const MAX_LAYERS: usize = 4;

/// The merged schemas of one value, with trivial choices folded in.
pub struct ValueType<'a> {
    /// The schemas that were asked for, and then each choice that was folded in.
    pub schemas: SchemaIds,
    pub merged: Merged<'a>,
    /// Whether a folded choice had null as its alternative.
    nullable: bool,
    /// Each choice that was folded in, followed by its null alternative.
    pub folded_choices: Vec<SchemaId>,
    types: OnceCell<Types>,
}

/// A `oneOf` or `anyOf`.
pub struct ChoiceList {
    /// The choices that allow some value. There is at least one.
    pub choices: Vec<SchemaId>,
    /// Whether this is a `oneOf`.
    pub exclusive: bool,
    pub kind: ChoiceKind,
    /// The position of the merged part that holds the keyword.
    pub part: usize,
}

/// What the choices of a list are, which decides how they are shown.
#[derive(Clone, Copy, PartialEq)]
pub enum ChoiceKind {
    /// Each choice only lists `required` names. One sentence says it all.
    RequiredNames,
    /// Each choice is a bare value. One sentence says it all.
    Values,
    /// The choices are listed one by one.
    Schemas,
}

/// A list of choices that offers only one schema, or one schema and null.
struct TrivialChoice {
    choice: SchemaId,
    null: Option<SchemaId>,
}

/// Whether a type is worded as "string" or, after "array of", as "strings".
#[derive(Clone, Copy)]
enum Plurality {
    Singular,
    Plural,
}

impl<'a> ValueType<'a> {
    pub fn new(graph: SchemaGraph<'a>, schemas: &[SchemaId]) -> Self {
        let mut value_type = Self {
            schemas: schemas.into(),
            merged: graph.merge(schemas),
            nullable: false,
            folded_choices: Vec::new(),
            types: OnceCell::new(),
        };
        if value_type.merged.logics().next().is_some() {
            value_type.fold_trivial_choices();
        }
        value_type
    }

    fn fold_trivial_choices(&mut self) {
        let graph = self.merged.graph;
        for _ in 0..MAX_FOLDS {
            let lists = self.choice_lists();
            let Some(trivial) = lists.iter().find_map(|list| trivial_choice(graph, list)) else {
                return;
            };

            self.folded_choices.push(trivial.choice);
            if let Some(null) = trivial.null {
                self.folded_choices.push(null);
                self.nullable = true;
            }
            self.schemas.push(trivial.choice);
            self.merged = graph.merge(&self.schemas);
        }
    }

    /// Returns each `oneOf` and `anyOf` of which no choice is merged in yet, in the author's order.
    pub fn choice_lists(&self) -> Vec<ChoiceList> {
        let graph = self.merged.graph;
        let mut lists = Vec::new();
        for (position, part) in self.merged.parts.iter().enumerate() {
            let Some(logic) = &part.schema.logic else {
                continue;
            };
            for (written, exclusive) in [(&logic.one_of, true), (&logic.any_of, false)] {
                if written.is_empty() || self.merged.chosen(written).is_some() {
                    continue;
                }
                let mut choices = written.clone();
                choices.retain(|id| !graph.merge(&[*id]).is_never());
                if !choices.is_empty() {
                    let kind = choice_kind(graph, &choices);
                    lists.push(ChoiceList {
                        choices,
                        exclusive,
                        kind,
                        part: position,
                    });
                }
            }
        }

        lists.sort_by_key(|list| {
            let source_offset = graph.get(list.choices[0]).place.node.span.start;
            (list.part, source_offset)
        });
        lists
    }

    /// Returns the lists whose choices are shown one by one.
    pub fn listed_choice_lists(&self) -> impl Iterator<Item = ChoiceList> + use<> {
        self.choice_lists()
            .into_iter()
            .filter(|list| list.kind == ChoiceKind::Schemas)
    }

    /// The types that the value evidently has. Where the schema leaves them open, they are inferred
    /// from its choices, else from the author's example.
    pub fn types(&self) -> Types {
        *self.types.get_or_init(|| self.infer_types())
    }

    fn infer_types(&self) -> Types {
        let mut types = self.merged.likely_types();
        if types == Types::ANY {
            for list in self.choice_lists() {
                types = types & union_of_types(self.merged.graph, &list.choices);
            }
        }
        if types == Types::ANY
            && let Some(example) = self.merged.annotation(|schema| schema.authored_value())
            && !example.is_null()
        {
            types = Types::of(&example.to_value());
        }
        if self.nullable {
            types | Types::NULL
        } else {
            types
        }
    }

    /// Returns the type of the items, if this is an array of one kind of thing.
    pub fn items(&self) -> Option<Self> {
        let merged = &self.merged;
        let schemas = merged.items();
        let is_uniform_array = !schemas.is_empty()
            && merged.tuple_length() == 0
            && self.types().has(Types::ARRAY)
            && (merged.objects().next().is_none() || merged.has_stray_object_rules());
        if is_uniform_array {
            Some(Self::new(merged.graph, &schemas))
        } else {
            None
        }
    }

    /// Returns the items, the items of those, and so on, until a cycle or the limit.
    pub fn layers(&self) -> Vec<Self> {
        let mut layers: Vec<Self> = Vec::new();
        while layers.len() < MAX_LAYERS {
            let Some(items) = layers.last().unwrap_or(self).items() else {
                break;
            };
            let key = items.merged.structure_key();
            let is_cycle = std::iter::once(self)
                .chain(&layers)
                .any(|outer| outer.merged.structure_key() == key);
            if is_cycle {
                break;
            }
            layers.push(items);
        }
        layers
    }

    /// Words the type, as in "array of strings". `name` replaces an innermost "object" or "array".
    pub fn label(&self, labels: &Labels, layers: &[Self], name: Option<&str>) -> String {
        self.inflected_label(labels, layers, name, Plurality::Singular)
    }

    /// Words a type whose innermost value is the schema `name`, which may allow several types.
    pub fn named_label(&self, labels: &Labels, layers: &[Self], name: &str) -> String {
        if !layers.is_empty() {
            return self.label(labels, layers, Some(name));
        }
        if self.types().has(Types::NULL) && self.types() != Types::ANY {
            return labels.format(Phrase::Or, &[name, labels.phrase(Phrase::Null)]);
        }
        name.to_owned()
    }

    /// Recurses through `array_label`, once for each of `layers`.
    fn inflected_label(
        &self,
        labels: &Labels,
        layers: &[Self],
        name: Option<&str>,
        plurality: Plurality,
    ) -> String {
        let types = self.types();
        if matches!(types, Types::ANY | Types::NONE) {
            return name
                .unwrap_or(type_word(labels, types, plurality))
                .to_owned();
        }

        let mut alternatives = Vec::new();
        for (keyword, one_type) in types.each() {
            let word = type_word(labels, one_type, plurality);
            let alternative = match (one_type, layers, name) {
                (Types::ARRAY, [items, inner_layers @ ..], _) => {
                    items.array_label(labels, inner_layers, name, plurality)
                }
                (Types::OBJECT | Types::ARRAY, [], Some(name)) => name.to_owned(),
                (Types::NULL | Types::OBJECT | Types::BOOLEAN, ..) => word.to_owned(),
                _ => match self.merged.format() {
                    Some(format) if format != keyword => [word, " (", format, ")"].concat(),
                    _ => word.to_owned(),
                },
            };
            alternatives.push(alternative);
        }
        alternatives.dedup();
        join_with_or(labels, alternatives)
    }

    /// Words an array whose items have this type.
    fn array_label(
        &self,
        labels: &Labels,
        layers: &[Self],
        name: Option<&str>,
        plurality: Plurality,
    ) -> String {
        let mut items = self.inflected_label(labels, layers, name, Plurality::Plural);
        if self.types().each().count() > 1 && self.types() != Types::ANY {
            items = format!("({items})");
        }
        let phrase = match plurality {
            Plurality::Singular => Phrase::ArrayOf,
            Plurality::Plural => Phrase::ArraysOf,
        };
        labels.format(phrase, &[&items])
    }
}

fn trivial_choice(graph: SchemaGraph, list: &ChoiceList) -> Option<TrivialChoice> {
    let is_null = |id: SchemaId| graph.merge(&[id]).likely_types() == Types::NULL;
    match list.choices[..] {
        [choice] if !is_null(choice) => Some(TrivialChoice { choice, null: None }),
        [first, second] => match (is_null(first), is_null(second)) {
            (false, true) => Some(TrivialChoice {
                choice: first,
                null: Some(second),
            }),
            (true, false) => Some(TrivialChoice {
                choice: second,
                null: Some(first),
            }),
            _ => None,
        },
        _ => None,
    }
}

fn choice_kind(graph: SchemaGraph, choices: &[SchemaId]) -> ChoiceKind {
    if choices.iter().all(|id| graph.merge(&[*id]).only_requires()) {
        ChoiceKind::RequiredNames
    } else if choices.iter().all(|id| is_bare_value(&graph.merge(&[*id]))) {
        ChoiceKind::Values
    } else {
        ChoiceKind::Schemas
    }
}

/// Whether the schema is a `const` or an `enum` with no description or deprecation to show.
fn is_bare_value(merged: &Merged) -> bool {
    merged.allowed_values().is_some()
        && !merged.any(|schema| schema.description.is_some() || schema.marks.deprecated)
}

fn union_of_types(graph: SchemaGraph, choices: &[SchemaId]) -> Types {
    let mut types = Types::NONE;
    for &id in choices {
        types = types | graph.merge(&[id]).likely_types();
    }
    types
}

/// Words a set of types, as in "string or null".
pub fn types_label(labels: &Labels, types: Types) -> String {
    if matches!(types, Types::ANY | Types::NONE) {
        return type_word(labels, types, Plurality::Singular).to_owned();
    }
    let words = types
        .each()
        .map(|(_, one_type)| type_word(labels, one_type, Plurality::Singular).to_owned());
    join_with_or(labels, words.collect())
}

fn join_with_or(labels: &Labels, words: Vec<String>) -> String {
    words
        .into_iter()
        .reduce(|joined, word| labels.format(Phrase::Or, &[&joined, &word]))
        .unwrap_or_default()
}

/// The word for a single type, for no type, or for any type.
fn type_word(labels: &Labels, one_type: Types, plurality: Plurality) -> &str {
    let (singular, plural) = match one_type {
        Types::OBJECT => (Phrase::Object, Phrase::Objects),
        Types::ARRAY => (Phrase::Array, Phrase::Arrays),
        Types::STRING => (Phrase::String, Phrase::Strings),
        Types::NUMBER => (Phrase::Number, Phrase::Numbers),
        Types::INTEGER => (Phrase::Integer, Phrase::Integers),
        Types::BOOLEAN => (Phrase::Boolean, Phrase::Booleans),
        Types::NULL => (Phrase::Null, Phrase::Null),
        Types::NONE => (Phrase::Never, Phrase::Values),
        _ => (Phrase::Any, Phrase::Values),
    };
    match plurality {
        Plurality::Singular => labels.phrase(singular),
        Plurality::Plural => labels.phrase(plural),
    }
}
