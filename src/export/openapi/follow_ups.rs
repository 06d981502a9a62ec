//! Writes the `links` of a response, and gives each operation the `operationId` that they name.

use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};

use super::Exporter;
use super::json::{null_if_empty, without_nulls};
use super::paths::{METHODS, path_template};
use crate::model::{CallDirection, Endpoint, Response, Section, Site};
use crate::util::text::UniqueNames;

/// The endpoints that the document has an operation for, by their id.
pub type ExportedOperations<'a> = FxHashMap<&'a str, ExportedOperation<'a>>;

/// An endpoint with the name of its operation.
#[derive(Clone)]
pub struct ExportedOperation<'a> {
    pub section: &'a Section,
    pub endpoint: &'a Endpoint,
    /// Endpoints that are merged into one operation have the id of the first.
    pub operation_id: String,
}

/// Gives each operation the author's id for it, or else the endpoint's. A repeated id gets a number.
pub fn name_operations(site: &Site) -> ExportedOperations<'_> {
    let mut operations = ExportedOperations::default();
    let mut taken = UniqueNames::default();
    let mut ids_by_call: FxHashMap<_, String> = FxHashMap::default();

    for (section, endpoint) in site.endpoints() {
        if !METHODS.contains(&endpoint.method.to_ascii_lowercase().as_str()) {
            continue;
        }
        let wanted = endpoint.operation_id.as_ref().unwrap_or(&endpoint.id);
        let mut operation_id = taken.claim(wanted, "_");
        if endpoint.operation.direction == CallDirection::Call {
            let call = (&endpoint.method, path_template(&endpoint.operation, &[]));
            operation_id = ids_by_call.entry(call).or_insert(operation_id).clone();
        }

        let operation = ExportedOperation {
            section,
            endpoint,
            operation_id,
        };
        operations.insert(&endpoint.id, operation);
    }
    operations
}

impl Exporter<'_> {
    pub fn operation_id(&self, endpoint_id: &str) -> Option<&str> {
        let operation = self.operations.get(endpoint_id)?;
        Some(&operation.operation_id)
    }

    /// Writes the Link Objects of `response`. A link goes with its target if that is left out.
    pub fn links(&self, response: &Response) -> Map<String, Value> {
        let mut links = Map::new();
        for follow_up in &response.follow_ups {
            let Some(operation_id) = self.operation_id(&follow_up.target.id) else {
                continue;
            };

            let mut parameters = Map::new();
            let mut body = None;
            for passed in &follow_up.values {
                if let Some(name) = &passed.written_name {
                    parameters.insert(name.clone(), passed.value.clone());
                } else {
                    body = Some(&passed.value);
                }
            }
            let link = without_nulls(json!({
                "operationId": operation_id,
                "description": self.paragraphs(&follow_up.description),
                "parameters": null_if_empty(parameters),
                "requestBody": body,
            }));
            links.insert(follow_up.name.clone(), link);
        }
        links
    }

    /// Writes the `callbacks` of the operation for `trigger`.
    pub fn callbacks(&mut self, trigger: &Endpoint) -> Map<String, Value> {
        let mut callbacks = Map::new();
        for link in &trigger.callbacks {
            let Some(exported) = self.operations.get(link.id.as_str()).cloned() else {
                continue;
            };
            let endpoint = exported.endpoint;
            if let Some(callback) = &endpoint.callback
                && let Some(name) = &endpoint.webhook_name
            {
                let mut operation = self.operation(exported.section, endpoint, &[]);
                self.remove_inherited_members(&mut operation);
                let by_url = callbacks.entry(name).or_insert(Value::Null);
                by_url[&callback.url][endpoint.method.to_ascii_lowercase()] = operation;
            }
        }
        callbacks
    }
}
