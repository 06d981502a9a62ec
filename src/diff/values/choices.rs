//! Compares `oneOf` and `anyOf`. Each choice of `from` is asked about by itself, and must fit one choice of `to`.
//!
//! A choice is made by asking the same question again with that choice among the schemas of its side.
//!
//! ```text
//! from: oneOf [Cat, Dog]           to: oneOf [Cat']
//!
//! 1. `from` has a choice to make, so the question is split: once with Cat, and once with Dog.
//! 2. With Cat, the most similar choice of `to` is Cat'. The fields of these two are then compared.
//! 3. With Dog, no choice of `to` is left, which is a finding: "no longer has the choice `Dog`".
//! ```
//!
//! A tag is a field that has only one value, such as `"kind": {"const": "cat"}`.

use std::cmp::Reverse;

use super::applicable::tag_value;
use super::comparison::Comparison;
use super::finding::Effect;
use super::question::{Revision, Side, SubsetQuestion};
use super::sets;
use crate::diagnostic::Code;
use crate::schema::{Merged, SchemaId, Types, json_equal};
use crate::util::text::code_span;
use crate::util::value::unquoted;

/// The most fields by which a statement describes a choice that has no name.
const MAX_NAMING_FIELDS: usize = 3;

/// One `oneOf` or `anyOf`.
#[derive(Clone, Copy)]
struct Union<'a> {
    choices: &'a [SchemaId],
    is_one_of: bool,
    /// The choice that is already among the schemas of its side.
    chosen: Option<SchemaId>,
    /// The fingerprint of `choices`.
    fingerprint: u64,
}

/// The unions that only one side of the question has.
struct ChangedUnions<'a> {
    from: Vec<Union<'a>>,
    to: Vec<Union<'a>>,
}

impl<'a> Comparison<'_, 'a> {
    /// If either side still has a choice to make, hands the question on to follow-up questions and returns true.
    pub fn split_choices(&mut self) -> bool {
        let unions = self.changed_unions();

        if let Some(union) = unions.from.iter().find(|union| union.chosen.is_none()) {
            let accepted = self.surely_accepted_choices();
            for choice in union.choices {
                if !accepted.contains(&self.fingerprint_in_from(*choice)) {
                    self.ask(self.narrowed(Some(*choice), None));
                }
            }
            return true;
        }

        let Some(union) = unions.to.iter().find(|union| union.chosen.is_none()) else {
            return false;
        };
        // Each type may go to another choice, so the types are asked about one at a time. Null and
        // booleans are absent because `compare_types` has already tried them.
        let single_types = [Types::OBJECT, Types::ARRAY, Types::STRING, Types::NUMBER]
            .map(|single| single & self.types);
        if single_types.contains(&self.types) {
            self.match_choice(union.choices, &unions.from);
        } else {
            for types in single_types {
                self.ask(SubsetQuestion {
                    types,
                    ..self.narrowed(None, None)
                });
            }
        }
        true
    }

    fn changed_unions(&self) -> ChangedUnions<'a> {
        let from = self.unions(&self.question.from, &self.from);
        let to = self.unions(&self.question.to, &self.to);
        ChangedUnions {
            from: without_equivalent(&from, &to),
            to: without_equivalent(&to, &from),
        }
    }

    fn unions(&self, side: &Side, merged: &Merged<'a>) -> Vec<Union<'a>> {
        let mut unions = Vec::new();
        for logic in merged.logics() {
            for (choices, is_one_of) in [(&logic.one_of, true), (&logic.any_of, false)] {
                if choices.is_empty() {
                    continue;
                }

                let chosen = choices.iter().copied().find(|choice| {
                    let target = self.schemas.dereference(side.revision, *choice);
                    merged.parts.iter().any(|part| part.id == target)
                });
                unions.push(Union {
                    choices,
                    is_one_of,
                    chosen,
                    fingerprint: self.schemas.fingerprint(side, choices),
                });
            }
        }
        unions
    }

    /// Finds the one of the `choices` of `to` that `from` is meant for, and asks about that one. `from` has already
    /// chosen in each of `from_unions`.
    fn match_choice(&mut self, choices: &[SchemaId], from_unions: &[Union]) {
        let unchanged = choices.iter().copied().find(|choice| {
            let mut parts = self.from.parts.iter();
            parts.any(|part| self.is_unchanged(part.id, *choice))
        });
        if let Some(choice) = unchanged {
            self.ask(self.narrowed(None, Some(choice)));
            return;
        }

        let candidates = self.rank_by_similarity(choices);
        let overlapping: Vec<_> = candidates
            .iter()
            .copied()
            .filter(|choice| !self.is_disjoint_from(*choice))
            .collect();
        let accepting_all = overlapping.iter().copied().find(|choice| {
            // A choice that has gained or lost an optional field is still the same choice.
            let question = self.narrowed(None, Some(*choice));
            self.solver.holds_up_to(question, Effect::Misleads)
        });

        match accepting_all.or_else(|| self.edited_choice(&candidates, from_unions)) {
            Some(choice) => self.ask(self.narrowed(None, Some(choice))),
            None => self.report_no_choice_fits(from_unions, &overlapping),
        }
    }

    /// Returns the `choices` that have a type in question and no other tag than `from`, the most similar first.
    fn rank_by_similarity(&self, choices: &[SchemaId]) -> Vec<SchemaId> {
        let mut ranked = Vec::new();
        for &id in choices {
            let choice = self.to.graph.merge(&[id]);
            if sets::possible_types(&choice) & self.types == Types::NONE {
                continue;
            }
            if let Some(similarity) = similarity(&self.from, &choice) {
                ranked.push((similarity, id));
            }
        }

        ranked.sort_by_key(|(similarity, _)| Reverse(*similarity));
        ranked.into_iter().map(|(_, id)| id).collect()
    }

    /// Returns the one of `candidates` that is presumably `from` after an edit.
    fn edited_choice(&self, candidates: &[SchemaId], from_unions: &[Union]) -> Option<SchemaId> {
        // If `from` has no changed union, only a sole candidate can be taken for its edited form.
        if from_unions.is_empty() && candidates.len() != 1 {
            return None;
        }
        candidates
            .iter()
            .copied()
            .find(|candidate| !self.belongs_to_sibling(*candidate, from_unions))
    }

    /// Whether `candidate`, a choice of `to`, corresponds to another choice of `from` than the chosen one.
    fn belongs_to_sibling(&self, candidate: SchemaId, from_unions: &[Union]) -> bool {
        let merged_candidate = self.to.graph.merge(&[candidate]);
        let similarity_of = |id| similarity(&self.from.graph.merge(&[id]), &merged_candidate);

        for union in from_unions {
            let own_similarity = union.chosen.and_then(similarity_of);
            for &sibling in union.choices {
                if self.is_unchanged(sibling, candidate) || similarity_of(sibling) > own_similarity
                {
                    return true;
                }
            }
        }
        false
    }

    /// Reports that no single choice of `to` accepts `from`. The `overlapping` choices may still do so together.
    fn report_no_choice_fits(&mut self, from_unions: &[Union], overlapping: &[SchemaId]) {
        let surely_refuses = overlapping.len() < 2
            || (self.types == Types::OBJECT
                && overlapping.iter().all(|id| self.requires_more_fields(*id)));
        let effect = Effect::refuses_or_unknown(surely_refuses);

        let code = self.lost_or_gained(Code::ChoiceRemoved, Code::ChoiceAdded);
        let statement = match from_unions.last().and_then(|union| union.chosen) {
            Some(choice) => {
                let verb = self.lost_or_gained("no longer has", "now has");
                let name = describe_choice(&self.from.graph.merge(&[choice]));
                format!("{verb} the choice {name}")
            }
            None => match self.question.to.revision {
                Revision::New => "must now fit one of several choices".to_owned(),
                Revision::Old => "need no longer fit one of several choices".to_owned(),
            },
        };
        self.report(effect, code, statement, &["oneOf", "anyOf"]);
    }

    /// Whether `choice` of `to` requires a field that `from` does not.
    fn requires_more_fields(&self, choice: SchemaId) -> bool {
        let choice = self.to.graph.merge(&[choice]);
        sets::required_names(&choice).any(|name| !self.from.requires(name))
    }

    /// Reports if a value of `from` may fit a second choice of a `oneOf` in `to`, which would make it invalid.
    pub fn compare_one_of_overlap(&mut self) {
        let unions = self.changed_unions();
        let failed_in_from = unchosen_one_of_choices(&unions.from);
        let must_fail_in_to = unchosen_one_of_choices(&unions.to);
        if must_fail_in_to
            .iter()
            .all(|choice| self.surely_fails(*choice, &failed_in_from))
        {
            return;
        }

        let statement = self.lost_or_gained(
            "may now fit more than one `oneOf` choice",
            "may now be what fitted more than one `oneOf` choice",
        );
        self.report(Effect::Unknown, Code::ChoicesOverlap, statement, &["oneOf"]);
    }

    /// Whether no value of `from` fits `choice` of `to`. `failed_in_from` are choices that such a
    /// value is known not to fit. If `choice` is a subset of one, the value cannot fit `choice`
    /// either.
    fn surely_fails(&self, choice: SchemaId, failed_in_from: &[SchemaId]) -> bool {
        let is_unchanged = failed_in_from
            .iter()
            .any(|failed| self.is_unchanged(*failed, choice));
        if is_unchanged || self.is_disjoint_from(choice) {
            return true;
        }

        failed_in_from.iter().any(|failed| {
            let narrow = self.question.to.for_schemas(&[choice]);
            let wide = self.question.from.for_schemas(&[*failed]);
            self.is_subset(narrow, wide, self.types)
        })
    }
}

/// Returns those of `unions` that have no equivalent among `others`.
fn without_equivalent<'a>(unions: &[Union<'a>], others: &[Union]) -> Vec<Union<'a>> {
    let has_equivalent = |union: &Union| {
        others.iter().any(|other| {
            other.fingerprint == union.fingerprint && other.is_one_of == union.is_one_of
        })
    };
    unions
        .iter()
        .filter(|union| !has_equivalent(union))
        .copied()
        .collect()
}

/// Returns the choices that a valid value must fail: all those of each `oneOf` but the chosen one.
fn unchosen_one_of_choices(unions: &[Union]) -> Vec<SchemaId> {
    let mut unchosen = Vec::new();
    for union in unions.iter().filter(|union| union.is_one_of) {
        let chosen_position = union
            .choices
            .iter()
            .position(|id| Some(*id) == union.chosen);
        for (position, id) in union.choices.iter().enumerate() {
            if Some(position) != chosen_position {
                unchosen.push(*id);
            }
        }
    }
    unchosen
}

/// How much two schemas have in common. An earlier field counts more than all the later ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ChoiceSimilarity {
    same_tags: usize,
    has_same_title: bool,
    same_fields: usize,
    /// How many of these agree: the types, the format, and whether there is a pattern.
    same_traits: usize,
}

/// Returns how similar two schemas are, or `None` if a tag tells them apart.
pub fn similarity(own: &Merged, other: &Merged) -> Option<ChoiceSimilarity> {
    let mut same_tags = 0;
    let mut same_fields = 0;
    for name in own.properties().into_keys() {
        if let Some(own_tag) = tag_value(own, name)
            && let Some(other_tag) = tag_value(other, name)
        {
            if !json_equal(own_tag, other_tag) {
                return None;
            }
            same_tags += 1;
        }
        if other.declares(name) {
            same_fields += 1;
        }
    }

    let has_same_title = own
        .schemas()
        .filter_map(|schema| schema.title)
        .any(|title| other.any(|schema| schema.title == Some(title)));
    let traits = [
        own.types() == other.types(),
        own.format() == other.format(),
        has_pattern(own) == has_pattern(other),
    ];
    Some(ChoiceSimilarity {
        same_tags,
        has_same_title,
        same_fields,
        same_traits: traits.into_iter().filter(|is_same| *is_same).count(),
    })
}

fn has_pattern(merged: &Merged) -> bool {
    merged.scalars().any(|rules| rules.pattern.is_some())
}

/// Returns what a reader knows a choice by: its title, else its tag, else its fields, else its format or type.
fn describe_choice(choice: &Merged) -> String {
    if let Some(title) = choice.annotation(|schema| schema.title) {
        return code_span(title);
    }

    let fields = choice.properties();
    if let Some(tag) = fields.keys().find_map(|name| tag_value(choice, name)) {
        return code_span(&unquoted(tag));
    }
    if !fields.is_empty() {
        let names: Vec<_> = fields
            .into_keys()
            .take(MAX_NAMING_FIELDS)
            .map(code_span)
            .collect();
        return format!("with {}", names.join(", "));
    }

    match choice.format() {
        Some(format) => format!("of the format {}", code_span(format)),
        None => format!("of the type {}", choice.likely_types().name()),
    }
}
