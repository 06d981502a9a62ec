//! Writes what leads from an endpoint to others: its callbacks, and the requests that can follow
//! a response.

use super::MarkdownWriter;
use super::inline::{link, prose};
use crate::model::{Endpoint, EndpointLink, FollowUp};

impl MarkdownWriter<'_> {
    /// Returns a line about the trigger of `endpoint`, and one about its callbacks, where it has them.
    pub fn callback_lines(&self, endpoint: &Endpoint) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(callback) = &endpoint.callback {
            let label = self.label("triggered_by");
            let trigger = endpoint_link(&callback.trigger);
            lines.push(format!("{label} {trigger}. {}", callback.url_text));
        }
        if !endpoint.callbacks.is_empty() {
            let links: Vec<_> = endpoint.callbacks.iter().map(endpoint_link).collect();
            lines.push(format!("{}: {}", self.label("callbacks"), links.join(", ")));
        }
        lines
    }

    pub fn follow_ups(&mut self, follow_ups: &[FollowUp]) {
        if follow_ups.is_empty() {
            return;
        }

        let mut items = Vec::new();
        for follow_up in follow_ups {
            let mut paragraphs = vec![endpoint_link(&follow_up.target)];
            paragraphs.extend(follow_up.description.as_deref().map(prose));
            paragraphs.extend(follow_up.values.iter().map(|value| value.text.clone()));
            items.push(paragraphs.join("\n\n"));
        }
        self.block(format!("{}:", self.label("follow_ups")));
        self.list(&items);
    }
}

fn endpoint_link(target: &EndpointLink) -> String {
    link(&target.link.title, &target.link.href)
}
