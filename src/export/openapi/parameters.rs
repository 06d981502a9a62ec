//! Writes the `parameters` of an operation: those of the path, the query, the headers and the cookies.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::Exporter;
use super::examples::ExampleMap;
use super::json::{null_if_false, without_nulls};
use super::paths::parameter_positions;
use super::style::{ValueShape, style_keywords};
use crate::model::{
    Endpoint, Field, Operation, Parameter, ParameterPlace, ParameterStyle, QueryPart, UrlPiece,
};
use crate::schema::{MessageContext, SchemaGraph, SchemaId, SchemaIds};
use crate::util::text::code_span;
use crate::util::uri::percent_decoded;

/// The headers that OpenAPI describes in other ways, or leaves to the client.
const IMPLIED_HEADERS: [&str; 4] = ["accept", "content-length", "content-type", "authorization"];

/// Returns the operation's header parameter called `name`, in any case.
pub fn find_header<'o>(operation: &'o Operation, name: &str) -> Option<&'o Parameter> {
    operation.parameters.iter().find(|parameter| {
        parameter.place == ParameterPlace::Header && parameter.name.eq_ignore_ascii_case(name)
    })
}

/// Returns the field that documents `parameter`, and so has its description.
pub fn field_of<'e>(endpoint: &'e Endpoint, parameter: &Parameter) -> Option<&'e Field> {
    endpoint
        .parameters
        .all()
        .find(|field| field.place == parameter.place && field.name == parameter.name)
}

/// Whether `schemas` are those of a parameter that states how it is written.
fn is_stated_in_full(graph: SchemaGraph, schemas: &[SchemaId]) -> bool {
    graph.merge(schemas).serialization().is_some()
}

/// Replaces each of `schemas` that only holds the description and the examples of a parameter or a
/// body with the schema inside it. The document has those beside the schema.
pub fn inner_schemas(graph: SchemaGraph, schemas: &[SchemaId]) -> SchemaIds {
    let inner = |&id: &SchemaId| match graph.get(id).target() {
        Some(target) if graph.get(id).is_synthetic => target,
        _ => id,
    };
    schemas.iter().map(inner).collect()
}

impl<'a> Exporter<'a> {
    /// Writes the endpoint's parameters. `path_names` are the names that the path's variables have
    /// in the document.
    pub fn parameters(
        &mut self,
        endpoint: &Endpoint,
        path_names: &[String],
        graph: SchemaGraph<'a>,
    ) -> Vec<Value> {
        let operation = &endpoint.operation;
        let mut objects = Vec::new();

        for (position, name) in parameter_positions(&operation.path).zip(path_names) {
            let parameter = &operation.parameters[position];
            objects.push(self.path_parameter(endpoint, parameter, name, graph));
        }

        objects.extend(self.query_parameters(endpoint, graph));

        for parameter in &operation.parameters {
            let is_written = match parameter.place {
                ParameterPlace::Header => {
                    !is_implied_header(&parameter.name)
                        || is_stated_in_full(graph, &parameter.schemas)
                }
                place => place == ParameterPlace::Cookie,
            };
            if is_written {
                objects.push(self.parameter(endpoint, parameter, graph));
            }
        }

        // A header that carries a credential is only a field, which may have the author's words.
        for field in endpoint.parameters.all() {
            if field.place == ParameterPlace::Header
                && find_header(operation, &field.name).is_none()
                && is_stated_in_full(graph, &field.schemas)
            {
                let mut header = Parameter::new(&field.name, field.place, Value::Null);
                header.required = field.required;
                header.schemas = field.schemas.clone();
                objects.push(self.parameter(endpoint, &header, graph));
            }
        }

        self.report_unnamed_parameters(endpoint);
        objects
    }

    /// Warns about the parameters that come from `patternProperties` and the like.
    fn report_unnamed_parameters(&mut self, endpoint: &Endpoint) {
        for field in endpoint.parameters.all() {
            if field.place != ParameterPlace::Body && field.kind.is_some() {
                let what = format!(
                    "{} parameters without a fixed name (`{}`), which are left out",
                    field.place.name(),
                    field.name
                );
                self.report_loss(endpoint, &what);
            }
        }
    }

    /// Writes a parameter of the path, which the document calls `name_in_path`.
    fn path_parameter(
        &mut self,
        endpoint: &Endpoint,
        parameter: &Parameter,
        name_in_path: &str,
        graph: SchemaGraph<'a>,
    ) -> Value {
        let name = &parameter.name;
        if matches!(
            parameter.style,
            ParameterStyle::Reserved | ParameterStyle::Segments
        ) {
            let what = format!("that `{name}` may span several segments of the path");
            self.report_loss(endpoint, &what);
        } else if !parameter.required {
            let what = format!("that `{name}` may be left out of the path");
            self.report_loss(endpoint, &what);
        }

        let mut object = self.parameter(endpoint, parameter, graph);
        object["name"] = name_in_path.into();
        object["in"] = "path".into();
        object["required"] = true.into();
        object
    }

    /// Writes the parameters of the query. Of several with one name, only the first is kept.
    fn query_parameters(&mut self, endpoint: &Endpoint, graph: SchemaGraph<'a>) -> Vec<Value> {
        let operation = &endpoint.operation;
        let mut by_name: IndexMap<String, Value> = IndexMap::new();

        for part in &operation.query {
            let object = match part {
                QueryPart::Parameter(position) => {
                    self.parameter(endpoint, &operation.parameters[*position], graph)
                }
                QueryPart::Fixed { .. } if operation.is_named_by_whole_url => continue,
                QueryPart::Fixed { name, value } => {
                    fixed_parameter(name, value.as_deref().unwrap_or_default())
                }
                QueryPart::Pieces(pieces) => match self.templated_parameter(endpoint, pieces) {
                    Some(object) => object,
                    None => continue,
                },
            };

            let name = object["name"].as_str().unwrap_or_default().to_owned();
            match by_name.get(&name) {
                None => {
                    by_name.insert(name, object);
                }
                Some(first) if *first == object => {}
                Some(_) => {
                    let what = format!("a second `{name}` in the query, which is left out");
                    self.report_loss(endpoint, &what);
                }
            }
        }
        by_name.into_values().collect()
    }

    /// Writes a pair such as `q=tag:{tag}` as one string, whose form only the description can give.
    /// Returns `None` if the pair has no fixed name.
    fn templated_parameter(&mut self, endpoint: &Endpoint, pieces: &[UrlPiece]) -> Option<Value> {
        let operation = &endpoint.operation;
        let template = operation.template(pieces);

        if let [UrlPiece::Text(_)] = pieces {
            let pair = template.replace('+', " ");
            let (name, value) = pair.split_once('=').unwrap_or((&pair, ""));
            return Some(fixed_parameter(
                &percent_decoded(name),
                &percent_decoded(value),
            ));
        }

        let (name, value_template) = match template.split_once('=') {
            Some((name, value)) if !name.contains('{') => (name, value),
            _ => {
                let what = format!("`{template}` in the query, which is left out");
                self.report_loss(endpoint, &what);
                return None;
            }
        };
        let what = format!("how `{template}` is put together, so `{name}` is any text");
        self.report_loss(endpoint, &what);

        let mut texts = vec![code_span(value_template)];
        let mut is_required = false;
        for position in parameter_positions(pieces) {
            let variable = &operation.parameters[position];
            is_required |= variable.required;
            if let Some(field) = field_of(endpoint, variable)
                && let Some(description) = &field.description
            {
                texts.push(format!("{}: {description}", code_span(&variable.name)));
            }
        }

        Some(without_nulls(json!({
            "name": percent_decoded(name),
            "in": "query",
            "description": self.paragraphs(&texts),
            "required": null_if_false(is_required),
            "schema": {"type": "string"},
        })))
    }

    /// Writes a Parameter Object.
    fn parameter(
        &mut self,
        endpoint: &Endpoint,
        parameter: &Parameter,
        graph: SchemaGraph<'a>,
    ) -> Value {
        let field = field_of(endpoint, parameter);
        let is_deprecated = field.is_some_and(|field| field.lifecycle.deprecated);
        let mut object = without_nulls(json!({
            "name": parameter.name,
            "in": parameter.place.name(),
            "description": field.and_then(|field| self.field_description(field)),
            "required": null_if_false(parameter.required),
            "deprecated": null_if_false(is_deprecated),
        }));

        let is_stated = is_stated_in_full(graph, &parameter.schemas);
        let schemas = inner_schemas(graph, &parameter.schemas);
        let scope = self
            .views
            .value_scope(graph, &schemas, MessageContext::REQUEST);
        if parameter.media_type.is_none() {
            self.add_style(endpoint, parameter, graph, &mut object);
        }

        let holder = match &parameter.media_type {
            Some(media_type) => &mut object["content"][media_type],
            None => &mut object,
        };
        holder["schema"] = self.schema_or_string(&schemas, scope);

        let example = match &parameter.value {
            Value::Null => field.and_then(|field| field.value.as_deref()),
            sent => Some(sent),
        };
        let named_examples = match field {
            Some(field) if is_stated => self.own_examples_of(field, example),
            _ => self.named_examples_of(endpoint, parameter),
        };
        named_examples.write_to(holder, example.cloned());
        object
    }

    /// Adds the keywords that say how `parameter` is written to its `object`.
    fn add_style(
        &mut self,
        endpoint: &Endpoint,
        parameter: &Parameter,
        graph: SchemaGraph<'a>,
        object: &mut Value,
    ) {
        let shape = ValueShape::of(graph, &parameter.schemas);
        let default_style = match parameter.place {
            ParameterPlace::Query | ParameterPlace::Cookie => ParameterStyle::Form,
            _ => ParameterStyle::Simple,
        };
        let lacks_the_delimiter = parameter.style == ParameterStyle::TabDelimited
            || (parameter.style.is_delimited() && parameter.place != ParameterPlace::Query);
        let is_undefined =
            !shape.is_defined_for(parameter.style) && !is_stated_in_full(graph, &parameter.schemas);
        if lacks_the_delimiter || is_undefined {
            let name = &parameter.name;
            let what = format!("how the lists or objects in `{name}` are written");
            self.report_loss(endpoint, &what);
        }

        let style = if lacks_the_delimiter {
            default_style
        } else {
            parameter.style
        };
        for (key, value) in style_keywords(style, parameter.explode, shape, default_style) {
            object[key] = value;
        }
        if parameter.allow_reserved {
            object["allowReserved"] = true.into();
        }
    }

    /// Returns the examples that the author gave a parameter, unless the one that is `shown` is all.
    fn own_examples_of(&self, field: &Field, shown: Option<&Value>) -> ExampleMap<'a> {
        let mut examples = ExampleMap::new(self.relink);
        let others = &field.other_examples;
        if let Some(shown) = shown
            && !others.is_empty()
            && others
                .iter()
                .all(|other| other.value.as_deref() != Some(shown))
        {
            examples.add(None, None, shown.clone());
        }

        for other in others {
            if let Some(value) = other.value.as_deref() {
                examples.add(
                    other.title.as_deref(),
                    other.description.as_deref(),
                    value.clone(),
                );
            }
        }
        examples
    }

    /// Returns the description of a parameter or a header, with its deprecation notice.
    pub fn field_description(&self, field: &Field) -> Option<String> {
        self.paragraphs(field.description.iter().chain(&field.lifecycle.deprecation))
    }

    /// Returns the values that `parameter` has in the named examples of a query. Tools match up the
    /// examples of different parameters by their keys.
    fn named_examples_of(&self, endpoint: &Endpoint, parameter: &Parameter) -> ExampleMap<'a> {
        let mut examples = ExampleMap::new(self.relink);

        // If a request has a body, its named examples are of the body. They never hold headers.
        if endpoint.operation.body.is_some() || !parameter.place.is_in_url() {
            return examples;
        }

        for example in &endpoint.request_examples {
            if let Some(value) = example.value.get(&parameter.name) {
                let description = example.description.as_deref();
                examples.add(Some(&example.title), description, value.clone());
            }
        }
        examples
    }
}

fn is_implied_header(name: &str) -> bool {
    IMPLIED_HEADERS
        .iter()
        .any(|implied| name.eq_ignore_ascii_case(implied))
}

/// Writes a query parameter whose value the `href` fixes.
fn fixed_parameter(name: &str, value: &str) -> Value {
    without_nulls(json!({
        "name": name,
        "in": "query",
        "required": true,
        "allowEmptyValue": null_if_false(value.is_empty()),
        "schema": {"type": "string", "const": value},
    }))
}
