//! Says which links each successful response of an endpoint can offer.

use serde::Serialize;

use super::follow_ups::{self, CallableEndpoints};
use super::link_table::LinkTable;
use super::reply_link::ReplyLink;
use crate::model::{Endpoint, Response, ResponseBody};
use crate::util::media_type::is_json;

/// The links of the replies that have one status.
#[derive(Serialize)]
pub struct CallReply<'d> {
    status: String,
    /// The nodes of the [`LinkTable`] that apply to the body.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub nodes: Vec<usize>,
    /// Whether `nodes` apply to each item of the body instead.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_list: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    follow_ups: Vec<ReplyLink<'d>>,
}

/// Describes those responses of `endpoint` that may be a success, and that have links.
pub fn for_endpoint<'d>(
    endpoint: &Endpoint,
    callable: &CallableEndpoints<'d>,
    table: &mut LinkTable<'d>,
) -> Vec<CallReply<'d>> {
    let mut replies = Vec::new();
    for response in &endpoint.responses {
        let status = response.status.to_string();
        if !status.starts_with('2') && status != "default" {
            continue;
        }

        let mut reply = CallReply {
            status,
            nodes: Vec::new(),
            is_list: false,
            follow_ups: follow_ups::links_of(response, callable),
        };
        if let Some(body) = json_body(response) {
            reply.nodes = body
                .schemas
                .iter()
                .filter_map(|&id| table.add(id))
                .collect();
            reply.is_list = body.is_list;
        }
        if !reply.nodes.is_empty() || !reply.follow_ups.is_empty() {
            replies.push(reply);
        }
    }
    replies
}

fn json_body(response: &Response) -> Option<&ResponseBody> {
    let mut contents = response.contents();
    let json = contents.find(|content| content.media_type.as_deref().is_none_or(is_json))?;
    json.body.as_ref()
}
