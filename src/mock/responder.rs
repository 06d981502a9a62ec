//! Takes a request through routing and validation to its answer.

use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;

use super::answer::MockAnswer;
use super::check::check_request;
use super::cors;
use super::refusal::{MockRefusal, UNPROCESSABLE_CONTENT};
use super::response::{documented_answer, sort_by_preference};
use super::routes::{RouteMatch, Router, path_of};
use super::splits::prefer_valid_split;
use super::state::{MockState, StatefulMock};
use crate::api::Api;
use crate::model::{CallDirection, ParameterPlace};
use crate::serve::HttpRequest;

/// Answers the requests to one API.
pub struct Responder {
    api: Arc<Api>,
    /// The router is made at the first request, which most builds of a preview never get.
    router: OnceLock<Router>,
    stateful: Option<StatefulMock>,
}

/// Returns the answer to a request that the server has not taken, such as one that is too large.
pub fn refuse(request: &HttpRequest, status: u16, why: &str) -> MockAnswer {
    cors::allow_origin(request, MockRefusal::new(status, why).into_answer())
}

impl Responder {
    pub fn new(api: Arc<Api>) -> Self {
        Self {
            api,
            router: OnceLock::new(),
            stateful: None,
        }
    }

    /// Makes the responder keep what it is sent in `state`, if there is one.
    pub fn with_state(mut self, state: Option<MockState>) -> Self {
        self.stateful = state.map(StatefulMock::new);
        self
    }

    /// Returns how many endpoints a client can call.
    pub fn endpoint_count(&self) -> usize {
        self.api
            .site
            .endpoints()
            .filter(|(_, endpoint)| endpoint.operation.direction == CallDirection::Call)
            .count()
    }

    /// Returns the path of the API's URL.
    pub fn base_path(&self) -> &str {
        path_of(&self.api.site.api_url)
    }

    pub fn answer(&self, request: &HttpRequest) -> MockAnswer {
        if let Some(preflight) = cors::preflight(request) {
            return cors::allow_origin(request, preflight);
        }

        let answer = match self.dispatch(request) {
            Ok(answer) => answer,
            Err(refusal) => refusal.into_answer(),
        };
        cors::allow_origin(request, answer)
    }

    /// Finds the endpoints that match the path and the method best, and lets them answer.
    fn dispatch(&self, request: &HttpRequest) -> Result<MockAnswer, MockRefusal> {
        let at_path = self.find_routes(request.path());
        let Some(best_at_path) = at_path.first() else {
            return Err(self.no_such_path(request.path()));
        };

        let mut candidates = with_method(&at_path, &request.method);
        if candidates.is_empty() && request.method == "HEAD" {
            candidates = with_method(&at_path, "GET");
        }
        let Some(rank) = candidates.first().map(|route| route.rank) else {
            return Err(no_such_method(&at_path));
        };

        let result = self.try_by_rank(request, &mut candidates);

        // If `DELETE /books/count` fails as `DELETE /books/{id}`, it more likely means `/books/count` with a wrong
        // method than a book with a wrong id.
        if let Err(refusal) = &result
            && rank != best_at_path.rank
            && has_problem_in_path(refusal)
        {
            let best_routes = at_path
                .iter()
                .filter(|route| route.rank == best_at_path.rank);
            return Err(no_such_method(best_routes));
        }
        result
    }

    fn find_routes(&self, path: &str) -> Vec<RouteMatch<'_>> {
        let site = &self.api.site;
        let router = self.router.get_or_init(|| Router::new(site));
        let mut routes = router.find(site, path);
        for route in &mut routes {
            prefer_valid_split(&self.api, route, path);
        }
        routes
    }

    /// Lets the most exact of `candidates` answer. If the path breaks their schemas, the next most exact get their turn.
    fn try_by_rank(
        &self,
        request: &HttpRequest,
        candidates: &mut [&RouteMatch],
    ) -> Result<MockAnswer, MockRefusal> {
        let mut first_refusal = None;
        for equals in candidates.chunk_by_mut(|one, other| one.rank == other.rank) {
            sort_by_preference(&self.api, equals, request);
            match self.try_candidates(request, equals) {
                Err(refusal) if has_problem_in_path(&refusal) => {
                    first_refusal.get_or_insert(refusal);
                }
                result => return result,
            }
        }
        Err(first_refusal.unwrap_or_else(|| self.no_such_path(request.path())))
    }

    /// Returns the answer of the first candidate that takes `request`. Links may share a method and a path, and differ
    /// in what they take. If none takes the request, the one that came nearest says why.
    fn try_candidates(
        &self,
        request: &HttpRequest,
        candidates: &[&RouteMatch],
    ) -> Result<MockAnswer, MockRefusal> {
        let mut refusals = Vec::new();
        for candidate in candidates {
            match check_request(&self.api, candidate, request) {
                Ok(body) => {
                    let mut answer =
                        documented_answer(&self.api, candidate, request, body.as_ref())?;
                    if let Some(stateful) = &self.stateful {
                        answer =
                            stateful.answer(&self.api, candidate, request, body.as_ref(), answer);
                    }
                    return Ok(answer);
                }
                Err(refusal) => refusals.push(refusal),
            }
        }

        let nearest = refusals.into_iter().min_by_key(|refusal| {
            let failed_before_validation = refusal.status != UNPROCESSABLE_CONTENT;
            (
                failed_before_validation,
                has_problem_in_path(refusal),
                refusal.problems.len(),
            )
        });
        Err(nearest.unwrap_or_else(|| self.no_such_path(request.path())))
    }

    /// Returns a 404, with a hint if `path` only lacks the base path or has a trailing slash.
    fn no_such_path(&self, path: &str) -> MockRefusal {
        let guesses = [
            format!("{}{path}", self.base_path()),
            path.trim_end_matches('/').to_owned(),
        ];
        let known_path = guesses
            .iter()
            .find(|guess| !self.find_routes(guess).is_empty());

        let mut detail = "No endpoint has this path.".to_owned();
        if let Some(known_path) = known_path {
            detail += &format!(" Did you mean {known_path}?");
        }
        MockRefusal::new(404, detail)
    }
}

fn with_method<'r, 'm>(routes: &'r [RouteMatch<'m>], method: &str) -> Vec<&'r RouteMatch<'m>> {
    routes
        .iter()
        .filter(|route| route.endpoint.method == method)
        .collect()
}

fn has_problem_in_path(refusal: &MockRefusal) -> bool {
    let mut problems = refusal.problems.iter();
    problems.any(|problem| problem.place == ParameterPlace::Path)
}

/// Returns a 405 that names the methods of `routes`.
fn no_such_method<'m>(routes: impl IntoIterator<Item = &'m RouteMatch<'m>>) -> MockRefusal {
    let methods: IndexSet<_> = routes
        .into_iter()
        .map(|route| route.endpoint.method.as_str())
        .collect();
    let allowed = Vec::from_iter(methods).join(", ");
    MockRefusal::new(405, format!("This path takes only {allowed}.")).with_header("Allow", allowed)
}
