//! A schema as a list of fields.

use serde::Serialize;
use serde_json::Value;

use super::{ChoiceGroup, Custom, Lifecycle, NamedExample, Note, is_false};
use crate::schema::SchemaIds;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Definition {
    pub id: String,
    pub title: Option<String>,
    pub description: Option<String>,
    #[serde(rename = "type")]
    pub type_name: String,
    pub type_label: String,
    pub constraints: Vec<String>,
    pub properties: Vec<Field>,
    pub objects: Vec<Definition>,
    /// Whether `objects` are the choices of one `oneOf`.
    #[serde(skip_serializing_if = "is_false")]
    pub exclusive: bool,
    #[serde(flatten)]
    pub group: Option<ChoiceGroup>,
    pub example: Option<String>,
    /// All of the author's, where `example` alone would not show them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub all_examples: Vec<NamedExample>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    /// There is nothing to say but that it is an object, or anything.
    #[serde(skip_serializing_if = "is_false")]
    pub empty: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Place {
    Path,
    Query,
    Header,
    #[default]
    Body,
}

impl Place {
    pub fn name(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Query => "query",
            Self::Header => "header",
            Self::Body => "body",
        }
    }
}

/// What a field stands for, where that is not one named property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Pattern,
    Additional,
    Item,
    Choice,
    Body,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Field {
    pub id: String,
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<Kind>,
    #[serde(rename = "in")]
    pub place: Place,
    #[serde(rename = "type")]
    pub type_name: String,
    pub type_label: String,
    pub description: Option<String>,
    pub example: Option<String>,
    /// The constraints show the example already, as the default or an allowed value.
    #[serde(skip_serializing_if = "is_false")]
    pub example_is_listed: bool,
    /// The author's examples that neither `example` nor its object's example shows whole.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_examples: Vec<NamedExample>,
    pub required: bool,
    /// It is `required` of what the API sends, and so asks nothing of the reader.
    #[serde(skip_serializing_if = "is_false")]
    pub is_always_present: bool,
    #[serde(flatten)]
    pub lifecycle: Lifecycle,
    /// `read-only` or `write-only`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub access: Option<&'static str>,
    pub constraints: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    #[serde(flatten)]
    pub group: Option<ChoiceGroup>,
    /// Its choices are plain values, of which its own constraints and notes say all.
    #[serde(skip_serializing_if = "is_false")]
    pub has_plain_choices: bool,
    pub fields: Vec<Field>,
    #[serde(rename = "oneOf")]
    pub one_of: Vec<Field>,
    #[serde(rename = "anyOf")]
    pub any_of: Vec<Field>,
    /// Where the fields are, if they are not expanded here.
    #[serde(rename = "ref")]
    pub reference: Option<String>,
    /// Where the type is described: `ref`, or the resource that it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    /// In a choice of a definition: the definition itself lists this field too.
    #[serde(skip_serializing_if = "is_false")]
    pub shared: bool,
    #[serde(flatten)]
    pub custom: Custom,
    #[serde(skip)]
    pub schemas: SchemaIds,
    /// The example of a parameter or header, as data.
    #[serde(skip)]
    pub value: Option<Box<Value>>,
}

impl Field {
    /// A copy with `id` before its anchor, and before those of its children.
    pub fn below(&self, id: &str) -> Self {
        let mut copy = self.clone();
        let mut open = vec![&mut copy];
        while let Some(field) = open.pop() {
            field.id = [id, &field.id].concat();
            open.extend(
                field
                    .fields
                    .iter_mut()
                    .chain(&mut field.one_of)
                    .chain(&mut field.any_of),
            );
        }
        copy
    }

    /// The size of its own text, without that of its children.
    pub fn text_bytes(&self) -> usize {
        let notes = self.notes.iter().map(|note| &note.description);
        let examples = self
            .example
            .iter()
            .chain(self.other_examples.iter().map(|other| &other.example));
        self.description
            .iter()
            .chain(&self.constraints)
            .chain(notes)
            .chain(examples)
            .map(String::len)
            .sum()
    }

    pub fn children(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().chain(&self.one_of).chain(&self.any_of)
    }
}
