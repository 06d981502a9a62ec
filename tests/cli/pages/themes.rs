//! A theme that a user has copied out with `docs init --templates`.

use crate::support::*;

#[test]
fn copied_templates_give_the_same_site_until_they_are_edited() {
    let project = Project::of(&plain("Book"));
    // A copy keeps its indentation.
    let without_blanks = || {
        project
            .site()
            .into_values()
            .map(|text| text.replace([' ', '\n'], ""))
            .collect::<Vec<_>>()
    };
    let before = without_blanks();
    project.succeed("init --templates");
    assert_eq!(without_blanks(), before);
    project.write("docs-theme/templates/page_footer.hbs", "Mine");
    project.succeed("init --templates");
    assert_has(&project.site()["book.html"], &["Mine"]);
}

/// The style sheet that joins the built-in ones.
fn site_style(project: &Project) -> String {
    let mut files = project.site().into_iter();
    let is_style = |name: &str| name.starts_with("assets/site-") && name.ends_with(".css");
    files.find(|(name, _)| is_style(name)).unwrap().1
}

#[test]
fn a_built_in_file_is_replaced_from_its_folder_or_from_the_top() {
    for path in ["docs-theme/site-styles/print.css", "docs-theme/print.css"] {
        let project = Project::of(&plain("Book"));
        assert_has(&site_style(&project), &["@media print"]);

        project.write(path, ".mine {}");
        let style = site_style(&project);
        assert!(
            style.contains(".mine {}") && !style.contains("@media print"),
            "{path}"
        );
    }
}

#[test]
fn a_file_in_a_folder_of_the_users_own_replaces_nothing() {
    let project = Project::of(&plain("Book")).file("docs-theme/styles/print.css", ".mine {}");
    assert_eq!(project.site()["assets/styles/print.css"], ".mine {}");
    assert_has(&site_style(&project), &["@media print"]);
}

#[test]
fn init_adds_no_twin_of_a_flat_copy_and_two_replacements_get_a_warning() {
    let project = Project::of(&plain("Book")).file("docs-theme/print.css", ".flat {}");
    project.succeed("init --templates");
    assert!(project.path("docs-theme/site-styles/base.css").exists());
    assert!(!project.path("docs-theme/site-styles/print.css").exists());
    assert_has(&site_style(&project), &[".flat {}"]);
    assert!(project.codes().is_empty());

    project.write("docs-theme/site-styles/print.css", ".sorted {}");
    assert_eq!(project.codes(), ["theme-replaced"]);
}
