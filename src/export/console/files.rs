//! Joins the endpoints and the schemas into the scripts that define `window.hyperdocsConsole`.
//!
//! Each endpoint and each schema is serialized once, however many files it is in. So a schema has the
//! same position in every file, and the file of a page holds its few schemas in an object:
//!
//! ```text
//! console-data.js        "schemas": [{…}, {…}, {…}, {…}]
//! console-data/pets.js   "schemas": {"1": {…}, "3": {…}}
//! ```
//!
//! The nodes of the link table are shared out in the same way, under `link_nodes`.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use serde::Serialize;

use super::access::ApiAccess;
use super::link_table::SerializedLinkNode;
use super::rules::SerializedSchema;
use super::{ConsoleTables, describe_call, is_callable, offered_servers};
use crate::api::Api;
use crate::limits;
use crate::render::ConsoleFiles;
use crate::util::site_files::{CONSOLE_DATA, SiteFiles};

/// All that the console knows of the API, as pieces of JSON.
pub struct ConsoleData<'d> {
    labels: Vec<u8>,
    servers: Vec<u8>,
    access: Vec<u8>,
    /// The endpoints that can be called, by id.
    calls: IndexMap<&'d str, SerializedCall>,
    schemas: Vec<SerializedSchema>,
    link_nodes: Vec<SerializedLinkNode>,
}

/// How to call one endpoint.
struct SerializedCall {
    /// The endpoint's id and its description, as a member of a JSON object.
    member: Vec<u8>,
    /// The positions of the schemas of its parameters and bodies.
    schemas: Vec<usize>,
    /// The positions of the link table's nodes for its replies.
    link_nodes: Vec<usize>,
}

impl<'d> ConsoleData<'d> {
    pub fn new(api: &'d Api) -> Self {
        let site = &api.site;

        let mut tables = ConsoleTables::new(api);
        let mut access = ApiAccess::new(site);
        let mut calls = IndexMap::new();
        for (section, endpoint) in site.endpoints() {
            if is_callable(endpoint) {
                let call = describe_call(api, section, endpoint, &mut tables);
                access.add(&call);
                let serialized = SerializedCall {
                    member: member(&endpoint.id, &to_json(&call)),
                    schemas: call.schema_positions(),
                    link_nodes: call.node_positions(),
                };
                calls.insert(endpoint.id.as_str(), serialized);
            }
        }
        let link_nodes = tables.links.serialize_each(&mut tables.schemas);
        tables.schemas.add_subschemas();

        let labels: IndexMap<_, _> = site.labels.console_labels().collect();
        Self {
            labels: to_json(&labels),
            servers: to_json(&offered_servers(&site.servers)),
            access: to_json(&access),
            calls,
            schemas: tables.schemas.serialize_each(),
            link_nodes,
        }
    }

    /// Adds to `files` the data for each of the `wanted` files, or else the one file for all pages.
    pub fn write(&self, wanted: &ConsoleFiles, files: &mut SiteFiles) {
        if wanted.endpoints_by_file.is_empty() {
            files.insert(CONSOLE_DATA.to_owned(), self.whole_script());
            return;
        }

        files.remove(CONSOLE_DATA);
        for (file, ids) in &wanted.endpoints_by_file {
            files.insert(file.clone(), self.page_script(ids));
        }
    }

    fn whole_script(&self) -> Vec<u8> {
        let calls: Vec<_> = self.calls.values().collect();
        let schemas: Vec<_> = self
            .schemas
            .iter()
            .map(|schema| schema.json.as_slice())
            .collect();
        let schemas = [b"[", schemas.join(&b',').as_slice(), b"]"].concat();
        let all_nodes: Vec<_> = (0..self.link_nodes.len()).collect();
        self.script(&calls, &schemas, &all_nodes)
    }

    fn page_script(&self, ids: &BTreeSet<String>) -> Vec<u8> {
        let calls: Vec<_> = ids
            .iter()
            .filter_map(|id| self.calls.get(id.as_str()))
            .collect();

        let own_nodes = calls.iter().flat_map(|call| &call.link_nodes);
        let node_bytes = limits::CONSOLE_LINK_BYTES.saturating_mul(calls.len());
        let nodes = nearest(own_nodes, node_bytes, |position| {
            let node = &self.link_nodes[position];
            (node.json.len(), &node.nodes)
        });

        let own_schemas = calls.iter().flat_map(|call| &call.schemas);
        let tested_schemas = nodes
            .iter()
            .flat_map(|&node| &self.link_nodes[node].schemas);
        let schema_bytes = limits::CONSOLE_SCHEMA_BYTES.saturating_mul(calls.len());
        let schemas = nearest(
            own_schemas.chain(tested_schemas),
            schema_bytes,
            |position| {
                let schema = &self.schemas[position];
                (schema.json.len(), &schema.subschemas)
            },
        );

        let schemas = by_position(&schemas, |position| &self.schemas[position].json);
        self.script(&calls, &schemas, &nodes)
    }

    fn script(&self, calls: &[&SerializedCall], schemas: &[u8], nodes: &[usize]) -> Vec<u8> {
        let link_nodes = by_position(nodes, |position| &self.link_nodes[position].json);
        let members: Vec<_> = calls.iter().map(|call| call.member.as_slice()).collect();
        let endpoints = members.join(&b',');
        let pieces: [&[u8]; _] = [
            b"window.hyperdocsConsole={\"labels\":",
            &self.labels,
            b",\"servers\":",
            &self.servers,
            b",\"access\":",
            &self.access,
            b",\"endpoints\":{",
            &endpoints,
            b"},\"schemas\":",
            schemas,
            b",\"link_nodes\":",
            &link_nodes,
            b"};\n",
        ];
        pieces.concat()
    }
}

/// Returns the positions of the entries of a table that `starts` reach, breadth first, as far as they
/// fit in `bytes_left`. `entry` gives the size of an entry and the positions that it refers to.
///
/// Without a limit, an API in which everything refers to everything would repeat the table for each page.
fn nearest<'t>(
    starts: impl Iterator<Item = &'t usize>,
    mut bytes_left: usize,
    entry: impl Fn(usize) -> (usize, &'t [usize]),
) -> Vec<usize> {
    let mut reached: IndexSet<usize, FxBuildHasher> = starts.copied().collect();
    let mut kept = Vec::new();
    let mut next = 0;
    while let Some(&position) = reached.get_index(next) {
        let (bytes, references) = entry(position);
        if bytes <= bytes_left {
            bytes_left -= bytes;
            kept.push(position);
            reached.extend(references);
        }
        next += 1;
    }
    kept
}

/// Returns a JSON object with the `json` of each of `positions`.
fn by_position<'t>(positions: &[usize], json: impl Fn(usize) -> &'t [u8]) -> Vec<u8> {
    let mut members = Vec::new();
    for &position in positions {
        members.push(member(&position.to_string(), json(position)));
    }
    [b"{", members.join(&b',').as_slice(), b"}"].concat()
}

fn to_json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).unwrap_or_default()
}

/// Returns `"key":json`.
fn member(key: &str, json: &[u8]) -> Vec<u8> {
    [to_json(&key).as_slice(), b":", json].concat()
}
