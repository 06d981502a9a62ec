//! `docs watch`, with real file events and a real socket on loopback.

use std::time::Duration;

use serde_json::json;

use crate::support::server::*;
use crate::support::*;

fn saying(word: &str) -> String {
    book(
        json!({"description": word, "properties": {"it": {"$ref": "../parts/it.json"}}}),
        json!({}),
    )
    .to_string()
}

fn watch_of(word: &str, arguments: &str) -> Server {
    let project = Project::new()
        .file("schemas/a.json", saying(word))
        .file("parts/it.json", "{}");
    Server::start(project, &format!("watch {arguments}"))
}

fn builds(watch: &Server) -> usize {
    watch.log().matches("Built ").count()
}

fn follows_everything(arguments: &str) {
    let watch = watch_of("one", arguments);
    for word in ["word-a", "word-b", "word-c"] {
        watch.save("schemas/a.json", &saying(word));
        watch.expect("/book.html", word);
    }
    watch.save("parts/it.json", r#"{"example": "by-reference"}"#);
    watch.expect("/book.html", "by-reference");
    watch.save(
        "docs-config.toml",
        "title = 'Retitled'\nguides = 'guides'\nstatic = 'public'\ntemplates = 'views/*.hbs'",
    );
    watch.expect("/", "Retitled");
    for (file, path, text) in [
        ("guides/g.md", "/guides/g.html", "guided"),
        ("public/x/s.txt", "/x/s.txt", "served"),
        ("views/page_footer.hbs", "/", "footed"),
        ("docs-theme/templates/head_extra.hbs", "/", "themed"),
    ] {
        watch.save(file, text);
        watch.expect(path, text);
    }
    for title in ["Loan", "Fine"] {
        watch.save("schemas/new/deep/b.json", &plain(title).to_string());
        watch.expect(&format!("/{}.html", title.to_lowercase()), "200 OK");
        std::fs::rename(watch.project.path("schemas/new"), watch.project.path(title)).unwrap();
        watch.expect(&format!("/{}.html", title.to_lowercase()), "404 Not Found");
    }
    watch.project.succeed("build --out fresh");
    until("the same bytes as a build", || {
        tree(&watch.project.path("dist")) == tree(&watch.project.path("fresh"))
    });
}

#[test]
fn it_follows_everything_by_events() {
    follows_everything("--port 0");
}

#[test]
fn it_follows_everything_by_polling() {
    follows_everything("--port 0 --poll");
}

#[test]
fn scratch_files_and_its_own_output_cause_no_build_and_a_burst_causes_few() {
    let watch = watch_of("one", "--port 0");
    until("the first build", || builds(&watch) == 1);
    for name in [
        "schemas/.a.json.swp",
        "schemas/a.json~",
        "schemas/4913",
        "schemas/#a.json#",
        "schemas/notes.txt",
        "dist/extra.json",
    ] {
        watch.project.write(name, "{");
    }
    std::thread::sleep(Duration::from_millis(400));
    assert_eq!(builds(&watch), 1);
    (0..30).for_each(|at| watch.save("schemas/a.json", &saying(&format!("save-{at}"))));
    watch.expect("/book.html", "save-29");
    // One, unless the machine paused this test in the middle of the burst.
    assert!(builds(&watch) < 6, "{}", builds(&watch));
}

#[test]
fn a_mistake_keeps_the_last_good_site_even_at_start_up() {
    let project = Project::new()
        .file("schemas/a.json", saying("earlier"))
        .file("parts/it.json", "{}");
    project.succeed("build");
    let watch = Server::start(project.file("schemas/a.json", "{"), "watch --port 0");
    watch.expect("/__hyperdocs/state.json", "schemas/a.json:1:");
    assert_has(
        &watch.get("/book.html"),
        &["earlier", "__hyperdocs/reload.js"],
    );
    watch.save("schemas/a.json", &saying("mended"));
    watch.expect("/__hyperdocs/state.json", "\"error\":null");
    watch.save("docs-config.toml", "titel = 1");
    until("the error", || {
        watch
            .project
            .read("log.txt")
            .contains("did you mean `title`?")
    });
    assert_has(&watch.get("/book.html"), &["mended"]);
    assert!(!watch.project.read("dist/book.html").contains("reload.js"));
}

#[test]
fn the_server_gives_out_only_the_site() {
    let watch = watch_of("one", "--port 0");
    watch.expect("/", "200 OK");
    watch.project.write("dist/private.txt", "hush");
    for path in [
        "/../parts/it.json",
        "/%2e%2e/log.txt",
        "/schemas/a.json",
        "/private.txt",
        "/.hyperdocs-manifest.json",
    ] {
        assert!(watch.get(path).starts_with("HTTP/1.1 404"), "{path}");
    }
    assert_has(
        &watch.get("/search-index.js?x=1"),
        &["Content-Type: text/javascript", "Cache-Control: no-store"],
    );
    let head = watch.ask("HEAD /book.html", "127.0.0.1:1");
    assert!(
        head.starts_with("HTTP/1.1 200")
            && head.ends_with("\r\n\r\n")
            && !head.contains("Content-Length: 0")
    );
    assert!(
        watch
            .ask("GET /", "rebound.example")
            .starts_with("HTTP/1.1 403")
    );
    assert!(watch.ask("POST /", "localhost").starts_with("HTTP/1.1 405"));
    assert_has(
        &watch.project.fail(&format!("watch --port {}", watch.port)),
        &[&format!("cannot listen on 127.0.0.1:{}", watch.port)],
    );
}

#[test]
fn without_a_port_each_watch_takes_a_free_one() {
    let (first, second) = (watch_of("one", ""), watch_of("two", ""));
    assert!(first.port >= 3000 && second.port >= 3000 && first.port != second.port);
}

#[cfg(unix)]
#[test]
fn no_serve_keeps_the_folder_current_and_ctrl_c_is_a_clean_exit() {
    let mut watch = watch_of("one", "--no-serve");
    watch.save("schemas/a.json", &saying("second"));
    until("the folder", || {
        tree(&watch.project.path("dist"))
            .get("book.html")
            .is_some_and(|page| page.contains("second"))
    });
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", watch.process.id())])
        .status()
        .unwrap();
    assert_eq!(
        (watch.process.wait().unwrap().code(), watch.port),
        (Some(0), 0)
    );
    assert!(!watch.project.path("dist/.hyperdocs-staging").exists());
}
