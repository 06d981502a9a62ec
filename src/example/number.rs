//! Candidate numbers: first a natural one for the field's name, then ones near the bounds.
//!
//! The candidates lie on a *grid*, which is the multiples of `multipleOf` or of a power of ten. For
//! an integer `port` with `multipleOf: 100` and `maximum: 1000`, the natural 8080 becomes 8000. The
//! next candidate is the bound 1000, which is the first to be valid.

use serde_json::Value;

use super::fake_values::{self, Hint, NumberType, RangeEnd};
use super::spec::ValueSpec;
use crate::schema::{Decimal, Merged};

/// How many of the schemas to avoid are searched for bounds.
const MAX_AVOIDED_SCHEMAS: usize = 16;
/// The middle of a range is a candidate only below this many units, where it is short to write.
const MAX_MIDPOINT: u128 = 1_000_000;
/// How many powers of ten the last candidates lie beyond a bound's exponent. An `i128` has room for
/// 38 digits.
const FAR_BEYOND: i32 = 37;

/// The numbers `k × step × 10^exponent`, for every integer `k`.
#[derive(Clone, Copy)]
struct Grid {
    step: i128,
    exponent: i32,
}

impl Grid {
    /// Returns the grid of the common multiples of `divisors`, or `None` if that overflows.
    fn of_multiples(divisors: &[Decimal]) -> Option<Self> {
        let exponent = divisors.iter().map(|divisor| divisor.exponent()).min()?;
        let mut step = 1;
        for divisor in divisors {
            step = least_common_multiple(step, divisor.in_units(exponent)?)?;
        }
        Some(Self { step, exponent })
    }

    /// Rounds `number` down to the grid, and moves `offset` steps from there. Returns `None` if that
    /// overflows.
    fn near(self, number: Decimal, offset: i128) -> Option<Decimal> {
        let units = number.in_units(self.exponent)?;
        let position = units.div_euclid(self.step).checked_add(offset)?;
        Some(Decimal::new(
            position.checked_mul(self.step)?,
            self.exponent,
        ))
    }

    /// Returns the point for the `natural` number, but avoids rounding that down to zero.
    fn near_natural(self, natural: Decimal, offset: i128) -> Option<Decimal> {
        match self.near(natural, offset) {
            Some(point) if point != Decimal::ZERO || natural == Decimal::ZERO => Some(point),
            _ => self.near(natural, offset + 1),
        }
    }

    /// Returns the point between the two bounds, if there are two and it is short to write.
    fn midpoint(self, merged: &Merged) -> Option<Decimal> {
        let minimum = merged.minimum()?.value.in_units(self.exponent)?;
        let maximum = merged.maximum()?.value.in_units(self.exponent)?;
        let middle = minimum.midpoint(maximum);
        if middle.unsigned_abs() >= MAX_MIDPOINT {
            return None;
        }
        self.near(Decimal::new(middle, self.exponent), 0)
    }

    /// Returns the points around `center`. A higher `shift` starts further out.
    fn neighbours(self, center: Decimal, shift: i128) -> impl Iterator<Item = Decimal> {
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
        offsets
            .into_iter()
            .filter_map(move |offset| self.near(center, offset))
    }
}

/// Returns the numbers to try, the most natural first. Not all of them are valid.
pub fn candidates(
    merged: &Merged,
    spec: &ValueSpec,
    hint: &Hint,
    number_type: NumberType,
) -> impl Iterator<Item = Value> + use<> {
    let divisors: Vec<_> = merged
        .scalars()
        .filter_map(|rules| rules.multiple_of)
        .collect();
    let bounds = bounds(merged, spec, hint);
    let natural = fake_values::number(hint, number_type);
    let shift = spec.variant as i128;
    let starts_with_fractions =
        number_type == NumberType::Any && divisors.is_empty() && natural.exponent() < 0;

    let mut numbers = Vec::new();
    for (position, grid) in grids(&divisors, &bounds, natural, number_type)
        .into_iter()
        .enumerate()
    {
        if let Some(point) = grid.near_natural(natural, shift) {
            numbers.push(point);
        }
        if shift == 0
            && let Some(point) = grid.midpoint(merged)
            && hint.range_end().is_none()
        {
            numbers.push(point);
        }

        // On the grid of a price's cents, the neighbours of a bound would look odd. The next grid
        // gives whole ones.
        if position == 0 && starts_with_fractions {
            continue;
        }
        for center in bounds.iter().chain(&[natural, Decimal::ZERO]) {
            numbers.extend(grid.neighbours(*center, shift));
        }
    }

    // These serve for bounds that are too large for any grid.
    numbers.extend(&bounds);
    for bound in &bounds {
        numbers.push(Decimal::new(1, bound.exponent() + FAR_BEYOND));
        numbers.push(Decimal::new(-1, bound.exponent() + FAR_BEYOND));
    }

    prefer_floating_point_multiples(&mut numbers, &divisors);
    numbers.into_iter().map(Decimal::to_value)
}

/// Returns the value's own bounds, the likelier one first, and then those of the schemas to avoid.
fn bounds(merged: &Merged, spec: &ValueSpec, hint: &Hint) -> Vec<Decimal> {
    let mut own = [merged.minimum(), merged.maximum()];
    if hint.range_end() == Some(RangeEnd::High) {
        own.reverse();
    }
    let of_avoided = spec.avoid.iter().take(MAX_AVOIDED_SCHEMAS).flat_map(|id| {
        let avoided = merged.graph.merge(&[*id]);
        [avoided.minimum(), avoided.maximum()]
    });
    own.into_iter()
        .chain(of_avoided)
        .flatten()
        .map(|bound| bound.value)
        .collect()
}

/// Returns the grids to look on, in order. A grid that is too fine to compute is left out.
fn grids(
    divisors: &[Decimal],
    bounds: &[Decimal],
    natural: Decimal,
    number_type: NumberType,
) -> Vec<Grid> {
    if number_type == NumberType::Integer {
        let with_one = [divisors, &[Decimal::new(1, 0)]].concat();
        return Vec::from_iter(Grid::of_multiples(&with_one));
    }
    if !divisors.is_empty() {
        return Vec::from_iter(Grid::of_multiples(divisors));
    }

    // The precision of the natural number, then integers, tenths, and one digit more than any bound.
    let finest_bound = bounds
        .iter()
        .map(|bound| bound.exponent())
        .min()
        .unwrap_or(0);
    let exponents = [natural.exponent().min(0), 0, -1, finest_bound.min(0) - 1];
    exponents
        .map(|exponent| Grid { step: 1, exponent })
        .to_vec()
}

/// Moves to the front the numbers that are multiples of all `divisors` in floating point too.
///
/// Most validators divide in floating point, where 0.07 is no multiple of 0.01.
fn prefer_floating_point_multiples(numbers: &mut [Decimal], divisors: &[Decimal]) {
    let fractions: Vec<f64> = divisors
        .iter()
        .filter(|divisor| !divisor.is_whole())
        .map(to_float)
        .collect();
    let leaves_a_remainder = |number: &Decimal| {
        fractions
            .iter()
            .any(|fraction| (to_float(number) / fraction).fract() != 0.0)
    };
    numbers.sort_by_cached_key(leaves_a_remainder);
}

fn to_float(number: &Decimal) -> f64 {
    number.to_value().as_f64().unwrap_or(0.0)
}

/// Returns `None` if the result overflows.
fn least_common_multiple(a: i128, b: i128) -> Option<i128> {
    (a / greatest_common_divisor(a, b)).checked_mul(b)
}

fn greatest_common_divisor(mut a: i128, mut b: i128) -> i128 {
    while b != 0 {
        let remainder = a % b;
        a = b;
        b = remainder;
    }
    a
}
