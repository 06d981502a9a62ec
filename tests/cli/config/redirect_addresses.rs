//! The forms that the addresses of `[redirects]` may have.

use crate::support::*;

fn project(redirects: &str, redirects_of_v1: &str) -> Project {
    Project::of(&plain("Book"))
        .config(&format!(
            "pages = {{ book = '*', 'notes-2.0' = '*' }}\n[redirects]\n{redirects}\n\
             [[versions]]\nname = 'v2'\n[[versions]]\nname = 'v1.5'\nredirects = {{ {redirects_of_v1} }}"
        ))
}

#[test]
fn each_form_leads_straight_to_its_page() {
    let redirects = "'release-1.10' = 'notes-2.0'\n\
                     'v0.x' = 'v1.5'\n\
                     'query.html' = 'book?tab=json&a=1#book-act'\n\
                     'first.html' = 'second.html?from=1#book-act'\n\
                     'second.html' = 'third'\n\
                     'third/' = 'book.html'\n\
                     'across.html' = 'v1.5/item.html'";
    let project = project(
        redirects,
        "'item.html' = 'book', 'up.html' = '../second.html'",
    );
    project.succeed("build --strict");

    for (page, url) in [
        ("release-1.10.html", "notes-2.0.html"),
        ("v0.x.html", "v1.5/index.html"),
        ("query.html", "book.html?tab=json&amp;a=1#book-act"),
        ("first.html", "book.html?from=1#book-act"),
        ("second.html", "book.html"),
        ("across.html", "v1.5/book.html"),
        ("v1.5/up.html", "../book.html"),
    ] {
        let html = project.read(&format!("dist/{page}"));
        let html = html.replace("&#x3D;", "=");
        assert_has(&html, &[&format!("content=\"0; url={url}\"")]);
    }
}

#[test]
fn a_loop_and_what_leads_into_it_are_left_out() {
    let project = project("a = 'b'\nb = 'c#x'\nc = 'b'\nd = 'd'\ne = 'book'", "");
    let problems = project.problems();
    assert_eq!(problems.len(), 4);
    for message in column(&problems.into(), "message") {
        assert_has(&message, &["loop"]);
    }

    let site = project.site();
    assert!(site.contains_key("e.html") && !site.contains_key("a.html"));
}

#[test]
fn a_long_chain_is_followed() {
    const STEPS: usize = 2_000;
    let mut redirects = format!("p{STEPS} = 'book'\n");
    for step in 0..STEPS {
        redirects += &format!("p{step} = 'p{}'\n", step + 1);
    }
    assert_has(
        &project(&redirects, "").site()["p0.html"],
        &["url=book.html"],
    );
}
