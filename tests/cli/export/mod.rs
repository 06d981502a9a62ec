//! The OpenAPI and Markdown exports.

mod documents;
mod downloads;
mod openapi_requests;
mod openapi_schemas;
