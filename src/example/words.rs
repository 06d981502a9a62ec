//! Values that look real, chosen by format and by the words in a field's name.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::maker::ValueSpec;
use crate::schema::{Decimal, Merged, Types};
use crate::text::{humanize, stable_hash, words};

/// What is known of a field's meaning.
pub struct Hint {
    /// The words of the definition's name, then those of the property's if they differ.
    names: Vec<Vec<String>>,
    owner: Vec<String>,
    /// It depends on the schema alone, so that an id is the same wherever it appears.
    pub seed: usize,
    variant: usize,
}

/// Values by name. A row gives several names, each a word or two words joined by an underscore.
struct Table<T: 'static> {
    rows: &'static [(&'static str, T)],
    by_name: OnceLock<FxHashMap<&'static str, T>>,
}

impl<T: Copy> Table<T> {
    const fn new(rows: &'static [(&'static str, T)]) -> Self {
        Self { rows, by_name: OnceLock::new() }
    }

    fn get(&self, name: &str) -> Option<T> {
        let each = || self.rows.iter().flat_map(|(names, value)| names.split(' ').map(|name| (name, *value))).collect();
        self.by_name.get_or_init(each).get(name).copied()
    }
}

/// The values of a row go from long to short.
static FORMATS: Table<&[&str]> = Table::new(&[
    ("date-time datetime", &["2025-03-14T09:26:53Z", "2025-03-14T09:26:53.000Z", "2025-03-14T09:26:53+00:00"]),
    ("date", &["2025-03-14"]),
    ("time", &["09:26:53Z", "09:26:53"]),
    ("duration", &["P3DT4H"]),
    ("email idn-email", &["jane.doe@example.com", "jo@example.com", "j@ex.io"]),
    ("hostname idn-hostname host-name", &["www.example.com", "ex.io"]),
    ("ipv4 ip-address", &["192.0.2.10"]),
    ("ipv6", &["2001:db8::8a2e:370:7334", "2001:db8::1"]),
    ("uri iri url", &["https://example.com/about", "https://ex.io"]),
    ("uri-reference iri-reference uriref", &["https://example.com/about", "/about"]),
    ("uri-template", &["https://example.com/items/{id}"]),
    ("json-pointer", &["/items/0"]),
    ("relative-json-pointer", &["1/name"]),
    ("regex", &["^[a-z]+$"]),
    ("byte base64", &["SGVsbG8sIHdvcmxkIQ==", "SGk="]),
    ("binary", &["(file contents)"]),
    ("password", &["correct-horse-battery"]),
    ("phone", &["+12025550143"]),
    ("color", &["#3b82f6"]),
]);

static STRINGS: Table<&[&str]> = Table::new(&[
    ("first_name given_name firstname forename given", &["Jane"]),
    ("last_name family_name lastname surname family", &["Doe"]),
    ("full_name display_name author contact_name", &["Jane Doe", "Jane"]),
    ("username user_name login nickname handle", &["janedoe", "jane"]),
    ("company company_name organization organisation", &["Acme Inc.", "Acme"]),
    ("filename file_name file", &["report.pdf"]),
    ("password secret passphrase", &["correct-horse-battery", "Str0ng!Passw0rd"]),
    ("phone telephone mobile fax phone_number tel", &["+12025550143", "2025550143"]),
    ("street address address1 line1", &["221 Market Street"]),
    ("city town", &["Portland"]),
    ("province region", &["Oregon", "OR"]),
    ("zip zipcode postcode postal_code zip_code", &["97205"]),
    ("country country_code", &["US", "USA"]),
    ("currency currency_code", &["USD", "usd"]),
    ("locale", &["en-US", "en_US", "en"]),
    ("language lang", &["en", "eng"]),
    ("timezone time_zone tz", &["America/New_York", "UTC"]),
    ("iban", &["DE89370400440532013000"]),
    ("sku", &["SKU-1042"]),
    ("isbn", &["9780306406157"]),
    ("mime_type media_type content_type mimetype", &["application/pdf"]),
    ("accept", &["application/json"]),
    ("authorization", &["Bearer YOUR_TOKEN"]),
    ("user_agent", &["curl/8.5.0"]),
    ("version", &["1.4.2", "1"]),
    ("status state", &["active"]),
    ("type kind category", &["standard"]),
    ("role", &["member"]),
    ("slug", &["getting-started"]),
    ("path", &["/docs/getting-started"]),
    ("tag label keyword", &["featured", "new"]),
    ("title subject headline caption", &["Getting started"]),
    ("description summary excerpt bio", &["A short description."]),
    ("message text body content comment note reason details raw rendered", &["Thanks, this looks good."]),
    ("q query search filter", &["coffee"]),
    ("sort order_by sort_by orderby", &["created_at"]),
    ("branch", &["main"]),
    ("cidr", &["192.0.2.0/24"]),
    ("price amount total", &["19.99"]),
    ("number", &["1042"]),
    ("code", &["A1B2C3"]),
    ("key", &["key"]),
]);

/// Names that imply a format.
static NAMED_FORMATS: Table<&str> = Table::new(&[
    ("email mail email_address", "email"),
    ("url uri href link website homepage", "uri"),
    ("at on timestamp datetime time created updated modified expires since", "date-time"),
    ("date birthday dob day", "date"),
    ("host hostname domain domain_name", "hostname"),
    ("ip ip_address", "ipv4"),
    ("color colour", "color"),
    ("uuid guid", "uuid"),
]);

/// Digits and exponent.
static NUMBERS: Table<(i128, i32)> = Table::new(&[
    ("per_page limit page_size max_results", (20, 0)),
    ("page version position index rank priority level order", (1, 0)),
    ("offset skip", (0, 0)),
    ("price amount cost balance fee subtotal tax", (1999, -2)),
    ("cents", (1999, 0)),
    ("total count", (42, 0)),
    ("quantity qty", (2, 0)),
    ("age", (34, 0)),
    ("year", (2025, 0)),
    ("month", (3, 0)),
    ("day days", (14, 0)),
    ("port", (8080, 0)),
    ("status status_code", (200, 0)),
    ("lat latitude", (455_231, -4)),
    ("lng lon longitude", (-1_226_765, -4)),
    ("size bytes length", (2048, 0)),
    ("width", (1280, 0)),
    ("height", (720, 0)),
    ("timeout ttl seconds duration interval expires_in retry_after", (60, 0)),
    ("rating score", (45, -1)),
    ("rate ratio", (25, -2)),
    ("percent percentage", (25, 0)),
    ("at timestamp time created updated", (1_741_944_413, 0)),
]);

static OPAQUE: Table<()> =
    Table::new(&[("token hash sha digest checksum signature etag nonce fingerprint cursor api_key access_key", ())]);

static IDENTIFIERS: Table<()> = Table::new(&[("id identifier identity", ())]);
const PEOPLE: &str = "user person people author customer member contact owner employee patient";

fn lists(names: &str, word: &str) -> bool {
    names.split(' ').any(|name| name == word)
}

impl Hint {
    pub fn new(merged: &Merged, spec: &ValueSpec) -> Self {
        let origin = merged.parts.first().map(|part| &merged.graph.get(merged.graph.origin(part.id)).place);
        // The name of an inline schema is the property's; for an item or a choice it is that of the nearest one.
        let mut names: Vec<_> = origin.map(|place| place.name).into_iter().chain([spec.name]).map(words).collect();
        names.dedup();
        let seed = origin.map_or_else(|| stable_hash(0, spec.name.as_bytes()) as u32, |place| place.seed);
        Self {
            names,
            owner: origin.map(|place| words(place.owner)).unwrap_or_default(),
            seed: seed as usize,
            variant: spec.variant,
        }
    }

    /// The entry for the last two words of a name, else for its last word, in the singular too.
    fn find<T: Copy>(&self, table: &Table<T>) -> Option<T> {
        let singular = |name: &str| {
            table.get(name.strip_suffix('s')?).or_else(|| table.get(&format!("{}y", name.strip_suffix("ies")?)))
        };
        let entry = |name: &str| table.get(name).or_else(|| singular(name));
        self.names.iter().find_map(|words| match &words[..] {
            [.., before, last] => entry(&[before, "_", last].concat()).or_else(|| entry(last)),
            _ => entry(words.first()?),
        })
    }

    fn ends_with(&self, names: &'static str) -> bool {
        let is_listed =
            |word: &String| lists(names, word) || word.strip_suffix('s').is_some_and(|word| lists(names, word));
        self.names.iter().any(|words| words.last().is_some_and(is_listed))
    }

    pub fn is_identifier(&self) -> bool {
        self.find(&IDENTIFIERS).is_some()
    }

    fn hex(&self, digits: usize) -> String {
        let block = |number: usize| {
            let hash = stable_hash(self.seed as u64, format!("{}-{number}-example", self.variant).as_bytes());
            format!("{:016x}", hash ^ (hash >> 29))
        };
        (0..digits.div_ceil(16)).map(block).collect::<String>()[..digits].to_owned()
    }

    fn uuid(&self) -> String {
        let hex = self.hex(32);
        format!("{}-{}-4{}-a{}-{}", &hex[..8], &hex[8..12], &hex[13..16], &hex[17..20], &hex[20..])
    }
}

/// The type of a field whose schema allows any.
pub fn likely_type(name: &str) -> Types {
    let hint = Hint { names: vec![words(name)], owner: Vec::new(), seed: 0, variant: 0 };
    if name.is_empty() {
        Types::OBJECT
    } else if hint.names[0].first().is_some_and(|word| lists("is has can", word)) || hint.ends_with("enabled active") {
        Types::BOOLEAN
    } else if hint.find(&STRINGS).is_none() && hint.find(&NAMED_FORMATS).is_none() && hint.find(&NUMBERS).is_some() {
        Types::NUMBER
    } else {
        Types::STRING
    }
}

pub fn boolean(hint: &Hint) -> bool {
    !hint.ends_with(
        "deleted disabled archived locked suspended banned blocked cancelled canceled expired failed hidden error",
    )
}

pub fn number(hint: &Hint, whole: bool) -> Decimal {
    match hint.find(&NUMBERS) {
        _ if hint.is_identifier() => Decimal::new(1000 + hint.seed as i128 % 9000, 0),
        // A whole price is in cents.
        Some((digits, -2)) if whole => Decimal::new(digits, 0),
        Some((digits, exponent)) => Decimal::new(digits, exponent),
        None if whole => Decimal::new(3, 0),
        None => Decimal::new(125, -1),
    }
}

fn of_format(format: &str, hint: &Hint) -> Vec<String> {
    let listed = FORMATS.get(format).unwrap_or_default();
    let mut values: Vec<_> = listed.iter().map(|value| (*value).to_owned()).collect();
    let is_image =
        hint.names.iter().flatten().any(|word| lists("image avatar photo logo icon thumbnail picture", word));
    let is_hook = hint.names.iter().flatten().any(|word| lists("callback webhook redirect", word));
    match format {
        "uuid" | "guid" => values.push(hint.uuid()),
        "uri" | "url" if is_image => values.insert(0, "https://example.com/images/photo.png".to_owned()),
        "uri" | "url" if is_hook => values.insert(0, "https://example.com/callback".to_owned()),
        _ => {}
    }
    values
}

pub fn strings(hint: &Hint, merged: &Merged) -> Vec<String> {
    let encoded = merged.scalars().find_map(|rules| rules.content_encoding).map(str::to_ascii_lowercase);
    let mut values = merged.format().or(encoded.as_deref()).map(|format| of_format(format, hint)).unwrap_or_default();
    match merged.scalars().find_map(|rules| rules.content_type) {
        Some("text/html") => values.push("<p>Hello, world!</p>".to_owned()),
        Some("application/json") => values.push(r#"{"key":"value"}"#.to_owned()),
        _ => {}
    }
    if values.is_empty() {
        values = by_name(hint, merged);
    }
    let lower = values.iter().filter(|value| value.contains(' ')).map(|value| crate::text::slug(value));
    values.extend(lower.collect::<Vec<_>>());
    if hint.variant > 0 && !hint.is_identifier() && merged.format() != Some("uuid") {
        values = values.iter().map(|value| vary(value, hint.variant)).collect();
    }
    values
}

fn by_name(hint: &Hint, merged: &Merged) -> Vec<String> {
    let length = merged.length();
    let hex = |usual: usize| hint.hex(usual.max(length.min).min(length.max.unwrap_or(usize::MAX)));
    let own = hint.names.last().map(|words| words.join(" ")).filter(|name| !name.is_empty());
    if hint.is_identifier() {
        return vec![hex(12), hint.uuid(), hex(24), hex(32), (number(hint, true).to_string())];
    }
    if hint.find(&OPAQUE).is_some() {
        return vec![hex(32), hex(40), hex(64)];
    }
    let listed = hint.find(&STRINGS).map(|values| values.iter().map(|value| (*value).to_owned()).collect());
    let implied = hint.find(&NAMED_FORMATS).map(|format| of_format(format, hint));
    if let Some(values) = implied.or(listed) {
        return values;
    }
    let subject = own.as_deref().and_then(|own| own.strip_suffix(" name")).map_or(hint.owner.join(" "), str::to_owned);
    match own {
        _ if hint.ends_with("name") && subject.split(' ').any(|word| lists(PEOPLE, word.trim_end_matches('s'))) => {
            vec!["Jane Doe".to_owned()]
        }
        _ if hint.ends_with("name") && !subject.is_empty() && subject.len() < 24 => {
            vec![humanize(&format!("my {subject}"))]
        }
        Some(own) if own.len() < 32 && own.is_ascii() => vec![format!("Example {own}"), "example".to_owned()],
        _ => vec!["example".to_owned()],
    }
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
    let (head, tail) = value.split_at(value.find('@').or(value.find(".example")).unwrap_or(value.len()));
    format!("{head}{}{tail}", variant + 1)
}
