//! Made-up values that the owner of an API would believe.

use serde_json::{Value, json};

use crate::support::*;

/// An object of `kind` fields.
fn object(kind: &str, names: &str) -> Value {
    json!({"type": "object", "properties": names.split(' ').map(|name| (name, json!({"type": kind}))).collect::<Value>()})
}

fn choices(schema: Value) -> Vec<Value> {
    items(&definition(schema)["objects"])
        .iter()
        .map(|choice| data(&choice["example"]))
        .collect()
}

fn url(endpoint: &Value) -> &str {
    endpoint["request"]["url"]
        .as_str()
        .unwrap()
        .strip_prefix(API)
        .unwrap()
}

#[test]
fn a_name_is_read_with_its_parent_and_siblings() {
    let found = example(json!({"properties": {
        "home": object("string", "city state"), "job": object("string", "state failure_reason utm_content"),
        "customer": object("string", "name"), "shelf": object("string", "name"),
    }}));
    assert_eq!(found["home"], json!({"city": "Portland", "state": "OR"}));
    assert_eq!(
        (&found["customer"]["name"], &found["shelf"]["name"]),
        (&json!("Jane Doe"), &json!("Example shelf"))
    );
    assert_eq!(found["job"]["state"], "example-state");
    assert_eq!(
        found["job"]["failure_reason"],
        "The request could not be completed."
    );
}

#[test]
fn the_ends_of_a_range_are_in_order() {
    let found = example(object(
        "number",
        "min_price max_price min_weight max_weight subtotal tax total",
    ));
    let number = |name: &str| found[name].as_f64().unwrap();
    assert!(
        number("min_price") < number("max_price") && number("min_weight") < number("max_weight")
    );
    assert!((number("subtotal") + number("tax") - number("total")).abs() < 0.001);

    let (moment, level) = (
        json!({"$ref": "#/$defs/date_time"}),
        json!({"type": "integer", "minimum": 50, "maximum": 90}),
    );
    let found = example(
        json!({"$defs": {"date_time": {"type": "string", "format": "date-time"}},
        "properties": {"start": moment, "end": moment, "min_level": level, "max_level": level}}),
    );
    assert!(found["start"].as_str() < found["end"].as_str());
    assert_eq!(
        (&found["min_level"], &found["max_level"]),
        (&json!(50), &json!(90))
    );
}

#[test]
fn a_new_password_is_new_and_confirmed() {
    let found = example(object(
        "string",
        "current_password password password_confirmation",
    ));
    assert!(
        found["current_password"] != found["password"]
            && found["password"] == found["password_confirmation"]
    );
}

#[test]
fn text_from_a_pattern_reads_like_the_real_thing() {
    let text = |name: &str, pattern: &str| {
        example(json!({"properties": {name: {"type": "string", "pattern": pattern}}}))[name]
            .as_str()
            .unwrap()
            .to_owned()
    };
    for (name, pattern) in [
        ("id", "^CU[a-zA-Z0-9]{16}$"),
        ("id", "^cus_\\w+$"),
        ("ref", "^[A-Z0-9]{10}$"),
        ("token", "^sk_"),
    ] {
        let found = text(name, pattern);
        assert!(
            found.contains(|c: char| c.is_ascii_digit()) && !found.to_lowercase().contains("ampl"),
            "{found}"
        );
    }
    assert_eq!(
        (
            text("attachment", "\\.csv$"),
            text("email", "@acme\\.test$")
        ),
        ("example.csv".into(), "jane.doe@acme.test".into())
    );
}

#[test]
fn text_is_resized_without_nonsense() {
    let found = example(
        json!({"properties": {"note": {"minLength": 20}, "iata": {"maxLength": 3}, "first_name": {"minLength": 6}}}),
    );
    assert_eq!(
        found,
        json!({"note": "Example note Example note", "iata": "ABC", "first_name": "Josephine"})
    );
}

#[test]
fn a_configured_error_fits_its_status() {
    let project = Project::of(&book(json!({}), json!({})))
        .config("[responses.401]\nschema = { properties = { code = { type = \"integer\" } } }");
    assert_eq!(
        data(&project.model()["responses"][0]["example"]),
        json!({"code": 401})
    );
}

#[test]
fn an_error_fits_its_status() {
    let problem = json!({"properties": {"type": {"type": "string"}, "title": {"type": "string"}, "status": {"type": "integer"}, "detail": {"type": "string"}}});
    let coded = json!({"properties": {"ok": {"type": "boolean"}, "code": {"enum": ["invalid", "rateLimited"]}, "message": {"type": "string"}}});
    let link = json!({"responses": {"404": {"schema": problem}, "429": {"schema": coded}, "5XX": {"schema": object("string", "error")}}});
    let found = endpoint(json!({}), link);
    let examples: Vec<_> = items(&found["responses"])[1..]
        .iter()
        .map(|response| data(&response["example"]))
        .collect();
    assert_eq!(
        examples,
        [
            json!({"type": "https://example.com/problems/not-found", "title": "Not Found", "status": 404, "detail": "The resource was not found."}),
            json!({"ok": false, "code": "rateLimited", "message": "Too many requests. Try again later."}),
            json!({"error": "Something went wrong on the server."}),
        ]
    );
}

#[test]
fn a_field_shows_its_part_of_the_response() {
    let schema = json!({"properties": {"message": {"type": "string"}, "left": {"type": "integer", "default": 9}}});
    let link = json!({"responses": {"402": {"schema": schema, "example": {"message": "Top up.", "left": 0}}, "410": {"schema": schema}}});
    let found = endpoint(json!({}), link);
    let examples = |at: usize| {
        column(
            &found["responses"][at]["definition"]["properties"],
            "example",
        )
    };
    assert_eq!(examples(1), ["\"Top up.\"", "0"]);
    assert_eq!(examples(2), ["\"The resource no longer exists.\"", "9"]);
}

#[test]
fn an_id_is_the_same_wherever_it_stands() {
    let id = json!({"type": "integer"});
    let user = json!({"title": "User", "properties": {"id": id}, "links": [
        {"rel": "self", "href": "/users/{id}"},
        {"rel": "avatar", "href": "/users/{id}/avatar", "targetSchema": {"$ref": "avatar.json"}},
    ]});
    let avatar = json!({"title": "Avatar", "properties": {"id": id, "user_id": id}});
    let all = Project::new()
        .json("schemas/user.json", &user)
        .json("schemas/avatar.json", &avatar)
        .endpoints();
    let id = &data(&all[0]["response"])["id"];
    assert_eq!(
        (url(&all[0]), url(&all[1])),
        (&*format!("/users/{id}"), &*format!("/users/{id}/avatar"))
    );
    assert_eq!(&data(&all[1]["response"])["user_id"], id);
}

#[test]
fn a_variable_takes_the_value_of_its_property() {
    let named = endpoint(
        object("string", "name"),
        json!({"rel": "self", "href": "/books/{name}"}),
    );
    assert_eq!(
        (url(&named), &data(&named["response"])["name"]),
        ("/books/example-book", &json!("example-book"))
    );

    let author = object("integer", "id");
    let schema = json!({"properties": {"id": {"example": 1}, "author": author}, "example": {"id": 5, "author": {"id": 8}}});
    let link = json!({"rel": "related", "href": "/books/{id}/by/{who}", "templatePointers": {"who": "/author/id"}});
    assert_eq!(url(&endpoint(schema, link)), "/books/5/by/8");

    let schema = json!({"definitions": {"code": {"type": "string"}, "identity": {"anyOf": [{"$ref": "#/definitions/code"}]}},
        "properties": {"code": {"$ref": "#/definitions/code"}}, "example": {"code": "dune"}});
    let link = json!({"method": "PUT", "href": "/books/{(%23%2Fdefinitions%2Fidentity)}/cover",
        "schema": {"properties": {"book": {"$ref": "#/definitions/identity"}}}});
    let found = endpoint(schema, link);
    assert_eq!(
        (url(&found), data(&found["request"]["body"])),
        ("/books/dune/cover", json!({"book": "dune"}))
    );

    let schema = json!({"definitions": {"login": {"type": "string"}, "identity": {"anyOf": [{"$ref": "#/definitions/login"}]}}});
    let link = json!({"method": "GET", "href": "/users/{(%23%2Fdefinitions%2Fidentity)}/books"});
    assert_eq!(url(&endpoint(schema, link)), "/users/janedoe/books");
}

#[test]
fn overlapping_choices_keep_to_their_fields_with_one_warning() {
    let schema = json!({"properties": {"pay": {"$ref": "#/$defs/pay"}}, "required": ["pay"], "minProperties": 1,
        "$defs": {"pay": {"oneOf": [{"properties": {"card": {"type": "string", "example": "4242"}}}, {"properties": {"po": {"type": "integer"}}}]}}});
    assert_eq!(example(schema.clone()), json!({"pay": {"card": "4242"}}));
    assert_eq!(
        Project::of(&book(schema, json!({}))).codes(),
        ["overlapping-choices"]
    );

    let apart = json!({"oneOf": [{"required": ["card"], "properties": {"card": {}}}, {"required": ["po"], "properties": {"po": {}}}]});
    assert!(Project::of(&book(apart, json!({}))).codes().is_empty());
}

#[test]
fn a_choice_or_a_subtype_obeys_its_discriminator() {
    let subtype = |field: &str| json!({"allOf": [{"$ref": "#/$defs/Pet"}, {"required": [field], "properties": {field: {"const": 1}}}]});
    let pet = json!({"properties": {"kind": {"type": "string", "example": "dog"}}, "discriminator": {"propertyName": "kind", "mapping": {"dog": "#/$defs/Dog"}}});
    let types = json!({"Pet": pet, "Dog": subtype("barks"), "Cat": subtype("purrs")});
    let found = choices(
        json!({"$defs": types, "oneOf": [{"$ref": "#/$defs/Dog"}, {"$ref": "#/$defs/Cat"}]}),
    );
    assert_eq!(
        found,
        [
            json!({"kind": "dog", "barks": 1}),
            json!({"kind": "Cat", "purrs": 1})
        ]
    );
    assert_eq!(
        example(json!({"$defs": types, "properties": {"it": {"$ref": "#/$defs/Cat"}}}))["it"]["kind"],
        "Cat"
    );
}

#[test]
fn a_request_suggests_no_optional_deprecated_field() {
    let old = json!({"type": "integer", "example": 1, "deprecated": true});
    let link = json!({"method": "POST", "href": "/books{?a}", "required": ["kept"],
        "hrefSchema": {"properties": {"a": old, "b": old}}, "headerSchema": {"properties": {"X-Old": old}},
        "schema": {"required": ["needed"], "properties": {"needed": old, "kept": old, "gone": old, "inner": {"properties": {"gone": old}}}}});
    let found = endpoint(json!({}), link);
    assert_eq!(
        data(&found["request"]["body"]),
        json!({"needed": 1, "kept": 1, "inner": {}})
    );
    assert!(url(&found) == "/books" && found["request"]["headers"].get("X-Old").is_none());
}

#[test]
fn texts_suit_numbers_and_a_surname_beside_them() {
    let texts = |names: &[&str]| {
        let mut properties = json!({});
        for name in names {
            properties[*name] = json!({"type": "string"});
        }
        example(json!({"properties": properties}))
    };
    assert_eq!(
        texts(&["offset", "skip", "age", "utc_offset"]),
        json!({"offset": "0", "skip": "0", "age": "34", "utc_offset": "-08:00"})
    );
    assert_eq!(texts(&["name", "surname"])["name"], "Jane");
    assert_eq!(texts(&["name", "lastName"])["name"], "Jane");
    assert_eq!(texts(&["full_name", "surname"])["full_name"], "Jane Doe");
    assert_eq!(
        texts(&["name", "first_name", "last_name"])["name"],
        "Jane Doe"
    );
}
