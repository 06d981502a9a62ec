//! The pages and the files beside them.

use serde_json::json;

use crate::support::*;

#[test]
fn the_example_project_builds_without_a_warning_and_the_same_every_time() {
    let project = Project::new();
    let build = |out: &str| {
        Run::of(
            project
                .command(&format!("build --strict --out {out} --config"))
                .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/docs-config.toml")),
        )
    };
    let (first, second) = (build("a"), build("b"));
    assert_eq!(
        (first.status, first.stderr.lines().count(), second.status),
        (Some(0), 1, Some(0)),
        "{}",
        first.stderr
    );
    assert_has(
        &first.stderr,
        &["Built 6 sections, 17 endpoints and 10 pages in ", " ms → a"],
    );
    let site = tree(&project.path("a"));
    assert_eq!(site, tree(&project.path("b")));
    let size = |start: &str| {
        site.iter()
            .filter(|(name, _)| name.starts_with(start))
            .map(|(_, text)| text.len())
            .sum::<usize>()
    };
    let (theme, on_first_use) = (
        size("assets/site-") + size("assets/head-"),
        size("assets/try-it-"),
    );
    assert!(
        theme < 65_000 && on_first_use < 130_000,
        "{theme} and {on_first_use}"
    );
    for (name, page) in site.iter().filter(|(name, _)| name.ends_with(".html")) {
        assert!(
            !page.contains("<script>") && !page.contains(" style=") && !page.contains(" onclick="),
            "{name}"
        );
        let ids: Vec<_> = page
            .split(" id=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap())
            .collect();
        assert_eq!(
            ids.len(),
            ids.iter().collect::<std::collections::BTreeSet<_>>().len(),
            "{name}"
        );
    }
}

#[test]
fn text_from_schemas_stays_text() {
    let bad = "</title></script><img src=x onerror=go()>\"'";
    let description = format!(
        "{bad}\n\n[a](javascript:go()) [b](<java\tscript:go()>) <a href=\"javascript:go()\" onclick=\"go()\">c</a> ![d](https://far.test/d.png) List<Foo> <b>bold</b>"
    );
    let schema = json!({"title": bad, "description": description, "stability": bad, "properties": {bad: {"example": bad, "pattern": bad, "enum": [bad], "format": bad}}});
    let site = Project::of(&book(
        schema,
        json!({"title": bad, "href": bad, "rel": bad}),
    ))
    .site();
    for (name, page) in site.iter().filter(|(name, _)| name.ends_with(".html")) {
        for harm in ["<img", "href=\"java", " onclick=\"", "</script><"] {
            assert!(!page.contains(harm), "{harm} in {name}");
        }
    }
    assert_has(
        &site.values().cloned().collect::<String>(),
        &[
            "List&lt;Foo&gt; <b>bold</b>",
            "<a href=\"https://far.test/d.png\">d</a>",
        ],
    );
}

#[test]
fn japanese_bold_needs_no_space_after_it() {
    let site = Project::of(&book(
        json!({"description": "注意。**必須です。**次の文。"}),
        json!({}),
    ))
    .site();
    assert_has(
        &site["book.html"],
        &["注意。<strong>必須です。</strong>次の文。"],
    );
}

#[test]
fn a_page_does_not_grow_with_the_api() {
    let size = |count: usize| {
        let project = (0..count).fold(Project::new(), |project, at| {
            project.json(
                &format!("schemas/{at:03}.json"),
                &plain(&format!("R{at:03}")),
            )
        });
        project.site()["r020.html"].len()
    };
    assert_eq!(size(50), size(300));
}

#[test]
fn guides_link_by_id_embed_endpoints_and_bring_their_images() {
    let guide = "---\ntitle: Start here\n---\nSee [the call](endpoint:book-act), [books](section:book) and [more](2-more.md#end).\n\n![A map](map.png)\n\n## Try it\n\n```endpoint\nbook-act\n```\n";
    let project = Project::of(&plain("Book"))
        .config("guides = 'guides'")
        .file("guides/1-start.md", guide)
        .file("guides/2-more.md", "# More\n## End")
        .file("guides/map.png", "png");
    let site = project.site();
    assert_has(
        &site["guides/start.html"],
        &[
            "<h1 id=\"_title\">Start here</h1>",
            "href=\"../book.html#book-act\"",
            "href=\"../book.html#book\"",
            "href=\"../guides/more.html#end\"",
            "<img src=\"../assets/map-",
            "<h2 id=\"try-it\">",
            "https://api.example.com/books",
        ],
    );
    assert!(
        site.iter()
            .any(|(name, content)| name.starts_with("assets/map-") && content == "png")
    );
    assert_has(&site["search-index.js"], &["try-it"]);
    project.write(
        "guides/2-more.md",
        "# More\n\nA [call](endpoint:book-atc), ![x](../../out.png)\n\n```endpoint\ngone\n```",
    );
    assert_has(
        &project.fail("check --message-format short"),
        &[
            "2-more.md:3:3: warning[broken-link]",
            "did you mean `book-act`?",
            "2-more.md:3:30",
            "2-more.md:6:1",
        ],
    );
}

#[test]
fn descriptions_bring_their_images_and_their_broken_links_have_a_place() {
    let description = "<img src=\"a.png\" alt=\"A\" width=40 onload=go()> <img src='https://far.test/b.png'> [x](endpoint:gone)";
    let project =
        Project::of(&book(json!({"description": description}), json!({}))).file("a.png", "png");
    assert_has(
        &project.site()["book.html"],
        &[
            "<img src=\"assets/a-",
            "alt=\"A\" width=\"40\">",
            "<a href=\"https://far.test/b.png\">",
        ],
    );
    assert_has(
        &project.fail("check --message-format short"),
        &["schemas/api.json:2:", "no endpoint has the id `gone`"],
    );
}

#[test]
fn hosting_files_follow_the_site_url() {
    let config = "site_url = 'https://docs.test/api/'\nstatic = 'public'\nlanguage = 'de'\naccent_color = '#005a9c'\nlabels = { responses = 'Antworten' }";
    let site = Project::of(&plain("Bücher"))
        .config(config)
        .file("public/CNAME", "docs.test")
        .file("public/.well-known/a", "b")
        .site();
    assert_has(
        &site["bücher.html"],
        &[
            "<link rel=\"canonical\" href=\"https://docs.test/api/b%C3%BCcher.html\">",
            "lang=\"de\"",
            "<h3>Antworten</h3>",
        ],
    );
    assert_has(&site["sitemap.xml"], &["<loc>https://docs.test/api/</loc>"]);
    assert_has(
        &site["llms.txt"],
        &["- [Act](https://docs.test/api/bücher.html#bücher-act): `GET /books`"],
    );
    assert_has(&site["404.html"], &["href=\"/api/assets/site-"]);
    assert_eq!(
        (site["CNAME"].as_str(), site[".well-known/a"].as_str()),
        ("docs.test", "b")
    );
    assert!(
        site.values()
            .any(|text| text.contains("--accent-on-light: #005a9c"))
    );
}

#[test]
fn the_plain_theme_has_no_script() {
    let site = Project::of(&plain("Book")).config("theme = 'plain'").site();
    assert!(
        site.iter()
            .all(|(name, text)| !name.ends_with(".js") && !text.contains("<script"))
    );
    assert_has(&site["book.html"], &["id=\"book-act\"", "requests.get("]);
}

#[test]
fn templates_and_themes_are_replaced_file_by_file() {
    let project = Project::of(&plain("Field"))
        .config("theme = 'look'\ntemplates = 'own/*.hbs'\ntemplate_options = { year = 2031 }")
        .file("own/field.hbs", "<li>F:{{name}}</li>")
        .file(
            "look/templates/page_footer.hbs",
            "© {{year}} {{asset \"img/a.svg\"}}",
        )
        .file("look/mine.css", "a{}")
        .file("look/img/a.svg", "<svg/>")
        .file("look/print.css", "/* none */");
    let site = project.site();
    assert_has(
        &site["field.html"],
        &[
            "<!doctype html>",
            "<li>F:id</li>",
            "© 2031 assets/img/a.svg",
            "href=\"assets/mine-",
        ],
    );
    let styles = site
        .iter()
        .find(|(name, _)| name.starts_with("assets/site-") && name.ends_with(".css"))
        .unwrap()
        .1;
    assert!(
        styles.contains("/* none */")
            && styles.contains(".top-bar")
            && !styles.contains("@media print")
    );
}

#[test]
fn only_calls_over_http_have_a_console_and_try_it_turns_it_off() {
    let links = json!([{"href": "/books"}, {"href": "mailto:a@b.example"}, {"href": "/hook", "method": "POST", "webhook": true}]);
    let project = Project::of(&json!({"title": "Book", "links": links}));
    assert_eq!(
        project.site()["book.html"]
            .matches("class=\"try-it\"")
            .count(),
        1
    );
    let site = project.config("try_it = false").site();
    assert!(
        !site["book.html"].contains("try-it")
            && !site
                .keys()
                .any(|name| name.contains("try-it") || name.contains("console"))
    );
}
