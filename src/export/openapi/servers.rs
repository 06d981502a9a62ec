//! Writes the `servers` of the document and of each operation.

use serde_json::{Map, Value, json};

use super::Exporter;
use super::json::{null_if_empty, without_nulls};
use super::parameters::field_of;
use super::paths::parameter_positions;
use crate::config::{ApiServer, ServerVariable};
use crate::model::{CallDirection, Endpoint, Parameter};
use crate::schema::SchemaGraph;
use crate::util::uri::variable_names;
use crate::util::value::unquoted;

impl Exporter<'_> {
    /// Returns the document's top-level `servers`.
    pub fn api_servers(&self) -> Value {
        let variables = self.api_server_variables();
        if self.site.servers.is_empty() {
            return json!([server_object(&self.site.api_url, None, &variables)]);
        }

        self.listed_servers(&self.site.servers, variables)
    }

    /// Writes `servers`. The `variables` that are already described serve those that describe none.
    fn listed_servers(&self, servers: &[ApiServer], mut variables: Map<String, Value>) -> Value {
        let mut objects = Vec::new();
        for server in servers {
            for variable in &server.variables {
                variables.insert(variable.name.clone(), self.listed_variable(variable));
            }
            let description = self.paragraphs(&server.description);
            objects.push(server_object(server.shown_url(), description, &variables));
        }
        objects.into()
    }

    fn listed_variable(&self, variable: &ServerVariable) -> Value {
        let default = variable.default.as_ref().or(variable.choices.first());
        let default = default.unwrap_or(&variable.name);

        // OpenAPI forbids an `enum` that lacks the default.
        let mut choices = variable.choices.clone();
        if !choices.is_empty() && !choices.contains(default) {
            choices.push(default.clone());
        }
        without_nulls(json!({
            "default": default,
            "enum": null_if_empty(choices),
            "description": self.paragraphs(&variable.description),
        }))
    }

    /// Returns the variables of the API's own servers, as the first endpoint there describes them.
    fn api_server_variables(&self) -> Map<String, Value> {
        for (section, endpoint) in self.site.endpoints() {
            let operation = &endpoint.operation;
            if operation.direction == CallDirection::Call && operation.is_on_the_api {
                return self.server_variables(endpoint, self.graph_of(section));
            }
        }
        Map::new()
    }

    /// Returns the `servers` of an operation. A webhook has none, because it is sent to the
    /// client's server, of which nothing is known.
    pub fn operation_servers(&self, endpoint: &Endpoint, graph: SchemaGraph) -> Option<Value> {
        let operation = &endpoint.operation;
        if operation.direction != CallDirection::Call {
            return None;
        }
        if operation.is_on_the_api {
            return Some(self.root_servers.clone());
        }
        if !operation.own_servers.is_empty() {
            return Some(self.listed_servers(&operation.own_servers, Map::new()));
        }

        let template = operation.template(&operation.server);
        let url = if template.is_empty() { "/" } else { &template };
        let variables = self.server_variables(endpoint, graph);
        Some(json!([server_object(url, None, &variables)]))
    }

    /// Returns a Server Variable Object for each parameter in the endpoint's server, by name.
    fn server_variables(&self, endpoint: &Endpoint, graph: SchemaGraph) -> Map<String, Value> {
        let operation = &endpoint.operation;

        let mut variables = Map::new();
        for position in parameter_positions(&operation.server) {
            let parameter = &operation.parameters[position];
            let variable = self.server_variable(endpoint, parameter, graph);
            variables.insert(parameter.name.clone(), variable);
        }
        variables
    }

    fn server_variable(
        &self,
        endpoint: &Endpoint,
        parameter: &Parameter,
        graph: SchemaGraph,
    ) -> Value {
        let default = unquoted(&parameter.value);
        let mut variable = json!({"default": default});

        if let Some(values) = graph.merge(&parameter.schemas).allowed_values() {
            let allowed: Vec<_> = values.into_iter().map(unquoted).collect();
            // OpenAPI forbids an `enum` that lacks the default.
            if allowed.contains(&default) {
                variable["enum"] = allowed.into();
            }
        }

        if let Some(field) = field_of(endpoint, parameter)
            && let Some(description) = &field.description
        {
            variable["description"] = self.prose(description).into();
        }
        variable
    }
}

/// Writes a Server Object. A variable of `url` that is not `described` has its name as its default.
fn server_object(url: &str, description: Option<String>, described: &Map<String, Value>) -> Value {
    let mut variables = Map::new();
    for name in variable_names(url) {
        let variable = match described.get(name) {
            Some(variable) => variable.clone(),
            None => json!({"default": name}),
        };
        variables.insert(name.to_owned(), variable);
    }

    without_nulls(json!({
        "url": url,
        "description": description,
        "variables": null_if_empty(variables),
    }))
}
