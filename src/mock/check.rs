//! Checks whether a request is one that an endpoint takes.

use serde_json::{Map, Value};

use super::pairs::FormPairs;
use super::parameters::{self, SentParameter};
use super::refusal::{MockRefusal, RequestProblem};
use super::routes::RouteMatch;
use super::template::CapturedParameter;
use super::{body, credentials};
use crate::api::Api;
use crate::limits;
use crate::model::{Operation, Parameter, ParameterPlace, RequestBody};
use crate::schema::{MessageContext, SchemaGraph, SchemaId, Validator, Violation, ViolationReason};
use crate::serve::HttpRequest;

/// The headers that are lists of ranges. A client may name anything there, and gets what the endpoint has.
const NEGOTIATION_HEADERS: [&str; 4] = [
    "accept",
    "accept-charset",
    "accept-encoding",
    "accept-language",
];
/// The steps of validation that each byte of a body adds to the usual limit.
const STEPS_PER_BYTE: usize = 4;

/// Decodes and validates `request`. Returns its body as a JSON value, if it is valid and has one.
pub fn check_request(
    api: &Api,
    route: &RouteMatch,
    request: &HttpRequest,
) -> Result<Option<Value>, MockRefusal> {
    let graph = api.graph(route.section);
    let operation = &route.endpoint.operation;
    let query = FormPairs::parse(request.query())
        .map_err(|why| MockRefusal::new(400, format!("The query is refused: {why}.")))?;
    credentials::check(&api.site, operation, request, &query)?;

    let mut checker = RequestChecker {
        graph,
        operation,
        max_steps: limits::EXAMPLE_STEPS + STEPS_PER_BYTE * request.body.len(),
        problems: Vec::new(),
    };
    checker.check_fixed_pairs(&query);

    let sent = parameters::decode(graph, route, request, query);
    for (parameter, sent) in operation.parameters.iter().zip(&sent) {
        checker.check_parameter(parameter, sent);
    }
    checker.check_whole_query(&sent);

    let mut body = None;
    if let Some(documented) = &operation.body {
        if request.body.is_empty() {
            checker.check_missing_body(documented);
        } else {
            let documented = body::for_content_type(operation, request)?;
            body = body::decode(graph, documented, request)?;
            if let Some(value) = &body {
                checker.check_body(documented, value);
            }
        }
    }

    match MockRefusal::from_problems(checker.problems) {
        Some(refusal) => Err(refusal),
        None => Ok(body),
    }
}

/// Whether the text that a path has for one parameter satisfies that parameter's schemas.
pub fn is_valid_capture(
    graph: SchemaGraph,
    operation: &Operation,
    capture: &CapturedParameter,
) -> bool {
    let mut checker = RequestChecker {
        graph,
        operation,
        max_steps: limits::EXAMPLE_STEPS,
        problems: Vec::new(),
    };
    let sent = parameters::decode_capture(graph, operation, capture);
    checker.check_parameter(&operation.parameters[capture.position], &sent);
    checker.problems.is_empty()
}

/// Collects the problems of one request.
struct RequestChecker<'a> {
    graph: SchemaGraph<'a>,
    operation: &'a Operation,
    /// The limit on validating one value.
    max_steps: usize,
    problems: Vec<RequestProblem>,
}

impl RequestChecker<'_> {
    fn violations(
        &self,
        schemas: &[SchemaId],
        value: &Value,
        context: MessageContext,
    ) -> Vec<Violation> {
        let mut validator = Validator::new(self.graph);
        validator.context = context;
        validator.check_formats = true;
        validator.steps_left = self.max_steps;
        validator.violations(schemas, value)
    }

    /// Checks that the query has the pairs that the link's `href` fixes.
    fn check_fixed_pairs(&mut self, query: &FormPairs) {
        for (name, wanted) in self.operation.fixed_pairs() {
            let mut sent_values = query.values_of(name);
            if sent_values.any(|sent| wanted.is_none_or(|wanted| sent == wanted)) {
                continue;
            }

            let mut problem = RequestProblem::missing(ParameterPlace::Query, name);
            if let Some(wanted) = wanted {
                problem.message = format!("`{name}` must be `{wanted}`.");
            }
            self.problems.push(problem);
        }
    }

    fn check_parameter(&mut self, parameter: &Parameter, sent: &SentParameter) {
        if is_header_of_the_body(parameter) || is_negotiation_header(parameter) {
            return;
        }

        match sent {
            SentParameter::Value(value) => {
                for mut violation in
                    self.violations(&parameter.schemas, value, MessageContext::REQUEST)
                {
                    violation.path.push(parameter.name.clone());
                    let problem = RequestProblem::new(parameter.place, &violation);
                    self.problems.push(problem);
                }
            }
            SentParameter::NotJson => {
                let mut problem = RequestProblem::missing(parameter.place, &parameter.name);
                problem.message = format!("`{}` must be JSON.", parameter.name);
                self.problems.push(problem);
            }
            SentParameter::Missing if parameter.required => {
                let problem = RequestProblem::missing(parameter.place, &parameter.name);
                self.problems.push(problem);
            }
            SentParameter::Missing | SentParameter::Unknown => {}
        }
    }

    /// Checks the rules across query parameters, such as "one of these two".
    fn check_whole_query(&mut self, sent: &[SentParameter]) {
        let schemas = &self.operation.query_schemas;
        if !self.graph.merge(schemas).has_cross_property_rules() {
            return;
        }

        let mut members = Map::new();
        for (parameter, sent) in self.operation.parameters.iter().zip(sent) {
            if let SentParameter::Value(value) = sent
                && parameter.place.is_in_url()
            {
                members.insert(parameter.name.clone(), value.clone());
            }
        }

        let query = Value::Object(members);
        for violation in self.violations(schemas, &query, MessageContext::REQUEST) {
            if self.concerns_the_query(&violation) {
                let problem = RequestProblem::new(ParameterPlace::Query, &violation);
                self.problems.push(problem);
            }
        }
    }

    /// Whether `violation` is about a query parameter or the query as a whole. The same schemas may describe the
    /// variables of the path, which have been checked by themselves.
    fn concerns_the_query(&self, violation: &Violation) -> bool {
        let name = match (violation.path.last(), &violation.reason) {
            (Some(outermost), _) => outermost,
            (None, ViolationReason::Missing(name)) => name,
            (None, _) => return true,
        };
        let mut parameters = self.operation.parameters.iter();
        parameters
            .any(|parameter| parameter.place == ParameterPlace::Query && parameter.name == *name)
    }

    /// Checks a request that has no body. Unless the author says, a body may be left out where it could be an empty
    /// object.
    fn check_missing_body(&mut self, documented: &RequestBody) {
        if documented.is_required == Some(false) {
            return;
        }
        let problems = self.body_problems(documented, &Value::Object(Map::new()));
        let is_refused_as_a_whole = problems.iter().any(|problem| problem.pointer.is_empty());
        let lacks_only_the_body = documented.is_required == Some(true) && problems.is_empty();

        if documented.schemas.is_empty() || is_refused_as_a_whole || lacks_only_the_body {
            self.problems.push(RequestProblem {
                place: ParameterPlace::Body,
                pointer: String::new(),
                message: "A body is required.".to_owned(),
            });
        } else {
            self.problems.extend(problems);
        }
    }

    fn check_body(&mut self, documented: &RequestBody, body: &Value) {
        let problems = self.body_problems(documented, body);
        self.problems.extend(problems);
    }

    fn body_problems(&self, documented: &RequestBody, body: &Value) -> Vec<RequestProblem> {
        let mut problems = Vec::new();
        for violation in self.violations(&documented.schemas, body, documented.message_context()) {
            let is_excused = documented.is_partial && is_about_a_removal(&violation, body);
            if !is_excused {
                problems.push(RequestProblem::new(ParameterPlace::Body, &violation));
            }
        }

        for name in &documented.also_required {
            if body.is_object() && body.get(name).is_none() {
                problems.push(RequestProblem::missing(ParameterPlace::Body, name));
            }
        }
        problems
    }
}

/// Whether `parameter` is a header that comes with the body, and is checked with it.
fn is_header_of_the_body(parameter: &Parameter) -> bool {
    let name = &parameter.name;
    parameter.place == ParameterPlace::Header
        && (name.eq_ignore_ascii_case("content-type")
            || name.eq_ignore_ascii_case("content-length"))
}

fn is_negotiation_header(parameter: &Parameter) -> bool {
    let mut names = NEGOTIATION_HEADERS.iter();
    parameter.place == ParameterPlace::Header
        && names.any(|name| name.eq_ignore_ascii_case(&parameter.name))
}

/// Whether `violation` is about a null with which a merge patch removes a property. Inside a list,
/// null is a value like any other.
fn is_about_a_removal(violation: &Violation, patch: &Value) -> bool {
    let mut value = patch;
    for name in violation.path.iter().rev() {
        match value.get(name) {
            Some(member) => value = member,
            None => return false,
        }
    }
    !violation.path.is_empty() && value.is_null()
}
