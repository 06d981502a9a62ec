//! Numbers compared by their digits: `0.07` is a multiple of `0.01`, and 2^64 + 1 is not 2^64.

use std::cmp::Ordering;
use std::fmt;

use serde_json::{Number, Value};

/// Once the digits reach this value there are 36 of them, and further ones are dropped.
const DIGITS_FULL: i128 = 10_i128.pow(35);
const MAX_EXPONENT: i64 = 1_000_000;
/// A number whose exponent is further from zero than this is written with an `e`.
const MAX_PLAIN_EXPONENT: u32 = 20;
/// Each power of ten brings one factor 2 and one factor 5, and 36 digits hold fewer than this many
/// of either. So further powers of ten cannot make a number divisible.
const MAX_USEFUL_POWERS: i32 = 128;

/// The number `digits × 10^exponent`, exact to 36 significant digits.
///
/// `digits` never ends in a zero, so equal numbers have equal fields: `1.50` is 15 × 10^-1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    pub const ZERO: Self = Self {
        digits: 0,
        exponent: 0,
    };

    pub fn new(mut digits: i128, mut exponent: i32) -> Self {
        if digits == 0 {
            return Self::ZERO;
        }
        while digits % 10 == 0 {
            digits /= 10;
            exponent += 1;
        }
        Self { digits, exponent }
    }

    /// Reads a JSON number from the digits with which it was written.
    pub fn of(number: &Number) -> Self {
        let text = number.as_str();
        let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));

        let mut exponent = parse_exponent(power);
        let mut digits = 0_i128;
        let mut in_fraction = false;
        for byte in mantissa.bytes() {
            match byte {
                b'.' => in_fraction = true,
                b'0'..=b'9' if digits < DIGITS_FULL => {
                    digits = digits * 10 + i128::from(byte - b'0');
                    if in_fraction {
                        exponent -= 1;
                    }
                }
                // A dropped digit before the point still makes the number ten times as large.
                b'0'..=b'9' if !in_fraction => exponent += 1,
                _ => {}
            }
        }

        if text.starts_with('-') {
            digits = -digits;
        }
        Self::new(digits, exponent as i32)
    }

    pub fn is_whole(self) -> bool {
        self.exponent >= 0
    }

    pub fn exponent(self) -> i32 {
        self.exponent
    }

    /// Returns how many whole units of `10^exponent` this holds, rounded down, or `None` if that
    /// overflows. `1.25` holds 12 units of 10^-1.
    pub fn in_units(self, exponent: i32) -> Option<i128> {
        if self.digits == 0 {
            return Some(0);
        }

        let scale = 10_i128.checked_pow(self.exponent.abs_diff(exponent));
        if self.exponent >= exponent {
            return self.digits.checked_mul(scale?);
        }
        match scale {
            Some(scale) => Some(self.digits.div_euclid(scale)),
            // The unit is far larger than the number.
            None if self.digits < 0 => Some(-1),
            None => Some(0),
        }
    }

    pub fn is_multiple_of(self, step: Self) -> bool {
        if self.digits == 0 || step.digits == 0 {
            return true;
        }
        if self.exponent < step.exponent {
            return false;
        }

        // Scale this number to the exponent of `step`, keeping only the remainder.
        let powers = (self.exponent - step.exponent).min(MAX_USEFUL_POWERS);
        let mut remainder = self.digits % step.digits;
        for _ in 0..powers {
            remainder = remainder * 10 % step.digits;
        }
        remainder == 0
    }

    pub fn to_value(self) -> Value {
        let sign = if self.digits < 0 { "-" } else { "" };
        let digits = self.digits.unsigned_abs().to_string();
        let places = self.exponent.unsigned_abs() as usize;

        let text = if self.exponent.unsigned_abs() > MAX_PLAIN_EXPONENT {
            format!("{sign}{digits}e{}", self.exponent)
        } else if self.is_whole() {
            format!("{sign}{digits}{}", "0".repeat(places))
        } else {
            let padded = format!("{digits:0>width$}", width = places + 1);
            let (whole, fraction) = padded.split_at(padded.len() - places);
            format!("{sign}{whole}.{fraction}")
        };

        match text.parse() {
            Ok(number) => Value::Number(number),
            Err(_) => Value::Null,
        }
    }
}

/// Parses the text after a number's `e`, and clamps it to [`MAX_EXPONENT`].
fn parse_exponent(text: &str) -> i64 {
    match text.parse::<i64>() {
        Ok(exponent) => exponent.clamp(-MAX_EXPONENT, MAX_EXPONENT),
        Err(_) if text.starts_with('-') => -MAX_EXPONENT,
        Err(_) => MAX_EXPONENT,
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let exponent = self.exponent.min(other.exponent);
        match (self.in_units(exponent), other.in_units(exponent)) {
            (Some(this), Some(other)) => this.cmp(&other),
            // A number that overflows is the further from zero, so its sign decides.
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

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_value().fmt(f)
    }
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
        for pair in rising.windows(2) {
            assert!(of(pair[0]) < of(pair[1]));
            assert!(of(pair[1]) > of(pair[0]));
        }
    }

    #[test]
    fn text_is_plain_where_it_can_be() {
        assert_eq!(of("1.50").to_string(), "1.5");
        assert_eq!(of("-0.05").to_string(), "-0.05");
        assert_eq!(of("12e2").to_string(), "1200");
        assert_eq!(of("1.0").to_string(), "1");
    }
}
