//! Where a named schema is described, and how its uses link to it.

use serde_json::{Map, Value, json};

use super::{document, json_content, project};
use crate::support::{Project, assert_has, column, data, items};

fn named(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

fn object(properties: Value) -> Value {
    json!({"type": "object", "properties": properties})
}

/// Returns an object with too many fields to be expanded where it is used.
fn large(prefix: &str) -> Value {
    let mut properties = Map::new();
    properties.insert("id".into(), json!({"type": "string", "readOnly": true}));
    for number in 0..30 {
        properties.insert(format!("{prefix}_{number}"), json!({"type": "integer"}));
    }
    object(properties.into())
}

fn returning(tag: &str, schema: Value) -> Value {
    json!({"get": {"tags": [tag], "responses": {"200": json_content(schema)}}})
}

fn taking(tag: &str, schema: Value) -> Value {
    let responses = json!({"204": {"description": "Done."}});
    json!({"post": {"tags": [tag], "requestBody": json_content(schema), "responses": responses}})
}

fn api(paths: Value, schemas: Value) -> Project {
    project(&document(
        paths,
        json!({"components": {"schemas": schemas}}),
    ))
}

fn assert_links_arrive(project: &Project) {
    let codes = project.codes();
    assert!(!codes.contains(&"broken-link".to_owned()), "{codes:?}");
}

/// Returns the description of the type `name`.
fn type_named<'m>(model: &'m Value, name: &str) -> &'m Value {
    let sections = items(&model["sections"]).iter();
    let mut types = sections.flat_map(|section| items(&section["types"]));
    types.find(|found| found["title"] == name).unwrap()
}

#[test]
fn a_schema_goes_with_the_section_that_uses_it_most_directly() {
    let paths = json!({
        "/orders": returning("store", named("Order")),
        "/bestseller": returning("store", named("Pet")),
        "/offer": returning("store", named("Pet")),
        "/pets": returning("pets", json!({"type": "array", "maxItems": 9, "items": named("Pet")})),
    });
    let schemas = json!({
        "Order": object(json!({"pet": named("Pet")})),
        "Pet": object(json!({"tags": {"type": "array", "items": named("Tag")}, "mood": named("Mood")})),
        "Tag": object(json!({"word": {"type": "string"}})),
        "Mood": {"type": "string", "enum": ["calm", "wild"]},
    });
    let model = api(paths, schemas).model();
    assert_eq!(column(&model["sections"][0]["types"], "title"), ["Order"]);
    assert_eq!(
        column(&model["sections"][1]["types"], "title"),
        ["Pet", "Tag"]
    );

    let fields = &type_named(&model, "Pet")["properties"];
    assert_eq!(column(fields, "type_label"), ["array of Tag", "string"]);
    assert_eq!(fields[0]["link"], "pets.html#_schema-tag");
    assert_eq!(column(&fields[0]["fields"], "name"), ["word"]);

    let response = &model["sections"][1]["endpoints"][0]["responses"][0];
    assert_eq!(response["resource"]["href"], "pets.html#_schema-pet");
    assert_eq!(response["notes"][0]["description"], "At most 9 items");
}

#[test]
fn a_large_schema_is_written_once_however_it_is_used() {
    let holder = object(json!({
        "plain": named("Owner"),
        "nullable": {"anyOf": [named("Owner"), {"type": "null"}]},
        "described": {"description": "Who pays.", "allOf": [named("Owner")]},
        "choice": {"oneOf": [named("Owner"), {"type": "integer"}]},
    }));
    let paths = json!({
        "/a": returning("a", holder.clone()),
        "/b": taking("b", holder),
        "/c": returning("c", json!({"oneOf": [named("Owner"), {"type": "boolean"}]})),
        "/owners": returning("owners", named("Owner")),
    });
    let project = api(paths, json!({"Owner": large("zebra")}));
    assert_links_arrive(&project);

    let site = project.site();
    for page in ["a.html", "b.html", "c.html"] {
        assert!(!site[page].contains(">zebra_7</a>"), "{page}");
        assert_has(&site[page], &["owners.html#_schema-owner"]);
    }
    assert_eq!(site["owners.html"].matches(">zebra_7</a>").count(), 1);
    assert_has(
        &site["a.html"],
        &["Owner or null", "data-linked=\"response\""],
    );
    assert_has(&site["b.html"], &["Who pays.", "data-linked=\"request\""]);
    assert_eq!(site["search-index.js"].matches("\"zebra_7\"").count(), 1);

    let markdown = project.succeed("export markdown").stdout;
    assert_eq!(markdown.matches("| `zebra_7`").count(), 1);
}

#[test]
fn a_request_lists_its_own_top_level() {
    let mut owner = large("zebra");
    owner["required"] = json!(["id", "zebra_0"]);
    let model = api(
        json!({"/a": taking("a", named("Owner")), "/b": taking("a", named("Owner"))}),
        json!({"Owner": owner}),
    )
    .model();

    let parameters = &model["sections"][0]["endpoints"][0]["parameters"];
    assert!(column(&parameters["required"], "name").contains(&"zebra_0".to_owned()));
    assert_eq!(items(&parameters["optional"]).len(), 29);

    let fields = &type_named(&model, "Owner")["properties"];
    assert_eq!(fields[0]["is_always_present"], true);
    assert_eq!(fields[1]["required"], true);
    assert!(fields[1]["is_always_present"].is_null());
}

#[test]
fn a_reference_that_adds_fields_does_not_take_the_name() {
    let extended = json!({"allOf": [named("Owner"), object(json!({"extra": {"type": "string"}}))]});
    let paths = json!({"/a": returning("a", object(json!({"owner": extended})))});
    let endpoints = api(paths, json!({"Owner": large("zebra")})).endpoints();

    let field = &endpoints[0]["responses"][0]["definition"]["properties"][0];
    assert_eq!(field["type_label"], "object");
    assert_eq!(items(&field["fields"]).len(), 32);
}

#[test]
fn a_discriminator_names_the_schemas_that_extend_its_parent() {
    let mut pet = object(json!({"kind": {"type": "string"}}));
    pet["discriminator"] =
        json!({"propertyName": "kind", "mapping": {"hound": "#/components/schemas/Dog"}});
    let child =
        |field: &str| json!({"allOf": [named("Pet"), object(json!({field: {"type": "integer"}}))]});
    let mut secret = returning("pets", named("Zebra"));
    secret["get"]["x-internal"] = json!(true);

    let paths = json!({"/pets": returning("pets", named("Pet")), "/secret": secret});
    let schemas =
        json!({"Pet": pet, "Dog": child("bark"), "Cat": child("lives"), "Zebra": child("stripes")});
    let project = api(paths, schemas);
    assert_links_arrive(&project);

    let model = project.model();
    let subjects = column(&type_named(&model, "Pet")["notes"], "subject");
    assert_eq!(subjects, ["`kind` is `\"hound\"`", "`kind` is `\"Cat\"`"]);
    let subjects = column(&type_named(&model, "Cat")["notes"], "subject");
    assert_eq!(subjects, ["`kind` is `\"Cat\"`"]);
    assert!(project.site().values().all(|text| !text.contains("Zebra")));
}

#[test]
fn one_note_names_the_schemas_that_nothing_uses() {
    let mut secret = returning("pets", named("Zebra"));
    secret["get"]["x-internal"] = json!(true);
    let paths = json!({"/pets": returning("pets", named("Pet")), "/secret": secret});
    let schemas =
        json!({"Pet": large("a"), "Zebra": large("b"), "Old": large("c"), "Older": large("d")});

    let mut problems = api(paths, schemas).problems();
    problems.retain(|problem| problem["code"] == "unused-schema");
    assert_eq!(
        column(&problems.into(), "message"),
        ["nothing uses `Old`, `Older`"]
    );
}

#[test]
fn a_dense_model_gets_further_pages_and_small_examples() {
    const COUNT: usize = 40;
    let mut schemas = Map::new();
    for number in 0..COUNT {
        let mut schema = large("field");
        let next = named(&format!("Node{}", (number + 1) % COUNT));
        schema["properties"]["next"] = next.clone();
        schema["properties"]["parent"] = json!({"anyOf": [next, {"type": "string"}]});
        schemas.insert(format!("Node{number}"), schema);
    }
    let project = api(
        json!({"/nodes": returning("nodes", named("Node0"))}),
        schemas.into(),
    );
    assert_links_arrive(&project);

    let model = project.model();
    let pages = column(&model["sections"], "page");
    assert_eq!(pages[..2], ["nodes.html", "nodes-objects.html"]);
    let sections = items(&model["sections"]).iter();
    let type_count: usize = sections.map(|section| items(&section["types"]).len()).sum();
    assert_eq!(type_count, COUNT);

    let example = &model["sections"][0]["endpoints"][0]["response"];
    assert!(example.as_str().unwrap().len() < 4_000);
    assert!(data(example)["parent"].is_string());

    let exported = project.succeed("export openapi").stdout;
    assert!(!exported.contains("Nodes objects"));
}

#[test]
fn a_parameter_and_its_schema_each_keep_their_description() {
    let parameter = |name: &str, inner: &str| {
        let schema = json!({"type": "string", "description": inner});
        json!({"name": name, "in": "query", "description": "Outer.", "schema": schema})
    };
    let mut path = returning("a", json!({"type": "string"}));
    path["get"]["parameters"] = json!([parameter("one", "Inner."), parameter("two", "Outer.")]);
    let endpoints = api(json!({"/a": path}), json!({})).endpoints();

    let fields = &endpoints[0]["parameters"]["optional"];
    assert_eq!(column(fields, "description"), ["Outer.", "Outer."]);
    assert_eq!(column(&fields[0]["notes"], "description"), ["Inner."]);
    assert!(fields[1]["notes"].is_null());
}

#[test]
fn a_mixin_is_described_and_a_named_list_is_not() {
    let mut base = object(json!({"id": {"type": "string"}}));
    base["description"] = json!("What all things share.");
    let schemas = json!({
        "Base": base,
        "Pet": {"description": "An animal.", "allOf": [named("Base"), object(json!({"legs": {"type": "integer"}}))]},
        "Pets": {"type": "array", "items": named("Pet")},
    });
    let model = api(json!({"/pets": returning("pets", named("Pets"))}), schemas).model();

    let types = &model["sections"][0]["types"];
    assert_eq!(column(types, "title"), ["Pet", "Base"]);
    assert_eq!(
        column(types, "description"),
        ["An animal.", "What all things share."]
    );
}

#[test]
fn a_tag_has_no_object_of_its_own() {
    let tags = json!([{"name": "welcome", "description": "Hello."}, {"name": "pets"}]);
    let paths = json!({"/pets": returning("pets", json!({"type": "string"}))});
    let site = project(&document(paths, json!({"tags": tags}))).site();

    assert_has(&site["welcome.html"], &["Hello."]);
    for file in ["welcome.html", "pets.html", "search-index.js"] {
        assert!(!site[file].contains("--object"), "{file}");
    }
}

#[test]
fn a_schema_that_is_only_one_body_is_described_only_there() {
    let sending = |name: &str| json!({"requestBody": super::json_content(named(name)), "responses": {"204": {"description": "Done."}}});
    let schemas = json!({
        "Once": object(json!({"a": {"type": "string"}})),
        "Twice": object(json!({"b": {"type": "string"}})),
    });
    let paths = json!({"/a": {"post": sending("Once"), "put": sending("Twice"), "patch": sending("Twice")}});
    let section = &api(paths, schemas).model()["sections"][0];

    assert_eq!(column(&section["types"], "title"), ["Twice"]);
    assert_eq!(
        column(&section["endpoints"][0]["parameters"]["optional"], "name"),
        ["a"]
    );
}
