//! Turns the documented answer to a valid request into the answer from the state.

use std::sync::OnceLock;

use serde_json::Value;

use super::keys::lower_words;
use super::plan::{EndpointRole, StateAction, StatePlan};
use super::reply::{ReplyWriter, object_path, set_location};
use super::store::MockState;
use super::transaction::{NOT_FOUND, StateOutcome, Transaction};
use crate::api::Api;
use crate::mock::answer::MockAnswer;
use crate::mock::body;
use crate::mock::pairs::FormPairs;
use crate::mock::parameters::{self, SentParameter};
use crate::mock::prefer::MockPreferences;
use crate::mock::refusal::MockRefusal;
use crate::mock::response::choose_response;
use crate::mock::routes::RouteMatch;
use crate::model::{Endpoint, ParameterPlace, Status};
use crate::schema::SchemaGraph;
use crate::serve::HttpRequest;

const CREATED: u16 = 201;
/// The words in the names of query parameters that page, order or format a list. Any other parameter filters it.
const NON_FILTER_WORDS: [&str; 19] = [
    "page",
    "limit",
    "offset",
    "cursor",
    "skip",
    "top",
    "max",
    "count",
    "pagesize",
    "perpage",
    "sort",
    "order",
    "direction",
    "fields",
    "expand",
    "include",
    "format",
    "pretty",
    "version",
];

/// The state, as one build of the schemas uses it.
pub struct StatefulMock {
    state: MockState,
    /// The plan is made at the first request, which most builds of a preview never get.
    plan: OnceLock<StatePlan>,
}

impl StatefulMock {
    pub fn new(state: MockState) -> Self {
        Self {
            state,
            plan: OnceLock::new(),
        }
    }

    /// Carries out `request`, whose decoded body is `body`, and returns `documented` with the result in it.
    pub fn answer(
        &self,
        api: &Api,
        route: &RouteMatch,
        request: &HttpRequest,
        body: Option<&Value>,
        mut documented: MockAnswer,
    ) -> MockAnswer {
        let endpoint = route.endpoint;
        let plan = self.plan.get_or_init(|| StatePlan::new(api));
        let Some(role) = plan.role_of(endpoint) else {
            return documented;
        };
        let Ok(query) = FormPairs::parse(request.query()) else {
            return documented;
        };
        let graph = api.graph(route.section);
        let parameters = parameters::decode(graph, route, request, query);
        if prefers_an_example(request) || is_filtered_list(endpoint, role, &parameters) {
            return documented;
        }

        let sent_body = body::for_content_type(&endpoint.operation, request);
        let transaction = Transaction {
            plan,
            role,
            graph,
            parameters: &parameters,
            body,
            is_merge_patch: sent_body.is_ok_and(|sent| sent.is_partial),
            may_create: documents(endpoint, CREATED),
        };
        let outcome = transaction.run(&mut self.state.lock());

        let collection = &plan.collections[role.collection];
        let objects = match outcome {
            Ok(StateOutcome::Unknown) => return documented,
            Ok(StateOutcome::Object(object)) => vec![object],
            Ok(StateOutcome::List(objects)) => objects,
            Ok(StateOutcome::Created(object)) => {
                if role.action == StateAction::Replace {
                    documented.reply.status = CREATED;
                }
                if role.key_parameter.is_some() {
                    set_location(&mut documented.reply, request.path());
                } else if let Some(path) = object_path(collection, request.path(), &object) {
                    set_location(&mut documented.reply, &path);
                }
                vec![object]
            }
            Err(refusal) => return refusal_answer(graph, endpoint, request, refusal),
        };

        if let Some(slot) = &role.reply {
            let writer = ReplyWriter {
                graph,
                collection,
                slot,
            };
            writer.write(endpoint, request, &objects, &mut documented.reply);
        }
        documented
    }
}

/// Whether `request` asks for a documented response with `Prefer`.
fn prefers_an_example(request: &HttpRequest) -> bool {
    let preferences = MockPreferences::of(request);
    preferences.code.is_some() || preferences.example.is_some()
}

fn is_filtered_list(endpoint: &Endpoint, role: &EndpointRole, sent: &[SentParameter]) -> bool {
    if role.action != StateAction::List {
        return false;
    }
    let mut parameters = endpoint.operation.parameters.iter().zip(sent);
    parameters.any(|(parameter, sent)| {
        parameter.place == ParameterPlace::Query
            && matches!(sent, SentParameter::Value(_))
            && is_filter(&parameter.name)
    })
}

fn is_filter(name: &str) -> bool {
    let words = lower_words(name);
    let names_an_object = words.last().is_some_and(|word| word == "id");
    names_an_object
        || !words
            .iter()
            .any(|word| NON_FILTER_WORDS.contains(&word.as_str()))
}

fn documents(endpoint: &Endpoint, status: u16) -> bool {
    endpoint
        .responses
        .iter()
        .any(|response| response.status == Status::Code(status))
}

/// Returns the documented response with the status of `refusal` if that has a body, and otherwise the refusal itself.
fn refusal_answer(
    graph: SchemaGraph,
    endpoint: &Endpoint,
    request: &HttpRequest,
    refusal: MockRefusal,
) -> MockAnswer {
    let status = refusal.status;
    let mut answer = refusal.into_answer();

    // Where the only success is `default`, that response is no error.
    let has_explicit_success = endpoint
        .success()
        .is_none_or(|success| success.status.to_string() != "default");
    if !documents(endpoint, status) && (status != NOT_FOUND || !has_explicit_success) {
        return answer;
    }

    if let Ok(chosen) = choose_response(graph, endpoint, request, Some(&status.to_string())) {
        let documented = chosen.reply();
        if !documented.body.is_empty() {
            answer.reply = documented;
        }
    }
    answer
}
