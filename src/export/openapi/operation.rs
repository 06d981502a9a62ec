//! An endpoint as an operation.

use serde_json::{Value, json};

use super::{Exporter, present, unless_empty};
use crate::model::{Endpoint, Place, Section, WrittenExample};
use crate::schema::SchemaGraph;

impl Exporter<'_> {
    /// `path_names` are the names that the path's variables have in the document.
    pub fn operation(
        &mut self,
        section: &Section,
        endpoint: &Endpoint,
        path_names: &[String],
    ) -> Value {
        let graph = SchemaGraph::new(self.schemas, Some(section.schema));
        let responses = self.responses(endpoint, graph);
        let mut operation = json!({
            "operationId": endpoint.id,
            "summary": endpoint.title,
            "description": self.description(endpoint),
            "tags": [section.title],
            "deprecated": (endpoint.lifecycle.deprecated || section.lifecycle.deprecated).then_some(true),
            "servers": self.servers_of(endpoint, graph),
            "security": self.security.of(&endpoint.operation),
            "parameters": unless_empty(self.parameters(endpoint, path_names, graph)),
            "requestBody": endpoint.operation.body.as_ref().map(|body| self.request_body(endpoint, body, graph)),
            "responses": unless_empty(responses),
            "x-job-result": endpoint.job_result.as_ref().map(|result| self.response(result, graph.resource)),
            "x-codeSamples": unless_empty(Value::from_iter(endpoint.written_examples.iter().map(|one| self.code_sample(one)))),
            "x-stability": endpoint.lifecycle.stability,
            "x-deactivate-on": endpoint.lifecycle.deactivate_on,
        });
        for (name, value) in &endpoint.custom.values {
            operation[format!("x-{}", name.trim_start_matches("x-"))] = value.clone();
        }
        present(operation)
    }

    /// OpenAPI has no schema of a whole query, so what is said of one goes here.
    fn description(&self, endpoint: &Endpoint) -> Option<String> {
        let parameters = &endpoint.parameters;
        let of_places = parameters
            .descriptions
            .iter()
            .filter(|(place, _)| **place != Place::Body);
        let mut texts: Vec<_> = endpoint
            .description
            .iter()
            .chain(&endpoint.lifecycle.deprecation)
            .cloned()
            .collect();
        texts.extend(of_places.map(|(_, text)| text.clone()));
        let may_be_of_a_query = parameters
            .all()
            .any(|field| matches!(field.place, Place::Query | Place::Header));
        if may_be_of_a_query {
            texts.extend(parameters.constraints.iter().cloned());
            texts.extend(
                parameters
                    .notes
                    .iter()
                    .map(|note| format!("{}: {}", note.subject, note.description)),
            );
        }
        self.paragraphs(&texts)
    }

    fn code_sample(&self, example: &WrittenExample) -> Value {
        present(json!({
            "lang": example.language,
            "label": example.title,
            "source": example.request.as_deref().unwrap_or_default(),
            "description": self.paragraphs(&example.description),
            "response": example.response,
        }))
    }
}
