//! The state of answering one question, and the ways to report a finding or to ask a further question.
//!
//! The files for the groups of keywords add their own methods to [`Comparison`].

use serde_json::Value;

use super::finding::{Effect, Finding, FollowUp, SubsetAnswer, ValueSegment};
use super::question::{CompareMode, QuestionId, Revision, Side, SubsetQuestion};
use super::schema_pair::SchemaPair;
use super::{applicable, sets};
use crate::diagnostic::{Code, Location};
use crate::schema::{CountRange, Merged, MessageFields, SchemaId, Types};
use crate::util::text::{code_span, shorten};

/// The most values that a statement lists.
const MAX_LISTED_VALUES: usize = 8;
/// The most characters of one value that a statement shows.
const MAX_VALUE_CHARACTERS: usize = 60;

/// Takes the questions that a [`Comparison`] asks. This is the only way in which comparing recurses.
pub trait Solver<'a> {
    /// Notes `question` to be answered later. Returns `None` if it plainly has no findings.
    fn register(&self, question: SubsetQuestion<'a>) -> Option<QuestionId>;

    /// Answers `question` at once, and returns whether none of the findings that it leads to is worse than `tolerated`.
    /// A question that depends on its own verdict is not shown to hold.
    fn holds_up_to(&self, question: SubsetQuestion<'a>, tolerated: Effect) -> bool;

    /// Whether `to` is shown to accept every value of `from`, and its reader to find all that it looks for.
    fn holds(&self, question: SubsetQuestion<'a>) -> bool {
        self.holds_up_to(question, Effect::Harmless)
    }
}

/// One question while it is being answered.
pub struct Comparison<'c, 'a> {
    pub schemas: &'c SchemaPair<'a>,
    pub solver: &'c dyn Solver<'a>,
    pub question: SubsetQuestion<'a>,
    /// The schemas of `question.from`.
    pub from: Merged<'a>,
    /// The schemas of `question.to`.
    pub to: Merged<'a>,
    /// The fields that a value of `from` has and requires.
    pub from_fields: MessageFields<'a>,
    /// The fields that a value of `to` has and requires.
    pub to_fields: MessageFields<'a>,
    /// The types of value that are still to be compared.
    pub types: Types,
    /// What has been found so far.
    pub answer: SubsetAnswer,
}

/// A constraint, as a finding names and locates it.
#[derive(Clone, Copy)]
pub struct NamedConstraint {
    pub code: Code,
    /// The words for it in a statement, such as "the maximum length".
    pub name: &'static str,
    /// The keywords that state it in a schema.
    pub keywords: &'static [&'static str],
}

/// The two constraints on a count of characters, items or fields.
pub struct CountConstraints {
    pub min: NamedConstraint,
    pub max: NamedConstraint,
}

impl<'c, 'a> Comparison<'c, 'a> {
    pub fn new(
        schemas: &'c SchemaPair<'a>,
        solver: &'c dyn Solver<'a>,
        question: SubsetQuestion<'a>,
    ) -> Self {
        let from = schemas.merge(&question.from);
        let to = schemas.merge(&question.to);
        Self {
            schemas,
            solver,
            from_fields: MessageFields::new(&from, question.from.message_context(question.mode)),
            to_fields: MessageFields::new(&to, question.to.message_context(question.mode)),
            from,
            to,
            types: question.types,
            question,
            answer: SubsetAnswer::default(),
        }
    }

    /// Takes something of `from` and something of `to`, and returns the old API's first and the new API's second.
    pub fn old_and_new<T>(&self, of_from: T, of_to: T) -> (T, T) {
        match self.question.from.revision {
            Revision::Old => (of_from, of_to),
            Revision::New => (of_to, of_from),
        }
    }

    /// Picks the wording for values that `from` allows and `to` refuses. The new API has `lost` them if `from` is the
    /// old one, and has `gained` them otherwise.
    pub fn lost_or_gained<T>(&self, lost: T, gained: T) -> T {
        match self.question.from.revision {
            Revision::Old => lost,
            Revision::New => gained,
        }
    }

    /// Returns whichever of `from` and `to` belongs to the new API.
    pub fn new_schemas(&self) -> &Merged<'a> {
        match self.question.from.revision {
            Revision::Old => &self.to,
            Revision::New => &self.from,
        }
    }

    /// Returns the fingerprint of a schema in the API of `from`.
    pub fn fingerprint_in_from(&self, id: SchemaId) -> u64 {
        self.schemas.fingerprint(&self.question.from, &[id])
    }

    /// Returns the fingerprint of a schema in the API of `to`.
    pub fn fingerprint_in_to(&self, id: SchemaId) -> u64 {
        self.schemas.fingerprint(&self.question.to, &[id])
    }

    /// Whether a schema in the API of `from` is equivalent to one in the API of `to`.
    pub fn is_unchanged(&self, in_from: SchemaId, in_to: SchemaId) -> bool {
        self.fingerprint_in_from(in_from) == self.fingerprint_in_to(in_to)
    }

    /// Whether a value of `from` may have the field `name`.
    pub fn may_be_sent(&self, name: &str) -> bool {
        self.question.mode == CompareMode::Exact
            || !applicable::is_unknown_to_sender(&self.from, &self.to, name)
    }

    /// Whether it is certain that no value of `from` fits `id`, which is a schema in the API of `to`.
    pub fn is_disjoint_from(&self, id: SchemaId) -> bool {
        let other = self.to.graph.merge(&[id]);
        sets::are_disjoint(&self.from, &other, self.types, self.question.mode)
    }

    /// Whether it is certain that every value of `inner` with one of these `types` is a value of `outer`.
    pub fn is_subset(&self, inner: Side<'a>, outer: Side<'a>, types: Types) -> bool {
        self.solver.holds(SubsetQuestion {
            from: inner,
            to: outer,
            types,
            mode: CompareMode::Exact,
            is_whole_value: false,
        })
    }

    /// Returns the present question with one more schema on either side, such as a choice or a conditional case.
    pub fn narrowed(&self, from: Option<SchemaId>, to: Option<SchemaId>) -> SubsetQuestion<'a> {
        SubsetQuestion {
            from: self.question.from.narrowed(from),
            to: self.question.to.narrowed(to),
            types: self.types,
            mode: self.question.mode,
            is_whole_value: false,
        }
    }

    /// Adds a follow-up question about the same value.
    pub fn ask(&mut self, question: SubsetQuestion<'a>) {
        self.add_follow_up(None, question);
    }

    /// Adds a follow-up question about the item at `segment`, which has the schemas `from` and `to`.
    pub fn ask_inside(&mut self, segment: ValueSegment, from: &[SchemaId], to: &[SchemaId]) {
        let question = SubsetQuestion {
            from: self.question.from.for_schemas(from),
            to: self.question.to.for_schemas(to),
            types: Types::ANY,
            mode: self.question.mode,
            is_whole_value: true,
        };
        self.add_follow_up(Some(segment), question);
    }

    /// Adds a follow-up question about the field `name`, which has the schemas `from` and `to`.
    pub fn ask_about_field(&mut self, name: &str, from: &[SchemaId], to: &[SchemaId]) {
        let question = SubsetQuestion {
            from: self
                .question
                .from
                .for_field(from, self.from_fields.context_inside(name)),
            to: self
                .question
                .to
                .for_field(to, self.to_fields.context_inside(name)),
            types: Types::ANY,
            mode: self.question.mode,
            is_whole_value: true,
        };
        self.add_follow_up(Some(ValueSegment::Field(name.to_owned())), question);
    }

    fn add_follow_up(&mut self, segment: Option<ValueSegment>, question: SubsetQuestion<'a>) {
        if let Some(question) = self.solver.register(question) {
            self.answer.follow_ups.push(FollowUp { segment, question });
        }
    }

    /// Reports a finding about the value itself, located at the first of `keywords` that the new API has.
    pub fn report(
        &mut self,
        effect: Effect,
        code: Code,
        statement: impl Into<String>,
        keywords: &[&str],
    ) {
        let location = locate(self.new_schemas(), keywords);
        self.answer.findings.push(Finding {
            effect,
            code,
            field: None,
            statement: statement.into(),
            location,
        });
    }

    /// Reports that `constraint` has one value in `from` and another in `to`. `None` means that a side lacks it.
    pub fn report_constraint(
        &mut self,
        effect: Effect,
        constraint: NamedConstraint,
        in_from: Option<String>,
        in_to: Option<String>,
    ) {
        let statement = self.constraint_statement(constraint, in_from, in_to);
        self.report(effect, constraint.code, statement, constraint.keywords);
    }

    /// Words the change to `constraint` from the old API to the new.
    pub fn constraint_statement(
        &self,
        constraint: NamedConstraint,
        in_from: Option<String>,
        in_to: Option<String>,
    ) -> String {
        let name = constraint.name;
        match self.old_and_new(in_from, in_to) {
            (Some(old), Some(new)) => format!("now has {name} {new}, where it had {old}"),
            (Some(old), None) => format!("no longer has {name} {old}"),
            (None, new) => format!("now has {name} {}", new.unwrap_or_default()),
        }
    }

    /// Reports a `rule` of `to` that `from` is not shown to keep. `rules_in_from` are those of the same kind in `from`.
    /// If there are none, `from` surely does not keep the rule.
    pub fn report_unkept_rule<T>(&mut self, rule: &str, keywords: &[&str], rules_in_from: &[T]) {
        if rules_in_from.is_empty() {
            let verb = self.lost_or_gained("now has a", "no longer has a");
            let statement = format!("{verb} {rule}");
            self.report(Effect::Refuses, Code::ConditionChanged, statement, keywords);
        } else {
            let statement = format!("has another {rule}");
            self.report(Effect::Unknown, Code::ConditionChanged, statement, keywords);
        }
    }

    /// Reports each bound on a count that is tighter in `to` than in `from`.
    pub fn compare_counts(
        &mut self,
        constraints: CountConstraints,
        from: CountRange,
        to: CountRange,
    ) {
        if from.min < to.min {
            let in_from = match from.min {
                0 => None,
                min => Some(min.to_string()),
            };
            let in_to = Some(to.min.to_string());
            self.report_constraint(Effect::Refuses, constraints.min, in_from, in_to);
        }

        if let Some(limit) = to.max
            && from.allows_more_than(limit)
        {
            let in_from = from.max.map(|max| max.to_string());
            let in_to = Some(limit.to_string());
            self.report_constraint(Effect::Refuses, constraints.max, in_from, in_to);
        }
    }
}

/// Lists the first few `values` for a statement, and counts the rest.
pub fn list_values<'v>(values: impl IntoIterator<Item = &'v Value>) -> String {
    let values: Vec<_> = values.into_iter().collect();
    let mut items: Vec<_> = values
        .iter()
        .take(MAX_LISTED_VALUES)
        .map(|value| code_span(&shorten(&value.to_string(), MAX_VALUE_CHARACTERS)))
        .collect();
    if values.len() > MAX_LISTED_VALUES {
        items.push(format!("{} more", values.len() - MAX_LISTED_VALUES));
    }
    items.join(", ")
}

/// Returns the location of the first of `keywords` that `merged` has, or else that of its main schema.
pub fn locate(merged: &Merged, keywords: &[&str]) -> Option<Location> {
    if let Some(location) = locate_keyword(merged, keywords) {
        return Some(location);
    }

    let with_rules = merged.schemas().find(|schema| schema.has_assertions());
    let main_schema = with_rules.or(merged.schemas().next())?;
    Some(main_schema.place.location())
}

/// Returns the location of the first of `keywords` that `merged` has.
pub fn locate_keyword(merged: &Merged, keywords: &[&str]) -> Option<Location> {
    keywords
        .iter()
        .find_map(|keyword| {
            merged
                .schemas()
                .find_map(|schema| schema.place.get(keyword))
        })
        .map(|place| place.location())
}
