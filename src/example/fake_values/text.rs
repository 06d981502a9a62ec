//! Free text, chosen by a field's name, parent and siblings.

use super::hint::Hint;
use super::numbers::NumberType;
use super::table::{NameTable, is_one_of, singular, to_strings};
use super::{formats, numbers};
use crate::schema::CountRange;

/// The names that mean the same in any object and after any word. A row's usual value is first.
static STRINGS: NameTable<&[&str]> = NameTable::new(&[
    (
        "first_name given_name firstname forename",
        &["Jane", "Josephine"],
    ),
    ("middle_name middlename", &["Marie"]),
    (
        "last_name family_name lastname surname",
        &["Doe", "Anderson"],
    ),
    (
        "contact_name cardholder account_holder",
        &["Jane Doe", "Jane"],
    ),
    (
        "username user_name login nickname screen_name",
        &["janedoe", "jane"],
    ),
    (
        "company company_name organization organisation",
        &["Acme Inc.", "Acme"],
    ),
    ("filename file_name", &["report.pdf"]),
    (
        "street address1 line1 line_1 address_1 street1 street_address",
        &["221 Market Street"],
    ),
    ("address2 line2 line_2 address_2 street2", &["Suite 4"]),
    ("city town locality", &["Portland"]),
    ("province", &["Oregon", "OR"]),
    (
        "zip zipcode postcode postal_code zip_code post_code",
        &["97205"],
    ),
    ("country country_code", &["US", "USA"]),
    ("country_name", &["United States"]),
    ("currency currency_code", &["USD", "usd"]),
    ("locale", &["en-US", "en_US", "en"]),
    ("language lang language_code", &["en", "eng"]),
    ("timezone time_zone tz", &["America/Los_Angeles", "UTC"]),
    (
        "utc_offset gmt_offset tz_offset timezone_offset zone_offset",
        &["-08:00", "-0800"],
    ),
    ("iban", &["DE89370400440532013000"]),
    ("bic swift swift_code", &["COBADEFFXXX"]),
    ("card_number", &["4242424242424242"]),
    ("last4 last_four", &["4242"]),
    ("cvc cvv", &["123"]),
    ("pin otp verification_code", &["482913", "4829"]),
    ("sku", &["SKU-1042"]),
    ("isbn", &["9780306406157"]),
    ("mac_address", &["00:00:5e:00:53:01"]),
    (
        "mime_type media_type content_type mimetype",
        &["application/pdf"],
    ),
    ("user_agent", &["curl/8.5.0"]),
    ("token_type", &["Bearer"]),
    ("version", &["1.4.2", "1", "v1.4.2", "v1"]),
    ("description summary excerpt bio", &["A short description."]),
    ("cidr", &["192.0.2.0/24", "10.0.0.0/16"]),
    ("cron crontab", &["0 9 * * 1"]),
    ("number", &["1042"]),
]);

/// The names that have their meaning only as a whole name. A `search` is a query, but a
/// `saved_search` is not.
static STANDALONE_STRINGS: NameTable<&[&str]> = NameTable::new(&[
    ("accept", &["application/json"]),
    ("authorization", &["Bearer YOUR_TOKEN"]),
    ("q query search", &["example"]),
    ("default_branch git_branch", &["main"]),
    ("file", &["report.pdf"]),
]);

const PEOPLE: &str = "user person people author customer member contact owner employee patient profile student \
                      recipient sender guest passenger driver rider holder practitioner";
const PERSON_FIELDS: &str = "first_name last_name surname given family birthday date_of_birth";
/// The words before `name` that do not say whose name it is.
const KINDS_OF_NAME: &str = "full display nice human short long friendly legal";
const ADDRESSES: &str = "address shipping billing";
const ADDRESS_FIELDS: &str = "city town zip zipcode zip_code postcode postal_code street";
/// The last words of names whose text is written for people. Any other text is likely a code, which
/// has no spaces.
const PROSE: &str = "name title subject headline caption label message text body content comment note reason detail \
                     question answer display instruction conclusion raw rendered";

/// A neutral text includes the field's name only if that is shorter than this.
const MAX_SUBJECT_LENGTH: usize = 32;

/// Whether the table has a text for a name with these words.
pub fn is_known(name: &[String]) -> bool {
    STRINGS.find_by_ending(name).is_some()
}

/// Returns the candidates for a string whose schema says nothing about its format.
pub fn by_name(hint: &Hint, length: CountRange) -> Vec<String> {
    if hint.is_identifier() {
        return identifiers(hint, length);
    }
    if hint.is_opaque() {
        return tokens(hint, length);
    }
    if let Some(values) = listed_values(hint) {
        return to_strings(values);
    }
    if let Some(values) = formats::by_name(hint) {
        return values;
    }
    if let Some(number) = numbers::as_text(hint) {
        return vec![number];
    }
    neutral(hint)
}

fn identifiers(hint: &Hint, length: CountRange) -> Vec<String> {
    vec![
        hex_within(hint, 12, length),
        hint.uuid(),
        hex_within(hint, 24, length),
        hex_within(hint, 32, length),
        numbers::number(hint, NumberType::Integer).to_string(),
    ]
}

fn tokens(hint: &Hint, length: CountRange) -> Vec<String> {
    let usual = if hint.ends_with("sha256") {
        64
    } else if hint.ends_with("sha sha1 commit") {
        40
    } else {
        32
    };
    Vec::from([usual, 32, 40, 64].map(|digits| hex_within(hint, digits, length)))
}

/// Returns hexadecimal text whose length is as near to `digits` as `length` allows.
fn hex_within(hint: &Hint, digits: usize, length: CountRange) -> String {
    hint.hex(digits.max(length.min).min(length.max.unwrap_or(usize::MAX)))
}

/// Returns the values that this file lists for the field, if any.
fn listed_values(hint: &Hint) -> Option<&'static [&'static str]> {
    if let Some(values) = by_context(hint).or_else(|| hint.look_up(&STRINGS)) {
        return Some(values);
    }
    let mut names = hint.names.iter();
    names.find_map(|words| STANDALONE_STRINGS.get(&words.join("_")))
}

/// Returns the values for a name whose meaning depends on its parent or its siblings.
fn by_context(hint: &Hint) -> Option<&'static [&'static str]> {
    const STREET: &[&str] = &["221 Market Street"];

    let (last, qualifiers) = hint.name().split_last()?;
    let is_one_word = qualifiers.is_empty();
    let values: &[&str] = match last.as_str() {
        "state" | "region" if is_in_an_address(hint) => &["OR", "Oregon"],
        "line" | "lines" if is_one_word && is_in_an_address(hint) => STREET,
        "address" if hint.is("billing_address shipping_address postal_address home_address") => {
            STREET
        }
        "address" if is_one_word && hint.is_beside(ADDRESS_FIELDS) => STREET,

        "name" if is_one_word && is_beside_only_a_surname(hint) => &["Jane", "Josephine"],
        "name" | "fullname" if is_of_a_person(hint, qualifiers) => &["Jane Doe", "Jane"],
        "handle" if is_of_a_person(hint, qualifiers) => &["janedoe", "jane"],
        "given" | "first" if hint.is_beside("family last") && !is_in_pagination(hint) => &["Jane"],
        "family" | "last" if hint.is_beside("given first") && !is_in_pagination(hint) => &["Doe"],

        "number" if is_one_word && hint.belongs_to("card") => &["4242424242424242"],
        "number" if hint.mentions("phone mobile fax") || hint.belongs_to("phone") => {
            &["+12025550143", "2025550143"]
        }
        "type" if qualifiers == ["content"] && is_among_headers(hint) => &["application/json"],
        _ => return None,
    };
    Some(values)
}

fn is_in_an_address(hint: &Hint) -> bool {
    hint.belongs_to(ADDRESSES) || hint.mentions(ADDRESSES) || hint.is_beside(ADDRESS_FIELDS)
}

/// `qualifiers` are the words of the field's name before the last.
fn is_of_a_person(hint: &Hint, qualifiers: &[String]) -> bool {
    match qualifiers.last() {
        Some(subject) if !is_one_of(subject, KINDS_OF_NAME) => is_one_of(subject, PEOPLE),
        _ => hint.belongs_to(PEOPLE) || hint.is_beside(PERSON_FIELDS),
    }
}

/// Whether a sibling holds the family name and none the given name, which `name` then must be.
fn is_beside_only_a_surname(hint: &Hint) -> bool {
    hint.is_beside("surname last_name family_name")
        && !hint.is_beside("first_name given_name forename")
}

fn is_in_pagination(hint: &Hint) -> bool {
    hint.is_beside("next prev")
}

fn is_among_headers(hint: &Hint) -> bool {
    hint.siblings().all(|name| name.contains('-'))
}

/// Returns text that only says what it stands for, such as "Example title".
fn neutral(hint: &Hint) -> Vec<String> {
    let subject = subject_of(hint);
    let is_usable = subject.len() < MAX_SUBJECT_LENGTH
        && subject.is_ascii()
        && subject.starts_with(char::is_alphabetic)
        && !subject.starts_with("example");
    if !is_usable {
        return to_strings(&["example"]);
    }

    let last_word = hint.name().last().map(|word| singular(word));
    let text = match last_word.as_deref() {
        Some(word) if is_one_of(word, PROSE) => format!("Example {subject}"),
        Some("path") => "/example/path".to_owned(),
        _ => format!("example-{}", subject.replace(' ', "-")),
    };
    vec![text, "example".to_owned()]
}

/// Returns what a neutral text stands for. For a name or a slug, that is the thing that is named.
fn subject_of(hint: &Hint) -> String {
    match hint.name() {
        [only] if is_one_of(only, "name slug") && !hint.owner.is_empty() => hint.owner.join(" "),
        [kind, last] if last == "name" && is_one_of(kind, KINDS_OF_NAME) => format!("{kind} name"),
        [subject @ .., last] if is_one_of(last, "name slug") && !subject.is_empty() => {
            subject.join(" ")
        }
        name => name.join(" "),
    }
}
