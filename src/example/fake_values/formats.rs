//! Text of a known form: by `format`, by media type, or by a name that implies a format.

use super::hint::{End, Hint};
use super::table::{Table, lists, owned};
use crate::schema::Merged;

/// The values of a row go from long to short.
static FORMATS: Table<&[&str]> = Table::new(&[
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

/// Names that imply a format.
static NAMED_FORMATS: Table<&str> = Table::new(&[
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

pub fn knows(name: &[String]) -> bool {
    NAMED_FORMATS.find(name).is_some()
}

/// By what the schema says of the text's form.
pub fn stated(hint: &Hint, merged: &Merged) -> Vec<String> {
    let encoding = merged
        .scalars()
        .find_map(|rules| rules.content_encoding)
        .map(str::to_ascii_lowercase);
    let format = match merged.format() {
        Some("binary") if encoding.is_some() || hint.mentions("base64 base64binary") => {
            encoding.as_deref().or(Some("base64"))
        }
        format => format.or(encoding.as_deref()),
    };
    let mut values = format
        .map(|format| of_format(format, hint))
        .unwrap_or_default();
    match merged.scalars().find_map(|rules| rules.content_type) {
        Some("text/html") => values.push("<p>Hello, world!</p>".to_owned()),
        Some("application/json") => values.push(r#"{"key":"value"}"#.to_owned()),
        _ => {}
    }
    values
}

/// By the format that the name implies.
pub fn implied(hint: &Hint) -> Option<Vec<String>> {
    // `created_on` is a moment, and `add_on` is not.
    let is_a_moment = matches!(hint.name(), [.., verb, on] if on == "on" && (verb.ends_with("ed") || lists("expires due starts ends", verb)));
    let is_a_span = hint.ends_with("time")
        && hint.mentions("response processing elapsed lead cook prep wait load run");
    let is_a_caption =
        hint.name().iter().any(|word| lists("by sub", word)) || hint.is("item_updated");
    let format = if is_a_moment {
        "date-time"
    } else {
        hint.find(&NAMED_FORMATS)?
    };
    (!is_a_span && !is_a_caption).then(|| of_format(format, hint))
}

fn of_format(format: &str, hint: &Hint) -> Vec<String> {
    let listed = owned(FORMATS.get(format).unwrap_or_default());
    match format {
        "uuid" | "guid" => vec![hint.uuid()],
        "password" => passwords(hint),
        "date-time" | "datetime" | "instant" | "date" | "time" => {
            listed.iter().map(|text| moment(text, hint)).collect()
        }
        "uri" | "url" | "iri" | "uri-reference" => url(hint).into_iter().chain(listed).collect(),
        "email" if hint.mentions("to cc bcc recipient new") => {
            [owned(&["john.roe@example.com"]), listed].concat()
        }
        _ => listed,
    }
}

/// The usual moment, moved to the end of a range or to a birth.
pub fn moment(usual: &str, hint: &Hint) -> String {
    if hint.mentions("birth birthday birthdate dob born") {
        usual.replace("2025-03-14", "1990-06-21")
    } else if hint.end() == Some(End::High) {
        usual
            .replace("2025-03-14", "2025-04-14")
            .replace("09:26", "16:40")
    } else {
        usual.to_owned()
    }
}

/// A new password and its confirmation are the same, and differ from the old one.
fn passwords(hint: &Hint) -> Vec<String> {
    let is_old = hint.mentions("old current previous existing")
        || (hint.is("password") && hint.is_beside("new_password password_new"));
    owned(if is_old {
        &["old-horse-battery", "0ld!Passw0rd"]
    } else {
        &["correct-horse-battery", "Str0ng!Passw0rd"]
    })
}

/// A URL that says what it is the URL of.
fn url(hint: &Hint) -> Option<String> {
    if hint.mentions(IMAGES) || hint.belongs_to(IMAGES) {
        return Some("https://example.com/images/photo.png".to_owned());
    }
    if hint.mentions("callback webhook") || hint.belongs_to("webhook hook") {
        return Some("https://example.com/callback".to_owned());
    }
    let is_telling = |word: &&String| {
        word.is_ascii() && !lists("url uri urls uris href link website homepage", word)
    };
    let subject: Vec<_> = hint
        .names
        .last()?
        .iter()
        .filter(is_telling)
        .map(String::as_str)
        .collect();
    (!subject.is_empty()).then(|| format!("https://example.com/{}", subject.join("-")))
}
