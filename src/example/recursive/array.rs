//! Arrays: as short as teaches and the schema allows.

use serde_json::Value;

use super::maker::Maker;
use super::spec::{Made, Miss, ValueSpec, Why};
use crate::limits;
use crate::schema::{Merged, SchemaId, equal};

/// Other values tried for an item that repeats an earlier one.
const VARIANT_TRIES: usize = 12;

/// Where the items that `contains` asks for go.
#[derive(Clone, Copy, PartialEq)]
enum Placement {
    First,
    Last,
    /// Every `contains` is met by the same items.
    Together,
}

impl<'a> Maker<'a> {
    pub(super) fn array(&mut self, merged: &Merged<'a>, spec: &ValueSpec) -> Made {
        let size = merged.item_count();
        let contained = merged
            .arrays()
            .filter(|rules| rules.contains.is_some())
            .map(|rules| rules.contained().min);
        let (contained, most_contained) = contained.fold((0_usize, 0), |(sum, most), count| {
            (sum.saturating_add(count), most.max(count))
        });
        if size.min.max(contained) > limits::EXAMPLE_VALUES {
            return Err(self.miss(Why::Limit(limits::EXAMPLE_VALUES, "values"), spec));
        }
        let items = merged.items();
        let tuple = merged.tuple_length();
        let shows_item = tuple == 0
            && (spec.variant > 0 || !items.is_empty())
            && !items.iter().any(|id| self.graph.get(*id).is_withheld());
        let usual = size
            .min
            .max(tuple)
            .max(contained)
            .max(usize::from(shows_item))
            .min(size.max.unwrap_or(usize::MAX));
        let mut lengths = vec![
            usual,
            size.min.max(most_contained),
            tuple + contained,
            usual + 1,
            usual + 2,
            usual + 3,
        ];
        lengths.extend(
            spec.avoid
                .iter()
                .filter_map(|id| self.graph.merge(&[*id]).item_count().max?.checked_add(1)),
        );
        let lengths: indexmap::IndexSet<_> = lengths
            .into_iter()
            .filter(|length| size.contains(*length))
            .collect();
        let placements = [Placement::First, Placement::Last, Placement::Together];
        let placements = &placements[..if contained > 0 { 3 } else { 1 }];
        let is_simple = spec.avoid.is_empty()
            && !merged.any(|schema| schema.has_branches())
            && !merged
                .arrays()
                .any(|rules| rules.contains.is_some() || rules.unevaluated.is_some());
        // Where nothing but an item can be at fault, a longer array cannot help.
        let lengths = lengths
            .into_iter()
            .filter(|length| !is_simple || *length <= usual);
        let shapes =
            lengths.flat_map(|length| placements.iter().map(move |placement| (length, *placement)));
        self.first_of(shapes.map(|(length, placement)| {
            move |maker: &mut Self| {
                let mut value = maker.items(merged, spec, length, placement)?;
                if is_simple
                    || maker.fits(spec, &value)
                    || (maker.excuse_authors() && maker.fits(spec, &value))
                    || maker.escape_by_item(merged, spec, &mut value)
                {
                    return Ok(value);
                }
                Err(Miss {
                    best: Some(value.into()),
                    ..maker.miss(Why::Unsatisfied, spec)
                })
            }
        }))
    }

    fn items(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        length: usize,
        placement: Placement,
    ) -> Made {
        let unique = merged.arrays().any(|rules| rules.unique);
        let mut items: Vec<Value> = Vec::new();
        for position in 0..length {
            let mut item = ValueSpec {
                variant: spec.variant,
                ..ValueSpec::new(&merged.item_schemas(position), spec.name)
            };
            item.optional = position >= merged.item_count().min
                && self.graph.merge(&item.schemas).dangling().is_some();
            let mut slot = if placement == Placement::Last {
                length - 1 - position
            } else {
                position
            };
            for (id, count) in merged
                .arrays()
                .filter_map(|rules| Some((rules.contains?, rules.contained())))
            {
                // Where `unevaluatedItems` forbids the rest, only what `contains` has matched may stand there.
                if slot < count.min
                    || (count.max.is_none() && self.graph.merge(&item.schemas).is_never())
                {
                    item.schemas.retain(|root| {
                        !merged
                            .arrays()
                            .any(|rules| rules.unevaluated == Some(*root))
                    });
                    item.schemas.push(id);
                } else if count.max.is_some() {
                    item.avoid.push(id);
                }
                slot = if placement == Placement::Together {
                    slot
                } else {
                    slot.wrapping_sub(count.min)
                };
            }
            match self.item(&mut item, if unique { &items } else { &[] }) {
                Ok(value) => items.push(value),
                Err(mut miss) => {
                    items.extend(miss.best.take().map(|best| *best));
                    return Err(Miss {
                        best: Some(Value::Array(items).into()),
                        ..miss
                    });
                }
            }
        }
        Ok(Value::Array(items))
    }

    fn item(&mut self, spec: &mut ValueSpec, taken: &[Value]) -> Made {
        let first = spec.variant;
        for variant in
            (taken.len()..taken.len() + VARIANT_TRIES).chain(0..taken.len().min(VARIANT_TRIES))
        {
            spec.variant = first + variant;
            self.validator.spend(taken.len() / 16);
            let value = self.make(spec)?;
            if !taken.iter().any(|earlier| equal(earlier, &value)) {
                return Ok(value);
            }
        }
        Err(self.miss(Why::Unsatisfied, spec))
    }

    /// Changes one item so that the schemas to avoid refuse the array.
    fn escape_by_item(&mut self, merged: &Merged, spec: &ValueSpec, array: &mut Value) -> bool {
        for position in 0..array.as_array().map_or(0, Vec::len).min(VARIANT_TRIES) {
            let of_item = |id: &SchemaId| {
                let other = self.graph.merge(&[*id]);
                other
                    .item_schemas(position)
                    .first()
                    .copied()
                    .or(other.arrays().find_map(|rules| rules.contains))
            };
            let avoid = spec.avoid.iter().filter_map(of_item).collect();
            let item = ValueSpec {
                avoid,
                ..ValueSpec::new(&merged.item_schemas(position), spec.name)
            };
            if let (false, Ok(value)) = (item.avoid.is_empty(), self.make(&item)) {
                array[position] = value;
                if self.fits(spec, array) {
                    return true;
                }
            }
        }
        false
    }
}
