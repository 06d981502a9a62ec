//! Times each stage of a build on generated APIs, and shows how the time grows with their size.
//!
//! Run with `cargo bench`.
//! `cargo bench --bench build -- PATH` times the project in PATH instead.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use hyperdocs::{Generator, Stage};
use serde_json::{Value, json};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const STAGES: [Stage; 5] = [
    Stage::Load,
    Stage::Schema,
    Stage::Resolve,
    Stage::Render,
    Stage::Publish,
];
/// How often each project is built. The median is reported.
const RUNS: usize = 7;

/// Returns a field of one of the usual kinds. Every sixth is an object that refers to the resource `neighbour`.
fn field(number: usize, neighbour: usize) -> Value {
    let description =
        format!("Setting number {number} of this resource, as its owner last saved it.");
    match number % 6 {
        0 => json!({"description": description, "type": "string", "format": "date-time"}),
        1 => json!({
            "description": description,
            "type": "integer",
            "minimum": 0,
            "example": number,
        }),
        2 => json!({
            "description": description,
            "type": "string",
            "pattern": "^[a-z][a-z0-9-]{2,30}$",
            "example": "north-7",
        }),
        3 => json!({"description": description, "enum": ["pending", "active", "closed"]}),
        4 => json!({"description": description, "type": ["boolean", "null"]}),
        _ => json!({
            "description": description,
            "properties": {
                "id": {"$ref": format!("r{neighbour}.json#/properties/id")},
                "name": {"type": "string"},
            },
        }),
    }
}

/// Returns the schema of a resource with three endpoints, and with `fields` fields besides its id.
fn resource(number: usize, fields: usize) -> Value {
    let mut properties = json!({"id": {"type": "string", "format": "uuid", "readOnly": true}});
    for position in 0..fields {
        properties[format!("field_{position}")] = field(position, number / 2);
    }

    let collection = format!("/r{number}");
    let item = format!("/r{number}/{{id}}");
    json!({
        "title": format!("Resource {number}"),
        "description": "One of many resources, each with *Markdown* in its description.",
        "properties": properties,
        "links": [
            {"title": "List", "rel": "instances", "method": "GET", "href": collection},
            {"title": "Create", "rel": "create", "method": "POST", "href": collection, "schema": {"$ref": "#"}},
            {"title": "Retrieve", "rel": "self", "method": "GET", "href": item},
        ],
    })
}

/// Builds `project` into an empty folder. Returns the time of each stage, and then the total.
fn time_build(project: &Path) -> Vec<Duration> {
    let out = tempfile::tempdir().expect("a scratch folder");
    let stage_starts = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&stage_starts);

    Generator::new()
        .folder(project)
        .destination(out.path())
        .on_stage(move |_| log.lock().expect("the log").push(Instant::now()))
        .build()
        .expect("a build");

    let mut moments = stage_starts.lock().expect("the log").clone();
    moments.push(Instant::now());

    let mut times: Vec<_> = moments.windows(2).map(|pair| pair[1] - pair[0]).collect();
    times.push(moments[STAGES.len()] - moments[0]);
    times
}

/// Returns the median of one column of `runs`.
fn median(runs: &[Vec<Duration>], column: usize) -> Duration {
    let mut times: Vec<_> = runs.iter().map(|run| run[column]).collect();
    times.sort();
    times[times.len() / 2]
}

/// Prints a row of median times for `project`, with its growth over `baseline`. Returns the median total.
fn measure(name: &str, project: &Path, baseline: Option<Duration>) -> Duration {
    let runs: Vec<_> = (0..RUNS).map(|_| time_build(project)).collect();
    let total_column = STAGES.len();
    let total = median(&runs, total_column);

    print!("{name:<30}");
    for column in 0..=total_column {
        let milliseconds = median(&runs, column).as_secs_f64() * 1e3;
        print!("{milliseconds:>9.1}");
    }
    if let Some(baseline) = baseline {
        print!("{:>8.1}x", total.div_duration_f64(baseline));
    }
    println!();
    total
}

/// Generates a project of this size, and measures it.
fn measure_generated(resources: usize, fields: usize, baseline: Option<Duration>) -> Duration {
    let project = tempfile::tempdir().expect("a scratch folder");
    let folder = project.path().join("schemas");
    std::fs::create_dir(&folder).expect("a folder");

    for number in 0..resources {
        let schema = format!("{:#}", resource(number, fields));
        std::fs::write(folder.join(format!("r{number}.json")), schema).expect("a schema");
    }

    let name = format!("{resources} resources, {fields} fields");
    measure(&name, project.path(), baseline)
}

fn print_header() {
    print!("{:<30}", "median ms");
    for stage in STAGES {
        let name = format!("{stage:?}");
        print!("{name:>9}");
    }
    println!("{:>9}{:>9}", "Total", "Growth");
}

fn main() {
    print_header();

    // Cargo passes flags of its own, such as `--bench`.
    let given_project = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'));
    if let Some(project) = given_project {
        measure("the given project", Path::new(&project), None);
        return;
    }

    let few_resources = measure_generated(100, 18, None);
    measure_generated(1_000, 18, Some(few_resources));
    measure_generated(10_000, 18, Some(few_resources));

    let few_fields = measure_generated(1, 500, None);
    measure_generated(1, 5_000, Some(few_fields));
}
