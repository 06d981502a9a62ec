//! Text of a known form, chosen by `format`, by media type, or by a name that implies a format.

use super::hint::{Hint, RangeEnd};
use super::table::{NameTable, is_one_of, to_strings};
use crate::schema::Merged;

/// The values for each format. The usual one is first, and a later one may fit a shorter length.
static FORMATS: NameTable<&[&str]> = NameTable::new(&[
    (
        "date-time datetime instant",
        &[
            "2025-03-14T09:26:53Z",
            "2025-03-14T09:26:53.000Z",
            "2025-03-14T09:26:53+00:00",
        ],
    ),
    ("date", &["2025-03-14"]),
    ("time", &["09:26:53Z", "09:26:53"]),
    ("duration", &["P3DT4H"]),
    (
        "email idn-email",
        &["jane.doe@example.com", "jo@example.com", "j@ex.io"],
    ),
    (
        "hostname idn-hostname host-name",
        &["www.example.com", "ex.io"],
    ),
    ("ipv4 ip-address", &["192.0.2.10"]),
    ("ipv6", &["2001:db8::8a2e:370:7334", "2001:db8::1"]),
    ("uri iri url", &["https://example.com", "https://ex.io"]),
    (
        "uri-reference iri-reference uriref",
        &["https://example.com", "/example"],
    ),
    ("uri-template", &["https://example.com/items/{id}"]),
    ("json-pointer", &["/items/0"]),
    ("relative-json-pointer", &["1/name"]),
    ("regex", &["^[a-z]+$"]),
    ("byte base64", &["SGVsbG8sIHdvcmxkIQ==", "SGk="]),
    ("binary", &["(file contents)"]),
    ("phone", &["+12025550143"]),
    ("color", &["#3b82f6"]),
]);

/// The format that each name implies.
static NAMED_FORMATS: NameTable<&str> = NameTable::new(&[
    (
        "email mail email_address cc bcc cc_addr bcc_addr from_addr to_addr reply_to",
        "email",
    ),
    (
        "url uri href link website homepage permalink endpoint",
        "uri",
    ),
    (
        "at timestamp datetime time created updated modified expires since until instant last_seen last_login",
        "date-time",
    ),
    (
        "date birthday birthdate dob period_start period_end valid_from valid_to",
        "date",
    ),
    ("host hostname domain domain_name fqdn cname", "hostname"),
    ("ip ip_address ipv4", "ipv4"),
    ("ipv6", "ipv6"),
    ("color colour", "color"),
    ("uuid guid", "uuid"),
    (
        "phone telephone mobile fax phone_number tel phone_home phone_office phone_work",
        "phone",
    ),
    (
        "password passphrase passwd password_confirmation password_confirm",
        "password",
    ),
    ("base64 base64binary", "base64"),
]);

const IMAGES: &str = "image avatar photo logo icon thumbnail picture";

/// Whether a name with these words implies a format.
pub fn is_known(name: &[String]) -> bool {
    NAMED_FORMATS.find_by_ending(name).is_some()
}

/// Returns the candidates for the format, encoding and media type that the schema states. The list
/// is empty if it states none that is known.
pub fn by_schema(hint: &Hint, merged: &Merged) -> Vec<String> {
    let encoding = merged
        .scalars()
        .find_map(|rules| rules.content_encoding)
        .map(str::to_ascii_lowercase);

    let mut values = match (merged.format(), encoding.as_deref()) {
        (Some("binary") | None, Some(encoding)) => values_of_format(encoding, hint),
        (Some("binary"), None) if hint.mentions("base64 base64binary") => {
            values_of_format("base64", hint)
        }
        (Some(format), _) => values_of_format(format, hint),
        (None, None) => Vec::new(),
    };

    match merged.scalars().find_map(|rules| rules.content_type) {
        Some("text/html") => values.push("<p>Hello, world!</p>".to_owned()),
        Some("application/json") => values.push(r#"{"key":"value"}"#.to_owned()),
        _ => {}
    }
    values
}

/// Returns the candidates for the format that the field's name implies, if it implies one.
pub fn by_name(hint: &Hint) -> Option<Vec<String>> {
    let format = if names_a_moment_with_on(hint.name()) {
        "date-time"
    } else {
        hint.look_up(&NAMED_FORMATS)?
    };

    // These names only seem to imply a format, as `response_time` and `sort_by_date` do.
    let is_duration = hint.ends_with("time")
        && hint.mentions("response processing elapsed lead cook prep wait load run");
    let is_label =
        hint.name().iter().any(|word| is_one_of(word, "by sub")) || hint.is("item_updated");
    if is_duration || is_label {
        return None;
    }
    Some(values_of_format(format, hint))
}

/// Whether `name` is like `created_on`, and not like `add_on`.
fn names_a_moment_with_on(name: &[String]) -> bool {
    let [.., verb, last] = name else {
        return false;
    };
    last == "on" && (verb.ends_with("ed") || is_one_of(verb, "expires due starts ends"))
}

fn values_of_format(format: &str, hint: &Hint) -> Vec<String> {
    let mut values = to_strings(FORMATS.get(format).unwrap_or_default());
    match format {
        "uuid" | "guid" => values.push(hint.uuid()),
        "password" => values.extend(passwords(hint)),
        "date-time" | "datetime" | "instant" | "date" | "time" => {
            for value in &mut values {
                *value = adjust_date(value, hint);
            }
        }
        "uri" | "url" | "iri" | "uri-reference" => {
            if let Some(url) = descriptive_url(hint) {
                values.insert(0, url);
            }
        }
        "email" if hint.mentions("to cc bcc recipient new") => {
            values.insert(0, "john.roe@example.com".to_owned());
        }
        _ => {}
    }
    values
}

/// Moves the `usual` date or time back if the field is a birth, or on if it ends a range.
pub fn adjust_date(usual: &str, hint: &Hint) -> String {
    if hint.mentions("birth birthday birthdate dob born") {
        usual.replace("2025-03-14", "1990-06-21")
    } else if hint.range_end() == Some(RangeEnd::High) {
        usual
            .replace("2025-03-14", "2025-04-14")
            .replace("09:26", "16:40")
    } else {
        usual.to_owned()
    }
}

/// Returns passwords such that a new one and its confirmation agree, and differ from the old one.
fn passwords(hint: &Hint) -> Vec<String> {
    let is_old = hint.mentions("old current previous existing")
        || (hint.is("password") && hint.is_beside("new_password password_new"));
    if is_old {
        to_strings(&["old-horse-battery", "0ld!Passw0rd"])
    } else {
        to_strings(&["correct-horse-battery", "Str0ng!Passw0rd"])
    }
}

/// Returns a URL that says what it leads to, if the field's name or owner tells that.
fn descriptive_url(hint: &Hint) -> Option<String> {
    if hint.mentions(IMAGES) || hint.belongs_to(IMAGES) {
        return Some("https://example.com/images/photo.png".to_owned());
    }
    if hint.mentions("callback webhook") || hint.belongs_to("webhook hook") {
        return Some("https://example.com/callback".to_owned());
    }

    let words = hint.names.last()?.iter().map(String::as_str);
    let subject: Vec<_> = words
        .filter(|word| {
            word.is_ascii() && !is_one_of(word, "url uri urls uris href link website homepage")
        })
        .collect();
    if subject.is_empty() {
        return None;
    }
    Some(format!("https://example.com/{}", subject.join("-")))
}
