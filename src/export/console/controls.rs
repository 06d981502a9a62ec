//! The control that fits each parameter, and each member of a form.

use serde::Serialize;
use serde_json::Value;

use super::credentials::Credential;
use super::rules::Rules;
use crate::hooks::pretty;
use crate::model::{Member, Operation, Piece, Place, RequestBody, Style};
use crate::schema::{Merged, SchemaGraph, SchemaId, Types};
use crate::util::media_type::is_json;
use crate::util::value::plain;

#[derive(Serialize)]
pub struct Control<'d> {
    pub name: &'d str,
    #[serde(rename = "in")]
    place: Place,
    kind: Kind,
    style: Style,
    explode: bool,
    required: bool,
    schemas: Vec<usize>,
    /// The values that it, or each of its items, may have.
    #[serde(skip_serializing_if = "Option::is_none")]
    options: Option<Vec<String>>,
    /// Of its part in a multipart body.
    #[serde(skip_serializing_if = "Option::is_none")]
    media_type: Option<&'d str>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Text,
    /// Of plain values.
    List,
    Json,
    File,
    Files,
    /// Its value comes from elsewhere: the server, a credential or the body.
    None,
}

/// What a control is filled with. It is text, so that a number keeps its digits.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Entry {
    Nothing,
    Text(String),
    List(Vec<String>),
}

impl<'d> Control<'d> {
    fn new(
        graph: SchemaGraph,
        name: &'d str,
        schemas: &[SchemaId],
        example: &Value,
        rules: &mut Rules,
    ) -> Self {
        let merged = graph.merge(schemas);
        let items = graph.merge(&merged.items());
        let kind = kind(&merged, &items, example);
        Self {
            name,
            place: Place::Body,
            kind,
            style: Style::Form,
            explode: true,
            required: false,
            schemas: rules.positions(schemas),
            options: options(if kind == Kind::List { &items } else { &merged }),
            media_type: None,
        }
    }

    pub fn entry(&self, value: &Value) -> Entry {
        match (self.kind, value) {
            (Kind::File | Kind::Files | Kind::None, _) | (_, Value::Null) => Entry::Nothing,
            (Kind::Json, _) => Entry::Text(pretty(value)),
            (Kind::List, Value::Array(items)) => Entry::List(items.iter().map(plain).collect()),
            (Kind::List, only) => Entry::List(vec![plain(only)]),
            (Kind::Text, _) => Entry::Text(plain(value)),
        }
    }
}

fn kind(merged: &Merged, items: &Merged, example: &Value) -> Kind {
    let types_of = |merged: &Merged| merged.likely_types().without(Types::NULL);
    let has_members = |value: &Value| value.is_array() || value.is_object();
    match example {
        Value::Object(_) => Kind::Json,
        Value::Array(items) if items.iter().any(has_members) => Kind::Json,
        Value::Array(_) => Kind::List,
        Value::Null => match (types_of(merged), types_of(items)) {
            (Types::OBJECT, _) | (Types::ARRAY, Types::OBJECT | Types::ARRAY) => Kind::Json,
            (Types::ARRAY, _) => Kind::List,
            _ => Kind::Text,
        },
        _ => Kind::Text,
    }
}

fn options(merged: &Merged) -> Option<Vec<String>> {
    let listed = |merged: &Merged| {
        Some(
            merged
                .allowed_values()?
                .into_iter()
                .filter(|value| !value.is_null())
                .map(plain)
                .collect(),
        )
    };
    let of_choices = || {
        let choices = merged
            .logics()
            .flat_map(|logic| logic.one_of.iter().chain(&logic.any_of));
        let lists: Option<Vec<Vec<String>>> = choices
            .map(|id| listed(&merged.graph.merge(&[*id])))
            .collect();
        lists
            .filter(|lists| !lists.is_empty())
            .map(|lists| lists.concat())
    };
    let is_a_flag = merged.likely_types().without(Types::NULL) == Types::BOOLEAN;
    listed(merged)
        .or_else(of_choices)
        .or_else(|| is_a_flag.then(|| vec!["true".to_owned(), "false".to_owned()]))
}

/// One for each of the operation's parameters, in its order.
pub fn of_parameters<'d>(
    graph: SchemaGraph,
    operation: &'d Operation,
    ways: &[Vec<Credential>],
    rules: &mut Rules,
) -> Vec<Control<'d>> {
    let control = |(position, parameter): (usize, &'d crate::model::Parameter)| {
        let is_named = |name: &str| parameter.name.eq_ignore_ascii_case(name);
        let is_of_the_body =
            is_named("content-length") || (is_named("content-type") && operation.body.is_some());
        let comes_from_elsewhere = operation
            .server
            .iter()
            .chain(&operation.fragment)
            .any(|piece| *piece == Piece::Parameter(position))
            || ways
                .iter()
                .flatten()
                .any(|credential| credential.stands_for(parameter))
            || (parameter.place == Place::Header && is_of_the_body);
        let usual = Control::new(
            graph,
            &parameter.name,
            &parameter.schemas,
            &parameter.value,
            rules,
        );
        Control {
            place: parameter.place,
            kind: if comes_from_elsewhere {
                Kind::None
            } else {
                usual.kind
            },
            style: parameter.style,
            explode: parameter.explode,
            required: parameter.required,
            ..usual
        }
    };
    operation
        .parameters
        .iter()
        .enumerate()
        .map(control)
        .collect()
}

/// Those that the example sends, in its order, and then the other `members`.
pub fn of_members<'d>(
    graph: SchemaGraph,
    body: &'d RequestBody,
    members: &'d [Member],
    rules: &mut Rules,
) -> Vec<Control<'d>> {
    let (form, example) = (
        graph.merge(&body.schemas),
        body.value.as_deref().unwrap_or(&Value::Null),
    );
    let is_read_only = |name: &&str| {
        graph
            .merge(&form.property_schemas(name))
            .any(|schema| schema.marks.read_only)
    };
    let sent = example
        .as_object()
        .into_iter()
        .flat_map(|example| example.keys().map(String::as_str));
    let others = members
        .iter()
        .map(|member| member.name.as_str())
        .filter(|name| !is_read_only(name));
    let members: rustc_hash::FxHashMap<_, _> = members
        .iter()
        .map(|member| (member.name.as_str(), member))
        .collect();
    let control = |name: &'d str| {
        let mut control = Control::new(
            graph,
            name,
            &form.property_schemas(name),
            &example[name],
            rules,
        );
        control.required =
            form.requires(name) || body.also_required.iter().any(|required| required == name);
        match members.get(name) {
            Some(member) => control.write_as(member),
            None if control.kind == Kind::Json => control.style = Style::DeepObject,
            None => {}
        }
        control
    };
    sent.chain(others)
        .collect::<indexmap::IndexSet<_>>()
        .into_iter()
        .map(control)
        .collect()
}

impl<'d> Control<'d> {
    fn write_as(&mut self, member: &'d Member) {
        (self.style, self.explode, self.media_type) =
            (member.style, member.explode, member.media_type.as_deref());
        self.kind = match self.kind {
            Kind::List if member.is_file => Kind::Files,
            _ if member.is_file => Kind::File,
            Kind::List if self.media_type.is_some_and(is_json) => Kind::Json,
            kind => kind,
        };
    }
}
