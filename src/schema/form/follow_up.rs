//! The requests that can follow another: the client's next one, and the API's callbacks.
//!
//! Both take values from the earlier exchange with OpenAPI's runtime expressions, such as
//! `$response.body#/id`.

use crate::load::Node;
use crate::schema::SourcePlace;
use crate::schema::form::link::LinkSource;

/// A request that a client can make with the values in a response.
#[derive(Clone, Debug)]
pub struct FollowUpSpec<'a> {
    pub place: SourcePlace<'a>,
    pub name: &'a str,
    pub description: Option<&'a str>,
    /// The `source` of the link to follow. That link may have been removed as private.
    pub target: LinkSource<'a>,
    /// The name of each parameter that is filled in, and its value or a runtime expression. A name
    /// may start with its place, as `path.id` does.
    pub parameters: Vec<(&'a str, &'a Node)>,
    /// The body of the request, or a runtime expression for it.
    pub body: Option<&'a Node>,
}

/// What makes the API send a webhook that is the callback of another link.
#[derive(Clone, Debug)]
pub struct CallbackSpec<'a> {
    /// The URL that the API calls, with runtime expressions in braces.
    pub url: &'a str,
    /// The `source` of the link that asks for the callback.
    pub trigger: LinkSource<'a>,
}
