//! Looks for the witness of a finding: a value that the sender's schemas allow and the receiver's refuse.
//!
//! ```text
//! finding              name: "now has the maximum length 3, where it had 5"
//! 1. a probe           "abcc"                     fits the old `name` and not the new
//! 2. the whole value   {"id": 1, "name": "abcc"}  fits the old body and not the new
//! ```
//!
//! The validator confirms both steps. Findings come from comparing one keyword at a time, so another keyword or
//! another choice may leave no such value. A finding is put in doubt if the sender's values were tried, and the
//! receiver refused none of them.

use serde_json::Value;

use super::finding::{Finding, IS_GONE, ValueSegment};
use super::probes::{Prober, example_items, least_object};
use super::question::{CompareMode, Side, SubsetQuestion};
use super::relevance::{can_be_probed, is_about_absence, is_relevant};
use super::schema_pair::SchemaPair;
use super::sets;
use crate::diagnostic::Code;
use crate::schema::{Merged, MessageContext, MessageFields, Types, Validator};
use crate::util::text::code_span;
use crate::util::value::unquoted;

/// The most characters of a witness that is shown.
const MAX_SHOWN_CHARACTERS: usize = 60;
/// The most refused probes around which a whole value is built.
const MAX_EMBEDDED_PROBES: usize = 4;
/// The types of probes, in the order in which they are tried.
const PROBED_TYPES: [Types; 6] = [
    Types::STRING,
    Types::NUMBER,
    Types::OBJECT,
    Types::ARRAY,
    Types::BOOLEAN,
    Types::NULL,
];

/// One of the questions on the way from a whole body or parameter to a finding.
pub struct RouteStep<'a> {
    pub question: SubsetQuestion<'a>,
    /// The field or item that leads from the previous question's value to this one's. It is `None`
    /// if both questions are about the same value.
    pub segment: Option<ValueSegment>,
}

/// The outcome of the search for a witness.
pub enum Evidence {
    /// There is a witness. It comes as a sentence if it is fit to be shown.
    Confirmed(Option<String>),
    /// Values of the sender were tried, and the receiver refused none.
    Doubtful,
    /// The search says nothing either way, for example because the validator does not check the keyword.
    Inconclusive,
}

/// The search for the witness of one finding.
pub struct WitnessSearch<'s, 'a> {
    pub schemas: &'s SchemaPair<'a>,
    pub finding: &'s Finding,
    /// The questions from the whole value to the one that has the finding.
    pub route: &'s [RouteStep<'a>],
    /// Whether the value travels as text, so that the receiver cannot tell `1` from `"1"`.
    pub is_text: bool,
    /// Whether either API has private parts. A field that is public in one may be private in the other.
    pub has_private_parts: bool,
}

impl<'a> WitnessSearch<'_, 'a> {
    pub fn run(&self) -> Evidence {
        let Some(last) = self.route.last() else {
            return Evidence::Inconclusive;
        };
        let from = self.schemas.merge(&last.question.from);
        let to = self.schemas.merge(&last.question.to);
        if !self.is_about_values(&last.question, &from, &to) {
            return Evidence::Inconclusive;
        }

        // The last question may be about one choice, and another choice may accept the value.
        let mut questions = self.route.iter().map(|step| &step.question);
        let whole = questions
            .rfind(|question| question.is_whole_value)
            .unwrap_or(&last.question);

        let mut has_tried_a_value = false;
        let mut refused = Vec::new();
        for probe in self.probes(&last.question, &from, &to) {
            let is_relevant = is_relevant(self.finding, &probe, &to);
            if (has_tried_a_value && !is_relevant) || !self.allows(&last.question.from, &probe) {
                continue;
            }
            has_tried_a_value = true;
            if is_relevant && self.refuses_in_any_spelling(whole, &probe) {
                refused.push(probe);
            }
            if refused.len() == MAX_EMBEDDED_PROBES {
                break;
            }
        }

        if !refused.is_empty() {
            self.confirm_as_whole_values(&refused)
        } else if has_tried_a_value && can_be_probed(self.finding, &from, &to) {
            Evidence::Doubtful
        } else {
            Evidence::Inconclusive
        }
    }

    /// Whether validating a value can confirm the finding. It cannot if the finding says "is gone",
    /// is in a merge patch, or is about a read-only or write-only field.
    fn is_about_values(
        &self,
        question: &SubsetQuestion,
        from: &Merged<'a>,
        to: &Merged<'a>,
    ) -> bool {
        if self.finding.statement == IS_GONE || question.from.is_partial || question.to.is_partial {
            return false;
        }
        let Some(name) = &self.finding.field else {
            return true;
        };
        ![from, to].into_iter().any(|object| {
            let field = object.graph.merge(&object.property_schemas(name));
            field.any(|schema| schema.marks.read_only.is_on() || schema.marks.write_only)
        })
    }

    /// Returns the probes for the finding. Those of each type are made only once they are needed.
    fn probes<'p>(
        &'p self,
        question: &SubsetQuestion,
        from: &'p Merged<'a>,
        to: &'p Merged<'a>,
    ) -> impl Iterator<Item = Value> + use<'p, 'a> {
        let mut types = question.types & sets::possible_types(from);
        if self.finding.field.is_some() {
            types = types & Types::OBJECT;
        }
        let also_required: Vec<_> = question.from.also_required.to_vec();

        PROBED_TYPES
            .into_iter()
            .filter(move |json_type| *json_type & types != Types::NONE)
            .flat_map(move |json_type| {
                self.probes_of_type(json_type, &Prober { from, to }, &also_required)
            })
            .filter(move |probe| Types::of(probe) & types != Types::NONE)
    }

    fn probes_of_type(
        &self,
        json_type: Types,
        prober: &Prober,
        also_required: &[String],
    ) -> Vec<Value> {
        if json_type != Types::OBJECT {
            return prober.probes(json_type);
        }

        let present: Vec<_> = also_required.iter().map(String::as_str).collect();
        let least = least_object(prober.from, &present);
        let mut objects = match (&self.finding.field, self.finding.code) {
            (
                Some(name),
                Code::NowRequired | Code::NowOptional | Code::FieldAdded | Code::FieldRemoved,
            ) => {
                if is_about_absence(self.finding, prober.to) {
                    let mut without = least.clone();
                    without.shift_remove(name);
                    vec![Value::Object(without), Value::Object(least.clone())]
                } else {
                    prober.objects_with(name)
                }
            }
            _ => prober.probes(json_type),
        };

        for object in objects.iter_mut().filter_map(Value::as_object_mut) {
            for name in also_required {
                if let Some(value) = least.get(name) {
                    object.entry(name).or_insert_with(|| value.clone());
                }
            }
        }
        objects
    }

    fn confirm_as_whole_values(&self, refused: &[Value]) -> Evidence {
        let Some(root) = self.route.first().map(|step| &step.question) else {
            return Evidence::Inconclusive;
        };

        let mut evidence = Evidence::Inconclusive;
        for probe in refused {
            for whole in self.whole_values_around(probe) {
                if !self.allows(&root.from, &whole) {
                    continue;
                }
                if self.refuses(root, &whole) {
                    let sent = self.as_sent(root, whole);
                    let sentence = sent.and_then(|sent| self.sentence(root.mode, probe, &sent));
                    return Evidence::Confirmed(sentence);
                }
                evidence = Evidence::Doubtful;
            }
        }
        evidence
    }

    /// Returns the witness `whole` without the read-only or write-only fields that its sender leaves out, if it is
    /// still a witness then.
    fn as_sent(&self, root: &SubsetQuestion, whole: Value) -> Option<Value> {
        let context = root.from.message_context(root.mode);
        let mut sent = whole.clone();
        remove_omitted_fields(&mut sent, &self.schemas.merge(&root.from), context);
        if sent == whole {
            return Some(whole);
        }

        let mut validator = Validator::new(self.schemas.graph(&root.from));
        validator.check_formats = true;
        validator.context = context;
        let is_allowed = validator.accepts(&root.from.ids, &sent)
            && !lacks_what_the_link_requires(&root.from, &sent);
        if is_allowed && self.refuses(root, &sent) {
            Some(sent)
        } else {
            None
        }
    }

    /// Returns values of the whole body or parameter that hold `probe` at the place of the finding.
    fn whole_values_around(&self, probe: &Value) -> Vec<Value> {
        let mut values = vec![probe.clone()];
        for pair in self.route.windows(2).rev() {
            if let [parent, step] = pair
                && let Some(segment) = &step.segment
            {
                values = self.containers(&parent.question, segment, &values);
            }
        }
        values
    }

    /// Returns objects or lists for the sender of `parent` that hold one of `values` at `segment`.
    fn containers(
        &self,
        parent: &SubsetQuestion,
        segment: &ValueSegment,
        values: &[Value],
    ) -> Vec<Value> {
        let from = self.schemas.merge(&parent.from);
        let to = self.schemas.merge(&parent.to);
        let tuple_length = from.tuple_length().max(to.tuple_length());

        let names = match segment {
            ValueSegment::Item => return lists_around(&from, tuple_length, values),
            ValueSegment::Field(name) if from.declares(name) || to.declares(name) => {
                vec![name.clone()]
            }
            ValueSegment::Field(name) if name == ValueSegment::OTHER_FIELDS => Prober {
                from: &from,
                to: &to,
            }
            .other_names(),
            ValueSegment::Field(name) => match name.parse() {
                Ok(position) if position < tuple_length => {
                    return lists_around(&from, position, values);
                }
                _ => vec![name.clone()],
            },
        };

        let mut objects = Vec::new();
        for name in &names {
            let mut present: Vec<_> = parent
                .from
                .also_required
                .iter()
                .map(String::as_str)
                .collect();
            present.push(name);
            let least = least_object(&from, &present);
            for value in values.iter().take(MAX_EMBEDDED_PROBES) {
                let mut object = least.clone();
                object.insert(name.clone(), value.clone());
                objects.push(Value::Object(object));
            }
        }
        objects
    }

    fn allows(&self, side: &Side, value: &Value) -> bool {
        let mut validator = Validator::new(self.schemas.graph(side));
        validator.check_formats = true;
        !lacks_what_the_link_requires(side, value) && validator.accepts(&side.ids, value)
    }

    /// Whether the receiver of `question` surely refuses `value`.
    fn refuses(&self, question: &SubsetQuestion, value: &Value) -> bool {
        let side = &question.to;
        let mut validator = Validator::new(self.schemas.graph(side));
        validator.check_formats = true;
        validator.context = side.message_context(question.mode);

        let is_accepted = validator.accepts(&side.ids, value);
        lacks_what_the_link_requires(side, value) || (!is_accepted && validator.steps_left > 0)
    }

    fn refuses_in_any_spelling(&self, question: &SubsetQuestion, value: &Value) -> bool {
        if !self.refuses(question, value) {
            return false;
        }
        match other_spelling(value) {
            Some(other) if self.is_text => self.refuses(question, &other),
            _ => true,
        }
    }

    /// Words the `whole` value as a witness if it can be shown, and else the `probe` inside it.
    fn sentence(&self, mode: CompareMode, probe: &Value, whole: &Value) -> Option<String> {
        let (text, place) = match self.shown(whole) {
            Some(text) => (text, ""),
            None if self.finding.field.is_none() => (self.shown(probe)?, " there"),
            None => return None,
        };
        Some(match mode {
            CompareMode::Response => format!("{text} was ruled out{place} and can now be sent"),
            _ => format!("{text} was accepted{place} and is refused"),
        })
    }

    fn shown(&self, value: &Value) -> Option<String> {
        let text = value.to_string();
        let is_short = text.chars().count() <= MAX_SHOWN_CHARACTERS;
        let may_be_private = self.has_private_parts && has_fields(value);
        if is_short && !may_be_private {
            Some(code_span(&text))
        } else {
            None
        }
    }
}

/// Removes from `value`, which `merged` describes, the fields at any depth that a message in `context` lacks.
fn remove_omitted_fields(value: &mut Value, merged: &Merged, context: MessageContext) {
    match value {
        Value::Object(members) => {
            let fields = MessageFields::new(merged, context);
            members.retain(|name, _| !fields.omits(name));
            for (name, member) in members {
                let field = merged.graph.merge(&merged.property_schemas(name));
                remove_omitted_fields(member, &field, fields.context_inside(name));
            }
        }
        Value::Array(items) => {
            for (position, item) in items.iter_mut().enumerate() {
                let schemas = merged.graph.merge(&merged.item_schemas(position));
                remove_omitted_fields(item, &schemas, context.for_items());
            }
        }
        _ => {}
    }
}

/// Returns one array for each of `values`, with that value at `position`. The other items are
/// examples made from the schema `list`.
fn lists_around(list: &Merged, position: usize, values: &[Value]) -> Vec<Value> {
    let items = example_items(list, list.item_count().min.max(position));
    if items.len() < position {
        return Vec::new();
    }

    let mut lists = Vec::new();
    for value in values {
        let mut items = items.clone();
        match items.get_mut(position) {
            Some(item) => *item = value.clone(),
            None => items.push(value.clone()),
        }
        lists.push(Value::Array(items));
    }
    lists
}

fn lacks_what_the_link_requires(side: &Side, value: &Value) -> bool {
    let Some(members) = value.as_object() else {
        return false;
    };
    side.also_required
        .iter()
        .any(|name| !members.contains_key(name))
}

/// Returns the other value that is written as the same text: `"1"` for `1`, and `1` for `"1"`.
fn other_spelling(value: &Value) -> Option<Value> {
    match value {
        Value::Number(_) | Value::Bool(_) => Some(Value::from(unquoted(value))),
        Value::String(text) => {
            let parsed: Value = serde_json::from_str(text).ok()?;
            Some(parsed).filter(|parsed| parsed.is_number() || parsed.is_boolean())
        }
        _ => None,
    }
}

fn has_fields(value: &Value) -> bool {
    match value {
        Value::Object(members) => !members.is_empty(),
        Value::Array(items) => items.iter().any(has_fields),
        _ => false,
    }
}
