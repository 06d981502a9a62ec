//! Finds where the old API declares the field or the parameter that a change is about.

use super::change::{Change, EndpointPart};
use super::values::{ValueSegment, object_rules_with_branches};
use crate::api::Api;
use crate::model::{Endpoint, Response};
use crate::schema::{SchemaGraph, SchemaId, SchemaIds};

/// The old schemas on the way from a body or a parameter to the subject of a change.
pub struct OldDeclarations<'a> {
    pub graph: SchemaGraph<'a>,
    /// The schemas of the whole body or query. A single parameter or header has none.
    pub body: SchemaIds,
    /// The schemas for each segment of the change's path. A field that several choices declare has several, and one
    /// that the old API lacks has none.
    pub steps: Vec<SchemaIds>,
}

impl<'a> OldDeclarations<'a> {
    /// Returns `None` if the endpoint of `change` is new.
    pub fn of(change: &Change, old: &'a Api) -> Option<Self> {
        let (section, endpoint) = change.old?;
        let mut found = Self {
            graph: old.graph(section),
            body: SchemaIds::new(),
            steps: Vec::new(),
        };

        match named_schemas(change, endpoint) {
            Some(schemas) => found.steps.push(schemas),
            None => found.body = body_schemas(&change.part, endpoint).unwrap_or_default(),
        }

        for segment in change.path.iter().skip(found.steps.len()) {
            let parents = found.steps.last().unwrap_or(&found.body);
            let children = child_schemas(found.graph, parents, segment);
            found.steps.push(children);
        }
        Some(found)
    }

    /// Returns the first declaration of the subject itself.
    pub fn subject(&self) -> Option<SchemaId> {
        self.steps.last()?.first().copied()
    }
}

/// Returns the schemas of the parameter or the response header that the path of `change` starts with.
fn named_schemas(change: &Change, endpoint: &Endpoint) -> Option<SchemaIds> {
    let ValueSegment::Field(name) = change.path.first()? else {
        return None;
    };

    match &change.part {
        EndpointPart::Parameter(place) => {
            let mut parameters = endpoint.operation.parameters.iter();
            let parameter =
                parameters.find(|known| known.place == *place && known.name == *name)?;
            Some(parameter.schemas.clone())
        }
        EndpointPart::ResponseHeader(status) => {
            let mut headers = response_with(status, endpoint)?.headers.iter();
            let header = headers.find(|known| known.name == *name)?;
            Some(header.schemas.clone())
        }
        _ => None,
    }
}

fn body_schemas(part: &EndpointPart, endpoint: &Endpoint) -> Option<SchemaIds> {
    match part {
        EndpointPart::RequestBody => {
            let bodies = endpoint.operation.bodies();
            Some(bodies.flat_map(|body| body.schemas.clone()).collect())
        }
        EndpointPart::Response(status) => {
            let contents = response_with(status, endpoint)?.contents();
            let bodies = contents.filter_map(|content| content.body.as_ref());
            Some(bodies.flat_map(|body| body.schemas.clone()).collect())
        }
        _ => None,
    }
}

/// Returns the old response that the new one with `status` was compared with. A usual success may change its status.
fn response_with<'e>(status: &str, endpoint: &'e Endpoint) -> Option<&'e Response> {
    for response in &endpoint.responses {
        if response.status.to_string() == status {
            return Some(response);
        }
    }
    if let Some(result) = &endpoint.job_result
        && result.status.to_string() == status
    {
        return Some(result);
    }
    Some(endpoint.responses.first()?)
}

/// Returns what `parents`, or any of their choices, declare for the field or the items at `segment`.
fn child_schemas(graph: SchemaGraph, parents: &[SchemaId], segment: &ValueSegment) -> SchemaIds {
    let parent = graph.merge(parents);
    let ValueSegment::Field(name) = segment else {
        return parent.items();
    };

    let declarations: SchemaIds = object_rules_with_branches(&parent)
        .filter_map(|rules| rules.properties.get(name.as_str()).copied())
        .collect();
    if !declarations.is_empty() {
        return declarations;
    }

    // A path has no segment for the items of a list that the new API only implies.
    let item = graph.merge(&parent.items());
    object_rules_with_branches(&item)
        .filter_map(|rules| rules.properties.get(name.as_str()).copied())
        .collect()
}
