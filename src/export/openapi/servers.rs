//! Where the API is.

use serde_json::{Map, Value, json};

use super::parameters::field_of;
use super::paths::variables;
use super::{Exporter, present, unless_empty};
use crate::model::{Direction, Endpoint, Parameter};
use crate::schema::SchemaGraph;
use crate::util::value::plain;

/// The names in a URL's braces.
fn names_in(url: &str) -> impl Iterator<Item = &str> {
    url.split('{')
        .skip(1)
        .filter_map(|part| part.split_once('}'))
        .map(|(name, _)| name)
}

impl Exporter<'_> {
    /// The document's own servers. Their variables are as the first endpoint there has them.
    pub fn api_servers(&self) -> Value {
        let is_a_call = |endpoint: &Endpoint| endpoint.operation.direction == Direction::Call;
        let first = self
            .site
            .endpoints()
            .find(|(_, one)| is_a_call(one) && one.operation.is_on_the_api);
        let known = first.map(|(section, one)| {
            self.variables(one, SchemaGraph::new(self.schemas, Some(section.schema)))
        });
        self.with_variables(&known.unwrap_or_default())
    }

    /// A webhook is sent to the client's server, of which nothing is known.
    pub fn servers_of(&self, endpoint: &Endpoint, graph: SchemaGraph) -> Option<Value> {
        let operation = &endpoint.operation;
        let url = Some(operation.template(&operation.server)).filter(|url| !url.is_empty());
        (operation.direction == Direction::Call).then(|| match operation.is_on_the_api {
            true => self.servers.clone(),
            false => json!([server(
                url.as_deref().unwrap_or("/"),
                None,
                &self.variables(endpoint, graph)
            )]),
        })
    }

    fn with_variables(&self, known: &Map<String, Value>) -> Value {
        let listed = self
            .site
            .servers
            .iter()
            .map(|one| server(&one.url, self.paragraphs(&one.description), known));
        if self.site.servers.is_empty() {
            json!([server(&self.site.api_url, None, known)])
        } else {
            listed.collect()
        }
    }

    fn variables(&self, endpoint: &Endpoint, graph: SchemaGraph) -> Map<String, Value> {
        let variable = |parameter: &Parameter| {
            let (default, allowed) = (
                plain(&parameter.value),
                graph.merge(&parameter.schemas).allowed_values(),
            );
            let allowed = allowed.map(|values| values.into_iter().map(plain).collect::<Vec<_>>());
            present(json!({
                "default": default,
                "enum": allowed.filter(|values| values.contains(&default)),
                "description": field_of(endpoint, parameter).and_then(|field| self.paragraphs(&field.description)),
            }))
        };
        let operation = &endpoint.operation;
        let parameters =
            variables(&operation.server).map(|position| &operation.parameters[position]);
        parameters
            .map(|parameter| (parameter.name.clone(), variable(parameter)))
            .collect()
    }
}

fn server(url: &str, description: Option<String>, known: &Map<String, Value>) -> Value {
    let variable = |name: &str| {
        known
            .get(name)
            .cloned()
            .unwrap_or_else(|| json!({"default": name}))
    };
    let variables: Value = names_in(url).map(|name| (name, variable(name))).collect();
    present(json!({"url": url, "description": description, "variables": unless_empty(variables)}))
}
