//! Parameters, URLs, bodies and curl.

use serde_json::json;

use crate::support::*;

#[test]
fn the_schema_of_a_get_is_its_query() {
    let form = json!({"required": ["q"], "properties": {"q": {"type": "string", "example": "r&b soul"}, "max": {"default": 5}, "tags": {"example": ["a", "b"]}}});
    let found = endpoint(
        json!({"properties": {"shelf": {"example": 8}}}),
        json!({"rel": "search", "href": "/{shelf}/find", "schema": form}),
    );
    assert_eq!(
        (&found["method"], &found["uri"]),
        (&json!("GET"), &json!("/:shelf/find"))
    );
    assert_eq!(
        column(&found["parameters"]["required"], "name"),
        ["shelf", "q"]
    );
    assert_eq!(
        column(&found["parameters"]["optional"], "in"),
        ["query", "query"]
    );
    assert_eq!(
        curl_arguments(&found),
        [
            "curl".to_owned(),
            format!("{API}/8/find?q=r%26b%20soul&max=5&tags=a&tags=b")
        ]
    );
    assert!(found["request"]["body"].is_null());
}

#[test]
fn a_literal_query_keeps_its_form() {
    let schema = json!({"properties": {"after": {"type": "int", "example": 2}, "more": {"example": "x=1&y=2"}}});
    let found = endpoint(schema, json!({"href": "/books?p={after}&{+more}"}));
    assert_eq!(
        (&found["uri"], &found["request"]["url"]),
        (
            &json!("/books?p=:after&:more"),
            &json!(format!("{API}/books?p=2&x=1&y=2"))
        )
    );
    assert_eq!(column(&found["parameters"]["required"], "name"), ["p"]);
    assert_eq!(column(&found["parameters"]["optional"], "name"), ["more"]);
    assert_eq!(found["parameters"]["required"][0]["type"], "integer");
}

#[test]
fn the_api_url_keeps_its_path_and_variables_never_share_a_name() {
    let schema = book(
        json!({"properties": {"id": {"example": "a/b c"}}}),
        json!({"href": "shelves/:id/books/{id}"}),
    );
    let found = &parse(
        &Project::of(&schema)
            .succeed("model --api-url https://lib.test/v1/")
            .stdout,
    )["sections"][0]["endpoints"][0];
    assert_eq!(found["uri"], "/shelves/:id/books/:id_2");
    assert_eq!(
        found["request"]["url"],
        "https://lib.test/v1/shelves/a%2Fb%20c/books/a%2Fb%20c"
    );
}

#[test]
fn a_field_is_required_in_three_ways_and_only_at_its_own_level() {
    let form = json!({"required": ["p"], "properties": {"p": {}, "q": {}, "r": {"required": true}, "s": {"required": ["t"], "properties": {"t": {}, "p": {}}}}});
    let parameters = &endpoint(
        json!({}),
        json!({"method": "post", "required": ["q"], "schema": form}),
    )["parameters"];
    assert_eq!(column(&parameters["required"], "name"), ["p", "q", "r"]);
    assert_eq!(
        column(&parameters["optional"][0]["fields"], "required"),
        ["true", "false"]
    );
}

#[test]
fn read_only_fields_leave_a_reused_resource_but_stay_where_the_link_lists_them() {
    let schema = json!({"properties": {"code": {"readOnly": true, "const": "c"}, "name": {"const": "n"}, "pin": {"writeOnly": true, "const": "p"}}});
    let reused = endpoint(
        schema.clone(),
        json!({"method": "PUT", "schema": {"$ref": "#"}}),
    );
    assert_eq!(
        data(&reused["request"]["body"]),
        json!({"name": "n", "pin": "p"})
    );
    assert_eq!(
        column(&reused["parameters"]["optional"], "name"),
        ["name", "pin"]
    );
    assert_eq!(data(&reused["response"]), json!({"code": "c", "name": "n"}));
    assert_eq!(
        column(&reused["responses"][0]["definition"]["properties"], "name"),
        ["code", "name"]
    );
    let listed = endpoint(
        schema,
        json!({"method": "POST", "schema": {"properties": {"code": {"$ref": "#/properties/code"}}}}),
    );
    assert_eq!(data(&listed["request"]["body"]), json!({"code": "c"}));
}

#[test]
fn a_body_may_be_a_list() {
    let found = endpoint(
        json!({}),
        json!({"method": "PATCH", "schema": {"type": "array", "items": {"properties": {"op": {"example": "add"}}}}}),
    );
    assert_eq!(
        parse(curl_arguments(&found).last().unwrap()),
        json!([{"op": "add"}])
    );
    assert_eq!(
        found["parameters"]["required"][0]["fields"][0]["name"],
        "op"
    );
}

#[test]
fn forms_and_uploads_never_read_a_file_by_accident() {
    let schema = json!({"properties": {"to": {"const": "@me&you"}, "scan": {"type": "string", "format": "binary", "example": "x"}}});
    let form = endpoint(
        json!({}),
        json!({"method": "POST", "encType": "application/x-www-form-urlencoded", "schema": schema}),
    );
    assert_eq!(form["request"]["body"], "to=@me%26you&scan=x");
    assert!(
        curl_arguments(&form)
            .ends_with(&["--data-urlencode", "to=@me&you", "-d", "scan=x"].map(String::from))
    );
    let upload = endpoint(
        json!({}),
        json!({"submissionMediaType": "multipart/form-data", "rel": "upload", "submissionSchema": schema}),
    );
    assert_eq!(
        curl_arguments(&upload)[4..],
        ["--form-string", "to=@me&you", "-F", "scan=@upload.bin"]
    );
}

#[test]
fn a_links_headers_override_the_configured_ones_and_stay_text() {
    let text = "it's $(rm x) `y` \\n \"z\" !";
    let link =
        json!({"method": "DELETE", "http_header": {"x-token": text, "X-Two": "a\r\nEvil: b"}});
    let project = Project::of(&book(json!({}), link))
        .config("[endpoint_options.curl_headers]\nX-Token = 'old'\nAccept = 'a/b'");
    let expected = [
        "curl",
        "-X",
        "DELETE",
        &format!("{API}/books"),
        "-H",
        &format!("x-token: {text}"),
        "-H",
        "Accept: a/b",
        "-H",
        "X-Two: a  Evil: b",
    ];
    assert_eq!(curl_arguments(&project.endpoints()[0]), expected);
}

#[test]
fn many_optional_filters_do_not_all_go_into_the_url() {
    let text = json!({"type": "string"});
    let form = json!({"properties": {"a": text, "b": text, "c": text, "d": text, "sort": {"enum": ["up", "down"]}}});
    let found = endpoint(json!({}), json!({"schema": form}));
    assert_eq!(found["request"]["url"], format!("{API}/books?sort=up"));
    assert_eq!(items(&found["parameters"]["optional"]).len(), 5);
}

#[test]
fn a_parameter_that_sections_share_keeps_the_anchors_and_the_words_of_each() {
    let key = json!({"description": "Any key", "anyOf": [{"title": "id", "type": "integer"}, {"title": "name", "type": "string"}]});
    let user = |title, key| {
        book(
            json!({"title": title, "properties": {"key": key}}),
            json!({"href": "/x/{key}"}),
        )
    };
    let project = Project::new()
        .json("key.json", &key)
        .json("schemas/a.json", &user("A", json!({"$ref": "../key.json"})))
        .json("schemas/b.json", &user("B", json!({"$ref": "../key.json"})))
        .json(
            "schemas/c.json",
            &user(
                "C",
                json!({"$ref": "../key.json", "description": "Its own"}),
            ),
        );
    let keys: serde_json::Value = project
        .endpoints()
        .iter()
        .map(|one| one["parameters"]["required"][0].clone())
        .collect();
    assert_eq!(
        column(&keys, "id"),
        ["a-act--path.key", "b-act--path.key", "c-act--path.key"]
    );
    assert_eq!(
        column(&keys, "description"),
        ["Any key", "Any key", "Its own"]
    );
    assert_eq!(
        column(&keys[1]["anyOf"], "id"),
        ["b-act--path.key.id", "b-act--path.key.name"]
    );
}

#[test]
fn a_shared_parameter_that_stands_for_its_resource_differs_in_each() {
    let link =
        json!({"href": "/x/{key}", "hrefSchema": {"properties": {"key": {"$ref": "../key.json"}}}});
    let user = |title, kind| book(json!({"title": title, "type": kind}), link.clone());
    let project = Project::new()
        .json("key.json", &json!({"cfRecurse": ""}))
        .json("schemas/a.json", &user("A", "integer"))
        .json("schemas/b.json", &user("B", "string"));
    let types: Vec<_> = project
        .endpoints()
        .iter()
        .map(|one| one["parameters"]["required"][0]["type"].clone())
        .collect();
    assert_eq!(types, ["integer", "string"]);
}
