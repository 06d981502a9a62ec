//! Several sites from one configuration.

use crate::support::*;

fn project(staff: &str) -> Project {
    let main = "templates = 't/*.hbs'\n[template_options]\nwho = 'all'\nv = 1\n[packages.public]\ndestination = 'a'";
    Project::new()
        .json("schemas/book.json", &plain("Book"))
        .file("t/index.hbs", "{{who}} {{v}}")
        .config(&format!("{main}\n[packages.staff]\ntitle = 'Staff'\ntemplateOptions = {{ who = 'staff' }}\n{staff}"))
}

#[test]
fn each_package_is_laid_over_the_main_settings() {
    let project = project("dist = 'b'");
    project.succeed("check");
    project.succeed("build --strict");
    assert_eq!(
        [project.read("a/index.html"), project.read("b/index.html")],
        ["all 1", "staff 1"]
    );
    assert!(!project.path("dist").exists());
}

#[test]
fn nothing_is_written_unless_every_package_can_be() {
    for (staff, wanted) in [
        ("destination = 'a'", "would both write in `a`"),
        ("destination = 'b/../a/staff'", "would both write in `a`"),
        ("destination = 'schemas'", "schemas"),
        (
            "destination = 'b'\npages = { x = 'nothing' }",
            "the package `staff` fails",
        ),
        ("destination = 'b'\ntitel = 'x'", "did you mean `title`"),
        ("packages = {}", "cannot have `packages`"),
    ] {
        let project = project(staff);
        assert_has(&project.fail("build"), &[wanted]);
        assert!(!project.path("a").exists(), "{staff}");
    }
}

#[test]
fn one_package_can_be_chosen() {
    let project = project("destination = 'b'");
    assert_has(&project.fail("build --out c"), &["--package"]);
    assert_has(
        &project.fail("build --package staf"),
        &["did you mean `staff`"],
    );
    project.succeed("build --package staff --out c");
    assert_eq!(project.read("c/index.html"), "staff 1");
    assert!(!project.path("a").exists());
    assert_has(&project.succeed("model").stderr, &["--package public"]);
    assert_eq!(
        parse(&project.succeed("model --package staff").stdout)["title"],
        "Staff"
    );
}
