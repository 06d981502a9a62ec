//! Writes an endpoint as an Operation Object.

use serde_json::{Value, json};

use super::Exporter;
use super::json::{null_if_empty, null_if_false, without_nulls};
use crate::model::{Endpoint, ParameterPlace, Section, WrittenExample};

impl Exporter<'_> {
    /// Writes `endpoint`. `path_names` are the names that the path's variables have in the document.
    pub fn operation(
        &mut self,
        section: &Section,
        endpoint: &Endpoint,
        path_names: &[String],
    ) -> Value {
        let graph = self.graph_of(section);

        // The order of these steps is the order of the components and of the warnings.
        let responses = self.responses(endpoint, graph);
        let security = self.security.requirements_of(&endpoint.operation);
        let parameters = self.parameters(endpoint, path_names, graph);
        let request_body = self.request_body(endpoint, graph);
        let job_result = endpoint
            .job_result
            .as_ref()
            .map(|result| self.response(result, graph.resource));
        let callbacks = self.callbacks(endpoint);
        let external_docs = self.further_reading(endpoint.external_docs.as_ref());

        let is_deprecated = endpoint.lifecycle.deprecated || section.lifecycle.deprecated;
        let code_samples: Vec<_> = endpoint
            .written_examples
            .iter()
            .map(|example| self.code_sample(example))
            .collect();

        let mut operation = json!({
            "operationId": self.operation_id(&endpoint.id),
            "summary": endpoint.title,
            "description": self.operation_description(endpoint),
            "externalDocs": external_docs,
            "tags": self.operation_tags(section, endpoint),
            "deprecated": null_if_false(is_deprecated),
            "servers": self.operation_servers(endpoint, graph),
            "security": security,
            "parameters": null_if_empty(parameters),
            "requestBody": request_body,
            "responses": null_if_empty(responses),
            "callbacks": null_if_empty(callbacks),
            "x-job-result": job_result,
            "x-codeSamples": null_if_empty(code_samples),
            "x-stability": endpoint.lifecycle.stability,
            "x-deactivate-on": endpoint.lifecycle.deactivate_on,
        });
        for (name, value) in &endpoint.custom.values {
            let extension = format!("x-{}", name.trim_start_matches("x-"));
            operation[extension] = value.clone();
        }
        without_nulls(operation)
    }

    /// Returns the operation's description. OpenAPI has no schema for a whole query or for all the
    /// headers, so what the author says about those goes here too.
    fn operation_description(&self, endpoint: &Endpoint) -> Option<String> {
        let parameters = &endpoint.parameters;

        let mut texts = Vec::new();
        if let Some(description) = &endpoint.description {
            texts.push(description.clone());
        }
        texts.extend_from_slice(&endpoint.path_descriptions);
        texts.extend(endpoint.condition.clone());
        if let Some(deprecation) = &endpoint.lifecycle.deprecation {
            texts.push(deprecation.clone());
        }
        for (place, description) in &parameters.descriptions {
            if *place != ParameterPlace::Body {
                texts.push(description.clone());
            }
        }

        // Without a query or headers, these rules are about the body, whose schema states them.
        let has_query_or_headers = parameters
            .all()
            .any(|field| matches!(field.place, ParameterPlace::Query | ParameterPlace::Header));
        if has_query_or_headers {
            texts.extend_from_slice(&parameters.constraints);
            for note in &parameters.notes {
                texts.push(format!("{}: {}", note.subject, note.description));
            }
        }
        self.paragraphs(&texts)
    }

    /// Writes code of the author's as an entry of `x-codeSamples`.
    fn code_sample(&self, example: &WrittenExample) -> Value {
        without_nulls(json!({
            "lang": example.language,
            "label": example.title,
            "source": example.request.as_deref().unwrap_or_default(),
            "description": self.paragraphs(&example.description),
            "response": example.response,
        }))
    }
}
