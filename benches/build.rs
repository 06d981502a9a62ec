//! Time by stage on a generated API, and how it grows. Run with `cargo bench`.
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
const RUNS: usize = 7;

/// Fields of the usual kinds: plain, patterned, listed, nested, and borrowed from a neighbour.
fn field(number: usize, neighbour: usize) -> Value {
    let description =
        format!("Setting number {number} of this resource, as its owner last saved it.");
    match number % 6 {
        0 => json!({"description": description, "type": "string", "format": "date-time"}),
        1 => {
            json!({"description": description, "type": "integer", "minimum": 0, "example": number})
        }
        2 => {
            json!({"description": description, "type": "string", "pattern": "^[a-z][a-z0-9-]{2,30}$", "example": "north-7"})
        }
        3 => json!({"description": description, "enum": ["pending", "active", "closed"]}),
        4 => json!({"description": description, "type": ["boolean", "null"]}),
        _ => {
            json!({"description": description, "properties": {"id": {"$ref": format!("r{neighbour}.json#/properties/id")}, "name": {"type": "string"}}})
        }
    }
}

fn resource(number: usize, fields: usize) -> Value {
    let mut properties = json!({"id": {"type": "string", "format": "uuid", "readOnly": true}});
    (0..fields).for_each(|at| properties[format!("field_{at}")] = field(at, number / 2));
    let (all, one) = (format!("/r{number}"), format!("/r{number}/{{id}}"));
    json!({
        "title": format!("Resource {number}"),
        "description": "One of many resources, each with *Markdown* in its description.",
        "properties": properties,
        "links": [
            {"title": "List", "rel": "instances", "method": "GET", "href": all},
            {"title": "Create", "rel": "create", "method": "POST", "href": all, "schema": {"$ref": "#"}},
            {"title": "Retrieve", "rel": "self", "method": "GET", "href": one},
        ],
    })
}

/// The time of each stage of one build into an empty folder, then the total.
fn time_once(project: &Path) -> Vec<Duration> {
    let out = tempfile::tempdir().expect("a scratch folder");
    let starts = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&starts);
    let generator = Generator::new().folder(project).destination(out.path());
    generator
        .on_stage(move |_| log.lock().expect("the log").push(Instant::now()))
        .build()
        .expect("a build");
    let moments: Vec<_> = starts
        .lock()
        .expect("the log")
        .iter()
        .copied()
        .chain([Instant::now()])
        .collect();
    moments
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .chain([moments[STAGES.len()] - moments[0]])
        .collect()
}

/// Prints the medians, and returns that of the total.
fn report(name: &str, project: &Path, baseline: Option<Duration>) -> Duration {
    let runs: Vec<_> = (0..RUNS).map(|_| time_once(project)).collect();
    let median = |column: usize| {
        let mut times: Vec<_> = runs.iter().map(|run| run[column]).collect();
        times.sort();
        times[RUNS / 2]
    };
    let cells: String = (0..=STAGES.len())
        .map(|column| format!("{:>9.1}", median(column).as_secs_f64() * 1e3))
        .collect();
    let total = median(STAGES.len());
    println!(
        "{name:<30}{cells}{}",
        baseline
            .map(|baseline| format!("{:>8.1}x", total.div_duration_f64(baseline)))
            .unwrap_or_default()
    );
    total
}

fn generated(resources: usize, fields: usize, baseline: Option<Duration>) -> Duration {
    let project = tempfile::tempdir().expect("a scratch folder");
    let folder = project.path().join("schemas");
    std::fs::create_dir(&folder).expect("a folder");
    for number in 0..resources {
        std::fs::write(
            folder.join(format!("r{number}.json")),
            format!("{:#}", resource(number, fields)),
        )
        .expect("a schema");
    }
    report(
        &format!("{resources} resources, {fields} fields"),
        project.path(),
        baseline,
    )
}

fn main() {
    let names: String = STAGES
        .iter()
        .map(|stage| format!("{:>9}", format!("{stage:?}")))
        .collect();
    println!("{:<30}{names}{:>9}{:>9}", "median ms", "Total", "Growth");
    if let Some(project) = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
    {
        report("the given project", project.as_ref(), None);
        return;
    }
    let small = Some(generated(100, 18, None));
    generated(1_000, 18, small);
    generated(10_000, 18, small);
    let narrow = Some(generated(1, 500, None));
    generated(1, 5_000, narrow);
}
