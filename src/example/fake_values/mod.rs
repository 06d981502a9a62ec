//! Values that look real, chosen by format and by what a field's name, parent and siblings say.
//! Where they say too little the value is neutral: a confident wrong one misleads.

mod errors;
mod formats;
mod hint;
mod numbers;
mod table;
mod text;

pub use errors::suits_the_error;
pub use formats::moment;
pub use hint::{End, Hint};
pub use numbers::number;
use table::lists;
pub use table::singular;

use crate::schema::{Merged, Types};
use crate::util::text::{slug, words};

/// The type of a field whose schema allows any.
pub fn likely_type(name: &str) -> Types {
    let words = words(name);
    let is_a_flag = words.first().is_some_and(|word| lists("is has can", word))
        || words
            .last()
            .is_some_and(|word| lists("enabled active", word));
    if name.is_empty() {
        Types::OBJECT
    } else if is_a_flag {
        Types::BOOLEAN
    } else if numbers::knows(&words) && !text::knows(&words) && !formats::knows(&words) {
        Types::NUMBER
    } else {
        Types::STRING
    }
}

pub fn boolean(hint: &Hint) -> bool {
    const UNUSUAL: &str = "deleted disabled archived locked suspended banned blocked cancelled canceled expired failed \
                           hidden error deprecated revoked refunded removed spam truncated deceased maintenance force";
    match hint.status {
        Some(_) if hint.is("ok success successful succeeded valid status") => false,
        Some(_) if hint.is("error is_error failed") => true,
        Some(status) if hint.mentions("retry retryable retriable") => {
            status == 429 || status >= 500
        }
        _ => {
            !hint.ends_with(UNUSUAL) && !hint.is("has_more has_next has_previous has_prev dry_run")
        }
    }
}

/// Candidates for a string, most natural first.
pub fn strings(hint: &Hint, merged: &Merged) -> Vec<String> {
    let mut values = errors::strings(hint, merged.format());
    if values.is_empty() {
        values = formats::stated(hint, merged);
    }
    if values.is_empty() {
        values = text::by_name(hint, merged.length());
    }
    let without_spaces: Vec<_> = values
        .iter()
        .filter(|value| value.contains(' '))
        .map(|value| slug(value))
        .collect();
    let at = if !without_spaces.is_empty() && merged.format().is_none() && hint.is_in_a_url() {
        0
    } else {
        values.len()
    };
    values.splice(at..at, without_spaces);
    if hint.variant > 0 && !hint.is_identifier() && merged.format() != Some("uuid") {
        values = values
            .iter()
            .map(|value| vary(value, hint.variant))
            .collect();
    }
    values
}

/// Another value of the same form.
fn vary(value: &str, variant: usize) -> String {
    if let Some(rest) = value.strip_prefix("2025-") {
        return format!("{}-{rest}", 2025 + variant);
    }
    if let Some(rest) = value.strip_prefix("09:26") {
        return format!("{:02}:{:02}{rest}", variant / 60 % 24, variant % 60);
    }
    if value.starts_with("192.0.2.") {
        return format!("192.0.2.{}", (10 + variant) % 256);
    }
    let (head, tail) = value.split_at(
        value
            .find('@')
            .or(value.find(".example"))
            .unwrap_or(value.len()),
    );
    format!("{head}{}{tail}", variant + 1)
}
