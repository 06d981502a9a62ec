//! Numbers compared by their digits: `0.07` is a multiple of `0.01`, and 2^64 + 1 is not 2^64.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use serde_json::{Number, Value};

/// `digits × 10^exponent`, exact to 36 significant digits, with no zero at the end of `digits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    digits: i128,
    exponent: i32,
}

const MOST_DIGITS: i128 = 10_i128.pow(35);
const MOST_EXPONENT: i64 = 1_000_000;

impl Decimal {
    pub const ZERO: Self = Self {
        digits: 0,
        exponent: 0,
    };

    pub fn new(mut digits: i128, mut exponent: i32) -> Self {
        while digits != 0 && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        if digits == 0 {
            Self::ZERO
        } else {
            Self { digits, exponent }
        }
    }

    pub fn of(number: &Number) -> Self {
        let text = number.as_str();
        let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let overflow = if power.starts_with('-') {
            -MOST_EXPONENT
        } else {
            MOST_EXPONENT
        };
        let mut exponent = power
            .parse()
            .unwrap_or(overflow)
            .clamp(-MOST_EXPONENT, MOST_EXPONENT);
        let (mut digits, mut in_fraction) = (0_i128, false);
        for byte in mantissa.bytes() {
            in_fraction |= byte == b'.';
            if byte.is_ascii_digit() && digits < MOST_DIGITS {
                digits = digits * 10 + i128::from(byte - b'0');
                exponent -= i64::from(in_fraction);
            } else if byte.is_ascii_digit() {
                exponent += i64::from(!in_fraction);
            }
        }
        Self::new(
            if text.starts_with('-') {
                -digits
            } else {
                digits
            },
            exponent as i32,
        )
    }

    pub fn is_whole(self) -> bool {
        self.exponent >= 0
    }

    pub fn exponent(self) -> i32 {
        self.exponent
    }

    /// How many whole units of `10^exponent` this holds, rounded down.
    pub fn in_units(self, exponent: i32) -> Option<i128> {
        let scale = 10_i128.checked_pow(self.exponent.abs_diff(exponent));
        match scale {
            _ if self.digits == 0 => Some(0),
            Some(scale) if self.exponent >= exponent => self.digits.checked_mul(scale),
            Some(scale) => Some(self.digits.div_euclid(scale)),
            None if self.exponent >= exponent => None,
            None => Some(-i128::from(self.digits < 0)),
        }
    }

    pub fn is_multiple_of(self, step: Self) -> bool {
        if self.digits == 0 || step.digits == 0 {
            return true;
        }
        // Each further power of ten brings one 2 and one 5, and 36 digits hold fewer than 128 of either.
        let powers = (self.exponent - step.exponent).min(128);
        powers >= 0
            && (0..powers).fold(self.digits % step.digits, |rest, _| rest * 10 % step.digits) == 0
    }

    pub fn to_value(self) -> Value {
        let (sign, digits) = (
            if self.digits < 0 { "-" } else { "" },
            self.digits.unsigned_abs().to_string(),
        );
        let text = match self.exponent {
            zeros @ 0..=20 => format!("{sign}{digits}{}", "0".repeat(zeros as usize)),
            places @ -20..0 => {
                let places = places.unsigned_abs() as usize;
                let padded = format!("{digits:0>width$}", width = places + 1);
                let (whole, fraction) = padded.split_at(padded.len() - places);
                format!("{sign}{whole}.{fraction}")
            }
            exponent => format!("{sign}{digits}e{exponent}"),
        };
        text.parse().map_or(Value::Null, Value::Number)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let exponent = self.exponent.min(other.exponent);
        match (self.in_units(exponent), other.in_units(exponent)) {
            (Some(this), Some(other)) => this.cmp(&other),
            (None, _) => self.digits.cmp(&0),
            (_, None) => 0.cmp(&other.digits),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.to_value().fmt(f)
    }
}

/// JSON Schema's equality: `1` is `1.0`, and key order does not matter.
pub fn equal(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => Decimal::of(a) == Decimal::of(b),
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| equal(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len()
                && a.iter()
                    .all(|(key, a)| b.get(key).is_some_and(|b| equal(a, b)))
        }
        _ => a == b,
    }
}

pub fn hash(value: &Value) -> u64 {
    // Each kind has its own tag, or `0`, `[]` and `{}` would all give zero.
    match value {
        Value::Number(number) => FxBuildHasher.hash_one((1, Decimal::of(number))),
        Value::Array(items) => {
            FxBuildHasher.hash_one((2, items.iter().map(hash).collect::<Vec<_>>()))
        }
        Value::Object(members) => members
            .iter()
            .map(|(key, member)| FxBuildHasher.hash_one((key, hash(member))))
            .fold(3, u64::wrapping_add),
        other => FxBuildHasher.hash_one((4, other.as_str(), other.as_bool())),
    }
}

/// Whether any two of `items` are [`equal`].
pub fn has_repeats(items: &[Value]) -> bool {
    let mut by_hash: Vec<_> = items.iter().map(|item| (hash(item), item)).collect();
    by_hash.sort_by_key(|(hash, _)| *hash);
    let repeats = |alike: &[(u64, &Value)]| {
        (1..alike.len()).any(|at| {
            alike[..at]
                .iter()
                .any(|(_, earlier)| equal(earlier, alike[at].1))
        })
    };
    by_hash.chunk_by(|a, b| a.0 == b.0).any(repeats)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(text: &str) -> Decimal {
        Decimal::of(&text.parse().unwrap())
    }

    #[test]
    fn multiples_are_exact() {
        assert!(of("0.07").is_multiple_of(of("0.01")));
        assert!(of("1e308").is_multiple_of(of("0.5")));
        assert!(!of("1e308").is_multiple_of(of("3")));
        assert!(!of("0.075").is_multiple_of(of("0.01")));
    }

    #[test]
    fn order_survives_any_size() {
        let rising = [
            "-1e999",
            "-2",
            "-0.5",
            "0",
            "1e-999",
            "18446744073709551616",
            "18446744073709551617",
            "1e999",
        ];
        assert!(
            rising
                .windows(2)
                .all(|pair| of(pair[0]) < of(pair[1]) && of(pair[1]) > of(pair[0]))
        );
    }

    #[test]
    fn text_is_plain_where_it_can_be() {
        assert_eq!(
            ["1.50", "-0.05", "12e2", "1.0"].map(|text| of(text).to_string()),
            ["1.5", "-0.05", "1200", "1"]
        );
    }
}
