//! The output folder, under faults.

use serde_json::json;

use crate::support::*;

const MANIFEST: &str = "dist/.hyperdocs-manifest.json";

fn many(word: &str) -> serde_json::Value {
    let resources: serde_json::Value = (0..60)
        .map(|at| {
            (
                format!("r{at}"),
                book(
                    json!({"title": format!("R{at}"), "description": word}),
                    json!({}),
                ),
            )
        })
        .collect();
    json!({"definitions": resources})
}

#[test]
fn only_our_own_stale_files_go_and_a_failed_build_changes_nothing() {
    let project = Project::of(&plain("Book"))
        .json("schemas/b.json", &plain("Loan"))
        .file("dist/CNAME", "x")
        .file("dist/.git/HEAD", "y");
    let good = project.site();
    let modified = || {
        project
            .path("dist/CNAME")
            .with_file_name("book.html")
            .metadata()
            .unwrap()
            .modified()
            .unwrap()
    };
    let before = modified();
    assert_eq!((project.site(), modified()), (good.clone(), before));
    project.write("schemas/b.json", "{");
    assert_has(&project.fail("build"), &["schemas/b.json:1:"]);
    assert_eq!(tree(&project.path("dist")), good);
    std::fs::remove_file(project.path("schemas/b.json")).unwrap();
    let after = project.site();
    assert!(
        good.contains_key("loan.html")
            && !after.contains_key("loan.html")
            && after["CNAME"] == "x"
            && after[".git/HEAD"] == "y"
    );
}

#[test]
fn a_folder_that_holds_sources_and_a_page_that_leaves_it_are_refused() {
    for out in [".", "..", "schemas", "views"] {
        let project = Project::of(&plain("Book"))
            .config("templates = 'views/*.hbs'")
            .file("views/a.hbs", "");
        assert_has(
            &project.fail(&format!("build --out {out}")),
            &["unsafe-output"],
        );
    }
    for page in ["../up", "/tmp/abs", "a/../../up", ".git/config"] {
        assert_has(
            &Project::of(&plain("Book"))
                .config(&format!("pages = {{ '{page}' = '*' }}"))
                .fail("build"),
            &["unsafe-output", "docs-config.toml:1:"],
        );
    }
}

#[test]
fn a_version_1_manifest_is_read_and_a_later_one_is_respected() {
    let project = Project::of(&plain("Book"))
        .file("dist/old/page.html", "")
        .file(MANIFEST, r#"{"version": 1, "files": ["old/page.html"]}"#);
    project.site();
    assert!(!project.path("dist/old").exists());
    assert_has(
        &project.file(MANIFEST, r#"{"version": 2}"#).fail("build"),
        &["later version"],
    );
}

#[cfg(unix)]
#[test]
fn neither_a_manifest_nor_a_link_reaches_outside() {
    use std::os::unix::fs::symlink;
    let project = Project::of(&plain("Book"))
        .file("keep/a.txt", "a")
        .file("dist/.git/HEAD", "h");
    let listed = json!([
        "../keep/a.txt",
        project.path("keep/a.txt"),
        "door/a.txt",
        "x/../../keep/a.txt",
        ".git/HEAD",
        "",
        7
    ]);
    let project = project.json(MANIFEST, &json!({"version": 1, "files": listed}));
    for (target, name) in [
        ("../keep", "dist/door"),
        ("../keep/a.txt", "dist/book.html"),
        ("../keep", "dist/.hyperdocs-staging"),
    ] {
        symlink(target, project.path(name)).unwrap();
    }
    assert_has(
        &project.succeed("build").stderr,
        &["foreign-file", "dist/book.html"],
    );
    project.succeed("build --force");
    assert_has(&project.read("dist/book.html"), &["<!doctype html>"]);
    std::fs::remove_dir_all(project.path("dist/assets")).unwrap();
    symlink("../keep", project.path("dist/assets")).unwrap();
    assert_has(&project.fail("build"), &["symbolic link"]);
    assert_eq!(
        tree(&project.path("keep")),
        [("a.txt".to_owned(), "a".to_owned())].into()
    );
    assert_eq!(project.read("dist/.git/HEAD"), "h");
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_last_site() {
    let project = Project::of(&plain("Book"));
    let good = project.site();
    project.write("schemas/api.json", many("new").to_string());
    // A limit on the size of files fails a write as a full disk does.
    let mut shell = std::process::Command::new("sh");
    shell
        .args([
            "-c",
            "trap '' XFSZ; ulimit -f 4; exec \"$0\" build",
            env!("CARGO_BIN_EXE_docs"),
        ])
        .current_dir(project.path(""));
    let run = Run::of(&mut shell);
    assert_eq!(run.status, Some(1), "{}", run.stderr);
    assert_has(&run.stderr, &["error[io]: cannot write"]);
    assert_eq!(tree(&project.path("dist")), good);
}

#[test]
fn builds_that_are_killed_or_run_at_once_leave_every_file_whole() {
    let project = Project::of(&many("old")).json("other.json", &many("new"));
    let old = project.site();
    project.succeed("build other.json --out new");
    let new = tree(&project.path("new"));
    for delay in 0..12 {
        let mut builds = ["build -q other.json", "build -q"]
            .map(|arguments| project.command(arguments).spawn().unwrap());
        while !project.path("dist/.hyperdocs-staging").exists()
            && builds[0].try_wait().unwrap().is_none()
        {
            std::thread::yield_now();
        }
        std::thread::sleep(std::time::Duration::from_micros(delay * 700));
        for build in &mut builds {
            build.kill().unwrap();
            build.wait().unwrap();
        }
        for (name, text) in tree(&project.path("dist"))
            .iter()
            .filter(|(name, _)| !name.starts_with('.'))
        {
            assert!(
                old.get(name) == Some(text) || new.get(name) == Some(text),
                "{name}"
            );
        }
        assert_eq!(project.site(), old);
    }
    let builds = ["build -q other.json", "build -q"]
        .map(|arguments| project.command(arguments).spawn().unwrap());
    assert!(builds.map(|mut build| build.wait().unwrap().success()) == [true, true]);
    assert!([old, new].contains(&tree(&project.path("dist"))));
}

#[test]
fn first_builds_that_run_at_once_leave_one_whole_site_and_nothing_beside_it() {
    let project = Project::of(&many("old")).json("other.json", &many("new"));
    let old = project.site();
    project.succeed("build other.json");
    let (new, before) = (
        tree(&project.path("dist")),
        std::fs::read_dir(project.path("")).unwrap().count(),
    );
    for _ in 0..6 {
        std::fs::remove_dir_all(project.path("dist")).unwrap();
        let builds = ["build -q other.json", "build -q", "build -q other.json"];
        let builds = builds.map(|arguments| project.command(arguments).spawn().unwrap());
        assert!(builds.map(|mut build| build.wait().unwrap().success()) == [true; 3]);
        assert!([&old, &new].contains(&&tree(&project.path("dist"))));
        assert_eq!(std::fs::read_dir(project.path("")).unwrap().count(), before);
    }
}
