//! `oneOf` and `anyOf`. Each choice of `from` is asked about by itself, and must fit some one choice of `to`.

use super::step::Step;
use super::{Age, Effect, Question, Side, sets};
use crate::diagnostic::Code;
use crate::schema::{Merged, SchemaId, Types, equal};
use crate::util::text::code;

const KEYWORDS: &[&str] = &["oneOf", "anyOf"];

#[derive(Clone, Copy)]
struct Group<'a> {
    choices: &'a [SchemaId],
    is_exclusive: bool,
    /// The one that is already among the schemas.
    chosen: Option<SchemaId>,
    /// The same for a group that says the same.
    class: (u64, bool),
}

impl<'a> Step<'_, 'a> {
    fn groups(&self, side: &Side, merged: &Merged<'a>) -> Vec<Group<'a>> {
        let is_a_part = |id: &SchemaId| {
            merged
                .parts
                .iter()
                .any(|part| part.id == self.comparer.classes.meant(side.age, *id))
        };
        let lists = merged
            .logics()
            .flat_map(|logic| [(&logic.one_of[..], true), (&logic.any_of[..], false)]);
        let group = |(choices, is_exclusive): (&'a [SchemaId], bool)| Group {
            choices,
            is_exclusive,
            chosen: choices.iter().copied().find(is_a_part),
            class: (self.comparer.class_of_all(side, choices), is_exclusive),
        };
        lists
            .filter(|(choices, _)| !choices.is_empty())
            .map(group)
            .collect()
    }

    /// The groups of `from` and of `to`, apart from those that both have.
    fn changed_groups(&self) -> (Vec<Group<'a>>, Vec<Group<'a>>) {
        let (from, to) = (
            self.groups(&self.question.from, &self.from),
            self.groups(&self.question.to, &self.to),
        );
        let only = |own: &[Group<'a>], others: &[Group]| {
            own.iter()
                .filter(|group| others.iter().all(|other| other.class != group.class))
                .copied()
                .collect()
        };
        (only(&from, &to), only(&to, &from))
    }

    /// Hands the question on, if either side still has a choice to make.
    pub fn split_choices(&mut self) -> bool {
        let (from, to) = self.changed_groups();
        if let Some(group) = from.iter().find(|group| group.chosen.is_none()) {
            group
                .choices
                .iter()
                .for_each(|choice| self.ask(None, self.narrowed(Some(*choice), None)));
            return true;
        }
        let Some(group) = to.iter().find(|group| group.chosen.is_none()) else {
            return false;
        };
        let kinds = [Types::OBJECT, Types::ARRAY, Types::STRING, Types::NUMBER]
            .map(|kind| kind & self.types);
        if kinds.contains(&self.types) {
            self.choose(group.choices, &from);
        } else {
            kinds.into_iter().for_each(|types| {
                self.ask(
                    None,
                    Question {
                        types,
                        ..self.narrowed(None, None)
                    },
                )
            });
        }
        true
    }

    /// Finds the one of `choices` that `from` is meant for. `own` are the groups in which `from` has chosen.
    fn choose(&mut self, choices: &[SchemaId], own: &[Group]) {
        let is_unchanged = |id: &&SchemaId| {
            self.from
                .parts
                .iter()
                .any(|part| self.class_in_from(part.id) == self.class_in_to(**id))
        };
        if let Some(same) = choices.iter().find(is_unchanged) {
            return self.ask(None, self.narrowed(None, Some(*same)));
        }
        let alike = self.by_likeness(choices);
        let overlapping: Vec<_> = alike
            .iter()
            .copied()
            .filter(|id| !self.excludes(*id))
            .collect();
        let takes_all = overlapping
            .iter()
            .find(|id| self.comparer.holds(self.narrowed(None, Some(**id))));
        let edited = alike
            .iter()
            .find(|id| !self.belongs_to_a_sibling(**id, own));
        match takes_all.or(edited.filter(|_| !own.is_empty() || alike.len() == 1)) {
            Some(choice) => self.ask(None, self.narrowed(None, Some(*choice))),
            None => self.no_choice_fits(own, &overlapping),
        }
    }

    /// The choices of the right type and with no other tag, those that share the most with `from` first.
    fn by_likeness(&self, choices: &[SchemaId]) -> Vec<SchemaId> {
        let merged = choices.iter().map(|id| (*id, self.to.graph.merge(&[*id])));
        let fitting =
            merged.filter(|(_, choice)| sets::possible_types(choice) & self.types != Types::NONE);
        let mut ranked: Vec<_> = fitting
            .filter_map(|(id, choice)| Some((likeness(&self.from, &choice)?, id)))
            .collect();
        ranked.sort_by_key(|(likeness, _)| std::cmp::Reverse(*likeness));
        ranked.into_iter().map(|(_, id)| id).collect()
    }

    /// Whether `choice` of `to` is what another choice of `from` has become.
    fn belongs_to_a_sibling(&self, choice: SchemaId, own: &[Group]) -> bool {
        let likeness = |id: SchemaId| {
            likeness(
                &self.from.graph.merge(&[id]),
                &self.to.graph.merge(&[choice]),
            )
        };
        let is_nearer = |sibling: &SchemaId, group: &Group| {
            self.class_in_from(*sibling) == self.class_in_to(choice)
                || likeness(*sibling) > group.chosen.and_then(likeness)
        };
        own.iter().any(|group| {
            group
                .choices
                .iter()
                .any(|sibling| is_nearer(sibling, group))
        })
    }

    /// Several choices together may still take all that none takes alone.
    fn no_choice_fits(&mut self, own: &[Group], overlapping: &[SchemaId]) {
        let asks_for_more = |id: &SchemaId| {
            let choice = self.to.graph.merge(&[*id]);
            choice
                .objects()
                .flat_map(|rules| rules.required.keys())
                .any(|name| !self.from.requires(name))
        };
        let is_sure = overlapping.len() < 2
            || (self.types == Types::OBJECT && overlapping.iter().all(asks_for_more));
        let effect = if is_sure {
            Effect::Refuses
        } else {
            Effect::Unknown
        };
        let (code, verb) = self.lost_or_gained(
            (Code::ChoiceRemoved, "no longer has"),
            (Code::ChoiceAdded, "now has"),
        );
        let statement = match own.last().and_then(|group| group.chosen) {
            Some(choice) => format!(
                "{verb} the choice {}",
                name(&self.from.graph.merge(&[choice]))
            ),
            None if self.question.to.age == Age::New => {
                "must now fit one of several choices".to_owned()
            }
            None => "need no longer fit one of several choices".to_owned(),
        };
        self.find(effect, code, statement, KEYWORDS);
    }

    /// A value of `oneOf` must fit no second choice. It does not if it failed a choice as wide as that before.
    pub fn exclusive_choices(&mut self) {
        let (from, to) = self.changed_groups();
        let others = |groups: Vec<Group<'a>>| {
            let exclusive = groups.into_iter().filter(|group| group.is_exclusive);
            let rest = |group: Group<'a>| {
                let chosen = group
                    .choices
                    .iter()
                    .position(|id| Some(*id) == group.chosen);
                group
                    .choices
                    .iter()
                    .enumerate()
                    .filter(move |(at, _)| Some(*at) != chosen)
                    .map(|(_, id)| *id)
            };
            exclusive.flat_map(rest).collect::<Vec<_>>()
        };
        let failed = others(from);
        let is_failed = |other: &SchemaId| {
            let is_within = |wide: &SchemaId| {
                self.is_within(
                    self.question.to.at(&[*other]),
                    self.question.from.at(&[*wide]),
                    self.types,
                )
            };
            failed
                .iter()
                .any(|id| self.class_in_from(*id) == self.class_in_to(*other))
                || self.excludes(*other)
                || failed.iter().any(is_within)
        };
        if !others(to).iter().all(is_failed) {
            let statement = self.lost_or_gained(
                "may now fit more than one `oneOf` choice",
                "may now be what fitted more than one `oneOf` choice",
            );
            self.find(Effect::Unknown, Code::ChoicesOverlap, statement, &["oneOf"]);
        }
    }
}

/// The same tags count most, then the same title, fields and kinds of rule. `None` where a tag differs.
fn likeness(own: &Merged, other: &Merged) -> Option<(usize, bool, usize, usize)> {
    let fields = own.properties();
    let tags: Vec<_> = fields
        .keys()
        .filter_map(|name| Some(equal(tag(own, name)?, tag(other, name)?)))
        .collect();
    let has_its_title = own
        .schemas()
        .filter_map(|schema| schema.title)
        .any(|title| other.any(|schema| schema.title == Some(title)));
    let has_a_pattern = |merged: &Merged| merged.scalars().any(|rules| rules.pattern.is_some());
    let rules = [
        own.types() == other.types(),
        own.format() == other.format(),
        has_a_pattern(own) == has_a_pattern(other),
    ];
    let (fields, rules) = (
        fields.keys().filter(|name| other.declares(name)).count(),
        rules.into_iter().filter(|same| *same).count(),
    );
    (!tags.contains(&false)).then_some((tags.len(), has_its_title, fields, rules))
}

/// The one value of the field `name`.
fn tag<'a>(merged: &Merged<'a>, name: &str) -> Option<&'a serde_json::Value> {
    match merged
        .graph
        .merge(&merged.property_schemas(name))
        .allowed_values()?[..]
    {
        [only] => Some(only),
        _ => None,
    }
}

/// What a reader knows a choice by.
fn name(choice: &Merged) -> String {
    let fields: Vec<_> = choice.properties().into_keys().collect();
    let by_tag = || {
        fields
            .iter()
            .find_map(|name| tag(choice, name))
            .map(crate::util::value::plain)
    };
    match choice
        .first(|schema| schema.title)
        .map(str::to_owned)
        .or_else(by_tag)
    {
        Some(name) => code(&name),
        None if fields.is_empty() => match choice.format() {
            Some(format) => format!("of the format {}", code(format)),
            None => format!("of the type {}", choice.likely_types().name()),
        },
        None => format!(
            "with {}",
            fields
                .iter()
                .take(3)
                .map(|name| code(name))
                .collect::<Vec<_>>()
                .join(", ")
        ),
    }
}
