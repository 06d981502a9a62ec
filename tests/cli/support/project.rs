//! A scratch project, and the binary run in it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};

pub const API: &str = "https://api.example.com";

pub struct Project(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A project with this one schema, as `schemas/api.json`.
    pub fn of(schema: &Value) -> Self {
        Self::new().json("schemas/api.json", schema)
    }

    /// A copy of the example API.
    pub fn example() -> Self {
        let repository = Path::new(env!("CARGO_MANIFEST_DIR"));
        let config = std::fs::read_to_string(repository.join("docs-config.toml")).unwrap();
        let project = Self::new().config(&config);
        for (name, text) in tree(&repository.join("example-schemas")) {
            project.write(&format!("example-schemas/{name}"), text);
        }
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn json(self, name: &str, value: &Value) -> Self {
        self.file(name, format!("{value:#}"))
    }

    pub fn config(self, text: &str) -> Self {
        self.file("docs-config.toml", text)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The library's entry point, for this project.
    pub fn generator(&self) -> hyperdocs::Generator {
        hyperdocs::Generator::new().folder(self.path(""))
    }

    /// The binary, with `arguments` split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_docs"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.path(""));
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn succeed(&self, arguments: &str) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        run
    }

    /// The messages of a command that must exit with 1.
    #[track_caller]
    pub fn fail(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(1), "{}", run.stderr);
        run.stderr
    }

    #[track_caller]
    pub fn model(&self) -> Value {
        parse(&self.succeed("model").stdout)
    }

    #[track_caller]
    pub fn endpoints(&self) -> Vec<Value> {
        items(&self.model()["sections"])
            .iter()
            .flat_map(|section| items(&section["endpoints"]))
            .cloned()
            .collect()
    }

    /// What `docs check` finds, apart from its list of unread keywords.
    pub fn problems(&self) -> Vec<Value> {
        self.run("check --message-format json")
            .stdout
            .lines()
            .map(parse)
            .filter(|found| found["code"] != "unread-keywords")
            .collect()
    }

    pub fn codes(&self) -> Vec<String> {
        column(&self.problems().into(), "code")
    }

    /// The files of the site, the model and both exports, each by its name or command.
    #[track_caller]
    pub fn outputs(&self) -> BTreeMap<String, String> {
        let printed = ["model", "export openapi", "export markdown"]
            .map(|command| (command.to_owned(), self.succeed(command).stdout));
        self.site().into_iter().chain(printed).collect()
    }

    /// Builds, and gives every file of the site.
    #[track_caller]
    pub fn site(&self) -> BTreeMap<String, String> {
        self.succeed("build");
        tree(&self.path("dist"))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

pub fn tree(folder: &Path) -> BTreeMap<String, String> {
    let files = walkdir::WalkDir::new(folder)
        .into_iter()
        .flatten()
        .filter(|entry| entry.file_type().is_file());
    let name = |path: &Path| {
        path.strip_prefix(folder)
            .unwrap()
            .to_string_lossy()
            .replace('\\', "/")
    };
    files
        .map(|file| {
            (
                name(file.path()),
                String::from_utf8_lossy(&std::fs::read(file.path()).unwrap()).into_owned(),
            )
        })
        .collect()
}

#[track_caller]
pub fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|error| panic!("{error} in {text}"))
}

/// The data in a model's example text.
#[track_caller]
pub fn data(example: &Value) -> Value {
    parse(example.as_str().expect("an example"))
}

#[track_caller]
pub fn items(list: &Value) -> &[Value] {
    list.as_array().expect("a list")
}

/// One key of each item, as text.
#[track_caller]
pub fn column(list: &Value, key: &str) -> Vec<String> {
    items(list)
        .iter()
        .map(|item| {
            item[key]
                .as_str()
                .map_or_else(|| item[key].to_string(), str::to_owned)
        })
        .collect()
}

/// `schema`, titled "Book", with `link` as its one link. The link is `GET /books` unless it says otherwise.
pub fn book(mut schema: Value, link: Value) -> Value {
    let mut whole = json!({"title": "Act", "rel": "self", "href": "/books"});
    for (key, value) in link.as_object().unwrap() {
        whole[key] = value.clone();
    }
    schema["title"] = schema.get("title").cloned().unwrap_or("Book".into());
    schema["links"] = json!([whole]);
    schema
}

/// A resource with nothing special about it.
pub fn plain(title: &str) -> Value {
    book(
        json!({"title": title, "properties": {"id": {"type": "integer"}}}),
        json!({}),
    )
}

#[track_caller]
pub fn endpoint(schema: Value, link: Value) -> Value {
    let mut all = Project::of(&book(schema, link)).endpoints();
    assert_eq!(all.len(), 1);
    all.remove(0)
}

#[track_caller]
pub fn definition(schema: Value) -> Value {
    Project::of(&book(schema, json!({}))).model()["sections"][0]["definition"].take()
}

/// The field of an object whose one property has `schema`.
#[track_caller]
pub fn field(schema: Value) -> Value {
    definition(json!({"properties": {"it": schema}}))["properties"][0].take()
}

/// The example response of a resource.
#[track_caller]
pub fn example(schema: Value) -> Value {
    data(&endpoint(schema, json!({"targetSchema": {"$ref": "#"}}))["response"])
}

/// The arguments that a shell would give to curl.
pub fn curl_arguments(endpoint: &Value) -> Vec<String> {
    // shlex takes a continued line for an empty word.
    shlex::split(&endpoint["curl"].as_str().unwrap().replace(" \\\n  ", " "))
        .expect("balanced quotes")
}

#[track_caller]
pub fn assert_has(text: &str, wanted: &[&str]) {
    for part in wanted {
        assert!(
            text.contains(part),
            "`{part}` is not in:\n{}",
            text.chars().take(1_500).collect::<String>()
        );
    }
}
