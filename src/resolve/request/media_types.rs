//! Finds the media types that a link states for the body of a request.

use crate::schema::Link;
use crate::util::text::deduplicated;

/// Returns the media types that `method` may send. The example uses the first.
pub fn stated_media_types<'l>(link: &'l Link, method: &str) -> Vec<&'l str> {
    // On a link that states no method, `submissionMediaType` is for its POST alone.
    let is_only_for_post = link.method.is_none() && link.submission_schema.is_some();
    let for_updates = if is_only_for_post {
        None
    } else {
        link.request_media_type
    };

    let mut media_types = Vec::new();
    match method {
        "POST" => {
            media_types.extend(link.request_media_type);
            media_types.extend(link.hinted_values("accept-post"));
        }
        "PATCH" => {
            media_types.extend(for_updates);
            media_types.extend(link.hinted_values("accept-patch"));
        }
        "PUT" => media_types.extend(for_updates.or(link.target_media_type)),
        _ => media_types.extend(link.request_media_type),
    }
    deduplicated(media_types)
}
