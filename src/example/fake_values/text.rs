//! Free text, by what its name, its parent and its siblings say.

use super::hint::Hint;
use super::table::{Table, lists, owned, singular};
use super::{formats, numbers};
use crate::schema::Extent;

/// Names that mean one thing wherever they stand, and after whatever word.  The usual value of a row is first.
static STRINGS: Table<&[&str]> = Table::new(&[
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

/// Names that mean one thing only when they stand alone: `utm_content` is no text, and `bank_branch` is not `main`.
static LONE_STRINGS: Table<&[&str]> = Table::new(&[
    ("accept", &["application/json"]),
    ("authorization", &["Bearer YOUR_TOKEN"]),
    ("q query search", &["example"]),
    ("default_branch git_branch", &["main"]),
    ("file", &["report.pdf"]),
]);

const PEOPLE: &str = "user person people author customer member contact owner employee patient profile student \
                      recipient sender guest passenger driver rider holder practitioner";
const PEOPLES_FIELDS: &str = "first_name last_name surname given family birthday date_of_birth";
const KINDS_OF_NAME: &str = "full display nice human short long friendly legal";
const ADDRESSES: &str = "address shipping billing";
const ADDRESS_FIELDS: &str = "city town zip zipcode zip_code postcode postal_code street";
/// Last words of names whose text is written for people. Any other is likely a code, which has no spaces.
const PROSE: &str = "name title subject headline caption label message text body content comment note reason detail \
                     question answer display instruction conclusion raw rendered";

pub fn knows(name: &[String]) -> bool {
    STRINGS.find(name).is_some()
}

pub fn by_name(hint: &Hint, length: Extent) -> Vec<String> {
    let hex = |usual: usize| hint.hex(usual.max(length.min).min(length.max.unwrap_or(usize::MAX)));
    if hint.is_identifier() {
        return vec![
            hex(12),
            hint.uuid(),
            hex(24),
            hex(32),
            numbers::number(hint, true).to_string(),
        ];
    }
    if hint.is_opaque() {
        let usual = if hint.ends_with("sha256") {
            64
        } else if hint.ends_with("sha sha1 commit") {
            40
        } else {
            32
        };
        return vec![hex(usual), hex(32), hex(40), hex(64)];
    }
    let lone = || {
        hint.names
            .iter()
            .find_map(|name| LONE_STRINGS.get(&name.join("_")))
    };
    let known = by_surroundings(hint)
        .or_else(|| hint.find(&STRINGS))
        .or_else(lone)
        .map(owned);
    known
        .or_else(|| formats::implied(hint))
        .or_else(|| numbers::as_text(hint))
        .unwrap_or_else(|| neutral(hint))
}

/// Names whose meaning depends on where they stand.
fn by_surroundings(hint: &Hint) -> Option<&'static [&'static str]> {
    let (last, before) = hint.name().split_last()?;
    let is_in_an_address =
        || hint.belongs_to(ADDRESSES) || hint.mentions(ADDRESSES) || hint.is_beside(ADDRESS_FIELDS);
    let is_of_a_person = || match before.last().filter(|word| !lists(KINDS_OF_NAME, word)) {
        Some(subject) => lists(PEOPLE, subject),
        None => hint.belongs_to(PEOPLE) || hint.is_beside(PEOPLES_FIELDS),
    };
    Some(match last.as_str() {
        "state" | "region" if is_in_an_address() => &["OR", "Oregon"],
        "line" | "lines" if before.is_empty() && is_in_an_address() => &["221 Market Street"],
        "address" if hint.is("billing_address shipping_address postal_address home_address") => {
            &["221 Market Street"]
        }
        "address" if before.is_empty() && hint.is_beside(ADDRESS_FIELDS) => &["221 Market Street"],
        "name" | "fullname" if is_of_a_person() => &["Jane Doe", "Jane"],
        "given" | "first" if hint.is_beside("family last") && !hint.is_beside("next prev") => {
            &["Jane"]
        }
        "family" | "last" if hint.is_beside("given first") && !hint.is_beside("next prev") => {
            &["Doe"]
        }
        "handle" if is_of_a_person() => &["janedoe", "jane"],
        "number" if before.is_empty() && hint.belongs_to("card") => &["4242424242424242"],
        "number" if hint.mentions("phone mobile fax") || hint.belongs_to("phone") => {
            &["+12025550143", "2025550143"]
        }
        "type"
            if hint.name() == ["content", "type"]
                && hint.siblings().all(|name| name.contains('-')) =>
        {
            &["application/json"]
        }
        _ => return None,
    })
}

/// Text that only says what it stands for.
fn neutral(hint: &Hint) -> Vec<String> {
    let subject = match hint.name() {
        [only] if lists("name slug", only) && !hint.owner.is_empty() => hint.owner.join(" "),
        [kind, last] if last == "name" && lists(KINDS_OF_NAME, kind) => format!("{kind} name"),
        [subject @ .., last] if lists("name slug", last) && !subject.is_empty() => {
            subject.join(" ")
        }
        name => name.join(" "),
    };
    let is_usable =
        subject.len() < 32 && subject.is_ascii() && subject.starts_with(char::is_alphabetic);
    let text = match hint.name().last().map(|word| singular(word)) {
        _ if !is_usable || subject.starts_with("example") => return owned(&["example"]),
        Some(last) if lists(PROSE, &last) => format!("Example {subject}"),
        Some(last) if last == "path" => "/example/path".to_owned(),
        _ => format!("example-{}", subject.replace(' ', "-")),
    };
    vec![text, "example".to_owned()]
}
