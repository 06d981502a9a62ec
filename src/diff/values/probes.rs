//! Makes probes: values at the edges of two schemas, of which some may fit the first and not the second.
//!
//! For `maxLength: 80` against `maxLength: 40`, the probes include the first schema's example stretched to 41
//! characters. A probe is only a guess, which the validator has to confirm.

use indexmap::IndexSet;
use serde_json::{Map, Value, json};

use super::applicable::{object_rules_with_branches, with_branches};
use super::sets;
use crate::example::minimal_value;
use crate::schema::{CountRange, Decimal, Inclusion, Merged, ScalarRules, SchemaIds, Types};

/// The most characters in a probe.
pub const MAX_LENGTH: usize = 10_000;
/// The most items or fields in a probe.
pub const MAX_COUNT: usize = 300;
/// The most bounds, patterns, listed values or names that are taken from the schemas for one kind of probe.
const MAX_HINTS: usize = 12;
/// How many different examples of a schema are tried.
const EXAMPLE_VARIANTS: usize = 3;
/// Names for a field that no schema declares.
const OTHER_NAMES: [&str; 3] = ["other", "X-1 y", "a"];
/// Strings of the checked formats that are much shorter or longer than their usual examples.
const FORMAT_EXTREMES: [&str; 5] = [
    "a@b",
    "a:b",
    "::",
    "1.1.1.1",
    "2030-01-01T00:00:00.000000000+00:00",
];
/// A pattern that matches no string.
const NO_MATCH: &str = r"[^\s\S]";

/// Makes the probes for one pair of schemas.
pub struct Prober<'m, 'a> {
    pub from: &'m Merged<'a>,
    pub to: &'m Merged<'a>,
}

impl<'a> Prober<'_, 'a> {
    /// Returns the probes of one JSON type, the most natural first.
    pub fn probes(&self, json_type: Types) -> Vec<Value> {
        if let Some(listed) = sets::listed_values(self.from, json_type) {
            return listed;
        }

        let mut probes = match json_type {
            Types::OBJECT => self.objects(),
            Types::ARRAY => self.arrays(),
            Types::STRING => self.strings(),
            Types::BOOLEAN => vec![json!(true), json!(false)],
            Types::NULL => vec![Value::Null],
            _ => self.numbers(),
        };
        probes.extend(listed_in_branches(self.to));
        probes.extend(listed_in_branches(self.from));
        probes.retain(|probe| json_type.has(Types::of(probe)));
        probes
    }

    /// Returns the rules for scalars in both schemas and their branches.
    fn scalar_rules(&self) -> impl Iterator<Item = &'a ScalarRules<'a>> {
        let to = scalar_rules_with_branches(self.to).take(MAX_HINTS);
        to.chain(scalar_rules_with_branches(self.from).take(MAX_HINTS))
    }

    /// Returns the multiples of some steps that lie around zero and around each bound.
    fn numbers(&self) -> Vec<Value> {
        let mut anchors = IndexSet::from([Decimal::ZERO]);
        let mut steps = IndexSet::from([Decimal::new(1, 0), Decimal::new(5, -1)]);
        for rules in self.scalar_rules() {
            steps.extend(rules.multiple_of);
            for bound in [rules.minimum, rules.maximum].into_iter().flatten() {
                anchors.insert(bound.value);
                steps.insert(Decimal::new(1, bound.value.exponent().min(0) - 1));
            }
        }

        let mut numbers = IndexSet::new();
        for step in steps {
            for anchor in &anchors {
                let offsets = [1, 0, -1, 2, -2].into_iter();
                numbers.extend(offsets.filter_map(|offset| nearby_multiple(*anchor, step, offset)));
            }
        }
        let mut probes: Vec<_> = numbers.into_iter().map(Decimal::to_value).collect();
        probes.extend(examples(self.from));
        probes
    }

    fn strings(&self) -> Vec<Value> {
        let mut texts = IndexSet::from(["abc".to_owned()]);
        for example in examples(self.from) {
            texts.extend(example.as_str().map(str::to_owned));
        }
        texts.extend(self.pattern_counterexamples());

        let lengths = edge_counts(self.scalar_rules().map(|rules| rules.length), MAX_LENGTH);
        for text in texts.clone() {
            for length in &lengths {
                texts.extend(resized(&text, *length));
            }
        }
        texts.extend(FORMAT_EXTREMES.map(str::to_owned));
        texts.extend(["A b-1!", "1", ""].map(str::to_owned));
        texts.into_iter().map(Value::from).collect()
    }

    /// Returns strings that match a pattern of `from` and not one of `to`.
    fn pattern_counterexamples(&self) -> Vec<String> {
        let own_pattern = self.from.scalars().find_map(|rules| rules.pattern.as_ref());
        let own_source = match own_pattern {
            Some(pattern) => pattern.source.as_str(),
            None => ".",
        };
        scalar_rules_with_branches(self.to)
            .filter_map(|rules| rules.pattern.as_ref())
            .filter(|pattern| pattern.source != own_source)
            .take(MAX_HINTS)
            .filter_map(|pattern| counterexample(own_source, &pattern.source))
            .collect()
    }

    fn arrays(&self) -> Vec<Value> {
        let sizes = [self.to, self.from]
            .into_iter()
            .flat_map(with_branches)
            .filter_map(|schema| Some(schema.array.as_ref()?.size))
            .take(MAX_HINTS);
        let least = self.from.item_count().min.min(MAX_COUNT);
        let mut counts = IndexSet::from([least, least + 1]);
        counts.extend(edge_counts(sizes, MAX_COUNT));

        let longest = counts.iter().copied().max().unwrap_or_default();
        let items = example_items(self.from, longest.max(2));
        let mut probes = Vec::new();
        for count in counts {
            probes.extend(items.get(..count).map(Value::from));
        }

        // The same item twice, and then other items in the first place.
        let mut varied: Vec<_> = items.iter().take(least.max(2)).cloned().collect();
        if let [first, second, ..] = varied.as_mut_slice() {
            *second = first.clone();
            probes.push(Value::from(varied.clone()));
        }
        for item in plain_values() {
            let mut varied: Vec<_> = items.iter().take(least.max(1)).cloned().collect();
            if let Some(first) = varied.first_mut() {
                *first = item;
                probes.push(Value::from(varied));
            }
        }
        probes.extend(examples(self.from));
        probes
    }

    /// Returns the least object, and that object with one field more or with many.
    fn objects(&self) -> Vec<Value> {
        let least = least_object(self.from, &[]);
        let mut probes = vec![Value::Object(least.clone())];

        let mut names = self.tested_names();
        names.extend(self.other_names());
        for name in &names {
            probes.extend(self.objects_with(name));
        }

        let mut grown = least;
        let most = self
            .to
            .property_count()
            .max
            .unwrap_or(MAX_HINTS)
            .min(MAX_COUNT);
        let declared = self.from.properties().into_keys().map(str::to_owned);
        let numbered = (1..=most + 1).map(|number| format!("other{number}"));
        for name in declared.chain(numbered) {
            if grown.len() > most {
                break;
            }
            if let Some(value) = examples(&field_of(self.from, &name)).next() {
                grown.entry(name).or_insert(value);
            }
            if grown.len() <= MAX_HINTS || grown.len() > most {
                probes.push(Value::Object(grown.clone()));
            }
        }
        probes.extend(examples(self.from));
        probes
    }

    /// Returns the least object that has the field `name`, with various values for that field.
    pub fn objects_with(&self, name: &str) -> Vec<Value> {
        let mut values: Vec<_> = examples(&field_of(self.from, name)).collect();
        let tests =
            object_rules_with_branches(self.to).filter_map(|rules| rules.properties.get(name));
        for id in tests.take(MAX_HINTS) {
            values.extend(examples(&self.to.graph.merge(&[*id])).next());
        }
        values.extend(plain_values());

        let object = least_object(self.from, &[name]);
        let mut probes = Vec::new();
        for value in values {
            let mut probe = object.clone();
            probe.insert(name.to_owned(), value);
            probes.push(Value::Object(probe));
        }
        probes
    }

    /// Returns the names on which the rules of `to` may depend, those in its innermost branches first.
    fn tested_names(&self) -> IndexSet<String> {
        let mut names = IndexSet::new();
        for schema in with_branches(self.to).into_iter().rev() {
            if let Some(logic) = &schema.logic {
                names.extend(logic.dependent_schemas.iter().map(|(trigger, _)| *trigger));
            }
            if let Some(rules) = &schema.object {
                names.extend(rules.dependent_required.iter().map(|(trigger, _)| *trigger));
                names.extend(rules.required.keys().copied());
                names.extend(rules.properties.keys().copied().take(MAX_HINTS));
            }
        }
        names
            .into_iter()
            .take(MAX_HINTS)
            .map(str::to_owned)
            .collect()
    }

    /// Returns names that neither schema declares: some plain ones, and one for each of their `patternProperties`.
    pub fn other_names(&self) -> Vec<String> {
        let all_rules = self.from.objects().chain(self.to.objects());
        let of_patterns = all_rules
            .flat_map(|rules| &rules.patterns)
            .take(MAX_HINTS)
            .filter_map(|(pattern, _)| counterexample(&pattern.source, NO_MATCH));

        let mut names = Vec::from(OTHER_NAMES.map(str::to_owned));
        names.extend(of_patterns);
        for id in self.to.objects().filter_map(|rules| rules.property_names) {
            let lengths = [self.to.graph.merge(&[id]).length()];
            names.extend(
                edge_counts(lengths, MAX_LENGTH)
                    .into_iter()
                    .map(|length| "a".repeat(length)),
            );
        }
        names.retain(|name| !self.from.declares(name) && !self.to.declares(name));
        names
    }
}

/// Returns an object of `merged` that has the fields `present`, and as few others as can be found.
pub fn least_object(merged: &Merged, present: &[&str]) -> Map<String, Value> {
    let found = minimal_value(merged.graph, &sets::outermost_ids(merged), present, 0);
    let mut object = match found {
        Some(Value::Object(members)) => members,
        _ => Map::new(),
    };
    for name in sets::required_names(merged) {
        if !object.contains_key(name)
            && let Some(value) = examples(&field_of(merged, name)).next()
        {
            object.insert(name.to_owned(), value);
        }
    }

    // An author's example has optional fields too.
    let mut required = object.clone();
    required.retain(|name, _| merged.requires(name) || present.contains(&name.as_str()));
    if required.len() < object.len() && sets::accepts(merged, &Value::Object(required.clone())) {
        return required;
    }
    object
}

/// Returns up to `count` items for a list of `merged`, which differ where they can.
pub fn example_items(merged: &Merged, count: usize) -> Vec<Value> {
    let is_unique = merged.arrays().any(|rules| rules.unique);
    let mut items: Vec<Value> = Vec::new();
    for position in 0..count.min(MAX_COUNT + 1) {
        if !is_unique && position > merged.tuple_length() {
            items.extend(items.last().cloned());
            continue;
        }

        let ids: SchemaIds = merged.item_schemas(position);
        let variant = if is_unique { position } else { 0 };
        match minimal_value(merged.graph, &ids, &[], variant) {
            Some(item) => items.push(item),
            None => break,
        }
    }
    items
}

fn field_of<'a>(object: &Merged<'a>, name: &str) -> Merged<'a> {
    object.graph.merge(&object.property_schemas(name))
}

fn examples<'m>(merged: &'m Merged) -> impl Iterator<Item = Value> + 'm {
    let ids = sets::outermost_ids(merged);
    let graph = merged.graph;
    (0..EXAMPLE_VARIANTS).map_while(move |variant| minimal_value(graph, &ids, &[], variant))
}

/// Returns one value of each type.
fn plain_values() -> [Value; 7] {
    [
        json!("abc"),
        json!(1),
        json!(0.5),
        json!(true),
        json!(null),
        json!([]),
        json!({}),
    ]
}

fn scalar_rules_with_branches<'a>(
    merged: &Merged<'a>,
) -> impl Iterator<Item = &'a ScalarRules<'a>> + use<'a> {
    with_branches(merged)
        .into_iter()
        .filter_map(|schema| schema.scalar.as_deref())
}

/// Returns the first values of the `const` and `enum` keywords in `merged` and its branches.
fn listed_in_branches(merged: &Merged) -> Vec<Value> {
    scalar_rules_with_branches(merged)
        .flat_map(|rules| {
            rules
                .constant
                .iter()
                .chain(rules.enum_values.iter().flatten())
        })
        .take(MAX_HINTS)
        .cloned()
        .collect()
}

/// Returns the counts up to `limit` that lie just outside and just inside each of `ranges`.
fn edge_counts(ranges: impl IntoIterator<Item = CountRange>, limit: usize) -> IndexSet<usize> {
    let mut counts = IndexSet::new();
    for range in ranges {
        if range.min > 0 {
            counts.extend([range.min - 1, range.min]);
        }
        if let Some(max) = range.max {
            counts.extend([max.saturating_add(1), max]);
        }
    }
    counts.retain(|count| *count <= limit);
    counts
}

/// Returns the multiple of `step` that is `offset` steps from the last one at or below `anchor`.
fn nearby_multiple(anchor: Decimal, step: Decimal, offset: i128) -> Option<Decimal> {
    let exponent = step.exponent();
    let step_units = step.in_units(exponent)?;
    let steps_to_anchor = anchor.in_units(exponent)?.checked_div_euclid(step_units)?;
    let units = steps_to_anchor
        .checked_add(offset)?
        .checked_mul(step_units)?;
    Some(Decimal::new(units, exponent))
}

/// Returns `text` with `length` characters, by cutting it or by repeating one character at its end, start or middle.
fn resized(text: &str, length: usize) -> Vec<String> {
    let characters: Vec<_> = text.chars().collect();
    let count = characters.len();
    if length <= count {
        let start = String::from_iter(&characters[..length]);
        let end = String::from_iter(&characters[count - length..]);
        return vec![start, end];
    }
    if count == 0 {
        return Vec::new();
    }

    let mut texts = Vec::new();
    for position in [count - 1, 0, count / 2] {
        let mut stretched = String::from_iter(&characters[..position]);
        stretched += &characters[position].to_string().repeat(length - count);
        stretched.extend(&characters[position..]);
        texts.push(stretched);
    }
    texts
}

fn counterexample(matching: &str, not_matching: &str) -> Option<String> {
    match Inclusion::of(matching, not_matching) {
        Inclusion::No(text) => Some(text),
        Inclusion::Yes | Inclusion::Unknown => None,
    }
}
