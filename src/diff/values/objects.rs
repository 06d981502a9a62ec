//! The keywords of objects.

use indexmap::IndexSet;

use super::step::{Rule, Step, locate};
use super::{Age, Effect, Finding, Reading, Segment, Side, sets};
use crate::diagnostic::Code;
use crate::schema::{Merged, ObjectRules, SchemaIds, Types};
use crate::util::text::code;

const SIZE: [Rule; 2] = [
    Rule::new(
        Code::MinimumChanged,
        "the minimum number of fields",
        &["minProperties"],
    ),
    Rule::new(
        Code::MaximumChanged,
        "the maximum number of fields",
        &["maxProperties"],
    ),
];
const OTHER_FIELDS: &[&str] = &["additionalProperties", "unevaluatedProperties"];

/// Whether `unevaluatedProperties`, if there is one, simply means each name that no part knows.
fn is_unconditional(merged: &Merged) -> bool {
    let is_an_object = |part: &crate::schema::Part| part.schema.object.is_some();
    let mut holders = merged.parts.iter().enumerate().filter(|(_, part)| {
        part.schema
            .object
            .as_ref()
            .is_some_and(|rules| rules.unevaluated.is_some())
    });
    holders.all(|(at, holder)| {
        !merged.any(|schema| schema.has_branches())
            && !merged.parts[..at]
                .iter()
                .chain(&merged.parts[holder.end..])
                .any(is_an_object)
    })
}

/// The schemas that surely apply to the field `name`.
pub fn sure_schemas(merged: &Merged, name: &str) -> SchemaIds {
    let mut schemas = merged.property_schemas(name);
    if !is_unconditional(merged) {
        schemas.retain(|id| merged.objects().all(|rules| rules.unevaluated != Some(*id)));
    }
    schemas
}

/// One field on one side.
struct Field {
    schemas: SchemaIds,
    is_declared: bool,
    /// It is read-only in a request, or write-only in a response.
    travels_the_other_way: bool,
    is_required: bool,
    is_forbidden: bool,
}

impl Field {
    fn new(object: &Merged, side: &Side, name: &str, reading: Reading) -> Self {
        let schemas = sure_schemas(object, name);
        let own = object.graph.merge(&schemas);
        let travels_the_other_way = own.any(|schema| match reading {
            Reading::Request => schema.marks.read_only,
            Reading::Response => schema.marks.write_only,
            Reading::Exact => false,
        });
        let is_required = (object.requires(name) && !side.is_partial)
            || side.also_required.iter().any(|one| one == name);
        Self {
            is_declared: object.declares(name) && !travels_the_other_way && !own.is_never(),
            is_required: is_required && !travels_the_other_way,
            is_forbidden: own.is_never(),
            travels_the_other_way,
            schemas,
        }
    }
}

impl<'a> Step<'_, 'a> {
    pub fn objects(&mut self) {
        if !self.types.has(Types::OBJECT) {
            return;
        }
        let of_links = self.question.to.also_required.iter().map(String::as_str);
        let names: IndexSet<_> = self
            .from
            .properties()
            .into_keys()
            .chain(self.to.properties().into_keys())
            .chain(of_links)
            .collect();
        names.into_iter().for_each(|name| self.field(name));
        self.other_fields();
        self.unevaluated_fields();
        self.dependent_fields();
        self.field_names();
        let mut size = self.from.property_count();
        let required: IndexSet<_> = self
            .from
            .objects()
            .flat_map(|rules| rules.required.keys())
            .collect();
        size.min = size.min.max(required.len());
        self.extent(SIZE, size, self.to.property_count());
    }

    fn field(&mut self, name: &str) {
        let from = Field::new(&self.from, &self.question.from, name, self.question.reading);
        let to = Field::new(&self.to, &self.question.to, name, self.question.reading);
        let is_demanded = to.is_required && !from.is_required;
        match (from.is_declared, to.is_declared) {
            (true, false) => self.field_only_in_from(name, &to),
            (false, true) => self.field_only_in_to(name, &from, is_demanded),
            _ if is_demanded => self.field_demanded(name),
            _ => {}
        }
        if is_demanded && from.is_declared && !to.is_declared {
            self.field_demanded(name);
        }
        let is_sent = from.is_declared || self.may_be_sent(name);
        let is_told = from.is_declared && to.is_forbidden;
        if is_sent
            && !is_told
            && !from.travels_the_other_way
            && !to.travels_the_other_way
            && !to.schemas.is_empty()
        {
            self.ask_inside(
                Segment::Field(name.to_owned()),
                &from.schemas,
                &to.schemas,
                Types::ANY,
            );
        }
    }

    fn field_only_in_from(&mut self, name: &str, to: &Field) {
        let is_refused = to.is_forbidden
            || (to.travels_the_other_way && self.question.reading == Reading::Request);
        let (code, statement) = match self.question.from.age {
            Age::Old if to.travels_the_other_way => (Code::FieldRemoved, self.kept_out()),
            Age::Old if is_refused => (Code::FieldRemoved, "is gone, and is now refused"),
            Age::Old => (Code::FieldRemoved, "is gone"),
            Age::New if to.is_forbidden => (
                Code::FieldAdded,
                "is new, where no other fields were allowed",
            ),
            Age::New => (Code::FieldAdded, "is new"),
        };
        self.find_in_field(
            name,
            if is_refused {
                Effect::Refuses
            } else {
                Effect::Harmless
            },
            code,
            statement,
            &[],
        );
    }

    fn field_only_in_to(&mut self, name: &str, from: &Field, is_demanded: bool) {
        // One list of fields may have become several choices.
        let is_in_a_branch = || {
            let mut branches = sets::with_branches(&self.from)
                .into_iter()
                .filter_map(|schema| schema.object.as_deref());
            !self.from.declares(name)
                && !self.to.any(|schema| schema.has_branches())
                && branches.any(|rules| rules.properties.contains_key(name))
        };
        let is_relied_on = self.question.reading == Reading::Response && !is_in_a_branch();
        let (code, statement) = match self.question.from.age {
            Age::New if from.travels_the_other_way => (Code::FieldRemoved, self.kept_out()),
            Age::New => (Code::FieldRemoved, "is gone"),
            Age::Old if is_demanded && self.question.reading == Reading::Request => {
                (Code::FieldAdded, "is new, and required")
            }
            Age::Old => (Code::FieldAdded, "is new"),
        };
        self.find_in_field(
            name,
            if is_demanded || is_relied_on {
                Effect::Refuses
            } else {
                Effect::Harmless
            },
            code,
            statement,
            &[],
        );
    }

    fn kept_out(&self) -> &'static str {
        if self.question.reading == Reading::Request {
            "is now read-only"
        } else {
            "is now write-only"
        }
    }

    fn field_demanded(&mut self, name: &str) {
        let (code, statement) =
            crate::diff::change::presence(self.question.to.age == Age::New, self.question.reading);
        self.find_in_field(name, Effect::Refuses, code, statement, &["required"]);
    }

    /// It is placed at one of `keywords`, else at the field, else among the others.
    fn find_in_field(
        &mut self,
        name: &str,
        effect: Effect,
        code: Code,
        statement: &str,
        keywords: &[&str],
    ) {
        let new = self.by_age(&self.from, &self.to).1;
        let stated = keywords
            .iter()
            .find_map(|key| new.schemas().find_map(|schema| schema.place.get(key)));
        let declared = || {
            new.objects()
                .find_map(|rules| rules.properties.get(name))
                .map(|id| new.graph.get(*id).place)
        };
        let location = stated
            .or_else(declared)
            .map(|place| place.location())
            .or_else(|| locate(new, &["properties"]));
        self.add(Finding {
            effect,
            code,
            field: Some(name.to_owned()),
            statement: statement.to_owned(),
            location,
        });
    }

    /// The names that no schema lists: those that match each pattern, and those that match none.
    fn other_fields(&mut self) {
        let patterns = self
            .from
            .objects()
            .chain(self.to.objects())
            .flat_map(|rules| &rules.patterns);
        let patterns: IndexSet<_> = patterns
            .map(|(pattern, _)| Some(pattern.source.as_str()))
            .chain([None])
            .collect();
        for pattern in patterns {
            let (from, to) = (
                schemas_by_pattern(&self.from, pattern, false),
                schemas_by_pattern(&self.to, pattern, true),
            );
            if !self.to.graph.merge(&to).is_never() {
                if !to.is_empty() {
                    self.ask_inside(Segment::Field("*".to_owned()), &from, &to, Types::ANY);
                }
            } else if !self.from.graph.merge(&from).is_never() {
                let which = pattern.map_or("other fields".to_owned(), |source| {
                    format!("fields that match {}", code(source))
                });
                let statement = format!(
                    "{} {which}",
                    self.lost_or_gained("can no longer have", "can now have")
                );
                self.find(
                    Effect::Refuses,
                    Code::OtherFieldsChanged,
                    statement,
                    OTHER_FIELDS,
                );
            }
        }
    }

    /// Beside choices and conditions, what is unevaluated depends on which of these pass.
    fn unevaluated_fields(&mut self) {
        if is_unconditional(&self.to) {
            return;
        }
        let [from, to] = [
            (&self.question.from, &self.from),
            (&self.question.to, &self.to),
        ]
        .map(|(side, merged)| {
            let holders = merged
                .parts
                .iter()
                .filter_map(|part| Some((part.id, part.schema.object.as_ref()?.unevaluated?)));
            Vec::from_iter(holders.map(|(holder, rest)| {
                (
                    self.comparer.class(side, rest),
                    evaluated(&merged.graph.merge(&[holder])),
                )
            }))
        });
        let is_kept = |(class, names): &(u64, IndexSet<_>)| {
            from.iter()
                .any(|own| own.0 == *class && own.1.is_subset(names))
        };
        if !to.iter().all(is_kept) || !evaluated(&self.from).is_subset(&evaluated(&self.to)) {
            let statement = "may have other fields refused by `unevaluatedProperties`";
            self.find(
                Effect::Unknown,
                Code::OtherFieldsChanged,
                statement,
                &["unevaluatedProperties"],
            );
        }
    }

    fn dependent_fields(&mut self) {
        let [from, to] = [&self.from, &self.to].map(|side| {
            let lists = side.objects().flat_map(|rules| &rules.dependent_required);
            Vec::from_iter(
                lists.flat_map(|(name, needed)| needed.iter().map(move |needed| (*name, *needed))),
            )
        });
        for (name, needed) in to
            .into_iter()
            .filter(|pair| !from.contains(pair) && pair.0 != pair.1)
        {
            if !self.from.requires(needed) && self.may_be_sent(name) {
                let statement = format!(
                    "{} with {}",
                    self.lost_or_gained("must now come", "need no longer come"),
                    code(name)
                );
                self.find_in_field(
                    needed,
                    Effect::Refuses,
                    Code::ConditionChanged,
                    &statement,
                    &["dependentRequired", "dependencies"],
                );
            }
        }
    }

    fn field_names(&mut self) {
        let [from, to] = [&self.from, &self.to].map(|side| {
            side.objects()
                .filter_map(|rules| rules.names)
                .collect::<SchemaIds>()
        });
        if !to.is_empty()
            && !self.is_within(
                self.question.from.at(&from),
                self.question.to.at(&to),
                Types::STRING,
            )
        {
            self.changed_rule(
                from.is_empty(),
                "rule on the names of its fields",
                &["propertyNames"],
            );
        }
    }
}

/// The schemas of an unlisted name that matches `pattern`, or matches none. Whether it matches another pattern too is
/// not known, so this either `errs_strict` or errs lax.
fn schemas_by_pattern(merged: &Merged, pattern: Option<&str>, errs_strict: bool) -> SchemaIds {
    let of_part = |rules: &ObjectRules| {
        let own = rules
            .patterns
            .iter()
            .find(|(known, _)| Some(known.source.as_str()) == pattern)
            .map(|(_, id)| *id);
        own.or(rules
            .additional
            .filter(|_| errs_strict || pattern.is_none() || rules.patterns.is_empty()))
    };
    let mut schemas: SchemaIds = merged.objects().filter_map(of_part).collect();
    let is_sure =
        errs_strict || pattern.is_none() || merged.objects().all(|rules| rules.patterns.is_empty());
    if schemas.is_empty() && is_sure && is_unconditional(merged) {
        schemas.extend(merged.objects().filter_map(|rules| rules.unevaluated));
    }
    schemas
}

/// What may evaluate a field: each name and each pattern, and `None` for `additionalProperties`.
fn evaluated<'a>(merged: &Merged<'a>) -> IndexSet<Option<&'a str>> {
    let open = merged.logics().flat_map(|logic| {
        let undecided = [&logic.one_of, &logic.any_of]
            .into_iter()
            .filter(|group| merged.chosen(group).is_none())
            .flatten();
        undecided
            .copied()
            .chain(logic.condition)
            .chain(logic.consequences())
    });
    let branches: Vec<_> = open
        .flat_map(|id| sets::with_branches(&merged.graph.merge(&[id])))
        .collect();
    let all = merged
        .schemas()
        .chain(branches)
        .filter_map(|schema| schema.object.as_deref());
    let names = |rules: &'a ObjectRules<'a>| {
        let patterns = rules
            .patterns
            .iter()
            .map(|(pattern, _)| pattern.source.as_str());
        rules
            .properties
            .keys()
            .copied()
            .chain(patterns)
            .map(Some)
            .chain(rules.additional.map(|_| None))
    };
    all.flat_map(names).collect()
}
