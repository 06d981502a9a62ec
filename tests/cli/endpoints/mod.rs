//! How a link becomes an endpoint.

mod escaping_property;
mod request_fields;
mod request_fields_property;
mod request_outputs;
mod requests;
mod responses;
mod samples;
mod serialization;
mod servers_and_security;
