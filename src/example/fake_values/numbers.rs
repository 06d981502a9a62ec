//! Numbers that suit their names, and each other.

use super::errors;
use super::hint::{End, Hint};
use super::table::Table;
use crate::schema::Decimal;

/// Digits and exponent.
type Number = (i128, i32);

const PRICE: Number = (1999, -2);
const TAX: Number = (160, -2);
const PRICE_WITH_TAX: Number = (PRICE.0 + TAX.0, -2);
const MOMENT: Number = (1_741_944_413, 0);
/// The seconds from the usual moment to the one that ends a range.
const LATER: i128 = 2_704_440;

static NUMBERS: Table<Number> = Table::new(&[
    ("per_page limit page_size max_results", (20, 0)),
    (
        "page version position index rank priority level order sequence quantity qty total_pages",
        (1, 0),
    ),
    ("offset skip discount", (0, 0)),
    (
        "price amount cost balance fee subtotal sub_total net_total budget revenue",
        PRICE,
    ),
    ("tax vat tax_total total_tax tax_amount", TAX),
    ("cents", (1999, 0)),
    ("total count", (42, 0)),
    ("age", (34, 0)),
    ("year", (2025, 0)),
    ("years months weeks hours", (2, 0)),
    ("month", (3, 0)),
    ("day days", (14, 0)),
    ("hour", (9, 0)),
    ("minute minutes", (30, 0)),
    ("port", (8080, 0)),
    ("status_code http_status http_code", (200, 0)),
    ("lat latitude", (455_231, -4)),
    ("size bytes content_length", (2048, 0)),
    (
        "timeout ttl seconds duration interval expires_in retry_after",
        (60, 0),
    ),
    ("ms millis milliseconds", (250, 0)),
    ("rating", (45, -1)),
    ("rate ratio probability", (25, -2)),
    ("exchange_rate", (108, -2)),
    ("percent percentage pct", (25, 0)),
    (
        "at timestamp date created updated expires start_time end_time",
        MOMENT,
    ),
]);

const MONEY_FIELDS: &str = "currency currency_code subtotal tax tax_total price amount";
const PAGING_FIELDS: &str = "items results data page per_page limit offset next";

pub fn knows(name: &[String]) -> bool {
    NUMBERS.find(name).is_some()
}

pub fn number(hint: &Hint, whole: bool) -> Decimal {
    if let Some(status) = errors::number(hint) {
        return Decimal::new(status.into(), 0);
    }
    if hint.is_identifier() {
        return Decimal::new(1000 + i128::from(hint.seed() % 9000), 0);
    }
    let known = by_surroundings(hint, whole).or_else(|| hint.find(&NUMBERS));
    let known = known.or_else(|| hint.mentions("price amount").then_some(PRICE));
    let (digits, exponent) = at_its_end(
        known.unwrap_or(if whole { (3, 0) } else { (125, -1) }),
        hint,
    );
    // A whole price is in cents, and a whole rate is a percentage.
    Decimal::new(digits, if whole && exponent == -2 { 0 } else { exponent })
}

/// The value of a string that holds a number.
pub fn as_text(hint: &Hint) -> Option<Vec<String>> {
    hint.ends_with(
        "price amount total subtotal cost balance fee tax count quantity year month port latitude longitude page limit",
    )
    .then(|| vec![number(hint, hint.ends_with("count")).to_string()])
}

/// Names whose meaning depends on where they stand.
fn by_surroundings(hint: &Hint, whole: bool) -> Option<Number> {
    let (last, before) = hint.name().split_last()?;
    Some(match last.as_str() {
        // The example's list has one item.
        "total" | "count"
            if hint.is("total count total_count") && hint.is_beside(PAGING_FIELDS) =>
        {
            (1, 0)
        }
        "total" if hint.mentions("net sub tax") => return None,
        "total"
            if hint.is("total gross_total grand_total")
                && hint.is_beside("tax tax_total total_tax tax_amount") =>
        {
            PRICE_WITH_TAX
        }
        "total" if !whole || hint.is_beside(MONEY_FIELDS) => PRICE,
        "lng" | "lon" | "long" | "longitude"
            if before.is_empty() || hint.siblings().any(|name| name.contains("lat")) =>
        {
            (-1_226_765, -4)
        }
        "width" if whole => (1280, 0),
        "height" if whole && hint.siblings().any(|name| name.ends_with("idth")) => (720, 0),
        "size" if before.is_empty() && hint.is_beside("page") => (20, 0),
        "year" if hint.mentions("birth") => (1990, 0),
        "year" if hint.mentions("exp expiry expiration") => (2030, 0),
        _ => return None,
    })
}

/// The ends of a range lie on either side of the usual value.
fn at_its_end(usual: Number, hint: &Hint) -> Number {
    let (digits, exponent) = usual;
    match hint.end() {
        Some(End::High) if usual == MOMENT => (digits + LATER, 0),
        Some(End::High)
            if hint.ends_with("year month day hour page port lat latitude lng lon longitude") =>
        {
            (digits + 1, exponent)
        }
        Some(End::High) if usual == PRICE => (9999, -2),
        Some(End::Low) if usual == PRICE => (999, -2),
        Some(End::High) if !hint.mentions("expires due results") => (digits * 2, exponent),
        _ => usual,
    }
}
