//! Which resources count as related, and how their picture is laid out.

use serde_json::{Value, json};

use crate::support::*;

/// Returns a resource with an id, `properties`, and a GET of itself at each of `paths`.
fn resource(title: &str, paths: &[&str], mut properties: Value) -> Value {
    properties["id"] = json!({"type": "integer"});
    let links: Vec<_> = paths
        .iter()
        .map(|path| json!({"rel": "self", "href": path}))
        .collect();
    json!({"title": title, "properties": properties, "links": links})
}

/// Returns every relation of the project, each as "From name To", in alphabetical order.
fn relations(project: &Project) -> Vec<String> {
    let model = project.model();
    let mut found = Vec::new();
    for section in items(&model["sections"]) {
        let from = section["title"].as_str().unwrap();
        let Some(neighbours) = section["link_map"]["leads_to"].as_array() else {
            continue;
        };
        for neighbour in neighbours {
            let to = neighbour["title"].as_str().unwrap();
            for name in items(&neighbour["relations"]) {
                found.push(format!("{from} {} {to}", name.as_str().unwrap()));
            }
        }
    }
    found.sort();
    found
}

#[test]
fn a_nested_path_leads_from_the_nearest_other_resource() {
    let project = Project::of(&json!({"definitions": {
        "farm": resource("Farm", &["/farms/{id}.json"], json!({})),
        "barn": resource("Barn", &["/farms/{farm}/barns/{id}", "/farms/{farm}/barns/{id}/door"], json!({})),
        "cow": resource("Cow", &["/farms/{f}/barns/{b}/cows/{id}"], json!({})),
        "me": resource("Me", &["/me"], json!({})),
        "hat": resource("Hat", &["/me/hats/{id}"], json!({})),
        "fair": resource("Fair", &["/farms/fairs/{id}"], json!({})),
        "shop": resource("Shop", &["https://other.example/farms/{farm}/shops/{id}"], json!({})),
    }}));
    assert_eq!(
        relations(&project),
        ["Barn /cows Cow", "Farm /barns Barn", "Me /hats Hat"]
    );
}

#[test]
fn a_path_under_a_child_does_not_lead_back_to_the_parent() {
    let farm_paths = ["/farms/{id}", "/farms/{farm}/barns/{barn}/rent"];
    let project = Project::of(&json!({"definitions": {
        "farm": resource("Farm", &farm_paths, json!({})),
        "barn": resource("Barn", &["/farms/{farm}/barns/{id}"], json!({})),
    }}));
    assert_eq!(relations(&project), ["Farm /barns Barn"]);
}

#[test]
fn the_tags_of_an_openapi_document_are_related_by_their_paths() {
    let get =
        |tag: &str| json!({"get": {"tags": [tag], "responses": {"204": {"description": "Fine."}}}});
    let document = json!({
        "openapi": "3.1.0",
        "info": {"title": "Farm", "version": "1"},
        "paths": {"/barns": get("Barns"), "/barns/{id}": get("Barns"), "/barns/{barn}/cows": get("Cows"), "/barns/plans": get("Plans")},
    });
    let project = Project::new().json("openapi.json", &document);
    assert_eq!(relations(&project), ["Barns /cows Cows"]);
}

#[test]
fn a_field_leads_to_the_resource_that_it_is_or_whose_id_it_has() {
    let farm_id = json!({"$ref": "#/definitions/farm/properties/id"});
    let fields = json!({
        "calves": {"type": "array", "items": {"$ref": "#/definitions/calf"}},
        "born_on": farm_id,
        "home": {"properties": {"id": farm_id}},
        "sold_to": {"$ref": "#/definitions/farm/properties/id", "private": true},
        "calf_id": {"type": "integer"},
    });
    let project = Project::of(&json!({"definitions": {
        "cow": resource("Cow", &["/cows/{id}"], fields),
        "calf": resource("Calf", &["/calves/{id}"], json!({"farm": {"$ref": "#/definitions/farm"}})),
        "farm": resource("Farm", &["/farms/{id}"], json!({})),
    }}));
    assert_eq!(
        relations(&project),
        [
            "Calf farm Farm",
            "Cow born_on Farm",
            "Cow calves Calf",
            "Cow home Farm"
        ]
    );
}

#[test]
fn an_id_that_resources_share_as_a_type_counts_only_with_the_name() {
    let id = json!({"$ref": "#/definitions/farm/properties/id"});
    let mut cow = resource("Cow", &["/cows/{id}"], json!({"farm_id": id, "vet_id": id}));
    cow["properties"]["id"] = id;
    let farm = resource("Farm", &["/farms/{id}"], json!({}));
    let project = Project::of(&json!({"definitions": {"cow": cow, "farm": farm}}));
    assert_eq!(relations(&project), ["Cow farm_id Farm"]);
}

#[test]
fn the_picture_wraps_long_names_and_counts_what_it_leaves_out() {
    let mut all = json!({"farm": resource("Farm", &["/farms/{id}"], json!({}))});
    for number in 0..11 {
        let title = format!("Seasonal Grazing Permission Request {number}");
        let path = format!("/farms/{{farm}}/seasonal-grazing-permission-requests-{number}");
        all[format!("r{number}")] = resource(&title, &[&path], json!({}));
    }
    let site = Project::of(&json!({"definitions": all})).site();
    assert_has(
        &site["farm.html"],
        &[
            ">Seasonal Grazing</text>",
            ">Permission Request 0</text>",
            ">/seasonal-grazing-…</text>",
            "3 more in the list",
        ],
    );
    assert!(!site["seasonal-grazing-permission-request-0.html"].contains("more in the list"));
}

/// Returns an OpenAPI project with `schemas`. Each tag has one operation, which returns the schema beside it.
fn tagged(tags: &[(&str, &str)], schemas: Value) -> Project {
    let mut paths = json!({});
    for (tag, name) in tags {
        let content = json!({"application/json": {"schema": named(name)}});
        let responses = json!({"200": {"description": "Fine.", "content": content}});
        let operation = json!({"tags": [tag], "summary": "Fetch", "responses": responses});
        paths[format!("/{tag}/{{id}}")] = json!({"get": operation});
    }
    let document = json!({
        "openapi": "3.1.0",
        "info": {"title": "Farm", "version": "1"},
        "paths": paths,
        "components": {"schemas": schemas},
    });
    Project::new().json("openapi.json", &document)
}

fn named(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

#[test]
fn the_resource_of_a_tag_is_the_object_that_is_named_after_it() {
    let tags = [
        ("Cows", "Cow"),
        ("Dairies", "DairyObject"),
        ("Barns", "BarnPlan"),
        ("Colours", "Colour"),
        ("Prizes", "Cow"),
    ];
    let schemas = json!({
        "Cow": {"properties": {
            "dairy": {"anyOf": [{"type": "string"}, named("DairyObject")]},
            "plan": named("BarnPlan"),
            "colour": named("Colour"),
        }},
        "DairyObject": {"properties": {"herd": {"type": "array", "items": named("Cow")}}},
        "BarnPlan": {"properties": {"first": named("Cow")}},
        "Colour": {"enum": ["black", "white"]},
    });
    assert_eq!(
        relations(&tagged(&tags, schemas)),
        [
            "Cows dairy Dairies",
            "Dairies herd Cows",
            "Prizes Fetch Cows"
        ]
    );
}

#[test]
fn the_picture_names_the_outermost_field() {
    let farm = json!({"$ref": "#/definitions/farm"});
    let fields = json!({"birth": {"properties": {"farm": farm}}, "home": farm});
    let project = Project::of(&json!({"definitions": {
        "cow": resource("Cow", &["/cows/{id}"], fields),
        "farm": resource("Farm", &["/farms/{id}"], json!({})),
    }}));
    assert_has(&project.site()["cow.html"], &[">home +1</text>"]);
}

#[test]
fn a_full_picture_shows_each_resource_once() {
    let mut all = json!({"farm": resource("Farm", &["/farms/{id}"], json!({}))});
    for number in 0..8 {
        let path = format!("/farms/{{farm}}/sheds-{number}");
        let fields = json!({"farm": {"$ref": "#/definitions/farm"}});
        all[format!("shed{number}")] = resource(&format!("Shed {number}"), &[&path], fields);
    }
    let model = Project::of(&json!({"definitions": all})).model();
    let map = &model["sections"][0]["link_map"];
    let wanted: Vec<_> = (0..8).map(|number| format!("Shed {number}")).collect();
    assert_eq!(column(&map["rows"], "title"), wanted);
    assert_eq!(map["rows_left_out"], 8);
}

#[test]
fn a_reference_to_the_id_of_a_tags_object_relates_the_tags() {
    let tags = [("Cows", "Cow"), ("Dairies", "Dairy"), ("Barns", "Barn")];
    let schemas = json!({
        "Cow": {"properties": {
            "home": named("Dairy/properties/id"),
            "barn_id": named("Id"),
        }},
        "Dairy": {"properties": {"id": {"type": "string"}}},
        "Barn": {"properties": {"id": named("Id")}},
        "Id": {"type": "string"},
    });
    assert_eq!(relations(&tagged(&tags, schemas)), ["Cows home Dairies"]);
}
