//! Chooses the form control for each parameter, and for each field of a form.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::Value;

use super::credentials::ApiCredential;
use super::path_variables;
use super::rules::SchemaTable;
use crate::hooks::pretty_json;
use crate::model::{
    FieldEncoding, Operation, Parameter, ParameterPlace, ParameterStyle, RequestBody, UrlPiece,
};
use crate::schema::{Merged, MessageContext, MessageFields, SchemaGraph, SchemaId, Types};
use crate::util::media_type::is_json;
use crate::util::value::unquoted;

/// An input of the console, and how its value is written in the request.
#[derive(Serialize)]
pub struct Control<'d> {
    pub name: &'d str,
    #[serde(rename = "in")]
    place: ParameterPlace,
    kind: ControlKind,
    style: ParameterStyle,
    explode: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    allow_reserved: bool,
    required: bool,
    /// Positions in the [`SchemaTable`].
    pub schemas: Vec<usize>,
    /// The values that the control, or each of its items, may have.
    #[serde(skip_serializing_if = "Option::is_none")]
    options: Option<Vec<String>>,
    /// The media type in which the value is written, as a parameter or as a part of a multipart body.
    #[serde(skip_serializing_if = "Option::is_none")]
    media_type: Option<&'d str>,
    /// The names under which the value of a path's variable is remembered.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    remembered_as: Vec<String>,
}

/// What a reader enters in a control.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum ControlKind {
    Text,
    /// A list of scalars.
    List,
    Json,
    File,
    Files,
    /// Nothing, because the value comes from the server, a credential or the body.
    None,
}

/// The content of a control. A number is text here, so that it keeps its digits.
#[derive(Serialize)]
#[serde(untagged)]
pub enum ControlValue {
    Empty,
    Text(String),
    List(Vec<String>),
}

impl<'d> Control<'d> {
    /// Returns the control for an optional field of a form, written in the default style.
    fn new(
        graph: SchemaGraph<'d>,
        name: &'d str,
        schemas: &[SchemaId],
        context: MessageContext,
        example: &Value,
        table: &mut SchemaTable<'d>,
    ) -> Self {
        let merged = graph.merge(schemas);
        let items = graph.merge(&merged.items());

        let kind = choose_kind(&merged, &items, example);
        let options = match kind {
            ControlKind::List => options(&items),
            _ => options(&merged),
        };

        Self {
            name,
            place: ParameterPlace::Body,
            kind,
            style: ParameterStyle::Form,
            explode: true,
            allow_reserved: false,
            required: false,
            schemas: table.add(graph, schemas, context),
            options,
            media_type: None,
            remembered_as: Vec::new(),
        }
    }

    /// Makes the control write its value the way that `member` is written.
    fn use_encoding_of(&mut self, member: &'d FieldEncoding) {
        self.style = member.style;
        self.explode = member.explode;
        self.media_type = member.media_type.as_deref();

        self.kind = match self.kind {
            ControlKind::List if member.is_file => ControlKind::Files,
            _ if member.is_file => ControlKind::File,
            ControlKind::List if self.media_type.is_some_and(is_json) => ControlKind::Json,
            kind => kind,
        };
    }

    /// Returns the content that stands for `value` in this control.
    pub fn value_for(&self, value: &Value) -> ControlValue {
        if value.is_null() {
            return ControlValue::Empty;
        }
        match self.kind {
            ControlKind::File | ControlKind::Files | ControlKind::None => ControlValue::Empty,
            ControlKind::Text => ControlValue::Text(unquoted(value)),
            ControlKind::Json => ControlValue::Text(pretty_json(value)),
            ControlKind::List => match value {
                Value::Array(items) => ControlValue::List(items.iter().map(unquoted).collect()),
                only => ControlValue::List(vec![unquoted(only)]),
            },
        }
    }
}

/// Returns a control for each of the operation's parameters, in the same order.
pub fn for_parameters<'d>(
    graph: SchemaGraph<'d>,
    operation: &'d Operation,
    credentials: &[Vec<ApiCredential>],
    table: &mut SchemaTable<'d>,
) -> Vec<Control<'d>> {
    let mut controls = Vec::new();
    for (position, parameter) in operation.parameters.iter().enumerate() {
        let name = &parameter.name;
        let mut control = Control::new(
            graph,
            name,
            &parameter.schemas,
            MessageContext::REQUEST,
            &parameter.value,
            table,
        );
        control.place = parameter.place;
        control.style = parameter.style;
        control.explode = parameter.explode;
        control.allow_reserved = parameter.allow_reserved;
        control.required = parameter.required;
        control.media_type = parameter.media_type.as_deref();
        if control.media_type.is_some_and(is_json) {
            control.kind = ControlKind::Json;
        }

        if is_in_server_or_fragment(operation, position)
            || is_a_credential(parameter, credentials)
            || is_set_by_the_body(operation, parameter)
        {
            control.kind = ControlKind::None;
        }
        controls.push(control);
    }

    for part in operation.optional_path_parts() {
        controls[part.parameter].style = part.style;
    }
    for (position, names) in path_variables::names_by_parameter(operation) {
        controls[position].remembered_as = names;
    }
    controls
}

pub fn is_in_server_or_fragment(operation: &Operation, position: usize) -> bool {
    let piece = UrlPiece::Parameter(position);
    operation.server.contains(&piece) || operation.fragment.contains(&piece)
}

fn is_a_credential(parameter: &Parameter, credentials: &[Vec<ApiCredential>]) -> bool {
    credentials
        .iter()
        .flatten()
        .any(|credential| credential.supplies(parameter))
}

/// Returns whether `parameter` is a header that describes the body.
fn is_set_by_the_body(operation: &Operation, parameter: &Parameter) -> bool {
    if parameter.place != ParameterPlace::Header {
        return false;
    }
    let name = &parameter.name;
    name.eq_ignore_ascii_case("content-length")
        || (name.eq_ignore_ascii_case("content-type") && operation.body.is_some())
}

/// Returns a control for each field of a form: first those that the example sends, in its order,
/// and then the other `members` that the request has.
pub fn for_form<'d>(
    graph: SchemaGraph<'d>,
    body: &'d RequestBody,
    members: &'d [FieldEncoding],
    table: &mut SchemaTable<'d>,
) -> Vec<Control<'d>> {
    let form = graph.merge(&body.schemas);
    let fields = MessageFields::new(&form, body.message_context());
    let example = body.value.as_deref().unwrap_or(&Value::Null);

    let mut names = IndexSet::new();
    if let Value::Object(sent) = example {
        names.extend(sent.keys().map(String::as_str));
    }
    for member in members {
        if !fields.omits(&member.name) {
            names.insert(member.name.as_str());
        }
    }

    let members_by_name: FxHashMap<_, _> = members
        .iter()
        .map(|member| (member.name.as_str(), member))
        .collect();

    let mut controls = Vec::new();
    for name in names {
        let schemas = form.property_schemas(name);
        let context = fields.context_inside(name);
        let mut control = Control::new(graph, name, &schemas, context, &example[name], table);
        control.required =
            fields.requires(name) || body.also_required.iter().any(|required| required == name);

        if let Some(member) = members_by_name.get(name) {
            control.use_encoding_of(member);
        } else if control.kind == ControlKind::Json {
            control.style = ParameterStyle::DeepObject;
        }
        controls.push(control);
    }
    controls
}

/// Chooses the kind of a control by its example, or by its schema if it has no example.
fn choose_kind(merged: &Merged, items: &Merged, example: &Value) -> ControlKind {
    match example {
        Value::Object(_) => ControlKind::Json,
        Value::Array(values) if values.iter().any(is_structured) => ControlKind::Json,
        Value::Array(_) => ControlKind::List,
        Value::Null => match (non_null_types(merged), non_null_types(items)) {
            (Types::OBJECT, _) | (Types::ARRAY, Types::OBJECT | Types::ARRAY) => ControlKind::Json,
            (Types::ARRAY, _) => ControlKind::List,
            _ => ControlKind::Text,
        },
        _ => ControlKind::Text,
    }
}

fn is_structured(value: &Value) -> bool {
    value.is_array() || value.is_object()
}

fn non_null_types(merged: &Merged) -> Types {
    merged.likely_types().without(Types::NULL)
}

/// Returns the values that a reader can pick from, if the schema allows only a fixed set.
fn options(merged: &Merged) -> Option<Vec<String>> {
    if let Some(options) = enum_options(merged) {
        return Some(options);
    }
    if let Some(options) = options_of_choices(merged) {
        return Some(options);
    }
    if non_null_types(merged) == Types::BOOLEAN {
        return Some(vec!["true".to_owned(), "false".to_owned()]);
    }
    None
}

/// Returns the values of an `enum` or a `const`, without null.
fn enum_options(merged: &Merged) -> Option<Vec<String>> {
    let values = merged.allowed_values()?;
    let non_null = values.into_iter().filter(|value| !value.is_null());
    Some(non_null.map(unquoted).collect())
}

/// Returns the values of all the choices of a `oneOf` or an `anyOf`, if every choice lists its own.
fn options_of_choices(merged: &Merged) -> Option<Vec<String>> {
    let mut lists = Vec::new();
    for logic in merged.logics() {
        for id in logic.one_of.iter().chain(&logic.any_of) {
            match enum_options(&merged.graph.merge(&[*id])) {
                Some(options) => lists.push(options),
                None => return None,
            }
        }
    }

    if lists.is_empty() {
        None
    } else {
        Some(lists.concat())
    }
}
