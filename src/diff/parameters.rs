//! Compares the parameters of a request, and the headers of a response.

use super::change::{Change, EndpointPart, Level};
use super::credential_headers::headers_replaced_by_schemes;
use super::endpoint_pair::{EndpointPair, ValuePair, sender_and_receiver};
use super::values::{CompareMode, Side, presence_change};
use crate::diagnostic::Code;
use crate::model::{
    Endpoint, Field, FieldEncoding, ParameterPlace, ParameterStyle, Site, UrlPiece,
};
use crate::schema::{Merged, Schema, SchemaIds, Types};
use crate::util::media_type::is_json;
use crate::util::text::code_span;

/// A parameter of a request, a field of a form, or a header of a response.
pub struct ComparedParameter<'a> {
    name: &'a str,
    place: ParameterPlace,
    /// What identifies the parameter within its place: its position for a path variable, its name in lower case for a
    /// header, and else its name.
    key: String,
    is_required: bool,
    schemas: SchemaIds,
    /// A response header has none.
    serialization: Option<Serialization>,
    /// The media type of a parameter that is written as a document.
    media_type: Option<&'a str>,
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
            schemas: SchemaIds::from_slice(&header.schemas),
            serialization: None,
            media_type: None,
        }
    }

    pub fn from_form_field(
        field: &'a FieldEncoding,
        schemas: SchemaIds,
        is_required: bool,
    ) -> Self {
        Self {
            name: &field.name,
            place: ParameterPlace::Body,
            key: field.name.clone(),
            is_required,
            schemas,
            serialization: Some(Serialization::of_form_field(field)),
            media_type: None,
        }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        self.place == other.place && self.key == other.key
    }
}

impl Serialization {
    pub fn of_form_field(field: &FieldEncoding) -> Self {
        Self {
            style: field.style,
            explode: field.explode,
        }
    }

    /// Whether the style changes even how a single string or number is written.
    fn affects_plain_values(self) -> bool {
        matches!(
            self.style,
            ParameterStyle::Label | ParameterStyle::Matrix | ParameterStyle::Reserved
        )
    }

    /// Whether a list is split at a character that looks the same inside a value, as `%20` does.
    fn splits_escaped_text(self) -> bool {
        self.style.is_delimited() && !self.explode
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
    pub fn compare_parameters(&mut self, old_site: &Site, new_site: &Site) {
        let mut old = parameters_of(self, self.old);
        let mut new = parameters_of(self, self.new);
        remove_headers(
            &mut old,
            &headers_replaced_by_schemes(self.old, self.new, new_site),
        );
        remove_headers(
            &mut new,
            &headers_replaced_by_schemes(self.new, self.old, old_site),
        );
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
            ParameterPlace::Cookie => "cookies",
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

        if old.media_type.is_some() || new.media_type.is_some() {
            self.compare_parameter_media_types(old, new, part.clone());
        } else if let Some(before) = old.serialization
            && let Some(after) = new.serialization
        {
            let old_value = self.old_side(&old.schemas);
            self.compare_serialization(part.clone(), new.name, &old_value, before, after);
        }

        self.compare_parameter_schemas(old, new, part, mode);
    }

    /// Reports a parameter that has become JSON or has ceased to be. A number or a boolean is the same text either way.
    fn compare_parameter_media_types(
        &mut self,
        old: &ComparedParameter<'a>,
        new: &ComparedParameter<'a>,
        part: EndpointPart,
    ) {
        let is_now_json = new.media_type.is_some_and(is_json);
        if old.media_type.is_some_and(is_json) == is_now_json {
            return;
        }
        let old_value = self.old_side(&old.schemas);
        if !self.is_array_or_object(&old_value)
            && !self.merge(&old_value).likely_types().has(Types::STRING)
        {
            return;
        }

        let statement = if is_now_json {
            "is now written as JSON"
        } else {
            "is no longer written as JSON"
        };
        self.report_named(
            Level::Breaking,
            Code::StyleChanged,
            part,
            new.name,
            statement,
        );
    }

    /// Compares the schemas of a value that travels as text.
    pub fn compare_parameter_schemas(
        &mut self,
        old: &ComparedParameter<'a>,
        new: &ComparedParameter<'a>,
        part: EndpointPart,
        mode: CompareMode,
    ) {
        let mut value = ValuePair {
            part,
            name: Some(new.name),
            old: self.old_side(&old.schemas),
            new: self.new_side(&new.schemas),
            mode,
            // On the wire a parameter is text, and never null.
            types: Types::ANY.without(Types::NULL),
            is_xml: false,
        };

        let (_, receiving) = sender_and_receiver(mode, old, new);
        // JSON tells a list from its only item, and a number from a string.
        let is_text = !receiving.media_type.is_some_and(is_json);
        if is_text && let Some(item) = self.item_that_takes_the_value(&value.old, &value.new, mode)
        {
            self.report_list_of_one(&value, receiving.serialization);
            let (_, receiver) = sender_and_receiver(mode, &mut value.old, &mut value.new);
            receiver.ids = item;
        }

        let (sender, receiver) = sender_and_receiver(mode, &value.old, &value.new);
        let is_plain = !self.is_array_or_object(sender);
        let accepts_any_text = is_text && is_plain && self.merge(receiver).takes_any_string();
        if is_text && is_untyped_text(&self.merge(sender)) {
            value.types = Types::STRING;
        }

        let old_default = self.merge(&value.old).annotation(|schema| schema.default);
        let relies_on_default =
            mode == CompareMode::Request && !old.is_required && old_default.is_some();

        for mut change in self.value_changes(&value) {
            if relies_on_default && change.code == Code::DefaultChanged && change.path.len() == 1 {
                change.level = Level::Unsure;
            } else if accepts_any_text {
                change.level = Level::Info;
                change.witness = None;
            }
            self.changes.push(change);
        }
    }

    /// If the sender writes a single value where the receiver reads a list, returns the schemas of that list's item.
    /// A list of one item is written just as the item alone is.
    pub fn item_that_takes_the_value(
        &self,
        old: &Side,
        new: &Side,
        mode: CompareMode,
    ) -> Option<SchemaIds> {
        let (sender, receiver) = sender_and_receiver(mode, old, new);
        let single = self.merge(sender);
        let list = self.merge(receiver);
        if self.is_array_or_object(sender)
            || list.likely_types().without(Types::NULL) != Types::ARRAY
        {
            return None;
        }
        if may_choose_a_list(&single) {
            return None;
        }

        let takes_any_one_item = list.item_count().contains(1)
            && list.allowed_values().is_none()
            && !list.any(Schema::has_branches)
            && list.arrays().all(|rules| rules.contains.is_none());
        if takes_any_one_item {
            Some(list.item_schemas(0))
        } else {
            None
        }
    }

    /// Reports that the receiver of a single value reads it as a list, which is written as `list` says.
    fn report_list_of_one(&mut self, value: &ValuePair<'a>, list: Option<Serialization>) {
        let level = if list.is_some_and(Serialization::splits_escaped_text) {
            Level::Unsure
        } else {
            Level::Info
        };
        let statement = match value.mode {
            CompareMode::Request => "is now a list",
            _ => "is no longer a list",
        };
        let name = value.name.unwrap_or_default();
        self.report_named(
            level,
            Code::TypeChanged,
            value.part.clone(),
            name,
            statement,
        );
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

    fn has_reported(&self, change: &Change) -> bool {
        self.changes.iter().any(|known| {
            known.code == change.code && known.part == change.part && known.path == change.path
        })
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
            is_xml: false,
        });
        for change in changes {
            // What the same schemas say of each parameter alone has been compared.
            let is_covered = match change.code {
                Code::FieldRemoved | Code::OtherFieldsChanged => true,
                Code::FieldAdded => change.level == Level::Info,
                Code::TypeChanged | Code::DefaultChanged => self.has_reported(&change),
                _ => false,
            };
            if !is_covered {
                self.changes.push(change);
            }
        }
    }
}

fn remove_headers(parameters: &mut Vec<ComparedParameter>, names: &[&str]) {
    parameters
        .retain(|known| known.place != ParameterPlace::Header || !names.contains(&known.name));
}

/// Whether `merged` names no type and suggests none but a string, so that its value is any text that fits.
fn is_untyped_text(merged: &Merged) -> bool {
    merged.types() == Types::ANY
        && merged.likely_types().has(Types::STRING)
        && !merged.any(Schema::has_branches)
}

/// Whether one of the choices of `merged` is a list.
fn may_choose_a_list(merged: &Merged) -> bool {
    let mut choices = merged.logics().flat_map(|logic| logic.branches());
    choices.any(|id| {
        merged
            .graph
            .merge(&[id])
            .likely_types()
            .without(Types::NULL)
            == Types::ARRAY
    })
}

/// Returns the parameters of `endpoint`, apart from those that are compared as its server or as a media type.
fn parameters_of<'a>(pair: &EndpointPair, endpoint: &'a Endpoint) -> Vec<ComparedParameter<'a>> {
    let operation = &endpoint.operation;
    let mut parameters = Vec::new();
    let mut path_variables = 0;

    for (position, parameter) in operation.parameters.iter().enumerate() {
        let is_in_server = operation.server.contains(&UrlPiece::Parameter(position));
        if is_in_server || pair.is_fixed_media_type(parameter) {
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
            schemas: SchemaIds::from_slice(&parameter.schemas),
            serialization: Some(Serialization {
                style: parameter.style,
                explode: parameter.explode,
            }),
            media_type: parameter.media_type.as_deref(),
        });
    }
    parameters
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
