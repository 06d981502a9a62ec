//! A schema as a reader thinks of it: a type, perhaps nullable, perhaps a list of something, perhaps with choices.

use std::cell::OnceCell;

use crate::labels::{Labels, Phrase};
use crate::schema::{Merged, SchemaGraph, SchemaId, SchemaIds, Types};

/// Lists of lists that are named in a type.
const MOST_WRAPPING: usize = 4;

pub struct ValueType<'a> {
    pub schemas: SchemaIds,
    pub merged: Merged<'a>,
    /// A choice between this and null has been folded in.
    nullable: bool,
    /// Both choices of each such pair.
    pub folded: Vec<SchemaId>,
    types: OnceCell<Types>,
}

/// A `oneOf` or `anyOf`.
pub struct ChoiceGroup {
    pub choices: Vec<SchemaId>,
    pub exclusive: bool,
    pub kind: ChoiceKind,
    /// The position of the part that holds it.
    pub part: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ChoiceKind {
    /// Each choice only lists `required` names.
    RequiredNames,
    /// Each choice is a bare value.
    Values,
    Schemas,
}

impl<'a> ValueType<'a> {
    pub fn new(graph: SchemaGraph<'a>, schemas: &[SchemaId]) -> Self {
        let mut value_type = Self {
            schemas: schemas.into(),
            merged: graph.merge(schemas),
            nullable: false,
            folded: Vec::new(),
            types: OnceCell::new(),
        };
        if value_type.merged.logics().next().is_none() {
            return value_type;
        }
        for _ in 0..MOST_WRAPPING {
            let is_null = |id: &SchemaId| graph.merge(&[*id]).likely_types() == Types::NULL;
            let lone = value_type
                .groups()
                .into_iter()
                .filter(|group| group.choices.len() <= 2)
                .find_map(|group| {
                    let (nulls, others): (Vec<_>, Vec<_>) =
                        group.choices.into_iter().partition(is_null);
                    (others.len() == 1).then(|| (others[0], nulls))
                });
            let Some((choice, nulls)) = lone else { break };
            let nullable = !nulls.is_empty();
            value_type.folded.extend([choice].into_iter().chain(nulls));
            value_type.schemas.push(choice);
            (value_type.merged, value_type.nullable) = (
                graph.merge(&value_type.schemas),
                value_type.nullable || nullable,
            );
        }
        value_type
    }

    /// The choices that are still open.
    pub fn groups(&self) -> Vec<ChoiceGroup> {
        let graph = self.merged.graph;
        let logics = self
            .merged
            .parts
            .iter()
            .enumerate()
            .filter_map(|(part, one)| Some((part, one.schema.logic.as_deref()?)));
        let lists = logics
            .flat_map(|(part, logic)| [(part, &logic.one_of, true), (part, &logic.any_of, false)]);
        let open =
            lists.filter(|(_, list, _)| !list.is_empty() && self.merged.chosen(list).is_none());
        let group = |(part, list, exclusive): (usize, &Vec<SchemaId>, bool)| {
            let is_shown = |id: &SchemaId| !graph.merge(&[*id]).is_never();
            let choices: Vec<_> = list.iter().copied().filter(is_shown).collect();
            let all =
                |test: fn(&Merged) -> bool| choices.iter().all(|id| test(&graph.merge(&[*id])));
            let kind = if all(|choice| choice.only_requires()) {
                ChoiceKind::RequiredNames
            } else if all(is_bare_value) {
                ChoiceKind::Values
            } else {
                ChoiceKind::Schemas
            };
            (!choices.is_empty()).then_some(ChoiceGroup {
                choices,
                exclusive,
                kind,
                part,
            })
        };
        let mut groups: Vec<_> = open.filter_map(group).collect();
        groups.sort_by_key(|group| {
            (
                group.part,
                graph.get(group.choices[0]).place.node.span.start,
            )
        });
        groups
    }

    /// The groups whose choices are listed one by one.
    pub fn listed_groups(&self) -> impl Iterator<Item = ChoiceGroup> + use<> {
        self.groups()
            .into_iter()
            .filter(|group| group.kind == ChoiceKind::Schemas)
    }

    pub fn types(&self) -> Types {
        *self.types.get_or_init(|| self.find_types())
    }

    fn find_types(&self) -> Types {
        let graph = self.merged.graph;
        let mut types = self.merged.likely_types();
        if types == Types::ANY {
            let of_choice = |id: &SchemaId| graph.merge(&[*id]).likely_types();
            let of_group = |group: &ChoiceGroup| {
                group
                    .choices
                    .iter()
                    .map(of_choice)
                    .fold(Types::NONE, |all, one| all | one)
            };
            types = self
                .groups()
                .iter()
                .map(of_group)
                .fold(types, |all, one| all & one);
        }
        if types == Types::ANY {
            let authored = self
                .merged
                .first(|schema| schema.authored_value())
                .filter(|node| !node.is_null());
            types = authored.map_or(types, |node| Types::of(&node.to_value()));
        }
        if self.nullable {
            types | Types::NULL
        } else {
            types
        }
    }

    /// The items, if this is a list of one kind of thing.
    pub fn items(&self) -> Option<Self> {
        let schemas = self.merged.arrays().next().map(|_| self.merged.items())?;
        let is_list = !schemas.is_empty()
            && self.merged.tuple_length() == 0
            && self.types().has(Types::ARRAY)
            && (self.merged.objects().next().is_none() || self.merged.has_stray_object_rules());
        is_list.then(|| Self::new(self.merged.graph, &schemas))
    }

    /// The items, the items of those, and so on.
    pub fn layers(&self) -> Vec<Self> {
        let mut layers: Vec<Self> = Vec::new();
        while let Some(inner) = layers
            .last()
            .unwrap_or(self)
            .items()
            .filter(|_| layers.len() < MOST_WRAPPING)
        {
            let key = inner.merged.structure_key();
            if key == self.merged.structure_key()
                || layers
                    .iter()
                    .any(|layer| layer.merged.structure_key() == key)
            {
                break;
            }
            layers.push(inner);
        }
        layers
    }

    /// "array of strings", with `name` in place of the innermost type if there is one.
    pub fn label(&self, labels: &Labels, layers: &[Self], name: Option<&str>) -> String {
        self.words(labels, layers, name, false)
    }

    fn words(
        &self,
        labels: &Labels,
        layers: &[Self],
        name: Option<&str>,
        is_plural: bool,
    ) -> String {
        let types = self.types();
        if matches!(types, Types::ANY | Types::NONE) {
            return name
                .unwrap_or(type_word(labels, types, is_plural))
                .to_owned();
        }
        let word = |(english, one): (&str, Types)| match (one, layers.split_first(), name) {
            (Types::ARRAY, Some((inner, rest)), _) => {
                let items = inner.words(labels, rest, name, true);
                let items = if inner.types().each().count() > 1 && inner.types() != Types::ANY {
                    format!("({items})")
                } else {
                    items
                };
                labels.say(
                    if is_plural {
                        Phrase::ArraysOf
                    } else {
                        Phrase::ArrayOf
                    },
                    &[&items],
                )
            }
            (Types::OBJECT | Types::ARRAY, None, Some(name)) => name.to_owned(),
            (Types::NULL | Types::OBJECT | Types::BOOLEAN, ..) => {
                type_word(labels, one, is_plural).to_owned()
            }
            _ => match self.merged.format().filter(|format| *format != english) {
                Some(format) => [type_word(labels, one, is_plural), " (", format, ")"].concat(),
                None => type_word(labels, one, is_plural).to_owned(),
            },
        };
        let mut words: Vec<_> = types.each().map(word).collect();
        words.dedup();
        any_of(labels, words)
    }
}

fn is_bare_value(merged: &Merged) -> bool {
    merged.allowed_values().is_some()
        && !merged.any(|schema| schema.description.is_some() || schema.marks.deprecated)
}

/// "string or null".
pub fn types_label(labels: &Labels, types: Types) -> String {
    match types {
        Types::ANY | Types::NONE => type_word(labels, types, false).to_owned(),
        _ => any_of(
            labels,
            types
                .each()
                .map(|(_, one)| type_word(labels, one, false).to_owned())
                .collect(),
        ),
    }
}

fn any_of(labels: &Labels, words: Vec<String>) -> String {
    words
        .into_iter()
        .reduce(|all, word| labels.say(Phrase::Or, &[&all, &word]))
        .unwrap_or_default()
}

fn type_word(labels: &Labels, one: Types, is_plural: bool) -> &str {
    let (singular, plural) = match one {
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
    labels.word(if is_plural { plural } else { singular })
}
