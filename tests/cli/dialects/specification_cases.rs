//! The kinds of API that the 2019-09 hyper-schema specification works through, in a library's terms.

use serde_json::{Value, json};

use crate::support::*;

fn endpoints(mut schema: Value) -> Vec<Value> {
    schema["$schema"] = "https://json-schema.org/draft/2019-09/hyper-schema".into();
    schema["title"] = "Library".into();
    Project::of(&schema).endpoints()
}

fn requests(schema: Value) -> Vec<String> {
    let line = |found: &Value| {
        format!(
            "{} {}",
            found["method"].as_str().unwrap(),
            found["request"]["url"].as_str().unwrap()
        )
    };
    endpoints(schema).iter().map(line).collect()
}

#[test]
fn an_entry_point_resolves_against_its_base() {
    let links = json!([{"rel": "self", "href": "../v3"}, {"rel": "help", "href": "manual"}]);
    let found = requests(json!({"base": "https://lib.test/v3/", "links": links}));
    assert_eq!(
        found,
        ["GET https://lib.test/v3", "GET https://lib.test/v3/manual"]
    );
}

#[test]
fn an_item_is_posted_to_its_collection() {
    let collection = json!({"rel": "collection", "href": "/loans{?offset}", "hrefSchema": {"properties": {"offset": {"default": 0}}},
        "targetSchema": {"type": "array", "items": {"$ref": "#"}}, "submissionSchema": {"$ref": "#"}});
    let schema = json!({"base": "https://lib.test/v3/", "properties": {"id": {"const": 9, "readOnly": true}, "days": {"const": 14}},
        "links": [{"rel": "self", "href": "loans/{id}", "templateRequired": ["id"]}, collection]});
    assert_eq!(
        requests(schema.clone()),
        [
            "GET https://lib.test/v3/loans/9",
            "GET https://lib.test/loans?offset=0",
            "POST https://lib.test/loans"
        ]
    );
    let post = &endpoints(schema)[2];
    assert_eq!(
        (data(&post["request"]["body"]), data(&post["response"])),
        (json!({"days": 14}), json!({"id": 9, "days": 14}))
    );
    assert_eq!(post["responses"][0]["status"], 201);
}

#[test]
fn each_page_has_its_own_url() {
    let link = |rel: &str, page: &str| {
        json!({"rel": rel, "href": "loans{?offset,limit}", "templateRequired": ["offset", "limit"],
            "templatePointers": {"offset": format!("/pages/{page}/offset"), "limit": format!("/pages/{page}/limit")}})
    };
    let page = json!({"$ref": "#/$defs/page"});
    let schema = json!({"base": "https://lib.test/",
        "properties": {"pages": {"properties": {"this": page, "prev": page, "next": page}}},
        "$defs": {"page": {"properties": {"offset": {"type": "integer", "example": 50}, "limit": {"type": "integer", "default": 25}}}},
        "links": [link("self", "this"), link("prev", "prev"), link("next", "next")]});
    assert_eq!(
        requests(schema),
        [50, 25, 75].map(|offset| format!("GET https://lib.test/loans?offset={offset}&limit=25"))
    );
}

#[test]
fn a_base_may_be_a_template() {
    let up = json!({"rel": "up", "anchor": "shelves/{own}", "href": "shelves/{inner}", "templatePointers": {"own": "/id", "inner": "0"}});
    let schema = json!({"base": "https://lib.test/rooms/{room}/", "links": [{"rel": "self", "href": "shelves/{id}"}], "properties": {
        "id": {"example": 3}, "room": {"example": 12}, "inner": {"type": "array", "items": {"example": 8, "links": [up]}},
    }});
    assert_eq!(
        requests(schema),
        [
            "GET https://lib.test/rooms/12/shelves/3",
            "GET https://lib.test/rooms/12/shelves/8"
        ]
    );
}

#[test]
fn a_mail_link_has_no_method_and_no_status() {
    let link = json!({"rel": "author", "href": "mailto:{to}?subject={title}{&cc}", "templateRequired": ["to"],
        "hrefSchema": {"properties": {"to": false, "cc": {"example": "c@lib.test"}}}});
    let found = &endpoints(
        json!({"properties": {"to": {"example": "a@lib.test"}, "title": {"example": "A b"}}, "links": [link]}),
    )[0];
    assert_eq!(
        found["request"]["url"],
        "mailto:a@lib.test?subject=A%20b&cc=c@lib.test"
    );
    assert_eq!(
        (&found["method"], &found["responses"], &found["curl"]),
        (&json!(""), &json!([]), &Value::Null)
    );
}

#[test]
fn a_relative_href_resolves_against_the_self_link() {
    let links = json!([{"rel": "self", "href": "/loans/{id}"}, {"href": ""}, {"href": "?old=1"}, {"href": "../fines"}]);
    let found = requests(json!({"properties": {"id": {"const": 7}}, "links": links}));
    assert_eq!(
        found,
        ["/loans/7", "/loans/7", "/loans/7?old=1", "/fines"].map(|path| format!("GET {API}{path}"))
    );
}

#[test]
fn an_anchor_is_put_into_words() {
    let pointers = ["", "0", "1", "2/id", "/a~1b/c", "9"];
    let mut links: Vec<_> = pointers
        .iter()
        .map(|pointer| json!({"rel": "item", "href": "loans", "anchorPointer": pointer}))
        .collect();
    links.push(json!({"rel": "up", "href": "loans", "anchor": "shelves/{undescribed}"}));
    let project = Project::of(&json!({"title": "Library", "base": "rooms/{id}/",
        "properties": {"id": {}, "loans": {"items": {"links": links}}}}));

    let relations: Vec<_> = project
        .endpoints()
        .iter()
        .map(|found| found["relation"].clone())
        .collect();
    assert_eq!(
        column(&relations.into(), "anchor_text"),
        [
            "the whole Library",
            "each item of `loans`",
            "the field `loans`",
            "the field `id`",
            "the field `a/b.c`",
            "`9`",
            "the resource at `/rooms/:id/shelves/:undescribed`",
        ]
    );
    assert!(project.codes().is_empty());
    assert_has(
        &project.site()["library.html"],
        &["Context: each item of <code>loans</code>"],
    );
}

#[test]
fn a_collection_takes_new_items_at_its_self_link() {
    let loan = json!({"$ref": "#/$defs/loan"});
    let found = endpoints(json!({
        "properties": {"loans": {"type": "array", "items": loan}},
        "$defs": {"loan": {"properties": {"days": {"const": 14}}}},
        "links": [{"rel": "self", "href": "loans", "submissionSchema": loan}],
    }));
    assert_eq!(
        data(&found[0]["response"]),
        json!({"loans": [{"days": 14}]})
    );
    assert_eq!(found[1]["responses"][0]["status"], 201);
    assert_eq!(data(&found[1]["response"]), json!({"days": 14}));
}

#[test]
fn a_mail_link_with_a_message_is_one_link() {
    let link = json!({"rel": "author", "href": "mailto:desk@lib.test", "submissionMediaType": "multipart/alternative"});
    assert_eq!(
        requests(json!({"links": [link]})),
        [" mailto:desk@lib.test"]
    );
}
