//! The links of a response, callbacks and webhooks.

use serde_json::{Value, json};

use super::{document, json_content, project};
use crate::support::*;

/// Returns a document in which the response of `POST /pens` has `link`, which leads to `getInk`.
fn linking(mut link: Value) -> Value {
    link["operationId"] = "getInk".into();
    let parameters = json!([{"name": "id", "in": "path", "required": true, "schema": {"type": "string"}},
        {"name": "tint", "in": "query", "schema": {"type": "string"}}]);
    let paths = json!({
        "/pens": {"post": {"responses": {"201": {"description": "Made.", "links": {"Refill": link}}}}},
        "/ink/{id}": {"get": {"operationId": "getInk", "parameters": parameters}},
    });
    document(paths, json!({}))
}

/// Returns a document in which two operations have a callback `done`, whose payload has `required`.
fn calling_back(required: Value) -> Value {
    let payload = json_content(
        json!({"type": "object", "required": required, "properties": {"id": {"type": "string"}}}),
    );
    let hook = json!({"post": {"requestBody": payload}});
    let paths = json!({
        "/pens": {"post": {"summary": "Order", "callbacks": {"done": {"{$request.body#/hook/url}": hook}}}},
        "/ink": {"post": {"summary": "Refill", "callbacks": {"done": {"{$request.query.to}/ink": {"post": {}}}}}},
    });
    document(
        paths,
        json!({"webhooks": {"penSold": {"post": {}, "put": {}}}}),
    )
}

fn changes(old: &Value, new: &Value) -> Value {
    let project = project(old).json("new.json", new);
    parse(
        &project
            .succeed("diff openapi.json new.json --format json")
            .stdout,
    )
}

#[test]
fn a_link_says_which_value_goes_where() {
    let link = json!({"description": "Its ink.", "requestBody": "$request.body",
        "parameters": {"path.id": "$response.body#/ink/id", "tint": "dark-{$response.header.Tint}"}});
    let project = project(&linking(link.clone()));
    let follow_up = &project.endpoints()[0]["responses"][0]["follow_ups"][0];
    let values = &follow_up["values"];
    assert_eq!(column(values, "in"), ["path", "query", "body"]);
    assert_eq!(
        values[0]["source"],
        json!({"message": "response", "in": "body", "key": "/ink/id"})
    );
    assert_eq!(
        column(values, "text"),
        [
            "Set `id` to the field `ink.id` of this response.",
            "Set `tint` to `dark-{$response.header.Tint}`, where `{$response.header.Tint}` is the header `Tint` of this response.",
            "Send the body of the original request as the body.",
        ]
    );

    let outputs = project.outputs();
    let href = follow_up["target"]["href"].as_str().unwrap();
    assert_has(
        &outputs["pens.html"],
        &[href, "Its ink.", "<code>ink.id</code>"],
    );
    assert_has(&outputs["export markdown"], &["Its ink.", "`ink.id`"]);
    let export = parse(&outputs["export openapi"]);
    let exported = &export["paths"]["/pens"]["post"]["responses"]["201"]["links"]["Refill"];
    assert_eq!(exported["parameters"], link["parameters"]);
    assert_eq!(exported["operationId"], "getInk");
    assert_eq!(export["paths"]["/ink/{id}"]["get"]["operationId"], "getInk");
}

#[test]
fn a_link_goes_with_its_target() {
    let public = linking(json!({"description": "Zebra."}));
    let mut private = public.clone();
    private["paths"]["/ink/{id}"]["get"]["x-internal"] = true.into();
    let undocumented =
        project(&public).config("schemas = [\"openapi.json\"]\nno_docs = [\"ink\"]\n");

    for project in [project(&private), undocumented] {
        for (name, text) in project.outputs() {
            assert!(
                !text.contains("Zebra") && !text.contains("getInk"),
                "{name}"
            );
        }
    }
}

#[test]
fn a_removed_link_breaks_nothing() {
    let old = linking(json!({}));
    let mut new = old.clone();
    new["paths"]["/pens"]["post"]["responses"]["201"]["links"] = json!({});
    let changes = changes(&old, &new);
    assert_eq!(column(&changes, "level"), ["info"]);
    assert_eq!(changes[0]["code"], "link-changed");
}

#[test]
fn a_callback_and_its_trigger_lead_to_each_other() {
    let project = project(&calling_back(json!([])));
    let endpoints = project.endpoints();
    let [trigger, callback, ..] = &endpoints[..] else {
        panic!("too few endpoints");
    };
    assert_eq!(callback["title"], "Done");
    assert_eq!(callback["request"]["url"], "");
    assert_eq!(trigger["callbacks"][0]["id"], callback["id"]);
    assert_eq!(callback["callback"]["trigger"]["id"], trigger["id"]);
    assert_eq!(
        callback["callback"]["url_text"],
        "It goes to the URL in the field `hook.url` of the original request."
    );

    let outputs = project.outputs();
    for name in ["pens.html", "export markdown"] {
        assert_has(&outputs[name], &["Triggered by", "Callbacks:", "hook.url"]);
    }
    let export = parse(&outputs["export openapi"]);
    let exported =
        &export["paths"]["/pens"]["post"]["callbacks"]["done"]["{$request.body#/hook/url}"];
    assert!(exported["post"]["requestBody"].is_object());
    assert_eq!(export["webhooks"].as_object().unwrap().len(), 1);
    assert_eq!(export["webhooks"]["penSold"].as_object().unwrap().len(), 2);
}

#[test]
fn the_diff_pairs_callbacks_by_name_and_trigger() {
    let strict = calling_back(json!(["id"]));
    let loose = calling_back(json!([]));
    assert_eq!(column(&changes(&strict, &loose), "level"), ["breaking"]);
    assert_eq!(column(&changes(&loose, &strict), "level"), ["info"]);

    let mut retitled = loose.clone();
    retitled["webhooks"]["penSold"]["post"]["summary"] = "A sale".into();
    assert_eq!(changes(&loose, &retitled), json!([]));

    let mut fewer = loose.clone();
    fewer["paths"]["/ink"]["post"]["callbacks"] = json!({});
    assert_eq!(
        column(&changes(&loose, &fewer), "code"),
        ["endpoint-removed"]
    );
}
