//! Puts the simple keywords of a value into words: its bounds, its size and its allowed values.

use serde_json::Value;

use crate::labels::{Labels, Phrase};
use crate::schema::{Bound, CountRange, Merged, Types};
use crate::util::text::{code_span, shorten};

/// A longer value is shortened in a sentence.
const MAX_VALUE_CHARACTERS: usize = 300;

/// One keyword in words. A fact can stand alone ("at most 3 items") or follow a subject ("has at
/// most 3 items").
pub struct Fact {
    /// The wording without a subject.
    pub text: String,
    /// The verb that joins the fact to a subject. `None` if `text` starts with its own verb.
    verb: Option<Phrase>,
    /// The wording after the verb, where it differs from `text`.
    text_after_verb: Option<String>,
}

impl Fact {
    /// A fact that follows a subject with "is".
    pub fn is(text: String) -> Self {
        Self::new(Some(Phrase::Is), text)
    }

    /// A fact that follows a subject with "has".
    pub fn has(text: String) -> Self {
        Self::new(Some(Phrase::Has), text)
    }

    /// A fact that brings its own verb, such as "matches `^a`".
    fn with_own_verb(text: String) -> Self {
        Self::new(None, text)
    }

    fn new(verb: Option<Phrase>, text: String) -> Self {
        Self {
            text,
            verb,
            text_after_verb: None,
        }
    }

    /// The wording after a subject, including the verb.
    pub fn predicate(&self, labels: &Labels) -> String {
        let text = self.text_after_verb.as_ref().unwrap_or(&self.text);
        match self.verb {
            Some(verb) => labels.format(verb, &[text]),
            None => text.clone(),
        }
    }
}

/// The phrases that count something, such as "1 item" and "2 items".
#[derive(Clone, Copy)]
pub struct CountNoun {
    singular: Phrase,
    plural: Phrase,
}

impl CountNoun {
    const CHARACTERS: Self = Self::new(Phrase::Character, Phrase::Characters);
    pub const ITEMS: Self = Self::new(Phrase::Item, Phrase::Items);
    const PROPERTIES: Self = Self::new(Phrase::Property, Phrase::Properties);

    const fn new(singular: Phrase, plural: Phrase) -> Self {
        Self { singular, plural }
    }

    fn count(self, labels: &Labels, number: usize) -> String {
        let phrase = if number == 1 {
            self.singular
        } else {
            self.plural
        };
        labels.format(phrase, &[&number.to_string()])
    }
}

/// Returns `value` as JSON in a Markdown code span.
pub fn value_code(value: &Value) -> String {
    code_span(&shorten(&value.to_string(), MAX_VALUE_CHARACTERS))
}

/// Returns the facts about a value. Keywords for a type that the value cannot have are skipped,
/// because they constrain nothing.
pub fn facts(labels: &Labels, merged: &Merged) -> Vec<Fact> {
    let types = merged.types();
    let mut facts = Vec::new();

    if let Some(fact) = allowed_values(labels, merged) {
        facts.push(fact);
    }
    if types.has(Types::INTEGER) {
        add_number_facts(labels, merged, &mut facts);
    }
    if types.has(Types::STRING) {
        add_string_facts(labels, merged, &mut facts);
    }
    add_content_facts(labels, merged, &mut facts);
    if types.has(Types::ARRAY) {
        add_array_facts(labels, merged, &mut facts);
    }
    if types.has(Types::OBJECT)
        && let Some(size) = size_text(labels, merged.property_count(), CountNoun::PROPERTIES)
    {
        facts.push(Fact::has(size));
    }
    facts
}

/// The fact for `const` and `enum`.
fn allowed_values(labels: &Labels, merged: &Merged) -> Option<Fact> {
    let allowed = merged.allowed_values()?;
    let mut values: Vec<_> = allowed.into_iter().map(value_code).collect();
    let null = value_code(&Value::Null);
    if merged.is_nullable() && !values.contains(&null) {
        values.push(null);
    }

    let fact = match &values[..] {
        [] => Fact::with_own_verb(labels.format(Phrase::NoValue, &[])),
        [only] => Fact {
            text_after_verb: Some(only.clone()),
            ..Fact::is(labels.format(Phrase::Always, &[only]))
        },
        _ => Fact::is(labels.format(Phrase::OneOf, &[&values.join(", ")])),
    };
    Some(fact)
}

fn add_number_facts(labels: &Labels, merged: &Merged, facts: &mut Vec<Fact>) {
    if let Some(range) = range_text(labels, merged.minimum(), merged.maximum()) {
        facts.push(Fact::is(range));
    }
    for step in merged.scalars().filter_map(|rules| rules.multiple_of) {
        facts.push(Fact::is(
            labels.format(Phrase::MultipleOf, &[&step.to_string()]),
        ));
    }
}

fn add_string_facts(labels: &Labels, merged: &Merged, facts: &mut Vec<Fact>) {
    if let Some(length) = size_text(labels, merged.length(), CountNoun::CHARACTERS) {
        facts.push(Fact::has(length));
    }
    for pattern in merged.scalars().filter_map(|rules| rules.pattern.as_ref()) {
        let text = labels.format(Phrase::Matches, &[&code_span(&pattern.source)]);
        facts.push(Fact::with_own_verb(text));
    }
}

/// Adds the facts for `contentMediaType` and `contentEncoding`.
fn add_content_facts(labels: &Labels, merged: &Merged, facts: &mut Vec<Fact>) {
    for rules in merged.scalars() {
        if let Some(media_type) = rules.content_type {
            let text = labels.format(Phrase::Holds, &[&code_span(media_type)]);
            facts.push(Fact::with_own_verb(text));
        }
        if let Some(encoding) = rules.content_encoding {
            facts.push(Fact::is(
                labels.format(Phrase::EncodedAs, &[&code_span(encoding)]),
            ));
        }
    }
}

fn add_array_facts(labels: &Labels, merged: &Merged, facts: &mut Vec<Fact>) {
    if let Some(size) = size_text(labels, merged.item_count(), CountNoun::ITEMS) {
        facts.push(Fact::has(size));
    }
    if merged.arrays().any(|rules| rules.unique) {
        facts.push(Fact::has(labels.format(Phrase::Unique, &[])));
    }
}

/// Words the bounds on a count, such as "at most 3 items". Returns `None` if there are none.
pub fn size_text(labels: &Labels, extent: CountRange, noun: CountNoun) -> Option<String> {
    let count = |number| noun.count(labels, number);
    let text = match (extent.min, extent.max) {
        (0, None) => return None,
        (0, Some(max)) => labels.format(Phrase::AtMost, &[&count(max)]),
        (min, None) => labels.format(Phrase::AtLeast, &[&count(min)]),
        (min, Some(max)) if min == max => labels.format(Phrase::Exactly, &[&count(max)]),
        (min, Some(max)) => labels.format(Phrase::Between, &[&min.to_string(), &count(max)]),
    };
    Some(text)
}

/// Words the bounds on a number. Returns `None` if there are none.
fn range_text(labels: &Labels, minimum: Option<Bound>, maximum: Option<Bound>) -> Option<String> {
    let text = match (minimum, maximum) {
        (None, None) => return None,
        (Some(min), None) => minimum_text(labels, min),
        (None, Some(max)) => maximum_text(labels, max),
        (Some(min), Some(max)) if !min.exclusive && !max.exclusive => labels.format(
            Phrase::Range,
            &[&min.value.to_string(), &max.value.to_string()],
        ),
        (Some(min), Some(max)) => labels.format(
            Phrase::And,
            &[&minimum_text(labels, min), &maximum_text(labels, max)],
        ),
    };
    Some(text)
}

fn minimum_text(labels: &Labels, minimum: Bound) -> String {
    let phrase = if minimum.exclusive {
        Phrase::GreaterThan
    } else {
        Phrase::AtLeast
    };
    labels.format(phrase, &[&minimum.value.to_string()])
}

fn maximum_text(labels: &Labels, maximum: Bound) -> String {
    let phrase = if maximum.exclusive {
        Phrase::LessThan
    } else {
        Phrase::AtMost
    };
    labels.format(phrase, &[&maximum.value.to_string()])
}
