//! What the keywords about a value itself say: its bounds, its size, the values that it may take.

use serde_json::Value;

use crate::labels::{Labels, Phrase};
use crate::schema::{Bound, Extent, Merged, Types};
use crate::util::text::{code, shorten};

const MOST_VALUE_CHARACTERS: usize = 300;

/// "at most 3 items", and the verb that it needs after a subject, if it has none.
pub struct Fact {
    verb: Option<Phrase>,
    pub alone: String,
    /// Its words after a subject, where they differ.
    after_a_subject: Option<String>,
}

impl Fact {
    pub fn new(verb: Option<Phrase>, alone: String) -> Self {
        Self {
            verb,
            alone,
            after_a_subject: None,
        }
    }

    pub fn predicate(&self, labels: &Labels) -> String {
        let text = self.after_a_subject.as_ref().unwrap_or(&self.alone);
        self.verb
            .map_or_else(|| text.clone(), |verb| labels.say(verb, &[text]))
    }
}

pub fn value_code(value: &Value) -> String {
    code(&shorten(&value.to_string(), MOST_VALUE_CHARACTERS))
}

/// A keyword for a type that the value cannot have asks nothing, and is passed over.
pub fn facts(labels: &Labels, merged: &Merged) -> Vec<Fact> {
    let types = merged.types();
    let (is, has) = (
        |text| Fact::new(Some(Phrase::Is), text),
        |text| Fact::new(Some(Phrase::Has), text),
    );
    let mut facts: Vec<_> = allowed_values(labels, merged).into_iter().collect();
    if types.has(Types::INTEGER) {
        facts.extend(range(labels, merged.minimum(), merged.maximum()).map(is));
        let steps = merged.scalars().filter_map(|rules| rules.multiple_of);
        facts.extend(steps.map(|step| is(labels.say(Phrase::MultipleOf, &[&step.to_string()]))));
    }
    if types.has(Types::STRING) {
        facts.extend(
            extent(
                labels,
                merged.length(),
                [Phrase::Character, Phrase::Characters],
            )
            .map(has),
        );
        let patterns = merged.scalars().filter_map(|rules| rules.pattern.as_ref());
        facts.extend(patterns.map(|pattern| {
            Fact::new(None, labels.say(Phrase::Matches, &[&code(&pattern.source)]))
        }));
    }
    for rules in merged.scalars() {
        facts.extend(
            rules
                .content_type
                .map(|media_type| Fact::new(None, labels.say(Phrase::Holds, &[&code(media_type)]))),
        );
        facts.extend(
            rules
                .content_encoding
                .map(|encoding| is(labels.say(Phrase::EncodedAs, &[&code(encoding)]))),
        );
    }
    if types.has(Types::ARRAY) {
        facts.extend(extent(labels, merged.item_count(), [Phrase::Item, Phrase::Items]).map(has));
        facts.extend(
            merged
                .arrays()
                .any(|rules| rules.unique)
                .then(|| has(labels.say(Phrase::Unique, &[]))),
        );
    }
    if types.has(Types::OBJECT) {
        facts.extend(
            extent(
                labels,
                merged.property_count(),
                [Phrase::Property, Phrase::Properties],
            )
            .map(has),
        );
    }
    facts
}

fn allowed_values(labels: &Labels, merged: &Merged) -> Option<Fact> {
    let mut values: Vec<_> = merged
        .allowed_values()?
        .into_iter()
        .map(value_code)
        .collect();
    let null = value_code(&Value::Null);
    if merged.is_nullable() && !values.contains(&null) {
        values.push(null);
    }
    Some(match &values[..] {
        [] => Fact::new(None, labels.say(Phrase::NoValue, &[])),
        [only] => Fact {
            after_a_subject: Some(only.clone()),
            ..Fact::new(Some(Phrase::Is), labels.say(Phrase::Always, &[only]))
        },
        _ => Fact::new(
            Some(Phrase::Is),
            labels.say(Phrase::OneOf, &[&values.join(", ")]),
        ),
    })
}

/// "at most 3 items", where `noun` is the phrase for one and for several.
pub fn extent(labels: &Labels, extent: Extent, noun: [Phrase; 2]) -> Option<String> {
    let count = |number: usize| labels.say(noun[usize::from(number != 1)], &[&number.to_string()]);
    Some(match (extent.min, extent.max) {
        (0, None) => return None,
        (0, Some(max)) => labels.say(Phrase::AtMost, &[&count(max)]),
        (min, None) => labels.say(Phrase::AtLeast, &[&count(min)]),
        (min, Some(max)) if min == max => labels.say(Phrase::Exactly, &[&count(max)]),
        (min, Some(max)) => labels.say(Phrase::Between, &[&min.to_string(), &count(max)]),
    })
}

fn range(labels: &Labels, minimum: Option<Bound>, maximum: Option<Bound>) -> Option<String> {
    if let Some((min, max)) = minimum
        .zip(maximum)
        .filter(|(min, max)| !min.exclusive && !max.exclusive)
    {
        return Some(labels.say(
            Phrase::Range,
            &[&min.value.to_string(), &max.value.to_string()],
        ));
    }
    let side = |bound: Bound, open, closed| {
        labels.say(
            if bound.exclusive { open } else { closed },
            &[&bound.value.to_string()],
        )
    };
    let sides = [
        minimum.map(|min| side(min, Phrase::GreaterThan, Phrase::AtLeast)),
        maximum.map(|max| side(max, Phrase::LessThan, Phrase::AtMost)),
    ];
    sides
        .into_iter()
        .flatten()
        .reduce(|min, max| labels.say(Phrase::And, &[&min, &max]))
}
