//! Numbers that suit their names, and each other.

use super::errors;
use super::hint::{Hint, RangeEnd};
use super::table::NameTable;
use crate::schema::Decimal;

/// Which numbers a field takes.
#[derive(Clone, Copy, PartialEq)]
pub enum NumberType {
    Integer,
    Any,
}

/// The number `digits × 10^exponent`. Unlike a `Decimal`, it keeps its trailing zeros, so that a
/// price stays in cents.
#[derive(Clone, Copy, PartialEq)]
struct FixedPoint {
    digits: i128,
    exponent: i32,
}

const fn integer(digits: i128) -> FixedPoint {
    decimal(digits, 0)
}

const fn decimal(digits: i128, exponent: i32) -> FixedPoint {
    FixedPoint { digits, exponent }
}

const CENTS: i32 = -2;
const PRICE: FixedPoint = decimal(1999, CENTS);
const TAX: FixedPoint = decimal(160, CENTS);
const PRICE_WITH_TAX: FixedPoint = decimal(PRICE.digits + TAX.digits, CENTS);
/// 2025-03-14T09:26:53Z, in Unix time.
const TIMESTAMP: FixedPoint = integer(1_741_944_413);
/// 2025-04-14T16:40:53Z, which ends a range that starts at `TIMESTAMP`.
const LATER_TIMESTAMP: FixedPoint = integer(TIMESTAMP.digits + 2_704_440);

static NUMBERS: NameTable<FixedPoint> = NameTable::new(&[
    ("per_page limit page_size max_results", integer(20)),
    (
        "page version position index rank priority level order sequence quantity qty total_pages",
        integer(1),
    ),
    ("offset skip discount", integer(0)),
    (
        "price amount cost balance fee subtotal sub_total net_total budget revenue",
        PRICE,
    ),
    ("tax vat tax_total total_tax tax_amount", TAX),
    ("cents", integer(1999)),
    ("total count", integer(42)),
    ("age", integer(34)),
    ("year", integer(2025)),
    ("years months weeks hours", integer(2)),
    ("month", integer(3)),
    ("day days", integer(14)),
    ("hour", integer(9)),
    ("minute minutes", integer(30)),
    ("port", integer(8080)),
    ("status_code http_status http_code", integer(200)),
    ("lat latitude", decimal(455_231, -4)),
    ("size bytes content_length", integer(2048)),
    (
        "timeout ttl seconds duration interval expires_in retry_after",
        integer(60),
    ),
    ("ms millis milliseconds", integer(250)),
    ("rating", decimal(45, -1)),
    ("rate ratio probability", decimal(25, -2)),
    ("exchange_rate", decimal(108, -2)),
    ("percent percentage pct", integer(25)),
    (
        "at timestamp date created updated expires start_time end_time",
        TIMESTAMP,
    ),
]);

const MONEY_FIELDS: &str = "currency currency_code subtotal tax tax_total price amount";
const PAGING_FIELDS: &str = "items results data page per_page limit offset next";

/// The last words of names whose strings hold a number.
const NUMBERS_IN_STRINGS: &str = "price amount total subtotal cost balance fee tax count quantity \
                                  year month port latitude longitude page limit offset skip age \
                                  qty ttl timeout percent percentage";

/// Whether the table has a number for a name with these words.
pub fn is_known(name: &[String]) -> bool {
    NUMBERS.find_by_ending(name).is_some()
}

/// Returns the natural number for a field, whatever its bounds are.
pub fn number(hint: &Hint, number_type: NumberType) -> Decimal {
    if let Some(status) = errors::status_number(hint) {
        return Decimal::new(status.into(), 0);
    }
    if hint.is_identifier() {
        let four_digits = 1000 + i128::from(hint.seed() % 9000);
        return Decimal::new(four_digits, 0);
    }

    let number = move_to_range_end(usual_number(hint, number_type), hint);
    if number_type == NumberType::Integer && number.exponent == CENTS {
        // A whole price is in cents, and a whole rate is a percentage.
        return Decimal::new(number.digits, 0);
    }
    Decimal::new(number.digits, number.exponent)
}

/// Returns the value of a string whose name says that it holds a number.
pub fn as_text(hint: &Hint) -> Option<String> {
    if !hint.ends_with(NUMBERS_IN_STRINGS) {
        return None;
    }
    let number_type = if hint.ends_with("count") {
        NumberType::Integer
    } else {
        NumberType::Any
    };
    Some(number(hint, number_type).to_string())
}

fn usual_number(hint: &Hint, number_type: NumberType) -> FixedPoint {
    if let Some(known) = by_context(hint, number_type).or_else(|| hint.look_up(&NUMBERS)) {
        return known;
    }
    if hint.mentions("price amount") {
        return PRICE;
    }
    match number_type {
        NumberType::Integer => integer(3),
        NumberType::Any => decimal(125, -1),
    }
}

/// Returns the number for a name whose meaning depends on its other words or its siblings.
fn by_context(hint: &Hint, number_type: NumberType) -> Option<FixedPoint> {
    let (last, qualifiers) = hint.name().split_last()?;
    let is_one_word = qualifiers.is_empty();
    let is_integer = number_type == NumberType::Integer;

    let number = match last.as_str() {
        // The list in the example has one item.
        "total" | "count" if is_size_of_a_list(hint) => integer(1),
        "total" if hint.mentions("net sub tax") => return None,
        "total" if is_total_with_tax(hint) => PRICE_WITH_TAX,
        "total" if !is_integer || hint.is_beside(MONEY_FIELDS) => PRICE,

        "lng" | "lon" | "long" | "longitude" if is_one_word || is_beside_a_latitude(hint) => {
            decimal(-1_226_765, -4)
        }
        "width" if is_integer => integer(1280),
        "height" if is_integer && is_beside_a_width(hint) => integer(720),
        "size" if is_one_word && hint.is_beside("page") => integer(20),
        "year" if hint.mentions("birth") => integer(1990),
        "year" if hint.mentions("exp expiry expiration") => integer(2030),
        _ => return None,
    };
    Some(number)
}

fn is_size_of_a_list(hint: &Hint) -> bool {
    hint.is("total count total_count") && hint.is_beside(PAGING_FIELDS)
}

fn is_total_with_tax(hint: &Hint) -> bool {
    hint.is("total gross_total grand_total") && hint.is_beside("tax tax_total total_tax tax_amount")
}

fn is_beside_a_latitude(hint: &Hint) -> bool {
    hint.siblings().any(|name| name.contains("lat"))
}

/// Whether a sibling's name ends with `width` or `Width`.
fn is_beside_a_width(hint: &Hint) -> bool {
    hint.siblings().any(|name| name.ends_with("idth"))
}

/// Moves the `usual` number if the field is one end of a range, so that the two ends differ.
fn move_to_range_end(usual: FixedPoint, hint: &Hint) -> FixedPoint {
    match hint.range_end() {
        Some(RangeEnd::High) => high_end(usual, hint),
        Some(RangeEnd::Low) if usual == PRICE => decimal(999, CENTS),
        _ => usual,
    }
}

fn high_end(usual: FixedPoint, hint: &Hint) -> FixedPoint {
    if usual == TIMESTAMP {
        LATER_TIMESTAMP
    } else if hint.ends_with("year month day hour page port lat latitude lng lon longitude") {
        decimal(usual.digits + 1, usual.exponent)
    } else if usual == PRICE {
        decimal(9999, CENTS)
    } else if hint.mentions("expires due results") {
        usual
    } else {
        decimal(usual.digits * 2, usual.exponent)
    }
}
