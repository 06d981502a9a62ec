//! Works out where in a reply each variable of a hyper-schema's link has its value.
//!
//! ```text
//! {id}                                 0/id      the property of the value that the link is on
//! {owner.id}                           0/owner.id, else 0/owner/id
//! {cart}, with the pointer 2/id        2/id      as `templatePointers` says
//! {(#/definitions/app/definitions/id)} 0/app/id  see `defined_fields.rs`
//! {$}                                  0         the value itself
//! ```

use rustc_hash::FxHashMap;

use super::controls::is_in_server_or_fragment;
use super::defined_fields::DefinedFields;
use super::reply_link::{LinkParameter, LinkValue, ReplyLink};
use crate::model::{Endpoint, Operation, UrlPiece};
use crate::schema::href::{HrefVariable, VariableKind};
use crate::schema::{Link, Resource, SchemaGraph, SchemaId, pointer_tokens, push_token};

/// One endpoint with the link that it is made from.
#[derive(Clone, Copy)]
pub struct LinkedEndpoint<'d> {
    pub graph: SchemaGraph<'d>,
    pub resource: &'d Resource<'d>,
    pub link: &'d Link<'d>,
    pub endpoint: &'d Endpoint,
}

impl LinkedEndpoint<'_> {
    /// Returns the schema of the values that have the link. That is the schema in which the link is
    /// written, unless the link's `context` names another and no condition stands around the link.
    pub fn holder(&self) -> SchemaId {
        if self.link.branch_count > 0 {
            return self.link.owner;
        }
        self.link.context.last().copied().unwrap_or(self.link.owner)
    }
}

/// Describes links, and searches the fields of each schema only once.
#[derive(Default)]
pub struct LinkDescriber<'d> {
    fields: FxHashMap<SchemaId, DefinedFields<'d>>,
}

impl<'d> LinkDescriber<'d> {
    /// Returns the link to `linked`, unless no reply can give a variable that it needs.
    pub fn describe(&mut self, linked: LinkedEndpoint<'d>) -> Option<ReplyLink<'d>> {
        let operation = &linked.endpoint.operation;
        let mut described = ReplyLink::to(linked.endpoint);
        described.is_next_page = linked.link.has_rel(&["next"]) && linked.endpoint.method == "GET";

        for (position, parameter) in operation.parameters.iter().enumerate() {
            let Some(variable) = &parameter.variable else {
                continue;
            };
            let is_whole_url = is_whole_url(operation, position);
            if !is_whole_url && is_in_server_or_fragment(operation, position) {
                continue;
            }

            let pointers = self.pointers(linked, variable, &parameter.schemas);
            if pointers.is_empty() && parameter.required {
                return None;
            }
            let from = LinkValue::Reply(pointers);
            if is_whole_url {
                described.url = Some(from);
                continue;
            }

            // The last page has no cursor or page number, and so must not offer the link.
            let is_cursor = described.is_next_page
                && !linked.link.has_template_required
                && is_in_the_value(linked, variable);
            let required = parameter.required || is_cursor;

            let mut filled = LinkParameter::new(parameter.place, &parameter.name, from, required);
            filled.length = prefix_length(variable);
            described.parameters.push(filled);
        }
        Some(described)
    }

    /// Returns the pointers at which a reply may have the value of `variable`, best first.
    fn pointers(
        &mut self,
        linked: LinkedEndpoint<'d>,
        variable: &HrefVariable,
        schemas: &[SchemaId],
    ) -> Vec<String> {
        match variable.kind {
            VariableKind::Withheld => Vec::new(),
            VariableKind::Context => vec!["0".to_owned()],
            VariableKind::Pointer | VariableKind::EscapedPointer => match variable.schema {
                Some(definition) => self.pointers_by_definition(linked, definition),
                None => Vec::new(),
            },
            VariableKind::Name => {
                if let Some(pointer) = template_pointer(linked, &variable.name) {
                    return vec![anchored(linked, pointer)];
                }
                let mut pointers = pointers_by_name(&variable.name);
                if let [only] = *schemas
                    && is_a_definition(linked.graph, only)
                {
                    pointers.extend(self.pointers_by_definition(linked, only));
                }
                pointers
            }
        }
    }

    fn pointers_by_definition(
        &mut self,
        linked: LinkedEndpoint<'d>,
        definition: SchemaId,
    ) -> Vec<String> {
        let graph = linked.graph;
        let value = linked.link.instance_schema(graph);
        let fields = self
            .fields
            .entry(value)
            .or_insert_with(|| DefinedFields::new(graph, value));

        let found = fields.pointers_for(graph, definition);
        if !found.is_empty() {
            return found.iter().map(|pointer| format!("0{pointer}")).collect();
        }

        // A resource may repeat one of its own definitions as a property, without referring to it.
        let schema = graph.get(definition);
        if schema.parent == Some(value) && graph.merge(&[value]).declares(schema.place.name) {
            return pointers_by_name(schema.place.name);
        }
        Vec::new()
    }
}

/// Whether the parameter at `position` is all of the URL, as in `{+next_url}`.
fn is_whole_url(operation: &Operation, position: usize) -> bool {
    operation.path.is_empty() && operation.server == [UrlPiece::Parameter(position)]
}

/// Whether the schemas say that the value with the link gives `variable`.
fn is_in_the_value(linked: LinkedEndpoint, variable: &HrefVariable) -> bool {
    let value = linked.graph.merge(&[linked.holder()]);
    template_pointer(linked, &variable.name).is_some() || value.declares(&variable.name)
}

fn is_a_definition(graph: SchemaGraph, id: SchemaId) -> bool {
    let schema = graph.get(id);
    let Some(holder) = schema.parent else {
        return false;
    };
    graph.all.definition(holder, schema.place.name) == Some(id)
}

fn prefix_length(variable: &HrefVariable) -> Option<usize> {
    variable.modifier.strip_prefix(':')?.parse().ok()
}

/// Returns the entry of `templatePointers` for the variable `name`. An `href` such as `?page={next}`
/// also has the variables of the `self` link that it is relative to.
fn template_pointer<'d>(linked: LinkedEndpoint<'d>, name: &str) -> Option<&'d str> {
    let mut link = linked.link;
    if !link.variable_names().any(|own| own == name) {
        let mut others = linked.resource.links.iter();
        link = others.find(|other| other.has_rel(&["self"]) && other.owner == link.owner)?;
    }
    let mut pointers = link.template_pointers.iter();
    let (_, pointer) = pointers.find(|(key, _)| *key == name)?;
    Some(pointer)
}

/// Makes an absolute `pointer` relative, if it names a property of a value around the link. It then
/// holds wherever that value is in the reply, as in a list or an envelope.
fn anchored(linked: LinkedEndpoint, pointer: &str) -> String {
    if pointer.starts_with('/')
        && let Some(name) = pointer_tokens(pointer).next()
    {
        let context = &linked.link.context;
        for (position, &around) in context.iter().enumerate() {
            if linked.graph.merge(&[around]).declares(&name) {
                let levels_up = context.len() - 1 - position;
                return format!("{levels_up}{pointer}");
            }
        }
    }
    pointer.to_owned()
}

/// Returns the pointer to the property `name`, and then to what `name` is as a dotted path.
fn pointers_by_name(name: &str) -> Vec<String> {
    let mut whole = "0".to_owned();
    push_token(&mut whole, name);
    if !name.contains('.') {
        return vec![whole];
    }

    let mut dotted = "0".to_owned();
    for step in name.split('.') {
        push_token(&mut dotted, step);
    }
    vec![whole, dotted]
}
