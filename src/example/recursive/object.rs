//! Builds an object with its required properties and the optional ones that are worth showing.

use std::cmp::Ordering;

use serde_json::Value;

use crate::example::authored::is_deprecated;
use crate::example::builder::ValueBuilder;
use crate::example::draft::ObjectDraft;
use crate::example::failure::{BuildFailure, BuildResult, FailureCause};
use crate::example::pattern;
use crate::example::spec::{ExamplePurpose, ValueSpec};
use crate::limits;
use crate::schema::{Merged, Pattern, Property, SchemaId, SchemaIds, Types};

/// An object that shows only its plain properties stops looking for them after skipping this many
/// others.
const MAX_SKIPPED_PROPERTIES: usize = 24;
/// How many names are tried for a property that the schema does not name.
const NAME_TRIES: usize = 8;

/// Which properties an attempt at an object includes.
#[derive(Clone, Copy)]
enum PropertySelection {
    WithOptional,
    RequiredOnly,
}

impl<'a> ValueBuilder<'a> {
    /// Builds an object. `partial` is an author's object that has only some of the properties.
    pub(super) fn build_object(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        partial: Option<&Value>,
    ) -> BuildResult {
        self.object_depth += 1;
        let mut result = self.try_object(merged, spec, partial, PropertySelection::WithOptional);

        // Fewer properties help only if the object itself was at fault, and not a value in it.
        if let Err(failure) = &result
            && failure.cause == FailureCause::Unsatisfied
            && failure.at == spec.first_schema()
            && let Ok(smaller) =
                self.try_object(merged, spec, partial, PropertySelection::RequiredOnly)
        {
            result = Ok(smaller);
        }
        self.object_depth -= 1;
        result
    }

    fn try_object(
        &mut self,
        merged: &Merged<'a>,
        spec: &ValueSpec,
        partial: Option<&Value>,
        selection: PropertySelection,
    ) -> BuildResult {
        let mut draft = ObjectDraft::new(merged, spec);
        let mut outcome = match selection {
            PropertySelection::WithOptional => {
                self.fill(&mut draft, partial, self.room_for_optional())
            }
            PropertySelection::RequiredOnly => self.fill(&mut draft, None, 0),
        };

        // In all other cases, valid properties make a valid object.
        let may_be_invalid =
            !spec.avoid.is_empty() || partial.is_some() || merged.has_cross_property_rules();
        if outcome.is_ok() && may_be_invalid {
            outcome = self.repair(&mut draft);
        }

        let object = Value::Object(draft.members);
        match outcome {
            Ok(()) => Ok(object),
            Err(failure) => Err(failure.with_nearest(object)),
        }
    }

    /// Returns how many optional properties the current object shows.
    fn room_for_optional(&self) -> usize {
        let objects_around = self.object_depth - 1;
        match objects_around.cmp(&self.detail.full_levels) {
            Ordering::Less => limits::EXAMPLE_VALUES / 2,
            Ordering::Equal => self.detail.plain_properties,
            Ordering::Greater => 0,
        }
    }

    /// Adds the required properties to `draft`, and up to `room` optional ones.
    ///
    /// If a required property has no valid value, the rest are still added, so that the nearest
    /// value is complete. The first such failure is returned.
    fn fill(
        &mut self,
        draft: &mut ObjectDraft<'_, 'a>,
        partial: Option<&Value>,
        mut room: usize,
    ) -> Result<(), BuildFailure> {
        let mut outcome = Ok(());
        let mut skipped = 0;
        self.add_undeclared_tag(draft);

        for (name, property) in draft.merged.properties() {
            let is_optional = !draft.needs(name);
            if draft.forbids(name)
                || (is_optional && (room == 0 || !self.is_worth_showing(&property)))
            {
                continue;
            }

            let schemas = draft.merged.with_undeclared(name, property.schemas);
            let mut spec = ValueSpec::new(&schemas, name).with_variant(draft.spec.variant);
            spec.optional = is_optional;

            match self.build_property(draft, partial, &spec) {
                Ok(value) => {
                    draft.members.insert(name.to_owned(), value);
                    if is_optional {
                        room -= 1;
                    }
                }
                Err(failure) if self.is_exhausted() => return Err(failure),
                Err(_) if is_optional => {
                    skipped += 1;
                    if skipped >= MAX_SKIPPED_PROPERTIES && self.is_below_full_detail() {
                        room = 0;
                    }
                }
                Err(failure) if failure.cause == FailureCause::Cycle => return Err(failure),
                Err(failure) => {
                    let failure = keep_nearest_member(draft, name, failure);
                    if outcome.is_ok() {
                        outcome = Err(failure);
                    }
                }
            }
        }

        for name in &draft.spec.present {
            self.add_property(draft, name);
        }
        if room > 0 {
            self.add_sample_properties(draft);
        }
        outcome
    }

    fn is_worth_showing(&self, optional: &Property) -> bool {
        if optional.listed_as_additional && !self.options.with_additional {
            return false;
        }
        let is_request = self.options.purpose == ExamplePurpose::Request;
        !(is_request && is_deprecated(self.graph, &optional.schemas))
    }

    /// Adds the discriminator's property if no schema declares it.
    fn add_undeclared_tag(&mut self, draft: &mut ObjectDraft) {
        let Some(tag) = draft.tag else {
            return;
        };
        if draft.merged.declares(tag.property) {
            return;
        }

        let value = Value::from(tag.value);
        if self
            .validator
            .accepts(&draft.merged.property_schemas(tag.property), &value)
        {
            draft.members.insert(tag.property.to_owned(), value);
        }
    }

    /// Returns the value that the discriminator or the author's `partial` object has for a property,
    /// if it is valid. Otherwise builds one.
    fn build_property(
        &mut self,
        draft: &ObjectDraft,
        partial: Option<&Value>,
        spec: &ValueSpec,
    ) -> BuildResult {
        if let Some(tag) = draft.tag
            && tag.property == spec.name
        {
            let value = Value::from(tag.value);
            if self.validator.accepts(&spec.schemas, &value) {
                return Ok(value);
            }
        }

        if let Some(value) = partial.and_then(|object| object.get(spec.name))
            && self.validator.accepts(&spec.schemas, value)
        {
            return Ok(value.clone());
        }
        self.build_value(spec)
    }

    /// Adds the property `name` if it is missing and has a value, and returns whether it did.
    pub(super) fn add_property(&mut self, draft: &mut ObjectDraft, name: &str) -> bool {
        if draft.has(name) || draft.forbids(name) {
            return false;
        }
        let schemas = draft.merged.property_schemas(name);
        let spec = ValueSpec::new(&schemas, name).with_variant(draft.spec.variant);
        let Ok(value) = self.build_value(&spec) else {
            return false;
        };
        draft.members.insert(name.to_owned(), value);
        true
    }

    /// Adds any one more property, and returns whether it did.
    pub(super) fn add_any_property(&mut self, draft: &mut ObjectDraft<'_, 'a>) -> bool {
        for name in draft.merged.properties().keys() {
            if self.add_property(draft, name) {
                return true;
            }
        }

        let first_variant = draft.members.len();
        for (pattern, _) in draft.merged.objects().flat_map(|rules| &rules.patterns) {
            if self.add_unnamed_property(draft, Some(pattern), first_variant) {
                return true;
            }
        }
        self.add_unnamed_property(draft, None, first_variant)
    }

    /// Adds one property for each pattern, and one for `additionalProperties`.
    fn add_sample_properties(&mut self, draft: &mut ObjectDraft<'_, 'a>) {
        for rules in draft.merged.objects() {
            for (pattern, id) in &rules.patterns {
                if !self.graph.merge(&[*id]).is_never() {
                    self.add_unnamed_property(draft, Some(pattern), 0);
                }
            }

            // Validators disagree on a schema with both `additionalProperties` and
            // `unevaluatedProperties`, so neither gets a sample.
            if self.options.with_additional
                && let Some(id) = rules.additional.xor(rules.unevaluated)
            {
                let additional = self.graph.merge(&[id]);
                if !additional.is_never() && additional.has_content() {
                    self.add_unnamed_property(draft, None, 0);
                }
            }
        }
    }

    /// Adds a property under a made-up name that matches `pattern`, and returns whether it did.
    fn add_unnamed_property(
        &mut self,
        draft: &mut ObjectDraft,
        pattern: Option<&Pattern>,
        first_variant: usize,
    ) -> bool {
        let name_schemas: SchemaIds = draft
            .merged
            .objects()
            .filter_map(|rules| rules.property_names)
            .collect();

        for variant in first_variant..first_variant + NAME_TRIES {
            let Some(name) = self.make_up_name(pattern, &name_schemas, variant) else {
                continue;
            };
            let is_free = !draft.has(&name) && !draft.merged.declares(&name);
            if is_free
                && self
                    .validator
                    .accepts(&name_schemas, &Value::from(name.as_str()))
            {
                return self.add_property(draft, &name);
            }
        }
        false
    }

    /// Returns `key`, `key2` and so on where such a name is allowed. Otherwise builds a name from
    /// the `pattern`, or from the schemas of `propertyNames`.
    fn make_up_name(
        &mut self,
        pattern: Option<&Pattern>,
        name_schemas: &[SchemaId],
        variant: usize,
    ) -> Option<String> {
        let usual = match variant {
            0 => "key".to_owned(),
            _ => format!("key{}", variant + 1),
        };

        if let Some(pattern) = pattern {
            if pattern.matches(&usual) == Some(true) {
                return Some(usual);
            }
            return pattern::matching_text(pattern, variant);
        }
        if self
            .validator
            .accepts(name_schemas, &Value::from(usual.as_str()))
        {
            return Some(usual);
        }

        let spec = ValueSpec::new(name_schemas, "key").with_variant(variant);
        if let Ok(Value::String(name)) = self.build_value(&spec) {
            return Some(name);
        }
        let merged = self.graph.merge(name_schemas);
        match self.build_of_type(Types::STRING, &merged, &spec, None) {
            Ok(Value::String(name)) => Some(name),
            _ => None,
        }
    }
}

/// Puts the nearest value for the required property `name` into `draft`, and returns the `failure`
/// as one of the object.
fn keep_nearest_member(
    draft: &mut ObjectDraft,
    name: &str,
    mut failure: BuildFailure,
) -> BuildFailure {
    if let Some(value) = failure.nearest.take() {
        draft.members.insert(name.to_owned(), *value);
    }
    // The schema that forbids an undeclared name is no useful place to point at.
    if failure.at.is_none() || !draft.merged.declares(name) {
        failure.at = draft.spec.first_schema();
    }
    failure
}
