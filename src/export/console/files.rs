//! Joins the endpoints and the schemas into the scripts that define `window.hyperdocsConsole`.
//!
//! Each endpoint and each schema is serialized once, however many files it is in. So a schema has the
//! same position in every file, and the file of a page holds its few schemas in an object:
//!
//! ```text
//! console-data.js        "schemas": [{…}, {…}, {…}, {…}]
//! console-data/pets.js   "schemas": {"1": {…}, "3": {…}}
//! ```

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use serde::Serialize;

use super::rules::{SchemaTable, SerializedSchema};
use super::{describe_call, is_callable, offered_servers};
use crate::api::Api;
use crate::limits;
use crate::render::ConsoleFiles;
use crate::util::site_files::{CONSOLE_DATA, SiteFiles};

/// All that the console knows of the API, as pieces of JSON.
pub struct ConsoleData<'d> {
    labels: Vec<u8>,
    servers: Vec<u8>,
    /// The endpoints that can be called, by id.
    calls: IndexMap<&'d str, SerializedCall>,
    schemas: Vec<SerializedSchema>,
}

/// How to call one endpoint.
struct SerializedCall {
    /// The endpoint's id and its description, as a member of a JSON object.
    member: Vec<u8>,
    /// The positions of the schemas of its parameters and bodies.
    schemas: Vec<usize>,
}

impl<'d> ConsoleData<'d> {
    pub fn new(api: &'d Api) -> Self {
        let site = &api.site;

        let mut table = SchemaTable::new(api.schemas());
        let mut calls = IndexMap::new();
        for (section, endpoint) in site.endpoints() {
            if is_callable(endpoint) {
                let call = describe_call(api, section, endpoint, &mut table);
                let serialized = SerializedCall {
                    member: member(&endpoint.id, &to_json(&call)),
                    schemas: call.schema_positions(),
                };
                calls.insert(endpoint.id.as_str(), serialized);
            }
        }
        table.add_subschemas();

        let labels: IndexMap<_, _> = site.labels.console_labels().collect();
        Self {
            labels: to_json(&labels),
            servers: to_json(&offered_servers(&site.servers)),
            calls,
            schemas: table.serialize_each(),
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
        self.script(
            &calls,
            &[b"[", schemas.join(&b',').as_slice(), b"]"].concat(),
        )
    }

    fn page_script(&self, ids: &BTreeSet<String>) -> Vec<u8> {
        let calls: Vec<_> = ids
            .iter()
            .filter_map(|id| self.calls.get(id.as_str()))
            .collect();

        let mut members = Vec::new();
        for position in self.nearest_schemas(&calls) {
            members.push(member(&position.to_string(), &self.schemas[position].json));
        }
        self.script(
            &calls,
            &[b"{", members.join(&b',').as_slice(), b"}"].concat(),
        )
    }

    /// Returns the positions of the schemas that `calls` reach, breadth first, as far as they fit the limit.
    /// Without a limit, an API in which everything refers to everything would repeat all schemas for each page.
    fn nearest_schemas(&self, calls: &[&SerializedCall]) -> Vec<usize> {
        let mut bytes_left = limits::CONSOLE_SCHEMA_BYTES.saturating_mul(calls.len());
        let mut reached: IndexSet<usize, FxBuildHasher> = IndexSet::default();
        for call in calls {
            reached.extend(&call.schemas);
        }

        let mut kept = Vec::new();
        let mut next = 0;
        while let Some(&position) = reached.get_index(next) {
            let schema = &self.schemas[position];
            if schema.json.len() <= bytes_left {
                bytes_left -= schema.json.len();
                kept.push(position);
                reached.extend(&schema.subschemas);
            }
            next += 1;
        }
        kept
    }

    fn script(&self, calls: &[&SerializedCall], schemas: &[u8]) -> Vec<u8> {
        let members: Vec<_> = calls.iter().map(|call| call.member.as_slice()).collect();
        let endpoints = members.join(&b',');
        let pieces: [&[u8]; 9] = [
            b"window.hyperdocsConsole={\"labels\":",
            &self.labels,
            b",\"servers\":",
            &self.servers,
            b",\"endpoints\":{",
            &endpoints,
            b"},\"schemas\":",
            schemas,
            b"};\n",
        ];
        pieces.concat()
    }
}

fn to_json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).unwrap_or_default()
}

/// Returns `"key":json`.
fn member(key: &str, json: &[u8]) -> Vec<u8> {
    [to_json(&key).as_slice(), b":", json].concat()
}
