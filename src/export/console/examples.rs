//! Turns each example request of an endpoint into values for the console's controls.

use serde::Serialize;
use serde_json::Value;

use super::controls::{Control, ControlValue};
use crate::model::Endpoint;

/// What the controls hold for one example request.
#[derive(Serialize)]
pub struct CallExample<'d> {
    /// A value for each parameter's control.
    parameters: Vec<ControlValue>,
    /// A value for each control of a form.
    members: Vec<ControlValue>,
    /// The text of a body that has no controls of its own.
    body: Option<&'d str>,
    /// The body that replaces `members` and `body`, if the example has another media type. A
    /// script that does not know this key sends the usual body.
    #[serde(skip_serializing_if = "Option::is_none")]
    other_body: Option<OtherBodyExample<'d>>,
}

/// What the controls of a body in a further media type hold.
#[derive(Serialize)]
struct OtherBodyExample<'d> {
    /// A position in the call's `other_bodies`.
    position: usize,
    members: Vec<ControlValue>,
    body: Option<&'d str>,
}

/// One example request, before it is spread over the controls.
struct ExampleRequestData<'d> {
    /// A position among the operation's bodies.
    body_position: usize,
    body_text: Option<&'d str>,
    body_value: Option<&'d Value>,
    /// An example of the whole query, which replaces the parameters' own values.
    query: Option<&'d Value>,
}

/// Returns an example for each tab on the endpoint's page. `parameters` are the controls of the
/// endpoint's parameters, and `forms` has those of each of its bodies.
pub fn for_endpoint<'d>(
    endpoint: &'d Endpoint,
    parameters: &[Control],
    forms: &[&[Control]],
) -> Vec<CallExample<'d>> {
    let members_at = |position: usize| forms.get(position).copied().unwrap_or_default();
    let requests = example_requests(endpoint);

    let mut examples = Vec::new();
    for request in &requests {
        let mut usual = request;
        let mut other_body = None;
        if request.body_position > 0 {
            let members = members_at(request.body_position);
            other_body = Some(OtherBodyExample {
                position: request.body_position - 1,
                members: member_values(members, request.body_value),
                body: body_text(members, request),
            });
            usual = &requests[0];
        }

        examples.push(CallExample {
            parameters: parameter_values(endpoint, parameters, request.query),
            members: member_values(members_at(0), usual.body_value),
            body: body_text(members_at(0), usual),
            other_body,
        });
    }
    examples
}

/// Returns the text of a body, unless its `members` have controls of their own.
fn body_text<'d>(members: &[Control], request: &ExampleRequestData<'d>) -> Option<&'d str> {
    if members.is_empty() {
        request.body_text
    } else {
        None
    }
}

/// Returns the endpoint's named examples, or its only example if it has no named ones.
fn example_requests(endpoint: &Endpoint) -> Vec<ExampleRequestData<'_>> {
    let body = endpoint.operation.body.as_ref();
    if endpoint.request_examples.is_empty() {
        return vec![ExampleRequestData {
            body_position: 0,
            body_text: endpoint.request.body.as_deref(),
            body_value: body.and_then(|body| body.value.as_deref()),
            query: None,
        }];
    }

    let mut requests = Vec::new();
    for named in &endpoint.request_examples {
        let mut request = ExampleRequestData {
            body_position: named.body_position,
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
            Some(query) if parameter.place.is_in_url() => parameter.value_in(query),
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
