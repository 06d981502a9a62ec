//! The keywords that leave a choice, as lists of options to try in order.

use super::spec::ValueSpec;
use crate::limits;
use crate::schema::{Logic, Merged, SchemaId, SchemaIds, Types};

enum Decision<'a> {
    Not(&'a [SchemaId]),
    OneOf(&'a [SchemaId]),
    AnyOf(&'a [SchemaId]),
    If(SchemaId, &'a Logic<'a>),
    Dependency(&'a str, SchemaId),
}

/// One option of a decision.
#[derive(Default)]
pub struct Step<'a> {
    add: SchemaIds,
    avoid: SchemaIds,
    /// The choices of a `oneOf`, of which only the added one may fit.
    rivals: &'a [SchemaId],
    present: Option<&'a str>,
    absent: Option<&'a str>,
}

fn decisions<'a>(logic: &'a Logic<'a>) -> impl Iterator<Item = Decision<'a>> {
    let list = |list: &'a [SchemaId]| Some(list).filter(|list| !list.is_empty());
    let fixed = [
        list(&logic.not).map(Decision::Not),
        list(&logic.one_of).map(Decision::OneOf),
        list(&logic.any_of).map(Decision::AnyOf),
        logic
            .condition
            .map(|condition| Decision::If(condition, logic)),
    ];
    fixed.into_iter().flatten().chain(
        logic
            .dependent_schemas
            .iter()
            .map(|(name, id)| Decision::Dependency(name, *id)),
    )
}

/// The options of the first decision that `spec` has not settled. An option adds parts only after
/// the present ones, so a count is enough to say what is settled.
pub fn next<'a>(merged: &Merged<'a>, spec: &ValueSpec) -> Option<Vec<Step<'a>>> {
    let adding = |ids: &[Option<SchemaId>]| Step {
        add: ids.iter().flatten().copied().collect(),
        ..Step::default()
    };
    Some(
        match merged.logics().flat_map(decisions).nth(spec.settled)? {
            Decision::Not(schemas) => vec![Step {
                avoid: schemas.into(),
                ..Step::default()
            }],
            Decision::OneOf(all) => ordered(merged, spec, all)
                .map(|id| Step {
                    rivals: all,
                    ..adding(&[Some(id)])
                })
                .collect(),
            Decision::AnyOf(all) => ordered(merged, spec, all)
                .map(|id| adding(&[Some(id)]))
                .collect(),
            Decision::If(condition, logic) => {
                let unmet = Step {
                    avoid: SchemaIds::from_slice(&[condition]),
                    ..adding(&[logic.otherwise])
                };
                vec![adding(&[Some(condition), logic.then]), unmet]
            }
            Decision::Dependency(name, id) => {
                vec![
                    Step {
                        present: Some(name),
                        ..adding(&[Some(id)])
                    },
                    Step {
                        absent: Some(name),
                        ..Step::default()
                    },
                ]
            }
        },
    )
}

fn ordered(
    merged: &Merged,
    spec: &ValueSpec,
    all: &[SchemaId],
) -> impl Iterator<Item = SchemaId> + use<> {
    let graph = merged.graph;
    let given = all
        .iter()
        .copied()
        .find(|id| spec.schemas.contains(id))
        .or_else(|| merged.chosen(all));
    let mut order: Vec<SchemaId> = given.into_iter().collect();
    if order.is_empty() {
        order.extend(all.iter().take(limits::CHOICES));
        // Null teaches least, and a deprecated choice should not be the one that readers copy.
        order.sort_by_cached_key(|id| {
            let choice = graph.merge(&[*id]);
            (
                choice.likely_types() == Types::NULL,
                choice.any(|schema| schema.marks.deprecated),
            )
        });
        let turn = spec.variant % order.len().max(1);
        order.rotate_left(turn);
    }
    order.into_iter()
}

impl<'a> Step<'a> {
    pub fn after(&self, spec: &ValueSpec<'a>) -> ValueSpec<'a> {
        let mut next = ValueSpec {
            settled: spec.settled + 1,
            ..spec.clone()
        };
        next.schemas.extend_from_slice(&self.add);
        next.avoid.extend(
            self.avoid
                .iter()
                .chain(self.rivals.iter().filter(|id| !self.add.contains(id)))
                .copied(),
        );
        next.present.extend(self.present);
        next.absent.extend(self.absent);
        next
    }
}
