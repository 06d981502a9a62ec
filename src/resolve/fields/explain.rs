//! Keywords in plain words. Whatever comes from the schema stands in a Markdown code span.

use std::cell::Cell;

use serde_json::Value;

use crate::resolve::value_type::{ChoiceGroup, ChoiceKind, ValueType};
use crate::schema::{Bound, Extent, Merged, SchemaGraph, SchemaId, Types};
use crate::text::{capitalize, code, count, shorten};

/// How far a sentence follows a subschema, and how many of its facts it gives.
const MOST_DEPTH: usize = 3;
const MOST_FACTS: usize = 12;
/// Subschemas that the sentences of one field follow in all.
const MOST_CLAUSES: usize = 200;
const MOST_VALUE_CHARACTERS: usize = 300;

/// "has" and "at most 3 items". Standing alone, it drops a verb that says nothing.
struct Fact(&'static str, String);

impl Fact {
    fn alone(&self) -> String {
        if matches!(self.0, "is" | "has") { self.1.clone() } else { format!("{} {}", self.0, self.1) }
    }
}

pub struct Explainer<'a> {
    graph: SchemaGraph<'a>,
    clauses: Cell<usize>,
}

pub fn list(items: &[String], last: &str) -> String {
    match items {
        [rest @ .., final_item] if !rest.is_empty() => format!("{} {last} {final_item}", rest.join(", ")),
        _ => items.concat(),
    }
}

fn extent(extent: Extent, noun: &str) -> Option<String> {
    match (extent.min, extent.max) {
        (0, None) => None,
        (0, Some(max)) => Some(format!("at most {}", count(max, noun))),
        (min, None) => Some(format!("at least {}", count(min, noun))),
        (min, Some(max)) if min == max => Some(format!("exactly {}", count(max, noun))),
        (min, Some(max)) => Some(format!("{min} to {}", count(max, noun))),
    }
}

fn range(minimum: Option<Bound>, maximum: Option<Bound>) -> Option<String> {
    let side = |bound: Bound, open: &str, closed: &str| {
        format!("{} {}", if bound.exclusive { open } else { closed }, bound.value)
    };
    match (minimum, maximum) {
        (Some(min), Some(max)) if !min.exclusive && !max.exclusive => {
            Some(format!("from {} to {}", min.value, max.value))
        }
        _ => {
            let sides = [
                minimum.map(|min| side(min, "greater than", "at least")),
                maximum.map(|max| side(max, "less than", "at most")),
            ];
            sides.into_iter().flatten().reduce(|min, max| format!("{min} and {max}"))
        }
    }
}

impl<'a> Explainer<'a> {
    pub fn new(graph: SchemaGraph<'a>) -> Self {
        Self { graph, clauses: Cell::new(0) }
    }

    /// All that `value_type` asks of a value, apart from its type and its fields.
    pub fn constraints(&self, value_type: &ValueType<'a>) -> Vec<String> {
        let merged = &value_type.merged;
        let mut all: Vec<String> = self.facts(merged).iter().map(Fact::alone).collect();
        let mut add = |sentence: String| all.extend(Some(sentence).filter(|sentence| !sentence.is_empty()));
        for group in value_type.groups() {
            add(self.choice(&group));
        }
        for rules in merged.objects() {
            for (name, needed) in rules.dependent_required.iter().filter(|(_, needed)| !needed.is_empty()) {
                add(format!("{} requires {}", code(name), self.names(needed.iter().copied())));
            }
            if let Some(id) = rules.names {
                add(self.clause("each key", id, "", 1));
            }
        }
        for rules in merged.arrays() {
            if let Some((id, how_many)) = rules.contains.zip(extent(rules.contained(), "item")) {
                add(format!("contains {how_many} where {}", self.clause("the item", id, "present", 1)));
            }
        }
        for logic in merged.logics() {
            for id in &logic.not {
                add(self.prohibition(*id));
            }
            for (condition, id) in logic.condition.iter().flat_map(|test| {
                [(true, logic.then), (false, logic.otherwise)].map(|(met, id)| (self.condition(*test, met), id))
            }) {
                id.into_iter()
                    .for_each(|id| add(format!("{condition}: {}", self.clause("the value", id, "required", 1))));
            }
            for (name, id) in &logic.dependent_schemas {
                add(format!("if {} is present: {}", code(name), self.clause("the value", *id, "required", 1)));
            }
        }
        let is_closed = |id: Option<SchemaId>| id.is_some_and(|id| self.graph.merge(&[id]).is_never());
        if merged.objects().any(|rules| is_closed(rules.additional) || is_closed(rules.unevaluated)) {
            add("no other properties".to_owned());
        }
        if merged.arrays().any(|rules| is_closed(rules.items) || is_closed(rules.unevaluated)) {
            add(if merged.tuple_length() > 0 { "no further items" } else { "no items" }.to_owned());
        }
        if let Some(default) = merged.first(|schema| schema.default) {
            add(format!("defaults to {}", self.value(&self.graph.all.value(default))));
        }
        if let Some(reference) = merged.dangling() {
            add(format!("not described: the reference {} leads nowhere", code(reference)));
        }
        if merged.types() == Types::NONE && !merged.is_never() {
            add("its schemas contradict each other: they allow no type in common".to_owned());
        }
        if merged.truncated {
            add("not described in full: its references go past a limit".to_owned());
        }
        let unique: indexmap::IndexSet<_> = all.iter().map(|sentence| capitalize(sentence)).collect();
        unique.into_iter().collect()
    }

    /// "if `kind` is `"card"`", or "unless …".
    pub fn condition(&self, test: SchemaId, met: bool) -> String {
        let clause = self.clause("the value", test, "present", 1);
        format!("{} {clause}", if met { "if" } else { "unless" })
    }

    fn names<'n>(&self, names: impl Iterator<Item = &'n str>) -> String {
        list(&names.map(code).collect::<Vec<_>>(), "and")
    }

    fn value(&self, value: &Value) -> String {
        code(&shorten(&value.to_string(), MOST_VALUE_CHARACTERS))
    }

    fn facts(&self, merged: &Merged<'a>) -> Vec<Fact> {
        let mut facts = Vec::new();
        match merged
            .allowed_values()
            .map(|values| values.iter().map(|value| self.value(value)).collect::<Vec<_>>())
            .as_deref()
        {
            Some([]) => facts.push(Fact("allows", "no value".to_owned())),
            Some([only]) => facts.push(Fact("is", format!("always {only}"))),
            Some(values) => facts.push(Fact("is", format!("one of {}", values.join(", ")))),
            None => {}
        }
        facts.extend(range(merged.minimum(), merged.maximum()).map(|range| Fact("is", range)));
        facts.extend(extent(merged.length(), "character").map(|length| Fact("has", length)));
        for rules in merged.scalars() {
            facts.extend(rules.multiple_of.map(|step| Fact("is", format!("a multiple of {step}"))));
            facts.extend(rules.pattern.as_ref().map(|pattern| Fact("matches", code(&pattern.source))));
            facts.extend(rules.content_type.map(|media_type| Fact("holds", code(media_type))));
            facts.extend(rules.content_encoding.map(|encoding| Fact("is", format!("encoded as {}", code(encoding)))));
        }
        facts.extend(extent(merged.item_count(), "item").map(|size| Fact("has", size)));
        facts.extend(merged.arrays().any(|rules| rules.unique).then(|| Fact("has", "no repeated items".to_owned())));
        facts.extend(extent(merged.property_count(), "property").map(|size| Fact("has", size)));
        facts
    }

    fn choice(&self, group: &ChoiceGroup) -> String {
        let each_merged = || group.choices.iter().map(|id| self.graph.merge(&[*id]));
        match group.kind {
            ChoiceKind::RequiredNames => {
                let required = |merged: &Merged<'a>| {
                    merged.objects().flat_map(|rules| rules.required.keys().copied()).collect::<Vec<_>>()
                };
                let names = each_merged().map(|merged| required(&merged));
                let each = names.map(|names| {
                    if names.len() > 1 {
                        format!("({})", self.names(names.into_iter()))
                    } else {
                        self.names(names.into_iter())
                    }
                });
                format!(
                    "{} one of {}",
                    if group.exclusive { "exactly" } else { "at least" },
                    each.collect::<Vec<_>>().join(", ")
                )
            }
            ChoiceKind::Values => {
                let each = each_merged().flat_map(|merged| {
                    let title = merged
                        .first(|schema| schema.title)
                        .map(|title| format!(" ({})", code(title)))
                        .unwrap_or_default();
                    merged
                        .allowed_values()
                        .into_iter()
                        .flatten()
                        .map(|value| format!("{}{title}", self.value(value)))
                        .collect::<Vec<_>>()
                });
                format!("one of {}", each.collect::<Vec<_>>().join(", "))
            }
            ChoiceKind::Schemas => String::new(),
        }
    }

    fn prohibition(&self, id: SchemaId) -> String {
        let merged = self.graph.merge(&[id]);
        let required: Vec<_> = merged.objects().flat_map(|rules| rules.required.keys().copied()).collect();
        let only_requires =
            merged.objects().all(|rules| rules.properties.is_empty()) && !merged.any(|schema| schema.has_branches());
        match required.len() {
            1 if only_requires => format!("{} must not be present", self.names(required.into_iter())),
            2.. if only_requires => format!("{} must not be present together", self.names(required.into_iter())),
            _ => format!("not allowed: {}", self.clause("the value", id, "present", 1)),
        }
    }

    /// What the schema says of `subject`, as one clause. A required name is said to be `presence`.
    fn clause(&self, subject: &str, id: SchemaId, presence: &str, depth: usize) -> String {
        let merged = self.graph.merge(&[id]);

        if merged.is_never() {
            return format!("{subject} is not allowed");
        }
        self.clauses.set(self.clauses.get() + 1);
        if depth > MOST_DEPTH || (depth > 1 && self.clauses.get() > MOST_CLAUSES) {
            return format!("{subject} meets further rules");
        }
        let mut facts = self.facts(&merged);
        let types = merged.types();
        if types != Types::ANY
            && merged.allowed_values().is_none()
            && (types != Types::OBJECT || merged.objects().next().is_none())
        {
            facts.insert(0, Fact("is", format!("of type {}", types.name())));
        }
        facts.extend(merged.format().map(|format| Fact("has", format!("the format {}", code(format)))));
        let facts: Vec<_> = facts
            .iter()
            .map(|fact| format!("{} {}", fact.0, fact.1.strip_prefix("always ").unwrap_or(&fact.1)))
            .collect();
        let mut parts: Vec<_> =
            (!facts.is_empty()).then(|| format!("{subject} {}", list(&facts, "and"))).into_iter().collect();
        let properties = merged.properties();
        for (name, property) in properties.iter().take(MOST_FACTS) {
            let said = property.schemas.iter().filter(|id| self.graph.merge(&[**id]).any(|schema| schema.asserts()));
            let said: Vec<_> = said.map(|id| self.clause(&code(name), *id, presence, depth + 1)).collect();
            if merged.requires(name) && (said.is_empty() || presence != "present") {
                parts.push(format!("{} is {presence}", code(name)));
            }
            parts.extend(said);
        }
        parts.extend(merged.items().iter().map(|id| self.clause("each item", *id, presence, depth + 1)));
        parts.extend(
            merged
                .arrays()
                .filter_map(|rules| rules.contains)
                .map(|id| self.clause("some item", id, presence, depth + 1)),
        );
        for logic in merged.logics().take(MOST_FACTS) {
            for choices in [&logic.one_of, &logic.any_of].into_iter().filter(|choices| !choices.is_empty()) {
                let each = choices.iter().take(MOST_FACTS).map(|id| self.clause(subject, *id, presence, depth + 1));
                parts.push(format!("either {}", each.collect::<Vec<_>>().join(", or ")));
            }
            parts.extend(
                logic
                    .not
                    .iter()
                    .take(MOST_FACTS)
                    .map(|id| format!("it is not so that {}", self.clause(subject, *id, "present", depth + 1))),
            );
            for (word, branch) in [("if", logic.then), ("unless", logic.otherwise)] {
                parts.extend(logic.condition.zip(branch).map(|(test, id)| {
                    format!(
                        "{word} {}, then {}",
                        self.clause(subject, test, "present", depth + 1),
                        self.clause(subject, id, presence, depth + 1)
                    )
                }));
            }
        }
        parts.extend((properties.len() > MOST_FACTS).then(|| "further rules hold".to_owned()));
        if parts.is_empty() { format!("{subject} is anything") } else { list(&parts, "and") }
    }
}
