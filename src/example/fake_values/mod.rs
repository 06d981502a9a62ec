//! Fake values that look real, chosen by a field's format, name, parent and siblings.
//!
//! ```text
//! email                      "jane.doe@example.com"
//! state, beside `city`       "OR"
//! state, anywhere else       "example-state"
//! ```
//!
//! Where these say too little, the value is neutral, because a confident wrong value misleads.
//!
//! Throughout this folder, a set of names is one string with spaces between them, such as
//! `"url uri href"`. Read the files in this order:
//!
//! - `table`: looking up names.
//! - `hint`: what is known about a field.
//! - `errors`: the fields of an error response.
//! - `numbers`: numbers.
//! - `formats`: text of a known format, such as a date or a URL.
//! - `text`: all other text.
//! - this file: booleans, and the choice among the sources of text.

mod errors;
mod formats;
mod hint;
mod numbers;
mod table;
mod text;

pub use errors::describes_status;
pub use formats::adjust_date;
pub use hint::{Hint, RangeEnd};
pub use numbers::{NumberType, number};
use table::is_one_of;
pub use table::{singular, singular_words};

use crate::schema::{Merged, Types};
use crate::util::text::{slug, split_words};

/// The last words of the names of flags that are usually false.
const USUALLY_FALSE: &str = "deleted disabled archived locked suspended banned blocked cancelled \
                             canceled expired failed hidden error deprecated revoked refunded \
                             removed spam truncated deceased maintenance force";

/// Guesses from its name the type of a field whose schema allows any.
pub fn likely_type(name: &str) -> Types {
    if name.is_empty() {
        return Types::OBJECT;
    }

    let words = split_words(name);
    let starts_like_a_flag = words
        .first()
        .is_some_and(|word| is_one_of(word, "is has can"));
    let ends_like_a_flag = words
        .last()
        .is_some_and(|word| is_one_of(word, "enabled active"));
    if starts_like_a_flag || ends_like_a_flag {
        return Types::BOOLEAN;
    }

    if numbers::is_known(&words) && !text::is_known(&words) && !formats::is_known(&words) {
        return Types::NUMBER;
    }
    Types::STRING
}

/// Returns the usual value of a flag.
pub fn boolean(hint: &Hint) -> bool {
    if let Some(status) = hint.error_status {
        if hint.is("ok success successful succeeded valid status") {
            return false;
        }
        if hint.is("error is_error failed") {
            return true;
        }
        if hint.mentions("retry retryable retriable") {
            return status == 429 || status >= 500;
        }
    }
    !hint.ends_with(USUALLY_FALSE) && !hint.is("has_more has_next has_previous has_prev dry_run")
}

/// Returns the candidates for a string, the most natural first.
pub fn strings(hint: &Hint, merged: &Merged) -> Vec<String> {
    let mut values = errors::strings(hint, merged.format());
    if values.is_empty() {
        values = formats::by_schema(hint, merged);
    }
    if values.is_empty() {
        values = text::by_name(hint, merged.length());
    }

    // Each value with spaces gets a twin without. In a URL, the twins come first.
    let slugs: Vec<_> = values
        .iter()
        .filter(|value| value.contains(' '))
        .map(|value| slug(value))
        .collect();
    if !slugs.is_empty() && merged.format().is_none() && hint.is_in_a_url() {
        values = [slugs, values].concat();
    } else {
        values.extend(slugs);
    }

    // Identifiers are made from a hash of the variant, so they differ already.
    if hint.variant > 0 && !hint.is_identifier() && merged.format() != Some("uuid") {
        for value in &mut values {
            *value = vary(value, hint.variant);
        }
    }
    values
}

/// Returns another value of the same form as `value`.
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

    // A number goes before the domain of an email address or a host name, or else at the end.
    let domain_start = value.find('@').or(value.find(".example"));
    let (head, tail) = value.split_at(domain_start.unwrap_or(value.len()));
    format!("{head}{}{tail}", variant + 1)
}
