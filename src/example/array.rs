//! Arrays: as short as teaches and the schema allows.

use serde_json::Value;

use super::maker::{Goal, Made, Maker, Miss, Why};
use crate::limits;
use crate::schema::{SchemaId, View, equal};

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
    pub(super) fn array(&mut self, view: &View<'a>, goal: &Goal) -> Made {
        let size = view.item_count();
        let contained = view.arrays().filter(|rules| rules.contains.is_some()).map(|rules| rules.contained().min);
        let (contained, most_contained) =
            contained.fold((0_usize, 0), |(sum, most), count| (sum.saturating_add(count), most.max(count)));
        if size.min.max(contained) > limits::EXAMPLE_VALUES {
            return Err(self.miss(Why::Limit(limits::EXAMPLE_VALUES, "values"), goal));
        }
        let items = view.items();
        let tuple = view.tuple_length();
        let shows_item = tuple == 0 && (goal.variant > 0 || !items.is_empty()) && !self.lens.is_private(&items);
        let usual = size.min.max(tuple).max(contained).max(usize::from(shows_item)).min(size.max.unwrap_or(usize::MAX));
        let mut lengths = vec![usual, size.min.max(most_contained), tuple + contained, usual + 1, usual + 2, usual + 3];
        lengths.extend(goal.avoid.iter().filter_map(|id| self.lens.view(&[*id]).item_count().max?.checked_add(1)));
        let lengths: indexmap::IndexSet<_> = lengths.into_iter().filter(|length| size.contains(*length)).collect();
        let placements = [Placement::First, Placement::Last, Placement::Together];
        let placements = &placements[..if contained > 0 { 3 } else { 1 }];
        let is_simple = goal.avoid.is_empty()
            && !view.any(|schema| schema.has_branches())
            && !view.arrays().any(|rules| rules.contains.is_some() || rules.unevaluated.is_some());
        // Where nothing but an item can be at fault, a longer array cannot help.
        let lengths = lengths.into_iter().filter(|length| !is_simple || *length <= usual);
        let shapes = lengths.flat_map(|length| placements.iter().map(move |placement| (length, *placement)));
        self.first_of(shapes.map(|(length, placement)| {
            move |maker: &mut Self| {
                let mut value = maker.items(view, goal, length, placement)?;
                if is_simple
                    || maker.fits(goal, &value)
                    || (maker.excuse_authors() && maker.fits(goal, &value))
                    || maker.escape_by_item(view, goal, &mut value)
                {
                    return Ok(value);
                }
                Err(Miss { best: Some(value), ..maker.miss(Why::Unsatisfied, goal) })
            }
        }))
    }

    fn items(&mut self, view: &View<'a>, goal: &Goal, length: usize, placement: Placement) -> Made {
        let unique = view.arrays().any(|rules| rules.unique);
        let mut items: Vec<Value> = Vec::new();
        for position in 0..length {
            let mut item = Goal { variant: goal.variant, ..Goal::new(&view.item_roots(position), goal.name) };
            item.optional = position >= view.item_count().min && self.lens.view(&item.roots).dangling().is_some();
            let mut slot = if placement == Placement::Last { length - 1 - position } else { position };
            for (id, count) in view.arrays().filter_map(|rules| Some((rules.contains?, rules.contained()))) {
                // Where `unevaluatedItems` forbids the rest, only what `contains` has matched may stand there.
                if slot < count.min || (count.max.is_none() && self.lens.view(&item.roots).is_never()) {
                    item.roots.retain(|root| !view.arrays().any(|rules| rules.unevaluated == Some(*root)));
                    item.roots.push(id);
                } else if count.max.is_some() {
                    item.avoid.push(id);
                }
                slot = if placement == Placement::Together { slot } else { slot.wrapping_sub(count.min) };
            }
            match self.item(&mut item, if unique { &items } else { &[] }) {
                Ok(value) => items.push(value),
                Err(mut miss) => {
                    items.extend(miss.best.take());
                    return Err(Miss { best: Some(Value::Array(items)), ..miss });
                }
            }
        }
        Ok(Value::Array(items))
    }

    fn item(&mut self, goal: &mut Goal, taken: &[Value]) -> Made {
        let first = goal.variant;
        for variant in (taken.len()..taken.len() + VARIANT_TRIES).chain(0..taken.len().min(VARIANT_TRIES)) {
            goal.variant = first + variant;
            self.validator.spend(taken.len() / 16);
            let value = self.make(goal)?;
            if !taken.iter().any(|earlier| equal(earlier, &value)) {
                return Ok(value);
            }
        }
        Err(self.miss(Why::Unsatisfied, goal))
    }

    /// Changes one item so that the schemas to avoid refuse the array.
    fn escape_by_item(&mut self, view: &View, goal: &Goal, array: &mut Value) -> bool {
        for position in 0..array.as_array().map_or(0, Vec::len).min(VARIANT_TRIES) {
            let of_item = |id: &SchemaId| {
                let other = self.lens.view(&[*id]);
                other.item_roots(position).first().copied().or(other.arrays().find_map(|rules| rules.contains))
            };
            let avoid = goal.avoid.iter().filter_map(of_item).collect();
            let item = Goal { avoid, ..Goal::new(&view.item_roots(position), goal.name) };
            if let (false, Ok(value)) = (item.avoid.is_empty(), self.make(&item)) {
                array[position] = value;
                if self.fits(goal, array) {
                    return true;
                }
            }
        }
        false
    }
}
