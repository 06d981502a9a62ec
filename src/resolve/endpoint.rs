//! A link and one of its methods, as an endpoint record.

use std::sync::Arc;

use serde_json::Value;

use super::catalog::Planned;
use super::expand::flatten;
use super::inputs::{FEW_OPTIONAL, Inputs};
use super::responses::Outline;
use super::route::Route;
use super::variables::Agreement;
use super::worker::{Worker, lifecycle};
use super::{custom, headers, media};
use crate::example::has_authored_value;
use crate::model::{Body, Endpoint, Field, Operation, Parameters, Payload, Place, Relation, Request, Response, Source};
use crate::sample;
use crate::schema::{Link, SchemaId, SchemaIds};

/// Relations that only name what the method does to the link's own resource.
const ACTIONS: [&str; 9] = ["self", "instances", "create", "update", "destroy", "delete", "empty", "info", "list"];

/// The schema of the request's body.
fn body_schema(link: &Link, method: &str) -> Option<SchemaId> {
    match method {
        "GET" | "HEAD" => None,
        _ if link.method.is_some() => link.schema.or(link.submission_schema),
        "POST" => link.submission_schema.or(link.schema),
        "PUT" | "PATCH" => link.schema.or(link.target_schema),
        _ => None,
    }
}

impl<'a> Worker<'_, 'a> {
    pub fn endpoints(&mut self) -> Vec<Endpoint> {
        self.entry.into_iter().flat_map(|entry| &entry.endpoints).map(|planned| self.endpoint(planned)).collect()
    }

    fn endpoint(&mut self, planned: &Planned<'a>) -> Endpoint {
        let (link, method, id) = (planned.link, planned.method.as_str(), planned.id.as_str());
        let mut route = self.route(link);
        let mut success = self.success_outline(planned);
        self.reconcile(&mut route, &mut success);
        let mut fields = self.variable_fields(&mut route, id);
        let query = self.query_inputs(planned, &mut route);
        let mut pairs = Vec::new();
        query.values.iter().for_each(|(name, value)| flatten(name.clone(), value, &mut pairs));
        let given = self.header_inputs(&link.headers, id);
        let mut headers = self.shared.headers.clone();
        given.values.iter().for_each(|(name, value)| headers::set(&mut headers, name, value));

        let says_anything =
            |id: &SchemaId| self.graph.merge(&[*id]).any(|schema| schema.asserts() || !schema.examples.is_empty());
        let schemas = body_schema(link, method).filter(|id| says_anything(id) && !self.graph.merge(&[*id]).is_never());
        let (body, value) = schemas.map(|root| self.body_inputs(&[root], id, &link.required)).unwrap_or_default();
        let stated = given
            .values
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case("content-type"))
            .and_then(|(_, value)| value.as_str());
        let common = || {
            headers.iter().find(|(name, _)| name.eq_ignore_ascii_case("content-type")).map(|(_, value)| value.as_str())
        };
        let media_type = schemas.map(|_| {
            link.request_media_type.or(stated).or_else(common).unwrap_or(media::JSON).replace(char::is_control, " ")
        });
        let merged = self.graph.merge(schemas.as_slice());
        let payload = media_type
            .as_deref()
            .zip(value.clone())
            .map(|(media_type, value)| media::payload(media_type, value, &merged))
            .unwrap_or_default();
        match (&payload, &media_type) {
            // The client makes up the boundary, and with it the header.
            (Payload::Multipart(_), _) => headers.retain(|name, _| !name.eq_ignore_ascii_case("content-type")),
            (_, Some(media_type)) => headers::set(&mut headers, "Content-Type", &media_type.as_str().into()),
            _ => {}
        }
        let request = Request { url: route.url(&pairs), headers, media_type, body: payload.text(), payload };
        let samples = sample::all(method, &request);

        let mut constraints = Vec::new();
        for inputs in [query, given, body] {
            fields.extend(inputs.fields);
            constraints.extend(inputs.constraints);
        }
        let responses = self.responses(planned, success);
        let (server, path, fixed_query) = route.for_openapi();
        Endpoint {
            id: id.to_owned(),
            title: planned.title.clone(),
            description: link.description.map(str::to_owned),
            rel: Some(link.rels.join(" ")).filter(|rel| !rel.is_empty()),
            relation: relation(link, method, &responses[0]),
            method: method.to_owned(),
            uri: route.uri(),
            lifecycle: lifecycle([&link.marks].into_iter()),
            source: Source { file: link.source.file.to_owned(), pointer: link.source.pointer.clone() },
            parameters: parameters(fields, constraints),
            request,
            curl: samples.first().map(|sample| sample.code.clone()),
            samples,
            response: responses[0].example.clone(),
            responses,
            custom: custom::of_link(link.place.node, &self.shared.config.endpoint_options.attributes),
            operation: Operation {
                location: link.href_location(),
                server: Some(server).filter(|server| server != self.shared.api_url),
                path,
                fixed_query,
                irregular: route
                    .bindings()
                    .filter(|binding| binding.irregular)
                    .map(|binding| binding.listed_as.clone())
                    .collect(),
                body: schemas.map(|root| Body { schemas: SchemaIds::from_slice(&[root]), is_list: false, value }),
            },
        }
    }

    /// Makes the ids in the URL and in the response the same.
    fn reconcile(&self, route: &mut Route, success: &mut Outline) {
        let Some(shown) = success.example.as_mut().filter(|shown| shown.value.is_object()) else { return };
        let mut body = Arc::clone(&shown.value);
        for binding in route.bindings().filter(|binding| binding.place == Place::Path) {
            let variable = Agreement { name: &binding.name, schemas: &binding.schemas, is_last: binding.is_last };
            self.agree(&variable, &mut binding.value, &success.schemas, &mut body);
        }
        if !Arc::ptr_eq(&body, &shown.value) && !success.is_written {
            *shown = self.show(body);
        }
    }

    /// The fields of the `href`'s variables. Optional ones that would only clutter the example are left out of it.
    fn variable_fields(&mut self, route: &mut Route, id: &str) -> Vec<Field> {
        let optional = route.bindings().filter(|binding| !binding.required).count();
        let mut fields: Vec<Field> = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        let mut anchors = crate::text::Names::default();
        for binding in route.bindings() {
            if seen.insert((binding.place.name(), binding.listed_as.clone())) {
                let owner = anchors.claim(
                    &format!("{id}--{}.{}", binding.place.name(), super::fields::anchor_step(&binding.listed_as)),
                    "-",
                );
                fields.push(self.lone_field(
                    owner,
                    binding.place,
                    &binding.listed_as,
                    &binding.schemas,
                    binding.required,
                    Some(&binding.value),
                ));
            }
            if !binding.required && optional > FEW_OPTIONAL && !has_authored_value(self.graph, &binding.schemas) {
                binding.value = Value::Null;
            }
        }
        fields
    }

    /// The query parameters that the `href` does not name.
    fn query_inputs(&mut self, planned: &Planned<'a>, route: &mut Route) -> Inputs {
        let link = planned.link;
        let form = link.schema.filter(|_| matches!(planned.method.as_str(), "GET" | "HEAD"));
        let is_usable = |id: &SchemaId| !self.graph.merge(&[*id]).is_never() && !self.graph.get(*id).is_withheld();
        let mut taken: rustc_hash::FxHashSet<_> = route
            .bindings()
            .flat_map(|binding| [binding.source_name().to_owned(), binding.listed_as.clone()])
            .collect();
        taken.extend(link.variable_names().map(str::to_owned));
        let mut all = Inputs::default();
        let sources: Vec<_> = [link.href_schema, link.query, form].into_iter().flatten().filter(is_usable).collect();
        for (position, source) in sources.into_iter().enumerate() {
            let id = format!(
                "{}--search{}",
                planned.id,
                if position == 0 { String::new() } else { format!("-{}", position + 1) }
            );
            let mut inputs = self.named_inputs(&[source], &id, Place::Query, &link.required);
            let is_own = |name: &String| !taken.contains(name);
            let has_example = has_authored_value(self.graph, &[source]);
            let declared: rustc_hash::FxHashSet<_> = inputs.fields.iter().map(|field| &field.name).collect();
            inputs.values.retain(|name, _| is_own(name) && (has_example || declared.contains(name)));
            inputs.fields.retain(|field| is_own(&field.name));
            taken.extend(inputs.fields.iter().map(|field| field.name.clone()));
            all.fields.append(&mut inputs.fields);
            all.values.append(&mut inputs.values);
            all.constraints.extend(inputs.constraints.into_iter().filter(|sentence| sentence != "No other properties"));
        }
        all
    }
}

fn parameters(mut fields: Vec<Field>, constraints: Vec<String>) -> Parameters {
    fields.sort_by_key(|field| field.place);
    let mut places: Vec<_> = fields.iter().map(|field| field.place).collect();
    places.dedup();
    let (required, optional) = fields.into_iter().partition(|field| field.required);
    Parameters { required, optional, places, constraints }
}

fn relation(link: &Link, method: &str, success: &Response) -> Option<Relation> {
    let names: Vec<_> = link.rels.iter().filter(|rel| !ACTIONS.contains(rel)).map(|rel| (*rel).to_owned()).collect();
    let is_relation = (!names.is_empty() && (method == "GET" || link.method.is_none())) || link.anchor.is_some();
    is_relation.then(|| Relation { names, target: success.resource.clone(), anchor: link.anchor.map(str::to_owned) })
}
