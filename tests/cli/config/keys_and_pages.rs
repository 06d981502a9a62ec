//! The configuration file.

use crate::support::*;

fn three() -> Project {
    ["Ant", "Bee", "Cat"]
        .iter()
        .fold(Project::new(), |project, title| {
            project.json(
                &format!("schemas/{}.json", title.to_lowercase()),
                &plain(title),
            )
        })
}

#[test]
fn it_is_found_above_and_its_paths_are_its_own() {
    let project = three()
        .config("title = 'Zoo'\napiURL = 'https://zoo.test/v2/'\ndist = 'public'\nnoDocs = ['schemas/cat.json']")
        .file("a/b/keep", "");
    assert_eq!(
        Run::of(project.command("build").current_dir(project.path("a/b"))).status,
        Some(0)
    );
    assert_has(
        &project.read("public/ant.html"),
        &["<title>Ant · Zoo</title>", "https://zoo.test/v2/books"],
    );
    assert!(!project.path("public/cat.html").exists());
    project.write("a/other.toml", "schemas = ['../schemas/bee.json']");
    assert_eq!(
        parse(&project.succeed("model --config a/other.toml").stdout)["sections"][0]["endpoints"]
            [0]["source"]["file"],
        "../schemas/bee.json"
    );
}

#[test]
fn each_mistake_has_a_place_and_a_hint() {
    for (text, wanted) in [
        (
            "titel = 'x'",
            ["docs-config.toml:1:1", "did you mean `title`?"],
        ),
        ("\ntitle = 3", ["docs-config.toml:2:9", "expected text"]),
        ("title = ", ["docs-config.toml:1:", "invalid TOML"]),
        ("[endpoint_options]\ntitle = 'x'", ["2:1", "top level"]),
        ("dist = 'a'\ndestination = 'b'", ["2:15", "set twice"]),
        ("api_url = 'zoo.test'", ["1:11", "absolute URL"]),
        (
            "allow = ['unresolved-refs']",
            ["1:10", "did you mean `unresolved-ref`?"],
        ),
        ("accent_color = 'teal'", ["1:16", "hex colour"]),
        ("theme = 'plian'", ["1:9", "did you mean `plain`?"]),
        (
            "labels = { requierd = 'x' }",
            ["1:12", "did you mean `required`?"],
        ),
        ("pages = { all = ['bea'] }", ["1:18", "did you mean `bee`?"]),
        ("schemas = ['a/***']", ["1:12", "not a valid glob"]),
    ] {
        assert_has(&three().config(text).fail("build"), &wanted);
    }
}

#[test]
fn pages_hold_the_sections_that_they_list() {
    let project = three().config("[pages]\n'v2/small' = ['bee', 'schemas/ant.json']");
    let site = project.site();
    assert_eq!(
        column(&project.model()["sections"], "page"),
        ["v2/small.html"; 2]
    );
    let page = &site["v2/small.html"];
    assert!(page.find("<article id=\"bee\"").unwrap() < page.find("<article id=\"ant\"").unwrap());
    assert_has(
        page,
        &["href=\"../assets/site-", "href=\"../v2/small.html#ant\""],
    );
    assert_eq!(project.codes(), ["unlisted-section"]);
}

#[test]
fn groups_order_the_navigation() {
    let index = &three()
        .config("[[groups]]\ntitle = 'Pets'\nsections = ['cat']")
        .site()["index.html"];
    let order = [
        "nav-group\">Pets",
        "cat.html",
        "nav-group\">Resources",
        "ant.html",
    ]
    .map(|text| index.find(text).unwrap());
    assert!(order.is_sorted());
}
