//! Templates that would print nothing without a word.

use crate::support::*;

fn with_index(template: &str) -> Project {
    Project::of(&plain("Book"))
        .config("templates = 'index.hbs'\npages = { index = '*' }")
        .file("index.hbs", template)
}

#[test]
fn what_finds_nothing_is_reported_once_with_its_place() {
    for (template, words) in [
        ("{{#each sections}}\n{{htmlID}}{{/each}}", "write `id`"),
        (
            "{{#each sections}}\n{{#each definition.allProps}}{{/each}}{{/each}}",
            "`properties`",
        ),
        (
            "{{#each sections}}\n{{../../nothing}}{{/each}}",
            "`@root.name`",
        ),
        ("\n{{asset 'brand.css'}}", "no such file"),
    ] {
        let project = with_index(template);
        assert_has(
            &project.fail("check"),
            &["missing-value", "index.hbs:2:1", words, "1 warning"],
        );
    }
    assert!(
        with_index("{{#if (asset 'a.css')}}{{/if}}{{#each sections}}{{../nothing}}{{/each}}")
            .codes()
            .is_empty()
    );
}

#[test]
fn asset_gives_a_style_sheet_of_the_theme() {
    let site = with_index("{{asset 'brand.css'}}")
        .file("docs-theme/brand.css", "a { color: red }")
        .site();
    assert_eq!(site[&site["index.html"]], "a { color: red }");
}

#[test]
fn the_number_helper_takes_any_number() {
    let footer = "[{{number 0}} {{number 99999999999999999999}}]";
    let project = Project::of(&plain("Book")).file("docs-theme/page_footer.hbs", footer);
    assert_has(&project.site()["book.html"], &["[1 1844674407370955"]);
}
