//! When a link applies, and what its keywords imply about its method, body and response.

use serde_json::{Value, json};

use crate::support::*;

fn named() -> Value {
    json!({"required": ["name"], "properties": {"id": {"const": 4, "readOnly": true}, "name": {"const": "Emma"}}})
}

fn offering(rel: &str) -> Value {
    json!([{"rel": rel, "href": format!("/{rel}")}])
}

fn statuses(link: Value) -> Vec<String> {
    column(&endpoint(named(), link)["responses"], "status")
}

#[test]
fn links_under_not_make_no_endpoints() {
    for schema in [
        json!({"not": {"type": "string", "links": offering("never")}}),
        json!({"not": {"required": ["a"], "properties": {"a": {"links": offering("never")}}}}),
        json!({"properties": {"a": {"disallow": [{"type": "string", "links": offering("never")}]}}}),
    ] {
        let project = Project::of(&book(schema, json!({})));
        assert_eq!(column(&project.endpoints().into(), "uri"), ["/books"]);
        assert_eq!(column(&project.problems().into(), "severity"), ["note"]);
    }

    let field_called_not = json!({"properties": {"not": {"links": offering("kept")}}});
    assert_eq!(
        Project::of(&book(field_called_not, json!({})))
            .endpoints()
            .len(),
        2
    );
}

#[test]
fn a_link_in_a_branch_says_when_it_applies() {
    let is_open = json!({"properties": {"state": {"const": "open"}}});
    let schema = json!({
        "title": "Loan",
        "allOf": [{"links": offering("always")}],
        "if": is_open, "then": {"links": offering("close")}, "else": {"links": offering("reopen")},
        "dependentSchemas": {"fine": {"links": offering("pay")}},
        "anyOf": [{"title": "Short", "if": is_open, "then": {"links": offering("extend")}}, {"required": ["due"], "links": offering("remind")}],
        "properties": {"state": {}, "due": {}, "reader": {"oneOf": [{"type": "null"}, {"type": "string", "links": offering("reader")}]}},
    });
    let project = Project::of(&schema);
    assert_eq!(
        column(&project.endpoints().into(), "condition"),
        [
            "null",
            "This link applies if `state` is `\"open\"`",
            "This link applies unless `state` is `\"open\"`",
            "This link applies if `fine` is present",
            "This link applies to the choice `Short` and if `state` is `\"open\"`",
            "This link applies if `due` is present",
            "This link applies if the value is of type string (in `reader`)",
        ]
    );

    let outputs = project.outputs();
    for name in ["loan.html", "export markdown", "export openapi"] {
        assert_has(&outputs[name], &["This link applies unless"]);
    }
}

#[test]
fn a_private_condition_is_not_told() {
    let branch = json!({"if": {"required": ["zebra"]}, "then": {"links": offering("close")}});
    let project = Project::of(
        &json!({"title": "Loan", "properties": {"id": {}, "zebra": {"private": true}}, "allOf": [branch]}),
    );
    assert_eq!(
        project.endpoints()[0]["condition"],
        "This link applies only in some cases"
    );
    assert!(
        project
            .outputs()
            .values()
            .all(|text| !text.contains("zebra"))
    );
}

#[test]
fn template_required_makes_the_other_variables_optional() {
    let schema = json!({"properties": {"id": {"example": 1}, "a": {"example": "x"}, "old": {"deprecated": true}}});
    for (href, required, optional, path) in [
        ("/b/{id}{.a}", json!(["id"]), vec!["a"], "/b/1.x"),
        ("/b{/id,a}", json!([]), vec!["id", "a"], "/b/1/x"),
        ("/b/{id}{;a}", json!(["a"]), vec![], "/b/1;a=x"),
        ("/b/{id}{.a}", Value::Null, vec![], "/b/1.x"),
        ("/b{/old}/{id}", json!(["id"]), vec!["old"], "/b/1"),
        ("/b{;old}", json!([]), vec!["old"], "/b"),
    ] {
        let found = endpoint(
            schema.clone(),
            json!({"href": href, "templateRequired": required}),
        );
        assert_eq!(
            column(&found["parameters"]["optional"], "name"),
            optional,
            "{href}"
        );
        assert_eq!(found["request"]["url"], format!("{API}{path}"));
    }
}

#[test]
fn the_console_writes_the_separator_of_an_optional_variable_with_its_value() {
    let link = json!({"href": "/b{.name}", "templateRequired": []});
    let site = Project::of(&book(json!({"properties": {"name": {}}}), link)).site();
    let script = site
        .values()
        .find(|text| text.starts_with("window.hyperdocsConsole="));
    assert_has(
        script.unwrap(),
        &[r#""path":["/b",0]"#, r#""style":"label""#],
    );
}

#[test]
fn a_submission_implies_a_post() {
    for (link, methods) in [
        (json!({"submissionSchema": false}), vec!["GET"]),
        (
            json!({"submissionSchema": false, "submissionMediaType": "text/csv"}),
            vec!["GET"],
        ),
        (
            json!({"submissionMediaType": "text/csv"}),
            vec!["GET", "POST"],
        ),
        (
            json!({"rel": "import", "submissionMediaType": "application/json"}),
            vec!["POST"],
        ),
        (
            json!({"encType": "application/x-www-form-urlencoded"}),
            vec!["GET"],
        ),
    ] {
        let endpoints = Project::of(&book(named(), link.clone())).endpoints();
        assert_eq!(
            column(&endpoints.clone().into(), "method"),
            methods,
            "{link}"
        );
        if let Some(post) = endpoints.iter().find(|found| found["method"] == "POST") {
            assert_eq!(post["request"]["media_type"], link["submissionMediaType"]);
        }
    }
}

#[test]
fn a_put_to_self_sends_the_resource() {
    for link in [
        json!({"targetHints": {"allow": ["PUT"]}}),
        json!({"method": "PUT"}),
    ] {
        assert_eq!(
            data(&endpoint(named(), link)["request"]["body"]),
            json!({"name": "Emma"})
        );
    }
    let image = endpoint(named(), json!({"method": "PUT", "encType": "image/png"}));
    assert_eq!(image["request"]["body"], "< upload.png");

    let mut schema = named();
    schema["links"] = json!([
        {"rel": "self", "method": "GET", "href": "/books/{id}{?name}"},
        {"rel": "self", "method": "PUT", "href": "/books/{id}"},
        {"rel": "self", "method": "PUT", "href": "/books/{id}/lock"},
        {"rel": "star", "method": "PUT", "href": "/books/{id}"},
    ]);
    let endpoints = Project::of(&schema).endpoints();
    let has_body: Vec<_> = endpoints
        .iter()
        .map(|found| found["request"]["body"].is_string())
        .collect();
    assert_eq!(has_body, [false, true, false, false]);
}

#[test]
fn every_accepted_media_type_is_shown_and_exported() {
    let media_types = [
        "application/merge-patch+json",
        "application/json-patch+json",
    ];
    let patch = |accepted: Value| {
        book(
            named(),
            json!({"targetHints": {"allow": ["PATCH"], "Accept-Patch": accepted}}),
        )
    };

    for accepted in [json!(media_types), json!(media_types.join(","))] {
        let outputs = Project::of(&patch(accepted)).outputs();
        assert_has(
            &outputs["export markdown"],
            &["The body may be any of", media_types[1]],
        );
        assert_has(&outputs["book.html"], &["The body may be any of"]);

        let document = parse(&outputs["export openapi"]);
        let content = &document["paths"]["/books"]["patch"]["requestBody"]["content"];
        assert_eq!(
            content.as_object().unwrap().keys().collect::<Vec<_>>(),
            media_types
        );
        assert_eq!(content[media_types[1]]["example"][0]["op"], "replace");
    }

    let versions = Project::new()
        .json("old.json", &patch(json!(media_types)))
        .json("new.json", &patch(json!(media_types[0])));
    assert_has(
        &versions.run("diff old.json new.json --format json").stdout,
        &["media-type-changed", "breaking"],
    );
}

#[test]
fn a_redirect_can_be_the_success() {
    assert_eq!(
        statuses(json!({"responses": {"404": "No.", "303": "There.", "301": "Moved."}})),
        ["303", "301", "404"]
    );
    assert_eq!(statuses(json!({"responses": {"3XX": "There."}})), ["3XX"]);
    assert_eq!(
        statuses(json!({"responses": {"304": "Same."}})),
        ["200", "304"]
    );
    assert_eq!(
        statuses(json!({"responses": {"302": "There.", "202": "Soon."}})),
        ["202", "302"]
    );
    assert_eq!(
        statuses(json!({"targetSchema": {"$ref": "#"}, "responses": {"302": "There."}})),
        ["200", "302"]
    );

    for link in [
        json!({"responses": {"302": "There."}}),
        json!({"response_example": {"head": "HTTP/1.1 302 Found"}}),
    ] {
        assert!(endpoint(named(), link)["response"].is_null());
    }
}

#[test]
fn rails_names_imply_a_response_to_a_get() {
    let one = json!({"id": 4, "name": "Emma"});
    for (rel, expected) in [
        ("show", one.clone()),
        ("info", one.clone()),
        ("list", json!([one])),
        ("Index", json!([one])),
    ] {
        assert_eq!(
            data(&endpoint(named(), json!({"rel": rel}))["response"]),
            expected
        );
    }

    let counted = endpoint(
        named(),
        json!({"rel": "list", "targetSchema": {"const": 3}}),
    );
    assert_eq!(data(&counted["response"]), 3);
    for link in [
        json!({"rel": "list", "method": "POST"}),
        json!({"rel": "show", "mediaType": "application/pdf"}),
    ] {
        assert!(endpoint(named(), link)["response"].is_null());
    }
}

#[test]
fn a_response_header_is_listed_once_in_any_letter_case() {
    let link = json!({"responses": {"200": {"headers": {"ETag": "a"}}}, "targetHints": {"etag": "b", "x-page": 1},
        "response_example": {"head": "HTTP/1.1 200 OK\nX-Page: 2"}});
    assert_eq!(
        column(&endpoint(named(), link)["responses"][0]["headers"], "name"),
        ["ETag", "X-Page"]
    );
}

#[test]
fn a_url_below_an_instance_implies_no_response() {
    let mut schema = named();
    schema["links"] = json!([
        {"rel": "show", "href": "/books/{id}"},
        {"rel": "info", "href": "/books/{id}/status"},
        {"rel": "list", "href": "/shelves/{name}/books"},
    ]);
    let endpoints = Project::of(&schema).endpoints();
    let has_body: Vec<_> = endpoints
        .iter()
        .map(|found| found["response"].is_string())
        .collect();
    assert_eq!(has_body, [true, false, true]);
}

#[test]
fn a_private_variable_of_an_anchor_is_not_told() {
    for anchor in ["/a/:zebra", "/a{/zebra}", "/a{?id,zebra}"] {
        let schema = json!({"properties": {"id": {}, "zebra": {"private": true}}});
        let model = Project::of(&book(schema, json!({"rel": "up", "anchor": anchor}))).model();
        assert!(!model.to_string().contains("zebra"), "{anchor}");
    }
}
