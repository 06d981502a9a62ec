//! `docs diff`: endpoints, the formats, `allow` and git.

use serde_json::{Value, json};

use crate::support::*;

fn pair(old: Value, new: Value) -> Project {
    Project::new()
        .json("old/a.json", &old)
        .json("new/a.json", &new)
}

/// Each change as its level, code and field.
#[track_caller]
fn found(project: &Project) -> String {
    let all = parse(&project.succeed("diff old new --format json").stdout);
    let line = |one: &Value| {
        format!("{} {} {}", one["level"], one["code"], one["field"])
            .replace('"', "")
            .replace(" null", "")
    };
    items(&all).iter().map(line).collect::<Vec<_>>().join(", ")
}

#[test]
fn each_part_of_an_endpoint_is_compared() {
    let text = json!({"type": "string"});
    let (fields, needed) = (
        json!({"properties": {"q": text}}),
        json!({"properties": {"q": text}, "required": ["q"]}),
    );
    let list = |style: &str| json!({"hrefSchema": {"properties": {"q": {"type": "array", "style": style}}}});
    let typed = |name: &str| json!({"href": "/books/{n}", "hrefSchema": {"properties": {"n": {"type": name}}}});
    let with_header = json!({"responses": {"200": {"headers": {"ETag": text}}}});
    for (old, new, wanted) in [
        (
            json!({}),
            json!({"method": "PUT"}),
            "breaking endpoint-removed, info endpoint-added",
        ),
        (
            json!({}),
            json!({"private": true}),
            "breaking endpoint-removed",
        ),
        (
            json!({}),
            json!({"deprecated": true}),
            "info deprecation-changed",
        ),
        (
            json!({}),
            json!({"hrefSchema": needed}),
            "breaking parameter-added q",
        ),
        (
            json!({"href": "/books{?q}", "hrefSchema": fields}),
            json!({"hrefSchema": needed}),
            "breaking now-required q",
        ),
        (
            json!({"hrefSchema": fields}),
            json!({}),
            "info parameter-removed q",
        ),
        (
            json!({"hrefSchema": fields}),
            json!({"headerSchema": fields}),
            "breaking parameter-moved q",
        ),
        (
            list("form"),
            list("pipeDelimited"),
            "breaking style-changed q",
        ),
        (typed("integer"), typed("string"), "info type-changed n"),
        (typed("string"), typed("integer"), "breaking type-changed n"),
        (json!({}), json!({"schema": needed}), "breaking body-added"),
        (json!({}), json!({"schema": fields}), "info body-added"),
        (
            json!({"schema": fields}),
            json!({"schema": fields, "required": ["q"]}),
            "breaking now-required q",
        ),
        (
            json!({"schema": needed}),
            json!({"schema": fields, "required": ["q"]}),
            "",
        ),
        (
            json!({"schema": fields}),
            json!({"schema": fields, "encType": "multipart/form-data"}),
            "breaking media-type-changed",
        ),
        (
            json!({}),
            json!({"rel": "create"}),
            "breaking status-removed, info status-added",
        ),
        (
            json!({"responses": {"404": {}}}),
            json!({}),
            "info status-removed",
        ),
        (with_header, json!({}), "breaking parameter-removed ETag"),
        (
            json!({"targetSchema": fields}),
            json!({}),
            "breaking body-removed",
        ),
        (
            json!({"webhook": true, "schema": needed}),
            json!({"webhook": true, "schema": fields}),
            "breaking now-optional q",
        ),
        (
            json!({"href": "https://a.example/books"}),
            json!({"href": "https://b.example/books"}),
            "unsure server-changed",
        ),
    ] {
        let [old, new] = [old, new].map(|mut link| {
            link["method"] = link.get("method").cloned().unwrap_or("POST".into());
            book(json!({}), link)
        });
        assert_eq!(
            found(&pair(old.clone(), new.clone())),
            wanted,
            "from {old} to {new}"
        );
    }
}

#[test]
fn credentials_are_compared_by_what_is_sent() {
    let project = |[old, new]: [(&str, Value); 2]| {
        [("old", old), ("new", new)].into_iter().fold(
            Project::new(),
            |project, (folder, (schemes, security))| {
                let project = project.file(
                    &format!("{folder}/docs-config.toml"),
                    format!("[security]\n{schemes}"),
                );
                project.json(
                    &format!("{folder}/schemas/a.json"),
                    &book(json!({}), json!({"security": security})),
                )
            },
        )
    };
    let (token, both) = ("t.type = 'bearer'", "t.type = 'bearer'\nb.type = 'basic'");
    for (sides, wanted) in [
        (
            [(token, json!([])), (token, json!(["t"]))],
            "breaking security-changed",
        ),
        (
            [(both, json!(["t"])), (both, json!(["t", "b"]))],
            "info security-changed",
        ),
        (
            [
                (token, json!([{"t": ["read"]}])),
                (token, json!([{"t": ["read", "write"]}])),
            ],
            "breaking security-changed",
        ),
        (
            [(token, json!(["t"])), ("t.type = 'basic'", json!(["t"]))],
            "breaking security-changed",
        ),
        (
            [
                (token, json!(["t"])),
                ("key.type = 'bearer'", json!(["key"])),
            ],
            "",
        ),
    ] {
        assert_eq!(found(&project(sides)), wanted);
    }
}

#[test]
fn another_dialect_in_other_files_is_no_change() {
    let prmd = json!({"definitions": {"app": {
        "type": ["object"], "definitions": {"id": {"type": ["integer"]}, "name": {"type": ["string", "null"]}},
        "properties": {"id": {"$ref": "#/definitions/app/definitions/id"}, "name": {"$ref": "#/definitions/app/definitions/name"}},
        "links": [
            {"title": "List", "rel": "instances", "method": "GET", "href": "/apps"},
            {"title": "Info", "rel": "self", "method": "GET", "href": "/apps/{(%23%2Fdefinitions%2Fapp%2Fdefinitions%2Fid)}"},
        ],
    }}});
    let modern = json!({"$schema": "https://json-schema.org/draft/2019-09/hyper-schema", "title": "Application", "links": [
        {"rel": "self", "href": "apps/{key}", "hrefSchema": {"properties": {"key": {"type": "integer"}}}, "targetSchema": {"$ref": "b.yaml"}},
        {"rel": "collection", "href": "apps", "targetSchema": {"type": "array", "items": {"$ref": "b.yaml"}}},
    ]});
    let parts =
        "type: object\nproperties: {name: {type: string, nullable: true}, id: {type: integer}}";
    assert_eq!(found(&pair(prmd, modern).file("new/b.yaml", parts)), "");
}

/// An API whose two endpoints share an author.
fn library(author: Value) -> Value {
    let link =
        |href: &str, schema: Value| json!({"method": "GET", "href": href, "targetSchema": schema});
    let shared = json!({"$ref": "#/definitions/author"});
    let links = [
        link("/authors", shared.clone()),
        link(
            "/books",
            json!({"properties": {"by": shared, "for": shared}}),
        ),
    ];
    json!({"definitions": {"author": {"properties": author}}, "links": links})
}

fn edited_library() -> Project {
    pair(
        library(json!({"name": {"maxLength": 5}, "born": {}})),
        library(json!({"name": {"maxLength": 9}, "died": {}})),
    )
}

#[test]
fn one_edit_is_told_once_with_its_place_and_json_lists_each_endpoint() {
    let project = edited_library();
    let human = project.succeed("diff old new").stdout;
    let told = "breaking[maximum-changed]: The 200 response field `name` now has the maximum length 9, where it had 5\n  --> new/a.json:6:24\n  = `{\"name\":\"Jane Doe\"}` was ruled out and can now be sent\n  GET /authors\n  GET /books (by.name, for.name)\n";
    assert_has(
        &human,
        &[told, "\n3 changes: 2 breaking, 0 unsure, 1 harmless\n"],
    );
    assert!(human.starts_with("breaking") && human.matches("`born` is gone").count() == 1);
    assert_eq!(found(&project).matches("field-removed").count(), 3);
    assert_has(
        &project.succeed("diff old new --format markdown").stdout,
        &[
            "### Breaking\n\n- The ",
            "`new/a.json:6`)\n  `{\"name\":\"Jane Doe\"}` was ruled out and can now be sent.\n  - `GET /authors`\n",
        ],
    );
    let annotations = project.succeed("diff old new --format github").stdout;
    assert_has(
        &annotations,
        &[
            "::error file=new/a.json,line=6,col=24,title=maximum-changed::The ",
            "%0AGET /authors",
            "\n::notice ",
        ],
    );
    assert_eq!(annotations.lines().count(), 3);
}

#[test]
fn allow_accepts_a_change_by_its_file_endpoint_or_field() {
    for (allow, status) in [
        ("'field-removed', 'maximum-changed:new/*.json'", 0),
        (
            "'field-removed:born', 'field-removed:GET /books', 'maximum-changed'",
            0,
        ),
        ("'field-removed:GET /authors born', 'maximum-changed'", 1),
        ("'field-removed', 'maximum-changed:other/*.json'", 1),
    ] {
        let project = edited_library().config(&format!("allow = [{allow}]"));
        let run = project.run("diff old new --fail-on breaking");
        assert_eq!(
            (run.status, run.stdout.contains("that `allow` accepts")),
            (Some(status), true),
            "{allow}: {}",
            run.stdout
        );
        assert_eq!(project.run("diff old new --fail-on any").status, Some(1));
    }
}

#[test]
fn errors_in_the_old_version_say_whose_they_are() {
    let project = edited_library().file("old/a.json", "{");
    assert_has(
        &project.fail("diff old new"),
        &["error[syntax]", "in the old version"],
    );
    assert_eq!(project.run("diff").status, Some(2));
}

#[test]
fn since_reads_a_commit_and_leaves_the_work_tree_and_the_index_alone() {
    let schema = book(
        json!({"properties": {"a": {"$ref": "../parts/a.yaml"}}}),
        json!({}),
    );
    let project = Project::new()
        .json("api/schemas/a.json", &schema)
        .file("api/parts/a.yaml", "type: string");
    let diff = |arguments: &str, path: Option<&str>| {
        let mut command = project.command(&format!("diff --fail-on breaking --since={arguments}"));
        Run::of(
            command
                .current_dir(project.path("api"))
                .env("GIT_CEILING_DIRECTORIES", project.path(".."))
                .envs(path.map(|path| ("PATH", path))),
        )
    };
    assert_has(&diff("HEAD", Some("")).stderr, &["cannot run git"]);
    if std::process::Command::new("git").output().is_err() {
        return;
    }
    assert_has(&diff("HEAD", None).stderr, &["needs a git repository"]);
    for step in [
        "init -q",
        "add .",
        "-c user.name=t -c user.email=t@example.com commit -qm first",
    ] {
        assert!(
            std::process::Command::new("git")
                .args(step.split(' '))
                .current_dir(project.path(""))
                .status()
                .unwrap()
                .success()
        );
    }
    project.write("api/parts/a.yaml", "type: integer");
    let before = tree(&project.path(""));
    let run = diff("HEAD", None);
    assert_eq!(
        (
            run.status,
            run.stdout.contains("--> parts/a.yaml:1:7"),
            tree(&project.path("")) == before
        ),
        (Some(1), true, true)
    );
    for reference in ["gone", "--output=x"] {
        assert_has(
            &diff(reference, None).stderr,
            &[&format!("git knows no commit `{reference}`")],
        );
    }
}

#[test]
fn each_of_many_links_with_one_path_is_paired_with_itself() {
    let api = |changed: usize| {
        let link = |at: usize| {
            let field = json!({"type": if at == changed { "integer" } else { "string" }});
            json!({"title": format!("To {at}"), "href": "/{id}", "targetSchema": {"properties": {format!("f{at}"): field}}})
        };
        json!({"title": "Hub", "links": (0..60).map(link).collect::<Vec<_>>()})
    };
    let project = Project::new()
        .json("old/api.json", &api(usize::MAX))
        .json("new/api.json", &api(41));
    let changes = crate::support::parse(&project.succeed("diff old new --format json").stdout);
    let text = changes.to_string();
    assert_has(&text, &["type-changed", "f41"]);
    assert_eq!(text.matches("\"code\"").count(), 1, "{text}");
}

#[test]
fn an_edited_link_is_not_taken_for_a_relation_with_the_same_path() {
    let books = |names: &[&str]| {
        let properties: serde_json::Value = names.iter().map(|name| (*name, json!({}))).collect();
        book(
            json!({}),
            json!({"targetSchema": {"properties": properties}}),
        )
    };
    let author = book(
        json!({"title": "Author", "properties": {"id": {"type": "integer"}}}),
        json!({"rel": "books", "href": "/books?author={id}"}),
    );
    let project = Project::new()
        .json("old/book.json", &books(&["a", "b", "c", "d", "e"]))
        .json("new/book.json", &books(&["a"]))
        .json("old/author.json", &author)
        .json("new/author.json", &author);

    let report = project.succeed("diff old new").stdout;
    assert_has(&report, &["field-removed"]);
    assert!(
        !report.contains("endpoint-added") && !report.contains("author"),
        "{report}"
    );
}
