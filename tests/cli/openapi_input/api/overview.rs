//! What the overview says of the API, its long descriptions, and its groups.

use serde_json::json;

use super::super::{document, json_content, one_operation, project};
use super::{configured, exported, get, pens, two_documents};
use crate::support::*;

#[test]
fn the_owner_and_the_terms_are_shown_and_exported() {
    let info = json!({
        "title": "Shop", "version": "1", "summary": "Pens by post.",
        "termsOfService": "https://shop.example/terms",
        "contact": {"name": "Ada", "email": "ada@shop.example"},
        "license": {"name": "Apache", "identifier": "Apache-2.0"},
    });
    let docs = json!({"url": "https://shop.example/more", "description": "Handbook"});
    let project = project(&pens(json!({"info": info, "externalDocs": docs})));

    let outputs = project.outputs();
    let words = [
        "Pens by post.",
        "https://shop.example/terms",
        "mailto:ada@",
        "Apache-2.0",
        "Handbook",
    ];
    assert_has(&outputs["index.html"], &words);
    assert_has(&outputs["export markdown"], &words);
    let export = exported(&project);
    assert_eq!(export["info"], info);
    assert_eq!(export["externalDocs"], docs);
}

#[test]
fn a_url_that_runs_code_reaches_no_page_or_export() {
    let url = "javascript:zebra()";
    let info = json!({"title": "Shop", "termsOfService": url, "contact": {"url": url}, "license": {"name": "Own", "url": url}});
    let tags = json!([{"name": "pens", "externalDocs": {"url": url}}]);
    let document = pens(json!({"info": info, "tags": tags, "externalDocs": {"url": url}}));

    // The model has the tag's keywords as they are written, for the author's own templates.
    let mut outputs = project(&document).outputs();
    outputs.remove("model");
    for (name, text) in outputs {
        assert!(!text.contains("zebra"), "{name}");
    }
}

#[test]
fn a_tag_and_a_schema_link_to_further_reading() {
    let schema =
        json!({"properties": {"size": {"externalDocs": {"url": "https://shop.example/sizes"}}}});
    let operation = json!({"tags": ["pens"], "responses": {"200": json_content(schema)}});
    let tags = json!([{"name": "pens", "externalDocs": {"url": "https://shop.example/pens"}}]);
    let outputs = project(&document(
        json!({"/a": {"get": operation}}),
        json!({"tags": tags}),
    ))
    .outputs();
    for name in ["pens.html", "export markdown", "export openapi"] {
        assert_has(
            &outputs[name],
            &["https://shop.example/sizes", "https://shop.example/pens"],
        );
    }
}

#[test]
fn the_headings_of_a_description_are_in_the_navigation_and_the_search() {
    let info = json!({"title": "Shop", "description": "# Start\nHello.\n## Rate limits\nSlowly.\n### Bursts"});
    let tags = json!([{"name": "pens", "description": "Pens.\n\nNibs\n----\nSteel."}]);
    let site = project(&pens(json!({"info": info, "tags": tags}))).site();

    assert_has(
        &site["index.html"],
        &["<li><a href=\"#rate-limits\">", "<h3 id=\"rate-limits\""],
    );
    assert!(!site["index.html"].contains("href=\"#bursts\""));
    assert_has(
        &site["pens.html"],
        &["<li><a href=\"#nibs\">", "id=\"nibs\""],
    );
    let entries = [
        r#""rate-limits","Rate limits","","Slowly.""#,
        r#""nibs","Nibs","","Steel.""#,
    ];
    assert_has(&site["search-index.js"], &entries);
}

#[test]
fn links_that_were_written_for_other_viewers_arrive() {
    for (written, target) in [
        ("#tag/Fine-Pens", "fine-pens.html#fine-pens"),
        ("#tag/Fine%20Pens/Nibs", "fine-pens.html#nibs"),
        ("#section/Start/Rate-limits", "index.html#rate-limits"),
        ("/docs/x", "/docs/x"),
        ("#operation/listPens", "ENDPOINT"),
        ("#tag/Fine-Pens/operation/listPens", "ENDPOINT"),
        ("#tag/Fine-Pens/paths/~1pens/get", "ENDPOINT"),
        ("#/Fine%20Pens/listPens", "ENDPOINT"),
    ] {
        let description = format!("[There]({written})\n# Start\n## Rate limits");
        let paths =
            json!({"/pens": get(json!({"tags": ["Fine Pens"], "operationId": "listPens"}))});
        let project = project(&document(
            paths,
            json!({
                "info": {"title": "Shop", "version": "1", "description": description},
                "tags": [{"name": "Fine Pens", "description": "# Nibs"}],
            }),
        ));
        project.succeed("build --strict");

        let endpoint = format!(
            "fine-pens.html#{}",
            project.endpoints()[0]["id"].as_str().unwrap()
        );
        let link = format!("href=\"{}\">There", target.replace("ENDPOINT", &endpoint));
        assert_has(&project.read("dist/index.html"), &[&link]);
    }

    let broken = one_operation(
        "get",
        "/pens",
        json!({"description": "[There](#operation/gone)"}),
    );
    assert_has(&broken.fail("build --strict"), &["broken-link"]);
}

#[test]
fn a_placeholder_for_the_schemes_lists_them() {
    let description = "# Keys\n\n<SecurityDefinitions />\n\nWrite `<SecurityDefinitions />`.";
    let project = project(&pens(json!({
        "info": {"title": "Shop", "version": "1", "description": description},
        "components": {"securitySchemes": {"login": {"type": "http", "scheme": "basic"}}},
    })));
    let page = &project.site()["index.html"];
    assert_has(
        page,
        &[
            "login</a>: Basic authentication",
            "<code>&lt;SecurityDefinitions",
        ],
    );
    assert!(!page.contains("\n&lt;SecurityDefinitions"));
}

#[test]
fn tag_groups_arrange_the_public_sections() {
    let paths = json!({
        "/ink": get(json!({"tags": ["ink"]})),
        "/pens": get(json!({"tags": ["pens"]})),
        "/staff": get(json!({"tags": ["staff"], "x-internal": true})),
    });
    let groups =
        json!([{"name": "Writing", "tags": ["pens"]}, {"name": "Zebra", "tags": ["staff"]}]);
    let document = document(
        paths,
        json!({"tags": [{"name": "staff"}], "x-tagGroups": groups}),
    );

    let outputs = project(&document).outputs();
    assert_has(
        &outputs["index.html"],
        &["<h2>Writing</h2>", "<h2>Resources</h2>", "ink.html"],
    );
    assert!(outputs.values().all(|text| !text.contains("Zebra")));
    assert_eq!(
        column(&parse(&outputs["export openapi"])["x-tagGroups"], "name"),
        ["Writing", "Shop"]
    );

    let site = configured(&document, "[groups]\nLiquids = [\"ink\"]").site();
    assert_has(&site["index.html"], &["<h2>Liquids</h2>"]);
    assert!(!site["index.html"].contains("Writing"));
}

#[test]
fn a_later_document_has_its_part_of_the_overview() {
    let info = json!({"title": "Inkwell", "version": "7", "description": "All about ink.", "license": {"name": "MIT"}});
    let second = document(json!({"/ink": get(json!({}))}), json!({"info": info}));
    let outputs = two_documents(&pens(json!({})), &second).outputs();
    for name in ["index.html", "export markdown", "export openapi"] {
        assert_has(&outputs[name], &["Inkwell", "All about ink.", "MIT"]);
    }
    assert_has(&outputs["ink.html"], &["<p class=\"nav-group\">Inkwell"]);
}
