//! A schema as a list of fields.

use serde::Serialize;
use serde_json::Value;

use super::common::{CustomKeywords, LifecycleStatus, Note, is_false};
use super::examples::NamedExample;
use super::operation::ParameterPlace;
use crate::schema::SchemaIds;

/// The description of a whole schema, such as that of a resource or a response.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Definition {
    /// The anchor on the section's page.
    pub id: String,
    pub title: Option<String>,
    pub description: Option<String>,
    /// The JSON Schema types, such as `string or null`.
    #[serde(rename = "type")]
    pub type_name: String,
    /// The type in the words that a reader sees.
    pub type_label: String,
    /// Sentences whose only markup is code spans.
    pub constraints: Vec<String>,
    pub properties: Vec<Field>,
    /// A definition for each choice of `oneOf` or `anyOf`.
    pub objects: Vec<Definition>,
    /// Whether `objects` are the choices of one `oneOf`.
    #[serde(skip_serializing_if = "is_false")]
    pub exclusive: bool,
    /// The group that this definition belongs to, if it is a choice.
    #[serde(flatten)]
    pub group: Option<GroupMembership>,
    pub example: Option<String>,
    /// All of the author's examples, where `example` alone would not show them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub all_examples: Vec<NamedExample>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    /// Whether there is nothing to say but that the value is an object, or anything at all.
    #[serde(skip_serializing_if = "is_false")]
    pub empty: bool,
    /// Whether this is the one full description of a named schema, whose name is the `title`.
    #[serde(skip_serializing_if = "is_false")]
    pub is_named: bool,
    /// The URL at which the fields are described, if this is a choice that only links to them.
    #[serde(rename = "ref", skip_serializing_if = "Option::is_none")]
    pub reference: Option<String>,
    /// Which of the fields at `ref` apply here: `all`, or those of a `request` or a `response`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unfolds: Option<&'static str>,
}

/// What a field stands for, where that is not one named property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum FieldKind {
    /// The properties that match one of `patternProperties`.
    Pattern,
    /// The properties that have no name in the schema.
    Additional,
    /// The items of an array, or one position of a tuple.
    Item,
    /// One choice of `oneOf` or `anyOf`.
    Choice,
    /// A whole body that is not a plain object.
    Body,
}

/// Which `oneOf` or `anyOf` a choice belongs to.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct GroupMembership {
    /// The number of the group, from 0 and in the author's order.
    pub group: usize,
    /// The key of the label that heads the group. Only the first choice of a group has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group_label: Option<&'static str>,
}

/// The description of one property, parameter or header, or of another part of a value that `kind` names.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Field {
    /// The anchor on the section's page.
    pub id: String,
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<FieldKind>,
    #[serde(rename = "in")]
    pub place: ParameterPlace,
    /// The JSON Schema types, such as `string or null`.
    #[serde(rename = "type")]
    pub type_name: String,
    /// The type in the words that a reader sees.
    pub type_label: String,
    pub description: Option<String>,
    pub example: Option<String>,
    /// Whether the constraints show the example already, as the default or an allowed value.
    #[serde(skip_serializing_if = "is_false")]
    pub example_is_listed: bool,
    /// The author's examples that neither `example` nor the example of the enclosing object shows whole.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_examples: Vec<NamedExample>,
    pub required: bool,
    /// Whether the field is `required` in what the API sends, and so asks nothing of the reader.
    #[serde(skip_serializing_if = "is_false")]
    pub is_always_present: bool,
    #[serde(flatten)]
    pub lifecycle: LifecycleStatus,
    /// `read-only` or `write-only`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub access: Option<&'static str>,
    /// Sentences whose only markup is code spans.
    pub constraints: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    /// The group that this field belongs to, if it is a choice.
    #[serde(flatten)]
    pub group: Option<GroupMembership>,
    /// Whether the choices are plain values, which the field's own constraints and notes describe in full.
    #[serde(skip_serializing_if = "is_false")]
    pub has_plain_choices: bool,
    /// The fields inside this one.
    pub fields: Vec<Field>,
    #[serde(rename = "oneOf")]
    pub one_of: Vec<Field>,
    #[serde(rename = "anyOf")]
    pub any_of: Vec<Field>,
    /// The URL at which the inner fields are described, if they are not expanded here.
    #[serde(rename = "ref")]
    pub reference: Option<String>,
    /// The URL at which the type is described: `ref`, or the resource that the field is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    /// Whether `link` leads to a named schema.
    #[serde(skip_serializing_if = "is_false")]
    pub is_named: bool,
    /// Which of the fields of the named schema at `ref` apply here: `all`, or those of a `request` or a `response`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unfolds: Option<&'static str>,
    /// Whether this field is in a choice of a definition that lists the field itself too.
    #[serde(skip_serializing_if = "is_false")]
    pub shared: bool,
    #[serde(flatten)]
    pub custom: CustomKeywords,
    /// The schemas that apply to the value.
    #[serde(skip)]
    pub schemas: SchemaIds,
    /// The example of a parameter or header, as data.
    #[serde(skip)]
    pub value: Option<Box<Value>>,
}

impl Field {
    /// Returns a copy in which the anchor of this field and of each one inside it starts with `prefix`.
    pub fn with_id_prefix(&self, prefix: &str) -> Self {
        let mut copy = self.clone();
        let mut pending = vec![&mut copy];
        while let Some(field) = pending.pop() {
            field.id = [prefix, &field.id].concat();
            pending.extend(&mut field.fields);
            pending.extend(&mut field.one_of);
            pending.extend(&mut field.any_of);
        }
        copy
    }

    /// Returns the size of the field's own text, without that of its children.
    pub fn text_bytes(&self) -> usize {
        let mut bytes = 0;
        for text in [&self.description, &self.example].into_iter().flatten() {
            bytes += text.len();
        }
        for constraint in &self.constraints {
            bytes += constraint.len();
        }
        for note in &self.notes {
            bytes += note.description.len();
        }
        for other in &self.other_examples {
            bytes += other.example.len();
        }
        bytes
    }

    /// Returns the fields inside this one, and then its choices.
    pub fn children(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().chain(&self.one_of).chain(&self.any_of)
    }
}
