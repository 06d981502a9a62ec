//! Whether a request is one that an endpoint takes.

use serde_json::{Map, Value};

use super::body;
use super::pairs::Pairs;
use super::parameters::{self, Sent};
use super::problem::{Problem, Refusal};
use super::routes::Match;
use crate::api::Api;
use crate::config::{KeyPlace, SchemeKind};
use crate::limits;
use crate::model::{Operation, Parameter, Place, RequestBody, Requirement, Site};
use crate::schema::{Direction, Reason, SchemaGraph, SchemaId, Validator, Violation};
use crate::serve::Request;

/// Steps of validation for each byte of a body, on top of the usual limit.
const STEPS_A_BYTE: usize = 4;

/// Gives the body of a valid request, as data.
pub fn request(api: &Api, found: &Match, request: &Request) -> Result<Option<Value>, Refusal> {
    let (graph, operation) = (api.graph(found.section), &found.endpoint.operation);
    let query = Pairs::parse(request.query())
        .map_err(|why| Refusal::new(400, format!("The query is refused: {why}.")))?;
    credentials(&api.site, operation, request, &query)?;
    let checker = Checker {
        graph,
        operation,
        steps: limits::EXAMPLE_STEPS + STEPS_A_BYTE * request.body.len(),
    };
    let mut problems = checker.fixed_pairs(&query);
    let sent = parameters::read(graph, found, request, query);
    problems.extend(
        operation
            .parameters
            .iter()
            .zip(&sent)
            .flat_map(|(one, sent)| checker.parameter(one, sent)),
    );
    problems.extend(checker.whole_query(&sent));
    let mut value = None;
    match &operation.body {
        Some(described) if request.body.is_empty() => {
            problems.extend(checker.missing_body(described))
        }
        Some(described) => {
            value = body::read(graph, described, request)?;
            problems.extend(
                value
                    .iter()
                    .flat_map(|value| checker.body(described, value)),
            );
        }
        None => {}
    }
    Refusal::of_problems(problems).map(|()| value)
}

fn credentials(
    site: &Site,
    operation: &Operation,
    request: &Request,
    query: &Pairs,
) -> Result<(), Refusal> {
    let ways = operation.security.as_deref().unwrap_or_default();
    if ways.is_empty()
        || ways.iter().any(|way| {
            site.schemes_of(way)
                .all(|one| is_sent(&one.scheme.kind, request, query))
        })
    {
        return Ok(());
    }
    let example = |way: &Requirement| {
        Vec::from_iter(site.schemes_of(way).map(|one| format!("`{}`", one.example)))
    };
    let examples: indexmap::IndexSet<_> =
        ways.iter().map(|way| example(way).join(" and ")).collect();
    let detail = format!(
        "This endpoint needs {}. Any value will do.",
        Vec::from_iter(examples).join(" or ")
    );
    let challenge = ways
        .iter()
        .flat_map(|way| site.schemes_of(way))
        .find_map(|one| match one.scheme.kind {
            SchemeKind::Basic => Some("Basic realm=\"mock\""),
            SchemeKind::Bearer | SchemeKind::Oauth2 { .. } => Some("Bearer"),
            SchemeKind::ApiKey { .. } => None,
        });
    Err(Refusal::new(401, detail)
        .with_header("WWW-Authenticate", challenge.unwrap_or("ApiKey").to_owned()))
}

fn is_sent(kind: &SchemeKind, request: &Request, query: &Pairs) -> bool {
    let header = |name| request.header(name).unwrap_or_default();
    match kind {
        SchemeKind::ApiKey {
            place: KeyPlace::Header,
            key,
        } => !header(key).is_empty(),
        SchemeKind::ApiKey {
            place: KeyPlace::Query,
            key,
        } => query.named(key).any(|value| !value.is_empty()),
        SchemeKind::ApiKey {
            place: KeyPlace::Cookie,
            key,
        } => {
            let cookies = header("Cookie");
            let mut cookies = cookies
                .split([';', ','])
                .filter_map(|cookie| cookie.trim().split_once('='));
            cookies.any(|(name, value)| name == key && !value.is_empty())
        }
        // The word alone is what a script sends when its variable is empty.
        _ => !["", "bearer", "basic"].contains(&&*header("Authorization").to_ascii_lowercase()),
    }
}

struct Checker<'a> {
    graph: SchemaGraph<'a>,
    operation: &'a Operation,
    steps: usize,
}

impl Checker<'_> {
    fn violations(&self, schemas: &[SchemaId], value: &Value) -> Vec<Violation> {
        let mut validator = Validator::new(self.graph);
        (
            validator.direction,
            validator.check_formats,
            validator.steps,
        ) = (Some(Direction::Request), true, self.steps);
        validator.violations(schemas, value)
    }

    fn fixed_pairs(&self, query: &Pairs) -> Vec<Problem> {
        let problem = |(name, wanted): (&str, Option<&str>)| {
            let is_there = query
                .named(name)
                .any(|sent| wanted.is_none_or(|wanted| sent == wanted));
            let mut missing = (!is_there).then(|| Problem::missing(Place::Query, name))?;
            wanted.inspect(|wanted| missing.message = format!("`{name}` must be `{wanted}`."));
            Some(missing)
        };
        self.operation.fixed_pairs().filter_map(problem).collect()
    }

    fn parameter(&self, parameter: &Parameter, sent: &Sent) -> Vec<Problem> {
        // These come with the body, and are checked with it.
        let is_of_the_body =
            || ["content-type", "content-length"].contains(&&*parameter.name.to_ascii_lowercase());
        let named = |mut violation: Violation| {
            violation.path.push(parameter.name.clone());
            Problem::new(parameter.place, &violation)
        };
        match sent {
            _ if parameter.place == Place::Header && is_of_the_body() => Vec::new(),
            Sent::Value(value) => self
                .violations(&parameter.schemas, value)
                .into_iter()
                .map(named)
                .collect(),
            Sent::Nothing if parameter.required => {
                vec![Problem::missing(parameter.place, &parameter.name)]
            }
            Sent::Nothing | Sent::Unknown => Vec::new(),
        }
    }

    /// Rules such as "one of these two". What they say of the path's variables has been checked with those.
    fn whole_query(&self, sent: &[Sent]) -> Vec<Problem> {
        let Operation {
            parameters,
            query_schemas,
            ..
        } = self.operation;
        if !self.graph.merge(query_schemas).is_entangled() {
            return Vec::new();
        }
        let value = |(parameter, sent): (&Parameter, &Sent)| match sent {
            Sent::Value(value) if parameter.place != Place::Header => {
                Some((parameter.name.clone(), value.clone()))
            }
            _ => None,
        };
        let is_in_the_query = |name: &String| {
            parameters
                .iter()
                .any(|one| one.place == Place::Query && one.name == *name)
        };
        let concerns_the_query =
            |violation: &Violation| match (violation.path.last(), &violation.reason) {
                (Some(name), _) | (None, Reason::Missing(name)) => is_in_the_query(name),
                (None, _) => true,
            };
        let violations = self.violations(
            query_schemas,
            &parameters.iter().zip(sent).filter_map(value).collect(),
        );
        violations
            .into_iter()
            .filter(concerns_the_query)
            .map(|one| Problem::new(Place::Query, &one))
            .collect()
    }

    /// A body may be left out where it could be an empty object.
    fn missing_body(&self, described: &RequestBody) -> Vec<Problem> {
        let problems = self.body(described, &Map::new().into());
        if described.schemas.is_empty() || problems.iter().any(|problem| problem.pointer.is_empty())
        {
            return vec![Problem {
                place: Place::Body,
                pointer: String::new(),
                message: "A body is required.".to_owned(),
            }];
        }
        problems
    }

    fn body(&self, described: &RequestBody, value: &Value) -> Vec<Problem> {
        let is_allowed_in_a_patch = |violation: &Violation| {
            let is_removed = || {
                !violation.path.is_empty()
                    && value.pointer(&violation.pointer()) == Some(&Value::Null)
            };
            described.is_partial && (matches!(violation.reason, Reason::Missing(_)) || is_removed())
        };
        let violations = self
            .violations(&described.schemas, value)
            .into_iter()
            .filter(|one| !is_allowed_in_a_patch(one));
        let missing = described
            .also_required
            .iter()
            .filter(|name| value.is_object() && value.get(name).is_none());
        let missing = missing.map(|name| Problem::missing(Place::Body, name));
        violations
            .map(|violation| Problem::new(Place::Body, &violation))
            .chain(missing)
            .collect()
    }
}
