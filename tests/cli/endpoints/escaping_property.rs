//! Any text in an example reaches the server unchanged through the curl command.

use percent_encoding::percent_decode_str;
use proptest::prelude::*;
use serde_json::json;

use crate::support::random::seeded;
use crate::support::*;

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_text_survives_the_shell_and_the_url(text in "[ -~\n\té語🚲]{1,16}") {
        let value = json!({"example": text});
        let link = json!({
            "method": "POST",
            "href": "/x/{p}{?q}",
            "hrefSchema": {"properties": {"p": value, "q": value, "r": value}},
            "schema": {"properties": {"b": value}},
        });
        let project = Project::of(&book(json!({}), link));
        let model = parse(&project.generator().model().unwrap().text);
        let arguments = curl_arguments(&model["sections"][0]["endpoints"][0]);

        let body = parse(arguments.last().unwrap());
        prop_assert_eq!(body, json!({"b": text}));

        let url = &arguments[3];
        let parts: Vec<_> = url
            .strip_prefix(&format!("{API}/x/"))
            .unwrap()
            .split(['?', '&', '='])
            .map(|part| percent_decode_str(part).decode_utf8().unwrap())
            .collect();
        prop_assert_eq!(parts, [&text, "q", &text, "r", &text]);
        prop_assert!(!url.contains(['#', ' ', '+', '[', '{']), "unescaped");
    }
}
