//! A schema as a reader thinks of it: a type, perhaps nullable, perhaps a list of something, perhaps with choices.

use std::cell::OnceCell;

use crate::schema::{Lens, Roots, SchemaId, Types, View};

/// Lists of lists that are named in a type.
const MOST_WRAPPING: usize = 4;

pub struct Shape<'a> {
    pub roots: Roots,
    pub view: View<'a>,
    /// A choice between this and null has been folded in.
    nullable: bool,
    types: OnceCell<Types>,
}

/// A `oneOf` or `anyOf`, without its private choices.
pub struct Group {
    pub choices: Vec<SchemaId>,
    pub exclusive: bool,
    pub form: Form,
    /// The position of the part that holds it.
    pub part: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// Each choice only lists `required` names.
    Required,
    /// Each choice is a bare value.
    Values,
    Schemas,
}

impl<'a> Shape<'a> {
    pub fn new(lens: Lens<'a>, roots: &[SchemaId]) -> Self {
        let mut shape = Self { roots: roots.into(), view: lens.view(roots), nullable: false, types: OnceCell::new() };
        if shape.view.logics().next().is_none() {
            return shape;
        }
        for _ in 0..MOST_WRAPPING {
            let is_null = |id: &SchemaId| lens.view(&[*id]).likely_types() == Types::NULL;
            let lone = shape.groups().into_iter().filter(|group| group.choices.len() <= 2).find_map(|group| {
                let (nulls, others): (Vec<_>, Vec<_>) = group.choices.into_iter().partition(is_null);
                (others.len() == 1).then(|| (others[0], !nulls.is_empty()))
            });
            let Some((choice, nullable)) = lone else { break };
            shape.roots.push(choice);
            (shape.view, shape.nullable) = (lens.view(&shape.roots), shape.nullable || nullable);
        }
        shape
    }

    /// The choices that are still open.
    pub fn groups(&self) -> Vec<Group> {
        let lens = self.view.lens;
        let logics =
            self.view.parts.iter().enumerate().filter_map(|(part, one)| Some((part, one.schema.logic.as_deref()?)));
        let lists = logics.flat_map(|(part, logic)| [(part, &logic.one_of, true), (part, &logic.any_of, false)]);
        let open = lists.filter(|(_, list, _)| !list.is_empty() && self.view.chosen(list).is_none());
        let group = |(part, list, exclusive): (usize, &Vec<SchemaId>, bool)| {
            let is_shown = |id: &SchemaId| !lens.is_private(&[*id]) && !lens.view(&[*id]).is_never();
            let choices: Vec<_> = list.iter().copied().filter(is_shown).collect();
            let all = |test: fn(&View) -> bool| choices.iter().all(|id| test(&lens.view(&[*id])));
            let form = if all(only_requires) {
                Form::Required
            } else if all(is_bare_value) {
                Form::Values
            } else {
                Form::Schemas
            };
            (!choices.is_empty()).then_some(Group { choices, exclusive, form, part })
        };
        open.filter_map(group).collect()
    }

    pub fn types(&self) -> Types {
        *self.types.get_or_init(|| self.find_types())
    }

    fn find_types(&self) -> Types {
        let lens = self.view.lens;
        let mut types = self.view.likely_types();
        if types == Types::ANY {
            let of_choice = |id: &SchemaId| lens.view(&[*id]).likely_types();
            let of_group = |group: &Group| group.choices.iter().map(of_choice).fold(Types::NONE, |all, one| all | one);
            types = self.groups().iter().map(of_group).fold(types, |all, one| all & one);
        }
        if types == Types::ANY {
            let authored = self
                .view
                .first(|schema| schema.all_examples().next().or(schema.default))
                .filter(|node| !node.is_null());
            types = authored.map_or(types, |node| Types::of(&node.to_value()));
        }
        if self.nullable { types | Types::NULL } else { types }
    }

    /// The items, if this is a list of one kind of thing.
    pub fn items(&self) -> Option<Self> {
        let roots = self.view.arrays().next().map(|_| self.view.items())?;
        let is_list = !roots.is_empty()
            && self.view.tuple_length() == 0
            && self.types().has(Types::ARRAY)
            && self.view.objects().next().is_none();
        is_list.then(|| Self::new(self.view.lens, &roots))
    }

    /// The items, the items of those, and so on.
    pub fn layers(&self) -> Vec<Self> {
        let mut layers: Vec<Self> = Vec::new();
        while let Some(inner) = layers.last().unwrap_or(self).items().filter(|_| layers.len() < MOST_WRAPPING) {
            let key = inner.view.structure_key();
            if key == self.view.structure_key() || layers.iter().any(|layer| layer.view.structure_key() == key) {
                break;
            }
            layers.push(inner);
        }
        layers
    }

    /// "array of strings", with `name` in place of the innermost type if there is one.
    pub fn label(&self, layers: &[Self], name: Option<&str>) -> String {
        self.words(layers, name, "")
    }

    fn words(&self, layers: &[Self], name: Option<&str>, plural: &str) -> String {
        let types = self.types();
        if layers.is_empty() && name.is_none() && plural.is_empty() && self.view.format().is_none() {
            return types.name();
        }
        if matches!(types, Types::ANY | Types::NONE) {
            return name
                .map_or_else(|| if plural.is_empty() { types.name() } else { "values".to_owned() }, str::to_owned);
        }
        let word = |(word, one): (&str, Types)| match (one, layers.split_first(), name) {
            (Types::ARRAY, Some((inner, rest)), _) => {
                let items = inner.words(rest, name, "s");
                if items.contains(" or ") {
                    format!("array{plural} of ({items})")
                } else {
                    format!("array{plural} of {items}")
                }
            }
            (Types::OBJECT | Types::ARRAY, None, Some(name)) => name.to_owned(),
            (Types::NULL, ..) => word.to_owned(),
            _ => match self
                .view
                .format()
                .filter(|format| *format != word && one != Types::OBJECT && one != Types::BOOLEAN)
            {
                Some(format) => [word, plural, " (", format, ")"].concat(),
                None => [word, plural].concat(),
            },
        };
        let mut words: Vec<_> = types.each().map(word).collect();
        words.dedup();
        words.join(" or ")
    }
}

fn only_requires(view: &View) -> bool {
    view.objects().any(|rules| !rules.required.is_empty())
        && view.objects().all(|rules| rules.properties.is_empty() && rules.patterns.is_empty())
        && !view.any(|schema| schema.scalar.is_some() || schema.array.is_some() || schema.has_branches())
}

fn is_bare_value(view: &View) -> bool {
    view.allowed_values().is_some() && !view.any(|schema| schema.description.is_some() || schema.marks.deprecated)
}
