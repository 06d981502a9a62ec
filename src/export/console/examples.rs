//! Turns each example request of an endpoint into values for the console's controls.

use serde::Serialize;
use serde_json::Value;

use super::controls::{Control, ControlValue};
use crate::model::{Endpoint, ParameterPlace};

/// What the controls hold for one example request.
#[derive(Serialize)]
pub struct CallExample<'d> {
    /// A value for each parameter's control.
    parameters: Vec<ControlValue>,
    /// A value for each control of a form.
    members: Vec<ControlValue>,
    /// The text of a body that has no controls of its own.
    body: Option<&'d str>,
}

/// One example request, before it is spread over the controls.
struct ExampleRequestData<'d> {
    body_text: Option<&'d str>,
    body_value: Option<&'d Value>,
    /// An example of the whole query, which replaces the parameters' own values.
    query: Option<&'d Value>,
}

/// Returns an example for each tab on the endpoint's page. `parameters` are the controls of the
/// endpoint's parameters, and `members` are those of its form.
pub fn for_endpoint<'d>(
    endpoint: &'d Endpoint,
    parameters: &[Control],
    members: &[Control],
) -> Vec<CallExample<'d>> {
    let mut examples = Vec::new();
    for request in example_requests(endpoint) {
        let body = if members.is_empty() {
            request.body_text
        } else {
            None
        };
        examples.push(CallExample {
            parameters: parameter_values(endpoint, parameters, request.query),
            members: member_values(members, request.body_value),
            body,
        });
    }
    examples
}

/// Returns the endpoint's named examples, or its only example if it has no named ones.
fn example_requests(endpoint: &Endpoint) -> Vec<ExampleRequestData<'_>> {
    let body = endpoint.operation.body.as_ref();
    if endpoint.request_examples.is_empty() {
        return vec![ExampleRequestData {
            body_text: endpoint.request.body.as_deref(),
            body_value: body.and_then(|body| body.value.as_deref()),
            query: None,
        }];
    }

    let mut requests = Vec::new();
    for named in &endpoint.request_examples {
        let mut request = ExampleRequestData {
            body_text: named.request.body.as_deref(),
            body_value: None,
            query: None,
        };
        // The value of a named example is the body if there is one, and the query otherwise.
        if body.is_some() {
            request.body_value = Some(&named.value);
        } else {
            request.query = Some(&named.value);
        }
        requests.push(request);
    }
    requests
}

fn parameter_values(
    endpoint: &Endpoint,
    controls: &[Control],
    query: Option<&Value>,
) -> Vec<ControlValue> {
    let mut values = Vec::new();
    for (control, parameter) in controls.iter().zip(&endpoint.operation.parameters) {
        let value = match query {
            Some(query) if parameter.place != ParameterPlace::Header => parameter.value_in(query),
            _ => &parameter.value,
        };
        values.push(control.value_for(value));
    }
    values
}

fn member_values(controls: &[Control], body: Option<&Value>) -> Vec<ControlValue> {
    let body = body.unwrap_or(&Value::Null);
    controls
        .iter()
        .map(|control| control.value_for(&body[control.name]))
        .collect()
}
