//! The parameters of the path, the query and the headers.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::examples::ExampleMap;
use super::paths::variables;
use super::style::{self, Depth};
use super::{Exporter, present};
use crate::example::Audience;
use crate::model::{Endpoint, Field, Operation, Parameter, Piece, Place, QueryPart, Style};
use crate::schema::SchemaGraph;
use crate::util::text::code;
use crate::util::uri::decoded;

/// OpenAPI says these in other ways, or leaves them to the client.
const IMPLIED_HEADERS: [&str; 4] = ["accept", "content-length", "content-type", "authorization"];

pub fn header<'o>(operation: &'o Operation, name: &str) -> Option<&'o Parameter> {
    operation
        .parameters
        .iter()
        .find(|one| one.place == Place::Header && one.name.eq_ignore_ascii_case(name))
}

/// The field that has the author's words on `parameter`.
pub fn field_of<'e>(endpoint: &'e Endpoint, parameter: &Parameter) -> Option<&'e Field> {
    endpoint
        .parameters
        .all()
        .find(|field| field.place == parameter.place && field.name == parameter.name)
}

impl<'a> Exporter<'a> {
    pub fn parameters(
        &mut self,
        endpoint: &Endpoint,
        path_names: &[String],
        graph: SchemaGraph<'a>,
    ) -> Vec<Value> {
        let operation = &endpoint.operation;
        let in_path = variables(&operation.path)
            .map(|position| &operation.parameters[position])
            .zip(path_names);
        let mut all: Vec<_> = in_path
            .map(|(one, name)| self.in_path(endpoint, one, name, graph))
            .collect();
        all.extend(self.in_query(endpoint, graph));
        let is_implied = |name: &str| IMPLIED_HEADERS.contains(&name.to_ascii_lowercase().as_str());
        let headers = operation
            .parameters
            .iter()
            .filter(|one| one.place == Place::Header && !is_implied(&one.name));
        all.extend(headers.map(|one| self.parameter(endpoint, one, graph)));
        for field in endpoint
            .parameters
            .all()
            .filter(|field| field.place != Place::Body && field.kind.is_some())
        {
            let place = field.place.name();
            self.lose(
                endpoint,
                format!(
                    "{place} parameters without a fixed name (`{}`), which are left out",
                    field.name
                ),
            );
        }
        all
    }

    fn in_path(
        &mut self,
        endpoint: &Endpoint,
        parameter: &Parameter,
        name: &str,
        graph: SchemaGraph<'a>,
    ) -> Value {
        if matches!(parameter.style, Style::Reserved | Style::Segments) {
            self.lose(
                endpoint,
                format!(
                    "that `{}` may span several segments of the path",
                    parameter.name
                ),
            );
        } else if !parameter.required {
            self.lose(
                endpoint,
                format!("that `{}` may be left out of the path", parameter.name),
            );
        }
        let mut described = self.parameter(endpoint, parameter, graph);
        (described["name"], described["in"], described["required"]) =
            (name.into(), "path".into(), true.into());
        described
    }

    fn in_query(&mut self, endpoint: &Endpoint, graph: SchemaGraph<'a>) -> Vec<Value> {
        let operation = &endpoint.operation;
        let mut by_name: IndexMap<String, Value> = IndexMap::new();
        for part in &operation.query {
            let described = match part {
                QueryPart::Parameter(position) => {
                    Some(self.parameter(endpoint, &operation.parameters[*position], graph))
                }
                QueryPart::Fixed { name, value } => Some(fixed(name, value.as_deref())),
                QueryPart::Pieces(pieces) => self.composed(endpoint, pieces),
            };
            let Some(described) = described else { continue };
            let name = described["name"].as_str().unwrap_or_default().to_owned();
            if *by_name
                .entry(name.clone())
                .or_insert_with(|| described.clone())
                != described
            {
                self.lose(
                    endpoint,
                    format!("a second `{name}` in the query, which is left out"),
                );
            }
        }
        by_name.into_values().collect()
    }

    /// A pair such as `q=tag:{tag}` is one text, whose form only words can tell.
    fn composed(&mut self, endpoint: &Endpoint, pieces: &[Piece]) -> Option<Value> {
        let operation = &endpoint.operation;
        let template = operation.template(pieces);
        if let [Piece::Text(_)] = pieces {
            let pair = template.replace('+', " ");
            let (name, value) = pair.split_once('=').unwrap_or((&pair, ""));
            return Some(fixed(&decoded(name), Some(&decoded(value))));
        }
        let Some((name, form)) = template
            .split_once('=')
            .filter(|(name, _)| !name.contains('{'))
        else {
            self.lose(
                endpoint,
                format!("`{template}` in the query, which is left out"),
            );
            return None;
        };
        self.lose(
            endpoint,
            format!("how `{template}` is put together, so `{name}` is any text"),
        );
        let parts: Vec<_> = variables(pieces)
            .map(|position| &operation.parameters[position])
            .collect();
        let meaning = |part: &&Parameter| {
            Some(format!(
                "{}: {}",
                code(&part.name),
                field_of(endpoint, part)?.description.as_ref()?
            ))
        };
        let texts: Vec<_> = [code(form)]
            .into_iter()
            .chain(parts.iter().filter_map(meaning))
            .collect();
        Some(present(json!({
            "name": decoded(name),
            "in": "query",
            "description": self.paragraphs(&texts),
            "required": parts.iter().any(|part| part.required).then_some(true),
            "schema": {"type": "string"},
        })))
    }

    fn parameter(
        &mut self,
        endpoint: &Endpoint,
        parameter: &Parameter,
        graph: SchemaGraph<'a>,
    ) -> Value {
        let field = field_of(endpoint, parameter);
        let mut described = present(json!({
            "name": parameter.name,
            "in": parameter.place.name(),
            "description": field.and_then(|field| self.words_on(field)),
            "required": parameter.required.then_some(true),
            "deprecated": field.is_some_and(|field| field.lifecycle.deprecated).then_some(true),
        }));
        let depth = Depth::of(graph, &parameter.schemas);
        if !depth.is_defined_for(parameter.style) {
            self.lose(
                endpoint,
                format!(
                    "how the lists or objects in `{}` are written",
                    parameter.name
                ),
            );
        }
        let usual = if parameter.place == Place::Query {
            Style::Form
        } else {
            Style::Simple
        };
        for (key, value) in style::keywords(parameter.style, parameter.explode, depth, usual) {
            described[key] = value;
        }
        let scope = self
            .views
            .of_value(graph, &parameter.schemas, Audience::Request);
        described["schema"] = self.schema_or_text(&parameter.schemas, scope);
        let sent = Some(&parameter.value).filter(|value| !value.is_null());
        let usual_example = sent
            .or(field.and_then(|field| field.value.as_deref()))
            .cloned();
        self.examples_in_queries(endpoint, parameter)
            .put_in(&mut described, usual_example);
        described
    }

    pub fn words_on(&self, field: &Field) -> Option<String> {
        self.paragraphs(field.description.iter().chain(&field.lifecycle.deprecation))
    }

    /// The values of `parameter` in the named examples of a query. Tools pair them up by their keys.
    fn examples_in_queries(&self, endpoint: &Endpoint, parameter: &Parameter) -> ExampleMap<'a> {
        let mut examples = ExampleMap::new(self.relink);
        let is_of_the_url = endpoint.operation.body.is_none() && parameter.place != Place::Header;
        for example in endpoint.request_examples.iter().filter(|_| is_of_the_url) {
            if let Some(value) = example.value.get(&parameter.name) {
                examples.add(
                    Some(&example.title),
                    example.description.as_deref(),
                    value.clone(),
                );
            }
        }
        examples
    }
}

/// A pair that the `href` fixes.
fn fixed(name: &str, value: Option<&str>) -> Value {
    let value = value.unwrap_or_default();
    present(json!({
        "name": name,
        "in": "query",
        "required": true,
        "allowEmptyValue": value.is_empty().then_some(true),
        "schema": {"type": "string", "const": value},
    }))
}
