//! Values for the fields of an error, which fit the status of its response.

use serde_json::Value;

use super::hint::Hint;
use super::table::is_one_of;
use crate::util::text::{slug, split_words};

/// What an example says about an error status.
#[derive(Clone, Copy)]
struct ErrorWording {
    status: u16,
    /// The reason phrase.
    phrase: &'static str,
    /// A message that holds whatever the cause was.
    sentence: &'static str,
}

impl ErrorWording {
    const fn new(status: u16, phrase: &'static str, sentence: &'static str) -> Self {
        Self {
            status,
            phrase,
            sentence,
        }
    }

    /// Returns the wording for `status`, if it is a known one.
    fn of(status: u16) -> Option<Self> {
        WORDINGS
            .into_iter()
            .find(|wording| wording.status == status)
    }

    /// Returns a wording that suits any error.
    fn generic(status: u16) -> Self {
        Self::new(
            status,
            "Request Failed",
            "The request could not be completed.",
        )
    }

    /// Returns the phrase as an error code, such as `not_found`.
    fn code(self) -> String {
        slug(self.phrase).replace('-', "_")
    }
}

const WORDINGS: [ErrorWording; 21] = [
    ErrorWording::new(400, "Bad Request", "The request is not valid."),
    ErrorWording::new(
        401,
        "Unauthorized",
        "The credentials are missing or not valid.",
    ),
    ErrorWording::new(402, "Payment Required", "A payment is required."),
    ErrorWording::new(403, "Forbidden", "You do not have permission to do this."),
    ErrorWording::new(404, "Not Found", "The resource was not found."),
    ErrorWording::new(
        405,
        "Method Not Allowed",
        "The resource does not allow this method.",
    ),
    ErrorWording::new(
        406,
        "Not Acceptable",
        "The requested media type is not available.",
    ),
    ErrorWording::new(408, "Request Timeout", "The request took too long."),
    ErrorWording::new(
        409,
        "Conflict",
        "The request conflicts with the state of the resource.",
    ),
    ErrorWording::new(410, "Gone", "The resource no longer exists."),
    ErrorWording::new(
        412,
        "Precondition Failed",
        "A precondition of the request was not met.",
    ),
    ErrorWording::new(413, "Content Too Large", "The request is too large."),
    ErrorWording::new(
        415,
        "Unsupported Media Type",
        "The media type of the request is not supported.",
    ),
    ErrorWording::new(
        422,
        "Unprocessable Content",
        "A value in the request is not valid.",
    ),
    ErrorWording::new(423, "Locked", "The resource is locked."),
    ErrorWording::new(
        429,
        "Too Many Requests",
        "Too many requests. Try again later.",
    ),
    ErrorWording::new(
        500,
        "Internal Server Error",
        "Something went wrong on the server.",
    ),
    ErrorWording::new(
        501,
        "Not Implemented",
        "The server does not support this request.",
    ),
    ErrorWording::new(
        502,
        "Bad Gateway",
        "An upstream server gave a bad response.",
    ),
    ErrorWording::new(
        503,
        "Service Unavailable",
        "The service is unavailable. Try again later.",
    ),
    ErrorWording::new(504, "Gateway Timeout", "An upstream server took too long."),
];

/// Other words that APIs have in their codes for a status.
const SYNONYMS: [(u16, &str); 10] = [
    (400, "invalid malformed"),
    (401, "unauthenticated unauthorised authentication"),
    (403, "permission denied"),
    (404, "missing"),
    (409, "exists duplicate"),
    (422, "validation unprocessable invalid"),
    (429, "rate throttled quota"),
    (500, "internal server"),
    (503, "unavailable maintenance"),
    (504, "timeout"),
];

const ERRORS: &str = "error problem fault failure exception violation";
const MESSAGES: &str = "message msg detail details description reason";
/// Fields that show an object to be an error, and not the resource that a 409 conflicts with.
const ERROR_FIELDS: &str =
    "message msg detail error errors error_code error_description code reason";
/// An object with no more fields than this, in an error response, is the error.
const FEW_FIELDS: usize = 4;

/// The words that can come before the last word of a field's name without changing its role.
const NEUTRAL_QUALIFIERS: &str = "error failure status http developer user last";

/// Returns the candidates for a string in an error. The list is empty for any other field.
pub fn strings(hint: &Hint, format: Option<&str>) -> Vec<String> {
    let Some(role) = role(hint) else {
        return Vec::new();
    };
    let Some(error) = wording_for(hint) else {
        return Vec::new();
    };

    let is_uri = format.is_some_and(|format| format.starts_with("uri") || format == "url");
    match role {
        "type" if is_uri || is_in_problem_details(hint) => {
            vec![format!(
                "https://example.com/problems/{}",
                slug(error.phrase)
            )]
        }
        "instance" => vec![format!("https://example.com/requests/{}", hint.hex(12))],
        _ if format.is_some() => Vec::new(),
        "error" if hint.is_beside("message error_description error_message") => vec![error.code()],
        "code" | "type" => vec![
            error.code(),
            error.code().to_uppercase(),
            error.status.to_string(),
        ],
        "status" => vec![error.status.to_string()],
        "title" => vec![error.phrase.to_owned()],
        _ if is_one_of(role, "error errors") || is_one_of(role, MESSAGES) => {
            vec![
                error.sentence.to_owned(),
                error.phrase.to_owned(),
                error.code(),
            ]
        }
        _ => Vec::new(),
    }
}

/// Returns the status, if the field is the `status` or `code` of an error.
pub fn status_number(hint: &Hint) -> Option<u16> {
    match role(hint) {
        Some("status" | "code") => wording_for(hint).map(|error| error.status),
        _ => None,
    }
}

/// Whether `value`, which is one of an `enum`, describes the `status` of the response.
pub fn describes_status(value: &Value, status: u16) -> bool {
    let Some(text) = value.as_str() else {
        return value.as_u64() == Some(status.into());
    };
    if matches!(text, "error" | "fail" | "failed" | "failure") {
        return true;
    }

    let words = split_words(text);
    let joined = words.concat();
    if joined.contains(&status.to_string()) {
        return true;
    }
    if let Some(wording) = ErrorWording::of(status)
        && joined.contains(&slug(wording.phrase).replace('-', ""))
    {
        return true;
    }

    let Some((_, synonyms)) = SYNONYMS.iter().find(|(known, _)| *known == status) else {
        return false;
    };
    words.iter().any(|word| is_one_of(word, synonyms))
}

/// Returns the wording for the error that the field is part of, or `None` if it is part of none.
fn wording_for(hint: &Hint) -> Option<ErrorWording> {
    let is_named_as_error =
        hint.belongs_to(ERRORS) || hint.mentions(ERRORS) || hint.owner == ["problem", "detail"];

    match hint.error_status {
        Some(status) if is_named_as_error || has_siblings_of_an_error(hint) => {
            Some(ErrorWording::of(status).unwrap_or(ErrorWording::generic(status)))
        }
        None if is_named_as_error => Some(ErrorWording::generic(400)),
        _ => None,
    }
}

fn has_siblings_of_an_error(hint: &Hint) -> bool {
    hint.is_beside(ERROR_FIELDS) || hint.siblings().count() <= FEW_FIELDS
}

/// Whether the field's object looks like the problem details of RFC 9457.
fn is_in_problem_details(hint: &Hint) -> bool {
    hint.is_beside("title") && hint.is_beside("status detail")
}

/// Returns the last word of the field's name, which says what part of an error it could be.
/// Returns `None` if another word makes it something else, as in `country_code`.
fn role<'h>(hint: &'h Hint) -> Option<&'h str> {
    let (last, qualifiers) = hint.names.last()?.split_last()?;
    let is_qualified_name = last == "name" && !qualifiers.is_empty();
    if is_qualified_name
        || !qualifiers
            .iter()
            .all(|word| is_one_of(word, NEUTRAL_QUALIFIERS))
    {
        return None;
    }
    Some(last)
}
