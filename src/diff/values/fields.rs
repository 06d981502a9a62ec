//! Compares one named field of an object: whether it is declared, whether it is required, and its value.

use super::applicable::{field_schemas, object_rules_with_branches};
use super::comparison::{Comparison, locate, locate_keyword};
use super::finding::{Effect, Finding, IS_GONE, IS_NEW, presence_change};
use super::question::{CompareMode, Revision, Side};
use crate::diagnostic::{Code, Location};
use crate::schema::{Merged, MessageFields, SchemaIds};

/// What one side of a question says about one field.
struct FieldRules {
    schemas: SchemaIds,
    /// Whether the field is in `properties`, and is neither excluded nor forbidden.
    is_declared: bool,
    /// Whether the field is one that the message omits, being read-only or write-only.
    is_excluded: bool,
    is_required: bool,
    /// Whether the field's schema allows no value.
    is_forbidden: bool,
}

impl FieldRules {
    fn new(fields: &MessageFields, side: &Side, name: &str) -> Self {
        let object = fields.object();
        let schemas = field_schemas(object, name);
        let field = object.graph.merge(&schemas);

        let is_forbidden = field.is_never();
        let is_required_by_link = side.also_required.iter().any(|required| required == name);
        let is_excluded = fields.omits(name) && !is_required_by_link;

        Self {
            schemas,
            is_declared: object.declares(name) && !is_excluded && !is_forbidden,
            is_excluded,
            is_required: fields.requires(name) || is_required_by_link,
            is_forbidden,
        }
    }
}

impl Comparison<'_, '_> {
    pub fn compare_field(&mut self, name: &str) {
        let from = FieldRules::new(&self.from_fields, &self.question.from, name);
        let to = FieldRules::new(&self.to_fields, &self.question.to, name);

        if from.is_declared && !to.is_declared {
            self.report_field_only_in_from(name, &to);
        }
        if to.is_declared && !from.is_declared {
            self.report_field_only_in_to(name, &from, &to);
        } else if to.is_required && !from.is_required {
            self.report_field_required(name);
        }

        if from.is_declared && to.is_declared {
            self.compare_field_annotations(name, &from.schemas, &to.schemas, from.is_required);
        }

        if self.needs_value_comparison(name, &from, &to) {
            self.ask_about_field(name, &from.schemas, &to.schemas);
        }
    }

    /// Whether the field can be sent, and `to` has rules for its value that have not been reported yet.
    fn needs_value_comparison(&self, name: &str, from: &FieldRules, to: &FieldRules) -> bool {
        if from.is_excluded || to.is_excluded || to.schemas.is_empty() {
            return false;
        }

        if from.is_declared {
            // A field that `to` forbids has been reported as a whole.
            !to.is_forbidden
        } else {
            self.may_be_sent(name)
        }
    }

    fn report_field_only_in_from(&mut self, name: &str, to: &FieldRules) {
        let is_request = self.question.mode == CompareMode::Request;
        let is_refused = to.is_forbidden || (to.is_excluded && is_request);
        let effect = if is_refused {
            Effect::Refuses
        } else {
            Effect::Harmless
        };

        let code = self.lost_or_gained(Code::FieldRemoved, Code::FieldAdded);
        let statement = match self.question.from.revision {
            Revision::Old if to.is_excluded => self.exclusion_statement(),
            Revision::Old if is_refused => "is gone, and is now refused",
            Revision::Old => IS_GONE,
            Revision::New if to.is_forbidden => "is new, where no other fields were allowed",
            Revision::New => IS_NEW,
        };
        self.report_field(name, effect, code, statement, &[]);
    }

    fn report_field_only_in_to(&mut self, name: &str, from: &FieldRules, to: &FieldRules) {
        let mode = self.question.mode;
        let is_demanded = to.is_required && !from.is_required;
        let is_relied_on = mode == CompareMode::Response && !self.is_in_branch_of_from(name);
        let effect = if is_demanded {
            Effect::Refuses
        } else if is_relied_on {
            Effect::Misleads
        } else if from.is_excluded && self.is_required_in_a_branch_of_to(name) {
            Effect::Unknown
        } else {
            Effect::Harmless
        };

        let code = match self.question.from.revision {
            Revision::Old => Code::FieldAdded,
            Revision::New => Code::FieldRemoved,
        };
        let statement = match self.question.from.revision {
            Revision::Old if is_demanded && mode == CompareMode::Request => "is new, and required",
            Revision::Old => IS_NEW,
            Revision::New if from.is_excluded => self.exclusion_statement(),
            Revision::New => IS_GONE,
        };
        self.report_field(name, effect, code, statement, &[]);
    }

    /// Whether `from` declares the field only in a branch, while `to` has no branches. This happens where one list of
    /// fields has been split into several choices.
    fn is_in_branch_of_from(&self, name: &str) -> bool {
        !self.from.declares(name)
            && !self.to.any(|schema| schema.has_branches())
            && object_rules_with_branches(&self.from)
                .any(|rules| rules.properties.contains_key(name))
    }

    fn is_required_in_a_branch_of_to(&self, name: &str) -> bool {
        !self.to_fields.waives(name)
            && object_rules_with_branches(&self.to).any(|rules| rules.required.contains_key(name))
    }

    fn exclusion_statement(&self) -> &'static str {
        match self.question.mode {
            CompareMode::Request => "is now read-only",
            _ => "is now write-only",
        }
    }

    /// Reports a field that `to` requires and `from` does not.
    fn report_field_required(&mut self, name: &str) {
        let is_now_required = self.question.to.revision == Revision::New;
        let (code, statement) = presence_change(is_now_required, self.question.mode);
        self.report_field(name, Effect::Refuses, code, statement, &["required"]);
    }

    /// Reports a finding about the field `name`.
    pub fn report_field(
        &mut self,
        name: &str,
        effect: Effect,
        code: Code,
        statement: &str,
        keywords: &[&str],
    ) {
        let location = locate_field(self.new_schemas(), name, keywords);
        self.answer.findings.push(Finding {
            effect,
            code,
            field: Some(name.to_owned()),
            statement: statement.to_owned(),
            location,
        });
    }
}

/// Returns the location of one of `keywords` in `object`, else that of the field `name`, else that of the other fields.
fn locate_field(object: &Merged, name: &str, keywords: &[&str]) -> Option<Location> {
    if let Some(location) = locate_keyword(object, keywords) {
        return Some(location);
    }

    let declaration = object
        .objects()
        .find_map(|rules| rules.properties.get(name));
    match declaration {
        Some(id) => Some(object.graph.get(*id).place.location()),
        None => locate(object, &["properties"]),
    }
}
