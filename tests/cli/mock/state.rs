//! `docs mock --state`, and the state of the mock of `docs watch`.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use crate::support::server::*;
use crate::support::*;

const JSON: &str = "Content-Type: application/json\r\n";
const MERGE_PATCH: &str = "Content-Type: application/merge-patch+json\r\n";

struct Answer {
    status: u16,
    head: String,
    body: Value,
}

fn send(mock: &Server, request: &str, headers: &str, body: &str) -> Answer {
    let length = body.len();
    let text = format!(
        "{request} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n{headers}Content-Length: {length}\r\n\r\n{body}"
    );
    let reply = reply_on(mock.begin(text.as_bytes()));
    let (head, body) = reply.split_once("\r\n\r\n").unwrap();
    Answer {
        status: head[9..12].parse().unwrap(),
        head: head.to_owned(),
        body: serde_json::from_str(body).unwrap_or_default(),
    }
}

fn ask(mock: &Server, request: &str) -> Answer {
    send(mock, request, "", "")
}

fn write(mock: &Server, request: &str, body: Value) -> Answer {
    send(mock, request, JSON, &body.to_string())
}

fn start(project: Project) -> Server {
    Server::start(project, "mock --port 0 --state")
}

fn pen(id: Value) -> Value {
    let itself = json!({"$ref": "#"});
    json!({
        "title": "Pen",
        "type": "object",
        "required": ["id", "colour"],
        "properties": {
            "id": id,
            "colour": {"type": "string", "example": "red"},
            "label": {"type": "string", "example": "Mine"},
            "pin": {"type": "string", "writeOnly": true}
        },
        "links": [
            {"rel": "create", "method": "POST", "href": "/pens", "schema": itself},
            {"rel": "instances", "method": "GET", "href": "/pens"},
            {"rel": "self", "method": "GET", "href": "/pens/{id}",
             "responses": {"404": {"description": "Gone.", "example": {"error": "no pen"}}}},
            {"rel": "update", "method": "PUT", "href": "/pens/{id}", "schema": itself},
            {"rel": "update", "method": "PATCH", "href": "/pens/{id}", "schema": itself,
             "encType": "application/merge-patch+json"},
            {"rel": "destroy", "method": "DELETE", "href": "/pens/{id}"}
        ]
    })
}

fn numbered_pen() -> Value {
    pen(json!({"type": "integer", "readOnly": true, "example": 7}))
}

#[test]
fn a_note_of_the_starter_is_kept_by_the_preview_across_an_edit() {
    let project = Project::new();
    project.succeed("init");
    let mut preview = Server::start(project, "watch --port 0");
    preview.port = preview.mock_port();
    let notes = "/__hyperdocs/mock/notes";
    preview.expect(notes, "Buy oat milk");

    let made = write(&preview, &format!("POST {notes}"), json!({"text": "One"})).body;
    assert_eq!(made["id"], 43);
    let edited = preview
        .project
        .read("schemas/note.json")
        .replace("oat milk", "bread");
    preview.save("schemas/note.json", &edited);
    preview.expect(notes, "Buy bread");

    write(
        &preview,
        &format!("PATCH {notes}/43"),
        json!({"text": "Two"}),
    );
    assert_eq!(
        column(&ask(&preview, &format!("GET {notes}")).body, "text"),
        ["Buy bread", "Two"]
    );
    assert!(ask(&preview, &format!("DELETE {notes}/43")).status < 300);
    assert_eq!(ask(&preview, &format!("GET {notes}/43")).status, 404);
}

#[test]
fn nothing_is_kept_without_the_flag_or_with_prefer() {
    let mock = Server::start(Project::of(&numbered_pen()), "mock --port 0");
    assert_eq!(
        write(&mock, "POST /pens", json!({"colour": "blue"})).body["colour"],
        "red"
    );

    let mock = start(Project::of(&numbered_pen()));
    assert_eq!(
        send(&mock, "DELETE /pens/7", "Prefer: code=200\r\n", "").status,
        200
    );
    assert_eq!(ask(&mock, "GET /pens/7").status, 200);
    assert_eq!(
        send(&mock, "GET /pens/99", "Prefer: code=200\r\n", "").body["id"],
        7
    );
    assert_eq!(ask(&mock, "GET /pens/99").body, json!({"error": "no pen"}));
}

#[test]
fn new_ids_differ_and_satisfy_their_schemas() {
    let schemas = [
        json!({"type": "string", "format": "uuid"}),
        json!({"type": "string", "pattern": "^[A-Z]{3}$", "example": "ABZ"}),
        json!({"type": "string", "pattern": "^pen_[0-9a-f]{4}$", "example": "pen_09ff"}),
        json!({"type": "integer", "maximum": 100, "example": 100}),
        json!({"type": "integer", "multipleOf": 5, "example": 10}),
    ];
    for mut schema in schemas {
        schema["readOnly"] = json!(true);
        let mock = start(Project::of(&pen(schema.clone())));
        let mut ids = vec![ask(&mock, "GET /pens").body[0]["id"].clone()];
        for _ in 0..12 {
            let made = write(&mock, "POST /pens", json!({"colour": "blue", "pin": "1"})).body;
            let id = made["id"].clone();
            assert!(
                random::is_valid(&schema, &id) && !ids.contains(&id),
                "{made} for {schema}"
            );
            assert_eq!(made.get("pin"), None);
            assert_eq!(
                ask(
                    &mock,
                    &format!("GET /pens/{}", id.to_string().trim_matches('"'))
                )
                .body,
                made
            );
            ids.push(id);
        }
    }
}

#[test]
fn apps_are_found_by_id_or_name_and_keep_their_own_domains() {
    let identity = "/apps/{(%23%2Fdefinitions%2Fapp%2Fdefinitions%2Fidentity)}";
    let id = json!({"$ref": "#/definitions/app/definitions/id"});
    let name = json!({"$ref": "#/definitions/app/definitions/name"});
    let host = json!({"type": "string", "example": "a.example.com"});
    let app = json!({
        "title": "App",
        "definitions": {
            "id": {"type": "string", "format": "uuid", "readOnly": true},
            "name": {"type": "string", "pattern": "^[a-z][a-z0-9-]+$", "example": "shop"},
            "identity": {"anyOf": [id, name]}
        },
        "properties": {"id": id, "name": name, "region": {"type": "object", "example": {"name": "us"}}},
        "links": [
            {"rel": "create", "method": "POST", "href": "/apps",
             "schema": {"properties": {"name": name, "region": {"type": "string"}}}},
            {"rel": "self", "method": "GET", "href": identity},
            {"rel": "update", "method": "PATCH", "href": identity, "schema": {"properties": {"name": name}}},
            {"rel": "destroy", "method": "DELETE", "href": identity},
            {"rel": "destroy", "method": "DELETE", "href": format!("{identity}/cache")}
        ]
    });
    let domain = json!({
        "title": "Domain",
        "properties": {"id": {"type": "integer"}, "host": host, "app": {"properties": {"name": name}}},
        "links": [
            {"rel": "create", "method": "POST", "href": format!("{identity}/domains"),
             "schema": {"properties": {"host": host}}},
            {"rel": "instances", "method": "GET", "href": format!("{identity}/domains")}
        ]
    });
    let mock = start(Project::of(&json!({
        "definitions": {"app": app, "domain": domain},
        "properties": {"app": {"$ref": "#/definitions/app"}, "domain": {"$ref": "#/definitions/domain"}}
    })));

    let made = write(&mock, "POST /apps", json!({"name": "blog", "region": "eu"})).body;
    assert_eq!(made["region"], json!({"name": "us"}));
    assert_eq!(ask(&mock, "GET /apps/blog").body, made);
    assert_eq!(
        write(&mock, "POST /apps", json!({"name": "blog"})).status,
        409
    );
    assert_eq!(
        write(&mock, "POST /apps", json!({"name": "shop"})).body["name"],
        "shop-2"
    );

    let domain = write(
        &mock,
        "POST /apps/blog/domains",
        json!({"host": "b.example.com"}),
    )
    .body;
    assert_eq!(domain["app"]["name"], "blog");
    write(&mock, "PATCH /apps/blog", json!({"name": "diary"}));
    ask(&mock, "DELETE /apps/diary/cache");
    let by_id = format!("GET /apps/{}/domains", made["id"].as_str().unwrap());
    assert_eq!(ask(&mock, &by_id).body, json!([domain]));
    assert_eq!(
        column(&ask(&mock, "GET /apps/shop/domains").body, "host"),
        ["a.example.com"]
    );

    ask(&mock, "DELETE /apps/diary");
    assert_eq!(ask(&mock, &by_id).status, 404);
}

const SHELTER: &str = r##"
openapi: 3.1.0
info: { title: Shelter, version: "1" }
paths:
  /cats:
    get:
      parameters: [{ name: name, in: query, schema: { type: string } }, { name: per_page, in: query, schema: { type: integer } }]
      responses:
        "200":
          description: Cats.
          content:
            application/json:
              schema:
                properties:
                  data: { type: array, items: { $ref: "#/components/schemas/Cat" } }
                  meta: { properties: { total: { type: integer } } }
    post:
      requestBody: &body { content: { application/json: { schema: { $ref: "#/components/schemas/Cat" } } } }
      responses:
        "201":
          description: Made.
          headers: { Location: { schema: { type: string }, example: "https://example.com/cats/1" } }
    put:
      requestBody: *body
      responses: { "204": { description: Changed. } }
  /cats/{catId}:
    get:
      parameters: [{ name: catId, in: path, required: true, schema: { type: integer }, example: 500 }]
      responses:
        "200":
          description: A cat.
          content: { application/json: { schema: { properties: { cat: { $ref: "#/components/schemas/Cat" } } } } }
components:
  schemas:
    Cat:
      type: object
      properties: { id: { type: integer, example: 1 }, name: { type: string, example: Tom } }
"##;

#[test]
fn an_openapi_document_has_envelopes_and_ids_in_bodies() {
    let mock = start(Project::new().file("openapi.yaml", SHELTER));
    assert_eq!(ask(&mock, "GET /cats/500").body["cat"]["id"], 500);

    let made = write(&mock, "POST /cats", json!({"id": 77, "name": "Kit"}));
    assert_has(&made.head, &["https://example.com/cats/77"]);
    assert_eq!(
        write(&mock, "PUT /cats", json!({"id": 77, "name": "Kat"})).status,
        204
    );
    assert_eq!(
        write(&mock, "PUT /cats", json!({"id": 78, "name": "Kat"})).status,
        404
    );
    assert_eq!(
        ask(&mock, "GET /cats/77").body,
        json!({"cat": {"id": 77, "name": "Kat"}})
    );

    let list = ask(&mock, "GET /cats?per_page=50").body;
    assert_eq!(column(&list["data"], "name"), ["Tom", "Tom", "Kat"]);
    assert_eq!(list["meta"]["total"], 3);
    assert_eq!(
        column(&ask(&mock, "GET /cats?name=Kat").body["data"], "name"),
        ["Tom"]
    );
}

#[test]
fn a_qualified_variable_and_a_choice_of_envelopes_are_understood() {
    let record = json!({"properties": {"id": {"type": "integer", "example": 1}, "name": {"type": "string"}}});
    let one = json!({"required": ["record"], "properties": {"record": record}});
    let many = json!({"required": ["records"], "properties": {"records": {"type": "array", "items": record}}});
    let mock = start(Project::of(&json!({"title": "Zone", "links": [
        {"method": "POST", "href": "/records", "schema": record, "targetSchema": {"oneOf": [many, one]}},
        {"method": "GET", "href": "/records/{dns_record_id}", "targetSchema": one}
    ]})));

    let made = write(&mock, "POST /records", json!({"id": 5, "name": "www"})).body;
    assert_eq!(made, json!({"record": {"id": 5, "name": "www"}}));
    assert_eq!(ask(&mock, "GET /records/5").body, made);
}

#[test]
fn stored_objects_are_fitted_to_edited_schemas() {
    let mock = start(Project::new().json("schemas/pen.json", &numbered_pen()));
    write(
        &mock,
        "POST /pens",
        json!({"colour": "blue", "label": "Ada"}),
    );

    let mut edited = numbered_pen();
    edited["properties"]["colour"] = json!({"type": "integer", "example": 3});
    edited["properties"]["width"] = json!({"type": "integer", "example": 2});
    edited["required"] = json!(["id", "colour", "width"]);
    mock.save("schemas/pen.json", &edited.to_string());
    mock.expect("/pens/7", "width");

    assert_eq!(
        ask(&mock, "GET /pens/8").body,
        json!({"id": 8, "colour": 3, "label": "Ada", "width": 2})
    );
}

#[test]
fn a_full_state_refuses_more_until_something_is_deleted() {
    let mock = start(Project::of(&numbered_pen()));
    let large = json!({"colour": "x".repeat(8_100_000)});
    assert_eq!(write(&mock, "POST /pens", large.clone()).status, 201);
    assert_eq!(write(&mock, "POST /pens", large.clone()).status, 507);
    ask(&mock, "DELETE /pens/8");
    assert_eq!(write(&mock, "POST /pens", large).status, 201);
}

#[test]
fn creates_from_many_threads_are_all_kept() {
    let mock = start(Project::of(&numbered_pen()));
    std::thread::scope(|scope| {
        for _ in 0..16 {
            scope.spawn(|| write(&mock, "POST /pens", json!({"colour": "blue"})));
        }
    });
    let list = ask(&mock, "GET /pens").body;
    let ids: Vec<_> = items(&list)
        .iter()
        .map(|pen| pen["id"].as_u64().unwrap())
        .collect();
    assert_eq!(ids, Vec::from_iter(7..24));
}

/// The pens that a mock must have, by id.
struct PenModel {
    pens: BTreeMap<u64, Value>,
    last_id: u64,
}

impl PenModel {
    /// Sends one request to `mock`, and checks that it answers as the model does.
    fn step(&mut self, mock: &Server, method: &str, id: u64, colour: &str) {
        if method == "POST" {
            self.last_id += 1;
            let made = json!({"id": self.last_id, "colour": colour, "label": "Mine"});
            assert_eq!(
                write(mock, "POST /pens", json!({"colour": colour})).body,
                made
            );
            self.pens.insert(self.last_id, made);
            return;
        }

        let request = format!("{method} /pens/{id}");
        let answer = match method {
            "PUT" => write(mock, &request, json!({"colour": colour})),
            "PATCH" if colour == "a" => send(mock, &request, MERGE_PATCH, r#"{"label": null}"#),
            "PATCH" => send(
                mock,
                &request,
                MERGE_PATCH,
                &json!({"label": colour}).to_string(),
            ),
            _ => ask(mock, &request),
        };
        let Some(pen) = self.pens.get_mut(&id) else {
            assert_eq!(answer.status, 404, "{request}");
            return;
        };
        match method {
            "PUT" => *pen = json!({"id": id, "colour": colour}),
            "PATCH" if colour == "a" => *pen = json!({"id": id, "colour": pen["colour"]}),
            "PATCH" => pen["label"] = json!(colour),
            _ => {}
        }
        assert_eq!(answer.body, *pen, "{request}");
        if method == "DELETE" {
            self.pens.remove(&id);
        }
    }
}

#[test]
fn random_requests_agree_with_a_simple_model() {
    let method = prop::sample::select(vec!["POST", "GET", "PUT", "PATCH", "DELETE"]);
    let steps = prop::collection::vec((method, 7..12u64, "[abc]"), 20..40);

    let result = TestRunner::new(random::seeded(8)).run(&steps, |steps| {
        let mock = start(Project::of(&numbered_pen()));
        let mut model = PenModel {
            pens: BTreeMap::from([(7, json!({"id": 7, "colour": "red", "label": "Mine"}))]),
            last_id: 7,
        };
        for (method, id, colour) in steps {
            model.step(&mock, method, id, &colour);
            assert_eq!(
                ask(&mock, "GET /pens").body,
                Value::from_iter(model.pens.values().cloned())
            );
        }
        Ok(())
    });
    result.unwrap();
}
