//! The fields of an error, which fit the status that it comes with.

use serde_json::Value;

use super::hint::Hint;
use crate::util::text::{slug, words};

/// A status, its phrase, and a sentence that holds whatever the cause was.
type Failure = (u16, &'static str, &'static str);

const BAD_REQUEST: Failure = (400, "Bad Request", "The request is not valid.");
const SERVER_ERROR: Failure = (
    500,
    "Internal Server Error",
    "Something went wrong on the server.",
);
const UNKNOWN: &str = "The request could not be completed.";
const FAILURES: [Failure; 21] = [
    BAD_REQUEST,
    (
        401,
        "Unauthorized",
        "The credentials are missing or not valid.",
    ),
    (402, "Payment Required", "A payment is required."),
    (403, "Forbidden", "You do not have permission to do this."),
    (404, "Not Found", "The resource was not found."),
    (
        405,
        "Method Not Allowed",
        "The resource does not allow this method.",
    ),
    (
        406,
        "Not Acceptable",
        "The requested media type is not available.",
    ),
    (408, "Request Timeout", "The request took too long."),
    (
        409,
        "Conflict",
        "The request conflicts with the state of the resource.",
    ),
    (410, "Gone", "The resource no longer exists."),
    (
        412,
        "Precondition Failed",
        "A precondition of the request was not met.",
    ),
    (413, "Content Too Large", "The request is too large."),
    (
        415,
        "Unsupported Media Type",
        "The media type of the request is not supported.",
    ),
    (
        422,
        "Unprocessable Content",
        "A value in the request is not valid.",
    ),
    (423, "Locked", "The resource is locked."),
    (
        429,
        "Too Many Requests",
        "Too many requests. Try again later.",
    ),
    SERVER_ERROR,
    (
        501,
        "Not Implemented",
        "The server does not support this request.",
    ),
    (
        502,
        "Bad Gateway",
        "An upstream server gave a bad response.",
    ),
    (
        503,
        "Service Unavailable",
        "The service is unavailable. Try again later.",
    ),
    (504, "Gateway Timeout", "An upstream server took too long."),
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

/// The failure that the field tells of, if it is part of an error.
fn failure(hint: &Hint) -> Option<Failure> {
    let is_named_so =
        hint.belongs_to(ERRORS) || hint.mentions(ERRORS) || hint.owner == ["problem", "detail"];
    let Some(status) = hint.status else {
        return is_named_so.then_some((400, "Request Failed", UNKNOWN));
    };
    let is_an_error =
        is_named_so || hint.is_beside(ERROR_FIELDS) || hint.siblings().count() <= FEW_FIELDS;
    let known = FAILURES.into_iter().find(|(known, ..)| *known == status);
    is_an_error.then(|| known.unwrap_or((status, "Request Failed", UNKNOWN)))
}

/// The last word of the name, unless another word makes it something else, as in `country_code`.
fn role<'h>(hint: &'h Hint) -> Option<&'h str> {
    let (last, before) = hint.names.last()?.split_last()?;
    let qualifies = |word: &String| {
        !matches!(
            word.as_str(),
            "error" | "failure" | "status" | "http" | "developer" | "user" | "last"
        )
    };
    (!before.iter().any(qualifies) && (last != "name" || before.is_empty())).then_some(last)
}

pub fn strings(hint: &Hint, format: Option<&str>) -> Vec<String> {
    let Some(((status, phrase, sentence), role)) = failure(hint).zip(role(hint)) else {
        return Vec::new();
    };
    let code = || slug(phrase).replace('-', "_");
    let is_a_uri = format.is_some_and(|format| format.starts_with("uri") || format == "url");
    match role {
        "type" if is_a_uri || (hint.is_beside("title") && hint.is_beside("status detail")) => {
            vec![format!("https://example.com/problems/{}", slug(phrase))]
        }
        "instance" => vec![format!("https://example.com/requests/{}", hint.hex(12))],
        _ if format.is_some() => Vec::new(),
        "error" if hint.is_beside("message error_description error_message") => vec![code()],
        "code" | "type" => vec![code(), code().to_uppercase(), status.to_string()],
        "status" => vec![status.to_string()],
        "title" => vec![phrase.to_owned()],
        "error" | "errors" => vec![sentence.to_owned(), phrase.to_owned(), code()],
        _ if super::table::lists(MESSAGES, role) => {
            vec![sentence.to_owned(), phrase.to_owned(), code()]
        }
        _ => Vec::new(),
    }
}

pub fn number(hint: &Hint) -> Option<u16> {
    role(hint)
        .filter(|role| matches!(*role, "status" | "code"))
        .and(failure(hint))
        .map(|(status, ..)| status)
}

/// Whether `value`, one of an `enum`, names the `status` of the response.
pub fn suits_the_error(value: &Value, status: u16) -> bool {
    let Some(text) = value.as_str() else {
        return value.as_u64() == Some(status.into());
    };
    let words = words(text);
    let phrases = FAILURES
        .iter()
        .filter(|(known, ..)| *known == status)
        .map(|(_, phrase, _)| slug(phrase).replace('-', ""));
    let synonyms = SYNONYMS
        .iter()
        .filter(|(known, _)| *known == status)
        .flat_map(|(_, names)| names.split(' '));
    let mut names = phrases.chain([status.to_string()]);
    names.any(|name| words.concat().contains(&name))
        || synonyms
            .into_iter()
            .any(|name| words.iter().any(|word| word == name))
        || matches!(text, "error" | "fail" | "failed" | "failure")
}
