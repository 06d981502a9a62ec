//! What a resource gets from other schemas: the API's URL, a `base`, and the links of mixins.

use serde_json::{Value, json};

use crate::support::*;

fn project(files: &[(&str, &Value)]) -> Project {
    let project = Project::new();
    for (name, schema) in files {
        project.write(&format!("schemas/{name}.json"), schema.to_string());
    }
    project
}

/// Each endpoint as its id and its example URL.
fn urls(project: &Project) -> Vec<String> {
    let line = |endpoint: &Value| {
        let url = endpoint["request"]["url"].as_str().unwrap();
        format!("{} {url}", endpoint["id"].as_str().unwrap())
    };
    project.endpoints().iter().map(line).collect()
}

fn pen(href: &str) -> Value {
    book(
        json!({"title": "Pen", "properties": {"id": {"const": 3}}}),
        json!({"href": href}),
    )
}

fn likeable() -> Value {
    json!({"links": [{"title": "Likes", "rel": "likes", "href": "likes/{id}"}]})
}

fn post(all_of: Value) -> Value {
    json!({"title": "Post", "properties": {"id": {"const": 7}}, "allOf": all_of})
}

#[test]
fn an_absolute_self_link_of_a_resource_is_an_endpoint() {
    let link = json!({"rel": "self", "href": "https://shop.test/api/status"});
    let mut with_target = link.clone();
    with_target["targetSchema"] = json!({"type": "string"});

    for status in [
        json!({"properties": {"up": {}}, "links": [link]}),
        json!({"allOf": [{"properties": {"up": {}}}], "links": [link]}),
        json!({"type": "string", "links": [link]}),
        json!({"links": [with_target]}),
        json!({"properties": {"pen": {"$ref": "pen.json"}}, "links": [with_target]}),
    ] {
        let both = project(&[("status", &status), ("pen", &pen("/pens"))]);
        assert_eq!(
            urls(&both),
            [
                format!("pen-act {API}/pens"),
                "status-retrieve https://shop.test/api/status".to_owned()
            ],
            "{status}"
        );
    }
}

#[test]
fn a_project_of_one_file_can_state_its_url() {
    let one_file = |properties: Value, url: &str| {
        let links = json!([{"rel": "self", "href": url}, {"title": "List", "href": "/pens"}]);
        urls(&Project::of(
            &json!({"title": "Pen", "properties": properties, "links": links}),
        ))
    };
    assert_eq!(
        one_file(json!({}), "https://shop.test/shop"),
        ["pen-list https://shop.test/shop/pens"]
    );
    assert_eq!(
        one_file(json!({"id": {}}), "https://shop.test/v2"),
        ["pen-list https://shop.test/v2/pens"]
    );
    assert_eq!(
        one_file(json!({"id": {}}), "https://shop.test/pen"),
        [
            "pen-retrieve https://shop.test/pen".to_owned(),
            format!("pen-list {API}/pens")
        ]
    );
}

#[test]
fn a_private_url_is_in_no_output() {
    let private = json!({"rel": "self", "href": "https://zebra.test", "private": true});
    let public = json!({"rel": "self", "href": "https://shop.test"});
    let listing = json!({"pen": {"$ref": "pen.json"}});

    for (links, url) in [
        (json!([private]), API),
        (json!([private, public]), "https://shop.test"),
    ] {
        let root = json!({"title": "Shop", "properties": listing, "links": links});
        let shop = project(&[("shop", &root), ("pen", &pen("/pens"))]);
        assert_eq!(urls(&shop), [format!("pen-act {url}/pens")]);
        assert_eq!(shop.model()["title"], "Shop");
        assert!(shop.outputs().values().all(|text| !text.contains("zebra")));
    }

    let staff = json!({"private": true, "base": "https://zebra.test/", "properties": listing,
        "links": [{"rel": "self", "href": "https://zebra.test"}]});
    let root = json!({"title": "Shop", "properties": listing});
    let two_roots = project(&[("api", &root), ("staff", &staff), ("pen", &pen("/pens"))]);
    assert_eq!(urls(&two_roots), [format!("pen-act {API}/pens")]);
}

#[test]
fn the_base_of_a_root_applies_to_what_it_lists() {
    let listing = json!({"pen": {"$ref": "pen.json"}});
    let mut nested = pen("{id}");
    nested["base"] = "pens/".into();

    for (base, resource, url) in [
        (
            "https://shop.test/v2/",
            pen("pens"),
            "https://shop.test/v2/pens".to_owned(),
        ),
        (
            "https://shop.test/v2/",
            pen("/pens"),
            "https://shop.test/pens".to_owned(),
        ),
        (
            "https://shop.test/v2/",
            pen("https://ink.test/{id}"),
            "https://ink.test/3".to_owned(),
        ),
        ("v2/", nested, format!("{API}/v2/pens/3")),
    ] {
        let root = json!({"base": base, "properties": listing});
        let shop = project(&[("shop", &root), ("pen", &resource)]);
        assert_eq!(urls(&shop), [format!("pen-act {url}")]);
    }

    let inline = json!({"base": "v2/", "properties": {"pen": {"$ref": "#/$defs/pen"}}, "$defs": {"pen": pen("pens")}});
    assert_eq!(
        urls(&Project::of(&inline)),
        [format!("pen-act {API}/v2/pens")]
    );

    let with_links = json!({"base": "https://{region}.shop.test/", "properties": listing,
        "$defs": {"region": {"example": "eu"}}, "links": [{"title": "Help", "href": "help"}]});
    let shop = project(&[("api", &with_links), ("pen", &pen("pens"))]);
    assert_eq!(urls(&shop)[1], "pen-act https://eu.shop.test/pens");
    assert!(shop.codes().is_empty());
}

#[test]
fn the_configured_url_replaces_the_base_of_the_root() {
    let root =
        json!({"base": "https://shop.test/v2/", "properties": {"pen": {"$ref": "pen.json"}}});
    let shop = project(&[("api", &root), ("pen", &pen("pens"))])
        .config("api_url = 'https://staging.test/v2'");
    assert_eq!(urls(&shop), ["pen-act https://staging.test/v2/pens"]);
}

#[test]
fn each_resource_takes_the_links_of_its_mixins() {
    let photo = json!({"title": "Photo", "base": "media/", "$ref": "between.json", "properties": {"id": {"const": 8}}});
    let between = json!({"allOf": [{"$ref": "likeable.json"}]});
    let post = post(json!([{"$ref": "likeable.json"}]));
    let blog = project(&[
        ("photo", &photo),
        ("post", &post),
        ("likeable", &likeable()),
        ("between", &between),
    ]);

    assert_eq!(
        urls(&blog),
        [
            format!("photo-likes {API}/media/likes/8"),
            format!("post-likes {API}/likes/7")
        ]
    );
    assert_eq!(
        blog.endpoints()[0]["source"]["file"],
        "schemas/likeable.json"
    );
    assert!(blog.codes().is_empty());
}

#[test]
fn a_link_of_a_mixin_is_about_the_whole_resource() {
    let mixin =
        json!({"properties": {"id": {"const": 7}}, "links": [{"rel": "self", "href": "/{id}"}]});
    let schema = json!({"title": "Post", "security": [], "$defs": {"mixin": mixin},
        "allOf": [{"$ref": "#/$defs/mixin"}, {"properties": {"text": {"const": "Hi"}}}]});
    let model = Project::of(&schema).model();

    assert_eq!(column(&model["sections"], "id"), ["post"]);
    let endpoint = &model["sections"][0]["endpoints"][0];
    assert_eq!(data(&endpoint["response"]), json!({"id": 7, "text": "Hi"}));
    assert_eq!(endpoint["is_public"], true);
}

#[test]
fn a_resource_overrides_a_link_of_its_mixin() {
    let mut post = post(json!([{"$ref": "likeable.json"}]));
    post["links"] = json!([{"title": "Fans", "rel": "likes", "href": "likes/{id}"}]);
    let blog = project(&[("post", &post), ("likeable", &likeable())]);
    assert_eq!(urls(&blog), [format!("post-fans {API}/likes/7")]);
}

#[test]
fn what_is_no_mixin_keeps_its_links() {
    let extends = json!([{"$ref": "likeable.json"}]);
    let mut titled = likeable();
    titled["title"] = "Likeable".into();
    let mut also_a_field = post(extends.clone());
    also_a_field["properties"]["parent"] = json!({"$ref": "likeable.json"});

    for (user, base) in [
        (post(extends.clone()), titled),
        (also_a_field, likeable()),
        (
            json!({"properties": {"id": {}}, "allOf": extends}),
            likeable(),
        ),
        (
            post(json!([{"$ref": "likeable.json", "private": true}])),
            likeable(),
        ),
    ] {
        let endpoints = project(&[("post", &user), ("likeable", &base)]).endpoints();
        assert_eq!(
            column(&endpoints.into(), "id"),
            ["likeable-likes"],
            "{user}"
        );
    }
}

#[test]
fn a_private_mixin_gives_no_links() {
    let mut private = likeable();
    private["private"] = true.into();
    private["properties"] = json!({"likes": {}});
    let blog = project(&[
        ("post", &post(json!([{"$ref": "likeable.json"}]))),
        ("likeable", &private),
    ]);
    assert!(blog.endpoints().is_empty());
}

#[test]
fn a_private_variable_of_the_roots_base_is_not_told() {
    let root = json!({"base": "https://{zebra}.shop.test/", "$defs": {"zebra": {"private": true}},
        "properties": {"pen": {"$ref": "pen.json"}}});
    let model = project(&[("api", &root), ("pen", &pen("pens"))])
        .model()
        .to_string();
    assert!(model.contains(".shop.test/pens") && !model.contains("zebra"));
}

#[test]
fn the_links_of_a_mixin_get_the_request_headers_of_each_resource() {
    let link = json!({"rel": "likes", "href": "/likes", "http_header": {"X-Mode": "link", "x-okapi": "1"}});
    let likeable = json!({"links": [link]});
    let private = json!({"type": "string", "private": true});
    let post = json!({
        "title": "Post",
        "allOf": [{"$ref": "likeable.json"}],
        "requestHeaders": {"X-Tenant": "posts", "X-Mode": "resource", "X-Okapi": private},
    });
    let tenant = json!({"properties": {"X-Tenant": {"const": "videos"}}});
    let video = json!({"title": "Video", "$ref": "likeable.json", "requestHeaders": tenant});
    let files = [("likeable", &likeable), ("post", &post), ("video", &video)];
    let endpoints = project(&files).endpoints();

    let of_post = endpoints[0]["curl"].as_str().unwrap();
    assert_has(of_post, &["X-Tenant: posts", "X-Mode: link"]);
    assert!(!of_post.to_lowercase().contains("okapi"), "{of_post}");
    assert_has(
        endpoints[1]["curl"].as_str().unwrap(),
        &["X-Tenant: videos"],
    );
}

#[test]
fn a_resource_does_not_become_the_api_because_one_of_its_fields_has_links() {
    let names = [
        json!({"type": "string"}),
        json!({"type": ["integer", "null"]}),
        json!({"type": "boolean"}),
        json!({"$ref": "#/definitions/id"}),
        json!({"allOf": [{"type": "number"}]}),
    ];
    for name in names {
        let pipeline = json!({
            "title": "Pipeline",
            "definitions": {
                "id": {"type": "string"},
                "name": name,
                "owner": {"properties": {"id": {"type": "string"}}, "links": []},
            },
            "properties": {
                "id": {"$ref": "#/definitions/id"},
                "name": {"$ref": "#/definitions/name"},
                "owner": {"$ref": "#/definitions/owner"},
            },
            "links": [{"title": "Info", "rel": "self", "href": "/pipelines/{id}"}],
        });
        let project = Project::new().json("schemas/pipeline.json", &pipeline);
        let model = parse(&project.run("model").stdout);

        assert_eq!(model["title"], "API reference", "{name}");
        let section = &model["sections"][0];
        assert_eq!(section["title"], "Pipeline", "{name}");
        let fields = column(&section["definition"]["properties"], "name");
        assert_eq!(fields, ["id", "name", "owner"], "{name}");
    }
}
