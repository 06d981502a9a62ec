//! No build and no export replaces a file of the user's.

use std::fs;

use serde_json::json;

use crate::support::*;

const MANIFEST: &str = "dist/.hyperdocs-manifest.json";

#[test]
fn a_foreign_file_is_kept_and_never_adopted_until_it_is_forced() {
    for name in [
        "index.html",
        "book.html",
        "404.html",
        "llms.txt",
        "search-index.js",
        "assets/icon.svg",
        "assets",
    ] {
        let path = format!("dist/{name}");
        let project = Project::of(&plain("Book")).file(&path, "mine");
        assert_eq!(project.codes(), ["foreign-file"], "{name}");
        project.fail("build --strict");
        assert_eq!(tree(&project.path("dist")).len(), 1);
        for _ in 0..2 {
            assert_has(&project.succeed("build").stderr, &["foreign-file", &path]);
            assert_eq!(project.read(&path), "mine");
            assert!(!project.read(MANIFEST).contains(&format!("\"{name}")));
        }
        let project = project.config("allow = ['foreign-file']");
        project.succeed("build --strict");
        assert_eq!(project.read(&path), "mine");
        project.succeed("build --force");
        assert_eq!(project.site(), Project::of(&plain("Book")).site());
    }
}

#[test]
fn a_folder_in_the_place_of_a_page_goes_only_if_it_holds_no_file() {
    let project = Project::of(&plain("Book")).file("dist/book.html/deep/notes.txt", "mine");
    assert_has(
        &project.succeed("build --force").stderr,
        &["foreign-file", "dist/book.html"],
    );
    fs::remove_file(project.path("dist/book.html/deep/notes.txt")).unwrap();
    project.succeed("build --strict");
    assert_has(
        &project.read("dist/book.html"),
        &["<meta name=\"generator\" content=\"hyperdocs\">"],
    );
}

#[test]
fn a_copy_of_a_static_file_stays_the_users() {
    let project = Project::of(&plain("Book"))
        .config("static = 'CNAME'")
        .file("CNAME", "x")
        .file("dist/CNAME", "x");
    project.succeed("build --strict");
    assert_eq!(project.config("").site()["CNAME"], "x");
}

#[test]
fn what_pages_names_is_ours() {
    let project = Project::of(&plain("Book"))
        .config("pages = { 'api.html' = '*' }")
        .file("dist/api.html", "old");
    project.succeed("build --strict");
    assert_has(&project.read("dist/api.html"), &["Book"]);
}

#[test]
fn output_without_its_manifest_is_ours_with_or_without_the_generator_tag() {
    for tag in ["name=\"generator\"", "name=\"other\""] {
        let config = "site_url = 'https://example.com/docs'\nstatic = 'CNAME'\nguides = 'g.md'";
        let project = Project::of(&plain("Book"))
            .config(config)
            .file("CNAME", "x")
            .file("g.md", "Hello");
        for (name, text) in project.site() {
            project.write(
                &format!("dist/{name}"),
                text.replace("name=\"generator\"", tag),
            );
        }
        fs::remove_file(project.path(MANIFEST)).unwrap();
        let project = project.json("schemas/loan.json", &plain("Loan"));
        project.succeed("build --strict");
        for name in [
            "index.html",
            "404.html",
            "guides/g.html",
            "llms.txt",
            "sitemap.xml",
            "search-index.js",
        ] {
            assert_has(&project.read(&format!("dist/{name}")), &["loan.html"]);
        }
        assert_has(&project.read(MANIFEST), &["CNAME", "icon.svg"]);

        fs::remove_file(project.path(MANIFEST)).unwrap();
        let project = project
            .file("dist/llms.txt", "# Mine\n\nBy hand.\n")
            .file("dist/index.html", "<h1>Mine</h1>");
        assert_eq!(project.codes(), ["foreign-file"; 2]);
    }
}

#[test]
fn an_export_spares_every_input_but_replaces_an_export() {
    let project = Project::of(&book(
        json!({"properties": {"a": {"$ref": "../parts.json#/a"}}}),
        json!({}),
    ))
    .config("guides = 'g.md'\ntemplates = 'views'\nstatic = 'public'")
    .json("parts.json", &json!({"a": {"type": "string"}}))
    .file("g.md", "Hello")
    .file("views/page_footer.hbs", "Bye")
    .file("docs-theme/extra.css", "a {}")
    .file("public/robots.txt", "x");
    let mut inputs: Vec<_> = tree(&project.path("")).into_keys().collect();
    inputs.extend(["views/../g.md".to_owned(), "new/../g.md".to_owned()]);
    #[cfg(unix)]
    for (target, link, input) in [
        ("g.md", "link.md", "link.md"),
        ("schemas", "door", "door/api.json"),
    ] {
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
        inputs.push(input.to_owned());
    }
    let before = tree(&project.path(""));
    for input in inputs {
        assert_has(
            &project.fail(&format!("export markdown --out {input}")),
            &["unsafe-output", "is an input"],
        );
    }
    assert_eq!(tree(&project.path("")), before);
    for _ in 0..2 {
        project.succeed("export openapi --out schemas/openapi.json");
        project.succeed("export openapi --out public/openapi.json");
        project.succeed("export markdown --out public/api.md");
    }
}
