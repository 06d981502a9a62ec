//! Compares how the fields of a form or of a multipart body are written.

use rustc_hash::FxHashMap;

use super::change::{Change, EndpointPart};
use super::endpoint_pair::EndpointPair;
use super::parameters::{ComparedParameter, Serialization};
use super::values::ValueSegment;
use crate::diagnostic::Code;
use crate::model::{BodyEncoding, FieldEncoding, ParameterStyle, RequestBody};
use crate::schema::Schema;
use crate::util::media_type::is_json;

impl<'a> EndpointPair<'_, 'a> {
    /// Compares the style of each field.
    pub fn compare_form_serialization(&mut self, old: &RequestBody, new: &RequestBody) {
        let old_form = self.merge(&self.old_side(&old.schemas));
        for (old_field, new_field) in shared_fields(old, new) {
            let name = &old_field.name;
            self.compare_serialization(
                EndpointPart::RequestBody,
                name,
                &self.old_side(&old_form.property_schemas(name)),
                Serialization::of_form_field(old_field),
                Serialization::of_form_field(new_field),
            );
        }
    }

    /// Judges as a parameter each field that is sent as a single value and read as a list, since `tag=a` is both.
    ///
    /// The changes from `first_change` on come from comparing the two bodies as data. Those to the value of such a
    /// field are replaced.
    pub fn compare_form_lists(
        &mut self,
        old: &'a RequestBody,
        new: &'a RequestBody,
        first_change: usize,
    ) {
        let mode = self.request_mode();
        let old_form = self.merge(&self.old_side(&old.schemas));
        let new_form = self.merge(&self.new_side(&new.schemas));
        // A choice or a condition may have further rules for the field.
        if old_form.any(Schema::has_branches) || new_form.any(Schema::has_branches) {
            return;
        }

        for (old_field, new_field) in shared_fields(old, new) {
            let name = &new_field.name;
            let before = self.old_side(&old_form.property_schemas(name));
            let after = self.new_side(&new_form.property_schemas(name));
            if !writes_an_item_like_a_value(old_field, new_field)
                || self
                    .item_that_takes_the_value(&before, &after, mode)
                    .is_none()
            {
                continue;
            }

            let mut of_body = self.changes.split_off(first_change);
            let count = of_body.len();
            of_body.retain(|change| !is_about_the_value(change, name));
            let has_changed = of_body.len() < count;
            self.changes.extend(of_body);

            if has_changed {
                self.compare_parameter_schemas(
                    &ComparedParameter::from_form_field(
                        old_field,
                        before.ids,
                        old_form.requires(name),
                    ),
                    &ComparedParameter::from_form_field(
                        new_field,
                        after.ids,
                        new_form.requires(name),
                    ),
                    EndpointPart::RequestBody,
                    mode,
                );
            }
        }
    }
}

/// Returns each field that both bodies have, as the old and the new write it.
fn shared_fields<'b>(
    old: &'b RequestBody,
    new: &'b RequestBody,
) -> Vec<(&'b FieldEncoding, &'b FieldEncoding)> {
    let new_fields: FxHashMap<_, _> = form_fields(new)
        .iter()
        .map(|field| (&field.name, field))
        .collect();

    let mut shared = Vec::new();
    for old_field in form_fields(old) {
        if let Some(new_field) = new_fields.get(&old_field.name) {
            shared.push((old_field, *new_field));
        }
    }
    shared
}

fn form_fields(body: &RequestBody) -> &[FieldEncoding] {
    match &body.encoding {
        BodyEncoding::Form(fields) | BodyEncoding::Multipart(fields) => fields,
        _ => &[],
    }
}

/// Whether a list of one item is written as the item alone is. In JSON or as a `deepObject`, a list has brackets.
fn writes_an_item_like_a_value(old: &FieldEncoding, new: &FieldEncoding) -> bool {
    let is_written_as_json = !new.is_file && new.media_type.as_deref().is_some_and(is_json);
    old.media_type == new.media_type
        && old.is_file == new.is_file
        && !is_written_as_json
        && old.style != ParameterStyle::DeepObject
        && new.style != ParameterStyle::DeepObject
}

/// Whether `change` is to the value of the field `name`, and not to whether that field is there.
fn is_about_the_value(change: &Change, name: &str) -> bool {
    let is_about_presence = matches!(
        change.code,
        Code::FieldAdded
            | Code::FieldRemoved
            | Code::NowRequired
            | Code::NowOptional
            | Code::ConditionChanged
    );
    match change.path.as_slice() {
        [ValueSegment::Field(field)] => field == name && !is_about_presence,
        [ValueSegment::Field(field), ..] => field == name,
        _ => false,
    }
}
