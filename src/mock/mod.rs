//! Answering a request as the schemas say. It does no I/O and keeps no state.
//!
//! `routes` finds the endpoint, `check` reads the request back by its description and validates it, and `answer`
//! makes the reply.

mod answer;
mod body;
mod check;
mod cors;
mod multipart;
mod pairs;
mod parameters;
mod problem;
mod routes;
mod template;
mod typed;
mod xml;

use std::sync::{Arc, OnceLock};

pub use answer::Answer;
use problem::Refusal;
use routes::{Match, Routes};

use crate::api::Api;
use crate::model::{Direction, Place};
use crate::serve::Request;
use crate::util::uri::split_origin;

pub struct Responder {
    api: Arc<Api>,
    /// Made at the first request, which most builds of a preview never get.
    routes: OnceLock<Routes>,
}

/// The answer to a request that the server has not taken.
pub fn refuse(request: &Request, status: u16, why: &str) -> Answer {
    cors::allow(request, Refusal::new(status, why).into())
}

impl Responder {
    pub fn new(api: Arc<Api>) -> Self {
        Self {
            api,
            routes: OnceLock::new(),
        }
    }

    pub fn endpoints(&self) -> usize {
        self.api
            .site
            .endpoints()
            .filter(|(_, endpoint)| endpoint.operation.direction == Direction::Call)
            .count()
    }

    /// The path of the API's URL.
    pub fn base_path(&self) -> &str {
        split_origin(&self.api.site.api_url).1
    }

    pub fn answer(&self, request: &Request) -> Answer {
        let answer = cors::preflight(request)
            .unwrap_or_else(|| self.call(request).unwrap_or_else(Answer::from));
        cors::allow(request, answer)
    }

    fn call(&self, request: &Request) -> Result<Answer, Refusal> {
        let at_the_path = self.matches(request.path());
        let Some(likeliest) = at_the_path.first() else {
            return Err(self.no_such_path(request.path()));
        };
        let with_the_method = |method: &str| {
            at_the_path
                .iter()
                .filter(|one| one.endpoint.method == method)
                .collect()
        };
        let mut candidates: Vec<&Match> = with_the_method(&request.method);
        if candidates.is_empty() && request.method == "HEAD" {
            candidates = with_the_method("GET");
        }
        let Some(rank) = candidates.first().map(|first| first.rank) else {
            return Err(no_such_method(&at_the_path));
        };
        candidates.retain(|one| one.rank == rank);
        self.first_that_takes(request, &candidates)
            .map_err(|refusal| {
                // `DELETE /books/count` is no slip for a book's id.
                if rank != likeliest.rank
                    && refusal
                        .problems
                        .iter()
                        .any(|problem| problem.place == Place::Path)
                {
                    no_such_method(at_the_path.iter().filter(|one| one.rank == likeliest.rank))
                } else {
                    refusal
                }
            })
    }

    fn matches(&self, path: &str) -> Vec<Match<'_>> {
        self.routes
            .get_or_init(|| Routes::new(&self.api.site))
            .find(&self.api.site, path)
    }

    /// Links may share a method and a path, and differ in what they take. If none takes the request, the nearest
    /// one says why.
    fn first_that_takes(
        &self,
        request: &Request,
        candidates: &[&Match],
    ) -> Result<Answer, Refusal> {
        let mut refusals = Vec::new();
        for candidate in candidates {
            match check::request(&self.api, candidate, request) {
                Ok(body) => return answer::documented(candidate.endpoint, request, body.as_ref()),
                Err(refusal) => refusals.push(refusal),
            }
        }
        let nearest = refusals
            .into_iter()
            .min_by_key(|refusal| (refusal.status != 422, refusal.problems.len()));
        Err(nearest.unwrap_or_else(|| self.no_such_path(request.path())))
    }

    fn no_such_path(&self, path: &str) -> Refusal {
        let mut meant = [
            format!("{}{path}", self.base_path()),
            path.trim_end_matches('/').to_owned(),
        ]
        .into_iter();
        let hint = meant
            .find(|other| !self.matches(other).is_empty())
            .map(|other| format!(" Did you mean {other}?"));
        Refusal::new(
            404,
            format!("No endpoint has this path.{}", hint.unwrap_or_default()),
        )
    }
}

fn no_such_method<'m>(at_the_path: impl IntoIterator<Item = &'m Match<'m>>) -> Refusal {
    let methods: indexmap::IndexSet<_> = at_the_path
        .into_iter()
        .map(|one| one.endpoint.method.as_str())
        .collect();
    let allowed = Vec::from_iter(methods).join(", ");
    Refusal::new(405, format!("This path takes only {allowed}.")).with_header("Allow", allowed)
}
