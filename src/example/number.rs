//! Candidate numbers: a natural one for the name, then ones near the bounds, all on the grid of `multipleOf`.

use serde_json::Value;

use super::spec::ValueSpec;
use super::words::{self, End, Hint};
use crate::schema::{Bound, Decimal, Merged};

/// Numbers `k × step × 10^exponent`.
#[derive(Clone, Copy)]
struct Grid {
    step: i128,
    exponent: i32,
}

impl Grid {
    /// The coarsest grid whose points are multiples of all of `steps`.
    fn of(steps: &[Decimal]) -> Option<Self> {
        let exponent = steps.iter().map(|step| step.exponent()).min()?;
        let step = steps.iter().try_fold(1_i128, |all, step| {
            let step = step.in_units(exponent)?;
            let (mut a, mut b) = (all, step);
            while b != 0 {
                (a, b) = (b, a % b);
            }
            (all / a).checked_mul(step)
        })?;
        Some(Self { step, exponent })
    }

    /// The point `offset` steps from the last one that is not above `number`.
    fn near(self, number: Decimal, offset: i128) -> Option<Decimal> {
        let position = number
            .in_units(self.exponent)?
            .div_euclid(self.step)
            .checked_add(offset)?;
        Some(Decimal::new(
            position.checked_mul(self.step)?,
            self.exponent,
        ))
    }

    /// The point between the two bounds, if there are two and it is short to write.
    fn middle(self, merged: &Merged) -> Option<Decimal> {
        let units = |bound: Option<Bound>| bound?.value.in_units(self.exponent);
        let middle = units(merged.minimum())?.midpoint(units(merged.maximum())?);
        self.near(Decimal::new(middle, self.exponent), 0)
            .filter(|_| middle.unsigned_abs() < 1_000_000)
    }
}

/// The value's own bounds, the likelier one first, then those of the schemas to avoid.
fn edges(merged: &Merged, spec: &ValueSpec, hint: &Hint) -> Vec<Decimal> {
    let bounds = |merged: &Merged| [merged.minimum(), merged.maximum()];
    let mut own = bounds(merged);
    if hint.end() == Some(End::High) {
        own.reverse();
    }
    let others = spec
        .avoid
        .iter()
        .take(16)
        .flat_map(|id| bounds(&merged.graph.merge(&[*id])));
    own.into_iter()
        .chain(others)
        .flatten()
        .map(|bound| bound.value)
        .collect()
}

/// The grids to look on, in order. `None` for one that is too fine to compute.
fn grids(steps: &[Decimal], edges: &[Decimal], natural: Decimal, whole: bool) -> Vec<Option<Grid>> {
    match (whole, steps) {
        (true, _) => vec![Grid::of(&[steps, &[Decimal::new(1, 0)]].concat())],
        (false, []) => {
            let finest = edges
                .iter()
                .map(|edge| edge.exponent())
                .min()
                .unwrap_or(0)
                .min(0);
            [natural.exponent().min(0), 0, -1, finest - 1]
                .map(|exponent| Some(Grid { step: 1, exponent }))
                .to_vec()
        }
        (false, _) => vec![Grid::of(steps)],
    }
}

pub fn candidates(
    merged: &Merged,
    spec: &ValueSpec,
    hint: &Hint,
    whole: bool,
) -> impl Iterator<Item = Value> + use<> {
    let steps: Vec<_> = merged
        .scalars()
        .filter_map(|rules| rules.multiple_of)
        .collect();
    let (edges, natural) = (edges(merged, spec, hint), words::number(hint, whole));
    let shift = spec.variant as i128;
    let mut numbers = Vec::new();
    for (position, grid) in grids(&steps, &edges, natural, whole)
        .into_iter()
        .flatten()
        .enumerate()
    {
        let usual = grid
            .near(natural, shift)
            .filter(|number| *number != Decimal::ZERO || natural == Decimal::ZERO);
        numbers.extend(usual.or(grid.near(natural, shift + 1)));
        numbers.extend(
            grid.middle(merged)
                .filter(|_| shift == 0 && hint.end().is_none()),
        );
        // On the grid of a price's cents, the neighbours of a bound would look odd: whole ones come first.
        if position == 0 && !whole && steps.is_empty() && natural.exponent() < 0 {
            continue;
        }
        let offsets = [
            shift,
            -shift,
            shift + 1,
            -shift - 1,
            shift + 2,
            -shift - 2,
            3,
            5,
        ];
        for from in edges.iter().chain(&[natural, Decimal::ZERO]) {
            numbers.extend(
                offsets
                    .into_iter()
                    .filter_map(|offset| grid.near(*from, offset)),
            );
        }
    }
    // Bounds too large for a grid.
    let magnitudes = edges
        .iter()
        .flat_map(|edge| [1, -1].map(|sign| Decimal::new(sign, edge.exponent() + 37)));
    numbers.extend(edges.iter().copied().chain(magnitudes));
    // Most validators divide in floating point, where 0.07 is no multiple of 0.01: prefer what they accept too.
    let float = |number: &Decimal| number.to_value().as_f64().unwrap_or(0.0);
    let inexact: Vec<_> = steps
        .iter()
        .filter(|step| !step.is_whole())
        .map(float)
        .collect();
    numbers.sort_by_cached_key(|number| {
        inexact
            .iter()
            .any(|step| (float(number) / step).fract() != 0.0)
    });
    numbers.into_iter().map(Decimal::to_value)
}
