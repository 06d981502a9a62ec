//! Compares the parameters of a request, and the headers of a response.

use super::change::{EndpointPart, Level};
use super::endpoint_pair::{EndpointPair, ValuePair, sender_and_receiver};
use super::values::{CompareMode, Side, presence_change};
use crate::diagnostic::Code;
use crate::model::{Endpoint, Field, Parameter, ParameterPlace, ParameterStyle, UrlPiece};
use crate::schema::{SchemaId, Types};
use crate::util::text::code_span;

/// A parameter of a request, or a header of a response.
pub struct ComparedParameter<'a> {
    name: &'a str,
    place: ParameterPlace,
    /// What identifies the parameter within its place: its position for a path variable, its name in lower case for a
    /// header, and else its name.
    key: String,
    is_required: bool,
    schemas: &'a [SchemaId],
    /// A response header has none.
    serialization: Option<Serialization>,
}

/// How a parameter or a form field is written.
#[derive(Clone, Copy, PartialEq)]
pub struct Serialization {
    pub style: ParameterStyle,
    pub explode: bool,
}

/// The name of a parameter or of a field of the request body, with the place where it is sent.
struct SentName<'a> {
    place: ParameterPlace,
    name: &'a str,
}

impl<'a> ComparedParameter<'a> {
    pub fn from_response_header(header: &'a Field) -> Self {
        Self {
            name: &header.name,
            place: ParameterPlace::Header,
            key: header.name.to_ascii_lowercase(),
            is_required: header.required,
            schemas: &header.schemas,
            serialization: None,
        }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        self.place == other.place && self.key == other.key
    }
}

impl Serialization {
    /// Whether the style changes even how a single string or number is written.
    fn affects_plain_values(self) -> bool {
        matches!(
            self.style,
            ParameterStyle::Label | ParameterStyle::Matrix | ParameterStyle::Reserved
        )
    }

    fn describe(self) -> String {
        let serialized_style = serde_json::json!(self.style);
        let style = code_span(serialized_style.as_str().unwrap_or_default());
        if self.explode {
            format!("{style} with `explode`")
        } else {
            style
        }
    }
}

impl SentName<'_> {
    fn is_among(&self, others: &[SentName]) -> bool {
        others
            .iter()
            .any(|other| other.place == self.place && other.name.eq_ignore_ascii_case(self.name))
    }
}

impl<'a> EndpointPair<'_, 'a> {
    pub fn compare_parameters(&mut self) {
        let mut old = parameters_of(self.old);
        let mut new = parameters_of(self.new);
        self.take_moved_parameters(&mut old, &mut new);
        self.compare_parameter_lists(&old, &new, EndpointPart::Parameter, self.request_mode());
        self.compare_whole_query();
    }

    /// Reports the names that have moved between the query, the headers and the body, and takes them out of the lists.
    fn take_moved_parameters(
        &mut self,
        old: &mut Vec<ComparedParameter<'a>>,
        new: &mut Vec<ComparedParameter<'a>>,
    ) {
        let old_names = sent_names(self.old, old);
        let new_names = sent_names(self.new, new);

        for source in &old_names {
            if source.is_among(&new_names) {
                continue;
            }
            let destination = new_names.iter().find(|other| {
                other.name.eq_ignore_ascii_case(source.name) && !other.is_among(&old_names)
            });
            let Some(destination) = destination else {
                continue;
            };

            self.report_move(source, destination.place);
            old.retain(|parameter| {
                parameter.place != source.place || parameter.name != source.name
            });
            new.retain(|parameter| {
                parameter.place != destination.place
                    || !parameter.name.eq_ignore_ascii_case(source.name)
            });
        }
    }

    fn report_move(&mut self, source: &SentName, destination: ParameterPlace) {
        let part = match source.place {
            ParameterPlace::Body => EndpointPart::RequestBody,
            place => EndpointPart::Parameter(place),
        };
        let destination = match destination {
            ParameterPlace::Header => "headers",
            place => place.name(),
        };
        self.report_named(
            Level::Breaking,
            Code::ParameterMoved,
            part,
            source.name,
            format!("has moved to the {destination}"),
        );
    }

    /// Reports the parameters that were removed, added or changed. `part_of` gives the part that a place belongs to.
    pub fn compare_parameter_lists(
        &mut self,
        old_list: &[ComparedParameter<'a>],
        new_list: &[ComparedParameter<'a>],
        part_of: impl Fn(ParameterPlace) -> EndpointPart,
        mode: CompareMode,
    ) {
        let is_request = mode == CompareMode::Request;

        for old in old_list {
            if !new_list.iter().any(|new| new.is_same_as(old)) {
                let level = Level::breaking_if(!is_request);
                let part = part_of(old.place);
                self.report_named(level, Code::ParameterRemoved, part, old.name, "is gone");
            }
        }

        for new in new_list {
            let part = part_of(new.place);
            if let Some(old) = old_list.iter().find(|old| old.is_same_as(new)) {
                self.compare_parameter(old, new, part, mode);
                continue;
            }

            let breaks = is_request && new.is_required;
            let level = Level::breaking_if(breaks);
            let statement = if breaks {
                "is new, and required"
            } else {
                "is new"
            };
            self.report_named(level, Code::ParameterAdded, part, new.name, statement);
        }
    }

    fn compare_parameter(
        &mut self,
        old: &ComparedParameter<'a>,
        new: &ComparedParameter<'a>,
        part: EndpointPart,
        mode: CompareMode,
    ) {
        if old.is_required != new.is_required {
            let breaks = match mode {
                CompareMode::Request => new.is_required,
                _ => old.is_required,
            };
            let level = Level::breaking_if(breaks);
            let (code, statement) = presence_change(new.is_required, mode);
            self.report_named(level, code, part.clone(), new.name, statement);
        }

        if let Some(before) = old.serialization
            && let Some(after) = new.serialization
        {
            let old_value = self.old_side(old.schemas);
            self.compare_serialization(part.clone(), new.name, &old_value, before, after);
        }

        self.compare_parameter_schemas(old, new, part, mode);
    }

    fn compare_parameter_schemas(
        &mut self,
        old: &ComparedParameter<'a>,
        new: &ComparedParameter<'a>,
        part: EndpointPart,
        mode: CompareMode,
    ) {
        let old_side = self.old_side(old.schemas);
        let new_side = self.new_side(new.schemas);
        let (sender, receiver) = sender_and_receiver(mode, &old_side, &new_side);
        let is_plain = !self.is_array_or_object(sender);
        let accepts_any_text = is_plain && self.merge(receiver).takes_any_string();

        // On the wire a parameter is text: never null, and a string unless a schema says more.
        let types = if old.schemas.is_empty() && is_plain {
            Types::STRING
        } else {
            Types::ANY.without(Types::NULL)
        };
        let changes = self.value_changes(&ValuePair {
            part,
            name: Some(new.name),
            old: old_side,
            new: new_side,
            mode,
            types,
        });

        for mut change in changes {
            if accepts_any_text {
                change.level = Level::Info;
            }
            self.changes.push(change);
        }
    }

    fn is_array_or_object(&self, side: &Side) -> bool {
        let types = self.merge(side).likely_types();
        types != Types::ANY && (types.has(Types::ARRAY) || types.has(Types::OBJECT))
    }

    /// Reports a change of style or `explode`, if it changes how `old_value` is written. Most styles write a single
    /// string or number alike.
    pub fn compare_serialization(
        &mut self,
        part: EndpointPart,
        name: &str,
        old_value: &Side,
        old: Serialization,
        new: Serialization,
    ) {
        if old == new {
            return;
        }
        let changes_plain_values =
            old.style != new.style && (old.affects_plain_values() || new.affects_plain_values());
        if !changes_plain_values && !self.is_array_or_object(old_value) {
            return;
        }

        let statement = format!(
            "now has the style {}, where it had {}",
            new.describe(),
            old.describe()
        );
        self.report_named(Level::Breaking, Code::StyleChanged, part, name, statement);
    }

    /// Compares the rules across query parameters, such as "one of these two".
    fn compare_whole_query(&mut self) {
        let old = self.old_side(&self.old.operation.query_schemas);
        let new = self.new_side(&self.new.operation.query_schemas);
        if !self.merge(&old).has_cross_property_rules()
            && !self.merge(&new).has_cross_property_rules()
        {
            return;
        }

        let changes = self.value_changes(&ValuePair {
            part: EndpointPart::Parameter(ParameterPlace::Query),
            name: None,
            old,
            new,
            mode: self.request_mode(),
            types: Types::OBJECT,
        });
        for change in changes {
            // What the same schemas say of each parameter alone has been compared.
            let is_covered = match change.code {
                Code::FieldRemoved | Code::OtherFieldsChanged => true,
                Code::FieldAdded => change.level == Level::Info,
                _ => false,
            };
            if !is_covered {
                self.changes.push(change);
            }
        }
    }
}

/// Returns the parameters of `endpoint`, apart from those that are compared as its server or as a media type.
fn parameters_of(endpoint: &Endpoint) -> Vec<ComparedParameter<'_>> {
    let operation = &endpoint.operation;
    let mut parameters = Vec::new();
    let mut path_variables = 0;

    for (position, parameter) in operation.parameters.iter().enumerate() {
        let is_in_server = operation.server.contains(&UrlPiece::Parameter(position));
        if is_in_server || only_states_media_type(parameter) {
            continue;
        }

        let key = match parameter.place {
            ParameterPlace::Path => {
                path_variables += 1;
                path_variables.to_string()
            }
            ParameterPlace::Header => parameter.name.to_ascii_lowercase(),
            _ => parameter.name.clone(),
        };
        parameters.push(ComparedParameter {
            name: &parameter.name,
            place: parameter.place,
            key,
            is_required: parameter.required,
            schemas: &parameter.schemas,
            serialization: Some(Serialization {
                style: parameter.style,
                explode: parameter.explode,
            }),
        });
    }
    parameters
}

/// Whether `parameter` is an `Accept` or `Content-Type` header that no schema describes.
fn only_states_media_type(parameter: &Parameter) -> bool {
    let name = &parameter.name;
    parameter.place == ParameterPlace::Header
        && parameter.schemas.is_empty()
        && (name.eq_ignore_ascii_case("accept") || name.eq_ignore_ascii_case("content-type"))
}

/// Returns the names that can move to another place: those of `parameters` outside the path, and those in the body.
fn sent_names<'a>(
    endpoint: &'a Endpoint,
    parameters: &[ComparedParameter<'a>],
) -> Vec<SentName<'a>> {
    let mut names = Vec::new();
    for parameter in parameters {
        if parameter.place != ParameterPlace::Path {
            names.push(SentName {
                place: parameter.place,
                name: parameter.name,
            });
        }
    }
    for field in endpoint.parameters.all() {
        if field.place == ParameterPlace::Body && field.kind.is_none() {
            names.push(SentName {
                place: ParameterPlace::Body,
                name: &field.name,
            });
        }
    }
    names
}
